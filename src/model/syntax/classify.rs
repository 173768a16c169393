//! Says what a statement is, and splits it into head and value.

use super::scanner::Scanner;
use super::{Dialect, Kind, property};
use crate::base::text::split_name;
use crate::base::text::window::Search;

/// A kind, and the head and value as slices of the statement.
type Parts<'a> = (Kind, &'a str, &'a str);

pub(super) fn classify(text: &str, opens_block: bool, dialect: Dialect) -> Parts<'_> {
    let special = match dialect {
        Dialect::Css | Dialect::Attribute | Dialect::Script => None,
        // A property whose name is computed could be anything.
        Dialect::Template => {
            (text.starts_with("${") && !opens_block).then(|| whole(Kind::Unknown, text))
        }
        Dialect::Scss | Dialect::PostCss => sass(text, opens_block),
        Dialect::Sass => sass_shorthand(text).or_else(|| sass(text, opens_block)),
        Dialect::Less => less(text, opens_block),
        Dialect::Stylus => stylus(text, opens_block),
    };
    if let Some(parts) = special {
        return parts;
    }
    if text.starts_with('@') && !text.starts_with("@{") {
        return at_rule(text, dialect);
    }
    if opens_block {
        return whole(Kind::Rule, text);
    }
    declaration(text).unwrap_or_else(|| whole(Kind::Unknown, text))
}

fn whole(kind: Kind, text: &str) -> Parts<'_> {
    (kind, text, &text[text.len()..])
}

/// Splits after a sigil of `sigil` bytes and the name that follows it.
fn named(text: &str, sigil: usize) -> (&str, &str) {
    let (head, rest) = text.split_at(sigil + split_name(&text[sigil..]).0.len());
    (head, rest.trim_ascii_start())
}

/// The colon after a property's name. One in a comment, URL, string or brackets is not it.
fn name_end(text: &str) -> Option<usize> {
    let scanner = Scanner { bytes: text.as_bytes(), dialect: Dialect::Css };
    let mut specials = Search::new(text.as_bytes(), |window| window.find(b":{/([\"'`"));
    let mut from = 0;
    loop {
        let at = specials.next_from(from)?;
        match text.as_bytes()[at] {
            b':' => return Some(at),
            b'{' => from = at + text[at..].find('}')?,
            b'/' => from = scanner.comment(at).map_or(at + 1, |(_, end)| end),
            _ => return None,
        }
    }
}

fn declaration(text: &str) -> Option<Parts<'_>> {
    let colon = name_end(text)?;
    let name = text[..colon].trim_ascii_end();
    let name = if name.ends_with("*/") { name.split("/*").next()?.trim_end() } else { name };
    Some((Kind::Declaration, name, text[colon + 1..].trim_ascii_start()))
}

fn at_rule(text: &str, dialect: Dialect) -> Parts<'_> {
    let (name, prelude) = named(text, 1);
    let is_sass = dialect.is_sass() || dialect == Dialect::PostCss;
    let kind = match name {
        "@import" | "@use" | "@forward" | "@require" if dialect.is_preprocessed() => Kind::Import,
        "@mixin" if dialect == Dialect::PostCss => return callable(Kind::Include, prelude),
        "@mixin" | "@define-mixin" if is_sass => return callable(Kind::Mixin, prelude),
        "@function" if is_sass => return callable(Kind::Function, prelude),
        "@include" if is_sass => return callable(Kind::Include, prelude),
        "@if" | "@else" | "@elseif" | "@each" | "@for" | "@while" if is_sass => Kind::Control,
        "@return" | "@content" if is_sass => Kind::Expression,
        // CSS Modules' constants.
        "@value" => {
            let (constant, rest) = split_name(prelude);
            return (Kind::Variable, constant, rest.trim_start_matches([':', ' ']));
        }
        _ => Kind::AtRule,
    };
    (kind, name, prelude)
}

/// `name(arguments)` or `namespace.name(arguments)`.
fn callable(kind: Kind, text: &str) -> Parts<'_> {
    let (first, rest) = split_name(text);
    let (name, arguments) = named(text, first.len() + usize::from(rest.starts_with('.')));
    (kind, name, arguments)
}

fn sass(text: &str, opens_block: bool) -> Option<Parts<'_>> {
    let (first, rest) = split_name(text);
    if text.starts_with('$') || (!first.is_empty() && rest.starts_with(".$")) {
        let (name, rest) = named(text, text.find('$')? + 1);
        return Some((Kind::Variable, name, rest.strip_prefix(':')?.trim_ascii_start()));
    }
    // `border: { … }` nests properties; `a:hover { … }`, without the space, is a selector.
    let value = rest.strip_prefix(':').filter(|_| opens_block && !first.is_empty())?;
    let is_nested = value.bytes().next().is_none_or(|byte| byte.is_ascii_whitespace());
    is_nested.then(|| (Kind::Declaration, first, value.trim_ascii_start()))
}

fn sass_shorthand(text: &str) -> Option<Parts<'_>> {
    if let Some(definition) = text.strip_prefix('=') {
        return Some(callable(Kind::Mixin, definition.trim_ascii_start()));
    }
    let call = text.strip_prefix('+').filter(|call| !split_name(call).0.is_empty())?;
    Some(callable(Kind::Include, call))
}

fn less(text: &str, opens_block: bool) -> Option<Parts<'_>> {
    if text.starts_with('@') {
        let (name, rest) = named(text, 1);
        return match rest.strip_prefix(':') {
            Some(value) if name != "@page" => {
                Some((Kind::Variable, name, value.trim_ascii_start()))
            }
            None if rest == "()" => Some((Kind::Include, name, rest)),
            _ => None,
        };
    }
    if text.starts_with("each(") {
        return Some((Kind::Include, &text[..4], &text[4..]));
    }
    if !text.starts_with(['.', '#']) {
        return None;
    }
    if !opens_block {
        let (path, arguments) = text.split_at(text.find(['(', '!']).unwrap_or(text.len()));
        return Some((Kind::Include, path.trim_ascii_end(), arguments));
    }
    let (name, rest) = named(text, 1);
    rest.starts_with('(').then_some((Kind::Mixin, name, rest))
}

fn stylus(text: &str, opens_block: bool) -> Option<Parts<'_>> {
    if text.starts_with('@') {
        return None;
    }
    let (name, rest) = named(text, usize::from(text.starts_with(['$', '+'])));
    match name {
        "if" | "else" | "unless" | "for" | "while" => return Some((Kind::Control, name, rest)),
        "return" => return Some((Kind::Expression, name, rest)),
        _ => {}
    }
    if !name.is_empty() && stylus_assigns(rest) {
        return Some((Kind::Variable, name, rest));
    }
    if !name.is_empty() && text[name.len()..].starts_with('(') {
        let is_definition = opens_block && !name.starts_with('+');
        let kind = if is_definition { Kind::Mixin } else { Kind::Include };
        return Some((kind, name.trim_start_matches('+'), rest));
    }
    if opens_block {
        return None;
    }
    // A line without a block may also be one selector of several, such as `a:hover #f00`.
    let name = &text[..text.find([':', ' ', '\t']).unwrap_or(text.len())];
    let rest = text[name.len()..].trim_ascii_start();
    let is_property = property::takes_color(&name.to_ascii_lowercase())
        || rest.starts_with(": ")
        || (rest.contains('(') && !rest.contains(":not(") && split_name(name).1.is_empty())
        || name.starts_with("--");
    let value = rest.strip_prefix(':').unwrap_or(rest).trim_ascii_start();
    Some(if is_property { (Kind::Declaration, name, value) } else { whole(Kind::Unknown, text) })
}

/// Whether the text after a name is `= …`, `?= …`, `.key = …`, `[key] = …` or the like.
fn stylus_assigns(rest: &str) -> bool {
    let mut rest = rest;
    loop {
        rest = match rest.as_bytes() {
            [b'.', ..] => split_name(&rest[1..]).1,
            [b'[', ..] => rest.split_once(']').map_or("", |(_, after)| after),
            [b'=', b'=', ..] => return false,
            [b'=', ..] | [b'?' | b':' | b'+' | b'-' | b'*' | b'/' | b'%', b'=', ..] => return true,
            _ => return false,
        }
        .trim_ascii_start();
    }
}
