//! Finds rules by the names in their selectors, so that no question has to visit them all.
//!
//! A selector is parsed, and its themes are worked out, when one of its keys is first looked up.

use std::hash::{Hash, Hasher};
use std::path::Path;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::limit::{Holds, Limit};
use crate::model::survey::cascade::{Cascade, Filed, Key, NameSet, Paint, Rule, Slot, Target};
use crate::model::survey::{File, Survey};
use crate::model::theme::Theme;

/// One selector of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SelectorRef {
    pub file: u32,
    rule: u32,
    target: u32,
    /// Its row in `Index::holds`, if it is for print or for some themes only.
    limit: Option<u32>,
    /// Its target's, kept here so that a search need not visit the target.
    pub names: NameSet,
}

impl SelectorRef {
    pub fn is_limited(self) -> bool {
        self.limit.is_some()
    }
}

struct IndexedFile {
    path: File,
    cascade: Arc<Cascade>,
    limit: OnceLock<Option<Limit>>,
}

/// What is filed under one key.
#[derive(Default)]
struct Shelf {
    /// The numbers of each selector's file, rule and target.
    places: Vec<[u32; 3]>,
    /// The same selectors, without those of rules that repeat.
    selectors: OnceLock<Vec<SelectorRef>>,
}

#[derive(Default)]
pub struct Index {
    /// In the order of their paths.
    files: Vec<IndexedFile>,
    shelves: FxHashMap<Key, Shelf>,
    /// For each limit that some rule has, whether it holds in each theme.
    holds: RwLock<Vec<(Limit, Vec<Holds>)>>,
}

impl Index {
    pub fn of_file(path: &Path, cascade: Arc<Cascade>) -> Self {
        let mut index = Self::default();
        index.add(path.into(), cascade, |_| true);
        index
    }

    /// Without the rules that style only their own file's markup.
    pub fn of_project(survey: &Survey) -> Self {
        let mut files = Vec::from_iter(survey.files());
        files.retain(|(_, facts)| facts.cascade.rules.iter().any(|rule| !rule.is_scoped));
        files.sort_by_key(|(path, _)| path.as_os_str());
        let mut index = Self::default();
        for (path, facts) in files {
            index.add(path.clone(), facts.cascade.clone(), |rule| !rule.is_scoped);
        }
        index
    }

    fn add(&mut self, path: File, cascade: Arc<Cascade>, counts: impl Fn(&Rule) -> bool) {
        let file = self.files.len() as u32;
        for &Filed { key, rule, target } in &cascade.filed {
            if counts(&cascade.rules[rule as usize]) {
                self.shelves.entry(key).or_default().places.push([file, rule, target]);
            }
        }
        self.files.push(IndexedFile { path, cascade, limit: OnceLock::new() });
    }

    /// The theme and the survey must be the same at every call.
    pub fn find(&self, key: Key, theme: &Theme, survey: &Survey) -> &[SelectorRef] {
        let Some(shelf) = self.shelves.get(&key) else { return &[] };
        shelf.selectors.get_or_init(|| {
            let mut seen = FxHashSet::default();
            let all = shelf.places.iter().map(|&place| self.entry(place, theme, survey));
            all.filter(|&entry| seen.insert(self.fingerprint(entry))).collect()
        })
    }

    /// For a rule of the first file: an entry for each of its selectors, or one if it has none.
    pub fn entries_of(&self, rule: usize, theme: &Theme, survey: &Survey) -> Vec<SelectorRef> {
        let targets = 0..self.first_file().rules[rule].targets().len().max(1);
        targets.map(|target| self.entry([0, rule as u32, target as u32], theme, survey)).collect()
    }

    fn entry(&self, [file, rule, target]: [u32; 3], theme: &Theme, survey: &Survey) -> SelectorRef {
        let bare = SelectorRef { file, rule, target, limit: None, names: NameSet::default() };
        let (file, target) = (&self.files[file as usize], self.target(bare));
        let of_file =
            || file.limit.get_or_init(|| Limit::of_file(&file.path, theme, survey)).clone();
        let limit = Limit::of_rule(self.rule(bare), target, theme, survey).or_else(of_file);
        let names = target.map(|target| target.names).unwrap_or_default();
        SelectorRef { limit: limit.map(|limit| self.row_of(limit, theme)), names, ..bare }
    }

    fn row_of(&self, limit: Limit, theme: &Theme) -> u32 {
        let mut rows = self.holds.write().unwrap_or_else(PoisonError::into_inner);
        let known = rows.iter().position(|(own, _)| *own == limit);
        known.unwrap_or_else(|| {
            let row = (0..theme.modes.len().max(1)).map(|mode| limit.holds(theme, mode)).collect();
            rows.push((limit, row));
            rows.len() - 1
        }) as u32
    }

    pub fn holds(&self, entry: SelectorRef, mode: usize) -> Holds {
        let Some(row) = entry.limit else { return Holds::Everywhere };
        self.holds.read().unwrap_or_else(PoisonError::into_inner)[row as usize].1[mode]
    }

    pub fn number_of(&self, path: &Path) -> Option<u32> {
        let found = self.files.binary_search_by_key(&path.as_os_str(), |own| own.path.as_os_str());
        found.ok().map(|number| number as u32)
    }

    pub fn first_file(&self) -> &Cascade {
        &self.files[0].cascade
    }

    pub fn rule(&self, entry: SelectorRef) -> &Rule {
        &self.files[entry.file as usize].cascade.rules[entry.rule as usize]
    }

    /// `None` for a block without selectors.
    pub fn target(&self, entry: SelectorRef) -> Option<&Target> {
        self.rule(entry).targets().get(entry.target as usize)
    }

    /// A hash of a selector with what its rule declares.
    fn fingerprint(&self, entry: SelectorRef) -> u64 {
        let mut hasher = FxHasher::default();
        (self.target(entry), entry.limit).hash(&mut hasher);
        for own in Slot::ALL.into_iter().flat_map(|slot| self.rule(entry).winning(slot)) {
            (own.slot, own.is_important).hash(&mut hasher);
            match &own.paint {
                Paint::Literal { color, .. } => color.hash(&mut hasher),
                Paint::Variable { name, alpha, .. } => (name, alpha).hash(&mut hasher),
                other => std::mem::discriminant(other).hash(&mut hasher),
            }
        }
        hasher.finish()
    }
}
