//! Finds rules by the names in their selectors, so that no question has to visit them all.

use std::cell::LazyCell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet, FxHasher};

use super::limit::{Holds, Limit};
use crate::base::parallel::in_parallel;
use crate::model::survey::cascade::{Cascade, NameSet, Paint, Rule, Slot, Target};
use crate::model::survey::{File, Survey};
use crate::model::syntax::selector::Part;
use crate::model::theme::Theme;

/// One selector of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SelectorRef {
    pub file: u32,
    pub rule: u32,
    pub target: u32,
    /// Its row in `Index::holds`.
    limit: u32,
    /// It is for print or for some themes only.
    pub is_limited: bool,
    /// Its target's, kept here so that a search need not visit the target.
    pub names: NameSet,
}

pub struct IndexedFile {
    pub path: File,
    pub cascade: Arc<Cascade>,
}

#[derive(Default)]
pub struct Index {
    /// In the order of their paths.
    pub files: Vec<IndexedFile>,
    /// By the hash of each of a selector's anchors.
    by_anchor: FxHashMap<u64, Vec<SelectorRef>>,
    /// Rules that set text and no background, by the hash of each class or id around their element.
    text_by_ancestor: FxHashMap<u64, Vec<SelectorRef>>,
    /// The rules for the root and the body.
    pub for_page: Vec<SelectorRef>,
    /// For each rule of the first file, an entry for each of its selectors, or one if it has none.
    pub of_first_file: Vec<Vec<SelectorRef>>,
    /// For each limit that some rule has, whether it holds in each theme.
    holds: Vec<(Option<Limit>, Vec<Holds>)>,
    /// A hash of each selector with what it declares, so that a repeated rule is indexed only once.
    seen: FxHashSet<u64>,
}

impl Index {
    pub fn of_file(path: &Path, cascade: Arc<Cascade>, theme: &Theme, survey: &Survey) -> Self {
        let mut index = Self::default();
        index.add(IndexedFile { path: path.into(), cascade }, true, theme, survey);
        index
    }

    /// Without the rules that style only their own file's markup.
    pub fn of_project(theme: &Theme, survey: &Survey) -> Self {
        let mut files = Vec::from_iter(survey.files());
        files.retain(|(_, facts)| facts.cascade.rules.iter().any(|rule| !rule.is_scoped));
        files.sort_by_key(|(path, _)| path.as_os_str());
        // Parsing the selectors is most of the work.
        in_parallel(&files, |(_, facts)| {
            for rule in facts.cascade.rules.iter().filter(|rule| !rule.is_scoped) {
                rule.targets();
            }
        });
        let mut index = Self::default();
        for (path, facts) in files {
            let file = IndexedFile { path: path.clone(), cascade: facts.cascade.clone() };
            index.add(file, false, theme, survey);
        }
        index
    }

    fn add(&mut self, file: IndexedFile, is_checked: bool, theme: &Theme, survey: &Survey) {
        let of_file = LazyCell::new(|| Limit::of_file(&file.path, theme, survey));
        // Backwards, since of two rules that repeat it is the later one that counts.
        for (position, rule) in file.cascade.rules.iter().enumerate().rev() {
            if rule.is_scoped && !is_checked {
                continue;
            }
            let mut entries = Vec::new();
            for number in 0..rule.targets().len().max(1) {
                let target = rule.targets().get(number);
                let limit = Limit::of_rule(rule, target, theme, survey).or_else(|| of_file.clone());
                let is_limited = limit.is_some();
                let names = target.map(|target| target.names).unwrap_or_default();
                let numbers = [self.files.len(), position, number, self.row_of(limit, theme)];
                let [file, rule_number, number, limit] = numbers.map(|number| number as u32);
                let entry = SelectorRef {
                    file,
                    rule: rule_number,
                    target: number,
                    limit,
                    is_limited,
                    names,
                };
                entries.extend(is_checked.then_some(entry));
                if let Some(target) = target {
                    self.add_selector(rule, target, entry);
                }
            }
            self.of_first_file.extend(is_checked.then_some(entries));
        }
        if is_checked {
            self.of_first_file.reverse();
        }
        drop(of_file);
        self.files.push(file);
    }

    fn row_of(&mut self, limit: Option<Limit>, theme: &Theme) -> usize {
        let known = self.holds.iter().position(|(own, _)| *own == limit);
        known.unwrap_or_else(|| {
            let modes = 0..theme.modes.len().max(1);
            let row = modes.map(|mode| Limit::holds(limit.as_ref(), theme, mode)).collect();
            self.holds.push((limit, row));
            self.holds.len() - 1
        })
    }

    fn add_selector(&mut self, rule: &Rule, target: &Target, entry: SelectorRef) {
        if !self.seen.insert(fingerprint(rule, target, entry)) {
            return;
        }
        if target.steps.is_empty() {
            self.for_page.push(entry);
        }
        for anchor in target.anchors() {
            self.by_anchor.entry(key(anchor)).or_default().push(entry);
        }
        if rule.sets(Slot::Text) && !rule.sets(Slot::Background) {
            self.add_text(target, entry);
        }
    }

    pub fn holds(&self, entry: SelectorRef, mode: usize) -> Holds {
        self.holds[entry.limit as usize].1[mode]
    }

    fn add_text(&mut self, target: &Target, entry: SelectorRef) {
        let around = target.steps.iter().skip(1).flatten();
        let named = around.filter(|part| part.is_class_or_id()).map(key);
        let implied = target.anchors().flat_map(stems).map(|stem| key(&stem));
        for key in named.chain(implied) {
            self.text_by_ancestor.entry(key).or_default().push(entry);
        }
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

    pub fn anchored_at(&self, part: &Part) -> &[SelectorRef] {
        self.by_anchor.get(&key(part)).map_or(&[], Vec::as_slice)
    }

    pub fn text_inside(&self, part: &Part) -> &[SelectorRef] {
        self.text_by_ancestor.get(&key(part)).map_or(&[], Vec::as_slice)
    }
}

fn fingerprint(rule: &Rule, target: &Target, entry: SelectorRef) -> u64 {
    let mut hasher = FxHasher::default();
    (target, entry.limit).hash(&mut hasher);
    for own in Slot::ALL.into_iter().flat_map(|slot| rule.winning(slot)) {
        (own.slot, own.is_important).hash(&mut hasher);
        match &own.paint {
            Paint::Literal { color, .. } => color.hash(&mut hasher),
            Paint::Variable { name, alpha, .. } => (name, alpha).hash(&mut hasher),
            other => std::mem::discriminant(other).hash(&mut hasher),
        }
    }
    hasher.finish()
}

fn key(part: &Part) -> u64 {
    FxBuildHasher.hash_one(part)
}

/// The classes that this one's name extends, longest first. An element with `card-head__title`
/// most likely lies in a `card-head` and a `card`, or is one.
pub fn stems(part: &Part) -> impl Iterator<Item = Part> {
    let class = if let Part::Class(class) = part { &**class } else { "" };
    let is_joint = |character: char| matches!(character, '-' | '_');
    let ends = class.rmatch_indices(is_joint).map(|(at, _)| &class[..at]);
    ends.filter(move |stem| stem.len() > 1 && !stem.ends_with(is_joint))
        .map(|stem| Part::Class(stem.into()))
}
