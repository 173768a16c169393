//! The signs of the theme in a project: the files that put it on a page, and those that rely on it.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::known::parts;
use super::resolve::split_package;
use super::{FileId, Graph, How, Link};
use crate::base::paths;
use crate::model::survey::{Name, Survey};
use crate::model::syntax::Syntax;
use crate::model::theme::{REFERENCE, Theme};

/// What the config says. Paths are from the project's root.
pub struct Stated<'a> {
    /// The files and URLs that the theme was read from.
    pub sources: Vec<String>,
    /// The stylesheets that `theme build` writes.
    pub outputs: Vec<String>,
    pub is_ignored: &'a dyn Fn(&Path) -> bool,
    /// Whether the theme reaches a file, if the config says so by hand.
    pub reach: &'a dyn Fn(&Path) -> Option<bool>,
}

#[cfg(test)]
impl Stated<'_> {
    pub const NOTHING: Self =
        Self { sources: Vec::new(), outputs: Vec::new(), is_ignored: &|_| false, reach: &|_| None };
}

pub(super) struct Signs {
    /// The files that define the tokens, or that load something outside the project which does.
    pub carriers: Vec<FileId>,
    /// The files that use a token without a fallback, which only the theme can give them.
    pub users: Vec<FileId>,
}

/// The theme's tokens that one file sets for a whole page.
#[derive(Default)]
struct DefinedTokens {
    colors: FxHashSet<Name>,
    has_varying: bool,
}

impl Signs {
    pub fn find(graph: &Graph, survey: &Survey, theme: &Theme, stated: &Stated) -> Self {
        let id_of = |path: &String| graph.ids.get(Path::new(path)).copied();
        let sources: FxHashSet<FileId> = stated.sources.iter().filter_map(id_of).collect();
        let defined = definers(graph, survey, theme);
        let mut carriers = among_sources(graph, &sources, &defined);
        carriers.extend(stated.outputs.iter().filter_map(id_of));
        // A copy of the theme, such as the CSS that is built from its Sass or its JSON.
        let colors = theme.tokens.iter().filter(|own| own.paint(REFERENCE).is_some()).count();
        let is_copy = |own: &DefinedTokens| own.colors.len() * 2 > colors;
        carriers.extend(defined.iter().filter(|(_, own)| is_copy(own)).map(|(&id, _)| id));

        let mut outside = Vec::from_iter(stated.sources.iter().chain(&stated.outputs));
        outside.retain(|path| id_of(path).is_none());
        for (id, node) in graph.nodes.iter().enumerate().filter(|_| !outside.is_empty()) {
            let mut links = node.loads.links.iter().zip(&node.targets);
            if links.any(|(link, target)| target.is_none() && leads_outside(link, &outside)) {
                carriers.push(id);
            }
        }
        carriers.sort_unstable();
        carriers.dedup();

        // If a package sets `--brand` in a file of its own, its `var(--brand)` does not show that
        // it has the theme.
        let mut homemade: FxHashSet<(Option<FileId>, Name)> = FxHashSet::default();
        for (id, own) in &defined {
            if !sources.contains(id) && carriers.binary_search(id).is_err() {
                homemade.extend(own.colors.iter().map(|&name| (graph.nodes[*id].package, name)));
            }
        }
        let mut users = Vec::new();
        for (file, facts) in survey.files().filter(|(_, facts)| !facts.needed.is_empty()) {
            let id = graph.ids[file];
            if facts.needed.iter().any(|&name| !homemade.contains(&(graph.nodes[id].package, name)))
            {
                users.push(id);
            }
        }
        // The built theme reads its own tokens, which shows nothing about the pages.
        users.retain(|&id| !stated.outputs.iter().any(|path| id_of(path) == Some(id)));
        users.sort_unstable();
        Self { carriers, users }
    }
}

fn definers(graph: &Graph, survey: &Survey, theme: &Theme) -> FxHashMap<FileId, DefinedTokens> {
    let mut all: FxHashMap<FileId, DefinedTokens> = FxHashMap::default();
    for token in theme.tokens.iter().filter(|own| own.paint(REFERENCE).is_some()) {
        let (name, varies) = (Name::of(&token.name), token.varies());
        for (file, definition) in survey.definitions(&token.name) {
            if !definition.is_limited && definition.is_global() {
                let own = all.entry(graph.ids[file]).or_default();
                own.colors.insert(name);
                own.has_varying |= varies;
            }
        }
    }
    all
}

/// A page that loads only the theme's palette, or only its Sass variables, does not have the theme.
fn among_sources(
    graph: &Graph,
    sources: &FxHashSet<FileId>,
    defined: &FxHashMap<FileId, DefinedTokens>,
) -> Vec<FileId> {
    let has_varying = |id: &FileId| defined.get(id).is_some_and(|own| own.has_varying);
    let has_any = |id: &FileId| defined.contains_key(id);
    // Where Sass computes every name, it is the file that brings in the others.
    let is_top =
        |id: &FileId| graph.nodes[*id].importers.iter().all(|(from, _)| !sources.contains(from));
    for is_carrier in [&has_varying as &dyn Fn(&FileId) -> bool, &has_any, &is_top] {
        let found = Vec::from_iter(sources.iter().copied().filter(is_carrier));
        if !found.is_empty() {
            return found;
        }
    }
    Vec::new()
}

/// Whether a link that means none of the project's files means one of these paths or URLs.
fn leads_outside(link: &Link, outside: &[&String]) -> bool {
    const ENOUGH_PARTS: usize = 2;
    if link.target == "virtual:huelint.css" {
        return true;
    }
    let is_stylesheet = matches!(link.how, How::Import(_) | How::Stylesheet)
        || matches!(Syntax::of(Path::new(&link.target)), Some(Syntax::Stylesheet(_)));
    if !is_stylesheet || link.target.is_empty() {
        return false;
    }
    let package = split_package(&link.target).map(|(name, _)| format!("node_modules/{name}/"));
    outside.iter().any(|path| {
        let path = paths::slashed(Path::new(path.split('?').next().unwrap_or(path)));
        package.as_ref().is_some_and(|package| path.contains(package))
            || parts(&path).zip(parts(&link.target)).take(ENOUGH_PARTS).all(|(a, b)| a == b)
    })
}
