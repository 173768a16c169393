//! Where a token's name stands in a file, and whether that is certain.

pub mod classes;
pub mod definitions;
pub mod variables;

use std::path::Path;

use crate::base::paths;
use crate::base::text::Span;
use crate::model::syntax::Syntax;

/// One custom property's old and new name, with their dashes.
#[derive(Clone)]
pub struct Rename {
    pub old: String,
    pub new: String,
}

/// A place that names the token, or may.
pub struct Mention {
    pub span: Span,
    pub is_certain: bool,
}

/// How much a name means in a file.
#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    /// Two dashes begin a custom property.
    Stylesheet,
    /// A script, a page, a template or a token file, where a string may be one.
    Code,
    /// Anything else, where they more likely begin a command's flag.
    Other,
}

/// Markup that huelint does not check.
const OTHER_MARKUP: [&str; 10] =
    ["gjs", "gts", "haml", "jsp", "mdx", "pug", "slim", "svg", "templ", "xhtml"];

impl Language {
    pub fn of(path: &Path) -> Self {
        match Syntax::of(path) {
            Some(Syntax::Stylesheet(_)) => Self::Stylesheet,
            Some(_) => Self::Code,
            None if Syntax::is_readable(path) || paths::has_extension(path, &OTHER_MARKUP) => {
                Self::Code
            }
            None => Self::Other,
        }
    }
}

/// The text after the interpolation that `text` begins with, in any language: `#{$a}`, `${a}`,
/// `{{ a }}`, `<%= a %>`, or `' + a + '` at the end of a string.
fn after_computed_part(text: &str) -> Option<&str> {
    const LONGEST: usize = 200;
    let near = &text[..text.floor_char_boundary(LONGEST)];
    let after = |closing: &str| Some(&text[near.find(closing)? + closing.len()..]);
    if let Some(rest) = near.strip_prefix(['"', '\'', '`']) {
        return rest.trim_start().starts_with('+').then_some("");
    }
    match near.trim_start_matches(['#', '@', '$']).as_bytes() {
        [b'{', b'{', ..] => after("}}"),
        [b'{', ..] => after("}"),
        [b'<', b'%' | b'?', ..] => after(">"),
        _ => None,
    }
}

/// Whether a name that begins with `start` and goes on in `rest` is computed, and may be `name`.
/// Gives the length of its computed part and its ending.
fn may_become(start: &str, rest: &str, name: &str) -> Option<usize> {
    let (mut ending, mut after) = crate::base::text::split_name(after_computed_part(rest)?);
    while let Some(more) = after_computed_part(after).filter(|_| !after.is_empty()) {
        (ending, after) = crate::base::text::split_name(more);
    }
    let fits = name.strip_prefix(start).is_some_and(|middle| middle.ends_with(ending));
    // After a string that is added to, nothing more is known.
    fits.then(|| if after.is_empty() { 0 } else { rest.len() - after.len() })
}
