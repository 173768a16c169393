//! What one pass over a project knows: where each custom property is defined, how each token is
//! used, and which files bring in which. It is the same whether one file is checked or all.

pub mod cascade;
mod classes;
mod definitions;
mod facts;
mod habits;
mod uses;

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

pub use crate::model::graph::File;
pub use classes::components_of;
pub use definitions::Definition;
pub use facts::{Facts, Note, mixin_name};
pub use habits::{Name, Place, Tally};
pub use uses::{Surroundings, Use, Written, is_ring};

use crate::base::color::Color;
use crate::model::graph::{Graph, Link};
use crate::model::role::Role;
use crate::model::syntax::Sheet;
use crate::model::theme::{REFERENCE, Theme};

/// For each name, the files that have an entry for it, and where in their list that is.
type Index = FxHashMap<Name, Vec<(File, usize)>>;

pub type ByRole = [u32; Role::ALL.len()];

#[derive(Default)]
pub struct Survey {
    /// Differs between any two states of any surveys, so that what was worked out from one can be kept.
    pub version: u64,
    files: FxHashMap<File, Facts>,
    uses: FxHashMap<Name, Uses>,
    /// The uses of all the theme's colours together.
    by_role: OnceLock<ByRole>,
    classes: OnceLock<FxHashSet<Name>>,
    literals: FxHashMap<(Color, Role), u32>,
    definitions: Index,
    notes: Index,
    graph: OnceLock<Arc<Graph>>,
}

/// The files that use one token, and their tally, which is made on demand.
#[derive(Default)]
struct Uses {
    files: Vec<File>,
    all: OnceLock<Tally>,
}

impl Survey {
    /// Adds a file, or replaces what was known of it.
    pub fn set(&mut self, path: &Path, facts: Facts) {
        if self.files.get(path).is_none_or(|known| known.loads != facts.loads) {
            self.graph.take();
        }
        self.remove(path);
        static VERSIONS: AtomicU64 = AtomicU64::new(1);
        self.version = VERSIONS.fetch_add(1, Ordering::Relaxed);
        self.by_role.take();
        self.classes.take();
        let file = File::from(path);
        for &name in facts.uses.keys() {
            let known = self.uses.entry(name).or_default();
            known.files.push(file.clone());
            known.all.take();
        }
        for (&key, &count) in &facts.literals {
            *self.literals.entry(key).or_default() += count;
        }
        let add = |index: &mut Index, name: Name, position: usize| {
            let entries = index.entry(name).or_default();
            // Sorted, so that no answer depends on the order in which files were read or edited.
            let comes_before = |(other, _): &(File, usize)| {
                Arc::ptr_eq(other, &file) || other.as_os_str() < file.as_os_str()
            };
            let at = if entries.last().is_none_or(comes_before) {
                entries.len()
            } else {
                entries.partition_point(comes_before)
            };
            entries.insert(at, (file.clone(), position));
        };
        for (position, name) in facts.definitions.names().enumerate() {
            add(&mut self.definitions, name, position);
        }
        for (position, (name, _)) in facts.notes.iter().enumerate() {
            add(&mut self.notes, Name::of(name), position);
        }
        self.files.insert(file, facts);
    }

    fn remove(&mut self, path: &Path) {
        let Some((file, facts)) = self.files.remove_entry(path) else { return };
        for &name in facts.uses.keys() {
            let known = self.uses.entry(name).or_default();
            known.files.retain(|other| !Arc::ptr_eq(other, &file));
            known.all.take();
        }
        for (&key, &count) in &facts.literals {
            *self.literals.entry(key).or_default() -= count;
        }
        let remove = |index: &mut Index, name: &str| {
            if let Some(entries) = index.get_mut(&Name::of(name)) {
                entries.retain(|(other, _)| !Arc::ptr_eq(other, &file));
            }
        };
        facts
            .definitions
            .iter()
            .for_each(|definition| remove(&mut self.definitions, definition.name));
        facts.notes.iter().for_each(|(name, _)| remove(&mut self.notes, name));
    }

    pub fn files(&self) -> impl Iterator<Item = (&File, &Facts)> {
        self.files.iter()
    }

    /// The file's rules, if the survey read the text that the sheet has.
    pub fn cascade_of(&self, file: &Path, sheet: &Sheet) -> Option<&Arc<cascade::Cascade>> {
        Some(&self.files.get(file)?.cascade).filter(|cascade| cascade.is_of(sheet))
    }

    /// All uses of a token as a colour; `None` if there never were any.
    pub fn tally(&self, token: Name) -> Option<&Tally> {
        Some(self.uses.get(&token)?.all.get_or_init(|| {
            let mut tally = Tally::default();
            self.uses_of(token).for_each(|(_, usage)| tally.add(usage.place));
            tally
        }))
    }

    /// How often the theme's colours are used in each role. The theme must be the same at every call.
    pub fn uses_by_role(&self, theme: &Theme) -> ByRole {
        *self.by_role.get_or_init(|| {
            let mut counts = ByRole::default();
            for token in theme.tokens.iter().filter(|token| token.paint(REFERENCE).is_some()) {
                self.uses_of(Name::of(&token.name))
                    .for_each(|(_, usage)| counts[usage.place.role as usize] += 1);
            }
            counts
        })
    }

    /// How often the colour is written as a literal in the role.
    pub fn literals(&self, color: Color, role: Role) -> u32 {
        self.literals.get(&(color, role)).copied().unwrap_or(0)
    }

    pub fn definitions(&self, name: &str) -> impl Iterator<Item = (&File, Definition<'_>)> {
        let entries = self.definitions.get(&Name::of(name)).into_iter().flatten();
        entries.map(|(file, position)| (file, self.files[file].definitions.get(*position)))
    }

    pub fn notes(&self, name: &str) -> impl Iterator<Item = &Note> {
        let entries = self.notes.get(&Name::of(name)).into_iter().flatten();
        entries.map(|(file, position)| &self.files[file].notes[*position].1)
    }

    /// Whether one of the project's selectors or scripts names the class. Known only with Tailwind on.
    pub fn selects_class(&self, class: &str) -> bool {
        let all = || self.files.values().flat_map(|facts| &facts.classes).copied().collect();
        self.classes.get_or_init(all).contains(&Name::of(class))
    }

    pub fn graph(&self) -> &Arc<Graph> {
        let loads = self.files.iter().map(|(file, facts)| (file, &facts.loads));
        self.graph.get_or_init(|| Arc::new(Graph::new(loads)))
    }

    /// The files that bring this one in, each with its link.
    pub fn importers(&self, path: &Path) -> impl Iterator<Item = (&File, &Link)> {
        self.graph().importers(path)
    }
}
