//! `prefer-variable`: a colour or gradient that equals a token.

use super::{Context, no_undeclared_color, quoted};
use crate::base::color::{Color, Gradient};
use crate::judging::choose::{self, Choice, Verdict};
use crate::judging::fix::{self, Match};
use crate::judging::safety::{self, Placement};
use crate::model::finding::{Finding, Rule};
use crate::model::syntax::Site;
use crate::model::theme::REFERENCE;
use crate::model::theme::TokenId;
use crate::model::withheld::Withheld;

pub fn check_color(context: &Context, site: &Site, color: Color) -> Option<Finding> {
    let candidates = context.theme.with_color(color);
    let choice = choose::preferred(context, site, color)
        .or_else(|| choose::among(context, site, candidates))?;
    judge(context, site, color, &choice)
}

/// An error is something that the maintainer will want to change. So a literal that no token
/// suits is only undeclared, and one that is plainly meant is nothing.
fn judge(context: &Context, site: &Site, color: Color, choice: &Choice) -> Option<Finding> {
    let finding = Finding { color: Some(color), ..report(context, site, choice, Match::Equal) };
    // Where the theme is not loaded, the finding becomes a warning that says so.
    if finding.has_safe_fix() || safety::unreached::reason(context).is_some() {
        return Some(finding);
    }
    let why = match safety::needs_review(&Placement::new(context, site, choice.best())) {
        Some(Withheld::Meant | Withheld::Mask) => return None,
        meant @ Some(Withheld::ForPrint(_) | Withheld::Drawing | Withheld::Picture) => meant,
        _ if choice.verdict == Verdict::Keep => choice.withheld(context.theme),
        _ => return Some(finding),
    };
    let unsuited = no_undeclared_color::unsuited(context, site, color, why);
    Some(Finding { evidence: finding.evidence, ..unsuited })
}

pub fn check_gradient(context: &Context, site: &Site) -> Option<Finding> {
    let theme = context.theme;
    if theme.gradients().is_empty() {
        return None;
    }
    let written = Gradient::parse(site.span.of(context.sheet.text))?;
    let with_stops = || {
        theme
            .gradients()
            .iter()
            .filter(|(_, token)| token.shape == written.shape && token.stops == written.stops)
    };
    // A DTCG gradient is only stops, so what its variable holds is up to the user's build.
    let has_direction = |token: TokenId| {
        theme.tokens[token].value(REFERENCE).is_some_and(|value| value.parts.is_none())
    };
    let equal: Vec<TokenId> = with_stops()
        .filter(|(token, gradient)| {
            gradient.direction == written.direction && has_direction(*token)
        })
        .map(|(token, _)| *token)
        .collect();
    if let Some(choice) = choose::among(context, site, &equal) {
        return Some(report(context, site, &choice, Match::Equal));
    }
    let choice =
        choose::among(context, site, &with_stops().map(|(token, _)| *token).collect::<Vec<_>>())?;
    let caveat =
        if has_direction(choice.best()) { Withheld::OtherDirection } else { Withheld::NoDirection };
    Some(report(context, site, &choice, Match::Inexact(caveat)))
}

pub fn report(context: &Context, site: &Site, choice: &Choice, how: Match) -> Finding {
    const MOST_NAMED: usize = 3;
    let named = if choice.verdict == Verdict::Tie { MOST_NAMED } else { 1 };
    let mut message = String::with_capacity(64);
    for (index, ranked) in choice.ranked.iter().take(named).enumerate() {
        message.push_str(if index == 0 { "Use " } else { " or " });
        context.theme.tokens[ranked.token].push_shown(&mut message);
    }
    message.extend([" instead of ", &quoted(site.span.of(context.sheet.text))]);

    let mut finding = Finding::new(Rule::PreferVariable, site.span, site.node, message);
    finding.suggestions = choice
        .ranked
        .iter()
        .map(|ranked| fix::suggestion(context, site, ranked.token, 0.0, ranked.reason))
        .collect();
    fix::attach(context, &mut finding, site, choice, how);
    finding
}

/// For a site that applies in the dark theme alone.
pub fn check_dark(context: &Context, site: &Site, color: Color) -> Option<Finding> {
    let choice = choose::among(context, site, &context.theme.with_dark_color(color))?;
    Some(Finding { color: Some(color), ..report(context, site, &choice, Match::Equal) })
}
