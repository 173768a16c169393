//! JavaScript and TypeScript, in files of their own or in components.
//!
//! `quick` rules most files out unparsed. oxc parses the rest, `bindings` reads the imports,
//! `libraries` says what those do, and `visit` finds their uses. `styles`, `elements` and
//! `class_lists` turn what it finds into statements.

mod bindings;
mod class_lists;
mod detached;
mod dom;
mod elements;
mod libraries;
mod outcomes;
mod quick;
mod styles;
mod table;
mod visit;

use oxc_allocator::Allocator;
use oxc_ast_visit::Visit;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::SourceType;

use super::classes::{self, Route, rivals::Join};
use super::embedded::Reading;
use super::scanner::Scanner;
use super::{Dialect, NodeId, PastLimit, Sheet};
use crate::base::limits;
use crate::base::text::{Lines, Span};
pub(super) use detached::mark as mark_detached;
pub use libraries::is_not_for_pages;
pub use table::{Entry, Table, entries};
use visit::Finder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// With JSX, which many projects write in `.js` files.
    JavaScript,
    /// Without JSX, since `<T>value` is a cast there.
    TypeScript,
    Tsx,
}

impl Language {
    /// From an extension, a `lang` attribute or an editor's language id.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "js" | "jsx" | "mjs" | "cjs" | "javascript" | "javascriptreact" => Self::JavaScript,
            "ts" | "mts" | "cts" | "typescript" => Self::TypeScript,
            "tsx" | "typescriptreact" => Self::Tsx,
            _ => return None,
        })
    }

    fn source_type(self) -> SourceType {
        match self {
            Self::JavaScript => SourceType::unambiguous().with_jsx(true),
            Self::TypeScript => SourceType::ts(),
            Self::Tsx => SourceType::tsx(),
        }
    }
}

/// Code inside a file.
#[derive(Clone)]
pub enum Code {
    Program(Language),
    /// An expression in the markup of an element, whose tag is at this span.
    Styles(Span),
    Classes(Span, Route),
    /// An expression for one property, whose name is at the second span.
    Value(Span, Span),
}

/// Whether a whole script could have anything to report, or to add to the survey.
pub fn is_worth_parsing(sheet: &Sheet, reading: &Reading) -> bool {
    let may_name_color = || sheet.tailwind.is_some() && classes::may_have_named(sheet.text);
    (may_name_color() || may_have_findings(sheet, reading)) && !quick::is_bundle(sheet.text)
}

fn may_have_findings(sheet: &Sheet, reading: &Reading) -> bool {
    let text = sheet.text;
    (reading.scripts && quick::may_have_color(text))
        || sheet.tailwind.as_ref().is_some_and(|tailwind| {
            classes::may_have_arbitrary(text)
                || (tailwind.checks_palette && classes::may_have_named(text))
        })
}

/// The parser and the walk recurse, and `!!!!…` nests as deeply as it is long.
fn with_stack_for<T>(text: &str, work: impl FnOnce() -> T) -> T {
    const STACK_PER_BYTE: usize = if cfg!(debug_assertions) { 3072 } else { 768 };
    const BASE: usize = 256 * 1024;
    let needed = BASE + STACK_PER_BYTE * text.len();
    stacker::maybe_grow(needed, needed, work)
}

/// Adds what the code holds under `root`. Programs come first, since expressions use their imports.
/// Gives the variables that it joins to classes.
pub(super) fn add(
    sheet: &mut Sheet,
    code: &[(Span, Code)],
    reading: &Reading,
    root: NodeId,
) -> Result<Vec<Join>, PastLimit> {
    let mut finder = Finder::new(sheet, reading, root);
    for (span, code) in code {
        let text = span.of(finder.sheet.text);
        if quick::nests_too_deeply(text) || text.len() > limits::SCRIPT_BYTES {
            finder.sheet.warning = Some(format!(
                "its script is past a limit of {} brackets or {} KiB, and was skipped",
                limits::SCRIPT_NESTING,
                limits::SCRIPT_BYTES >> 10
            ));
            continue;
        }
        finder.offset = span.start;
        with_stack_for(text, || match code {
            Code::Program(language) => program(&mut finder, text, *language),
            _ => expression(&mut finder, text, code),
        });
    }
    // Nothing is lost with a script that only the survey would have read.
    if finder.sheet.warning.is_some() && !may_have_findings(finder.sheet, reading) {
        finder.sheet.warning = None;
    }
    let modules = &finder.bindings.modules;
    let is_for_web = finder.is_for_web
        || modules.iter().any(|module| module.starts_with("lit") || module == "react-dom");
    finder.sheet.lacks_variables |= finder.is_for_native
        || finder.is_test
        || (reading.is_native && !is_for_web)
        || modules.iter().any(|module| libraries::lacks_variables(module));
    finder.past_limit.map_or(Ok(finder.joins), Err)
}

fn program(finder: &mut Finder, text: &str, language: Language) {
    let allocator = Allocator::default();
    let options = ParseOptions { allow_return_outside_function: true, ..ParseOptions::default() };
    let parsed =
        Parser::new(&allocator, text, language.source_type()).with_options(options).parse();
    if let Some(error) = parsed.diagnostics.first() {
        let offset = error.labels.first().map_or(0, |label| label.offset() as usize);
        let line = Lines::new(finder.sheet.text).line(finder.offset + offset.min(text.len()));
        finder.sheet.warning = Some(format!(
            "line {line}: {}; its script was skipped",
            error.message.trim_end_matches('.')
        ));
        return;
    }
    let scanner = Scanner { bytes: finder.sheet.text.as_bytes(), dialect: Dialect::Script };
    for comment in &parsed.program.comments {
        scanner.note_comment(finder.span(comment.content_span()), &mut finder.sheet.comments);
    }
    finder.is_test |= parsed.program.body.iter().any(libraries::is_test_case);
    finder.bindings.visit_program(&parsed.program);
    finder.visit_program(&parsed.program);
}

/// One that does not parse, such as a Vue filter, is left to the component's own compiler.
fn expression(finder: &mut Finder, text: &str, code: &Code) {
    let allocator = Allocator::default();
    let Ok(parsed) = Parser::new(&allocator, text, SourceType::ts()).parse_expression() else {
        return;
    };
    finder.is_for_web = true;
    match *code {
        Code::Styles(tag) => finder.in_place(tag, |finder, block| finder.styles(&parsed, block)),
        Code::Classes(tag, route) => {
            finder.in_place(tag, |finder, block| finder.classes(&[&parsed], route, block))
        }
        Code::Value(tag, name) => {
            let property = styles::css_property(name.of(finder.sheet.text));
            finder.in_place(tag, |finder, block| finder.value(&property, name, &parsed, block));
        }
        Code::Program(_) => {}
    }
    finder.visit_expression(&parsed);
}
