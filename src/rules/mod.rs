//! The rules. Each sees sites and a theme, never a syntax or a file.

mod literals;
mod no_deprecated_token;
mod no_low_contrast;
mod no_stale_fallback;
mod no_undeclared_color;
mod no_unknown_variable;
mod prefer_variable;
mod rewrite;

use std::borrow::Cow;

use crate::choose::Chooser;
use crate::config::Settings;
use crate::finding::{Finding, Rule};
use crate::syntax::Sheet;
use crate::theme::Theme;
pub use literals::reportable_sites;

/// A theme with what the rules have worked out about it, shared by all files.
pub struct Palette {
    pub theme: Theme,
    pub chooser: Chooser,
    neighbours: no_undeclared_color::Neighbours,
    spellings: no_unknown_variable::Spellings,
}

impl Palette {
    pub fn new(theme: Theme) -> Self {
        Self {
            chooser: Chooser::new(&theme),
            theme,
            neighbours: Default::default(),
            spellings: Default::default(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub sheet: &'a Sheet<'a>,
    pub palette: &'a Palette,
    pub settings: &'a Settings,
    /// Whether anything in the project defines this custom property.
    pub is_defined: &'a dyn Fn(&str) -> bool,
    /// Whether each suggestion should carry its replacement, for a person to pick from.
    pub offers_choices: bool,
}

impl Context<'_> {
    fn theme(&self) -> &Theme {
        &self.palette.theme
    }
}

pub fn run(context: Context) -> Vec<Finding> {
    let mut findings = literals::check(context);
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
    findings
}

/// Source text as it is quoted in a message: on one line, and not endless.
fn quoted(source: &str) -> Cow<'_, str> {
    const LONGEST: usize = 72;
    if source.len() <= LONGEST && !source.contains(['\n', '\r']) {
        return Cow::Borrowed(source);
    }
    let line = crate::text::collapse_whitespace(source);
    match line.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}…", &line[..cut]).into(),
        None => line.into(),
    }
}
