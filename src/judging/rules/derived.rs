//! `prefer-variable` for a theme that huelint derived, where the token for each place is known.

use super::{Context, no_undeclared_color, prefer_variable};
use crate::base::color::Color;
use crate::judging::choose::Choice;
use crate::judging::fix::Match;
use crate::model::finding::Finding;
use crate::model::role::Role;
use crate::model::settings::Preferred;
use crate::model::syntax::Site;
use crate::model::withheld::Withheld;

/// `None` where the usual ranking decides: the config or a token of the user's has a say.
pub fn check(context: &Context, site: &Site, color: Color) -> Option<Finding> {
    let theme = context.theme;
    let first = *theme.derived_with(color).first()?;
    if context.settings.prefer.contains_key(&color) {
        return None;
    }
    let place = place_of(context, site);
    if let Some(token) = theme.derived_token(color, site_role(site), &place) {
        let choice = Choice::settled(token, "it was made for this place");
        let finding = prefer_variable::report(context, site, &choice, Match::Equal);
        return Some(Finding { color: Some(color), ..finding });
    }
    let equal = theme.with_color(color);
    let are_all_derived = equal.iter().all(|&id| theme.tokens[id].about.derived.is_some());
    let why = Withheld::OtherRole(theme.tokens[first].name.clone());
    (!equal.is_empty() && are_all_derived)
        .then(|| no_undeclared_color::unsuited(context, site, color, Some(why)))
}

/// Only where a token was made for this colour in this place or role.
pub fn check_made_for(context: &Context, site: &Site, color: Color) -> Option<Finding> {
    context.theme.derived_with(color).first()?;
    context.theme.derived_token(color, site_role(site), &place_of(context, site))?;
    check(context, site, color)
}

fn place_of(context: &Context, site: &Site) -> String {
    Preferred::place_in(context.sheet, site.node, site.final_property())
}

/// The one role of all the properties that a site ends up in. A border goes with its background.
/// A custom property has none here, since its role comes from its uses.
pub fn site_role(site: &Site) -> Option<Role> {
    if site.final_property().starts_with("--") {
        return None;
    }
    let mut role = Role::of_property(site.final_property())?;
    for property in site.destinations.iter().skip(1) {
        role = match (role, Role::of_property(property)?) {
            (one, other) if one == other => one,
            (Role::Background, Role::Border) | (Role::Border, Role::Background) => Role::Background,
            _ => return None,
        };
    }
    Some(role)
}
