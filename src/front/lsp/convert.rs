//! Between the protocol's URIs and positions and our paths and offsets.

use std::path::{Path, PathBuf};

use lsp_types::{Range, Uri};
use url::Url;

use crate::base::text::{Lines, Position, Span};

pub fn path(uri: &Uri) -> Option<PathBuf> {
    Url::parse(uri.as_ref()).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok()
}

pub fn uri(path: &Path) -> Option<Uri> {
    // `Url` leaves brackets as they are, which a strict URI does not allow in a path.
    Some(Url::from_file_path(path).ok()?.as_str().replace('[', "%5B").replace(']', "%5D").into())
}

pub fn offset(lines: &Lines, position: lsp_types::Position) -> usize {
    lines.offset(Position {
        line: position.line as usize + 1,
        column: position.character as usize + 1,
    })
}

pub fn span(lines: &Lines, range: Range) -> Span {
    let start = offset(lines, range.start);
    Span::new(start, offset(lines, range.end).max(start))
}

pub fn range(lines: &Lines, span: Span) -> Range {
    let position =
        |Position { line, column }| lsp_types::Position::new(line as u32 - 1, column as u32 - 1);
    let (start, end) = lines.range(span);
    Range::new(position(start), position(end))
}
