//! Splits CSS, SCSS and Less into statements.

use super::scanner::Scanner;
use super::tree::Builder;
use super::{Dialect, Kind, PastLimit, Sheet, plain};
use crate::base::text::{Span, is_name_byte};

pub(super) fn split(sheet: &mut Sheet, region: Span, dialect: Dialect) -> Result<(), PastLimit> {
    let scanner = Scanner { bytes: &sheet.text.as_bytes()[..region.end], dialect };
    let mut tree = Builder::new(sheet, region, dialect);
    let mut index = region.start;
    // For each open block that is a mixin's argument: its `}`, and the end of the call.
    let mut handed_blocks: Vec<(usize, usize)> = Vec::new();
    while let Some(&byte) = scanner.bytes.get(index) {
        if is_gap(&byte) {
            index += scanner.bytes[index..].iter().take_while(|byte| is_gap(byte)).count();
        } else if byte == b'}' {
            tree.close();
            index += 1;
            if let Some((_, end)) = handed_blocks.pop_if(|(close, _)| *close < index) {
                index = index.max(end);
            }
        } else if let Some((inside, end)) = scanner.comment(index) {
            scanner.note_comment(inside, &mut tree.sheet.comments);
            index = end;
        } else if dialect == Dialect::Css
            && let Some(plain) = plain::statement(scanner.bytes, index)
        {
            tree.add_plain(&plain)?;
            index = plain.stop + usize::from(plain.kind == Kind::Rule);
        } else if let Some(end) = mixin_end(scanner, index) {
            tree.add(Span::new(index, end), false)?;
            index = end;
        } else {
            let (stop, content_end) = scanner.statement_end(index, &mut tree.sheet.comments);
            let opens_block = scanner.at(stop) == b'{';
            if dialect == Dialect::Less
                && !opens_block
                && let Some(block) = handed_block(scanner, Span::new(index, content_end))
            {
                tree.sheet.comments.retain(|comment| comment.start < block.start);
                tree.add_call_with_block(Span::new(index, block.start))?;
                handed_blocks.push((block.end, content_end));
                index = block.start + 1;
                continue;
            }
            tree.add(Span::new(index, content_end), opens_block)?;
            index = stop + usize::from(opens_block);
        }
    }
    tree.finish();
    Ok(())
}

fn is_gap(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || *byte == b';'
}

/// The braces in the Less call `.mixin({ … })`, if they are its only argument.
fn handed_block(scanner: Scanner, statement: Span) -> Option<Span> {
    let call = &scanner.bytes[statement.start..statement.end];
    let is_name = |byte: &u8| is_name_byte(*byte) || b".#".contains(byte);
    let name = call.iter().take_while(|byte| is_name(byte)).count();
    let inside = call[name..].trim_ascii_start().strip_prefix(b"(")?.strip_suffix(b")")?;
    let block = inside.trim_ascii();
    if !matches!(call[0], b'.' | b'#') || !block.starts_with(b"{") || !block.ends_with(b"}") {
        return None;
    }
    let has_second_block = block.split(|byte| *byte == b'}').any(|after| {
        matches!(after.trim_ascii_start(), [b',' | b';', rest @ ..] if rest.trim_ascii_start().starts_with(b"{"))
    });
    let open = statement.end - 1 - inside.trim_ascii_start().len();
    (!has_second_block).then_some(Span::new(open, open + block.len() - 1))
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
