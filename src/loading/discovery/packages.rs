//! The parts of a repository that could each have a theme: its packages, and its docs and examples.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::loading::ownership::names;
use crate::model::graph::Manifest;
use crate::model::lexicon::paths::{DOCS, EXAMPLES};
use crate::model::survey::Survey;

/// Each package is known by its folder, from the project's root.
pub struct Packages {
    /// The other packages of this repository that each depends on.
    dependencies: FxHashMap<PathBuf, Vec<PathBuf>>,
}

impl Packages {
    pub fn of_project(survey: &Survey) -> Self {
        let mut manifests: Vec<(PathBuf, &Manifest)> = Vec::new();
        for (file, facts) in survey.files() {
            manifests
                .extend(facts.loads.manifest.as_deref().map(|own| (file.with_file_name(""), own)));
        }
        let mut dependencies = FxHashMap::default();
        for (folder, manifest) in &manifests {
            let listed =
                manifests.iter().filter(|(_, other)| manifest.dependencies.contains(&other.name));
            dependencies.insert(folder.clone(), listed.map(|(other, _)| other.clone()).collect());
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
    let is_aside = |name: &String| {
        DOCS.contains(&name.as_str())
            || EXAMPLES.contains(&name.as_str())
            || name.ends_with("-docs")
    };
    let depth = folders.iter().position(is_aside)?;
    let above = &folders[..depth];
    if names::is_among_features(above, file) || above.iter().any(|name| name == "src") {
        return None;
    }
    file.ancestors().nth(folders.len() - depth)
}
