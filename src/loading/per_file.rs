//! Works something out from each of a project's files, and keeps the answers in the cache.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::base::parallel::in_parallel;
use crate::platform::cache::Entry;

/// A smaller project is read as fast as its cache would be.
pub const FEWEST_CACHED: usize = 16;

/// For each file: its state, and its answer, still encoded so that all threads can decode them.
type Stored<'a, S> = FxHashMap<&'a str, (S, &'a [u8])>;

/// The answer of `read` for each of the `paths`.
///
/// A stored answer is used while the file's `state` is the same, so that must have the file's
/// stamp. Nothing is stored for a file that has no state, or that cannot be read.
pub fn answers<S, T>(
    paths: &[PathBuf],
    cache: Option<Entry>,
    state: impl Fn(&Path) -> Option<S> + Sync,
    read: impl Fn(&Path) -> Option<T> + Sync,
) -> Vec<T>
where
    S: Copy + PartialEq + Send + Sync + Serialize + DeserializeOwned,
    T: Default + Send + Serialize + DeserializeOwned,
{
    let Some(cache) = cache else {
        return in_parallel(paths, |path| read(path).unwrap_or_default());
    };
    let bytes = cache.read().unwrap_or_default();
    let stored: Stored<S> = postcard::from_bytes(&bytes).unwrap_or_default();
    let answer_for = |path: &PathBuf| {
        let Some((name, state)) = path.to_str().zip(state(path)) else {
            return (read(path).unwrap_or_default(), None);
        };
        if let Some((known, bytes)) = stored.get(name)
            && *known == state
            && let Ok(answer) = postcard::from_bytes(bytes)
        {
            return (answer, None);
        }
        let Some(answer) = read(path) else { return (T::default(), None) };
        let fresh = postcard::to_allocvec(&answer).ok().map(|bytes| (state, bytes));
        (answer, fresh)
    };
    let (answers, fresh): (Vec<T>, Vec<_>) = in_parallel(paths, answer_for).into_iter().unzip();

    if fresh.iter().any(Option::is_some) {
        let mut kept = Stored::default();
        for (path, fresh) in paths.iter().zip(&fresh) {
            let Some(name) = path.to_str() else { continue };
            let fresh = fresh.as_ref().map(|(state, bytes)| (*state, &bytes[..]));
            if let Some(entry) = fresh.or(stored.get(name).copied()) {
                kept.insert(name, entry);
            }
        }
        cache.write(&kept);
    }
    answers
}
