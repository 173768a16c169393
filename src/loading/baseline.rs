//! Finds and opens a project's baseline.

use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::base::{limits, paths};
use crate::output::baseline::{Baseline, FILE_NAME};
use crate::platform::files::{self, git};

/// The nearest baseline at or above a project's folder in its repository, or where one would go.
pub fn locate(root: &Path) -> PathBuf {
    let top = git::root_of(root);
    let folders =
        root.ancestors().take_while(|folder| top.is_none_or(|top| folder.starts_with(top)));
    folders
        .map(|folder| folder.join(FILE_NAME))
        .find(|path| path.is_file())
        .unwrap_or_else(|| root.join(FILE_NAME))
}

/// A file that does not exist is an empty baseline.
pub fn load(path: PathBuf) -> Result<Baseline> {
    if !path.exists() {
        return Ok(Baseline::empty(path));
    }
    let text = files::read_text(&path, 8 * limits::THEME_BYTES)
        .map_err(|cause| Error::config(format!("{}: {cause}", paths::display(&path))))?;
    Baseline::parse(path, &text)
}
