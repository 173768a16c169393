//! One stylesheet's text in, findings or fixed text out. No I/O happens here.

mod directives;

use std::path::Path;

use crate::config::Settings;
use crate::finding::{Finding, Rule};
use crate::limits;
use crate::rules::{self, Context, Palette};
use crate::syntax::{self, Sheet, Syntax};
use crate::text::Span;
use crate::variables::Index;
use directives::Directives;

pub struct Linter<'a> {
    pub path: &'a Path,
    pub syntax: Syntax,
    pub palette: &'a Palette,
    pub settings: &'a Settings,
    pub variables: &'a Index,
    /// Whether anything in the project defines this custom property.
    pub is_defined: &'a dyn Fn(&str) -> bool,
    /// Whether each suggestion should carry its replacement, for a person to pick from.
    pub offers_choices: bool,
}

pub struct Linted<'a> {
    pub sheet: Sheet<'a>,
    /// In source order.
    pub findings: Vec<Finding>,
}

pub struct Fixed {
    pub text: String,
    pub count: usize,
}

impl Linter<'_> {
    pub fn lint<'t>(&self, text: &'t str) -> Result<Linted<'t>, String> {
        let mut sheet = syntax::parse(text, self.syntax).map_err(|error| error.describe(text))?;
        self.variables.annotate(self.path, &mut sheet);
        let Self { palette, settings, is_defined, offers_choices, .. } = *self;
        let mut findings =
            rules::run(Context { sheet: &sheet, palette, settings, is_defined, offers_choices });

        if !sheet.comments.is_empty() {
            let mut directives = Directives::of(&sheet);
            findings.retain(|finding| !directives.hides(finding) || settings.ignores_disables);
            findings
                .extend(directives.needless().filter(|_| settings.is_on(Rule::NeedlessDisable)));
        }
        findings.retain_mut(|finding| {
            finding.severity = settings.severity(finding.rule);
            settings.is_on(finding.rule)
        });
        findings.sort_by_key(|finding| finding.span.start);
        Ok(Linted { sheet, findings })
    }

    /// Applies fixes until none is left, so that a second run changes nothing.
    /// Gives `None` if nothing in `linted` can be fixed.
    pub fn fix(&self, linted: &Linted, takes_unsafe: bool) -> Result<Option<Fixed>, String> {
        let Some(mut fixed) = apply_fixes(linted, takes_unsafe) else { return Ok(None) };
        for _ in 1..limits::FIX_PASSES {
            let again = self.lint(&fixed.text)?;
            if again.sheet.nodes.len() != linted.sheet.nodes.len() {
                return Err(
                    "fixing would change its structure, so it was left alone; please report this"
                        .into(),
                );
            }
            let Some(next) = apply_fixes(&again, takes_unsafe) else { break };
            fixed = Fixed { text: next.text, count: fixed.count + next.count };
        }
        Ok(Some(fixed))
    }
}

fn apply_fixes(linted: &Linted, takes_unsafe: bool) -> Option<Fixed> {
    let edits = linted.findings.iter().filter_map(|finding| {
        let fix = finding.fix.as_ref().filter(|fix| fix.is_safe || takes_unsafe)?;
        Some((finding.span, fix.text.as_str()))
    });
    splice(linted.sheet.text, edits)
}

/// Splices edits, given in order, into the text. One that overlaps the last waits for the next pass.
pub fn splice<'e>(text: &str, edits: impl Iterator<Item = (Span, &'e str)>) -> Option<Fixed> {
    let (mut fixed, mut copied) = (Fixed { text: String::new(), count: 0 }, 0);
    for (span, replacement) in edits {
        if span.start >= copied {
            fixed.text.reserve(if fixed.count == 0 { text.len() + text.len() / 8 } else { 0 });
            fixed.text.extend([&text[copied..span.start], replacement]);
            (copied, fixed.count) = (span.end, fixed.count + 1);
        }
    }
    (fixed.count > 0).then(|| Fixed { text: fixed.text + &text[copied..], ..fixed })
}
