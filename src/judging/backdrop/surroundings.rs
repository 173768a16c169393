//! The rules for the element that a selector styles, and for the elements around it.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{Index, SelectorRef};
use super::limit::Holds;
use super::{Backdrop, Relation};
use crate::base::limits;
use crate::model::survey::cascade::{Fit, Key, NameSet, Rule, Step, Target, stems};
use crate::model::syntax::{Kind, NodeId};

pub struct Surroundings {
    /// The selector that these are the surroundings of.
    pub own: MatchedRule,
    /// From the element outwards.
    pub matches: Vec<MatchedRule>,
    /// False if a selector could not be read, or there were too many rules to compare.
    pub is_complete: bool,
    /// The depth of the outermost block that still styles the element itself.
    element_depth: usize,
    descendants: OnceCell<Vec<MatchedRule>>,
    /// The best fit of each selector in `matches`.
    fits: FxHashMap<(SelectorRef, bool), Fit>,
}

impl Surroundings {
    /// A selector counts for the innermost element that it fits best.
    pub fn add(&mut self, found: MatchedRule) {
        let key = (found.entry, found.is_own_file);
        if self.fits.get(&key).is_none_or(|&known| known < found.fit) {
            self.fits.insert(key, found.fit);
            self.matches.push(found);
        }
    }
}

/// A rule that styles an element, or may.
#[derive(Clone, Copy)]
pub struct MatchedRule {
    pub entry: SelectorRef,
    pub is_own_file: bool,
    /// 0 for the element itself, and more for each one further out.
    pub depth: usize,
    pub fit: Fit,
    pub specificity: u32,
    /// It picks the element by a class or an id, and not just as any `a` or `input`.
    pub is_by_name: bool,
}

impl MatchedRule {
    pub fn relation(&self) -> Relation {
        if self.depth == 0 { Relation::Element } else { Relation::Ancestor }
    }

    pub fn is_same_element(&self, around: &Surroundings) -> bool {
        self.depth <= around.element_depth
    }

    pub fn new(entry: SelectorRef, is_own_file: bool, target: Option<&Target>) -> Self {
        Self {
            entry,
            is_own_file,
            depth: 0,
            fit: Fit::Sure,
            specificity: target.map_or(0, |target| target.specificity),
            is_by_name: target.is_some_and(|target| target.is_by_name),
        }
    }
}

impl Backdrop<'_> {
    pub(super) fn index_of(&self, found: &MatchedRule) -> &Index {
        if found.is_own_file { self.own() } else { self.others() }
    }

    pub(super) fn rule(&self, found: &MatchedRule) -> &Rule {
        self.index_of(found).rule(found.entry)
    }

    pub(super) fn holds(&self, found: &MatchedRule, mode: usize) -> Holds {
        self.index_of(found).holds(found.entry, mode)
    }

    /// One for each selector of the declaration's block, or one for a block that has none.
    /// There are none for a statement that sets no colour.
    pub(super) fn surroundings_of(&self, id: NodeId) -> Rc<[Surroundings]> {
        let block = self.sheet.node(id).parent;
        let work_out = || {
            let entries = self.entries_of(block);
            let surround = |&entry: &SelectorRef| {
                let mut around = self.surround(block, entry);
                around.is_complete &= entries.len() <= limits::SELECTORS_COMPARED;
                around
            };
            let count = if entries.len() > limits::SELECTORS_COMPARED { 1 } else { entries.len() };
            entries[..count].iter().map(surround).collect()
        };
        self.cache
            .surroundings
            .borrow_mut()
            .entry((block, self.is_thorough))
            .or_insert_with(work_out)
            .clone()
    }

    pub(super) fn entries_of(&self, block: NodeId) -> &[SelectorRef] {
        let position = self.rules().binary_search_by_key(&block, |rule| rule.block);
        let Ok(position) = position else { return &[] };
        let all = self.cache.entries.get_or_init(|| vec![OnceCell::new(); self.rules().len()]);
        all[position].get_or_init(|| self.own().entries_of(position, self.theme, self.survey))
    }

    fn entry_of(&self, block: NodeId) -> Option<SelectorRef> {
        self.entries_of(block).first().copied()
    }

    fn surround(&self, block: NodeId, entry: SelectorRef) -> Surroundings {
        let target = self.own().target(entry);
        let own = MatchedRule::new(entry, true, target);
        let mut around = Surroundings {
            own,
            matches: Vec::new(),
            fits: FxHashMap::default(),
            is_complete: self.own().rule(entry).context.is_known(),
            element_depth: 0,
            descendants: OnceCell::new(),
        };
        around.add(own);
        match target {
            Some(target) if target.steps.is_empty() => self.add_page_rules(&mut around),
            Some(target) => {
                let (steps, is_guessed) = with_stems(&target.steps);
                let best_fit =
                    |depth: usize| if is_guessed[depth] { Fit::Placed } else { Fit::Sure };
                self.add_selected(&mut around, &steps, 0, best_fit);
                self.add_places(&mut around, &steps, &target.steps);
            }
            None => {}
        }
        self.add_nested(&mut around, block);
        if target.is_none() {
            let depth = around.element_depth;
            self.add_enclosing(&mut around, depth);
        }
        around.matches.sort_by_key(|found| found.depth);
        around
    }

    /// What this file and the others have filed under a key.
    pub(super) fn look_up(&self, key: Key) -> impl Iterator<Item = (MatchedRule, &Target)> {
        let [here, in_project] = self.filed_under(key);
        self.with_targets(here, in_project, |_| true)
    }

    /// In this file's index and in the project's.
    fn filed_under(&self, key: Key) -> [&[SelectorRef]; 2] {
        [self.own(), self.others()].map(|index| index.find(key, self.theme, self.survey))
    }

    /// The project's index also holds this file, and those selectors are skipped.
    fn with_targets<'s>(
        &'s self,
        here: &'s [SelectorRef],
        in_project: &'s [SelectorRef],
        is_wanted: impl Fn(&SelectorRef) -> bool,
    ) -> impl Iterator<Item = (MatchedRule, &'s Target)> {
        let (own, others) = (self.own(), self.others());
        let this_file = *self.cache.in_project.get_or_init(|| others.number_of(self.file));
        let elsewhere = in_project.iter().filter(move |entry| Some(entry.file) != this_file);
        let all = here.iter().map(|own| (own, true)).chain(elsewhere.map(|own| (own, false)));
        all.filter(move |(entry, _)| is_wanted(entry)).filter_map(move |(&entry, is_own_file)| {
            let target = if is_own_file { own } else { others }.target(entry)?;
            Some((MatchedRule::new(entry, is_own_file, Some(target)), target))
        })
    }

    fn add_page_rules(&self, around: &mut Surroundings) {
        around
            .matches
            .extend(self.look_up(Key::PAGE).map(|(found, _)| found).take(limits::RULES_COMPARED));
    }

    /// Adds the rules whose selectors fit the element or one around it.
    /// The first of the `steps` is at `first_depth`.
    pub(super) fn add_selected(
        &self,
        around: &mut Surroundings,
        steps: &[Step],
        first_depth: usize,
        best_fit: impl Fn(usize) -> Fit,
    ) {
        let mut seen = FxHashSet::default();
        let parts = Vec::from_iter(steps.iter().flatten().filter(|part| seen.insert(*part)));
        let most =
            if self.is_thorough { 8 * limits::RULES_COMPARED } else { limits::RULES_COMPARED };
        let filed = Vec::from_iter(parts.iter().map(|part| self.filed_under(Key::anchor(part))));
        let is_complete = filed.iter().flatten().map(|own| own.len()).sum::<usize>() <= most;
        around.is_complete &= is_complete;
        // A rule for one theme counts wherever it may apply, since it may override the colour.
        let known = NameSet::of(parts.iter().copied());
        let may_count = |entry: &SelectorRef| {
            self.is_thorough || entry.is_limited() || entry.names.may_be_among(known)
        };
        // Once the answer is unknown, only this file's rules for the rarer names are worth a look.
        let candidates = filed.iter().flat_map(|&[here, in_project]| match is_complete {
            true => self.with_targets(here, in_project, may_count),
            false if here.len() <= most / 16 => self.with_targets(here, &[], may_count),
            false => self.with_targets(&[], &[], may_count),
        });
        let names = Vec::from_iter(steps.iter().map(|step| NameSet::of(step.iter())));
        for (found, target) in candidates.take(most) {
            for depth in (0..steps.len()).filter(|&depth| target.may_fit(names[depth])) {
                let Some(fit) = target.fit(&steps[depth..]) else { continue };
                let fit = fit.min(best_fit(depth));
                if fit == Fit::Sure || self.is_thorough || found.entry.is_limited() {
                    around.add(MatchedRule { depth: first_depth + depth, fit, ..found });
                }
            }
        }
    }

    /// Adds the blocks that this one is written in, and their variants. That is all there is to
    /// go by in a styled component or a list of classes, whose blocks have no selectors.
    fn add_nested(&self, around: &mut Surroundings, block: NodeId) {
        let sheet = self.sheet;
        let has_name = around.own.is_by_name;
        let first_depth = match has_name {
            true => around.matches.iter().map(|found| found.depth + 1).max().unwrap_or(0),
            false => 0,
        };
        let enclosing = std::iter::once(block).chain(sheet.ancestors(block));
        for (level, outer) in enclosing.enumerate() {
            let depth = first_depth + level;
            if let Some(entry) = self.entry_of(outer).filter(|_| level > 0) {
                around.add(MatchedRule { depth, ..MatchedRule::new(entry, true, None) });
            }
            let is_element = sheet.node(outer).kind == Kind::Mixin;
            if !is_element || has_name {
                continue;
            }
            // `dark:bg-black`, `hover:bg-white` and `.dark & { … }` are blocks inside the element's.
            around.element_depth = depth;
            for inner in
                sheet.children(outer).take(limits::RULES_COMPARED).filter(|&inner| inner != block)
            {
                if let Some(found) = self.inline_match(inner) {
                    around.add(MatchedRule { depth, ..found });
                }
            }
        }
    }

    /// The rules that give text, and no background, to something inside the element.
    pub(super) fn descendants<'s>(&self, around: &'s Surroundings) -> &'s [MatchedRule] {
        around.descendants.get_or_init(|| {
            let target = self.own().target(around.own.entry);
            let subject = target.and_then(|target| target.steps.first());
            let inside = subject.into_iter().flatten();
            let inside = inside.flat_map(|part| self.look_up(Key::text_inside(part)));
            let named = inside.map(|(found, _)| found).take(limits::RULES_COMPARED);
            named.chain(self.text_inside_markup(around)).collect()
        })
    }
}

/// Puts the classes that a name extends after its step: `.card__title` lies in a `.card`. Also says
/// which steps are only a guess, as `.card` is for `.card-title`, where BEM does not vouch for it.
fn with_stems(written: &[Step]) -> (Vec<Step>, Vec<bool>) {
    let (mut steps, mut is_guessed) = (Vec::new(), Vec::new());
    for step in written {
        steps.push(step.clone());
        is_guessed.push(false);
        for part in step {
            for stem in stems(part) {
                if !written.iter().flatten().any(|known| *known == stem) {
                    is_guessed.push(!part.belongs_to(&stem));
                    steps.push(vec![stem]);
                }
            }
        }
    }
    (steps, is_guessed)
}
