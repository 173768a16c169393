//! Turns what was seen into findings, and prints them in the format that was asked for.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::arguments::Formatter;
use super::{Outcome, VerifyArgs};
use crate::base::error::{Exit, Result};
use crate::base::paint::{BAD, CAUTION, GOOD, Paint};
use crate::base::paths;
use crate::base::text::{Lines, counted};
use crate::front::commands::check::verdict;
use crate::judging::lint::Directives;
use crate::loading::config::Config;
use crate::loading::pages::Sources;
use crate::loading::pages::themes::Switch;
use crate::loading::project::Project;
use crate::model::finding::{Finding, Rule, Severity};
use crate::model::syntax::{self, Sheet};
use crate::output::report::{FileReport, Format, Summary};
use crate::output::verify::html::{self, Shown};
use crate::output::verify::{Group, Groups, Names};
use crate::platform::files::{self, git};
use crate::platform::terminal;

pub fn print(
    arguments: &VerifyArgs,
    project: &Project,
    switches: &[Switch],
    outcomes: &[Outcome],
) -> Result<Exit> {
    let (config, theme) = (&project.config, project.theme());
    let mut modes: Vec<&str> = theme.modes.iter().map(|mode| mode.name.as_str()).collect();
    modes.extend(modes.is_empty().then_some(switches[0].name.as_str()));
    let names = Names {
        theme,
        modes,
        pages: outcomes.iter().map(|(page, _)| page.name.as_str()).collect(),
    };
    let format = match arguments.formatter {
        Formatter::Linter(format) => format,
        Formatter::Html => Format::String,
    };
    let is_plain = arguments.output_file.is_some() && arguments.formatter != Formatter::Html;
    let paint = if is_plain { Paint::Plain } else { terminal::stdout_paint() };
    let render = |path: &Path, sheet: &Sheet, findings: &[Finding], failure: Option<&str>| {
        let lines = Lines::new(sheet.text);
        format.file(
            &FileReport { path, repository_path, sheet, lines, theme, findings, failure },
            paint,
        )
    };

    let (mut parts, mut found, mut summary) = (Vec::new(), Vec::new(), Summary::default());
    let groups = group(config, outcomes);
    for in_file in
        groups.chunk_by(|a, b| a.place.path == b.place.path && a.place.text == b.place.text)
    {
        let place = &in_file[0].place;
        let sheet =
            syntax::parse(&place.text, place.syntax()).unwrap_or_else(|_| Sheet::new(&place.text));
        let mut directives = Directives::of(&sheet);
        let mut findings = Vec::new();
        let judged = project.with_linter(&place.path, place.syntax(), false, |linter| {
            let context = linter.context(&sheet);
            Vec::from_iter(in_file.iter().map(|group| group.finding(&context, &names)))
        });
        for (group, finding) in in_file.iter().zip(judged) {
            match finding {
                Some(own) if own.rule != Rule::ChangedColor && directives.hides(&own) => {}
                Some(own) if arguments.quiet && own.severity != Severity::Error => {
                    summary.quieted += 1
                }
                Some(own) => {
                    findings.push(own.clone());
                    found.push((group, own));
                }
                None => {}
            }
        }
        if !findings.is_empty() {
            summary.add(&Summary::of(&findings, &sheet, true));
            parts.push(render(&place.path, &sheet, &findings, None));
        }
    }
    for (page, outcome) in outcomes {
        match outcome {
            Ok(visit) => visit
                .warnings
                .iter()
                .for_each(|own| terminal::warn(&format!("{}: {own}", page.name))),
            Err(cause) => {
                terminal::error(&format!("{}: {cause}", page.name));
                summary.failures += 1;
                let path =
                    page.site.folder.as_ref().map_or(Path::new(&page.name), |folder| &folder.page);
                parts.push(render(path, &Sheet::new(""), &[], Some(cause)));
            }
        }
    }
    parts.retain(|part| !part.is_empty());

    let conclusion = |paint| conclusion(arguments, &summary, switches, outcomes, paint);
    let closing =
        if format == Format::String { conclusion(paint) } else { format.closing(&summary, paint) };
    let report = format.opening() + &parts.join(format.separator()) + &closing;
    let page = (arguments.formatter == Formatter::Html).then(|| {
        let shown: Vec<Shown> = outcomes.iter().map(shown).collect();
        html::render(&shown, &found, &names, &conclusion(Paint::Plain))
    });
    if let Some(path) = &arguments.output_file {
        files::save(path, page.as_ref().unwrap_or(&report).as_bytes())?;
    }
    terminal::print(page.filter(|_| arguments.output_file.is_none()).unwrap_or(report))?;
    Ok(verdict(arguments.max_warnings, &summary))
}

fn repository_path(path: &Path) -> String {
    if path.is_absolute() { git::path_in_repository(path) } else { paths::slashed(path) }
}

fn shown<'a>((_, outcome): &'a Outcome) -> Shown<'a> {
    match outcome {
        Ok(visit) => {
            Shown { screenshots: &visit.screenshots, warnings: &visit.warnings, failure: None }
        }
        Err(cause) => Shown { screenshots: &[], warnings: &[], failure: Some(cause) },
    }
}

fn group(config: &Config, outcomes: &[Outcome]) -> Vec<Group> {
    let (sources, mut groups) = (Sources::new(config), Groups::default());
    for (index, (page, outcome)) in outcomes.iter().enumerate() {
        let Ok(visit) = outcome else { continue };
        let mut places = FxHashMap::default();
        for sighting in &visit.sightings {
            let locate = || {
                let culprit = sighting.culprit.as_ref()?;
                Some(sources.locate(culprit, visit.sheets.get(&culprit.written.as_ref()?.sheet)?))
            };
            let place = places
                .entry(&sighting.culprit)
                .or_insert_with(|| locate().unwrap_or_else(|| sources.of_page(page)));
            groups.add(index, sighting.clone(), place.clone());
        }
    }
    groups.sorted()
}

/// The default report's last lines.
fn conclusion(
    arguments: &VerifyArgs,
    summary: &Summary,
    switches: &[Switch],
    outcomes: &[Outcome],
    paint: Paint,
) -> String {
    let visits = || outcomes.iter().filter_map(|(_, outcome)| outcome.as_ref().ok());
    let Summary { errors, warnings, failures, .. } = *summary;
    let scope =
        format!("on {} in {}", counted(visits().count(), "page"), counted(switches.len(), "theme"));
    let noun = if arguments.against.is_some() { "change" } else { "problem" };
    let mut lines = Vec::new();
    if errors + warnings > 0 {
        let counts = format!(
            "{} ({}, {})",
            counted(errors + warnings, noun),
            counted(errors, "error"),
            counted(warnings, "warning")
        );
        lines.push(format!(
            "{} {scope}.",
            paint.styled(if errors > 0 { BAD } else { CAUTION }, &counts)
        ));
    } else if visits().count() > 0 && (arguments.save.is_none() || arguments.against.is_some()) {
        let noun = if summary.quieted > 0 { "error" } else { noun };
        lines.push(paint.styled(GOOD, &format!("No {noun}s {scope}.")));
    }
    let judged: usize = visits().map(|visit| visit.judged.len()).sum();
    match visits().map(|visit| visit.unknown.len()).sum() {
        0 if judged == 0 => {}
        0 => lines.push(format!("{} judged.", counted(judged, "text"))),
        unknown => lines.push(format!(
            "{} judged, and {unknown} unknown, over an image or under a filter.",
            counted(judged, "text")
        )),
    }
    if failures > 0 {
        lines.push(format!("{} could not be checked.", counted(failures, "page")));
    }
    lines.into_iter().map(|line| line + "\n").collect()
}
