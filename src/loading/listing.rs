//! A project's files, found by one walk for all who need them.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::config;
use crate::model::syntax::Syntax;
use crate::platform::files;

pub struct Listing {
    pub root: PathBuf,
    paths: OnceLock<Vec<PathBuf>>,
}

impl Listing {
    /// The walk happens when the paths are first asked for.
    pub fn of(root: &Path) -> Self {
        Self { root: root.to_owned(), paths: OnceLock::new() }
    }

    /// The stylesheets, scripts, templates, manifests and configs that git does not ignore.
    pub fn paths(&self) -> &[PathBuf] {
        let is_wanted = |path: &Path| {
            Syntax::is_readable(path) || is_manifest(path) || path.ends_with(config::FILE_NAME)
        };
        self.paths.get_or_init(|| files::project_files(&self.root, is_wanted))
    }
}

pub fn is_manifest(path: &Path) -> bool {
    path.ends_with("package.json")
}
