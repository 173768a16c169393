//! `no-undeclared-color`: a colour that equals no token, or none that suits the place.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Context;
use super::quoted;
use crate::base::color::Color;
use crate::base::text::var;
use crate::judging::choose::{self, Choice, Verdict, Wanted};
use crate::judging::fix::{self, Match};
use crate::judging::memo::Memo;
use crate::model::finding::{Finding, Reason, Rule};
use crate::model::role::Role;
use crate::model::syntax::Site;
use crate::model::theme::REFERENCE;
use crate::model::withheld::Withheld;

/// Past this CIEDE2000 distance a token is another colour, so a new token is proposed as well.
const NEAR: f32 = 10.0;

type Key = (Color, Option<Role>);

/// The names that are proposed. Legacy code repeats its colours, so each is made once for the run.
#[derive(Default)]
struct ProposedNames(Memo<Key, Arc<str>>);

/// Asked before `ProposedNames`: threads that share a lock for every literal slow each other down.
pub type FileCache = FxHashMap<Key, Arc<str>>;

fn start(context: &Context, site: &Site, color: Color, complaint: &str) -> Finding {
    let mut message = String::with_capacity(160);
    message.extend([&quoted(site.span.of(context.sheet.text)), complaint]);
    let finding = Finding::new(Rule::NoUndeclaredColor, site.span, site.node, message);
    Finding { color: Some(color), ..finding }
}

pub fn check(context: &Context, cache: &mut FileCache, site: &Site, color: Color) -> Finding {
    let theme = context.theme;
    let mut finding = start(context, site, color, " is not in the theme");
    if let Some(choice) = choose::preferred(context, site, color) {
        finding
            .message
            .extend(["; the config prefers ", &var::shown(&theme.tokens[choice.best()].name)]);
        offer(context, &mut finding, site, &choice, Match::Equal);
        return finding;
    }

    finding.suggestions = choose::suggest(context, site, Wanted::at(context, site, color), None);
    if let Some(choice) = within_tolerance(context, site, color) {
        offer(context, &mut finding, site, &choice, Match::Equal);
    } else if let Some(choice) = tinted(context, site, color) {
        let percent = (color.short_opacity() * 1000.0).round() / 10.0;
        finding.message.push_str("; it is ");
        theme.tokens[choice.best()].push_shown(&mut finding.message);
        let _ = write!(finding.message, " at {percent}%");
        fix::attach(context, &mut finding, site, &choice, Match::Translucent(percent));
        return finding;
    }

    let is_far = finding.suggestions.iter().all(|own| own.distance > NEAR);
    let mut lead = "; try ";
    if is_far {
        let key = (color, Role::of_property(site.final_property()));
        let make = || choose::proposed_name(context, color, key.1).into();
        let shared =
            || context.indexed.cache::<ProposedNames>().0.get(context.project.survey(), key, make);
        finding.message.extend(["; add it as ", cache.entry(key).or_insert_with(shared)]);
        lead = ", or try ";
    }
    for (index, suggestion) in finding.suggestions.iter().enumerate() {
        if index > 0 && suggestion.distance > NEAR {
            continue;
        }
        finding.message.push_str(std::mem::replace(&mut lead, ", "));
        theme.tokens[suggestion.token].push_shown(&mut finding.message);
        let tenths = (suggestion.distance * 10.0).round().max(1.0) as u32;
        let _ = write!(finding.message, " at ΔE {}.{}", tenths / 10, tenths % 10);
    }
    finding
}

/// Gives the finding the fix for `choice`, whose token becomes the first suggestion.
fn offer(context: &Context, finding: &mut Finding, site: &Site, choice: &Choice, how: Match) {
    let (token, reason) = (choice.best(), choice.ranked[0].reason);
    let colors = finding.color.zip(context.theme.tokens[token].paint(REFERENCE));
    let distance = colors.map_or(0.0, |(literal, own)| literal.distance(own));
    let reason =
        if finding.suggestions.is_empty() { reason } else { Reason::Because("it is near") };
    finding.suggestions.retain(|own| own.token != token);
    finding.suggestions.insert(0, fix::suggestion(context, site, token, distance, reason));
    fix::attach(context, finding, site, choice, how);
}

/// A token that suits the place beats a nearer one that does not.
fn within_tolerance(context: &Context, site: &Site, color: Color) -> Option<Choice> {
    const MOST_COLORS: usize = 3;
    let (theme, tolerance) = (context.theme, context.settings.tolerance);
    if tolerance <= 0.0 || !color.in_srgb() {
        return None;
    }
    let near = theme.nearest().around(color, tolerance, MOST_COLORS).into_iter();
    near.filter_map(|(near, _)| choose::among(context, site, theme.with_color(near)))
        .find(|choice| !choice.is_for_another_role())
}

/// The token that a translucent literal is a tint of.
fn tinted(context: &Context, site: &Site, color: Color) -> Option<Choice> {
    let opaque = context.theme.with_color(color.with_alpha(255));
    if !opaque.iter().any(|&token| choose::has_tints(context, site, token)) {
        return None;
    }
    choose::among(context, site, opaque).filter(|choice| {
        choice.verdict == Verdict::Clear && choose::has_tints(context, site, choice.best())
    })
}

/// For a colour that equals a token, where that is no reason to write the token.
pub fn unsuited(context: &Context, site: &Site, color: Color, why: Option<Withheld>) -> Finding {
    let finding = start(context, site, color, " equals no token that suits this place");
    let suggestions = choose::suggest(context, site, Wanted::at(context, site, color), None);
    Finding { suggestions, withheld: why, also_known_as: Some(Rule::PreferVariable), ..finding }
}

/// For a site that applies in the dark theme alone, where the reference's colours are no help.
pub fn check_dark(context: &Context, site: &Site, color: Color) -> Option<Finding> {
    let is_on = context.settings.is_on(Rule::NoUndeclaredColor);
    is_on.then(|| start(context, site, color, " is not in the dark theme"))
}
