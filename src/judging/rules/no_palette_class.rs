//! `no-palette-class`: a class for a fixed colour, such as `bg-white`, that a token stands for.

use super::{Context, derived, prefer_variable};
use crate::base::color::Color;
use crate::judging::choose;
use crate::judging::fix::Match;
use crate::model::finding::{Finding, Rule};
use crate::model::syntax::classes::{Class, Value};
use crate::model::syntax::{Content, Site};

pub fn check(context: &Context) -> Vec<Finding> {
    let (sheet, mut findings) = (context.sheet, Vec::new());
    for site in sheet.sites.iter().filter(|site| !site.is_for_dark && !sheet.lacks_variables) {
        let (Content::Palette(color), Some(class)) = (site.content, sheet.class(site.node)) else {
            continue;
        };
        if context.settings.allowed_colors.contains(&color) {
            continue;
        }
        let finding = with_derived_token(context, site, class, color)
            .or_else(|| with_other_token(context, site, class, color));
        findings.extend(finding.map(|finding| Finding { rule: Rule::NoPaletteClass, ..finding }));
    }
    findings
}

/// `init` made such a token for these very classes, so it is right for any that it counted.
fn with_derived_token(
    context: &Context,
    site: &Site,
    class: &Class,
    color: Color,
) -> Option<Finding> {
    match class.wash(context.sheet.text) {
        Some(wash) => {
            let with_opacity = Site { span: class.without_variants(), ..site.clone() };
            derived::check_made_for(context, &with_opacity, wash)
        }
        None => derived::check_made_for(context, site, color),
    }
}

/// Only for Tailwind's own colours, in a string that is seen to reach an element.
fn with_other_token(
    context: &Context,
    site: &Site,
    class: &Class,
    color: Color,
) -> Option<Finding> {
    if !matches!(class.value, Value::BuiltIn(_)) || class.is_loose {
        return None;
    }
    let mut tokens = context.theme.with_color(color).to_vec();
    tokens.retain(|&id| {
        let token = &context.theme.tokens[id];
        token.about.derived.is_none() && !choose::is_named_by_look(&token.name)
    });
    let choice = choose::among(context, site, &tokens)?;
    let finding = prefer_variable::report(context, site, &choice, Match::Equal);
    Some(Finding { color: Some(color), ..finding })
}
