//! Tokenises a value with cssparser, adding the few tokens that preprocessors have.

use cssparser::{Parser, ParserInput, Token};

use super::Dialect;
use super::scanner::Scanner;
use crate::base::text::{Span, is_name_byte, split_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Hash,
    Ident,
    /// A name, maybe with a Sass namespace, and its `(`.
    Function,
    Open,
    Close,
    Number,
    /// `$name`, `namespace.$name` or `@name`.
    Variable,
    Interpolation,
    /// A string or a URL.
    Text,
    Punctuation(u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Lexed {
    pub lexeme: Lexeme,
    pub span: Span,
}

impl Lexed {
    pub fn nesting_step(&self) -> isize {
        match self.lexeme {
            Lexeme::Function | Lexeme::Open => 1,
            Lexeme::Close => -1,
            _ => 0,
        }
    }

    /// Whether a preprocessor makes one expression of this token and the term next to it.
    pub fn combines_with(&self, term: Span, text: &str) -> bool {
        let source = self.span.of(text);
        match self.lexeme {
            Lexeme::Punctuation(b',' | b':' | b';') => false,
            Lexeme::Punctuation(b'!') => text[self.span.end..].starts_with('='),
            Lexeme::Punctuation(_) => true,
            Lexeme::Number if source.starts_with('+') => true,
            _ => {
                self.span.end == term.start
                    || self.span.start == term.end
                    || matches!(source, "and" | "or" | "not")
            }
        }
    }
}

/// The index of the token that closes the group at `open`, or the length if none does.
pub fn closer(tokens: &[Lexed], open: usize) -> usize {
    let mut depth = 0;
    let closes = |token: &Lexed| {
        depth += token.nesting_step();
        depth == 0
    };
    tokens[open..].iter().position(closes).map_or(tokens.len(), |offset| open + offset)
}

/// The tokens of a value, without whitespace and comments.
pub struct Lexer<'a> {
    text: &'a str,
    scanner: Scanner<'a>,
    index: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, range: Span, dialect: Dialect) -> Self {
        let text = &text[..range.end];
        Self { text, scanner: Scanner { bytes: text.as_bytes(), dialect }, index: range.start }
    }

    pub fn whole(text: &'a str, dialect: Dialect) -> Self {
        Self::new(text, Span::new(0, text.len()), dialect)
    }

    fn name_end(&self, from: usize) -> usize {
        from + split_name(&self.text[from..]).0.len()
    }

    fn preprocessor_token(&self, start: usize) -> Option<(Lexeme, usize)> {
        let Scanner { dialect, .. } = self.scanner;
        let (first, second) = (self.scanner.at(start), self.scanner.at(start + 1));
        let interpolation = |open| (Lexeme::Interpolation, self.scanner.interpolation_end(open));
        match first {
            b'{' if self.scanner.opens_interpolation(start) => Some(interpolation(start)),
            b'#' | b'@' | b'$' if second == b'{' && self.scanner.opens_interpolation(start + 1) => {
                Some(interpolation(start + 1))
            }
            b'$' | b'@' if dialect.is_preprocessed() => {
                let sigils = if second == b'@' { 2 } else { 1 };
                Some((Lexeme::Variable, self.name_end(start + sigils)))
            }
            b'`' if dialect == Dialect::Less => {
                Some((Lexeme::Text, self.scanner.string_end(start)))
            }
            _ if dialect.is_sass() && first.is_ascii_alphabetic() => {
                let dot = self.name_end(start);
                let member = self.text[dot..].strip_prefix('.')?;
                if member.starts_with('$') {
                    return Some((Lexeme::Variable, self.name_end(dot + 2)));
                }
                let end = self.name_end(dot + 1);
                (self.scanner.at(end) == b'(').then_some((Lexeme::Function, end + 1))
            }
            _ => None,
        }
    }

    fn css_token(&self, start: usize) -> (Lexeme, usize) {
        let first = self.scanner.at(start);
        match first {
            b'"' | b'\'' => return (Lexeme::Text, self.scanner.string_end(start)),
            b'(' | b'[' | b'{' => return (Lexeme::Open, start + 1),
            b')' | b']' | b'}' => return (Lexeme::Close, start + 1),
            b',' => return (Lexeme::Punctuation(first), start + 1),
            b'u' | b'U' if self.scanner.at(start + 3) == b'(' => {
                if let Some(end) = self.scanner.url_end(start + 3) {
                    return (Lexeme::Text, end);
                }
            }
            _ => {}
        }
        self.plain_token(start).unwrap_or_else(|| self.parsed_token(start))
    }

    /// Most tokens are a word, a hex colour or a number without an escape, and need no parser.
    fn plain_token(&self, start: usize) -> Option<(Lexeme, usize)> {
        let at = |index: usize| self.scanner.at(index);
        let (lexeme, end) = match (at(start), at(start + 1)) {
            (b'#', next) if is_name_byte(next) => (Lexeme::Hash, self.name_end(start + 1)),
            (b'a'..=b'z', _) => (Lexeme::Ident, self.name_end(start)),
            (b'-', b'-') if is_name_byte(at(start + 2)) => (Lexeme::Ident, self.name_end(start)),
            (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => (Lexeme::Number, self.number_end(start)?),
            _ => return None,
        };
        match (lexeme, at(end)) {
            (_, b'\\') => None,
            (Lexeme::Ident, b'(') => Some((Lexeme::Function, end + 1)),
            _ => Some((lexeme, end)),
        }
    }

    /// The end of a number with its unit; `None` if it may have an exponent or an unusual unit.
    fn number_end(&self, start: usize) -> Option<usize> {
        let at = |index: usize| self.scanner.at(index);
        let digits_end = |from: usize| {
            from + self.scanner.bytes[from..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count()
        };
        let mut end = digits_end(start);
        if at(end) == b'.' && at(end + 1).is_ascii_digit() {
            end = digits_end(end + 1);
        }
        match (at(end), at(end + 1)) {
            (b'%', _) => Some(end + 1),
            (b'a'..=b'z', b'a'..=b'z') => Some(self.name_end(end)),
            (b' ' | b',' | b')', _) => Some(end),
            _ => (end == self.text.len()).then_some(end),
        }
    }

    fn parsed_token(&self, start: usize) -> (Lexeme, usize) {
        // A parser for each token: cssparser would skip the inside of a function that it opened.
        let mut input = ParserInput::new(&self.text[start..]);
        let mut parser = Parser::new(&mut input);
        let lexeme = match parser.next_including_whitespace_and_comments() {
            Ok(Token::Hash(_) | Token::IDHash(_)) => Lexeme::Hash,
            Ok(Token::Ident(_)) => Lexeme::Ident,
            Ok(Token::Function(_)) => Lexeme::Function,
            Ok(Token::Number { .. } | Token::Dimension { .. } | Token::Percentage { .. }) => {
                Lexeme::Number
            }
            Ok(Token::UnquotedUrl(_) | Token::BadUrl(_)) => Lexeme::Text,
            _ => Lexeme::Punctuation(self.scanner.at(start)),
        };
        (lexeme, start + parser.position().byte_index())
    }
}

impl Iterator for Lexer<'_> {
    type Item = Lexed;

    fn next(&mut self) -> Option<Lexed> {
        loop {
            let byte = *self.scanner.bytes.get(self.index)?;
            if byte.is_ascii_whitespace() {
                self.index += 1;
            } else if let Some((_, end)) = self.scanner.comment(self.index) {
                self.index = end;
            } else {
                break;
            }
        }
        let start = self.index;
        let special =
            (self.scanner.dialect != Dialect::Css).then(|| self.preprocessor_token(start));
        let (lexeme, end) = special.flatten().unwrap_or_else(|| self.css_token(start));
        self.index = end;
        Some(Lexed { lexeme, span: Span::new(start, end) })
    }
}

/// A value with each comment and run of whitespace reduced to one space.
pub fn without_comments(value: &str, dialect: Dialect) -> String {
    let (mut plain, mut previous_end) = (String::with_capacity(value.len()), 0);
    for token in Lexer::whole(value, dialect) {
        if token.span.start > previous_end && !plain.is_empty() {
            plain.push(' ');
        }
        plain.push_str(token.span.of(value));
        previous_end = token.span.end;
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cut_agrees_with_the_parser() {
        let parts =
            ["", "0", "12", ".", "e", "em", "-", "--", "+", "%", "#", "é", "\\", "(", " ", ">"];
        let mut taken = 0;
        for index in 0..parts.len().pow(4) {
            let part = |place: u32| parts[index / parts.len().pow(place) % parts.len()];
            let text = [0, 1, 2, 3].map(part).concat();
            let lexer = Lexer::whole(&text, Dialect::Css);
            if let Some(token) = lexer.plain_token(0) {
                assert_eq!(token, lexer.parsed_token(0), "{text}");
                taken += 1;
            }
        }
        assert!(taken > 10_000);
    }
}
