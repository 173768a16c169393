//! Reads a project's stylesheets for the survey.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::config;
use super::stylesheets::{self, Overlays};
use crate::base::{guard, paths};
use crate::model::survey::{Facts, Survey};
use crate::model::syntax::{self, Reading, Syntax};
use crate::platform::files;

/// Says whether a file is the authors' own, so that its uses of tokens show their habits.
pub type IsOwn<'a> = &'a (dyn Fn(&Path) -> bool + Sync);

pub fn build(root: &Path, overlays: &Overlays, reading: &Reading, is_own: IsOwn) -> Survey {
    let is_read =
        |path: &Path| Syntax::is_known(path) || (reading.is_on() && Syntax::is_script(path));
    let mut paths = files::project_files(root, |path| {
        (is_read(path) && !paths::is_minified(path)) || path.ends_with(config::FILE_NAME)
    });
    // A folder with a config of its own is another project.
    let is_inner_config =
        |path: &&PathBuf| path.ends_with(config::FILE_NAME) && path.parent() != Some(root);
    let others: Vec<PathBuf> =
        paths.iter().filter(is_inner_config).map(|path| path.with_file_name("")).collect();
    paths.retain(|path| is_read(path) && !others.iter().any(|other| path.starts_with(other)));
    paths.extend(overlays.keys().cloned());
    paths.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    paths.dedup();

    let read = |path: &PathBuf| {
        let text = stylesheets::read(path, overlays).unwrap_or_default();
        facts(root, path, &text, reading, is_own)
    };
    let mut survey = Survey::default();
    for (path, facts) in paths.iter().zip(in_parallel(&paths, read)) {
        survey.set(&paths::relative(path, root), facts);
    }
    survey
}

/// A file that cannot be parsed adds nothing; checking it reports why.
pub fn facts(root: &Path, path: &Path, text: &str, reading: &Reading, is_own: IsOwn) -> Facts {
    let read = || {
        let sheet = syntax::parse_with(text, Syntax::of_any(path), path, reading).ok()?;
        Some(Facts::of(&sheet, &paths::relative(path, root), is_own(path)))
    };
    guard::contain(read).flatten().unwrap_or_default()
}

/// The survey is built when one of rayon's threads first needs it, while the others wait for it.
/// So it cannot use those threads, and starts its own.
fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    const FILES_WORTH_A_THREAD: usize = 16;
    let next = AtomicUsize::new(0);
    let run = || {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return done };
            done.push((index, work(item)));
        }
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let mut results = std::thread::scope(|scope| {
        let helpers: Vec<_> =
            (1..cores.min(items.len() / FILES_WORTH_A_THREAD)).map(|_| scope.spawn(run)).collect();
        let mut results = run();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
