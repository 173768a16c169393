//! Bounds on untrusted input. Each is far above real use; docs/limits.md lists them.

const MIB: usize = 1 << 20;

pub const STYLESHEET_BYTES: usize = 32 * MIB;
pub const THEME_BYTES: usize = 32 * MIB;
pub const STATEMENTS: usize = 2_000_000;
/// Blocks inside blocks in a stylesheet, and objects inside objects in a token file.
pub const NESTING: usize = 100;
/// A larger script is taken for a bundle.
pub const SCRIPT_BYTES: usize = MIB / 2;
pub const SCRIPT_NESTING: usize = 400;
/// Past this many of Tailwind's classes on one element, none is fixed.
pub const CLASSES: usize = 500;
/// Functions inside functions in one value.
pub const VALUE_NESTING: usize = 24;
/// One rule's selectors, with its nesting written out.
pub const SELECTOR_BYTES: usize = MIB;
/// Brackets inside brackets in one selector.
pub const SELECTOR_NESTING: usize = 16;
/// The selectors that the `:is()` and `:where()` of one selector stand for.
pub const SELECTOR_ALTERNATIVES: usize = 1024;
/// What the backdrop compares for one block: its selectors, the rules that may style its element or
/// those around it, and the places in markup that have that element.
pub const SELECTORS_COMPARED: usize = 48;
pub const RULES_COMPARED: usize = 600;
pub const PLACES_COMPARED: usize = 8;
pub const GRADIENT_STOPS: usize = 16;
/// Aliases, imports or variables that lead to one another.
pub const ALIAS_DEPTH: usize = 64;
/// The values that are looked at to tell whether a `var()` is a colour.
pub const FOLLOWED_VALUES: usize = 1024;
/// The files that one stylesheet of a theme imports, directly or not.
pub const IMPORTS: usize = 256;
/// What compiling one Sass file of a theme may take.
pub const SASS_SECONDS: u64 = 20;
pub const SASS_BYTES: usize = 1024 * MIB;
pub const TOKENS: usize = 200_000;
/// Tokens times themes.
pub const TOKEN_VALUES: usize = 2_000_000;
/// One token's value after its references are filled in.
pub const TOKEN_VALUE_BYTES: usize = 16 * 1024;
/// All values together after their references are filled in.
pub const RESOLVED_BYTES: usize = 128 * MIB;
pub const THEME_COMBINATIONS: usize = 256;
pub const THEME_FILES: usize = 5_000;
/// The values in one JSON or YAML file, with YAML's aliases expanded.
pub const DATA_NODES: usize = 1_000_000;
/// Statements visited for one entry stylesheet when following variables.
pub const FOLLOWED_STATEMENTS: usize = 2_000_000;
/// The colour classes of one element that `theme collapse` compares with one another.
pub const CLASSES_COMPARED: usize = 500;
/// The bytes of a start tag whose classes `theme collapse` looks at.
pub const TAG_BYTES: usize = 8000;
/// A fix can be the evidence that settles a neighbouring tie, so fixing repeats.
pub const FIX_PASSES: usize = 10;
/// The file of `theme verify --save`.
pub const RECORD_BYTES: usize = 512 * MIB;
/// Elements whose rules the browser is asked for, in one theme and state of a page. That takes
/// milliseconds each, so later ones share the answer of one with the same name and colours.
pub const TRACED_ELEMENTS: usize = 200;
/// Kinds of element on which one rule's use of an undefined variable is confirmed.
pub const TRACED_PER_RULE: usize = 8;

pub fn too_large(limit: usize) -> String {
    format!("it is larger than the limit of {} MiB; split it or leave it out", limit / MIB)
}
