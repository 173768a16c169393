//! Finds where strings, comments, URLs, interpolations and statements end.
//!
//! This is the hot loop. It looks at bytes only; values are tokenised later, and only those
//! that can hold a colour.
//!
//! In `a: url(x;y) ";" /* ; */; b: 0` the first statement ends at the fourth semicolon.

use super::Dialect;
use crate::base::limits;
use crate::base::text::window::Search;
use crate::base::text::{Span, is_name_byte};

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    /// The file up to the end of the region being scanned.
    pub bytes: &'a [u8],
    pub dialect: Dialect,
}

impl Scanner<'_> {
    pub fn at(&self, index: usize) -> u8 {
        self.bytes.get(index).copied().unwrap_or(0)
    }

    pub fn line_end(&self, from: usize) -> usize {
        memchr::memchr2(b'\n', b'\r', &self.bytes[from..]).map_or(self.bytes.len(), |at| from + at)
    }

    /// The inside and the end of the comment at `start`, if one is there.
    #[inline]
    pub fn comment(&self, start: usize) -> Option<(Span, usize)> {
        if self.at(start) == b'/' { self.comment_after_slash(start) } else { None }
    }

    fn comment_after_slash(&self, start: usize) -> Option<(Span, usize)> {
        match self.at(start + 1) {
            b'*' => {
                let rest = &self.bytes[start + 2..];
                let close =
                    memchr::memchr_iter(b'/', rest).find(|&at| at > 0 && rest[at - 1] == b'*');
                let inside_end = close.map_or(self.bytes.len(), |at| start + 1 + at);
                Some((Span::new(start + 2, inside_end), self.bytes.len().min(inside_end + 2)))
            }
            b'/' if self.dialect.is_preprocessed() || self.dialect == Dialect::Template => {
                let end = self.line_end(start);
                Some((Span::new(start + 2, end), end))
            }
            _ => None,
        }
    }

    /// Keeps a comment if it could be a disable comment.
    pub fn note_comment(&self, inside: Span, comments: &mut Vec<Span>) {
        let text = self.bytes[inside.start..inside.end].trim_ascii_start();
        if text.starts_with(b"huelint-") || text.starts_with(b"stylelint-") {
            comments.push(inside);
        }
    }

    /// Whether the `{` at `index` begins an interpolation rather than a block.
    pub fn opens_interpolation(&self, index: usize) -> bool {
        let before = index.checked_sub(1).map(|previous| self.at(previous));
        match self.dialect {
            Dialect::Css => false,
            Dialect::Attribute => true,
            Dialect::Scss | Dialect::Sass | Dialect::PostCss => before == Some(b'#'),
            Dialect::Template | Dialect::Script => before == Some(b'$'),
            Dialect::Less => matches!(before, Some(b'@' | b'$')),
            Dialect::Stylus => {
                let rest = &self.bytes[index + 1..];
                let end = rest.iter().position(|byte| b"{}:;\n\r".contains(byte));
                end.is_some_and(|end| {
                    let inside = rest[..end].trim_ascii();
                    let is_one_term = !inside.contains(&b' ') || inside.contains(&b'+');
                    rest[end] == b'}' && !inside.is_empty() && is_one_term
                })
            }
        }
    }

    /// The end of the string at `start`. As in a browser, an unclosed one ends with its line.
    pub fn string_end(&self, start: usize) -> usize {
        self.nested_string_end(start, 0)
    }

    fn nested_string_end(&self, start: usize, depth: usize) -> usize {
        let quote = self.at(start);
        let spans_lines = matches!(self.dialect, Dialect::Less | Dialect::Stylus) || quote == b'`';
        let mut index = start + 1;
        while let Some(&byte) = self.bytes.get(index) {
            index = match byte {
                _ if byte == quote => return index + 1,
                b'\n' | b'\r' if !spans_lines => return index,
                b'\\' if self.dialect == Dialect::Stylus => index + 1,
                b'\\' if self.bytes[index + 1..].starts_with(b"\r\n") => index + 3,
                b'\\' => index + 2,
                b'{' if (self.dialect.is_sass() || self.dialect.is_in_script())
                    && self.opens_interpolation(index) =>
                {
                    self.nested_interpolation_end(index, depth + 1)
                }
                _ => index + 1,
            };
        }
        self.bytes.len()
    }

    pub fn interpolation_end(&self, open: usize) -> usize {
        self.nested_interpolation_end(open, 0)
    }

    fn nested_interpolation_end(&self, open: usize, depth: usize) -> usize {
        let (mut index, mut braces) = (open + 1, 1usize);
        while let Some(&byte) = self.bytes.get(index) {
            match byte {
                b'"' | b'\'' if depth < limits::VALUE_NESTING => {
                    index = self.nested_string_end(index, depth);
                    continue;
                }
                b'`' if self.dialect.is_in_script() && depth < limits::VALUE_NESTING => {
                    index = self.nested_string_end(index, depth);
                    continue;
                }
                b'/' if self.dialect == Dialect::Template
                    && let Some((_, end)) = self.comment(index) =>
                {
                    index = end;
                    continue;
                }
                b'{' => braces += 1,
                b'}' if braces == 1 => return index + 1,
                b'}' => braces -= 1,
                _ => {}
            }
            index += 1;
        }
        self.bytes.len()
    }

    /// The end of an unquoted `url(…)` whose parenthesis is at `open`.
    pub fn url_end(&self, open: usize) -> Option<usize> {
        let name = open.checked_sub(3)?;
        if !self.bytes[name..open].eq_ignore_ascii_case(b"url")
            || name.checked_sub(1).is_some_and(|before| is_name_byte(self.at(before)))
        {
            return None;
        }
        let first = *self.bytes[open + 1..].trim_ascii_start().first()?;
        let is_expression = self.dialect.is_preprocessed() && matches!(first, b'$' | b'~');
        if matches!(first, b'"' | b'\'') || (is_expression && self.at(open + 2) != b'/') {
            return None;
        }
        let mut index = open + 1;
        while let Some(&byte) = self.bytes.get(index) {
            index = match byte {
                b')' => return Some(index + 1),
                b'\\' => index + 2,
                b'{' if self.opens_interpolation(index) => self.interpolation_end(index),
                _ => index + 1,
            };
        }
        Some(self.bytes.len())
    }

    /// The next `{`, `}` or `;` outside brackets, or line break if those end statements.
    /// Also gives where the text before it ends, less trailing comments and whitespace.
    pub fn statement_end(&self, start: usize, comments: &mut Vec<Span>) -> (usize, usize) {
        let by_line = matches!(self.dialect, Dialect::Sass | Dialect::Stylus);
        let mut stops = Search::new(self.bytes, |window| {
            let structural = window.find(b"\"'`/\\()[]{};");
            if by_line { structural.or(window.find(b"\n\r")) } else { structural }
        });
        let mut closers = Closers::default();
        let mut trailing_comment = Span::new(usize::MAX, usize::MAX);
        let mut index = start;
        let content_end = |index: usize, trailing_comment: Span| {
            let end = start + self.bytes[start..index].trim_ascii_end().len();
            if end <= trailing_comment.end { end.min(trailing_comment.start) } else { end }
        };
        loop {
            let Some(stop) = stops.next_from(index) else {
                return (self.bytes.len(), content_end(self.bytes.len(), trailing_comment));
            };
            index = stop;
            index = match self.bytes[index] {
                b'"' | b'\'' => self.string_end(index),
                b'`' if self.dialect == Dialect::Less => self.string_end(index),
                b'\\' if self.bytes[index + 1..].starts_with(b"\r\n") => index + 3,
                b'\\' => index + 2,
                b'/' => self.comment(index).map_or(index + 1, |(inside, end)| {
                    self.note_comment(inside, comments);
                    trailing_comment = Span::new(content_end(index, trailing_comment), end);
                    end
                }),
                b'(' => self.url_end(index).unwrap_or_else(|| closers.push(b')', index)),
                b'[' => closers.push(b']', index),
                b'{' if self.opens_interpolation(index) => self.interpolation_end(index),
                b'{' if !closers.is_empty() || self.brace_is_in_value(start, index) => {
                    closers.push(b'}', index)
                }
                b'\n' | b'\r' if self.continues(content_end(index, trailing_comment), start) => {
                    index + 1
                }
                b'{' | b'}' | b';' | b'\n' | b'\r' if closers.is_empty() => {
                    return (index, content_end(index, trailing_comment));
                }
                other => closers.pop(other, index),
            };
        }
    }

    /// A custom property's `{}` value, or a Stylus hash.
    fn brace_is_in_value(&self, start: usize, brace: usize) -> bool {
        let before = &self.bytes[start..brace];
        match self.dialect {
            Dialect::Stylus => before.trim_ascii_end().ends_with(b"="),
            _ => before.starts_with(b"--") && before.contains(&b':'),
        }
    }

    fn continues(&self, content_end: usize, start: usize) -> bool {
        let last = if content_end > start { self.at(content_end - 1) } else { 0 };
        last == b',' || (last == b':' && self.dialect == Dialect::Stylus)
    }
}

/// The brackets that are open. As in a browser, a closer of another kind closes nothing.
#[derive(Default)]
struct Closers {
    innermost: Option<u8>,
    /// Kept apart so that the usual single level allocates nothing.
    outer: Vec<u8>,
}

impl Closers {
    fn is_empty(&self) -> bool {
        self.innermost.is_none()
    }

    fn push(&mut self, closer: u8, index: usize) -> usize {
        self.outer.extend(self.innermost.replace(closer));
        index + 1
    }

    fn pop(&mut self, byte: u8, index: usize) -> usize {
        if self.innermost == Some(byte) {
            self.innermost = self.outer.pop();
        }
        index + 1
    }
}
