//! The grey behind a picture, the white of a knob and a flash in an animation are seldom the page's.

use super::Placement;
use crate::base::color::Color;
use crate::judging::backdrop::Slot;
use crate::judging::broken::{self, Shape};
use crate::judging::choose;
use crate::model::theme::REFERENCE;
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, token, .. } = *placement;
    let color = site.color().filter(|color| color.is_neutral())?;
    let shape = Shape { sheet, id: site.node };
    let is_in_animation = || sheet.ancestors(site.node).any(|block| sheet.is_keyframes(block));
    let is_picture = match Slot::of_property(&site.property)? {
        // A token that huelint derived was made for its place.
        _ if token.about.derived.is_some() => false,
        Slot::Background => {
            shape.is_picture_or_knob(color) || (color == Color::WHITE && is_in_animation())
        }
        Slot::Border => broken::frames_a_fill(context, shape) && !has_themed_fill(placement),
        _ => false,
    };
    (is_picture && !choose::is_for_pictures(&token.name)).then_some(Withheld::Picture)
}

/// Whether a token equals the rule's background, which may then be fixed as well.
fn has_themed_fill(placement: &Placement) -> bool {
    let Placement { context, site, .. } = *placement;
    let rule = context.backdrop().rules_near(site.node, 0).iter();
    let fills = rule.flat_map(|rule| rule.winning(Slot::Background));
    let mut colors = fills.filter_map(|own| own.paint.color(context.theme, REFERENCE));
    colors.any(|color| !context.theme.with_color(color).is_empty())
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
            ".qr { border: 1px solid #111; background: #fefefe }",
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
