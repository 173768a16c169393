//! `no-undeclared-color`: a colour that equals no token.

use std::fmt::Write;
use std::rc::Rc;
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::quoted;
use super::rewrite::Rewriter;
use crate::choose::{Choice, Verdict};
use crate::color::Color;
use crate::finding::{Finding, Rule};
use crate::syntax::Site;
use crate::theme::Theme;

/// Past this CIEDE2000 distance a token is another colour, and no help to suggest.
const NEAR: f32 = 10.0;
const MOST_SUGGESTED: usize = 3;

/// What is known about an undeclared colour wherever it stands.
#[derive(Clone)]
pub struct Surroundings {
    nearest: Vec<(Color, f32)>,
    proposed_name: String,
}

/// Legacy code repeats its colours, so each is looked up once.
#[derive(Default)]
pub struct Neighbours(RwLock<FxHashMap<Color, Surroundings>>);

impl Neighbours {
    fn of(&self, theme: &Theme, color: Color) -> Surroundings {
        if let Some(known) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&color) {
            return known.clone();
        }
        let nearest = theme.nearest().around(color, NEAR, MOST_SUGGESTED);
        let proposed_name = if nearest.is_empty() { color.palette_name() } else { String::new() };
        let found = Surroundings { nearest, proposed_name };
        self.0.write().unwrap_or_else(PoisonError::into_inner).insert(color, found.clone());
        found
    }
}

pub fn check(rewriter: &mut Rewriter, site: &Site, color: Color) -> Finding {
    let context = rewriter.context;
    let (theme, tolerance) = (&context.palette.theme, context.settings.tolerance);
    // Through the file's own map first: threads that share a lock for every literal slow each other.
    let surroundings = rewriter
        .surroundings
        .entry(color)
        .or_insert_with(|| Rc::new(context.palette.neighbours.of(theme, color)))
        .clone();
    let mut message = String::with_capacity(128);
    message.extend([&quoted(site.span.of(context.sheet.text)), " is not in the theme"]);
    let mut finding = Finding {
        color: Some(color),
        ..Finding::new(Rule::NoUndeclaredColor, site.span, site.node, message)
    };

    if let Some(choice) = rewriter.preferred(site, color) {
        let token = &theme.tokens[choice.best()];
        let distance = token.color(0).map_or(0.0, |preferred| color.distance(preferred));
        finding.message.extend(["; the config prefers var(", &token.name, ")"]);
        finding.suggestions.push(rewriter.suggestion(
            site,
            choice.best(),
            distance,
            choice.ranked[0].reason,
        ));
        rewriter.fix(&mut finding, site, &choice, None, None);
        return finding;
    }

    let mut within_tolerance: Option<Choice> = None;
    for &(near, distance) in &surroundings.nearest {
        let Some(choice) = rewriter.choose(site, theme.with_color(near)) else { continue };
        let opening = if finding.suggestions.is_empty() { "; nearest: var(" } else { ", var(" };
        let tenths = (distance * 10.0).round().max(1.0) as u32;
        finding.message.extend([opening, &theme.tokens[choice.best()].name, ") at ΔE "]);
        let _ = write!(finding.message, "{}.{}", tenths / 10, tenths % 10);
        finding.suggestions.push(rewriter.suggestion(site, choice.best(), distance, "it is near"));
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
        rewriter.fix(&mut finding, site, &choice, None, None);
    } else if let Some(choice) = rewriter.choose(site, theme.with_color(color.with_alpha(255))) {
        let percent = (color.short_opacity() * 1000.0).round() / 10.0;
        let _ =
            write!(finding.message, "; it is {} at {percent}%", theme.tokens[choice.best()].var());
        rewriter.fix(
            &mut finding,
            site,
            &choice,
            Some("color-mix() needs a recent browser".into()),
            Some(percent),
        );
    } else if finding.suggestions.is_empty() {
        let prefix =
            Some(context.palette.chooser.prefix.as_str()).filter(|prefix| !prefix.is_empty());
        finding.message.extend([
            "; add it as ",
            prefix.unwrap_or("--"),
            &surroundings.proposed_name,
        ]);
    }
    finding
}
