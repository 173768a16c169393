//! Finds the file that an import in a stylesheet means, without the project's bundler.

use std::path::{Path, PathBuf};

use serde_json::Value as Json;

use crate::base::{document, limits, paths};
use crate::model::syntax::Dialect;
use crate::model::variables::imports::candidates;
use crate::platform::files::{self, git};

/// Looks beside the file, then in the installed packages, then where an alias or a load path
/// usually points.
pub fn resolve(from: &Path, specifier: &str, dialect: Dialect) -> Option<PathBuf> {
    if specifier.contains("//") || specifier.starts_with("data:") || specifier.starts_with("sass:")
    {
        return None;
    }
    let folder = from.parent()?;
    let specifier = specifier.split('?').next()?;
    if !specifier.starts_with('/')
        && let Some(beside) = find_in(folder, specifier, dialect)
    {
        return Some(beside);
    }
    if specifier.starts_with('.') {
        return None;
    }
    let package = specifier.trim_start_matches("pkg:").trim_start_matches('~');
    if !package.starts_with('/') {
        let mut installed = folder.ancestors().map(|above| above.join("node_modules"));
        if let Some(found) = installed.find_map(|modules| in_package(&modules, package, dialect)) {
            return Some(found);
        }
    }
    let inner = match specifier.split_once('/') {
        Some(("" | "@" | "~" | "#", rest)) => rest,
        _ => package.trim_start_matches(['@', '$']),
    };
    let top = git::root_of(folder).unwrap_or(paths::current_dir());
    let mut own_folders = folder.ancestors().take_while(|above| above.starts_with(top));
    own_folders
        .find_map(|above| {
            find_in(above, inner, dialect).or_else(|| find_in(&above.join("src"), inner, dialect))
        })
        .filter(|found| found != from)
}

fn find_in(folder: &Path, specifier: &str, dialect: Dialect) -> Option<PathBuf> {
    let mut options = Vec::new();
    if matches!(dialect, Dialect::Scss | Dialect::Sass | Dialect::Less | Dialect::Stylus) {
        options = candidates(folder, specifier, dialect);
    }
    for ending in ["", ".css", "/index.css"] {
        options.push(paths::normalize(&folder.join(format!("{specifier}{ending}"))));
    }
    options.into_iter().find(|path| crate::model::syntax::Syntax::is_known(path) && path.is_file())
}

/// A package's manifest may name its stylesheets in `exports`, `sass` or `style`.
fn in_package(modules: &Path, specifier: &str, dialect: Dialect) -> Option<PathBuf> {
    let name_parts = if specifier.starts_with('@') { 2 } else { 1 };
    let parts: Vec<&str> = specifier.splitn(name_parts + 1, '/').collect();
    let package = modules.join(parts.get(..name_parts)?.join("/"));
    let inner = parts.get(name_parts);
    let manifest = files::read_text(&package.join("package.json"), limits::THEME_BYTES);
    let manifest: Json = manifest.and_then(|text| document::parse_json(&text)).unwrap_or_default();
    let exported = &manifest["exports"][inner.map_or(".".into(), |inner| format!("./{inner}"))];
    let keys: &[&str] = if dialect.is_sass() { &["sass", "style"] } else { &["style"] };
    let mut named: Vec<&Json> = keys.iter().map(|key| &exported[key]).collect();
    named.extend([exported, &exported["default"]]);
    if inner.is_none() {
        named.extend(keys.iter().map(|key| &manifest[key]));
    }
    let mut named = named.into_iter().filter_map(Json::as_str);
    named
        .find_map(|path| find_in(&package, path, dialect))
        .or_else(|| find_in(modules, specifier, dialect))
}
