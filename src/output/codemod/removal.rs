//! Takes statements out of a stylesheet as a person would: with their lines, and with each block
//! that is then empty.
//!
//! ```text
//! a { top: 0; color: red }       without `color`, is    a { top: 0; }
//! @media print { a { top: 0 } }  without `top`, is gone
//! ```

use rustc_hash::FxHashSet;

use super::Edit;
use crate::base::text::Span;
use crate::model::syntax::{Dialect, Kind, NodeId, Sheet};

/// Spaces inside a line.
const BLANKS: [char; 2] = [' ', '\t'];

pub fn edits(sheet: &Sheet, statements: &[NodeId]) -> Vec<Edit> {
    let mut removed = FxHashSet::from_iter(statements.iter().copied());
    let mut blocks = Vec::from_iter(statements.iter().flat_map(|&id| sheet.ancestors(id)));
    blocks.sort_unstable();
    blocks.dedup();
    // An inner block comes after the outer one, and has to be decided first.
    for block in blocks.into_iter().rev() {
        if sheet.children(block).all(|child| removed.contains(&child)) && may_go(sheet, block) {
            removed.insert(block);
        }
    }
    let outermost = removed.iter().filter(|&&id| !removed.contains(&sheet.node(id).parent));
    let mut spans = Vec::from_iter(outermost.filter_map(|&id| extent(sheet, id)));
    spans.sort();

    let mut joined: Vec<Span> = Vec::new();
    for span in spans {
        match joined.last_mut() {
            Some(last) if Span::new(last.end, span.start).of(sheet.text).trim().is_empty() => {
                last.end = span.end;
            }
            _ => joined.push(span),
        }
    }
    joined.into_iter().map(|span| (with_its_space(sheet.text, span), String::new())).collect()
}

/// Whether the block means nothing without its statements, and holds no comment.
/// An empty `@layer` still gives its name a place in the order, and a mixin is still defined.
fn may_go(sheet: &Sheet, block: NodeId) -> bool {
    let is_only_a_wrapper = match sheet.node(block).kind {
        Kind::Rule | Kind::Include => true,
        Kind::AtRule => !sheet.head(block).eq_ignore_ascii_case("@layer"),
        _ => false,
    };
    let Some(whole) = extent(sheet, block).filter(|_| is_only_a_wrapper) else { return false };
    let is_bare =
        |gap: Span| gap.of(sheet.text).chars().all(|c| c.is_whitespace() || "{};".contains(c));
    let mut start = end_of_head(sheet, block);
    for child in sheet.children(block) {
        let Some(own) = extent(sheet, child) else { return false };
        if !is_bare(Span::new(start, own.start)) {
            return false;
        }
        start = own.end;
    }
    is_bare(Span::new(start, whole.end))
}

fn end_of_head(sheet: &Sheet, id: NodeId) -> usize {
    sheet.node(id).head.end.max(sheet.node(id).value.end)
}

/// The statement with its semicolon or its block, and a comment that ends its line.
/// `None` if a comment hides where its block ends.
pub fn extent(sheet: &Sheet, id: NodeId) -> Option<Span> {
    let (node, text) = (sheet.node(id), sheet.text);
    let mut start = node.head.start;
    // An include's head is the mixin's name alone.
    if node.kind == Kind::Include {
        let before = text[..start].trim_end();
        start =
            before.strip_suffix("@include").or(before.strip_suffix('+')).map_or(start, str::len);
    }
    if let Some(last) = sheet.children(id).last() {
        let end = extent(sheet, last)?.end;
        if matches!(node.dialect, Dialect::Sass | Dialect::Stylus) {
            return Some(Span::new(start, end));
        }
        let rest = text[end..].trim_start().strip_prefix('}')?;
        return Some(Span::new(start, text.len() - rest.len()));
    }
    let mut rest = &text[end_of_head(sheet, id)..];
    rest = rest.trim_start().strip_prefix(';').unwrap_or(rest);
    let line = rest.split(['\r', '\n']).next().unwrap_or_default();
    let comment = line.trim();
    let is_one_comment = comment.starts_with("/*") && comment.find("*/") == Some(comment.len() - 2);
    if is_one_comment || (comment.starts_with("//") && node.dialect.is_preprocessed()) {
        rest = &rest[line.len()..];
    }
    Some(Span::new(start, text.len() - rest.len()))
}

/// The spaces after it. If it has its lines to itself, those, and a blank line that would be spare.
fn with_its_space(text: &str, span: Span) -> Span {
    let before = text[..span.start].trim_end_matches(BLANKS);
    let after = text[span.end..].trim_start_matches(BLANKS);
    let begins_line = before.is_empty() || before.ends_with(['\n', '\r']);
    let next_lines = without_line_end(after).or(after.is_empty().then_some(after));
    let (mut before, mut after) = match (begins_line, next_lines) {
        (true, Some(next_lines)) => (before, next_lines),
        (false, Some(_)) => return Span::new(before.len(), text.len() - after.len()),
        (_, None) => return Span::new(span.start, text.len() - after.len()),
    };
    let above = before.strip_suffix('\n').unwrap_or(before);
    let above = above.strip_suffix('\r').unwrap_or(above).trim_end_matches(BLANKS);
    let follows_blank_line = above.ends_with(['\n', '\r']);
    let rest = after.trim_start_matches(BLANKS);
    match without_line_end(rest) {
        Some(rest) if follows_blank_line || above.is_empty() || above.ends_with('{') => {
            after = rest
        }
        None if follows_blank_line && (rest.is_empty() || rest.starts_with(['}', '<'])) => {
            before = above;
        }
        _ => {}
    }
    Span::new(before.len(), text.len() - after.len())
}

fn without_line_end(text: &str) -> Option<&str> {
    text.strip_prefix("\r\n").or_else(|| text.strip_prefix(['\n', '\r']))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::syntax::{self, Syntax};
    use crate::output::codemod::edited;

    fn without_x(language: &str, text: &str) -> String {
        let sheet = syntax::parse(text, Syntax::named(language).unwrap()).unwrap();
        let statements = Vec::from_iter(sheet.ids().filter(|&id| sheet.head(id) == "x"));
        edited(text, edits(&sheet, &statements))
    }

    #[test]
    fn statements_go_with_their_space_and_their_empty_blocks() {
        for (before, after) in [
            ("a { x: 1; top: 0 }", "a { top: 0 }"),
            ("a{top:0;x:1!important}b{x:1}", "a{top:0;}"),
            ("a {\n  x: 1; /* why */\n  top: 0;\n}\n", "a {\n  top: 0;\n}\n"),
            (
                "a { top: 0 }\n\nb { x: 1 }\n\nc { x: 1 }\n\nd { top: 0 }\n",
                "a { top: 0 }\n\nd { top: 0 }\n",
            ),
            ("a {\n  top: 0;\n\n  @media print {\n    x: 1;\n  }\n}\n", "a {\n  top: 0;\n}\n"),
            ("a { top: 0 }\n\n@media print { b { x: 1 } }\n", "a { top: 0 }\n"),
            ("@layer a { b { x: 1 } }", "@layer a { }"),
            ("a { /* kept */ x: 1 }", "a { /* kept */ }"),
        ] {
            assert_eq!(without_x("scss", before), after);
            assert_eq!(
                without_x("css", &before.replace('\n', "\r\n")),
                after.replace('\n', "\r\n")
            );
        }
        assert_eq!(
            without_x("sass", "a\n  top: 0\n  b\n    x: 1\nc\n  top: 0\n"),
            "a\n  top: 0\nc\n  top: 0\n"
        );
    }
}
