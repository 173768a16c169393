//! Puts the answers to the three questions together as a finding's fix and suggestions.

use super::choose::Choice;
use super::context::Context;
use super::safety::{self, Placement};
use super::write;
use crate::model::finding::{Finding, Fix, Reason, Suggestion};
use crate::model::syntax::Site;
use crate::model::theme::TokenId;
use crate::model::withheld::Withheld;

/// How the chosen token relates to the literal.
pub enum Match {
    Equal,
    /// Not quite equal, so that a person should look at the result.
    Inexact(Withheld),
    /// The literal is the token's colour at this opacity, in percent.
    Translucent(f64),
}

/// Gives the finding the fix for `choice`, or the reason why there is none.
pub fn attach(context: &Context, finding: &mut Finding, site: &Site, choice: &Choice, how: Match) {
    if context.settings.explains {
        finding.evidence = choice.explain(context.theme);
    }
    for ranked in &choice.ranked {
        write::name_class(context, site, &context.theme.tokens[ranked.token], &mut finding.message);
    }
    let placement = Placement::new(context, site, choice.best());
    finding.withheld = safety::forbids(&placement);
    if finding.withheld.is_some() {
        return;
    }
    let mut opacity = None;
    finding.withheld = match how {
        Match::Equal => choice.withheld(context.theme).or_else(|| safety::needs_review(&placement)),
        Match::Inexact(reason) => Some(reason),
        Match::Translucent(percent) => {
            opacity = Some(percent);
            match placement.token.channels {
                Some(_) => {
                    choice.withheld(context.theme).or_else(|| safety::needs_review(&placement))
                }
                None => Some(Withheld::NeedsColorMix),
            }
        }
    };
    let text = write::replacement(context, site, placement.token, opacity);
    finding.fix = Some(Fix { text, token: choice.best(), is_safe: finding.withheld.is_none() });
}

pub fn suggestion(
    context: &Context,
    site: &Site,
    token: TokenId,
    distance: f32,
    reason: Reason,
) -> Suggestion {
    let placement = Placement::new(context, site, token);
    let mut replacement = None;
    if context.offers_choices && safety::forbids(&placement).is_none() {
        replacement = Some(write::replacement(context, site, placement.token, None));
    }
    Suggestion { token, distance, reason, replacement }
}
