//! Paths and globs as text. Nothing here opens a file.

use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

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

pub fn is_glob(text: &str) -> bool {
    text.contains(['*', '?', '[', '{'])
}

pub fn glob_set<'a>(patterns: impl IntoIterator<Item = &'a str>) -> Result<GlobSet, String> {
    let mut set = GlobSetBuilder::new();
    for pattern in patterns {
        let glob =
            GlobBuilder::new(pattern.trim_start_matches("./")).literal_separator(true).build();
        set.add(glob.map_err(|error| error.to_string())?);
    }
    set.build().map_err(|error| error.to_string())
}

pub fn is_minified(path: &Path) -> bool {
    path.file_stem().is_some_and(|stem| has_extension(Path::new(stem), &["min"]))
}
