//! The choice at one site, which may end up in several properties.

use super::{Choice, Usage, Verdict};
use crate::base::color::Color;
use crate::judging::context::Context;
use crate::model::role::Role;
use crate::model::syntax::Site;
use crate::model::theme::{REFERENCE, TokenId};

/// `None` if there are no candidates.
pub fn among(context: &Context, site: &Site, candidates: &[TokenId]) -> Option<Choice> {
    if candidates.is_empty() {
        return None;
    }
    let narrowed = super::partners::narrow(context, site, candidates);
    let candidates = narrowed.as_deref().unwrap_or(candidates);
    for_each_property(context, site, |property| {
        let usage = Usage::at(context, site, property);
        context.indexed.chooser.choose(context.theme, candidates, &usage)
    })
}

/// The best token of this colour for a role, in no place in particular.
pub fn for_role(context: &Context, color: Color, role: Option<Role>) -> Option<TokenId> {
    let (chooser, survey) = (&context.indexed.chooser, context.project.survey());
    let candidates = context.theme.with_color(color);
    if let [only] = candidates {
        return Some(*only);
    }
    chooser.for_role.get(survey, (color, role), || {
        let usage = Usage::in_role(survey, context.theme, role);
        Some(chooser.in_order(context.theme, candidates, &usage).first()?.token)
    })
}

/// Whether a translucent literal is likely to be this token made translucent. A veil or a shadow
/// of black or white is usually just that, whichever tokens are black or white.
pub fn has_tints(context: &Context, site: &Site, id: TokenId) -> bool {
    let profile = context.indexed.chooser.profile(context.theme, id);
    let is_for_shadows = profile.role == Some(Role::Shadow)
        && Role::of_property(site.final_property()) == profile.role;
    !profile.is_neutral || is_for_shadows || (profile.is_palette && !profile.varies)
}

/// The token that the config's `prefer` map gives this colour here.
pub fn preferred(context: &Context, site: &Site, color: Color) -> Option<Choice> {
    let preference = context.settings.prefer.get(&color)?;
    for_each_property(context, site, |property| {
        let name = preference.token_for(|| context.sheet.selector(site.node), property)?;
        let token = context.theme.id(name)?;
        context.theme.tokens[token].paint(REFERENCE)?;
        Some(Choice::settled(token, "the config prefers it"))
    })
}

/// A mixin's argument can become both a text and a border. The choices for both have to agree.
fn for_each_property(
    context: &Context,
    site: &Site,
    decide: impl Fn(&str) -> Option<Choice>,
) -> Option<Choice> {
    let mut choice = decide(site.final_property())?;
    let chosen = &context.theme.tokens[choice.best()];
    for property in site.destinations.iter().skip(1) {
        let agrees = decide(property).is_some_and(|other| {
            other.verdict == Verdict::Clear
                && context.theme.tokens[other.best()].always_equals(chosen)
        });
        if choice.verdict == Verdict::Clear && !agrees {
            choice.verdict = Verdict::Tie;
        }
    }
    Some(choice)
}
