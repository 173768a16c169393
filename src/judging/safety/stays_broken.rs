//! The literal is broken in some theme, and so is the token that equals it.
//!
//! Black text on a dark page is still black as `var(--black)`, and no longer looks like a mistake.

use super::Placement;
use crate::judging::broken::{self, PaintedPlace};
use crate::model::theme::REFERENCE;
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, site, token, .. } = *placement;
    // A token that huelint derived was made for its place, together with its partners.
    if token.about.derived.is_some() {
        return None;
    }
    let is_dark = |mode| Some(token.paint(mode)?.oklch().l < 0.6);
    // A token that swaps light for dark is judged with its partner, in `contrast`.
    broken::opposite_modes(context.theme).find(|&mode| is_dark(mode) == is_dark(REFERENCE))?;
    let declared = context.backdrop().literal_at(site.node, site.span.start)?;
    let (place, breakage) = PaintedPlace::if_perhaps_broken(context, declared)?;
    // Where no stylesheet turns the page dark, text on it is not broken yet.
    let page = context.backdrop().page(breakage.mode);
    if page.is_guessed && breakage.partner == page.background {
        return None;
    }
    let theme = context.theme.modes[breakage.mode].name.clone();
    (!place.is_cured_by(placement.id))
        .then(|| Withheld::StaysBroken { theme, token: token.name.clone() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn only_where_the_literal_is_broken() {
        let case =
            |css| Case::css(css).theme(":root { --black: #000; --bg: #fff } .dark { --bg: #111 }");
        let on_page = |css| case(css).beside("b.css", "body { background: var(--bg) }");
        on_page("a { color: #000 }").gives(check, "wrong in the dark theme");
        on_page("a { color: #000; background: gold }").passes(check);
        case("a { color: #000 }").passes(check);
    }
}
