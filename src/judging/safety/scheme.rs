//! In a rule for the dark theme, the token would take its dark value.

use std::rc::Rc;

use super::Placement;
use crate::model::theme::{Mode, REFERENCE, Scheme};
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, token, .. } = *placement;
    if token.is_same_in_every_mode() {
        return None;
    }
    let modes = &context.theme.modes;
    let themes =
        context.safety.themes.get(placement.block(), || Rc::new(sheet.named_themes(site.node)));
    for name in themes.iter().map(String::as_str).chain(site.in_dark_branch.then_some("dark")) {
        let by_scheme = || {
            modes
                .iter()
                .position(|mode| mode.scheme.is_some() && mode.scheme == Scheme::in_name(name))
        };
        let Some(mode) = Mode::find(modes, name).or_else(by_scheme) else { continue };
        if !token.value(mode).zip(token.value(REFERENCE)).is_some_and(|(a, b)| a.same_as(b)) {
            return Some(Withheld::ForTheme {
                theme: modes[mode].name.clone(),
                token: token.name.clone(),
            });
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn a_rule_for_another_theme() {
        Case::css(".dark a { color: #111 }").gives(check, "for the dark theme");
        Case::css(".light a { color: #111 }").passes(check);
    }
}
