//! Replaces ranges of a text, and leaves every other byte as it is.

use super::Span;

pub struct Spliced {
    pub text: String,
    /// How many edits were made.
    pub count: usize,
}

/// The edits come in order. One that overlaps the edit before it is left out.
/// Gives `None` if there are none.
pub fn splice<S: AsRef<str>>(
    text: &str,
    edits: impl IntoIterator<Item = (Span, S)>,
) -> Option<Spliced> {
    let mut edits = edits.into_iter().peekable();
    edits.peek()?;
    let mut spliced =
        Spliced { text: String::with_capacity(text.len() + text.len() / 8), count: 0 };
    let mut copied = 0;
    for (span, replacement) in edits {
        if span.start >= copied {
            spliced.text.extend([&text[copied..span.start], replacement.as_ref()]);
            spliced.count += 1;
            copied = span.end;
        }
    }
    spliced.text.push_str(&text[copied..]);
    Some(spliced)
}
