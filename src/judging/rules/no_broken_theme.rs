//! `no-broken-theme`: a colour that is fine in the reference theme and wrong in another.

use super::{Context, quoted};
use crate::judging::backdrop::Paint;
use crate::judging::broken::{self, Breakage, Fault, Place};
use crate::judging::{fix, safety, write};
use crate::model::finding::{Finding, Reason, Rule, Suggestion};
use crate::model::survey::cascade::Declared;
use crate::model::syntax::{Content, Host, Site, Syntax};
use crate::model::theme::REFERENCE;

/// A place gets one finding, so this takes the place of what other rules have in `findings`.
pub fn check(context: &Context, findings: &mut Vec<Finding>) {
    let (sheet, settings) = (context.sheet, context.settings);
    if broken::opposite_modes(context.theme).next().is_none() || sheet.lacks_variables {
        return;
    }
    findings.sort_by_key(|finding| finding.span.start);
    let sorted = findings.len();
    for declared in context.backdrop().declared() {
        let Some((place, breakage)) = Place::if_broken(context, declared) else { continue };
        let Some(site) = site_of(context, declared) else { continue };
        if settings.allows_property(&site.property)
            || site.color().is_some_and(|color| settings.allowed_colors.contains(&color))
            || is_recoloured(context, declared)
            || !safety::follows_theme(context, &site)
        {
            continue;
        }
        let mut finding = report(context, &site, &place, &breakage);
        let known = findings[..sorted].binary_search_by_key(&site.span.start, |own| own.span.start);
        // The audit and `migrate` go by what the other rules say of each literal.
        let is_replaced =
            |&index: &usize| findings[index].color.is_some() && !settings.counts_every_literal;
        match known.ok().filter(is_replaced) {
            Some(index) => {
                take_fix(&mut finding, &mut findings[index], &place);
                findings[index] = with_advice(context, &site, finding);
            }
            None => findings.push(with_advice(context, &site, finding)),
        }
    }
}

/// The overrides that `theme build` writes give each literal of the pages' stylesheets its dark value.
fn is_recoloured(context: &Context, declared: &Declared) -> bool {
    let is_reached = match Syntax::of(context.file) {
        Some(Syntax::Stylesheet(_)) => !context.file.to_string_lossy().contains(".module."),
        syntax => syntax == Some(Syntax::Markup(Host::Html)),
    };
    let is_literal = matches!(declared.paint, Paint::Literal { .. });
    context.settings.has_overrides
        && is_reached
        && is_literal
        && context.sheet.class(declared.node).is_none()
}

/// A `var()`, or a class for a token, is no site of the sheet's, and is given one here.
fn site_of<'a>(context: &Context<'a>, declared: &Declared) -> Option<Site<'a>> {
    let (sheet, id) = (context.sheet, declared.node);
    match declared.paint {
        Paint::Literal { start, .. } => {
            let mut sites = sheet.sites_of(id).iter();
            sites
                .find(|site| site.span.start == start && site.content != Content::Gradient)
                .cloned()
        }
        Paint::Variable { start, .. } => {
            let usage = sheet.var_uses_of(id).iter().find(|usage| usage.span.start == start);
            let span = sheet.class(id).map(|class| class.name).or(usage.map(|usage| usage.span))?;
            Some(Site::new(sheet, span, id, Content::Reference))
        }
        _ => None,
    }
}

fn report(context: &Context, site: &Site, place: &Place, breakage: &Breakage) -> Finding {
    let Breakage { mode, fault, color, partner, contrast } = *breakage;
    let (written, theme) =
        (quoted(site.span.of(context.sheet.text)), &context.theme.modes[mode].name);
    let message = match fault {
        Fault::Unreadable => {
            format!("{written} is unreadable in the {theme} theme: {color} on {partner}")
        }
        Fault::HidesText => {
            format!("{written} hides its text in the {theme} theme: {partner} on {color}")
        }
        Fault::Glares => format!("{written} glares in the {theme} theme: {color} on {partner}"),
    };
    let message = format!("{message} has a contrast of {:.1}", (contrast * 10.0).floor() / 10.0);
    Finding {
        color: Some(color),
        partner: Some(partner),
        suggestions: cures(context, site, place, breakage),
        ..Finding::new(Rule::NoBrokenTheme, site.span, site.node, message)
    }
}

fn cures(context: &Context, site: &Site, place: &Place, breakage: &Breakage) -> Vec<Suggestion> {
    let tokens = &context.theme.tokens;
    let distance = |id: usize| Some((id, tokens[id].paint(REFERENCE)?.distance(breakage.color)));
    let mut near =
        Vec::from_iter((0..tokens.len()).filter(|&id| place.is_cured_by(id)).filter_map(distance));
    near.sort_by(|a, b| a.1.total_cmp(&b.1));
    let reason = Reason::Because("it follows the theme");
    near.into_iter()
        .take(3)
        .map(|(id, distance)| fix::suggestion(context, site, id, distance, reason))
        .collect()
}

/// The other rule's fix stays, with its verdict on safety, if its token is a cure.
fn take_fix(finding: &mut Finding, other: &mut Finding, place: &Place) {
    let Some(token) = other.suggestions.first().map(|best| best.token) else { return };
    let has_verdict = other.fix.is_some() || other.withheld.is_some();
    let token = other.fix.as_ref().map_or(token, |fix| fix.token);
    if !has_verdict || !place.is_cured_by(token) {
        return;
    }
    (finding.fix, finding.withheld) = (other.fix.take(), other.withheld.take());
    finding.evidence = std::mem::take(&mut other.evidence);
    if let Some(chosen) = other.suggestions.drain(..).find(|own| own.token == token) {
        finding.suggestions.retain(|own| own.token != token);
        finding.suggestions.insert(0, chosen);
    }
}

fn with_advice(context: &Context, site: &Site, mut finding: Finding) -> Finding {
    if let Some(best) = finding.suggestions.first() {
        let token = &context.theme.tokens[best.token];
        let mut advice = format!("; use {}", token.shown());
        write::name_class(context, site, token, &mut advice);
        finding.message.push_str(&advice);
    }
    finding
}
