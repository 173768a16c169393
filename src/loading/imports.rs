//! Finds the file on disk that an import or a link means, also in installed packages.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::base::{limits, paths};
use crate::model::graph::{self, Files, How, Manifest};
use crate::model::syntax::{Dialect, Syntax};
use crate::model::variables::imports::candidates;
use crate::platform::files::{self, git};

/// For an import in a stylesheet. `from` is absolute.
pub fn resolve(from: &Path, specifier: &str, dialect: Dialect) -> Option<PathBuf> {
    graph::resolve(&Disk, from, specifier, How::Import(dialect))
        .or_else(|| on_load_path(from, specifier, dialect))
}

/// A compiler may be told to look in a folder such as `sass/include`. This is the only file of that
/// name in the folders beside the importing file, or beside the stylesheets above it.
fn on_load_path(from: &Path, specifier: &str, dialect: Dialect) -> Option<PathBuf> {
    const MOST_LEVELS: usize = 3;
    let is_compiled = dialect.is_sass() || matches!(dialect, Dialect::Less | Dialect::Stylus);
    if !is_compiled || specifier.contains(['/', ':', '~', '@']) {
        return None;
    }
    let mut found = Vec::new();
    let top = Disk.top(from.parent()?);
    for above in from.ancestors().skip(1).take(MOST_LEVELS).take_while(|own| own.starts_with(top)) {
        let entries = above.read_dir().into_iter().flatten().flatten();
        let inside = Vec::from_iter(entries.map(|entry| entry.path()));
        if !inside.iter().any(|path| Syntax::of(path) == Some(Syntax::Stylesheet(dialect))) {
            break;
        }
        for folder in inside.iter().filter(|path| path.is_dir()) {
            let mut options = candidates(folder, specifier, dialect).into_iter();
            found.extend(options.find(|path| path.is_file() && path != from));
        }
    }
    found.pop().filter(|_| found.is_empty())
}

pub struct Disk;

impl Files for Disk {
    fn has(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn has_folder(&self, path: &Path) -> bool {
        path.is_dir()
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
