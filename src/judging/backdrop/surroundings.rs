//! The rules for the element that a selector styles, and for the elements around it.

use std::cell::OnceCell;
use std::rc::Rc;

use super::index::{Entry, Index, stems};
use super::limit::Holds;
use super::{Backdrop, Origin};
use crate::model::survey::cascade::{Fit, Rule, Step, Target};
use crate::model::syntax::selector::Part;
use crate::model::syntax::{Kind, NodeId};
use crate::model::theme::REFERENCE;

const RULES_COMPARED: usize = 600;
const SELECTORS_COMPARED: usize = 48;

pub struct Surroundings {
    /// The selector that these are the surroundings of.
    pub own: Match,
    /// From the element outwards.
    pub matches: Vec<Match>,
    /// False if a selector could not be read, or there were too many rules to compare.
    pub is_complete: bool,
    /// The depth of the outermost block that still styles the element itself.
    element_depth: usize,
    descendants: OnceCell<Vec<Match>>,
}

/// A rule that styles an element, or may.
#[derive(Clone, Copy)]
pub struct Match {
    pub entry: Entry,
    pub is_own_file: bool,
    /// 0 for the element itself, and more for each one further out.
    pub depth: usize,
    pub fit: Fit,
    pub specificity: u32,
    /// It picks the element by a class or an id, and not just as any `a` or `input`.
    pub is_by_name: bool,
}

impl Match {
    pub fn origin(&self) -> Origin {
        if self.depth == 0 { Origin::Element } else { Origin::Ancestor }
    }

    pub fn is_same_element(&self, around: &Surroundings) -> bool {
        self.depth <= around.element_depth
    }

    fn new(entry: Entry, is_own_file: bool, target: Option<&Target>) -> Self {
        let is_name = |part: &Part| matches!(part, Part::Class(_) | Part::Id(_));
        Self {
            entry,
            is_own_file,
            depth: 0,
            fit: Fit::Sure,
            specificity: target.map_or(0, |target| target.specificity),
            is_by_name: target.is_some_and(|target| target.anchors().any(is_name)),
        }
    }
}

impl Backdrop<'_> {
    pub(super) fn index_of(&self, found: &Match) -> &Index {
        if found.is_own_file { self.own() } else { self.others() }
    }

    pub(super) fn rule(&self, found: &Match) -> &Rule {
        self.index_of(found).rule(found.entry)
    }

    pub(super) fn holds(&self, found: &Match, mode: usize) -> Holds {
        self.index_of(found).holds(found.entry, mode)
    }

    fn is_limited(&self, found: &Match) -> bool {
        self.holds(found, REFERENCE) != Holds::Everywhere
    }

    /// One for each selector of the declaration's block, or one for a block that has none.
    /// There are none for a statement that sets no colour.
    pub(super) fn surroundings_of(&self, id: NodeId) -> Rc<[Surroundings]> {
        let block = self.sheet.node(id).parent;
        let work_out = || {
            let entries = self.entries_of(block);
            let surround = |&entry: &Entry| {
                let mut around = self.surround(block, entry);
                around.is_complete &= entries.len() <= SELECTORS_COMPARED;
                around
            };
            entries.iter().take(SELECTORS_COMPARED).map(surround).collect()
        };
        self.cache.surroundings.borrow_mut().entry(block).or_insert_with(work_out).clone()
    }

    pub(super) fn entries_of(&self, block: NodeId) -> &[Entry] {
        let position = self.rules().binary_search_by_key(&block, |rule| rule.block);
        position.map_or(&[], |position| &self.own().of_first_file[position])
    }

    fn entry_of(&self, block: NodeId) -> Option<Entry> {
        self.entries_of(block).first().copied()
    }

    fn surround(&self, block: NodeId, entry: Entry) -> Surroundings {
        let target = self.own().target(entry);
        let own = Match::new(entry, true, target);
        let mut around = Surroundings {
            own,
            matches: vec![own],
            is_complete: self.own().rule(entry).context.is_known(),
            element_depth: 0,
            descendants: OnceCell::new(),
        };
        match target {
            Some(target) if target.steps.is_empty() => self.add_page_rules(&mut around),
            Some(target) => self.add_selected(&mut around, &target.steps),
            None => {}
        }
        self.add_nested(&mut around, block);
        around.matches.sort_by_key(|found| found.depth);
        around
    }

    /// Those of the entries that each index gives, without this file's second copy in the survey.
    fn look_up<'s>(
        &'s self,
        entries: impl Fn(&'s Index) -> &'s [Entry],
    ) -> impl Iterator<Item = (Match, &'s Target)> {
        let is_elsewhere = |entry: &&Entry| {
            self.others().files[entry.file as usize].path.as_os_str() != self.file.as_os_str()
        };
        let here = entries(self.own()).iter().map(|&entry| (entry, true));
        let others = entries(self.others()).iter().filter(is_elsewhere);
        here.chain(others.map(|&entry| (entry, false))).filter_map(|(entry, is_own_file)| {
            let target = if is_own_file { self.own() } else { self.others() }.target(entry)?;
            Some((Match::new(entry, is_own_file, Some(target)), target))
        })
    }

    fn add_page_rules(&self, around: &mut Surroundings) {
        around.matches.extend(
            self.look_up(|index| &index.for_page).map(|(found, _)| found).take(RULES_COMPARED),
        );
    }

    /// Adds the rules whose selectors fit the element or one around it.
    fn add_selected(&self, around: &mut Surroundings, written: &[Step]) {
        let (steps, is_guessed) = with_stems(written);
        let mut parts = Vec::from_iter(steps.iter().flatten());
        parts.dedup();
        let count =
            |index: &Index| parts.iter().map(|part| index.anchored_at(part).len()).sum::<usize>();
        let with_others = count(self.others()) <= RULES_COMPARED;
        around.is_complete &= with_others;
        let candidates = parts.iter().flat_map(|part| {
            self.look_up(move |index| match with_others || std::ptr::eq(index, self.own()) {
                true => index.anchored_at(part),
                false => &[],
            })
        });
        for (found, target) in candidates.take(RULES_COMPARED) {
            for depth in 0..steps.len() {
                let Some(mut fit) = target.fit(&steps[depth..]) else { continue };
                if is_guessed[depth] {
                    fit = fit.min(Fit::Placed);
                }
                around.matches.push(Match { depth, fit, ..found });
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
                around.matches.push(Match { depth, ..Match::new(entry, true, None) });
            }
            let is_element = sheet.node(outer).kind == Kind::Mixin;
            if !is_element || has_name {
                continue;
            }
            // `dark:bg-black`, `hover:bg-white` and `.dark & { … }` are blocks inside the element's.
            around.element_depth = depth;
            for inner in sheet.children(outer).take(RULES_COMPARED).filter(|&inner| inner != block)
            {
                let Some(entry) = self.entry_of(inner) else { continue };
                let found = Match { depth, ..Match::new(entry, true, self.own().target(entry)) };
                if self.is_limited(&found) {
                    around.matches.push(Match { is_by_name: true, ..found });
                } else if sheet.head(inner).is_empty() {
                    // One branch of a choice between classes.
                    around.matches.push(Match { fit: Fit::Variant, ..found });
                }
            }
        }
    }

    /// The rules that give text, and no background, to something inside the element.
    pub(super) fn descendants<'s>(&self, around: &'s Surroundings) -> &'s [Match] {
        around.descendants.get_or_init(|| {
            let target = self.own().target(around.own.entry);
            let subject = target.and_then(|target| target.steps.first());
            let inside = subject.into_iter().flatten();
            let inside = inside.flat_map(|part| self.look_up(|all| all.text_inside(part)));
            inside.map(|(found, _)| found).take(RULES_COMPARED).collect()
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
