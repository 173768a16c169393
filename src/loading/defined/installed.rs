//! The stylesheets in `node_modules` that a project loads. The load graph ends at those links.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::base::parallel::in_parallel;
use crate::base::{guard, limits};
use crate::loading::imports::Disk;
use crate::model::graph::{self, How, Link, Loads};
use crate::model::survey::Survey;
use crate::model::syntax::{self, Syntax};
use crate::platform::files;

/// Those that the chosen files link to or import. The results are absolute, as `root` is.
pub fn loaded_by_project(
    root: &Path,
    survey: &Survey,
    is_chosen: impl Fn(&Path) -> bool,
) -> Vec<PathBuf> {
    let manifests = survey.files().filter(|(_, facts)| facts.loads.manifest.is_some());
    let packages: FxHashSet<&Path> = manifests.filter_map(|(file, _)| file.parent()).collect();
    let (mut links, mut seen) = (Vec::new(), FxHashSet::default());
    for (file, facts) in survey.files().filter(|(file, _)| is_chosen(file)) {
        let package = file.ancestors().find(|folder| packages.contains(folder));
        for link in &facts.loads.links {
            // Hundreds of scripts import the same name, which means one thing in each package.
            let is_wanted = match link.target.starts_with('.') {
                true => link.target.contains("node_modules"),
                false => {
                    link.how != How::Template && seen.insert((package, &link.target, link.how))
                }
            };
            links.extend(is_wanted.then(|| (root.join(file), link)));
        }
    }
    links.sort_by(|a, b| a.0.cmp(&b.0));
    let found = in_parallel(&links, |(from, link)| find(from, link));
    IndexSet::<PathBuf>::from_iter(found.into_iter().flatten()).into_iter().collect()
}

/// The same stylesheets, and all that they import in turn.
pub fn with_imports(stylesheets: Vec<PathBuf>) -> Vec<PathBuf> {
    let (mut all, mut pending) = (IndexSet::new(), stylesheets);
    while !pending.is_empty() {
        pending.retain(|path| all.len() < limits::THEME_FILES && all.insert(path.clone()));
        pending = in_parallel(&pending, |path| imported_by(path)).concat();
    }
    all.into_iter().collect()
}

fn imported_by(path: &Path) -> Vec<PathBuf> {
    let text = files::read_text(path, limits::STYLESHEET_BYTES).unwrap_or_default();
    let read = || Some(Loads::of(&syntax::parse(&text, Syntax::of_any(path)).ok()?, path));
    let loads = guard::contain(read).flatten().unwrap_or_default();
    loads.links.iter().filter_map(|link| find(path, link)).collect()
}

fn find(from: &Path, link: &Link) -> Option<PathBuf> {
    graph::resolve(&Disk, from, &link.target, link.how).filter(|found| {
        matches!(Syntax::of(found), Some(Syntax::Stylesheet(_)))
            && found.iter().any(|part| part == "node_modules")
    })
}
