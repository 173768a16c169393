//! The parts of a repository that could each have a theme: its packages, and its docs and examples.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use crate::base::{document, limits};
use crate::loading::ownership::names;
use crate::model::survey::Survey;
use crate::platform::files;

/// Folders for what is about the application, and no part of it.
const ASIDE: [&str; 12] = [
    "docs",
    "doc",
    "documentation",
    "website",
    "example",
    "examples",
    "demo",
    "demos",
    "samples",
    "tutorial",
    "tutorials",
    "playground",
];

/// Each package is known by its folder, from the project's root.
pub struct Packages {
    /// The other packages of this repository that each depends on.
    dependencies: FxHashMap<PathBuf, Vec<PathBuf>>,
}

impl Packages {
    pub fn of_project(root: &Path, survey: &Survey) -> Self {
        let mut manifests: Vec<(PathBuf, Json)> = Vec::new();
        for (file, _) in survey.files().filter(|(_, facts)| facts.loads.manifest.is_some()) {
            let text = files::read_text(&root.join(file), limits::THEME_BYTES).unwrap_or_default();
            manifests
                .push((file.with_file_name(""), document::parse_json(&text).unwrap_or_default()));
        }
        let mut dependencies = FxHashMap::default();
        for (folder, manifest) in &manifests {
            let is_listed = |(_, other): &&(PathBuf, Json)| {
                let mut lists = ["dependencies", "devDependencies", "peerDependencies"].into_iter();
                lists.any(|list| manifest[list].get(document::text(&other["name"])).is_some())
            };
            let listed = manifests.iter().filter(is_listed).map(|(other, _)| other.clone());
            dependencies.insert(folder.clone(), listed.collect());
        }
        Self { dependencies }
    }

    pub fn folders(&self) -> impl Iterator<Item = &Path> {
        self.dependencies.keys().map(PathBuf::as_path)
    }

    /// The part that a file is in. The root's is the empty path.
    pub fn of<'a>(&self, file: &'a Path) -> &'a Path {
        let is_package = |folder: &&Path| {
            self.dependencies.contains_key(*folder)
                || folder.parent().is_some_and(|own| own == "apps" || own == "packages")
        };
        let package = || file.ancestors().skip(1).find(is_package);
        aside(file).or_else(package).unwrap_or(Path::new(""))
    }

    pub fn dependencies_of(&self, package: &Path) -> &[PathBuf] {
        self.dependencies.get(package).map_or(&[], Vec::as_slice)
    }
}

/// The outermost folder of docs or examples that a file is in.
pub fn aside(file: &Path) -> Option<&Path> {
    let folders = names::folders(file);
    let is_aside = |name: &String| ASIDE.contains(&name.as_str()) || name.ends_with("-docs");
    let depth = folders.iter().position(is_aside)?;
    let above = &folders[..depth];
    if names::is_among_features(above, file) || above.iter().any(|name| name == "src") {
        return None;
    }
    file.ancestors().nth(folders.len() - depth)
}
