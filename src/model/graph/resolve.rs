//! Finds the file that an import or a link means, without the project's bundler or server.
//!
//! It looks beside the importing file, then in a package of that name, and then where an alias, a
//! load path or a server's root usually points: in each folder above, and in its `src`.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::links::{How, is_url};
use super::manifest::Manifest;
use crate::base::paths;
use crate::model::syntax::{Dialect, Syntax};
use crate::model::variables::imports::candidates;

/// The disk, or the files that the survey has seen.
pub trait Files {
    fn has(&self, path: &Path) -> bool;

    fn has_folder(&self, path: &Path) -> bool;

    /// The folder and the manifest of the package that a file in `folder` gets by this name.
    fn package(&self, name: &str, folder: &Path) -> Option<(PathBuf, Cow<'_, Manifest>)>;

    /// The highest folder above this one that an alias may point to.
    fn top<'a>(&'a self, folder: &'a Path) -> &'a Path;
}

const SCRIPT_ENDINGS: [&str; 8] = ["ts", "tsx", "js", "jsx", "vue", "mjs", "mts", "svelte"];

pub fn resolve(files: &dyn Files, from: &Path, target: &str, how: How) -> Option<PathBuf> {
    if target.is_empty() || is_url(target) || target.starts_with("sass:") {
        return None;
    }
    let (folder, target) = (from.parent()?, target.split('?').next()?);
    let find =
        |base: &Path, inner: &str| find_in(files, base, inner, how).filter(|own| own != from);
    // To a script, `a` is a package even if there is an `a.js` beside it.
    let is_bare_module = matches!(how, How::Module | How::Text) && !target.starts_with('.');
    if !target.starts_with('/')
        && !is_bare_module
        && let Some(beside) = find(folder, target)
    {
        return Some(beside);
    }
    if target.starts_with('.') {
        return None;
    }
    if let Some(found) = in_package(files, folder, target, how) {
        return Some(found);
    }
    let (inner, top) = (without_alias(target), files.top(folder));
    let roots: &[&str] = match how {
        How::Stylesheet | How::Script => &["", "public", "static"],
        _ => &["", "src"],
    };
    let mut above = folder.ancestors().take_while(|above| above.starts_with(top));
    above.find_map(|above| roots.iter().find_map(|root| find(&above.join(root), inner)))
}

/// `@/styles/a`, `~styles/a` and `/styles/a` all give `styles/a`.
pub(super) fn without_alias(target: &str) -> &str {
    match target.split_once('/') {
        Some(("" | "@" | "~" | "#" | "~~" | "@@", rest)) => rest,
        _ => target.trim_start_matches(['~', '@', '$', '#']),
    }
}

/// `~@scope/kit/a.css` gives `@scope/kit` and `a.css`.
pub fn split_package(target: &str) -> Option<(&str, &str)> {
    let target = target.trim_start_matches("pkg:").trim_start_matches('~');
    let target = target.rsplit("node_modules/").next()?;
    let mut slashes = target.match_indices('/').map(|(at, _)| at);
    let end = slashes.nth(usize::from(target.starts_with('@'))).unwrap_or(target.len());
    let (name, inner) = target.split_at(end);
    (!name.is_empty() && !name.starts_with('.')).then(|| (name, inner.trim_start_matches('/')))
}

fn in_package(files: &dyn Files, folder: &Path, target: &str, how: How) -> Option<PathBuf> {
    let (name, inner) = split_package(target)?;
    let (package, manifest) = files.package(name, folder)?;
    let conditions: &[&str] = match how {
        How::Import(dialect) if dialect.is_sass() => &["sass", "style", "", "default"],
        How::Import(_) => &["style", "", "default"],
        _ => &["source", "", "import", "default", "module", "main", "style"],
    };
    let subpath = if inner.is_empty() { ".".to_owned() } else { format!("./{inner}") };
    let mut named = manifest.paths(&subpath, conditions);
    // A workspace's `dist` may not have been built yet.
    let plain = if inner.is_empty() { "index" } else { inner };
    named.extend([plain.to_owned(), format!("src/{plain}")]);
    named.iter().find_map(|path| find_in(files, &package, path, how))
}

/// Tries the endings that the compiler or the bundler would.
fn find_in(files: &dyn Files, folder: &Path, target: &str, how: How) -> Option<PathBuf> {
    let path = paths::normalize(&folder.join(target));
    // An alias is tried in many folders, and each try has some twenty endings.
    if path.parent().is_some_and(|above| !above.as_os_str().is_empty() && !files.has_folder(above))
    {
        return None;
    }
    let with = |ending: &str| {
        let mut longer = path.clone().into_os_string();
        longer.push(ending);
        PathBuf::from(longer)
    };
    let exists = |path: &PathBuf| files.has(path);
    match how {
        How::Import(dialect) => {
            let is_compiled =
                dialect.is_sass() || matches!(dialect, Dialect::Less | Dialect::Stylus);
            let sources =
                if is_compiled { candidates(folder, target, dialect) } else { Vec::new() };
            let plain = ["", ".css", "/index.css"].into_iter().map(with);
            sources.into_iter().chain(plain).filter(|own| Syntax::is_known(own)).find(exists)
        }
        _ if exists(&path) => Some(path),
        How::Module | How::Text | How::Script => {
            // TypeScript imports `a.ts` as `a.js`.
            let is_js = paths::has_extension(&path, &["js", "jsx", "mjs"]);
            let beside = |ending: &&str| match is_js {
                true => path.with_extension(ending),
                false => with(&format!(".{ending}")),
            };
            let inside = |ending: &&str| with(&format!("/index.{ending}"));
            SCRIPT_ENDINGS.iter().map(beside).chain(SCRIPT_ENDINGS.iter().map(inside)).find(exists)
        }
        How::Stylesheet | How::Template | How::Source => None,
    }
}
