//! `no-undeclared-color`: a colour that equals no token.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Context;
use super::quoted;
use crate::base::color::Color;
use crate::base::text::var;
use crate::judging::choose::{self, Choice, Verdict};
use crate::judging::fix::{self, Match};
use crate::judging::memo::Memo;
use crate::model::finding::{Finding, Reason, Rule};
use crate::model::role::Role;
use crate::model::syntax::Site;
use crate::model::theme::REFERENCE;
use crate::model::theme::TokenId;

/// Past this CIEDE2000 distance a token is another colour, and no help to suggest.
const NEAR: f32 = 10.0;
const MOST_SUGGESTED: usize = 3;

/// The tokens that are nearest to one literal, each the best of its colour for the role.
pub struct Nearest {
    tokens: Vec<(TokenId, Color, f32)>,
    /// The same, as the end of a message.
    listed: String,
    /// Where no token is near, the end of a message that proposes one.
    proposal: String,
}

type Key = (Color, Option<Role>);

/// Legacy code repeats its colours, so each is looked up once for the whole run.
#[derive(Default)]
pub struct NearTokens {
    /// With their distances. They are the same in every role.
    colors: Memo<Color, Vec<(Color, f32)>>,
    tokens: Memo<Key, Arc<Nearest>>,
}

/// Asked before `NearTokens`: threads that share a lock for every literal slow each other down.
pub type FileCache = FxHashMap<Key, Arc<Nearest>>;

/// A suggestion goes by the role and the project's habits. Only a fix also weighs the selector.
fn nearest(context: &Context, (color, role): Key) -> Arc<Nearest> {
    let (theme, mut tokens, mut listed) = (context.theme, Vec::new(), String::new());
    let search = || theme.nearest().around(color, NEAR, MOST_SUGGESTED);
    let colors = context.indexed.near_tokens.colors.get(context.project.survey(), color, search);
    for (near, distance) in colors {
        let Some(token) = choose::for_role(context, near, role) else { continue };
        listed.push_str(if tokens.is_empty() { "; nearest: " } else { ", " });
        let tenths = (distance * 10.0).round().max(1.0) as u32;
        theme.tokens[token].push_shown(&mut listed);
        let _ = write!(listed, " at ΔE {}.{}", tenths / 10, tenths % 10);
        tokens.push((token, near, distance));
    }
    let mut proposal = String::new();
    if tokens.is_empty() {
        let prefix = context.indexed.chooser.prefix.as_str();
        let prefix = if prefix.is_empty() { "--" } else { prefix };
        proposal.extend(["; add it as ", prefix, &color.palette_name()]);
    }
    Arc::new(Nearest { tokens, listed, proposal })
}

pub fn check(context: &Context, cache: &mut FileCache, site: &Site, color: Color) -> Finding {
    let (theme, tolerance) = (context.theme, context.settings.tolerance);
    let key = (color, Role::of_property(site.final_property()));
    let known = &context.indexed.near_tokens.tokens;
    let shared = || known.get(context.project.survey(), key, || nearest(context, key));
    let nearest = cache.entry(key).or_insert_with(shared);
    let mut message = String::with_capacity(48 + nearest.listed.len() + nearest.proposal.len());
    message.extend([&quoted(site.span.of(context.sheet.text)), " is not in the theme"]);
    let mut finding = Finding {
        color: Some(color),
        ..Finding::new(Rule::NoUndeclaredColor, site.span, site.node, message)
    };

    if let Some(choice) = choose::preferred(context, site, color) {
        let token = &theme.tokens[choice.best()];
        let distance = token.paint(REFERENCE).map_or(0.0, |preferred| color.distance(preferred));
        finding.message.extend(["; the config prefers ", &var::shown(&token.name)]);
        finding.suggestions.push(fix::suggestion(
            context,
            site,
            choice.best(),
            distance,
            choice.ranked[0].reason,
        ));
        fix::attach(context, &mut finding, site, &choice, Match::Equal);
        return finding;
    }

    let mut within_tolerance: Option<Choice> = None;
    finding.message.push_str(&nearest.listed);
    for &(general, near, distance) in &nearest.tokens {
        let may_fix = distance <= tolerance && color.in_srgb();
        let choice =
            may_fix.then(|| choose::among(context, site, theme.with_color(near))).flatten();
        let token = choice.as_ref().map_or(general, Choice::best);
        if token != general {
            let [general, chosen] = [general, token].map(|id| theme.tokens[id].shown());
            finding.message = finding.message.replacen(&general, &chosen, 1);
        }
        let reason = Reason::Because("it is near");
        finding.suggestions.push(fix::suggestion(context, site, token, distance, reason));
        let Some(choice) = choice else { continue };
        // A token of the right role beats a nearer one of the wrong role.
        let is_better =
            |best: &Choice| best.verdict == Verdict::OtherRole && choice.verdict == Verdict::Clear;
        if within_tolerance.as_ref().is_none_or(is_better) {
            within_tolerance = Some(choice);
        }
    }

    if let Some(choice) = within_tolerance {
        fix::attach(context, &mut finding, site, &choice, Match::Equal);
    } else if let opaque = theme.with_color(color.with_alpha(255))
        && opaque.iter().any(|&token| choose::has_tints(context, site, token))
        && let Some(choice) = choose::among(context, site, opaque)
        && choice.verdict == Verdict::Clear
        && choose::has_tints(context, site, choice.best())
    {
        let percent = (color.short_opacity() * 1000.0).round() / 10.0;
        finding.message.push_str("; it is ");
        theme.tokens[choice.best()].push_shown(&mut finding.message);
        let _ = write!(finding.message, " at {percent}%");
        fix::attach(context, &mut finding, site, &choice, Match::Translucent(percent));
    } else {
        finding.message.push_str(&nearest.proposal);
    }
    finding
}

/// For a site that applies in the dark theme alone, where the reference's colours are no help.
pub fn check_dark(context: &Context, site: &Site, color: Color) -> Option<Finding> {
    let message = format!("{} is not in the dark theme", quoted(site.span.of(context.sheet.text)));
    let finding = Finding::new(Rule::NoUndeclaredColor, site.span, site.node, message);
    context
        .settings
        .is_on(Rule::NoUndeclaredColor)
        .then_some(Finding { color: Some(color), ..finding })
}
