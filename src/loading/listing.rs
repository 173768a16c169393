//! A project's files, found by one walk for all who need them.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::config;
use crate::base::paths;
use crate::model::syntax::Syntax;
use crate::platform::files;

/// Scripts and templates, which can set a custom property whether or not they are checked.
const CODE: [&str; 12] =
    ["js", "jsx", "mjs", "ts", "tsx", "mts", "php", "erb", "twig", "liquid", "njk", "hbs"];

pub struct Listing {
    pub root: PathBuf,
    paths: OnceLock<Vec<PathBuf>>,
}

impl Listing {
    /// The walk happens when the paths are first asked for.
    pub fn of(root: &Path) -> Self {
        Self { root: root.to_owned(), paths: OnceLock::new() }
    }

    /// The stylesheets, scripts, templates and configs that git does not ignore.
    pub fn paths(&self) -> &[PathBuf] {
        let is_wanted = |path: &Path| {
            Syntax::is_known_or_script(path) || is_code(path) || path.ends_with(config::FILE_NAME)
        };
        self.paths.get_or_init(|| files::project_files(&self.root, is_wanted))
    }
}

pub fn is_code(path: &Path) -> bool {
    paths::has_extension(path, &CODE)
}
