//! Browsers blend hex, `rgb()` and `hsl()` colours in sRGB, and all others in Oklab. An equal colour
//! in the other kind of notation changes what lies between the stops.

use super::Placement;
use crate::base::text::{as_call, contains_ignore_case};
use crate::model::theme::REFERENCE;
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { sheet, site, token, .. } = *placement;
    let written =
        token.value(REFERENCE).filter(|value| value.color.is_some()).map_or("", |value| &value.css);
    let is_modern_token = is_modern(written)
        || token.channels.as_ref().is_some_and(|(form, _)| form.function == "oklch");
    if is_modern_token == is_modern(site.span.of(sheet.text))
        || sheet.class(site.node).is_some_and(|class| class.utility.is_some())
        || site.color().is_none()
    {
        return None;
    }
    const FARTHEST_OPENING: usize = 2048;
    let start =
        sheet.node(site.node).value.start.max(site.span.start.saturating_sub(FARTHEST_OPENING));
    let before = sheet
        .text
        .get(sheet.text.ceil_char_boundary(start)..site.span.start)
        .unwrap_or_default()
        .to_ascii_lowercase();
    let in_gradient = before.rsplit_once("gradient(").is_some_and(|(_, arguments)| {
        let is_open = arguments.matches('(').count() >= arguments.matches(')').count();
        is_open && !arguments.split([' ', ',']).any(|word| word == "in")
    });
    let in_animation = sheet.ancestors(site.node).any(|block| {
        sheet.head(block).starts_with('@') && contains_ignore_case(sheet.head(block), "keyframes")
    });
    (in_gradient || in_animation).then(|| Withheld::OtherInterpolation(token.name.clone()))
}

fn is_modern(color: &str) -> bool {
    if color.starts_with('#') {
        return false;
    }
    let Some((function, arguments)) = as_call(color) else { return false };
    let is_legacy = ["rgb", "rgba", "hsl", "hsla", "hwb"]
        .iter()
        .any(|name| function.eq_ignore_ascii_case(name));
    let is_css = crate::base::color::is_notation(function) || function == "color-mix";
    is_css && (!is_legacy || arguments.trim_start().starts_with("from "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn only_where_colours_are_blended() {
        let case = |css| Case::css(css).theme(":root { --page: oklch(1 0 0) }");
        case("a { background: linear-gradient(rgb(0 0 9), #fff) }").gives(check, "blend");
        case("@keyframes a { to { color: #fff } }").gives(check, "blend");
        case("a { background: linear-gradient(in oklab, red, #fff) }").passes(check);
        case("a { background: linear-gradient(red, blue) #fff }").passes(check);
        Case::css("a { background: linear-gradient(red, oklch(1 0 0)) }").gives(check, "blend");
    }
}
