//! The load graph: which files bring which onto a page, and in which order.
//!
//! `links`, `markup` and `script` read what each file says that it loads. `resolve` and `known` find
//! the files that are meant, and `reach` works out from the result where the theme arrives.
//!
//! ```text
//! home.html ─ extends ─▶ base.html ─ link ─▶ site.css ─ built from ─▶ site.scss ─ @use ─▶ _theme.scss
//! ```

mod ground;
mod known;
mod links;
mod manifest;
mod markup;
mod reach;
mod resolve;
mod script;
mod signs;
mod walk;

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use ground::Ground;
pub use links::{How, Link, Loads};
pub use manifest::Manifest;
pub use reach::{Entries, ThemeReach};
pub use resolve::{Files, resolve, split_package};
pub use signs::Stated;

use crate::base::parallel::in_parallel;
use crate::model::syntax::Syntax;

/// A file's path from the project's root.
pub type File = Arc<Path>;

/// A file's place among all, which are sorted by their paths.
type FileId = usize;

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
    ids: FxHashMap<File, FileId>,
}

struct Node {
    file: File,
    loads: Arc<Loads>,
    /// For each link, the file that it means, if that is in the project.
    targets: Vec<Option<FileId>>,
    /// The stylesheet that it is built from.
    source: Option<FileId>,
    /// Each file that loads it, with the index of the link.
    importers: Vec<(FileId, usize)>,
    /// The nearest `package.json` at or above it.
    package: Option<FileId>,
}

/// A link by which a page gets a stylesheet.
pub struct Loaded<'a> {
    pub from: &'a File,
    pub link: &'a Link,
    /// `None` for a URL, an installed package, and a file that git ignores or that is missing.
    pub file: Option<&'a File>,
}

impl Graph {
    pub fn new<'a>(files: impl Iterator<Item = (&'a File, &'a Arc<Loads>)>) -> Self {
        let node = |(file, loads): (&File, &Arc<Loads>)| Node {
            file: file.clone(),
            loads: loads.clone(),
            targets: Vec::new(),
            source: None,
            importers: Vec::new(),
            package: None,
        };
        let mut nodes: Vec<Node> = files.map(node).collect();
        nodes.sort_unstable_by(|a, b| a.file.as_os_str().cmp(b.file.as_os_str()));
        let ids = nodes.iter().enumerate().map(|(id, node)| (node.file.clone(), id)).collect();
        let mut graph = Self { nodes, ids };
        graph.resolve_links();
        graph.find_packages();
        graph
    }

    fn resolve_links(&mut self) {
        let known = known::Known::new(&self.nodes, &self.ids);
        let found = in_parallel(&Vec::from_iter(0..self.nodes.len()), |&id| {
            let links = self.nodes[id].loads.links.iter();
            (Vec::from_iter(links.map(|link| known.find(id, link))), known.source_of(id))
        });
        for (id, (targets, source)) in found.into_iter().enumerate() {
            for (index, target) in targets.iter().enumerate() {
                if let Some(target) = *target {
                    self.nodes[target].importers.push((id, index));
                }
            }
            (self.nodes[id].targets, self.nodes[id].source) = (targets, source);
        }
        // `site.scss` is not the source of `site.css` if another file imports `site.scss`, or if
        // `site.scss` imports `site.css`.
        for id in 0..self.nodes.len() {
            let is_import = |&(from, index): &(FileId, usize)| {
                matches!(self.nodes[from].loads.links[index].how, How::Import(_))
            };
            let is_part = |source: &FileId| {
                self.nodes[*source].importers.iter().any(is_import)
                    || self.nodes[*source].targets.contains(&Some(id))
            };
            self.nodes[id].source = self.nodes[id].source.filter(|source| !is_part(source));
        }
    }

    fn find_packages(&mut self) {
        let manifests =
            self.nodes.iter().enumerate().filter(|(_, own)| own.loads.manifest.is_some());
        let folders: FxHashMap<&Path, FileId> =
            manifests.filter_map(|(id, own)| Some((own.file.parent()?, id))).collect();
        if folders.is_empty() {
            return;
        }
        let nearest = |node: &Node| node.file.ancestors().find_map(|own| folders.get(own).copied());
        let packages = Vec::from_iter(self.nodes.iter().map(nearest));
        for (node, package) in self.nodes.iter_mut().zip(packages) {
            node.package = package;
        }
    }

    /// What a file loads, and how.
    fn edges(&self, id: FileId) -> impl Iterator<Item = (FileId, How)> {
        let node = &self.nodes[id];
        let linked = node.targets.iter().zip(&node.loads.links);
        let linked = linked.filter_map(|(target, link)| Some(((*target)?, link.how)));
        linked.chain(node.source.map(|source| (source, How::Source)))
    }

    /// The files that bring this one in, each with its link.
    pub fn importers(&self, file: &Path) -> impl Iterator<Item = (&File, &Link)> {
        let importers = self.ids.get(file).into_iter().flat_map(|&id| &self.nodes[id].importers);
        importers
            .map(|&(from, index)| (&self.nodes[from].file, &self.nodes[from].loads.links[index]))
    }

    /// The Sass, Less or Stylus file that this CSS is built from, or the CSS that it is minified from.
    pub fn source_of(&self, file: &Path) -> Option<&File> {
        Some(&self.nodes[self.nodes[*self.ids.get(file)?].source?].file)
    }

    /// The files that have `<html>`, in the order of their paths.
    pub fn documents(&self) -> impl Iterator<Item = &File> {
        self.nodes.iter().filter(|node| node.loads.is_document).map(|node| &node.file)
    }

    /// The stylesheets that a page or a script leads to, in the order of the cascade: what a sheet
    /// imports comes before the sheet. Each file is listed once.
    pub fn stylesheets(&self, entry: &Path) -> Vec<Loaded<'_>> {
        let Some(&entry) = self.ids.get(entry) else { return Vec::new() };
        let (mut found, mut seen) = (Vec::new(), FxHashSet::from_iter([entry]));
        // Each file that is being gone through, with the index of its next link.
        let mut open = vec![(entry, 0)];
        while let Some(&(id, index)) = open.last() {
            let node = &self.nodes[id];
            match node.targets.get(index) {
                Some(&Some(target)) if seen.insert(target) => open.push((target, 0)),
                _ => {
                    let is_done = index == node.targets.len();
                    if is_done {
                        open.pop();
                    }
                    let Some((from, index)) = open.last_mut() else { break };
                    if is_done || node.targets[*index].is_none() {
                        found.extend(self.stylesheet(*from, *index));
                    }
                    *index += 1;
                }
            }
        }
        found
    }

    fn stylesheet(&self, from: FileId, index: usize) -> Option<Loaded<'_>> {
        let node = &self.nodes[from];
        let (link, file) =
            (&node.loads.links[index], node.targets[index].map(|id| &self.nodes[id].file));
        let name = file.map_or(Path::new(&link.target), |file| file);
        let is_stylesheet = match link.how {
            How::Import(_) | How::Stylesheet => true,
            How::Module | How::Script => matches!(Syntax::of(name), Some(Syntax::Stylesheet(_))),
            How::Text | How::Template | How::Source => false,
        };
        is_stylesheet.then_some(Loaded { from: &node.file, link, file })
    }
}
