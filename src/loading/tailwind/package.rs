//! Which Tailwind a package has.

use std::path::{Path, PathBuf};

use serde_json::Value as Json;

use super::read;
use crate::base::color::Color;
use crate::base::document;
use crate::model::syntax::{self, Syntax, script};

fn manifest(folder: &Path) -> Json {
    read(&folder.join("package.json"))
        .and_then(|text| document::parse_json(&text).ok())
        .unwrap_or_default()
}

/// The range of versions that the project's package.json asks for.
pub fn dependency(root: &Path, package: &str) -> Option<String> {
    let manifest = manifest(root);
    let mut lists = ["dependencies", "devDependencies", "peerDependencies"].into_iter();
    lists.find_map(|list| manifest[list][package].as_str()).map(String::from)
}

/// `None` for a range such as `>=3`, `^3 || ^4` or `catalog:`, which names no one major version.
fn major_in(range: &str) -> Option<u32> {
    let version = range.rsplit('@').next()?.trim_start_matches(['^', '~', '=', 'v']);
    version.split('.').next()?.parse().ok().filter(|_| !range.contains('|'))
}

fn asked_major(folder: &Path) -> Option<u32> {
    major_in(&dependency(folder, "tailwindcss")?)
}

/// The installed package and its major version. One that is hoisted above the folder, and is not
/// the version that the folder asks for, is another workspace's.
fn installed(folder: &Path) -> Option<(PathBuf, u32)> {
    let mut places = folder.ancestors().map(|above| above.join("node_modules/tailwindcss"));
    let package = places.find(|package| package.is_dir())?;
    let major = major_in(manifest(&package)["version"].as_str()?)?;
    let is_own = package.starts_with(folder) || asked_major(folder).is_none_or(|own| own == major);
    is_own.then_some((package, major))
}

pub fn major(folder: &Path) -> Option<u32> {
    installed(folder).map(|(_, major)| major).or_else(|| asked_major(folder))
}

/// The values differ between versions, so they are read from the one that is installed.
pub fn palette(folder: &Path) -> Vec<(String, Color)> {
    let mut colors = Vec::new();
    let Some((package, _)) = installed(folder) else { return colors };
    let css = read(&package.join("theme.css")).unwrap_or_default();
    for sheet in syntax::parse(&css, Syntax::CSS).iter() {
        for &id in &sheet.definitions {
            let name = sheet.head(id).strip_prefix("--color-").map(String::from);
            colors.extend(name.zip(Color::parse(sheet.value(id))));
        }
    }
    let table = script::entries(&read(&package.join("src/public/colors.js")).unwrap_or_default());
    for entry in table {
        let color = entry.text.and_then(|text| Color::parse(&text));
        colors.extend(color.map(|color| (entry.keys.join("-"), color)));
    }
    colors
}
