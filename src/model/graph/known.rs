//! The files that the survey has seen, and which of them a link means when no exact path says.
//!
//! A server or a bundler maps `/static/css/site.css` to `assets/css/site.scss` by settings that
//! huelint cannot run. So the last resort is the one file whose path ends most like the link's.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::links::{How, Link};
use super::manifest::Manifest;
use super::resolve::{Files, resolve, split_package, without_alias};
use super::{FileId, Node};
use crate::base::paths;
use crate::model::syntax::{Host, Syntax};

pub(super) struct Known<'a> {
    nodes: &'a [Node],
    ids: &'a FxHashMap<super::File, FileId>,
    folders: FxHashSet<&'a Path>,
    /// By the last of their `parts`.
    by_name: FxHashMap<&'a str, Vec<FileId>>,
    packages: FxHashMap<&'a str, (&'a Path, &'a Manifest)>,
    /// What the manifests depend on, so that `@scope/common` is not taken for an alias.
    listed: FxHashSet<&'a str>,
}

impl Files for Known<'_> {
    fn has(&self, path: &Path) -> bool {
        self.ids.contains_key(path)
    }

    fn has_folder(&self, path: &Path) -> bool {
        self.folders.contains(path)
    }

    fn package(&self, name: &str, _: &Path) -> Option<(PathBuf, Cow<'_, Manifest>)> {
        let (folder, manifest) = *self.packages.get(name)?;
        Some((folder.to_owned(), Cow::Borrowed(manifest)))
    }

    fn top<'a>(&'a self, _: &'a Path) -> &'a Path {
        Path::new("")
    }
}

impl<'a> Known<'a> {
    pub fn new(nodes: &'a [Node], ids: &'a FxHashMap<super::File, FileId>) -> Self {
        let mut known = Self {
            nodes,
            ids,
            folders: FxHashSet::default(),
            by_name: FxHashMap::default(),
            packages: FxHashMap::default(),
            listed: FxHashSet::default(),
        };
        for (id, node) in nodes.iter().enumerate() {
            for folder in node.file.ancestors().skip(1) {
                if !known.folders.insert(folder) {
                    break;
                }
            }
            if let Some((manifest, folder)) = node.loads.manifest.as_ref().zip(node.file.parent()) {
                known.packages.insert(&manifest.name, (folder, manifest));
                known.listed.extend(manifest.dependencies.iter().map(String::as_str));
            } else if let Some(name) = parts(node.file.to_str().unwrap_or_default()).next() {
                known.by_name.entry(name).or_default().push(id);
            }
        }
        known
    }

    pub fn find(&self, from: FileId, link: &Link) -> Option<FileId> {
        let target = link.target.as_str();
        // Most imports of an application's scripts are of installed packages, and end here.
        let is_workspace =
            split_package(target).is_some_and(|(name, _)| self.packages.contains_key(name));
        let name = parts(without_alias(target)).next().unwrap_or_default();
        let may_be_known = target.starts_with('.')
            || is_workspace
            || link.how != How::Module
            || self.by_name.contains_key(name);
        if link.is_url() || !may_be_known {
            return None;
        }
        match resolve(self, &self.nodes[from].file, target, link.how) {
            Some(path) => self.ids.get(&*path).copied(),
            // Blade writes `layouts/app` as `layouts.app`.
            None if link.how == How::Template => self
                .by_ending(from, target, link.how)
                .or_else(|| self.by_ending(from, &target.replace('.', "/"), link.how)),
            None => self.by_ending(from, target, link.how),
        }
    }

    fn by_ending(&self, from: FileId, target: &str, how: How) -> Option<FileId> {
        let is_served = matches!(how, How::Stylesheet | How::Script | How::Template);
        let is_plain = !target.starts_with(['@', '~', '$', '#', '/']);
        // A relative import is exact, and a plain name in a script is a package's.
        let is_exact = target.starts_with('.') || (how == How::Module && is_plain);
        let is_installed = target.contains("node_modules")
            || (!is_served
                && split_package(target).is_some_and(|(name, _)| self.listed.contains(name)));
        if (is_exact && !is_served) || is_installed {
            return None;
        }
        let written: Vec<&str> = parts(without_alias(target)).collect();
        let mut scored = Vec::new();
        for &id in self.by_name.get(written.first()?)? {
            let file = &self.nodes[id].file;
            let own = parts(file.to_str().unwrap_or_default());
            let shared = own.zip(&written).take_while(|(own, written)| own == *written).count();
            // Of an import, only the alias at its start may differ.
            let needed = if is_served { 1 } else { written.len() - usize::from(!is_plain) };
            if id != from && shared >= needed.max(1) && is_of_kind(file, target, how) {
                let nearness = shared_folders(file, &self.nodes[from].file);
                scored.push(((shared, file.ends_with(last_name(target)), nearness), id));
            }
        }
        scored.sort_unstable();
        let (best, id) = scored.pop()?;
        // A name alone, where the link has folders too, has to be the only one of its kind.
        let is_weak = best.0 == 1 && written.len() > 1;
        let is_rival = |(score, other): &((usize, bool, usize), FileId)| {
            (is_weak || *score == best) && !self.are_twins(id, *other)
        };
        (!scored.iter().any(is_rival)).then_some(id)
    }

    /// The Sass, Less or Stylus file that this CSS is probably compiled from, or the CSS that this
    /// is minified from.
    pub fn source_of(&self, css: FileId) -> Option<FileId> {
        let file = &self.nodes[css].file;
        let name = parts(file.to_str().filter(|_| paths::has_extension(file, &["css"]))?).next()?;
        let is_source = |&&id: &&FileId| {
            let other = &self.nodes[id].file;
            let is_css = paths::has_extension(other, &["css"]);
            self.are_twins(css, id)
                && (!is_css || (paths::is_minified(file) && !paths::is_minified(other)))
        };
        let sources = self.by_name.get(name)?.iter().filter(is_source);
        sources.max_by_key(|&&id| shared_folders(file, &self.nodes[id].file)).copied()
    }

    /// Whether two stylesheets of one name lie as a source and its output do: side by side, or as
    /// `scss/a.scss` and `css/a.css`.
    fn are_twins(&self, a: FileId, b: FileId) -> bool {
        let (a, b) = (&self.nodes[a].file, &self.nodes[b].file);
        let is_near = shared_folders(a, b) + 2 >= a.iter().count().max(b.iter().count());
        let differs = a.extension() != b.extension()
            || (a.parent() == b.parent() && paths::is_minified(a) != paths::is_minified(b));
        is_near && differs && [a, b].iter().all(|own| is_of_kind(own, "", How::Stylesheet))
    }
}

fn is_of_kind(file: &Path, target: &str, how: How) -> bool {
    let is_partial = last_name(file.to_str().unwrap_or_default()).starts_with('_');
    match (how, Syntax::of_any(file)) {
        (How::Stylesheet, Syntax::Stylesheet(_)) => !is_partial,
        (How::Import(_), Syntax::Stylesheet(_)) | (How::Script, Syntax::Script(_)) => true,
        (How::Template, Syntax::Markup(Host::Html | Host::Template(_))) => true,
        (How::Module | How::Text, syntax) => match Syntax::is_known(Path::new(target)) {
            true => file.ends_with(last_name(target)),
            false => matches!(syntax, Syntax::Script(_) | Syntax::Markup(Host::Vue)),
        },
        _ => false,
    }
}

fn last_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn shared_folders(a: &Path, b: &Path) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

/// A path's names from the last to the first, without what a link may leave out or spell otherwise:
/// `css/_site.min.css` and `css/site/index.scss` both give `site` and `css`.
pub(super) fn parts(path: &str) -> impl Iterator<Item = &str> {
    let mut names = path.rsplit(['/', '\\']).filter(|name| !matches!(*name, "" | "." | ".."));
    let mut stem = names.next().unwrap_or_default().trim_start_matches('_');
    while let Some((shorter, ending)) = stem.rsplit_once('.') {
        if !matches!(ending, "min" | "blade") && !Syntax::is_readable(Path::new(stem)) {
            break;
        }
        stem = shorter;
    }
    let folder = names.next();
    let is_index = stem == "index" && folder.is_some();
    (!is_index).then_some(stem).into_iter().chain(folder).chain(names)
}
