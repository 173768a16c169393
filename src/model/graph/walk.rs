//! Walks the graph upwards and downwards, and remembers the way.

use std::collections::VecDeque;

use super::{FileId, Graph, How};

pub(super) struct Walker<'a> {
    pub graph: &'a Graph,
    /// For each file, those that load it or are built from it.
    importers: Vec<Vec<(FileId, How)>>,
}

/// For each file that a walk came to: where that began, and the file before it.
#[derive(Default)]
pub(super) struct Trail(Vec<Option<(FileId, FileId)>>);

pub(super) fn is_loading(how: How) -> bool {
    how != How::Text
}

/// Whether what is loaded is there when the page is first painted.
pub(super) fn is_at_once(how: How) -> bool {
    !matches!(how, How::Text | How::Script)
}

impl Trail {
    pub fn has(&self, id: FileId) -> bool {
        self.0[id].is_some()
    }

    pub fn step(&self, id: FileId) -> Option<(FileId, FileId)> {
        self.0[id]
    }

    /// The files from this one back to where the walk began.
    pub fn way_from(&self, id: FileId) -> impl Iterator<Item = FileId> {
        let before = |&id: &FileId| self.0[id].map(|(_, before)| before).filter(|&own| own != id);
        std::iter::successors(Some(id), before)
    }

    /// Breadth first, so that each way is a shortest one.
    fn extend<I: Iterator<Item = (FileId, How)>>(
        &mut self,
        starts: impl IntoIterator<Item = FileId>,
        next: impl Fn(FileId) -> I,
        follows: fn(How) -> bool,
    ) {
        let mut pending = VecDeque::from_iter(starts.into_iter().map(|id| (id, id)));
        pending.iter().for_each(|&(id, _)| self.0[id] = Some((id, id)));
        while let Some((start, id)) = pending.pop_front() {
            for (other, how) in next(id) {
                if follows(how) && !self.has(other) {
                    self.0[other] = Some((start, id));
                    pending.push_back((start, other));
                }
            }
        }
    }
}

impl<'a> Walker<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let mut importers = vec![Vec::new(); graph.nodes.len()];
        for id in 0..graph.nodes.len() {
            graph.edges(id).for_each(|(target, how)| importers[target].push((id, how)));
        }
        Self { graph, importers }
    }

    pub fn ids(&self) -> std::ops::Range<FileId> {
        0..self.graph.nodes.len()
    }

    pub fn importers(&self, id: FileId) -> &[(FileId, How)] {
        &self.importers[id]
    }

    pub fn into_importers(self) -> Vec<Vec<(FileId, How)>> {
        self.importers
    }

    /// These files and all that lead to them.
    pub fn above(
        &self,
        files: impl IntoIterator<Item = FileId>,
        follows: fn(How) -> bool,
    ) -> Trail {
        let mut trail = Trail(vec![None; self.graph.nodes.len()]);
        trail.extend(files, |id| self.importers[id].iter().copied(), follows);
        trail
    }

    /// These files and all that they lead to.
    pub fn below(
        &self,
        files: impl IntoIterator<Item = FileId>,
        follows: fn(How) -> bool,
    ) -> Trail {
        let mut trail = Trail(vec![None; self.graph.nodes.len()]);
        self.extend_below(&mut trail, files, follows);
        trail
    }

    pub fn extend_below(
        &self,
        trail: &mut Trail,
        files: impl IntoIterator<Item = FileId>,
        follows: fn(How) -> bool,
    ) {
        trail.extend(files, |id| self.graph.edges(id), follows);
    }
}
