//! The literals in one file that wait for a decision, and the comments that keep them.

use std::cell::LazyCell;
use std::path::Path;

use super::states::States;
use crate::base::color::Color;
use crate::base::text::{Lines, Span, encoding, splice};
use crate::base::{limits, paths};
use crate::judging::lint::{Linted, Linter, disable};
use crate::judging::{choose, safety};
use crate::loading::project::Project;
use crate::loading::settle::Fixed;
use crate::model::syntax::Syntax;
use crate::model::theme::REFERENCE;
use crate::output::audit::literals;
use crate::output::report::human::Excerpt;
use crate::platform::files;

pub struct Candidate {
    pub name: String,
    pub distance: f32,
    /// With it, a hover or active state would have the colour of the resting one.
    pub merges_states: bool,
}

pub struct Place {
    pub color: Color,
    /// The index of its file in the workload.
    pub file_index: usize,
    pub span: Span,
    /// Why it has no safe fix.
    pub withheld: Option<String>,
    pub file: String,
    pub line: usize,
    pub selector: String,
    pub property: String,
    pub excerpt: Excerpt,
    pub candidates: Vec<Candidate>,
}

/// Writes the file's fixes if it has any, and gives what is left.
pub fn save_and_find(
    path: &Path,
    file_index: usize,
    project: &Project,
    fixed: Option<&Fixed>,
) -> Result<Vec<Place>, String> {
    if let Some(fixed) = fixed {
        files::replace(
            path,
            &fixed.original,
            &encoding::decode(&fixed.original)?.encode(&fixed.text)?,
        )?;
    }
    let text = files::read_text(path, limits::STYLESHEET_BYTES)?;
    project.with_linter(path, Syntax::of_any(path), false, |linter| {
        Ok(find(linter, &linter.lint(&text)?, file_index))
    })
}

/// Writes a disable comment for each of these literals, and gives the file's new text.
pub fn keep(path: &Path, project: &Project, spans: &[Span]) -> Result<String, String> {
    let bytes = files::read(path, limits::STYLESHEET_BYTES)?;
    let decoded = encoding::decode(&bytes)?;
    let syntax = Syntax::of_any(path);
    let linted = project.with_linter(path, syntax, false, |linter| linter.lint(&decoded.text))?;
    let lines = Lines::new(&decoded.text);
    let kept = linted.findings.iter().filter(|finding| spans.contains(&finding.span));
    let mut edits: Vec<_> =
        kept.filter_map(|finding| disable::comment(&linted.sheet, &lines, finding, true)).collect();
    edits.sort();
    edits.dedup();
    let text = splice(&decoded.text, edits).ok_or("it changed while huelint ran; run again")?.text;
    files::replace(path, &bytes, &decoded.encode(&text)?)?;
    Ok(text)
}

/// The literals that a `prefer` entry would fix, and that have none yet.
fn find(linter: &Linter, linted: &Linted, file_index: usize) -> Vec<Place> {
    let (sheet, theme) = (&linted.sheet, &linter.indexed.theme);
    let context = linter.context(sheet);
    let (lines, file) = (Lines::new(sheet.text), paths::display(linter.path));
    // Only a near token needs these, and most files have none.
    let states = LazyCell::new(|| States::of(sheet, theme));
    let mut places = Vec::new();
    for (site, color, finding) in literals(linter, linted) {
        let Some(finding) =
            finding.filter(|own| own.span == site.span && site.destinations.len() <= 1)
        else {
            continue;
        };
        // A decision that could not be applied here still leaves the choice to keep the literal.
        let is_decided =
            choose::preferred(&context, site, color).is_some() && finding.withheld.is_none();
        if is_decided || safety::rules_out_every_token(&context, site) {
            continue;
        }
        let candidates = finding.suggestions.iter().map(|suggestion| Candidate {
            name: theme.tokens[suggestion.token].name.to_string(),
            distance: suggestion.distance,
            merges_states: theme.tokens[suggestion.token]
                .paint(REFERENCE)
                .is_some_and(|own| own != color && states.would_merge(sheet, site.node, own)),
        });
        places.push(Place {
            color,
            file_index,
            span: site.span,
            withheld: finding.withheld.as_ref().map(ToString::to_string),
            file: file.clone(),
            line: lines.line(site.span.start),
            selector: sheet.selector(site.node),
            excerpt: Excerpt::of(sheet.text, &lines, site.span),
            candidates: candidates.collect(),
            property: site.final_property().to_owned(),
        });
    }
    places
}
