//! Reads the commonest statements of CSS, such as `.card {` and `margin: 0 auto;`, in one pass.
//!
//! A plain statement has no string, comment, escape or square bracket, and is no at-rule. Any other
//! goes through `Scanner` and `classify`, which give the same for a plain one.

use super::Kind;
use super::tree::Marks;
use crate::base::text::Span;
use crate::base::text::window::{Hits, Window};

pub(super) struct Plain {
    pub kind: Kind,
    pub head: Span,
    pub value: Span,
    pub marks: Marks,
    /// Where the `{`, `;` or `}` after it is.
    pub stop: usize,
}

/// Where some things first come in a statement.
struct Landmarks {
    colon: Option<usize>,
    mark: Option<usize>,
    /// What ends it, or shows that it is not plain.
    stop: usize,
}

/// The statement that begins at `start`, if it is a plain rule or declaration.
#[inline]
pub(super) fn statement(bytes: &[u8], start: usize) -> Option<Plain> {
    let Landmarks { colon, mark, stop } = landmarks(bytes, start)?;
    let up_to = |end: usize| Span::new(start, start + bytes[start..end].trim_ascii_end().len());
    let whole = up_to(stop);
    match (bytes[start], bytes[stop]) {
        // After a custom property's name, a brace may be part of the value.
        (b'@', _) | (b'-', b'{') => None,
        (_, b'{') => {
            let value = Span::new(whole.end, whole.end);
            Some(Plain { kind: Kind::Rule, head: whole, value, marks: Marks::Anywhere, stop })
        }
        (_, b';' | b'}') => {
            let colon = colon?;
            let marks = match mark {
                None => Marks::Nowhere,
                Some(mark) if mark > colon => Marks::InValue,
                // A colon inside parentheses ends no name.
                Some(_) if bytes[start..colon].contains(&b'(') => return None,
                Some(_) => Marks::Anywhere,
            };
            let length = bytes[colon + 1..whole.end].trim_ascii_start().len();
            let value = Span::new(whole.end - length, whole.end);
            Some(Plain { kind: Kind::Declaration, head: up_to(colon), value, marks, stop })
        }
        _ => None,
    }
}

/// `None` if the text ends first, or if the stop is inside parentheses.
#[inline]
fn landmarks(bytes: &[u8], start: usize) -> Option<Landmarks> {
    let (mut colon, mut mark, mut depth) = (None, None, 0_usize);
    let mut from = start;
    while from < bytes.len() {
        let window = Window::at(bytes, from);
        let stops = window.find(b"{};\"'`/[\\");
        let first = |hits: Hits| hits.before(stops).first().map(|offset| from + offset);
        colon = colon.or(first(window.find(b":")));
        if let Some(here) = first(marks_in(window)) {
            mark = mark.or(Some(here));
            for offset in window.find(b"()").before(stops) {
                let opens = bytes[from + offset] == b'(';
                depth = if opens { depth + 1 } else { depth.saturating_sub(1) };
            }
        }
        if let Some(offset) = stops.first() {
            return (depth == 0).then_some(Landmarks { colon, mark, stop: from + offset });
        }
        from += Window::WIDTH;
    }
    None
}

/// The bytes that `Marks` is about. Four of them are neighbours in ASCII: `(`, `)`, `*` and `+`.
#[inline]
fn marks_in(window: Window) -> Hits {
    window.find(b"#").or(window.find_between(b'(', b'+')).or(window.find_between(b'A', b'Z'))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::model::syntax::Dialect;
    use crate::model::syntax::classify::classify;
    use crate::model::syntax::scanner::Scanner;

    type Parts = (Kind, Span, Span, usize);

    fn read_plainly(text: &str) -> Option<Parts> {
        statement(text.as_bytes(), 0).map(|plain| (plain.kind, plain.head, plain.value, plain.stop))
    }

    fn read_in_full(text: &str) -> Parts {
        let scanner = Scanner { bytes: text.as_bytes(), dialect: Dialect::Css };
        let (stop, end) = scanner.statement_end(0, &mut Vec::new());
        let (kind, head, value) = classify(&text[..end], scanner.at(stop) == b'{', Dialect::Css);
        (kind, Span::of_slice(text, head), Span::of_slice(text, value), stop)
    }

    #[test]
    fn what_is_plain() {
        for text in [".card > a:not(.b) {", "margin : 0 auto }", "A:url(b(c));", "--gap:;"] {
            assert_eq!(read_plainly(text), Some(read_in_full(text)), "{text}");
        }
        for text in ["a: url(b;c);", "a: )(;", "a(:b);", "--a: {", "@media {", "a;b:c", "a:b"] {
            assert_eq!(read_plainly(text), None, "{text}");
        }
    }

    #[test]
    fn marks_are_told_from_words_and_numbers() {
        let marks = |text: &str| statement(text.as_bytes(), 0).unwrap().marks;
        assert_eq!(marks("color: red; A"), Marks::Nowhere);
        assert_eq!(marks("border-bottom-left-color-of-a-long-name: #fff;"), Marks::InValue);
        assert_eq!(marks("color: rgb(0 0 0);"), Marks::InValue);
        assert_eq!(marks("COLOR: red;"), Marks::Anywhere);
        assert_eq!(marks("color+: red;"), Marks::Anywhere);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 5000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn agrees_with_reading_in_full(
            text in r"[a.:-]([a:é \n-]{0,20}(\(|\)|url\(|\(a\)|[ -~])?){0,5}[;{}][a:;)]{0,3}"
        ) {
            if let Some(parts) = read_plainly(&text) {
                prop_assert_eq!(parts, read_in_full(&text));
            }
        }
    }
}
