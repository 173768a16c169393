//! `huelint check`: lint, fix or diff.

mod baselines;
mod file;
mod output;
mod source;
mod verbose;

use super::inputs::{in_order, report_failure, report_warning};
use crate::base::error::{Exit, Result};
use crate::front::cli::CheckArgs;
use crate::loading::project::Workload;
use crate::loading::settle::{Settled, settle, take_as_written};
use crate::output::report::Summary;

use crate::base::text::counted;
use crate::platform::terminal::{self, Progress};
use baselines::Baselines;
use file::Job;
use output::Output;
use source::Source;

pub fn run(arguments: &CheckArgs) -> Result<Exit> {
    let (source, inputs) = Source::select(arguments)?;
    let progress = Progress::start();
    let mut workload = Workload::load(inputs.paths, &arguments.flags(), true)?;
    terminal::warn_all(workload.warnings());
    if arguments.verbose {
        verbose::describe_projects(&workload);
    }
    if matches!(source, Source::Disk) && arguments.since.is_none() {
        if arguments.verbose {
            verbose::list_skipped(arguments, &workload)?;
        }
        arguments.files.warn_of_unread(&workload);
        arguments.files.check_not_empty(&workload)?;
    }
    terminal::warn_all(&workload.use_overlays(source.overlays(&workload)));
    if arguments.verbose {
        verbose::describe_reach(arguments, &workload);
    }
    let baselines = Baselines::load(&workload, arguments)?;
    progress.expect_files(workload.files.len());

    let mut settled = Settled::default();
    if arguments.fix || arguments.diff {
        let all = Vec::from_iter(0..workload.files.len());
        settled = settle(&mut workload, &all, &|path| source.read(path), arguments.unsafe_fixes);
        // A diff reports nothing that is left, and the rounds of unsafe fixes have done this already.
        if !arguments.diff && !arguments.unsafe_fixes {
            take_as_written(&mut workload, &settled);
        }
    }

    let mut output = Output::new(arguments, &source);
    let job = Job { arguments, source: &source, settled: &settled, paint: output.paint };
    let (mut summary, mut updated) = (Summary::default(), baselines.for_update(arguments));
    in_order(
        &workload.files,
        |(path, project)| {
            job.run(path, &workload.projects[*project], baselines.known_in(path, *project))
        },
        |(path, project), mut outcome| {
            progress.file_done();
            outcome.failure.iter().for_each(|cause| report_failure(path, cause));
            outcome.warning.iter().for_each(|cause| report_warning(path, cause));
            summary.add(&outcome.summary);
            if let Some((updated, counts)) = updated.as_mut().zip(outcome.counts.take()) {
                updated.update(path, *project, counts, arguments);
            }
            output.file(outcome);
        },
    );
    drop(progress);
    output.finish(&summary)?;
    if let Some(updated) = updated {
        updated.save(arguments)?;
    }
    // The process is about to end; freeing a large theme would only take time.
    std::mem::forget(workload);
    summary.failures += usize::from(inputs.has_failures);
    if arguments.diff {
        return Ok(if summary.failures > 0 { Exit::Failure } else { Exit::Clean });
    }
    Ok(verdict(arguments.max_warnings, &summary))
}

pub fn verdict(max_warnings: Option<i64>, summary: &Summary) -> Exit {
    let warnings = summary.warnings + summary.quieted;
    let allowed = max_warnings.and_then(|most| usize::try_from(most).ok());
    let exceeded = allowed.filter(|&most| warnings > most);
    if let Some(most) = exceeded {
        terminal::note(&format!(
            "{} found, and --max-warnings allows {most}.",
            counted(warnings, "warning")
        ));
    }
    if summary.failures > 0 {
        Exit::Failure
    } else if summary.errors > 0 || exceeded.is_some() {
        Exit::Problems
    } else {
        Exit::Clean
    }
}
