//! Finds the start tags in text of any language, and whether each shows all of its classes.
//!
//! `<a className={cn('b', on && 'c')}>` does. `<a className={cn('b', className)}>` and
//! `<Link className="b">` do not.

use std::path::Path;

use crate::base::text::{Span, is_name_byte, split_name};
use crate::base::{limits, paths};

/// A start tag with classes.
pub struct Tag {
    pub span: Span,
    pub name: String,
    /// Every word in the values of its class attributes.
    pub words: Vec<String>,
    /// It is no component, so that its classes stay on it.
    pub is_plain: bool,
    /// Those words are all the classes that the markup can give it.
    pub is_closed: bool,
}

/// They join their arguments, and add no class of their own.
const JOINERS: [&str; 7] = ["cn", "cx", "clsx", "classNames", "classnames", "twMerge", "twJoin"];
pub const QUOTES: [char; 3] = ['"', '\'', '`'];

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_ascii() && !is_name_byte(c as u8)).filter(|word| !word.is_empty())
}

/// The length of the string or the braces that `text` begins with.
fn value_length(text: &str) -> Option<usize> {
    let mut open = Vec::new();
    for (at, byte) in text.bytes().enumerate().take(limits::TAG_BYTES) {
        match (open.last(), byte) {
            (Some(&closing), _) if closing == byte => drop(open.pop()),
            (None | Some(b'}' | b'`'), b'{') => open.push(b'}'),
            (None | Some(b'}'), b'"' | b'\'' | b'`') => open.push(byte),
            _ => {}
        }
        if open.is_empty() {
            return Some(at + 1);
        }
    }
    None
}

/// Whether an expression can give only the strings that are written in it, as `cn('a', on && 'b')`
/// does, and `cn('a', className)` does not.
fn gives_only_its_strings(expression: &str) -> bool {
    let (mut rest, mut start, mut in_object) = (expression, 0, 0usize);
    while let Some(next) = rest.chars().next() {
        let at = expression.len() - rest.len();
        if QUOTES.contains(&next) {
            let Some(length) = value_length(rest) else { return false };
            let mut holes = rest[..length].match_indices("${").filter(|_| next == '`');
            let is_literal = |(at, _): (usize, &str)| {
                let hole = &rest[at + 1..];
                rest[..at].ends_with([' ', '\n', '`'])
                    && value_length(hole)
                        .is_some_and(|end| gives_only_its_strings(&hole[1..end - 1]))
            };
            if !holes.all(is_literal) {
                return false;
            }
            // In `size === 'big' && …` the string is part of the test.
            rest = &rest[length..];
            if expression[start..at].trim().is_empty() {
                start = at + length;
            }
            continue;
        }
        rest = &rest[next.len_utf8()..];
        let is_optional_chain = next == '?' && rest.starts_with('.');
        if !"()[]{},?:&|".contains(next) || is_optional_chain {
            continue;
        }
        let operand = expression[start..at].trim();
        start = at + 1;
        let is_test = next == '&' || (next == '?' && !rest.starts_with('?')) || in_object > 0;
        if !(operand.is_empty() || is_test || (next == '(' && JOINERS.contains(&operand)))
            || operand.starts_with("...")
        {
            return false;
        }
        in_object = (in_object + usize::from(next == '{')).saturating_sub(usize::from(next == '}'));
    }
    expression[start..].trim().is_empty()
}

/// The tag that begins at `start`, if it has classes.
fn tag_at(text: &str, start: usize) -> Option<Tag> {
    let (name, mut rest) = split_name(&text[start + 1..]);
    if !name.starts_with(char::is_alphabetic) {
        return None;
    }
    // A component may do anything with its classes.
    let is_plain = name.starts_with(char::is_lowercase)
        && !name.contains('-')
        && !rest.starts_with(['.', ':'])
        && name != "component";
    let mut tag = Tag {
        span: Span::new(start, start),
        name: name.into(),
        words: Vec::new(),
        is_plain,
        is_closed: is_plain,
    };
    while !rest.starts_with('>') {
        let at = rest
            .find(['>', '<', '{', '"', '\''])
            .filter(|_| text.len() - rest.len() - start < limits::TAG_BYTES)?;
        let (before, value) = rest.split_at(at);
        let attribute = before
            .trim_end()
            .strip_suffix('=')
            .map(|own| own.rsplit(char::is_whitespace).next().unwrap_or_default());
        // `class=card` and Svelte's `class:on` have no value to read.
        let mut others =
            before.split_whitespace().filter(|own| Some(own.trim_end_matches('=')) != attribute);
        tag.is_closed &= !others.any(|own| own.contains("class"));
        let length = match value.as_bytes()[0] {
            b'>' => 0,
            b'<' if value.starts_with("<%") || value.starts_with("<?") => value.find('>')? + 1,
            b'<' => return None,
            _ => value_length(value)?,
        };
        rest = &value[length..];
        let inside = value.get(1..length.saturating_sub(1)).unwrap_or_default();
        match attribute {
            Some(name) if name.to_ascii_lowercase().contains("class") => {
                // The variant in `dark:bg-black` is not the class `dark`, as it is in `{ dark: on }`.
                let is_variant = |word: &&str| {
                    let after = inside[Span::of_slice(inside, word).end..].strip_prefix(':');
                    *word == "dark" && after.is_some_and(|rest| !rest.starts_with(' '))
                };
                tag.words.extend(words(inside).filter(|word| !is_variant(word)).map(String::from));
                tag.is_closed &= match name {
                    "class" | "className" if !value.starts_with('{') => {
                        !inside.contains(['{', '<', '$'])
                    }
                    "class" | "className" | ":class" | "v-bind:class" | "class:list" => {
                        gives_only_its_strings(inside)
                    }
                    _ => false,
                };
            }
            // A spread, or a template's code between the attributes.
            Some("v-bind" | "x-bind") => tag.is_closed = false,
            None if length > 0 => tag.is_closed = false,
            _ => {}
        }
    }
    tag.span.end = text.len() - rest.len();
    Some(tag).filter(|tag| !tag.words.is_empty())
}

/// In the order of the text.
pub fn tags_in(path: &Path, text: &str) -> Vec<Tag> {
    let starts = memchr::memchr_iter(b'<', text.as_bytes());
    let mut tags = Vec::from_iter(starts.filter_map(|start| tag_at(text, start)));
    // Vue gives a component's root the classes that are written on the component.
    if let Some((before, template)) =
        text.split_once("<template>").filter(|_| paths::has_extension(path, &["vue"]))
    {
        let root = before.len() + "<template>".len() + template.len() - template.trim_start().len();
        tags.iter_mut().filter(|tag| tag.span.start == root).for_each(|tag| tag.is_closed = false);
    }
    tags
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closed_tags() {
        let is_closed = |tag: &str| tags_in(Path::new("a.tsx"), tag)[0].is_closed;
        for tag in [
            "<a onClick={() => a > b} className='a'>",
            "<a className={cn('a', size === 'big' && 'b', x?.y ? 'c' : 'd', { 'e': on })}>",
            "<a className={`a ${on ? 'b' : ''}`} />",
            "<a class='a' :class=\"{ b: on }\">",
        ] {
            assert!(is_closed(tag), "{tag}");
        }
        for tag in [
            "<Card className='a'>",
            "<a className='a' {...rest}>",
            "<a className={cn('a', className)}>",
            "<a className={cn('a', variants())}>",
            "<a className={'a ' + b}>",
            "<a className={`a ${b}`}>",
            "<a className={`a bg-${on ? 'b' : 'c'}`}>",
            "<a className={b ?? 'a'}>",
            "<a class='a <%= b %>'>",
            "<a class='a' class:b>",
        ] {
            assert!(!is_closed(tag), "{tag}");
        }
    }
}
