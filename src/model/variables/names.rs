//! The names in a statement: a mixin's, its parameters', and the variables that it mentions.

use super::value::normal_name;
use crate::base::text::{Span, split_name, split_parenthesized, split_top_level};
use crate::model::syntax::lexer::{Lexeme, Lexer, without_comments};
use crate::model::syntax::{Dialect, Kind, NodeId, Sheet};

/// A parameter of a definition, or an argument of a call.
pub struct Item<'a> {
    /// The variable that it begins with, if it is a parameter or a keyword argument.
    pub name: &'a str,
    pub span: Span,
    pub is_rest: bool,
}

/// The parameters of a definition, or the arguments of a call.
pub fn items<'a>(sheet: &Sheet<'a>, id: NodeId) -> Vec<Item<'a>> {
    let (node, is_call) = (sheet.node(id), sheet.node(id).kind == Kind::Include);
    let Some((inside, _)) = split_parenthesized(sheet.value(id)) else { return Vec::new() };
    // In Less one semicolon turns every comma into part of a value.
    let uses_semicolons = node.dialect == Dialect::Less && split_top_level(inside, b';').len() > 1;
    let parts = split_top_level(inside, if uses_semicolons { b';' } else { b',' });
    let item = |part: &'a str| {
        let mut tokens = Lexer::whole(part, node.dialect);
        let first = tokens
            .next()
            .filter(|token| token.lexeme == Lexeme::Variable || node.dialect == Dialect::Stylus);
        let is_keyword =
            tokens.next().is_some_and(|token| token.lexeme == Lexeme::Punctuation(b':'));
        let name = first.filter(|_| is_keyword || !is_call).map_or("", |token| token.span.of(part));
        Item { name, span: Span::of_slice(sheet.text, part), is_rest: part.ends_with("...") }
    };
    parts.into_iter().filter(|part| !part.is_empty()).map(item).collect()
}

pub fn argument_position(sheet: &Sheet, call: NodeId, span: Span) -> Option<usize> {
    items(sheet, call).iter().position(|argument| argument.span.contains(span))
}

/// Whether a variable's value is several terms, such as `1px solid $line`.
pub fn is_list(sheet: &Sheet, variable: NodeId) -> bool {
    let value = without_comments(sheet.value(variable), sheet.node(variable).dialect);
    split_top_level(&value, b' ').iter().filter(|term| !term.starts_with('!')).count() > 1
}

/// A mixin's own name, without any namespace.
pub fn called_name<'a>(sheet: &Sheet<'a>, id: NodeId) -> &'a str {
    let head = sheet.head(id);
    match sheet.node(id).dialect {
        Dialect::Less => &head[head.rfind(['.', '#']).unwrap_or(0)..],
        _ => head.rsplit('.').next().unwrap_or(head),
    }
}

pub fn comparable(name: &str, dialect: Dialect) -> String {
    if dialect == Dialect::Less { name.to_owned() } else { normal_name(name) }
}

/// Every mention of a variable in a statement, in strings and interpolations too.
pub fn occurrences(sheet: &Sheet, id: NodeId) -> impl Iterator<Item = (usize, String)> {
    let node = sheet.node(id);
    let sigil = if node.dialect == Dialect::Less { '@' } else { '$' };
    let skips_head = matches!(node.kind, Kind::AtRule | Kind::Import);
    [node.head, node.value].into_iter().skip(usize::from(skips_head)).flat_map(move |span| {
        let text = span.of(sheet.text);
        text.match_indices(sigil).map(move |(at, _)| {
            let name = split_name(text[at + 1..].trim_start_matches('{')).0;
            (span.start + at, comparable(&format!("{sigil}{name}"), node.dialect))
        })
    })
}

/// The variables that a loop, a mixin or `using (…)` binds for its block.
pub fn bound_names<'a>(sheet: &Sheet<'a>, id: NodeId) -> impl Iterator<Item = &'a str> {
    let (node, value) = (sheet.node(id), sheet.value(id));
    let binder = match (node.kind, sheet.head(id)) {
        (Kind::Include, _) => value.split_once("using").map_or("", |(_, parameters)| parameters),
        (Kind::Mixin, _) | (_, "@each" | "@for") => value,
        _ => "",
    };
    Lexer::whole(binder, node.dialect)
        .take_while(move |token| !matches!(token.span.of(binder), "in" | "from"))
        .filter(|token| token.lexeme == Lexeme::Variable)
        .map(move |token| token.span.of(binder))
}
