//! Looks at a script's bytes to say whether parsing it is worth the time.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;

use crate::base::color::Color;
use crate::base::limits;

/// The first few are the ends of properties, after which a colour's name may come.
const SIGNS: [&str; 19] = [
    "olor",
    "ackground",
    "order",
    "utline",
    "hadow",
    "fill",
    "stroke",
    "rgb(",
    "rgba(",
    "hsl(",
    "hsla(",
    "hwb(",
    "lab(",
    "lch(",
    "RGB",
    "HSL",
    "(--",
    ":--",
    "color(",
];
const PROPERTIES: usize = 7;

static FINDER: LazyLock<Option<AhoCorasick>> = LazyLock::new(|| {
    AhoCorasick::builder().match_kind(aho_corasick::MatchKind::LeftmostFirst).build(SIGNS).ok()
});

/// Whether the text may hold a colour or a `var()`.
pub fn may_have_color(text: &str) -> bool {
    let Some(finder) = &*FINDER else { return true };
    memchr::memchr_iter(b'#', text.as_bytes()).any(|at| is_hex(&text.as_bytes()[at + 1..]))
        || finder.find_iter(text).any(|found| {
            found.pattern().as_usize() >= PROPERTIES || names_color(&text.as_bytes()[found.end()..])
        })
}

fn is_hex(after: &[u8]) -> bool {
    let digits = after.iter().take(9).take_while(|byte| byte.is_ascii_hexdigit()).count();
    matches!(digits, 3 | 4 | 6 | 8) && !after.get(digits).is_some_and(u8::is_ascii_alphanumeric)
}

/// Whether a property's name ends here, and its value has a colour's name.
fn names_color(after: &[u8]) -> bool {
    const LONGEST_VALUE: usize = 160;
    let rest_of_name = after
        .iter()
        .take_while(|byte| byte.is_ascii_alphabetic() || b"-'\" ".contains(byte))
        .count();
    let [b':' | b'=' | b',', value @ ..] = &after[rest_of_name..] else { return false };
    let value = value.trim_ascii_start();
    let value = &value[..value.len().min(LONGEST_VALUE)];
    let end = memchr::memchr(b';', value).unwrap_or(value.len());
    let mut words = value[..end].split(|byte| !byte.is_ascii_alphanumeric());
    words.any(|word| {
        word.len() > 2 && str::from_utf8(word).is_ok_and(|word| Color::from_name(word).is_some())
    })
}

/// Nobody edits a bundle: it is large, or its lines are very long.
pub fn is_bundle(text: &str) -> bool {
    const LONGEST_AVERAGE_LINE: usize = 500;
    const SMALLEST: usize = 4096;
    let lines = || memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).count() + 1;
    let has = |sign: &str| memchr::memmem::find(text.as_bytes(), sign.as_bytes()).is_some();
    text.len() > limits::SCRIPT_BYTES
        || (text.len() > SMALLEST
            && (text.len() / lines() > LONGEST_AVERAGE_LINE
                || has("__webpack_require__(")
                || has("__commonJS(")))
}

/// A rough count that takes no notice of strings. It only has to keep the parser's stack bounded.
pub fn nests_too_deeply(text: &str) -> bool {
    let mut depth = 0usize;
    text.bytes().any(|byte| {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > limits::SCRIPT_NESTING
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_text_that_is_like_a_colour() {
        for text in [
            "a = '#fa0'",
            "x`fill: rgb(0 0 0)`",
            "{ borderTop: '1px solid tan' }",
            "<a fill=\"red\"/>",
        ] {
            assert!(may_have_color(text), "{text}");
        }
        for text in ["this.#face1 = red", "color: props.color;", "const order = 1; red()"] {
            assert!(!may_have_color(text), "{text}");
        }
    }
}
