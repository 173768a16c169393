//! Finds the file on disk that an import or a link means, also in installed packages.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::base::{limits, paths};
use crate::model::graph::{self, Files, How, Manifest};
use crate::model::syntax::Dialect;
use crate::platform::files::{self, git};

/// For an import in a stylesheet. `from` is absolute.
pub fn resolve(from: &Path, specifier: &str, dialect: Dialect) -> Option<PathBuf> {
    graph::resolve(&Disk, from, specifier, How::Import(dialect))
}

pub struct Disk;

impl Files for Disk {
    fn has(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn package(&self, name: &str, folder: &Path) -> Option<(PathBuf, Cow<'_, Manifest>)> {
        let mut places = folder.ancestors().map(|above| above.join("node_modules").join(name));
        let package = places.find(|place| place.is_dir())?;
        let text = files::read_text(&package.join("package.json"), limits::THEME_BYTES);
        Some((package, Cow::Owned(Manifest::parse(&text.unwrap_or_default()))))
    }

    fn top<'a>(&'a self, folder: &'a Path) -> &'a Path {
        git::root_of(folder).unwrap_or(paths::current_dir())
    }
}
