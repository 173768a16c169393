//! Works out all the fixes of a run before any is written.
//!
//! Safe fixes take one round, so they are exactly those of the report. An unsafe fix is evidence
//! for other places, as a person's choice is, so with those the files are fixed in memory until
//! nothing changes, which leaves nothing for a second run to do.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::project::{Project, Workload};
use crate::base::text::{Spliced, encoding};
use crate::base::{guard, limits};
use crate::model::syntax::Syntax;

pub struct Fixed {
    /// The file as it was read.
    pub original: Vec<u8>,
    pub text: String,
    pub count: usize,
}

/// Only the files that change, or that could not be fixed, with the cause.
pub type Settled = FxHashMap<PathBuf, Result<Fixed, String>>;

pub type Read<'a> = &'a (dyn Fn(&Path) -> Result<Cow<'a, [u8]>, String> + Sync);

/// What one round does to one file.
struct Round {
    original: Vec<u8>,
    fixed: Option<Spliced>,
    /// It has findings that new evidence could make fixable.
    is_open: bool,
}

/// `files` are indexes into the workload's.
pub fn settle(workload: &mut Workload, files: &[usize], read: Read, takes_unsafe: bool) -> Settled {
    let (mut settled, mut open) = (Settled::default(), files.to_vec());
    for _ in 0..limits::FIX_PASSES {
        let work = |&index: &usize| {
            let (path, project) = &workload.files[index];
            let earlier = settled.get(path).and_then(|fixed| fixed.as_ref().ok());
            guard::for_one_file(|| {
                round(&workload.projects[*project], path, earlier, read, takes_unsafe)
            })
        };
        let rounds: Vec<_> = match &open[..] {
            [only] => vec![work(only)],
            many => many.par_iter().map(work).collect(),
        };
        let mut has_changed = false;
        for (index, round) in std::mem::take(&mut open).into_iter().zip(rounds) {
            let (path, project) = &workload.files[index];
            let round = match round {
                Ok(round) => round,
                Err(cause) => {
                    settled.insert(path.clone(), Err(cause));
                    continue;
                }
            };
            open.extend(round.is_open.then_some(index));
            let Some(Spliced { text, count }) = round.fixed else { continue };
            has_changed = true;
            if takes_unsafe {
                workload.projects[*project].set_text(path, Some(text.clone()));
            }
            let first = Fixed { original: round.original, text: String::new(), count: 0 };
            if let Ok(fixed) = settled.entry(path.clone()).or_insert(Ok(first)) {
                (fixed.text, fixed.count) = (text, fixed.count + count);
            }
        }
        if !has_changed || !takes_unsafe {
            break;
        }
    }
    settled
}

/// Makes the survey see the files as they will be, for a report of what is left.
pub fn take_as_written(workload: &mut Workload, settled: &Settled) {
    for (path, project) in &workload.files {
        if let Some(Ok(fixed)) = settled.get(path) {
            workload.projects[*project].set_text(path, Some(fixed.text.clone()));
        }
    }
}

fn round(
    project: &Project,
    path: &Path,
    earlier: Option<&Fixed>,
    read: Read,
    takes_unsafe: bool,
) -> Result<Round, String> {
    let original = if earlier.is_some() { Vec::new() } else { read(path)?.into_owned() };
    let text = match earlier {
        Some(fixed) => Cow::Borrowed(fixed.text.as_str()),
        None => encoding::decode(&original)?.text,
    };
    let (fixed, is_open) = project.with_linter(path, Syntax::of_any(path), false, |linter| {
        let linted = linter.lint(&text)?;
        // A colour near a token, or in a variable, is left out of the findings until it is fixable.
        let is_open = linted.sheet.sites.len()
            > linted.findings.iter().filter(|own| own.has_safe_fix()).count();
        Ok::<_, String>((linter.fix(&linted, takes_unsafe)?, is_open))
    })?;
    Ok(Round { original, fixed, is_open })
}
