//! The way from one term of a value out to its statement, if nothing on it can tell a colour
//! from a `var()`.
//!
//! In `border: 1px solid nth($list, 1)`, `$list` passes through `nth()`, which only picks an item,
//! and ends as part of the statement's value. In `color: $list + 1` it has no route.

use crate::base::color::Color;
use crate::base::text::{Span, unquote};
use crate::model::syntax::lexer::{Lexed, Lexeme, Lexer};
use crate::model::syntax::{Dialect, Kind, NodeId, Sheet, property};

pub enum Argument<'a> {
    Position(usize),
    Keyword(&'a str),
}

pub enum End<'a> {
    /// It is, or is part of, the statement's value.
    Statement,
    /// It is an argument of the mixin that the statement calls, or a default of the one it defines.
    Argument(Argument<'a>),
    /// It was only counted, or compared with something that no colour equals.
    Unseen,
}

#[derive(Default)]
pub struct Route<'a> {
    /// The project's own functions that the term is passed to on the way.
    pub calls: Vec<(&'a str, Argument<'a>)>,
    pub joins_list: bool,
}

/// Sass's functions that rearrange lists and maps, with the arguments whose colours they never read.
const REARRANGING: [(&str, std::ops::Range<usize>); 9] = [
    ("nth", 0..1),
    ("append", 0..2),
    ("join", 0..2),
    ("if", 0..3),
    ("map-get", 0..1),
    ("map-merge", 0..2),
    ("map-remove", 0..1),
    ("map-values", 0..1),
    ("zip", 0..usize::MAX),
];

struct Value<'a> {
    text: &'a str,
    tokens: Vec<Lexed>,
}

/// `None` if the preprocessor may compute with the term at `at`.
pub fn of<'a>(sheet: &Sheet<'a>, id: NodeId, at: Span) -> Option<(Route<'a>, End<'a>)> {
    let node = sheet.node(id);
    let value = Value {
        text: sheet.text,
        tokens: Lexer::new(sheet.text, node.value, node.dialect).collect(),
    };
    let overlaps = |token: &Lexed| token.span.start < at.end && at.start < token.span.end;
    let (mut first, mut last) =
        (value.tokens.iter().position(overlaps)?, value.tokens.iter().rposition(overlaps)?);
    match value.tokens[first].lexeme {
        Lexeme::Text => return None,
        Lexeme::Interpolation
            if !crate::model::variables::value::is_variable(
                value.source(first).trim_matches(['#', '{', '}']),
            ) =>
        {
            return None;
        }
        _ => {}
    }
    let mut route = Route::default();
    let has_arguments = matches!(node.kind, Kind::Include | Kind::Mixin);
    let is_call = |open: usize| value.source(open) != "(" || (open == 0 && has_arguments);
    if value.source(last + 1) == ":" && value.opener(first).is_some_and(is_call) {
        // The name of a keyword argument.
        return Some((route, End::Unseen));
    }
    loop {
        if value
            .is_compared_with_word(last, |word| Color::parse(word).is_none() && !word.contains('('))
        {
            return Some((route, End::Unseen));
        }
        if value.is_operand(first, last, node.kind == Kind::Control) {
            return None;
        }
        let Some(open) = value.opener(first) else {
            return (!has_arguments).then_some((route, End::Statement));
        };
        let argument = value.argument(open, first, node.dialect)?;
        if has_arguments && open == 0 {
            return Some((route, End::Argument(argument)));
        }
        (first, last) = (open, value.closer(open)?);
        let written = value.source(open).trim_end_matches('(');
        let name = written
            .trim_start_matches("list.")
            .trim_start_matches("meta.")
            .replace(['.', '_'], "-");
        let is_within = |range: &std::ops::Range<usize>| matches!(argument, Argument::Position(at) if range.contains(&at));
        route.joins_list |= matches!(
            (&*name, &argument),
            ("", Argument::Position(_)) | ("append" | "join" | "zip" | "map-values", _)
        );
        match name.as_str() {
            "light-dark" => return None,
            _ if property::is_runtime_function(&name) => {}
            _ if node.dialect == Dialect::Less => return None,
            "" => {}
            "length" | "map-keys" | "map-has-key" if is_within(&(0..1)) => {
                return Some((route, End::Unseen));
            }
            "type-of"
                if value.is_compared_with_word(last, |word| {
                    matches!(word, "map" | "list" | "null")
                }) =>
            {
                return Some((route, End::Unseen));
            }
            _ if REARRANGING
                .iter()
                .any(|(known, arguments)| *known == name && is_within(arguments)) => {}
            _ => route.calls.push((written.rsplit('.').next()?, argument)),
        }
    }
}

impl<'a> Value<'a> {
    fn source(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.span.of(self.text))
    }

    fn step(&self, index: usize) -> isize {
        self.tokens[index].nesting_step()
    }

    /// The function or parenthesis that the token is directly inside.
    fn opener(&self, index: usize) -> Option<usize> {
        let mut depth = 0;
        (0..index).rev().find(|&before| {
            depth += self.step(before);
            depth > 0
        })
    }

    fn closer(&self, open: usize) -> Option<usize> {
        Some(crate::model::syntax::lexer::closer(&self.tokens, open))
            .filter(|&close| close < self.tokens.len())
    }

    fn argument(&self, open: usize, index: usize, dialect: Dialect) -> Option<Argument<'a>> {
        let mut depth = 0;
        let direct: Vec<usize> = (open + 1..self.closer(open)?)
            .filter(|&inner| {
                depth += self.step(inner);
                depth == 0
            })
            .collect();
        // In Less one semicolon turns every comma into part of a value.
        let uses_semicolons =
            dialect == Dialect::Less && direct.iter().any(|&inner| self.source(inner) == ";");
        let before = direct.iter().copied().take_while(|&inner| inner < index);
        let separators: Vec<usize> = before
            .clone()
            .filter(|&inner| self.source(inner) == if uses_semicolons { ";" } else { "," })
            .collect();
        let start = separators.last().unwrap_or(&open) + 1;
        if self.source(start + 1) == ":" {
            return Some(Argument::Keyword(self.source(start)));
        }
        // After a spread, positions cannot be told.
        (!before.into_iter().any(|inner| self.source(inner) == "."))
            .then_some(Argument::Position(separators.len()))
    }

    /// Whether `== word` or `!= word` follows the token.
    fn is_compared_with_word(&self, index: usize, is_harmless: impl Fn(&str) -> bool) -> bool {
        let is_word = self
            .tokens
            .get(index + 3)
            .is_some_and(|token| matches!(token.lexeme, Lexeme::Ident | Lexeme::Text));
        matches!(self.source(index + 1), "=" | "!")
            && self.source(index + 2) == "="
            && is_word
            && is_harmless(unquote(self.source(index + 3)))
    }

    fn is_operand(&self, first: usize, last: usize, in_condition: bool) -> bool {
        let span = Span::new(self.tokens[first].span.start, self.tokens[last].span.end);
        let joins = |token: &Lexed, is_after: bool| match token.lexeme {
            // A map's key is compared with others.
            Lexeme::Punctuation(b':') => is_after,
            Lexeme::Close if is_after => false,
            Lexeme::Function | Lexeme::Open if !is_after => false,
            Lexeme::Ident
                if in_condition && matches!(token.span.of(self.text), "and" | "or" | "not") =>
            {
                false
            }
            _ => token.combines_with(span, self.text),
        };
        first.checked_sub(1).is_some_and(|before| joins(&self.tokens[before], false))
            || self.tokens.get(last + 1).is_some_and(|after| joins(after, true))
    }
}
