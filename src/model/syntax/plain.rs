//! Reads the commonest statements of CSS, such as `.card {` and `margin: 0 auto;`, in one pass.
//!
//! A plain statement has only lower-case words and numbers: no string, comment, bracket, escape or
//! `#`. Any other goes through `Scanner` and `classify`, which give the same for a plain one.

use super::Kind;
use crate::base::text::Span;
use crate::base::text::window::{Hits, Window};

#[derive(Debug, PartialEq)]
pub(super) struct Plain {
    pub kind: Kind,
    pub head: Span,
    pub value: Span,
    /// Where the `{`, `;` or `}` after it is.
    pub stop: usize,
}

/// All that ends a statement, or makes it more than plain.
fn stops(window: Window) -> Hits {
    let quote_to_plus = window.find_between(b'\'', b'+');
    // This range has `@`, the capitals, the square brackets and the backslash.
    let at_to_bracket = window.find_between(b'@', b']');
    window.find(b"{};\"#/`").or(quote_to_plus).or(at_to_bracket)
}

/// The statement that begins at `start`, if it is a plain rule or declaration.
#[inline]
pub(super) fn statement(bytes: &[u8], start: usize) -> Option<Plain> {
    let (mut from, mut colon) = (start, None);
    let stop = loop {
        if from >= bytes.len() {
            return None;
        }
        let window = Window::at(bytes, from);
        colon = colon.or(window.find(b":").next().map(|offset| from + offset));
        match stops(window).next() {
            Some(offset) => break from + offset,
            None => from += Window::WIDTH,
        }
    };
    let up_to = |end: usize| Span::new(start, start + bytes[start..end].trim_ascii_end().len());
    let whole = up_to(stop);
    match bytes[stop] {
        // After a custom property's name, a brace may be part of the value.
        b'{' if bytes[start] != b'-' => Some(Plain {
            kind: Kind::Rule,
            head: whole,
            value: Span::new(whole.end, whole.end),
            stop,
        }),
        b';' | b'}' => {
            let colon = colon.filter(|&colon| colon < stop)?;
            let length = bytes[colon + 1..whole.end].trim_ascii_start().len();
            let value = Span::new(whole.end - length, whole.end);
            Some(Plain { kind: Kind::Declaration, head: up_to(colon), value, stop })
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::model::syntax::Dialect;
    use crate::model::syntax::classify::classify;
    use crate::model::syntax::scanner::Scanner;

    fn read_in_full(text: &str) -> Plain {
        let scanner = Scanner { bytes: text.as_bytes(), dialect: Dialect::Css };
        let (stop, end) = scanner.statement_end(0, &mut Vec::new());
        let (kind, head, value) = classify(&text[..end], scanner.at(stop) == b'{', Dialect::Css);
        Plain { kind, head: Span::of_slice(text, head), value: Span::of_slice(text, value), stop }
    }

    #[test]
    fn what_is_plain() {
        for text in [".card > a:hover {", "margin : 0 auto }", "color:red;", "--gap:;"] {
            assert_eq!(statement(text.as_bytes(), 0), Some(read_in_full(text)), "{text}");
        }
        for text in
            ["COLOR: red;", "color: #fff;", "a: b(c);", "--a: {", "@media {", "a;b:c", "a:b"]
        {
            assert_eq!(statement(text.as_bytes(), 0), None, "{text}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 2000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn agrees_with_reading_in_full(text in "[a.:-][a:é \n-]{0,50}[ -~]?[a: ]{0,30}[;{}][a:;]{0,3}") {
            if let Some(plain) = statement(text.as_bytes(), 0) {
                prop_assert_eq!(plain, read_in_full(&text));
            }
        }
    }
}
