//! `no-palette-class`: a class for one of Tailwind's own colours that equals a semantic token.

use super::{Context, prefer_variable};
use crate::judging::choose;
use crate::judging::fix::Match;
use crate::model::finding::{Finding, Rule};
use crate::model::syntax::Content;
use crate::model::syntax::classes::{Class, Value};

pub fn check(context: &Context) -> Vec<Finding> {
    let mut findings = Vec::new();
    for site in context
        .sheet
        .sites
        .iter()
        .filter(|site| !site.is_for_dark && !context.sheet.lacks_variables)
    {
        let Content::Palette(color) = site.content else { continue };
        let is_built_in =
            |class: &Class| matches!(class.value, Value::BuiltIn(_)) && !class.is_loose;
        if !context.sheet.class(site.node).is_some_and(is_built_in) {
            continue;
        }
        let mut tokens = context.theme.with_color(color).to_vec();
        tokens.retain(|&id| !choose::is_named_by_look(&context.theme.tokens[id].name));
        let choice = choose::among(context, site, &tokens)
            .filter(|_| !context.settings.allowed_colors.contains(&color));
        if let Some(choice) = choice {
            let finding = prefer_variable::report(context, site, &choice, Match::Equal);
            findings.push(Finding { rule: Rule::NoPaletteClass, color: Some(color), ..finding });
        }
    }
    findings
}
