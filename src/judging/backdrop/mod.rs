//! In each theme, what lies behind a colour or on it, and whether another rule overrides it there.
//!
//! ```text
//! body        { color: var(--text); background: var(--page) }
//! .note       { background: #ffe680 }
//! .note a     { color: #123 }
//! .dark .note { background: #430 }
//! ```
//!
//! Behind `#123` lies `#ffe680` in the light theme and `#430` in the dark one. On `#ffe680` lie
//! `--text`, from the page, and `#123`; and in the dark theme another rule overrides it.
//!
//! The page itself is not known, so each selector stands for an element and those around it.
//! `surroundings` finds the rules for them, in this file and through `index` in all others;
//! `markup` adds the elements that enclose it; `limit` says in which themes each holds; and `page` gives what is left when no rule answers.

mod index;
mod limit;
mod markup;
mod page;
mod surroundings;
#[cfg(test)]
mod tests;

use std::cell::{OnceCell, RefCell};
use std::path::Path;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::context::Context;
use super::memo::Memo;
use crate::base::color::Color;
use crate::base::limits;
use crate::model::survey::cascade::{Cascade, Declared, Fit, Rule};
pub use crate::model::survey::cascade::{Paint, Slot};
use crate::model::survey::{File, Survey};
use crate::model::syntax::{NodeId, Sheet};
use crate::model::theme::{REFERENCE, Theme};
use index::{Index, SelectorRef};
use limit::Holds;
pub use limit::file_audience;
pub use page::Page;
use surroundings::{MatchedRule, Surroundings};

/// Answers for the declarations of one file. It works nothing out until it is asked.
#[derive(Clone, Copy)]
pub struct Backdrop<'a> {
    sheet: &'a Sheet<'a>,
    file: &'a Path,
    theme: &'a Theme,
    survey: &'a Survey,
    project: &'a ProjectRules,
    cache: &'a Cache,
    is_thorough: bool,
}

type ByBlock = FxHashMap<(NodeId, bool), Rc<[Surroundings]>>;

/// What has been worked out about one file.
#[derive(Default)]
struct Cache {
    project: OnceCell<Arc<ProjectRules>>,
    /// This file's rules. Unlike the survey's, they know the values of preprocessor variables.
    own: OnceCell<Index>,
    /// For each of its rules, once it is asked about.
    entries: OnceCell<Vec<OnceCell<Vec<SelectorRef>>>>,
    /// Its number among the files of the project's index.
    in_project: OnceCell<Option<u32>>,
    /// For each block, thorough and not: one for each of its selectors.
    surroundings: RefCell<ByBlock>,
}

/// Keeps what all files' backdrops have in common, for as long as the survey stays the same.
#[derive(Default)]
struct Shared(Memo<(), Arc<ProjectRules>>);

#[derive(Default)]
struct ProjectRules {
    index: OnceLock<Index>,
    /// One for each mode.
    pages: OnceLock<Vec<Page>>,
    /// The files that have markup, in the order of their paths.
    markup: OnceLock<Vec<(File, Arc<Cascade>)>>,
}

/// A background behind a colour, or a text colour on it, in one theme.
#[derive(Clone, Debug)]
pub struct Partner {
    /// `Clear` for the page's own colour.
    pub paint: Paint,
    /// Its colour in that theme. A background's is opaque: it is blended over `under`.
    pub color: Option<Color>,
    /// What shows through a background, if that is known. Of an opaque `Perhaps` it is not asked.
    pub under: Option<Color>,
    pub relation: Relation,
    /// Its declaration, if that is in this file.
    pub node: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// A rule for the same element.
    Element,
    /// A rule for an element around it.
    Ancestor,
    /// A rule for an element inside it. Only text comes from there.
    Descendant,
    /// A rule that may or may not apply, such as `.label.warning` for a `.label`.
    Perhaps,
    /// No rule says anything, so it is the page's own.
    Page,
}

impl Context<'_> {
    pub fn backdrop(&self) -> Backdrop<'_> {
        let Context { sheet, file, theme, indexed, .. } = *self;
        let (survey, cache) = (self.project.survey(), self.cache::<Cache>());
        let shared = || indexed.cache::<Shared>().0.get(survey, (), Arc::default);
        let project = cache.project.get_or_init(shared);
        Backdrop { sheet, file, theme, survey, project, cache, is_thorough: false }
    }
}

impl<'a> Backdrop<'a> {
    pub fn is_thorough(&self) -> bool {
        self.is_thorough
    }

    /// One that also gives the partners that are only `Perhaps` there, and looks for a rule's
    /// elements in other files' markup. That costs much more, so it is for the last check before an alarm.
    pub fn thorough(self) -> Self {
        Self { is_thorough: true, ..self }
    }

    fn own(&self) -> &'a Index {
        self.cache.own.get_or_init(|| {
            let surveyed = self.survey.cascade_of(self.file, self.sheet);
            let cascade = match surveyed.filter(|_| !self.sheet.is_preprocessed()) {
                Some(cascade) => cascade.clone(),
                None => Arc::new(Cascade::of(self.sheet, self.file)),
            };
            Index::of_file(self.file, cascade)
        })
    }

    fn others(&self) -> &'a Index {
        self.project.index.get_or_init(|| Index::of_project(self.survey))
    }

    /// The page's own text and background.
    pub fn page(&self, mode: usize) -> Page {
        let work_out = || page::in_each_mode(self.others(), self.theme, self.survey);
        self.project.pages.get_or_init(work_out)[mode]
    }

    /// This file's blocks that set colours.
    pub fn rules(&self) -> &'a [Rule] {
        &self.own().first_file().rules
    }

    /// Every colour that this file declares for text, a background, a line or an icon.
    pub fn declared(&self) -> impl Iterator<Item = &'a Declared> + use<'a> {
        self.rules().iter().flat_map(|rule| &rule.declared)
    }

    /// The backgrounds that a declaration's colour is painted over, for each selector and each
    /// stop of a gradient. For a background, those are the ones of the elements around it.
    pub fn behind(&self, id: NodeId, mode: usize) -> Vec<Partner> {
        let is_background = Slot::of_property(&self.sheet.property(id)) == Some(Slot::Background);
        self.backgrounds(id, usize::from(is_background), mode)
    }

    /// The backgrounds around a declaration's element, which is what a border has on its outside.
    pub fn outside(&self, id: NodeId, mode: usize) -> Vec<Partner> {
        self.backgrounds(id, 1, mode)
    }

    /// The one colour that is most likely behind a declaration's, if it is known.
    pub fn color_behind(&self, id: NodeId, mode: usize) -> Option<Color> {
        self.behind(id, mode).into_iter().find(|own| own.relation != Relation::Perhaps)?.color
    }

    /// The text colours on a declaration's element: its own or inherited one.
    pub fn text_on(&self, id: NodeId, mode: usize) -> Vec<Partner> {
        let mut partners = Vec::new();
        for around in self.surroundings_of(id).iter() {
            let found = self.nearest(around, Slot::Text, 0, mode);
            let text = |found, relation| self.partners(found, Slot::Text, relation, None, mode);
            match found {
                Some(found) => partners.extend(text(found, found.relation())),
                None => partners.push(Partner::of_page(self.page(mode).text)),
            }
            for other in self.doubtful(around, Slot::Text, 0, found, mode) {
                partners.extend(text(other, Relation::Perhaps));
            }
            if !around.is_complete {
                partners.push(Partner::unknown());
            }
        }
        partners
    }

    /// The text colours of the elements inside it. There can be hundreds, so `is_wanted` is asked
    /// first, with each declaration and whether that is in this file.
    pub fn text_inside(
        &self,
        id: NodeId,
        mode: usize,
        is_wanted: impl Fn(&Declared, bool) -> bool,
    ) -> Vec<Partner> {
        let mut partners = Vec::new();
        for around in self.surroundings_of(id).iter() {
            for inner in self.descendants(around) {
                let mut colors = self.rule(inner).winning(Slot::Text).iter();
                if colors.any(|own| is_wanted(own, inner.is_own_file))
                    && self.holds(inner, mode) != Holds::No
                {
                    partners.extend(self.partners(
                        inner,
                        Slot::Text,
                        Relation::Descendant,
                        None,
                        mode,
                    ));
                }
            }
        }
        partners
    }

    /// Whether a declaration is out of force in this theme for all of its selectors: it is for
    /// another theme, or a rule in any file sets the same thing there.
    pub fn is_overridden(&self, id: NodeId, mode: usize) -> bool {
        let Some(slot) = self.declared_at(id).first().map(|own| own.slot) else { return false };
        self.surroundings_of(id).iter().all(|around| {
            self.holds(&around.own, mode) == Holds::No
                || around.matches.iter().any(|other| self.overrides(other, around, id, slot, mode))
        })
    }

    /// False if a selector could not be read or a cap was reached, so that partners may be missing.
    pub fn is_complete(&self, id: NodeId) -> bool {
        self.surroundings_of(id).iter().all(|around| around.is_complete)
    }

    /// The declarations in this file that a rule for one theme, at `id`, takes the place of.
    pub fn overridden_by(&self, id: NodeId) -> Vec<NodeId> {
        let Some(slot) = self.declared_at(id).first().map(|own| own.slot) else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for around in self.surroundings_of(id).iter() {
            let is_base = |other: &&MatchedRule| {
                other.is_own_file
                    && other.is_same_element(around)
                    && other.fit == Fit::Sure
                    && self.holds(other, REFERENCE) != Holds::No
            };
            if self.holds(&around.own, REFERENCE) == Holds::No {
                let base = around.matches.iter().filter(is_base);
                let winning = base.filter_map(|other| self.rule(other).winning(slot).first());
                let literals = winning.filter(|own| matches!(own.paint, Paint::Literal { .. }));
                found.extend(literals.map(|own| own.node));
            }
        }
        found
    }

    /// The colours of one statement.
    pub fn declared_at(&self, id: NodeId) -> &'a [Declared] {
        let rule = self.own().first_file().rule_of(self.sheet.node(id).parent);
        let all = rule.map_or(&[][..], |rule| &rule.declared);
        &all[all.partition_point(|own| own.node < id)..all.partition_point(|own| own.node <= id)]
    }

    /// The colour of a statement that is this literal.
    pub fn literal_at(&self, id: NodeId, start: usize) -> Option<&'a Declared> {
        let is_it =
            |own: &&Declared| matches!(own.paint, Paint::Literal { start: at, .. } if at == start);
        self.declared_at(id).iter().find(is_it)
    }

    /// The rule of a declaration, and up to `count` rules with colours on either side of it.
    pub fn rules_near(&self, id: NodeId, count: usize) -> &'a [Rule] {
        let rules = self.rules();
        let position = rules.partition_point(|rule| rule.block < self.sheet.node(id).parent);
        &rules[position.saturating_sub(count)..rules.len().min(position + count + 1)]
    }

    /// Whether a declaration is for print or for some themes only.
    pub fn is_for_some_themes(&self, id: NodeId) -> bool {
        let mut entries = self.entries_of(self.sheet.node(id).parent).iter();
        entries.len() <= limits::SELECTORS_COMPARED && entries.all(|entry| entry.is_limited())
    }

    /// Whether any of a declaration's selectors is for this theme, or for all.
    pub fn holds_in(&self, id: NodeId, mode: usize) -> bool {
        let mut entries = self.entries_of(self.sheet.node(id).parent).iter();
        entries.len() > limits::SELECTORS_COMPARED
            || entries.any(|&entry| self.own().holds(entry, mode) != Holds::No)
    }

    /// Each text colour with each background behind it, where both are in this file.
    pub fn pairs(&self) -> Vec<[Paint; 2]> {
        let mut pairs = IndexSet::new();
        for Declared { node, slot, paint, .. } in self.declared() {
            let partners = match slot {
                Slot::Text => self.behind(*node, REFERENCE),
                Slot::Background => self.text_on(*node, REFERENCE),
                _ => continue,
            };
            for partner in partners.into_iter().filter(|own| own.node.is_some()) {
                match (partner.relation, slot) {
                    (Relation::Perhaps, _) => false,
                    (_, Slot::Text) => pairs.insert([paint.clone(), partner.paint]),
                    _ => pairs.insert([partner.paint, paint.clone()]),
                };
            }
        }
        pairs.into_iter().collect()
    }

    fn overrides(
        &self,
        other: &MatchedRule,
        around: &Surroundings,
        id: NodeId,
        slot: Slot,
        mode: usize,
    ) -> bool {
        let (rule, holds) = (self.rule(other), self.holds(other, mode));
        let is_for_theme = holds == Holds::Only && self.holds(other, REFERENCE) == Holds::No;
        if is_for_theme && rule.sets(Slot::Inversion) {
            return true;
        }
        let Some(declared) = rule.winning(slot).first() else { return false };
        if holds == Holds::No || other.fit == Fit::Variant || !other.is_same_element(around) {
            return false;
        }
        let is_important = self.sheet.bare_value(id).1;
        let wins =
            (declared.is_important, other.specificity) >= (is_important, around.own.specificity);
        if is_for_theme {
            // An author who names the element has seen to it that the rule wins.
            return wins || other.is_by_name;
        }
        // The order of two files is not known. One that uses a variable is taken to come later.
        let is_later = match other.is_own_file {
            true => declared.node > id,
            false => matches!(declared.paint, Paint::Variable { .. }) && other.is_by_name,
        };
        wins && is_later
            && other.fit == Fit::Sure
            && (other.is_by_name || !rule.targets().is_empty())
    }

    fn backgrounds(&self, id: NodeId, depth: usize, mode: usize) -> Vec<Partner> {
        let mut partners = Vec::new();
        for around in self.surroundings_of(id).iter() {
            let found = self.nearest(around, Slot::Background, depth, mode);
            partners.extend(self.background_from(around, found, mode));
            for other in self.doubtful(around, Slot::Background, depth, found, mode) {
                let mut colors = self.rule(other).winning(Slot::Background).iter();
                let is_opaque = colors.all(|own| {
                    own.paint.color(self.theme, mode).is_none_or(|own| own.alpha == 255)
                });
                let under = if is_opaque { None } else { self.color_under(around, other, mode) };
                partners.extend(self.partners(
                    other,
                    Slot::Background,
                    Relation::Perhaps,
                    under,
                    mode,
                ));
            }
            if !around.is_complete {
                partners.push(Partner::unknown());
            }
        }
        partners
    }

    fn background_from(
        &self,
        around: &Surroundings,
        found: Option<&MatchedRule>,
        mode: usize,
    ) -> Vec<Partner> {
        let Some(found) = found else { return vec![Partner::of_page(self.page(mode).background)] };
        let under = self.color_under(around, found, mode);
        self.partners(found, Slot::Background, found.relation(), under, mode)
    }

    fn color_under(
        &self,
        around: &Surroundings,
        found: &MatchedRule,
        mode: usize,
    ) -> Option<Color> {
        let next = self.nearest(around, Slot::Background, found.depth + 1, mode);
        self.background_from(around, next, mode).first()?.color
    }

    /// The rule that gives the slot its value, from `depth` elements outwards.
    fn nearest<'s>(
        &self,
        around: &'s Surroundings,
        slot: Slot,
        depth: usize,
        mode: usize,
    ) -> Option<&'s MatchedRule> {
        let elements = around.matches.chunk_by(|a, b| a.depth == b.depth);
        elements.filter(|rules| rules[0].depth >= depth).find_map(|rules| {
            let ranked = rules.iter().filter(|own| own.fit == Fit::Sure).filter_map(|own| {
                let (declared, holds) =
                    (self.rule(own).winning(slot).first()?, self.holds(own, mode));
                let order = (own.specificity, own.is_own_file, declared.node);
                (holds != Holds::No).then_some((
                    (holds, declared.is_important, order),
                    own,
                    declared,
                ))
            });
            let (_, winner, declared) = ranked.max_by_key(|(rank, ..)| *rank)?;
            (declared.paint != Paint::Clear).then_some(winner)
        })
    }

    /// The rules that would give the slot its value in place of `found`, if they applied.
    fn doubtful<'s>(
        &'s self,
        around: &'s Surroundings,
        slot: Slot,
        depth: usize,
        found: Option<&'s MatchedRule>,
        mode: usize,
    ) -> impl Iterator<Item = &'s MatchedRule> {
        let depths = depth..=found.map_or(usize::MAX, |found| found.depth);
        around.matches.iter().filter(move |own| {
            self.is_thorough
                && own.fit != Fit::Sure
                && depths.contains(&own.depth)
                && self.rule(own).winning(slot).iter().any(|own| own.paint != Paint::Clear)
                && self.holds(own, mode) != Holds::No
        })
    }

    fn partners(
        &self,
        found: &MatchedRule,
        slot: Slot,
        relation: Relation,
        under: Option<Color>,
        mode: usize,
    ) -> Vec<Partner> {
        let partner = |declared: &Declared| {
            let mut color = declared.paint.color(self.theme, mode);
            if slot == Slot::Background {
                color = color.and_then(|color| blended(color, under));
            }
            let node = found.is_own_file.then_some(declared.node);
            Partner { paint: declared.paint.clone(), color, under, relation, node }
        };
        let colors = self.rule(found).winning(slot).iter();
        colors.filter(|own| own.paint != Paint::Clear).map(partner).collect()
    }
}

/// A background as it is seen. `None` if something unknown shows through it.
pub fn blended(color: Color, under: Option<Color>) -> Option<Color> {
    if color.alpha == 255 { Some(color) } else { Some(color.over(under?)) }
}

impl Partner {
    fn of_page(color: Color) -> Self {
        Self {
            paint: Paint::Clear,
            color: Some(color),
            relation: Relation::Page,
            ..Self::unknown()
        }
    }

    /// What a selector that cannot be read, or a search that was cut short, may hide.
    fn unknown() -> Self {
        Self {
            paint: Paint::Unknown,
            color: None,
            under: None,
            relation: Relation::Perhaps,
            node: None,
        }
    }
}
