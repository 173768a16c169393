//! Finds the stylesheets that a command is given, and works through them in parallel.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, PoisonError};

use rayon::iter::{ParallelBridge, ParallelIterator};
use rustc_hash::FxHashSet;

use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::base::text::counted;
use crate::front::cli::FileArgs;
use crate::loading::config::Flags;
use crate::loading::project::{Project, Workload};
use crate::model::syntax::Syntax;
use crate::platform::files::{self, Ignores};
use crate::platform::terminal;

pub struct Inputs {
    pub paths: Vec<PathBuf>,
    /// Some path was missing or unreadable, and that has been reported.
    pub has_failures: bool,
}

impl FileArgs {
    /// These flags, with the kinds of file that are asked for.
    pub fn flags(&self, others: Flags) -> Flags {
        Flags {
            scripts: self.scripts,
            tailwind: self.tailwind,
            templates: self.templates,
            ..others
        }
    }

    pub fn ignores(&self) -> Result<Ignores> {
        Ignores::new(paths::current_dir(), &self.ignore_path, &self.ignore_pattern)
    }

    /// The paths given, or the working folder.
    pub fn roots(&self) -> Vec<PathBuf> {
        let only_excludes =
            self.paths.iter().all(|path| path.to_string_lossy().starts_with('!') && !path.exists());
        only_excludes
            .then(|| PathBuf::from("."))
            .into_iter()
            .chain(self.paths.iter().cloned())
            .collect()
    }

    /// Whether a folder or a glob is given. A hook names single files, which may all be ignored.
    fn walks(&self) -> bool {
        self.roots().iter().any(|root| !root.is_file())
    }

    fn nothing_found(&self, patterns: &str) -> Error {
        Error::failure(
            if self.roots().iter().any(|root| files::holds_any(root, &Syntax::is_known)) {
                format!(
                    "every stylesheet in {patterns} is ignored or minified; check the ignore files, or pass --allow-empty-input"
                )
            } else {
                format!(
                    "no stylesheets were found in {patterns}; check the path, or pass --scripts, --templates or --allow-empty-input"
                )
            },
        )
    }

    /// A hook may name hundreds of files, so there is one warning for each reason.
    pub fn warn_of_unread(&self, workload: &Workload) {
        let checked: FxHashSet<&PathBuf> = workload.files.iter().map(|(path, _)| path).collect();
        let mut unread: BTreeMap<&str, Vec<PathBuf>> = BTreeMap::new();
        for path in self.paths.iter().map(paths::absolute) {
            let is_read = |project: &Project| project.config.checks_kind(&path);
            // Any other file that is left out is ignored, as the user asked.
            let is_unread = !Syntax::is_readable(&path) || !workload.projects.iter().any(is_read);
            if !checked.contains(&path) && !Syntax::is_known(&path) && is_unread && path.is_file() {
                unread.entry(unread_kind(&path)).or_default().push(path);
            }
        }
        let ignores = self.ignores().ok();
        for (why, mut files) in unread {
            files.retain(|path| !ignores.as_ref().is_some_and(|own| own.covers_named(path)));
            let Some(first) = files.first().map(|path| paths::display(path)) else { continue };
            terminal::warn(&match files.len() - 1 {
                0 => format!("{first} was not checked: {why}"),
                more => format!("{first} and {more} more were not checked: {why}"),
            });
        }
    }

    /// A walk that ends with no file to check must not pass for a clean one.
    pub fn check_not_empty(&self, workload: &Workload) -> Result<()> {
        if !workload.files.is_empty() || workload.projects.is_empty() || !self.walks() {
            return Ok(());
        }
        if workload.skipped > 0 {
            let found = counted(workload.skipped, "file");
            terminal::warn(&format!(
                "nothing was checked: the config leaves out the {found} found; see its `ignore` and `build`"
            ));
        } else if !self.allow_empty_input {
            let roots: Vec<String> = self.roots().iter().map(|root| paths::slashed(root)).collect();
            return Err(self.nothing_found(&roots.join(", ")));
        }
        Ok(())
    }

    pub fn find(&self) -> Result<Inputs> {
        let roots = self.roots();
        let mut found = files::find(&roots, &self.ignores()?, &Syntax::is_readable)?;
        if !self.allow_empty_input {
            if found.paths.is_empty() && found.problems.is_empty() && !found.unmatched.is_empty() {
                return Err(self.nothing_found(&found.unmatched.join(", ")));
            }
            let missing = found
                .unmatched
                .iter()
                .filter(|text| !paths::is_glob(text) && !Path::new(text).exists());
            found.problems.extend(
                missing.map(|path| format!("{path}: there is no such file; check the path")),
            );
        }
        found.problems.iter().for_each(|problem| terminal::error(problem));
        Ok(Inputs { paths: found.paths, has_failures: !found.problems.is_empty() })
    }
}

/// Why a file that is no stylesheet may not be read.
pub fn unread_kind(path: &Path) -> &'static str {
    if Syntax::is_template(path) {
        "server templates are read only with --templates"
    } else if Syntax::is_script(path) {
        "scripts are read only with --scripts or --tailwind"
    } else {
        "huelint does not read this kind of file"
    }
}

pub fn report_failure(path: &Path, cause: &str) {
    terminal::error(&format!("{}: {cause}", paths::display(path)));
}

pub fn report_warning(path: &Path, cause: &str) {
    terminal::warn(&format!("{}: {cause}", paths::display(path)));
}

const MOST_WAITING: usize = 32;

struct Queue<R, C> {
    due: usize,
    waiting: BTreeMap<usize, R>,
    /// Taken by one thread at a time and run outside the lock, so a slow write holds no other up.
    consume: Option<C>,
}

/// Does `work` in parallel and hands the results to `consume` in order, as soon as each is due.
pub fn in_order<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    mut consume: impl FnMut(&T, R) + Send,
) {
    if let [only] = items {
        return consume(only, work(only));
    }
    let queue = Mutex::new(Queue { due: 0, waiting: BTreeMap::new(), consume: Some(consume) });
    let drained = Condvar::new();
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    items.iter().enumerate().par_bridge().for_each(|(index, item)| {
        let result = work(item);
        let mut state = lock();
        state.waiting.insert(index, result);
        let Some(mut consume) = state.consume.take() else {
            // Behind a slow reader, such as a pager, results must not pile up.
            let is_full = |state: &mut Queue<R, _>| {
                state.consume.is_none() && state.waiting.len() > MOST_WAITING
            };
            return drop(drained.wait_while(state, is_full));
        };
        loop {
            let next = state.due;
            let Some(result) = state.waiting.remove(&next) else { break };
            state.due += 1;
            drop(state);
            consume(&items[next], result);
            state = lock();
        }
        state.consume = Some(consume);
        drained.notify_all();
    });
}
