//! Greys that draw light and shade are right in every theme, and wrong once they follow its text.
//!
//! With `--text` for its black, `box-shadow: 0 2px 9px black` becomes a glow on a dark page. And
//! where several greys make a bevel or a gloss, one of them cannot change alone.

use super::Placement;
use crate::base::color::Color;
use crate::judging::memo::LastAnswer;
use crate::model::role::Role;
use crate::model::survey::is_ring;
use crate::model::syntax::Site;
use crate::model::withheld::Withheld;

/// Whether a declaration has a grey that stays. Pixel art has thousands of shadows in one.
#[derive(Default)]
struct BevelCache(LastAnswer<bool>);

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, token, id } = *placement;
    let property = site.final_property();
    let is_shadow = Role::of_property(property) == Some(Role::Shadow);
    // A token that huelint derived was made for its place.
    if !is_shadow || token.about.derived.is_some() || !site.color()?.is_neutral() {
        return None;
    }
    let chooser = context.indexed.chooser();
    let is_shade = site.color()?.oklch().l < 0.5 && !is_ring(sheet, site.node, site.span, property);
    if is_shade
        && chooser.turns(context.theme, id)
        && !chooser.is_for(context.theme, id, Role::Shadow)
    {
        return Some(Withheld::OtherRole(token.name.clone()));
    }
    let stays = |color: Color| {
        color.alpha == 255 && color.is_neutral() && context.theme.with_color(color).is_empty()
    };
    let is_bevel = || sheet.sites_of(site.node).iter().filter_map(Site::color).any(stays);
    context.cache::<BevelCache>().0.get(site.node, is_bevel).then_some(Withheld::Drawing)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn a_shade_takes_only_a_shadow_s_token_if_that_turns_light() {
        Case::css("a { box-shadow: 0 2px 9px #111 }").gives(check, "another role");
        Case::css("a { text-shadow: 1px 1px 9px #111 }").gives(check, "another role");
        Case::css("a { box-shadow: 0 0 0 1px #111 }").passes(check);
        Case::css("a { text-shadow: 0 0 2px #fff }").passes(check);
        let theme = ":root { --shadow: #111 } .dark { --shadow: #eee }";
        Case::css("a { box-shadow: 0 2px 9px #111 }").theme(theme).passes(check);
    }

    #[test]
    fn one_grey_of_a_bevel_stays_with_the_others() {
        Case::css("a { box-shadow: inset 0 1px #111, inset 0 -1px #444 }").gives(check, "drawing");
        Case::css("a { box-shadow: 0 0 0 2px #fff, 0 0 0 4px #07f }").passes(check);
    }
}
