//! Reads a project's files for the survey.

use std::path::{Path, PathBuf};

use super::listing::{Listing, is_manifest};
use super::stylesheets::{self, Overlays};
use super::{config, per_file};
use crate::base::{guard, paths};
use crate::model::graph::Loads;
use crate::model::survey::{Facts, Survey};
use crate::model::syntax::{self, Reading, Syntax};
use crate::model::theme::Theme;
use crate::platform::cache::{Entry, Stamp};

/// Says whether a file is the authors' own, so that its uses of tokens show their habits.
pub type IsOwn<'a> = &'a (dyn Fn(&Path) -> bool + Sync);

/// With a `theme`, what is said about other custom properties than its tokens is left out.
pub fn build(
    listing: &Listing,
    overlays: &Overlays,
    reading: &Reading,
    is_own: IsOwn,
    theme: Option<&Theme>,
) -> Survey {
    let root = listing.root.as_path();
    // A folder with a config of its own is another project.
    let is_inner_config =
        |path: &&PathBuf| path.ends_with(config::FILE_NAME) && path.parent() != Some(root);
    let others: Vec<PathBuf> = listing
        .paths()
        .iter()
        .filter(is_inner_config)
        .map(|path| path.with_file_name(""))
        .collect();
    let is_read = |path: &&PathBuf| {
        !path.ends_with(config::FILE_NAME) && !others.iter().any(|other| path.starts_with(other))
    };
    let mut paths: Vec<PathBuf> = listing.paths().iter().filter(is_read).cloned().collect();
    paths.extend(overlays.keys().cloned());
    paths.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    paths.dedup_by(|a, b| a.as_os_str() == b.as_os_str());

    // Tailwind's setup changes what a file means, and has no stamp.
    let is_cached = paths.len() >= per_file::FEWEST_CACHED && reading.tailwind.is_none();
    let key = format!("survey {:?}", (root, reading.scripts, reading.templates, reading.is_native));
    let tokens = theme.iter().flat_map(|theme| &theme.tokens).map(|token| &*token.name);
    let cache = is_cached.then(|| Entry::of(std::iter::once(key.as_str()).chain(tokens))).flatten();
    let state = |path: &Path| {
        let stamp = Stamp::of(path).filter(|_| !overlays.contains_key(path))?;
        Some((stamp, is_own(path)))
    };
    let read = |path: &Path| {
        // A minified file is only something that pages link to.
        if paths::is_minified(path) {
            return Some(Facts::default());
        }
        Some(facts(root, path, &stylesheets::read(path, overlays)?, reading, is_own, theme))
    };
    let mut survey = Survey::default();
    for (path, facts) in paths.iter().zip(per_file::answers(&paths, cache, state, read)) {
        survey.set(&paths::relative(path, root), facts);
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
        if is_manifest(path) {
            return Some(Facts::only(Loads::of_manifest(text)));
        }
        if Syntax::is_script(path) && !reading.is_on() {
            return Some(Facts::only(Loads::of_script(text, path)));
        }
        let sheet = syntax::parse_with(text, Syntax::of_any(path), path, reading).ok()?;
        // A template can hold the theme, or rely on it, even where its own styles are not checked.
        let has_habits = is_own(path) && (reading.templates || !Syntax::is_template(path));
        Some(Facts::of(&sheet, &paths::relative(path, root), has_habits, &is_wanted))
    };
    guard::contain(read).flatten().unwrap_or_default()
}
