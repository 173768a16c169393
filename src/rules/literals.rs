//! Hands each literal colour to `prefer-variable` or `no-undeclared-color`.

use super::rewrite::Rewriter;
use super::{Context, no_undeclared_color, prefer_variable};
use crate::config::Settings;
use crate::finding::{Finding, Rule};
use crate::syntax::{Content, Kind, NodeId, Sheet, Site};
use crate::text::Span;
use crate::theme::Theme;

/// The sites that are not silent by default or allowed by the config.
pub fn reportable_sites<'a>(
    sheet: &'a Sheet,
    theme: &'a Theme,
    settings: &'a Settings,
) -> impl Iterator<Item = &'a Site> {
    let is_silent = move |id: NodeId| {
        sheet.node(id).kind == Kind::Declaration && {
            let property = sheet.property(id);
            settings.allows_property(&property)
                || (property.starts_with("--") && theme.id(&property).is_some())
                || is_overridden_by_var(sheet, id)
        }
    };
    let statements = sheet.sites.chunk_by(|a, b| a.node == b.node);
    statements.filter(move |sites| !is_silent(sites[0].node)).flatten().filter(|site| {
        match site.content {
            Content::Color(color) => color.alpha > 0 && !settings.allowed_colors.contains(&color),
            // A variable is reported at its uses only where those can be rewritten.
            Content::Followed(color) => {
                color.alpha > 0
                    && !settings.allowed_colors.contains(&color)
                    && site.obstacle.is_none()
            }
            Content::Gradient => true,
            Content::Word(_) | Content::Reference => false,
        }
    })
}

/// A fallback for browsers without `var()`: `fill: #fff; fill: var(--x)`.
fn is_overridden_by_var(sheet: &Sheet, id: NodeId) -> bool {
    let next_use = sheet.var_uses.get(sheet.var_uses.partition_point(|usage| usage.node <= id));
    if next_use.is_none_or(|usage| usage.node >= sheet.node(sheet.node(id).parent).end) {
        return false;
    }
    let property = sheet.property(id);
    let next = sheet.neighbours(id).find(|&other| other > id && sheet.property(other) == property);
    next.is_some_and(|next| {
        !sheet.var_uses_of(next).is_empty() && sheet.bare_value(next).1 >= sheet.bare_value(id).1
    })
}

pub fn check(context: Context) -> Vec<Finding> {
    let Context { sheet, settings, .. } = context;
    let mut rewriter = Rewriter::new(context);
    let mut findings = Vec::new();
    let mut matched_gradient = Span::default();
    for site in reportable_sites(sheet, context.theme(), settings) {
        if matched_gradient.contains(site.span) {
            continue;
        }
        let finding = match site.color() {
            None => prefer_variable::check_gradient(&mut rewriter, site)
                .inspect(|_| matched_gradient = site.span),
            Some(color) if !context.theme().with_color(color).is_empty() => {
                prefer_variable::check_color(&mut rewriter, site, color)
            }
            Some(_) if !settings.is_on(Rule::NoUndeclaredColor) => None,
            Some(color) => Some(no_undeclared_color::check(&mut rewriter, site, color)),
        };
        let is_actionable = |finding: &Finding| match site.content {
            Content::Followed(_) if finding.rule == Rule::PreferVariable => finding.fix.is_some(),
            Content::Followed(_) => finding.has_safe_fix(),
            _ => true,
        };
        findings.extend(finding.filter(is_actionable));
    }
    findings
}
