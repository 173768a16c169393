//! The one place that spells CSS's `var()`.

use super::{Span, as_call, escape, split_name, split_parenthesized, strip_prefix_ignore_case};

pub const OPENING: &str = "var(";

/// `var(--name)`, with the escapes that the name needs.
pub fn write(name: &str) -> String {
    [OPENING, &escape::css_name(name), ")"].concat()
}

pub fn write_with_fallback(name: &str, fallback: &str) -> String {
    [OPENING, &escape::css_name(name), ", ", fallback, ")"].concat()
}

/// Adds `var(--name)` to a message for people, who need no escapes.
pub fn push_shown(message: &mut String, name: &str) {
    message.extend([OPENING, name, ")"]);
}

pub fn shown(name: &str) -> String {
    [OPENING, name, ")"].concat()
}

/// The name in a value that is one `var()` and nothing more.
pub fn name_in(value: &str) -> Option<&str> {
    strip_prefix_ignore_case(value, OPENING)?;
    let (_, arguments) = as_call(value)?;
    arguments.split(',').next().map(str::trim)
}

/// Whether the text stops just inside a `var()`, where the name goes.
pub fn is_open_at_end(text: &str) -> bool {
    let end = text.trim_end().as_bytes().last_chunk::<4>();
    end.is_some_and(|end| end.eq_ignore_ascii_case(OPENING.as_bytes()))
}

pub struct Reference<'a> {
    pub name: &'a str,
    /// The whole call.
    pub span: Span,
    pub has_fallback: bool,
}

/// Each `var()` in a value, also those in another's fallback.
pub fn references(value: &str) -> impl Iterator<Item = Reference<'_>> {
    let openings = value.match_indices(OPENING).take(crate::base::limits::TOKEN_VALUE_BYTES);
    openings.filter_map(|(start, _)| {
        let end = value.floor_char_boundary(start + crate::base::limits::TOKEN_VALUE_BYTES);
        let (arguments, after) = split_parenthesized(&value[start + OPENING.len() - 1..end])?;
        let (name, rest) = split_name(arguments.trim_start());
        let span = Span::new(start, end - after.len());
        Some(Reference { name, span, has_fallback: rest.contains(',') })
    })
}
