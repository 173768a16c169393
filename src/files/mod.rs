//! The file system: paths, bounded reads, atomic writes and the walk for stylesheets.

pub mod git;
mod walk;
mod write;

use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

pub use walk::{
    Ignores, find_stylesheets, glob_set, is_glob, is_ignored, is_minified, list, project_files,
};
pub use write::{create, replace, save};

use crate::limits;
use crate::text::encoding;

static CURRENT_DIR: LazyLock<PathBuf> =
    LazyLock::new(|| std::env::current_dir().unwrap_or_default());

pub fn current_dir() -> &'static Path {
    &CURRENT_DIR
}

/// Resolves `.` and `..` by the text alone, so a path through a symlink keeps its name.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => drop(normal.pop()),
            other => normal.push(other),
        }
    }
    normal
}

pub fn absolute(path: impl AsRef<Path>) -> PathBuf {
    normalize(&current_dir().join(path))
}

/// With forward slashes on every system.
pub fn slashed(path: &Path) -> String {
    let text = path.to_string_lossy();
    if cfg!(windows) { text.replace('\\', "/") } else { text.into_owned() }
}

/// `path` as reached from the folder `base`; both are absolute.
pub fn relative(path: &Path, base: &Path) -> PathBuf {
    let shared = base
        .ancestors()
        .enumerate()
        .find_map(|(up, folder)| Some((up, path.strip_prefix(folder).ok()?)));
    shared.map_or_else(
        || path.to_owned(),
        |(up, rest)| std::iter::repeat_n(Path::new(".."), up).chain([rest]).collect(),
    )
}

/// For messages: relative inside the working folder, else absolute.
pub fn display(path: &Path) -> String {
    slashed(path.strip_prefix(current_dir()).unwrap_or(path))
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, String> {
    let describe = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => "there is no such file; check the path".to_owned(),
        _ => format!("it cannot be read: {error}"),
    };
    let file = std::fs::File::open(path).map_err(describe)?;
    let size = file.metadata().map_err(describe)?.len();
    if size > limit as u64 {
        return Err(limits::too_large(limit));
    }
    read_from(file, size as usize, limit)
}

pub fn read_from(reader: impl Read, expected: usize, limit: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::with_capacity(expected + 1);
    reader
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| format!("it cannot be read: {error}"))?;
    if bytes.len() > limit { Err(limits::too_large(limit)) } else { Ok(bytes) }
}

pub fn read_text(path: &Path, limit: usize) -> Result<String, String> {
    Ok(encoding::decode(&read(path, limit)?)?.text.into_owned())
}
