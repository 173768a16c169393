//! Writes the comment that hides one finding.

use crate::base::text::{Lines, Span};
use crate::model::finding::Finding;
use crate::model::syntax::{Dialect, Kind, Sheet};
use crate::model::withheld::Withheld;

pub const KEPT: &str = " -- the same colour in every theme";

/// A comment above the statement, in the syntax that holds at the start of that line.
/// With `is_kept`, it also gives the reason that the literal is meant.
pub fn comment(
    sheet: &Sheet,
    lines: &Lines,
    finding: &Finding,
    is_kept: bool,
) -> Option<(Span, String)> {
    // A Content Security Policy allows this style by its hash, which even a comment would change.
    let id = finding.node.filter(|_| finding.withheld != Some(Withheld::HashedStyle))?;
    let rule = [finding.rule.name(), if is_kept { KEPT } else { "" }].concat();
    let root = sheet.ancestors(id).find(|&block| sheet.node(block).kind == Kind::Root)?;
    let (node, region) = (sheet.node(id), sheet.node(root).value);
    if let Some(at) = sheet.embedded.get(&id).and_then(|embedded| embedded.comment_at) {
        let is_on_its_line = lines.line(at) == lines.line(finding.span.start);
        return is_on_its_line
            .then(|| (Span::new(at, at), format!(" /* huelint-disable-line {rule} */")));
    }
    let line = lines.span(lines.line(node.head.start));
    let content = line.of(sheet.text).trim_start();
    let above = lines.span(lines.line(line.start) - 1);
    // A second comment above would come between an earlier one and its line.
    let is_free = line.start == 0 || !above.of(sheet.text).contains("-disable-next-line");
    let in_comment = content.contains("*/") && !content.contains("/*");
    let (open, close) = match node.dialect {
        _ if !is_free || in_comment => ("", ""),
        _ if line.start < region.start
            || matches!(node.dialect, Dialect::Attribute | Dialect::Script) =>
        {
            if content.starts_with('<') && node.dialect != Dialect::Template {
                ("<!-- ", " -->")
            } else {
                ("", "")
            }
        }
        Dialect::Css | Dialect::PostCss | Dialect::Template => ("/* ", " */"),
        _ => ("// ", ""),
    };
    // An attribute that is no style has no place for a comment.
    if open.is_empty() && node.dialect == Dialect::Script {
        return None;
    }
    if open.is_empty() {
        return Some((
            Span::new(finding.span.end, finding.span.end),
            format!(" /* huelint-disable-line {rule} */"),
        ));
    }
    let indent = &line.of(sheet.text)[..line.end - line.start - content.len()];
    let newline = if sheet.text.contains("\r\n") { "\r\n" } else { "\n" };
    Some((
        Span::new(line.start, line.start),
        format!("{indent}{open}huelint-disable-next-line {rule}{close}{newline}"),
    ))
}
