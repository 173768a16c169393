//! Splits CSS, SCSS and Less into statements.

use super::scanner::Scanner;
use super::tree::Builder;
use super::{Dialect, PastLimit, Sheet};
use crate::base::text::Span;

pub(super) fn split(sheet: &mut Sheet, region: Span, dialect: Dialect) -> Result<(), PastLimit> {
    let scanner = Scanner { bytes: &sheet.text.as_bytes()[..region.end], dialect };
    let mut tree = Builder::new(sheet, region, dialect);
    let mut index = region.start;
    while let Some(&byte) = scanner.bytes.get(index) {
        if byte.is_ascii_whitespace() || byte == b';' {
            index += 1;
        } else if byte == b'}' {
            tree.close();
            index += 1;
        } else if let Some((inside, end)) = scanner.comment(index) {
            scanner.note_comment(inside, &mut tree.sheet.comments);
            index = end;
        } else if let Some(end) = mixin_end(scanner, index) {
            tree.add(Span::new(index, end), false)?;
            index = end;
        } else {
            let (stop, content_end) = scanner.statement_end(index, &mut tree.sheet.comments);
            let opens_block = scanner.at(stop) == b'{';
            tree.add(Span::new(index, content_end), opens_block)?;
            index = stop + usize::from(opens_block);
        }
    }
    tree.finish();
    Ok(())
}

/// In a template, `${mixin}` may stand for declarations without a semicolon after it.
fn mixin_end(scanner: Scanner, start: usize) -> Option<usize> {
    if scanner.dialect != Dialect::Template || !scanner.bytes[start..].starts_with(b"${") {
        return None;
    }
    let end = scanner.interpolation_end(start + 1);
    let rest = &scanner.bytes[end..];
    let (stop, _) = scanner.statement_end(end, &mut Vec::new());
    // Before a block on the same line it is a selector, as in `${Icon} svg {`.
    let is_selector = scanner.at(stop) == b'{'
        && !rest[..rest.len() - rest.trim_ascii_start().len()].contains(&b'\n');
    let stands_apart =
        rest.first().is_none_or(|next| next.is_ascii_whitespace() || b";}".contains(next));
    (stands_apart && !is_selector).then_some(end)
}
