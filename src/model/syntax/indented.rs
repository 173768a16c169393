//! Splits indented Sass and Stylus into statements. Stylus may use braces as well.
//!
//! A statement opens a block if the next one is indented further. The block ends at the first
//! statement that is indented no further than its opener.

use super::scanner::Scanner;
use super::tree::Builder;
use super::{Dialect, PastLimit, Sheet};
use crate::base::text::Span;

#[derive(Clone, Copy, PartialEq)]
enum Block {
    /// Opened by a statement at this indentation.
    Indented(usize),
    Braced,
}

pub(super) fn split(sheet: &mut Sheet, region: Span, dialect: Dialect) -> Result<(), PastLimit> {
    let scanner = Scanner { bytes: &sheet.text.as_bytes()[..region.end], dialect };
    let mut tree = Builder::new(sheet, region, dialect);
    let mut open: Vec<Block> = Vec::new();
    let mut cursor = Cursor { scanner, index: region.start, indent: 0 };
    cursor.measure_indent();
    cursor.skip_blank(&mut tree.sheet.comments);

    while cursor.index < region.end {
        if scanner.at(cursor.index) == b'}' {
            while let Some(block) = open.pop() {
                tree.close();
                if block == Block::Braced {
                    break;
                }
            }
            cursor.index += 1;
            cursor.skip_blank(&mut tree.sheet.comments);
            continue;
        }
        let (start, indent) = (cursor.index, cursor.indent);
        while matches!(open.last(), Some(&Block::Indented(opener)) if opener >= indent) {
            open.pop();
            tree.close();
        }
        let (stop, content_end) = scanner.statement_end(start, &mut tree.sheet.comments);
        cursor.index = stop;
        cursor.skip_blank(&mut tree.sheet.comments);
        let block = match scanner.at(cursor.index) {
            b'{' if cursor.index == stop || !scanner.opens_interpolation(cursor.index) => {
                cursor.index += 1;
                cursor.skip_blank(&mut tree.sheet.comments);
                Some(Block::Braced)
            }
            0 | b'}' => None,
            _ if scanner.at(stop) != b';' && cursor.indent > indent => {
                Some(Block::Indented(indent))
            }
            _ => None,
        };
        tree.add(Span::new(start, content_end), block.is_some())?;
        open.extend(block);
    }
    tree.finish();
    Ok(())
}

struct Cursor<'a> {
    scanner: Scanner<'a>,
    index: usize,
    /// Of the line that `index` is on.
    indent: usize,
}

impl Cursor<'_> {
    fn measure_indent(&mut self) {
        let line = &self.scanner.bytes[self.index..];
        self.indent = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        self.index += self.indent;
    }

    /// Moves to the next statement, past whitespace, semicolons and comments.
    fn skip_blank(&mut self, comments: &mut Vec<Span>) {
        while let Some(&byte) = self.scanner.bytes.get(self.index) {
            if matches!(byte, b'\n' | b'\r') {
                self.index += 1;
                self.measure_indent();
            } else if byte.is_ascii_whitespace() || byte == b';' {
                self.index += 1;
            } else if self.scanner.dialect == Dialect::Sass && self.at_comment() {
                self.skip_sass_comment(comments);
            } else if let Some((inside, end)) = self.scanner.comment(self.index) {
                self.scanner.note_comment(inside, comments);
                self.index = end;
            } else {
                return;
            }
        }
    }

    fn at_comment(&self) -> bool {
        self.scanner.at(self.index) == b'/'
            && matches!(self.scanner.at(self.index + 1), b'/' | b'*')
    }

    /// In Sass a comment needs no `*/`, and takes every deeper line after it along.
    fn skip_sass_comment(&mut self, comments: &mut Vec<Span>) {
        let line_end = self.scanner.line_end(self.index);
        let first_line = Scanner { bytes: &self.scanner.bytes[..line_end], ..self.scanner };
        if let Some((inside, _)) = first_line.comment(self.index) {
            self.scanner.note_comment(inside, comments);
        }
        let own_indent = self.indent;
        self.index = line_end;
        while self.index < self.scanner.bytes.len() {
            self.index += 1;
            self.measure_indent();
            let end = self.scanner.line_end(self.index);
            if end > self.index && self.indent <= own_indent {
                return;
            }
            self.index = end;
        }
    }
}
