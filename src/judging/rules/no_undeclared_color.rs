//! `no-undeclared-color`: a colour that equals no token.

use std::fmt::Write;
use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::Context;
use super::quoted;
use crate::base::color::Color;
use crate::base::text::var;
use crate::judging::choose::{self, Choice, Verdict};
use crate::judging::fix::{self, Match};
use crate::model::finding::{Finding, Reason, Rule};
use crate::model::syntax::Site;
use crate::model::theme::REFERENCE;
use crate::model::theme::Theme;

/// Past this CIEDE2000 distance a token is another colour, and no help to suggest.
const NEAR: f32 = 10.0;
const MOST_SUGGESTED: usize = 3;

/// The theme's colours that are nearest to one literal, with their distances.
type Nearest = Arc<[(Color, f32)]>;

/// Legacy code repeats its colours, so each is looked up once for the whole run.
#[derive(Default)]
pub struct NearTokens(RwLock<FxHashMap<Color, Nearest>>);

/// Asked before `NearTokens`: threads that share a lock for every literal slow each other down.
pub type FileCache = FxHashMap<Color, Nearest>;

impl NearTokens {
    fn of(&self, theme: &Theme, color: Color) -> Nearest {
        if let Some(known) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&color) {
            return known.clone();
        }
        let nearest: Nearest = theme.nearest().around(color, NEAR, MOST_SUGGESTED).into();
        self.0.write().unwrap_or_else(PoisonError::into_inner).insert(color, nearest.clone());
        nearest
    }
}

pub fn check(context: &Context, cache: &mut FileCache, site: &Site, color: Color) -> Finding {
    let (theme, tolerance) = (context.theme, context.settings.tolerance);
    let nearest =
        cache.entry(color).or_insert_with(|| context.indexed.near_tokens.of(theme, color));
    let mut message = String::with_capacity(128);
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
    for &(near, distance) in nearest.iter() {
        let Some(choice) = choose::among(context, site, theme.with_color(near)) else { continue };
        finding.message.push_str(if finding.suggestions.is_empty() { "; nearest: " } else { ", " });
        let tenths = (distance * 10.0).round().max(1.0) as u32;
        theme.tokens[choice.best()].push_shown(&mut finding.message);
        let _ = write!(finding.message, " at ΔE {}.{}", tenths / 10, tenths % 10);
        finding.suggestions.push(fix::suggestion(
            context,
            site,
            choice.best(),
            distance,
            Reason::Because("it is near"),
        ));
        // A token of the right role beats a nearer one of the wrong role.
        let is_better =
            |best: &Choice| best.verdict == Verdict::OtherRole && choice.verdict == Verdict::Clear;
        if distance <= tolerance
            && color.in_srgb()
            && within_tolerance.as_ref().is_none_or(is_better)
        {
            within_tolerance = Some(choice);
        }
    }

    if let Some(choice) = within_tolerance {
        fix::attach(context, &mut finding, site, &choice, Match::Equal);
    } else if let Some(choice) =
        choose::among(context, site, theme.with_color(color.with_alpha(255)))
        && choice.verdict == Verdict::Clear
        && choose::has_tints(context, site, choice.best())
    {
        let percent = (color.short_opacity() * 1000.0).round() / 10.0;
        finding.message.push_str("; it is ");
        theme.tokens[choice.best()].push_shown(&mut finding.message);
        let _ = write!(finding.message, " at {percent}%");
        fix::attach(context, &mut finding, site, &choice, Match::Translucent(percent));
    } else if finding.suggestions.is_empty() {
        let prefix =
            Some(context.indexed.chooser.prefix.as_str()).filter(|prefix| !prefix.is_empty());
        finding.message.extend(["; add it as ", prefix.unwrap_or("--"), &color.palette_name()]);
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
