//! Folders that hold other people's code, or the output of a build.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::base::paths;
use crate::model::survey::Survey;

const NAMES: [&str; 19] = [
    "vendor",
    "vendors",
    "vendored",
    "third_party",
    "third-party",
    "thirdparty",
    "3rdparty",
    "bower_components",
    "site-packages",
    "dist",
    "build",
    "out",
    "coverage",
    "storybook-static",
    "_site",
    ".next",
    ".nuxt",
    ".svelte-kit",
    ".output",
];

/// The outermost such folder on a path from the project's root.
pub fn folder_of(path: &Path) -> Option<PathBuf> {
    let is_known =
        |part: &std::ffi::OsStr| NAMES.iter().any(|name| part.eq_ignore_ascii_case(name));
    let position = path.parent()?.iter().position(is_known)?;
    Some(path.iter().take(position + 1).collect())
}

/// Those that hold stylesheets, in .gitignore syntax.
pub fn patterns(survey: &Survey) -> Vec<String> {
    let folders: BTreeSet<PathBuf> =
        survey.files().filter_map(|(file, _)| folder_of(file)).collect();
    folders.iter().map(|folder| format!("/{}/", globset::escape(&paths::slashed(folder)))).collect()
}
