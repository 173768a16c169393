//! Hands each literal colour to `prefer-variable` or `no-undeclared-color`.

use super::{Context, IsDisabled, derived, no_undeclared_color, prefer_variable};
use crate::base::text::Span;
use crate::model::finding::{Finding, Rule};
use crate::model::settings::Settings;
use crate::model::syntax::{Content, Kind, NodeId, Sheet, Site};
use crate::model::theme::Theme;

/// The sites that are not silent by default or allowed by the config.
pub fn reportable_sites<'a>(
    sheet: &'a Sheet<'a>,
    theme: &'a Theme,
    settings: &'a Settings,
    is_theme_file: bool,
) -> impl Iterator<Item = &'a Site<'a>> {
    let is_silent = move |site: &Site| {
        (sheet.lacks_variables && !settings.counts_every_literal)
            || defines_token(sheet, site, theme, is_theme_file)
            || (sheet.node(site.node).kind == Kind::Declaration
                && (settings.allows_property(&site.property)
                    || is_overridden_by_var(sheet, site.node)))
    };
    let statements = sheet.sites.chunk_by(|a, b| a.node == b.node);
    statements.filter(move |sites| !is_silent(&sites[0])).flatten().filter(|site| {
        match site.content {
            Content::Color(color) => color.alpha > 0 && !settings.allowed_colors.contains(&color),
            // A variable is reported at its uses only where those can be rewritten.
            Content::Followed(color) => {
                color.alpha > 0
                    && !settings.allowed_colors.contains(&color)
                    && site.obstacle.is_none()
            }
            Content::Gradient => true,
            Content::Word(_) | Content::Reference | Content::Palette(_) => false,
        }
    })
}

/// In the theme's own files, a token's value may also pass through variables, maps and mixins.
fn defines_token(sheet: &Sheet, site: &Site, theme: &Theme, is_theme_file: bool) -> bool {
    let name = &*site.property;
    if sheet.node(site.node).kind != Kind::Declaration {
        return is_theme_file;
    }
    let is_token = name.starts_with("--") && theme.id(name).is_some();
    let is_in_theme = || {
        // A rule of nothing but custom properties is an accent or the like.
        let is_variant = sheet.neighbours(site.node).all(|id| sheet.head(id).starts_with("--"));
        name.contains('{') || is_variant || theme.provided.has(name)
    };
    is_token || (is_theme_file && is_in_theme())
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

pub fn check(context: &Context, is_disabled: IsDisabled) -> Vec<Finding> {
    let settings = context.settings;
    let mut near = no_undeclared_color::FileCache::default();
    // Most sites get a finding, and findings are large to copy while their list grows.
    let mut findings = Vec::with_capacity(context.sheet.sites.len());
    let mut matched_gradient = Span::default();
    for site in reportable_sites(context.sheet, context.theme, settings, context.is_theme_file) {
        if matched_gradient.contains(site.span) {
            continue;
        }
        let is_on = |rule| settings.is_on(rule) && !is_disabled(rule, site.span.start);
        let finding = match site.color() {
            None => prefer_variable::check_gradient(context, site)
                .inspect(|_| matched_gradient = site.span),
            Some(color) if site.is_for_dark => prefer_variable::check_dark(context, site, color)
                .or_else(|| no_undeclared_color::check_dark(context, site, color)),
            Some(color) if let Some(finding) = derived::check(context, site, color) => {
                Some(finding)
            }
            Some(color) if !context.theme.with_color(color).is_empty() => {
                is_on(Rule::PreferVariable)
                    .then(|| prefer_variable::check_color(context, site, color))
                    .flatten()
            }
            Some(_) if !is_on(Rule::NoUndeclaredColor) => None,
            Some(color) => Some(no_undeclared_color::check(context, &mut near, site, color)),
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
