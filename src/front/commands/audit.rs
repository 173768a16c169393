//! `huelint audit`

use super::inputs::{in_order, report_failure, report_warning};
use crate::base::error::{Exit, Result};
use crate::base::paint::Paint;
use crate::base::paths;
use crate::base::{document, guard, limits};
use crate::front::cli::{AuditArgs, AuditFormat, FileArgs};
use crate::judging::lint::{Linted, Linter};
use crate::loading::config::Flags;
use crate::loading::project::{Project, Workload};
use crate::loading::stylesheets::Overlays;
use crate::model::syntax::Syntax;
use crate::output::audit::{self, Audit, FileSurvey};
use crate::platform::files;
use crate::platform::terminal::{self, Progress};

pub struct Survey {
    pub workload: Workload,
    pub files: Vec<FileSurvey>,
    pub exit: Exit,
}

pub fn survey(arguments: &FileArgs, flags: Flags) -> Result<Survey> {
    Ok(survey_with(arguments, flags, |_, _| ())?.0)
}

/// Also gives what `read` makes of each file.
pub fn survey_with<T: Send>(
    arguments: &FileArgs,
    flags: Flags,
    read: fn(&Linter, &Linted) -> T,
) -> Result<(Survey, Vec<T>)> {
    let inputs = arguments.find()?;
    let progress = Progress::start();
    let mut workload = Workload::load(
        inputs.paths,
        &Flags { reports_all_literals: true, ..arguments.flags(flags) },
        false,
    )?;
    arguments.check_not_empty(&workload)?;
    terminal::warn_all(workload.warnings());
    terminal::warn_all(&workload.use_overlays(Overlays::default()));
    progress.expect_files(workload.files.len());

    let (mut surveys, mut has_failures) = (Vec::new(), inputs.has_failures);
    in_order(
        &workload.files,
        |(path, project)| {
            guard::for_one_file(|| {
                let text = files::read_text(path, limits::STYLESHEET_BYTES)?;
                let syntax = Syntax::of_any(path);
                workload.projects[*project].with_linter(path, syntax, false, |linter| {
                    let linted = linter.lint(&text)?;
                    linted.sheet.warning.iter().for_each(|cause| report_warning(path, cause));
                    Ok((FileSurvey::of(linter, &linted), read(linter, &linted)))
                })
            })
        },
        |(path, _), survey| {
            progress.file_done();
            has_failures |= survey.is_err();
            surveys.extend(survey.inspect_err(|cause| report_failure(path, cause)));
        },
    );
    let (surveys, others): (Vec<FileSurvey>, Vec<T>) = surveys.into_iter().unzip();
    terminal::warn_all(&audit::classes::warning(surveys.iter().map(|file| &file.classes)));
    let exit = if has_failures { Exit::Failure } else { Exit::Clean };
    Ok((Survey { workload, files: surveys, exit }, others))
}

pub fn run(arguments: &AuditArgs) -> Result<Exit> {
    let survey = survey(
        &arguments.files,
        Flags { follow_variables: arguments.follow_variables, ..arguments.theme.flags() },
    )?;
    let audit =
        Audit::new(&survey.files, survey.workload.projects.iter().map(Project::theme).collect());
    let paint =
        if arguments.output_file.is_some() { Paint::Plain } else { terminal::stdout_paint() };
    let output = match arguments.formatter {
        AuditFormat::String => audit::text::render(&audit, paint),
        AuditFormat::Json => document::pretty(&audit::json::render(&audit)),
        AuditFormat::Html => audit::html::render(&audit),
    };
    match &arguments.output_file {
        Some(path) => {
            files::save(path, output.as_bytes())?;
            terminal::note(&format!("Wrote {}.", paths::display(path)));
        }
        None => terminal::print(output)?,
    }
    Ok(survey.exit)
}
