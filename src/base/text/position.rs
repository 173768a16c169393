//! Byte offsets as lines and UTF-16 columns, the units of Stylelint, SARIF and LSP.

use std::cell::Cell;

use super::Span;
use super::window::Window;

/// Both counts start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
    /// The last answer. Counting on from it keeps a minified file linear.
    last: Cell<(usize, Position)>,
}

fn utf16_len(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().map(char::len_utf16).sum() }
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        // A stylesheet's lines have some 25 bytes, and a list that grows is copied to fresh memory.
        let mut starts = Vec::with_capacity(1 + bytes.len() / 16);
        starts.push(0);
        for from in (0..bytes.len()).step_by(Window::WIDTH) {
            for offset in Window::at(bytes, from).find(b"\n\r") {
                let end = from + offset;
                if bytes[end] == b'\n' || bytes.get(end + 1) != Some(&b'\n') {
                    starts.push(end + 1);
                }
            }
        }
        Self { text, starts, last: Cell::new((0, Position { line: 1, column: 1 })) }
    }

    pub fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// Findings come in source order, so most are a few lines after the last one.
    fn line_near(&self, offset: usize, last: usize) -> usize {
        const NEAR: usize = 16;
        if self.starts[last - 1] <= offset
            && let Some(ahead) =
                self.starts[last..].iter().take(NEAR).position(|&start| start > offset)
        {
            return last + ahead;
        }
        self.line(offset)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_near(offset, self.last.get().1.line);
        let units = |from, to| utf16_len(Span::new(from, to).of(self.text));
        let column = match self.last.get() {
            (_, last) if last.line != line => 1 + units(self.starts[line - 1], offset),
            (from, last) if from <= offset => last.column + units(from, offset),
            (from, last) => last.column - units(offset, from),
        };
        self.last.set((offset, Position { line, column }));
        Position { line, column }
    }

    pub fn range(&self, span: Span) -> (Position, Position) {
        (self.position(span.start), self.position(span.end))
    }

    /// A line without its ending; past the last line, the end of the text.
    pub fn span(&self, line: usize) -> Span {
        let start_of = |index: usize| self.starts.get(index).copied().unwrap_or(self.text.len());
        let start = start_of(line.saturating_sub(1));
        let content = self.text[start..start_of(line)].trim_end_matches(['\n', '\r']);
        Span::new(start, start + content.len())
    }

    /// The inverse of `position`, clamped to the line.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.span(position.line);
        let mut column = 1;
        for (index, character) in line.of(self.text).char_indices() {
            if column >= position.column {
                return line.start + index;
            }
            column += character.len_utf16();
        }
        line.end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_utf16_units_and_every_line_ending() {
        let text = "a\r\nb\rc\né😀x";
        let lines = Lines::new(text);
        let x = text.find('x').unwrap();
        assert_eq!(lines.position(x), Position { line: 4, column: 4 });
        assert_eq!(lines.position(x - 4), Position { line: 4, column: 2 });
        assert_eq!(lines.offset(Position { line: 4, column: 4 }), x);
        assert_eq!(lines.span(1).of(text), "a");
    }
}
