//! Checks one file: read, lint, fix, write, and render its part of the report.

use std::path::Path;

use super::source::Source;
use crate::base::guard;
use crate::base::paint::Paint;
use crate::base::paths;
use crate::base::text::{Lines, encoding};
use crate::front::cli::CheckArgs;
use crate::judging::lint::{Linted, Linter};
use crate::loading::project::Project;
use crate::loading::settle::Settled;
use crate::model::finding::Severity;
use crate::model::syntax::{Sheet, Syntax};
use crate::output::baseline::{self, Counts};
use crate::output::diff;
use crate::output::report::{FileReport, Summary};
use crate::platform::files;

pub struct Job<'a> {
    pub arguments: &'a CheckArgs,
    pub source: &'a Source,
    pub settled: &'a Settled,
    pub paint: Paint,
}

#[derive(Default)]
pub struct Outcome {
    pub report: String,
    pub diff: Vec<u8>,
    /// Standard input after fixing.
    pub fixed: Option<Vec<u8>>,
    pub summary: Summary,
    pub failure: Option<String>,
    pub warning: Option<String>,
    /// Every problem of the file, when a baseline is being written or pruned.
    pub counts: Option<Counts>,
}

impl Job<'_> {
    pub fn run(&self, path: &Path, project: &Project, known: Option<&Counts>) -> Outcome {
        let syntax = Syntax::of_any(path);
        let checked = guard::for_one_file(|| {
            project.with_linter(path, syntax, false, |linter| self.check(linter, project, known))
        });
        checked.unwrap_or_else(|cause| {
            let nothing = Linted { sheet: Sheet::new(""), findings: Vec::new() };
            Outcome { counts: None, ..self.conclude(path, project, nothing, None, Some(cause)) }
        })
    }

    fn check(
        &self,
        linter: &Linter,
        project: &Project,
        known: Option<&Counts>,
    ) -> Result<Outcome, String> {
        let (path, arguments) = (linter.path, self.arguments);
        let Some(fixed) = self.settled.get(path) else {
            let bytes = self.source.read(path)?;
            let decoded = encoding::decode(&bytes)?;
            // A diff shows no findings, only a warning about the file itself.
            let linted = match arguments.diff {
                true => Linted { sheet: linter.parse(&decoded.text)?, findings: Vec::new() },
                false => linter.lint(&decoded.text)?,
            };
            return Ok(self.conclude(path, project, linted, known, None));
        };
        let fixed = fixed.as_ref().map_err(String::clone)?;
        let bytes = &fixed.original;
        let decoded = encoding::decode(bytes)?;
        let saved = decoded
            .encode(&fixed.text)
            .and_then(|encoded| self.save(path, bytes, &encoded).map(|()| encoded));
        let encoded = match saved {
            Ok(encoded) => encoded,
            Err(cause) => {
                return Ok(self.conclude(
                    path,
                    project,
                    linter.lint(&decoded.text)?,
                    known,
                    Some(cause),
                ));
            }
        };
        let mut outcome = match arguments.diff {
            true => Outcome::default(),
            false => self.conclude(path, project, linter.lint(&fixed.text)?, known, None),
        };
        (outcome.summary.fixed, outcome.summary.fixed_files) = (fixed.count, 1);
        let name = paths::relative(path, paths::current_dir());
        // git takes UTF-16 for binary, so that diff can only be for reading.
        outcome.diff = match decoded.is_utf16() {
            true => diff::unified(&name, decoded.text.as_bytes(), fixed.text.as_bytes()),
            false => diff::unified(&name, bytes, &encoded),
        };
        outcome.fixed = matches!(self.source, Source::Stdin(_)).then_some(encoded);
        Ok(outcome)
    }

    fn save(&self, path: &Path, original: &[u8], fixed: &[u8]) -> Result<(), String> {
        match self.source {
            _ if self.arguments.diff => Ok(()),
            Source::Stdin(_) => Ok(()),
            Source::Staged(partly) if partly.contains_key(path) => {
                Err("it has unstaged changes, and was left alone; stage or stash them, or fix without --staged".into())
            }
            Source::Disk | Source::Staged(_) => files::replace(path, original, fixed),
        }
    }

    fn conclude(
        &self,
        path: &Path,
        project: &Project,
        linted: Linted,
        known: Option<&Counts>,
        failure: Option<String>,
    ) -> Outcome {
        let (Linted { sheet, mut findings }, arguments) = (linted, self.arguments);
        let found = findings.len();
        let updates_baseline = arguments.write_baseline || arguments.prune_baseline;
        let counts = (known.is_some() || updates_baseline)
            .then(|| baseline::hide_known(&mut findings, &sheet, known));
        findings.retain(|_| !arguments.write_baseline);
        let unknown = findings.len();
        findings.retain(|finding| finding.severity == Severity::Error || !arguments.quiet);
        let summary = Summary {
            baselined: found - unknown,
            quieted: unknown - findings.len(),
            failures: usize::from(failure.is_some()),
            ..Summary::of(&findings, &sheet, project.config.follows_variables())
        };
        let lines = Lines::new(if findings.is_empty() { "" } else { sheet.text });
        let report = FileReport {
            path,
            repository_path: files::git::path_in_repository,
            sheet: &sheet,
            lines,
            theme: project.theme(),
            findings: &findings,
            failure: failure.as_deref(),
        };
        let report = if arguments.diff {
            String::new()
        } else {
            arguments.formatter.file(&report, self.paint)
        };
        Outcome {
            report,
            summary,
            failure,
            warning: sheet.warning.clone(),
            counts: counts.filter(|_| updates_baseline),
            ..Outcome::default()
        }
    }
}
