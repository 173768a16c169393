//! Which side of an unreadable pair a person should change: the text's colour or the fill.
//!
//! ```text
//! .price { color: #2b1a10 }                        the page turned dark under it    → the text
//! .card  { background: #fafafa }                   its text only inherits           → the fill
//! .tab   { color: var(--link); background: #eee }  the fill stayed light            → the fill
//! .buy   { color: var(--page); background: #05d }  the text turned dark on a brand  → the text
//! ```

use super::{Pair, is_light_surface};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Text,
    Fill,
}

/// `only_inherits` says that the text's colour is declared outside the element with the fill.
pub fn side(pair: &Pair, only_inherits: bool, turns_dark: bool) -> Side {
    const NOTICEABLE: f32 = 10.0;
    let (before, after) = (pair.reference, pair.themed);
    let text_moved = before.front.distance(after.front) > NOTICEABLE;
    let fill_moved = before.back.distance(after.back) > NOTICEABLE;
    if pair.text.is_none() {
        Side::Fill
    } else if fill_moved && !text_moved {
        Side::Text
    } else if only_inherits || (turns_dark && is_light_surface(after.back)) {
        Side::Fill
    } else {
        Side::Text
    }
}

#[cfg(test)]
mod tests {
    use super::super::Seen;
    use super::super::testing::hex;
    use super::*;

    #[test]
    fn blames_the_side_that_did_not_follow_the_theme() {
        for (light, dark, only_inherits, expected) in [
            (["2b1a10", "fff"], ["2b1a10", "111"], true, Side::Text),
            (["111", "fafafa"], ["eee", "fafafa"], true, Side::Fill),
            (["25d", "eee"], ["8af", "eee"], false, Side::Fill),
            (["fff", "05d"], ["111", "05d"], false, Side::Text),
            (["111", "fc0"], ["eee", "fc0"], true, Side::Fill),
        ] {
            let [reference, themed] = [light, dark].map(|[front, back]| Seen {
                front: hex(front),
                back: hex(back),
                fill: None,
            });
            let rect = Default::default();
            let pair = Pair { element: 0, text: Some(0), rect, reference, themed, fault: None };
            assert_eq!(side(&pair, only_inherits, true), expected, "{light:?} to {dark:?}");
        }
    }
}
