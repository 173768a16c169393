//! Splits CSS-like text at its outermost level of brackets.

use super::is_name_byte;
use super::window::Search;

/// Counts openers against the limit wherever they stand, since a closer may be in a string.
pub fn nests_deeper_than(text: &str, limit: usize) -> bool {
    let has_opaque_parts = || text.contains(['"', '\'', '\\']) || text.contains("/*");
    let openers = || text.bytes().filter(|byte| b"([{".contains(byte)).count();
    if openers() <= limit {
        return false;
    }
    if has_opaque_parts() && openers() > 8 * limit {
        return true;
    }
    let mut open = Vec::new();
    text.bytes().any(|byte| {
        match byte {
            b'(' => open.push(b')'),
            b'[' => open.push(b']'),
            b'{' => open.push(b'}'),
            _ if open.last() == Some(&byte) => drop(open.pop()),
            _ => {}
        }
        open.len() > limit
    })
}

/// Each byte outside strings and escapes, with its index and the brackets still open after it.
fn structure(text: &str) -> impl Iterator<Item = (usize, u8, usize)> {
    let (mut depth, mut quote, mut is_escaped) = (0usize, None, false);
    text.bytes().enumerate().filter_map(move |(index, byte)| {
        let is_text = std::mem::take(&mut is_escaped);
        match byte {
            _ if is_text => return None,
            b'\\' => is_escaped = true,
            _ if quote == Some(byte) => quote = None,
            _ if quote.is_some() => return None,
            b'"' | b'\'' => quote = Some(byte),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        Some((index, byte, depth))
    })
}

/// The trimmed parts of `text` between separators that are outside brackets and strings.
pub fn split_top_level(text: &str, separator: u8) -> Vec<&str> {
    let mut openers = Search::new(text.as_bytes(), |window| window.find(b"([{\"'\\"));
    if openers.next_from(0).is_none() {
        return text.split(char::from(separator)).map(str::trim).collect();
    }
    let ends = structure(text)
        .filter(|&(_, byte, depth)| byte == separator && depth == 0)
        .map(|(index, ..)| index);
    let mut start = 0;
    ends.chain([text.len()])
        .map(|end| text[std::mem::replace(&mut start, end + 1)..end].trim())
        .collect()
}

/// Splits text that begins with `(` into what that pair holds and what follows it.
pub fn split_parenthesized(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('(')?;
    let (close, byte, _) = structure(text).find(|&(.., depth)| depth == 0)?;
    (byte == b')').then(|| (&text[1..close], &text[close + 1..]))
}

/// The name and the argument text, if `text` is one call and nothing more.
pub fn as_call(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_at(text.find('(')?);
    let (arguments, after) = split_parenthesized(rest)?;
    let is_name = name.bytes().all(|byte| is_name_byte(byte) || byte == b'.');
    (is_name && after.trim().is_empty()).then_some((name, arguments))
}
