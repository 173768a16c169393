//! What markup adds to a selector: the other classes of its element, and the elements around it.
//!
//! With `<div class="hero"><p class="hint">`, the rule for `.hero` lies behind that for `.hint`.
//! A `style` attribute or a list of classes has only this to go by.

use super::Backdrop;
use super::surroundings::{MatchedRule, Surroundings};
use crate::base::limits;
use crate::model::survey::cascade::{Cascade, Fit, Key, Slot, Step};
use crate::model::syntax::outline::Named;
use crate::model::syntax::selector::Part;
use crate::model::syntax::{Kind, NodeId};

impl Backdrop<'_> {
    /// For a block that is written on an element. That element is at `depth`.
    pub(super) fn add_enclosing(&self, around: &mut Surroundings, depth: usize) {
        let cascade = self.own().first_file();
        let value = self.sheet.node(self.rule(&around.own).declared[0].node).value;
        if let Some(tag) = self.sheet.outline.tag_at(value) {
            self.add_outwards(around, cascade, tag, &[], depth, Fit::Sure);
        }
    }

    /// For a selector: the places where markup has its outermost class or id.
    pub(super) fn add_places(&self, around: &mut Surroundings, steps: &[Step], written: &[Step]) {
        let mut named = written.iter().rev().flatten();
        let Some(name) = named.find(|part| part.is_class_or_id()) else {
            return;
        };
        let inner = &steps[..steps.iter().rposition(|step| step.contains(name)).unwrap_or(0)];
        let own = self.own().first_file();
        let mut places = Vec::from_iter(own.tags_with(name).iter().map(|&tag| (own, tag)));
        // If just one element of this very file has the name, the rule is surely for that one.
        let fit = if places.len() == 1 { Fit::Sure } else { Fit::Placed };
        if places.is_empty() && self.is_thorough {
            places.extend(
                self.markup_with(name, self.rule(&around.own).is_scoped)
                    .take(limits::PLACES_COMPARED),
            );
        }
        for (cascade, tag) in places.into_iter().take(limits::PLACES_COMPARED) {
            self.add_outwards(around, cascade, tag, inner, 0, fit);
        }
    }

    /// The rules that give text, and no background, to what markup has inside the element.
    pub(super) fn text_inside_markup(&self, around: &Surroundings) -> Vec<MatchedRule> {
        let (own, rule) = (self.own().first_file(), self.rule(&around.own));
        let value = self.sheet.node(rule.declared[0].node).value;
        let mut places = Vec::from_iter(self.sheet.outline.tag_at(value).map(|tag| (own, tag)));
        let subject = self.own().target(around.own.entry).and_then(|target| target.steps.first());
        let is_name = |part: &&Part| part.is_class_or_id();
        if let Some(name) = subject.into_iter().flatten().find(is_name) {
            places.extend(own.tags_with(name).iter().map(|&tag| (own, tag)));
            if places.is_empty() && self.is_thorough {
                places.extend(self.markup_with(name, rule.is_scoped).take(limits::PLACES_COMPARED));
            }
        }
        let mut found = Vec::new();
        for (cascade, tag) in places.into_iter().take(limits::PLACES_COMPARED) {
            let later = cascade.tags.iter().enumerate().skip(tag + 1).take(limits::PLACES_COMPARED);
            for (number, inner) in later.take_while(|(_, inner)| inner.parent >= Some(tag)) {
                let blocks = cascade.blocks_on(number).filter(|_| std::ptr::eq(cascade, own));
                found.extend(blocks.filter_map(|block| self.inline_match(block)));
                let step = [step_of(inner)];
                for name in step[0].iter().filter(is_name) {
                    let rules = self.look_up(Key::anchor(name)).take(limits::RULES_COMPARED);
                    let sure = rules.filter(|(_, target)| target.fit(&step) == Some(Fit::Sure));
                    found.extend(sure.map(|(own, _)| own));
                }
            }
        }
        found.retain(|own| {
            self.rule(own).sets(Slot::Text) && !self.rule(own).sets(Slot::Background)
        });
        found
    }

    /// The elements of other files that have a class or an id. A scoped stylesheet is for the
    /// component beside it.
    fn markup_with(&self, name: &Part, is_scoped: bool) -> impl Iterator<Item = (&Cascade, usize)> {
        let all = self.project.markup.get_or_init(|| {
            let files = self.survey.files().filter(|(_, facts)| !facts.cascade.tags.is_empty());
            let mut all =
                Vec::from_iter(files.map(|(path, facts)| (path.clone(), facts.cascade.clone())));
            all.sort_by(|a, b| a.0.cmp(&b.0));
            all
        });
        let near =
            all.iter().filter(move |(path, _)| !is_scoped || path.parent() == self.file.parent());
        near.flat_map(move |(_, cascade)| {
            cascade.tags_with(name).iter().map(|&tag| (&**cascade, tag))
        })
    }

    /// Adds the rules for a tag and its ancestors. `inner` are the steps from the styled element,
    /// which is at `depth`, up to that tag.
    fn add_outwards(
        &self,
        around: &mut Surroundings,
        cascade: &Cascade,
        tag: usize,
        inner: &[Step],
        depth: usize,
        fit: Fit,
    ) {
        let tags =
            Vec::from_iter(std::iter::successors(Some(tag), |&tag| cascade.tags[tag].parent));
        let mut steps = inner.to_vec();
        steps.extend(tags.iter().map(|&tag| step_of(&cascade.tags[tag])));
        self.add_selected(around, &steps, depth, |_| fit);
        if !std::ptr::eq(cascade, self.own().first_file()) {
            return;
        }
        for (level, &tag) in tags.iter().enumerate() {
            for block in cascade.blocks_on(tag) {
                let Some(found) = self.inline_match(block) else { continue };
                let depth = depth + inner.len() + level;
                around.add(MatchedRule { depth, fit: found.fit.min(fit), ..found });
            }
        }
    }

    /// A block that is written on an element. `None` for one that holds only in some state.
    pub(super) fn inline_match(&self, block: NodeId) -> Option<MatchedRule> {
        let (sheet, &entry) = (self.sheet, self.entries_of(block).first()?);
        let found = MatchedRule {
            is_by_name: true,
            ..MatchedRule::new(entry, true, self.own().target(entry))
        };
        let is_variant = sheet.node(sheet.node(block).parent).kind == Kind::Mixin;
        if !is_variant || entry.is_limited() {
            return Some(found);
        }
        // One branch of a choice between classes has no variant in its name.
        sheet.head(block).is_empty().then_some(MatchedRule { fit: Fit::Variant, ..found })
    }
}

fn step_of(tag: &Named) -> Step {
    let mut step =
        Step::from_iter(tag.classes.split_whitespace().map(|class| Part::Class(class.into())));
    step.extend((!tag.id.is_empty()).then(|| Part::Id(tag.id.clone().into())));
    step.push(Part::Element(tag.name.clone().into()));
    step
}
