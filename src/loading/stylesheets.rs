//! Reads a project's stylesheets for what they say about one another.

use super::config::Config;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::base::{guard, limits};
use crate::model::syntax::Syntax;
use crate::model::variables::Index;
use crate::platform::files::{self, git};

/// Text that stands in for a file on disk: stdin, the staged version, an editor's buffer.
pub type Overlays = FxHashMap<PathBuf, String>;

pub fn read(path: &Path, overlays: &Overlays) -> Option<String> {
    match overlays.get(path) {
        Some(text) => Some(text.clone()),
        None => files::read_text(path, limits::STYLESHEET_BYTES).ok(),
    }
}

/// The `checked` files, and the wanted ones under `root` or beside a checked file outside it.
pub fn around(root: &Path, checked: &[&Path], is_wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let outside = checked.iter().filter(|path| !path.starts_with(root));
    let mut roots: Vec<&Path> =
        outside.filter_map(|path| git::root_of(path).or(path.parent())).collect();
    roots.push(root);
    roots.sort();
    roots.dedup_by(|inner, outer| inner.starts_with(outer));
    let mut paths: Vec<PathBuf> =
        roots.iter().flat_map(|root| files::project_files(root, &is_wanted)).collect();
    paths.extend(checked.iter().map(|path| path.to_path_buf()));
    paths.sort();
    paths.dedup();
    paths
}

/// Reads the preprocessor variables that the `checked` files may depend on.
pub fn index_variables<'a>(
    config: &Config,
    checked: impl Iterator<Item = &'a Path>,
    overlays: &Overlays,
) -> Index {
    let (root, follows) = (&config.root, config.follows_variables());
    let needs_index = |path: &&Path| match Syntax::of(path) {
        Some(Syntax::Markup(_)) if !follows => has_less_or_stylus(path, overlays),
        syntax => syntax.is_some_and(|syntax| Index::is_needed_for(syntax, follows)),
    };
    let checked: Vec<&Path> = checked.filter(needs_index).collect();
    if checked.is_empty() {
        return Index::default();
    }
    // Components matter only as entries, so without following only the checked ones are read.
    let is_wanted = |path: &Path| match Syntax::of(path) {
        Some(Syntax::Markup(_)) => follows,
        syntax => syntax.is_some_and(|syntax| Index::is_needed_for(syntax, follows)),
    };
    let paths = around(root, &checked, is_wanted);
    let is_listed = |path: &Path| config.entries.is_match(crate::base::paths::relative(path, root));
    let is_entry = (!config.entries.is_empty()).then_some(&is_listed as &dyn Fn(&Path) -> bool);
    guard::contain(|| {
        Index::build(
            &paths,
            &|path| read(path, overlays),
            &super::imports::resolve,
            follows,
            is_entry,
        )
    })
    .unwrap_or_else(Index::failed)
}

/// A quick look that saves indexing a project for components whose styles are CSS or Sass.
fn has_less_or_stylus(path: &Path, overlays: &Overlays) -> bool {
    let text = read(path, overlays).unwrap_or_default();
    ["less\"", "less'", "styl\"", "styl'", "stylus\"", "stylus'"]
        .iter()
        .any(|ending| text.contains(ending))
}
