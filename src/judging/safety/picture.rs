//! The grey behind a picture, the white of a knob and a flash in an animation are seldom the page's.

use super::Placement;
use crate::base::color::Color;
use crate::judging::backdrop::Slot;
use crate::judging::broken::Shape;
use crate::judging::choose;
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { sheet, site, token, .. } = *placement;
    let color = site.color().filter(|color| color.is_neutral())?;
    // A token that huelint derived was made for its place.
    if Slot::of_property(&site.property) != Some(Slot::Background) || token.about.derived.is_some()
    {
        return None;
    }
    let is_flash =
        color == Color::WHITE && sheet.ancestors(site.node).any(|block| sheet.is_keyframes(block));
    let is_picture = is_flash || Shape { sheet, id: site.node }.is_picture_or_knob(color);
    (is_picture && !choose::is_for_pictures(&token.name)).then_some(Withheld::Picture)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn unless_the_token_is_made_for_it() {
        for css in [
            ".mail iframe { background: #fff }",
            "#qrbox { background-color: #fff }",
            ".switch:checked { background: #fff }",
            "@keyframes blink { to { background: #fff } }",
        ] {
            Case::css(css).gives(check, "picture");
        }
        Case::css(".video .menu { background: #fff }").passes(check);
        Case::css(".logo { color: #111 }").passes(check);
        Case::css(".switch { background: #fff }")
            .theme(":root { --knob-bg: #fff } .dark { --knob-bg: #ccc }")
            .passes(check);
    }
}
