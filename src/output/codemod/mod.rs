//! What `theme rename` and `theme collapse` change in a file. Unlike a fix, they may remove code.

pub mod collapse;
pub mod insertion;
mod removal;
pub mod rename;

use crate::base::text::{Span, splice};

/// A range, and the text that takes its place.
pub type Edit = (Span, String);

/// The text after edits that come in any order. One inside a removed range goes with that range.
pub fn edited(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(span, _)| (span.start, span.start < span.end, std::cmp::Reverse(span.end)));
    splice(text, edits).map_or_else(|| text.to_owned(), |spliced| spliced.text)
}
