//! The choice at one site, which may end up in several properties.

use serde_json::{Value as Json, json};

use super::{Choice, Usage, Verdict, decide};
use crate::base::color::Color;
use crate::judging::context::Context;
use crate::model::role::Role;
use crate::model::syntax::Site;
use crate::model::theme::{REFERENCE, TokenId};

/// Ranks the tokens for a site, and says whether the best is clear. `None` if there are none.
pub fn among(context: &Context, site: &Site, candidates: &[TokenId]) -> Option<Choice> {
    if candidates.is_empty() {
        return None;
    }
    let narrowed = super::partners::narrow(context, site, candidates);
    let candidates = narrowed.as_deref().unwrap_or(candidates);
    for_each_property(context, site, |property| {
        decide::choose(context, candidates, &Usage::at(context, site, property))
    })
}

/// For `benches/fit.js`: the site's candidates, with their features.
pub fn example(context: &Context, site: &Site, candidates: &[TokenId]) -> Json {
    let usage = Usage::at(context, site, site.final_property());
    let (chooser, theme) = (context.indexed.chooser(), context.theme);
    let (weighed, _) = decide::weigh(context, candidates, &usage);
    let describe = |own: &decide::Candidate| {
        json!({
            "name": *theme.tokens[own.token].name,
            "look": own.look.to_string(),
            "features": Vec::from_iter(own.features.rows().map(|(feature, ..)| *feature as usize)),
            "uses": chooser.uses(theme, context.project.survey(), own.token, &usage).counts(),
        })
    };
    json!({
        "candidates": Json::from_iter(weighed.candidates.iter().map(describe)),
        "fixable": (!weighed.would_be_evidence).then(|| weighed.best.to_string()),
    })
}

/// Whether a translucent literal is likely to be this token made translucent. A veil or a shadow
/// of black or white is usually just that, whichever tokens are black or white.
pub fn has_tints(context: &Context, site: &Site, id: TokenId) -> bool {
    let profile = context.indexed.chooser().profile(context.theme, id);
    let is_for_shadows = profile.role == Some(Role::Shadow)
        && Role::of_property(site.final_property()) == profile.role;
    !profile.is_neutral || is_for_shadows || (!profile.looks.is_empty() && !profile.varies)
}

/// The token that the config's `prefer` map gives this colour here.
pub fn preferred(context: &Context, site: &Site, color: Color) -> Option<Choice> {
    let preference = context.settings.prefer.get(&color)?;
    for_each_property(context, site, |property| {
        let name = preference.token_for(context.sheet, site.node, property)?;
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
