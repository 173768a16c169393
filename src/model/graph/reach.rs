//! Where the theme reaches: the files that are never on a page without it.
//!
//! An *entry* is a document, or a file that nothing is seen to load. Each has a `Ground` for having
//! the theme or not, and hands that down to all that it loads. One page without the theme is
//! enough to rule a file out:
//!
//! ```text
//! index.html ─▶ theme.css, site.css, buttons.css     site.css is reached
//! 404.html   ─▶ buttons.css                          buttons.css is not
//! ```

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ground::{Ground, Grounds};
use super::signs::{Signs, Stated};
use super::walk::{Trail, Walker, is_at_once, is_loading};
use super::{File, FileId, Graph, How};
use crate::base::paths;
use crate::model::survey::Survey;
use crate::model::syntax::Syntax;
use crate::model::theme::Theme;

#[derive(Clone, Copy)]
struct Reached {
    ground: Ground,
    entry: FileId,
    /// The file before this one on the way from the entry.
    parent: FileId,
}

#[derive(Default)]
pub struct ThemeReach {
    graph: Arc<Graph>,
    /// `None` for a file that is ignored, and that only ignored files load.
    verdicts: Vec<Option<Reached>>,
    is_entry: Vec<bool>,
    /// From each file that leads to the theme, the next one on the way.
    to_theme: Trail,
    above: Vec<Vec<(FileId, How)>>,
}

/// The entries that load a file.
#[derive(Clone, Default)]
pub struct Entries(Vec<FileId>);

impl ThemeReach {
    pub fn new(survey: &Survey, theme: &Theme, stated: &Stated) -> Self {
        let graph = survey.graph().clone();
        let walker = Walker::new(&graph);
        let own =
            Vec::from_iter(walker.ids().filter(|&id| !(stated.is_ignored)(&graph.nodes[id].file)));
        let in_use = walker.below(own.iter().copied(), |_| true);
        let signs = Signs::find(&graph, survey, theme, stated);
        let judge = Grounds::new(&walker, stated, &signs, &own);
        let is_entry = |id: FileId| {
            let loads_it = |&(from, how): &(FileId, How)| {
                how != How::Text && (in_use.has(from) || !in_use.has(id))
            };
            graph.nodes[id].loads.is_document
                || walker.importers(id).iter().any(|(_, how)| *how == How::Text)
                || !walker.importers(id).iter().any(loads_it)
        };
        let mut is_entry = Vec::from_iter(walker.ids().map(is_entry));
        // Files that load one another in a circle have no entry above them yet.
        let mut covered =
            walker.below(walker.ids().filter(|&id| is_entry[id] && in_use.has(id)), is_loading);
        for &id in &own {
            if !covered.has(id) {
                is_entry[id] = true;
                walker.extend_below(&mut covered, [id], is_loading);
            }
        }
        let entries = walker.ids().filter(|&id| is_entry[id]).map(|id| (id, judge.ground(id)));
        let mut verdicts = hand_down(&walker, &Vec::from_iter(entries), &in_use);
        for &id in &own {
            if let Some(ground) = judge.stated(id) {
                verdicts[id] = Some(Reached { ground, entry: id, parent: id });
            }
        }
        let (to_theme, above) = (judge.into_way_to_theme(), walker.into_importers());
        Self { graph, verdicts, is_entry, to_theme, above }
    }

    /// The entry that decides for a file, and why. `None` for a file that the survey has not seen.
    pub fn ground(&self, file: &Path) -> Option<(&File, Ground)> {
        let verdict = self.verdicts[*self.graph.ids.get(file)?]?;
        Some((&self.graph.nodes[verdict.entry].file, verdict.ground))
    }

    /// Such as `index.html > site.css; index.html loads the theme: index.html > theme.css`.
    pub fn explain(&self, file: &Path) -> Option<String> {
        let id = *self.graph.ids.get(file)?;
        let Reached { ground, entry, .. } = self.verdicts[id]?;
        let name = |id: FileId| paths::slashed(&self.graph.nodes[id].file);
        let parent = |&id: &FileId| Some(self.verdicts[id]?.parent).filter(|&own| own != id);
        let mut chain = Vec::from_iter(
            std::iter::successors(Some(id), parent).take(self.verdicts.len()).map(name),
        );
        chain.reverse();
        let mut text = format!("{} {}", name(entry), ground.describe());
        if chain.len() > 1 {
            text = format!("{}; {text}", chain.join(" > "));
        }
        let onwards = Vec::from_iter(self.to_theme.way_from(entry).skip(1).map(name));
        if matches!(ground, Ground::LoadsTheme | Ground::PaintedFirst) && !onwards.is_empty() {
            text += &format!(", by {}", onwards.join(" > "));
        }
        Some(text)
    }

    /// Ignored entries are left out: what they do to their own pages is not the project's concern.
    pub fn entries(&self, file: &Path) -> Option<Entries> {
        Some(self.entries_above(vec![*self.graph.ids.get(file)?]))
    }

    /// The documents that load any of the files, sorted.
    pub fn pages<'a>(&self, files: impl Iterator<Item = &'a Path>) -> Vec<File> {
        let ids = files.filter_map(|file| self.graph.ids.get(file).copied());
        let entries =
            self.entries_above(ids.collect()).0.into_iter().map(|id| &self.graph.nodes[id]);
        let mut pages =
            Vec::from_iter(entries.filter(|own| own.loads.is_document).map(|own| own.file.clone()));
        pages.sort_unstable();
        pages
    }

    fn entries_above(&self, mut pending: Vec<FileId>) -> Entries {
        let (mut seen, mut found) = (FxHashSet::from_iter(pending.iter().copied()), Vec::new());
        while let Some(id) = pending.pop() {
            found.extend((self.is_entry[id] && self.verdicts[id].is_some()).then_some(id));
            pending.extend(
                self.above[id].iter().map(|(from, _)| *from).filter(|&own| seen.insert(own)),
            );
        }
        found.sort_unstable();
        Entries(found)
    }

    /// Whether two files may be on one page. A document shows all that it loads, while any other
    /// entry may be on every page that has the theme, unless they are of two applications.
    pub fn may_meet(&self, a: &Entries, b: &Entries) -> bool {
        let nodes = &self.graph.nodes;
        let has_theme = |id: FileId| self.verdicts[id].is_some_and(|own| own.ground.has_theme());
        let kinds = |entries: &Entries| -> FxHashSet<(bool, Option<FileId>)> {
            let themed = entries.0.iter().filter(|&&id| has_theme(id));
            themed.map(|&id| (nodes[id].loads.is_document, nodes[id].package)).collect()
        };
        let is_within = |inner: Option<FileId>, outer: Option<FileId>| {
            let folder = |id: Option<FileId>| {
                id.and_then(|id| nodes[id].file.parent()).unwrap_or(Path::new(""))
            };
            folder(inner).starts_with(folder(outer))
        };
        let of_b = kinds(b);
        a.0.iter().any(|id| b.0.binary_search(id).is_ok())
            || kinds(a).iter().any(|&(is_page, package)| {
                of_b.iter().any(|&(is_other_page, other)| {
                    !(is_page && is_other_page)
                        && (is_within(package, other) || is_within(other, package))
                })
            })
    }
}

/// Gives each file the verdict of one of its entries: of one that lacks the theme, if there is any.
fn hand_down(
    walker: &Walker,
    entries: &[(FileId, Ground)],
    in_use: &Trail,
) -> Vec<Option<Reached>> {
    let nodes = &walker.graph.nodes;
    let those = |is_wanted: &dyn Fn(Ground) -> bool| {
        Vec::from_iter(
            entries
                .iter()
                .filter(|&&(id, own)| in_use.has(id) && is_wanted(own))
                .map(|&(id, _)| id),
        )
    };
    let is_page_without = |own| {
        !Ground::has_theme(own) && !matches!(own, Ground::PaintedFirst | Ground::OtherPackage)
    };
    let without = walker.below(those(&is_page_without), is_loading);
    let too_early = walker.below(those(&|own| own == Ground::PaintedFirst), is_at_once);
    let with = walker.below(those(&Ground::has_theme), is_loading);
    let late = walker.below(those(&|own| own == Ground::PaintedFirst), is_loading);
    let elsewhere = walker.below(those(&|own| own == Ground::OtherPackage), is_loading);

    // A library's own index, stories and tests are no pages, and neither is a package of scripts
    // alone, such as a server or a test suite. Another application is, ignored or not.
    let styled = nodes.iter().filter(|node| node.loads.is_document || Syntax::is_known(&node.file));
    let styled = FxHashSet::from_iter(styled.map(|node| node.package));
    let libraries = FxHashSet::from_iter(
        walker.ids().filter(|&id| with.has(id) || late.has(id)).map(|id| nodes[id].package),
    );
    let is_application = |&&(id, own): &&(FileId, Ground)| {
        !own.has_theme()
            && own != Ground::PaintedFirst
            && !libraries.contains(&nodes[id].package)
            && styled.contains(&nodes[id].package)
    };
    let applications =
        walker.below(entries.iter().filter(is_application).map(|&(id, _)| id), is_loading);

    let ground_of = |entry: FileId| entries[entries.partition_point(|&(id, _)| id < entry)].1;
    let verdict = |id: FileId| {
        let is_shared = libraries.contains(&nodes[id].package);
        let order = [
            (&without, true),
            (&too_early, true),
            (&applications, is_shared),
            (&with, true),
            (&late, true),
            (&elsewhere, true),
        ];
        let (trail, _) = order.into_iter().find(|(trail, counts)| *counts && trail.has(id))?;
        let (entry, parent) = trail.step(id)?;
        // What a page's script brings in arrives together with the theme.
        let ground = if std::ptr::eq(trail, &late) { Ground::LoadsTheme } else { ground_of(entry) };
        in_use.has(id).then_some(Reached { ground, entry, parent })
    };
    walker.ids().map(verdict).collect()
}
