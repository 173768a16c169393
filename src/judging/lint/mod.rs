//! One stylesheet's text in, findings or fixed text out. No I/O happens here.

mod directives;
pub mod disable;
mod harmless;

use std::path::Path;

use crate::base::limits;
use crate::base::text::{Spliced, splice};
use crate::judging::context::IndexedTheme;
use crate::judging::context::{Context, ProjectFacts};
use crate::judging::rules;
use crate::judging::safety;
use crate::model::finding::{Finding, Rule, Severity};
use crate::model::settings::Settings;
use crate::model::survey::Name;
use crate::model::syntax::{self, Reading, Sheet, Syntax};
use crate::model::variables::Index;
pub use directives::Directives;

pub struct Linter<'a> {
    pub path: &'a Path,
    /// The path from the project's root.
    pub file: &'a Path,
    pub syntax: Syntax,
    pub indexed: &'a IndexedTheme,
    pub settings: &'a Settings,
    pub reading: &'a Reading,
    pub variables: &'a Index,
    pub project: &'a dyn ProjectFacts,
    /// Whether each suggestion should carry its replacement, for a person to pick from.
    pub offers_choices: bool,
}

pub struct Linted<'a> {
    pub sheet: Sheet<'a>,
    /// In source order.
    pub findings: Vec<Finding>,
}

impl Linter<'_> {
    pub fn context<'a>(&'a self, sheet: &'a Sheet<'a>) -> Context<'a> {
        Context {
            file: self.file,
            file_name: Name::of(&self.file.to_string_lossy()),
            is_theme_file: self.project.is_theme_file(self.file),
            sheet,
            theme: &self.indexed.theme,
            indexed: self.indexed,
            settings: self.settings,
            tailwind: sheet.tailwind.as_deref(),
            project: self.project,
            offers_choices: self.offers_choices,
            caches: Default::default(),
        }
    }

    pub fn parse<'t>(&self, text: &'t str) -> Result<Sheet<'t>, String> {
        let mut sheet = syntax::parse_with(text, self.syntax, self.path, self.reading)
            .map_err(|error| error.describe(text))?;
        self.variables.annotate(self.path, &mut sheet);
        Ok(sheet)
    }

    pub fn lint<'t>(&self, text: &'t str) -> Result<Linted<'t>, String> {
        let sheet = self.parse(text)?;
        // A file without colours is not worth reading the project for.
        if !sheet.sites.is_empty()
            && let Some(surveyed) = self.project.survey().cascade_of(self.file, &sheet)
        {
            sheet.share_contexts(surveyed.rules.iter().map(|own| (own.block, own.context.clone())));
        }
        let settings = self.settings;
        let context = self.context(&sheet);
        let mut directives = Directives::of(&sheet);
        // Only these two settings need the findings that a comment hides.
        let needs_hidden = settings.ignores_disables || settings.is_on(Rule::NeedlessDisable);
        let is_disabled = |rule, offset| !needs_hidden && directives.around(rule, offset).is_some();
        let mut findings = rules::run(&context, &is_disabled);

        let mut is_shown = |finding: &mut Finding| {
            let is_hidden = !sheet.comments.is_empty() && directives.hides(finding);
            finding.severity = settings.severity(finding.rule);
            settings.is_on(finding.rule) && (!is_hidden || settings.ignores_disables)
        };
        findings.retain_mut(&mut is_shown);
        let is_reached = !quieten_if_unreached(&context, &mut findings);
        findings.sort_by_key(|finding| finding.span.start);
        // This needs to know which fixes will be made, so it comes after the disable comments.
        safety::contrast::withhold_unreadable(&context, &mut findings);
        if is_reached && !settings.counts_every_literal {
            findings.retain_mut(|own| !harmless::demote(&context, own) || is_shown(own));
        }
        if settings.is_on(Rule::NeedlessDisable) {
            let severity = settings.severity(Rule::NeedlessDisable);
            findings.extend(directives.needless().map(|own| Finding { severity, ..own }));
            findings.sort_by_key(|finding| finding.span.start);
        }
        Ok(Linted { sheet, findings })
    }

    /// Applies exactly the safe fixes of `linted`. With unsafe ones it goes on until none is left.
    /// Gives `None` if nothing in `linted` can be fixed.
    pub fn fix(&self, linted: &Linted, takes_unsafe: bool) -> Result<Option<Spliced>, String> {
        let Some(mut fixed) = apply_fixes(linted, takes_unsafe) else { return Ok(None) };
        for _ in 1..limits::FIX_PASSES {
            let again = match takes_unsafe {
                true => self.lint(&fixed.text)?,
                false => Linted { sheet: self.parse(&fixed.text)?, findings: Vec::new() },
            };
            if again.sheet.written_as_css != linted.sheet.written_as_css
                || again.sheet.warning != linted.sheet.warning
            {
                return Err(
                    "fixing would change its structure, so it was left alone; please report this"
                        .into(),
                );
            }
            let Some(next) = apply_fixes(&again, true) else { break };
            fixed = Spliced { text: next.text, count: fixed.count + next.count };
        }
        Ok(Some(fixed))
    }
}

/// Where the theme is not loaded, nobody has to use its tokens, and no colour is wrong in it.
/// A literal that equals a token stays as a warning, which says why it is not fixed.
/// Says whether that was the case.
fn quieten_if_unreached(context: &Context, findings: &mut Vec<Finding>) -> bool {
    let is_about_literal =
        |finding: &Finding| matches!(finding.rule, Rule::PreferVariable | Rule::NoUndeclaredColor);
    if context.settings.counts_every_literal || !findings.iter().any(is_about_literal) {
        return false;
    }
    let Some(reason) = safety::unreached::reason(context) else { return false };
    findings.retain(|finding| !is_about_literal(finding) || finding.rule == Rule::PreferVariable);
    for finding in findings.iter_mut().filter(|finding| is_about_literal(finding)) {
        finding.severity = Severity::Warning;
        if finding.fix.is_some() {
            finding.withheld = Some(reason.clone());
        }
    }
    true
}

fn apply_fixes(linted: &Linted, takes_unsafe: bool) -> Option<Spliced> {
    let edits = linted.findings.iter().filter_map(|finding| {
        let fix = finding.fix.as_ref().filter(|fix| fix.is_safe || takes_unsafe)?;
        Some((finding.span, fix.text.as_str()))
    });
    splice(linted.sheet.text, edits)
}
