//! The rules. Each sees sites and a theme, never a syntax or a file.

mod derived;
mod literals;
mod no_broken_theme;
mod no_deprecated_token;
mod no_low_contrast;
mod no_palette_class;
mod no_stale_fallback;
mod no_undeclared_color;
mod no_unknown_variable;
mod overridden;
mod prefer_variable;

use std::borrow::Cow;

use super::context::Context;
use crate::model::finding::{Finding, Rule};
pub use derived::site_role;
pub use literals::reportable_sites;

/// Says whether a comment turns a rule off at an offset, so that the work there can be saved.
type IsDisabled<'a> = &'a dyn Fn(Rule, usize) -> bool;

pub fn run(context: &Context, is_disabled: IsDisabled) -> Vec<Finding> {
    let mut findings = literals::check(context, is_disabled);
    if !context.settings.counts_every_literal {
        overridden::join(context, &mut findings);
    }
    let is_on = |rule| context.settings.is_on(rule);
    if is_on(Rule::NoUnknownVariable) {
        findings.extend(no_unknown_variable::check(context));
    }
    if is_on(Rule::NoDeprecatedToken) {
        findings.extend(no_deprecated_token::check(context));
    }
    if is_on(Rule::NoStaleFallback) {
        findings.extend(no_stale_fallback::check(context));
    }
    if is_on(Rule::NoLowContrast) {
        findings.extend(no_low_contrast::check(context));
    }
    if is_on(Rule::NoPaletteClass) {
        findings.extend(no_palette_class::check(context));
    }
    if is_on(Rule::NoBrokenTheme) {
        no_broken_theme::check(context, is_disabled, &mut findings);
    }
    findings
}

/// Source text as it is quoted in a message: on one line, and not endless.
fn quoted(source: &str) -> Cow<'_, str> {
    const LONGEST: usize = 72;
    if source.len() <= LONGEST && !source.bytes().any(|byte| byte == b'\n' || byte == b'\r') {
        return Cow::Borrowed(source);
    }
    let line = crate::base::text::collapse_whitespace(source);
    match line.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}…", &line[..cut]).into(),
        None => line.into(),
    }
}
