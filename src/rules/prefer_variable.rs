//! `prefer-variable`: a colour or gradient that equals a token.

use super::quoted;
use super::rewrite::{Reason, Rewriter};
use crate::choose::{Choice, Verdict};
use crate::color::{Color, Gradient};
use crate::finding::{Finding, Rule};
use crate::syntax::Site;
use crate::theme::TokenId;

pub fn check_color(rewriter: &mut Rewriter, site: &Site, color: Color) -> Option<Finding> {
    let candidates = rewriter.context.palette.theme.with_color(color);
    let choice = rewriter.preferred(site, color).or_else(|| rewriter.choose(site, candidates))?;
    Some(Finding { color: Some(color), ..report(rewriter, site, &choice, None) })
}

pub fn check_gradient(rewriter: &mut Rewriter, site: &Site) -> Option<Finding> {
    let theme = &rewriter.context.palette.theme;
    if theme.gradients().is_empty() {
        return None;
    }
    let written = Gradient::parse(site.span.of(rewriter.context.sheet.text))?;
    let with_stops = || {
        theme
            .gradients()
            .iter()
            .filter(|(_, token)| token.shape == written.shape && token.stops == written.stops)
    };
    // A DTCG gradient is only stops, so what its variable holds is up to the user's build.
    let has_direction =
        |token: TokenId| theme.tokens[token].value(0).is_some_and(|value| value.parts.is_none());
    let equal: Vec<TokenId> = with_stops()
        .filter(|(token, gradient)| {
            gradient.direction == written.direction && has_direction(*token)
        })
        .map(|(token, _)| *token)
        .collect();
    if let Some(choice) = rewriter.choose(site, &equal) {
        return Some(report(rewriter, site, &choice, None));
    }
    let choice =
        rewriter.choose(site, &with_stops().map(|(token, _)| *token).collect::<Vec<_>>())?;
    let caveat = match has_direction(choice.best()) {
        true => "the token's gradient has another direction",
        false => "the token gives the gradient's stops but no direction",
    };
    Some(report(rewriter, site, &choice, Some(caveat.into())))
}

fn report(
    rewriter: &mut Rewriter,
    site: &Site,
    choice: &Choice,
    caveat: Option<Reason>,
) -> Finding {
    const MOST_NAMED: usize = 3;
    let context = rewriter.context;
    let named = if choice.verdict == Verdict::Tie { MOST_NAMED } else { 1 };
    let mut message = String::with_capacity(64);
    for (index, ranked) in choice.ranked.iter().take(named).enumerate() {
        message.extend([
            if index == 0 { "Use var(" } else { " or var(" },
            &context.theme().tokens[ranked.token].name,
            ")",
        ]);
    }
    message.extend([" instead of ", &quoted(site.span.of(context.sheet.text))]);

    let mut finding = Finding::new(Rule::PreferVariable, site.span, site.node, message);
    finding.suggestions = choice
        .ranked
        .iter()
        .map(|ranked| rewriter.suggestion(site, ranked.token, 0.0, ranked.reason))
        .collect();
    rewriter.fix(&mut finding, site, choice, caveat, None);
    finding
}
