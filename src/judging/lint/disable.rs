//! Writes the comment that hides one finding.

use crate::base::text::{Lines, Span};
use crate::model::finding::Finding;
use crate::model::syntax::{Dialect, Sheet};
use crate::model::withheld::Withheld;

const KEPT: &str = " -- the same colour in every theme";

/// A comment above the statement, in the syntax that holds at the start of that line.
/// With `is_kept`, it also gives the reason that the literal is meant.
pub fn comment(
    sheet: &Sheet,
    lines: &Lines,
    finding: &Finding,
    is_kept: bool,
) -> Option<(Span, String)> {
    // Even a comment changes a hash.
    let id = finding.node.filter(|_| finding.withheld != Some(Withheld::HashedStyle))?;
    let rule = [finding.rule.name(), if is_kept { KEPT } else { "" }].concat();
    let (node, region) = (sheet.node(id), sheet.node(sheet.ancestors(id).last()?).value);
    let line = lines.span(lines.line(node.head.start));
    let content = line.of(sheet.text).trim_start();
    let above = lines.span(lines.line(line.start) - 1);
    // A second comment above would come between an earlier one and its line.
    let is_free = line.start == 0 || !above.of(sheet.text).contains("-disable-next-line");
    let in_comment = content.contains("*/") && !content.contains("/*");
    let (open, close) = match node.dialect {
        _ if !is_free || in_comment => ("", ""),
        _ if line.start < region.start || node.dialect == Dialect::Attribute => {
            if content.starts_with('<') { ("<!-- ", " -->") } else { ("", "") }
        }
        Dialect::Css | Dialect::PostCss => ("/* ", " */"),
        _ => ("// ", ""),
    };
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
