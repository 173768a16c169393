//! Reads a project's stylesheets for the survey.

use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::config;
use super::stylesheets::{self, Overlays};
use crate::base::{guard, paths};
use crate::model::survey::{Facts, Survey};
use crate::model::syntax::{self, Reading, Syntax};
use crate::model::theme::Theme;
use crate::platform::cache::{Entry, Stamp};
use crate::platform::files;

/// Says whether a file is the authors' own, so that its uses of tokens show their habits.
pub type IsOwn<'a> = &'a (dyn Fn(&Path) -> bool + Sync);

/// A smaller project is read as fast as its cache would be.
const FEWEST_CACHED: usize = 16;

/// For each file: its stamp, whether it is the authors' own, and its facts, still encoded so that
/// all threads can decode them.
type Stored<'a> = FxHashMap<&'a str, ((Stamp, bool), &'a [u8])>;

/// With a `theme`, what is said about other custom properties than its tokens is left out.
pub fn build(
    root: &Path,
    overlays: &Overlays,
    reading: &Reading,
    is_own: IsOwn,
    theme: Option<&Theme>,
) -> Survey {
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
    paths.dedup_by(|a, b| a.as_os_str() == b.as_os_str());

    // Tailwind's setup changes what a file means, and has no stamp.
    let is_cached = paths.len() >= FEWEST_CACHED && reading.tailwind.is_none();
    let key = format!("survey {:?}", (root, reading.scripts, reading.is_native));
    let tokens = theme.iter().flat_map(|theme| &theme.tokens).map(|token| &*token.name);
    let cache = is_cached.then(|| Entry::of(std::iter::once(key.as_str()).chain(tokens))).flatten();
    let bytes = cache.as_ref().and_then(Entry::read).unwrap_or_default();
    let stored: Stored = postcard::from_bytes(&bytes).unwrap_or_default();

    let read = |path: &PathBuf| {
        let name = path.to_string_lossy();
        let stamp =
            cache.as_ref().filter(|_| !overlays.contains_key(path)).and_then(|_| Stamp::of(path));
        let state = stamp.filter(|_| path.to_str().is_some()).map(|stamp| (stamp, is_own(path)));
        let known = stored.get(&*name).filter(|(known, _)| Some(*known) == state);
        if let Some(facts) = known.and_then(|(_, bytes)| postcard::from_bytes(bytes).ok()) {
            return (facts, None);
        }
        let Some(text) = stylesheets::read(path, overlays) else { return (Facts::default(), None) };
        let facts = facts(root, path, &text, reading, is_own, theme);
        let fresh = state.and_then(|state| Some((state, postcard::to_allocvec(&facts).ok()?)));
        (facts, fresh)
    };
    let (mut survey, mut added) = (Survey::default(), Vec::new());
    for (path, (facts, fresh)) in paths.iter().zip(in_parallel(&paths, read)) {
        added.extend(fresh.map(|fresh| (path, fresh)));
        survey.set(&paths::relative(path, root), facts);
    }
    if let Some(cache) = cache.filter(|_| !added.is_empty()) {
        let mut stored = stored;
        stored.retain(|name, _| {
            paths.binary_search_by(|path| path.as_os_str().cmp(name.as_ref())).is_ok()
        });
        stored.extend(
            added
                .iter()
                .filter_map(|(path, (state, bytes))| Some((path.to_str()?, (*state, &bytes[..])))),
        );
        cache.write(&stored);
    }
    survey
}

/// A file that cannot be parsed adds nothing; checking it reports why.
pub fn facts(
    root: &Path,
    path: &Path,
    text: &str,
    reading: &Reading,
    is_own: IsOwn,
    theme: Option<&Theme>,
) -> Facts {
    let is_wanted = |name: &str| theme.is_none_or(|theme| theme.id(name).is_some());
    let read = || {
        let sheet = syntax::parse_with(text, Syntax::of_any(path), path, reading).ok()?;
        Some(Facts::of(&sheet, &paths::relative(path, root), is_own(path), &is_wanted))
    };
    guard::contain(read).flatten().unwrap_or_default()
}

/// The survey is built when one of rayon's threads first needs it, while the others wait for it.
/// So it cannot use those threads, and starts its own.
pub fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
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
