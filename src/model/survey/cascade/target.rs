//! The element that a selector styles, and those around it, without the theme's switch.
//!
//! `html.dark .menu > a:hover::after` has the steps `::after`, `a:hover` and `.menu`, from the
//! inside out, and names the theme `dark`. A pseudo-element is a step, since it lies on its element.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::model::syntax::Audience;
use crate::model::syntax::selector::{Compound, Part, Scope, Selector};

/// What is known of one element, or asked of it.
pub type Step = Vec<Part>;

#[derive(Clone, Debug, Default, Hash)]
pub struct Target {
    /// From the styled element outwards. Empty for the root and the body.
    pub steps: Vec<Step>,
    pub specificity: u32,
    /// The themes that it names, and those inside `:not()`.
    pub themes: Vec<String>,
    pub excluded: Vec<String>,
    /// By its words, so that `.btn-dark` and `.page--print` count too.
    pub audience: Option<Audience>,
    /// It picks the element by a class or an id, and not just as any `a` or `input`.
    pub is_by_name: bool,
    /// The classes and ids that it asks for.
    pub names: NameSet,
    /// Those of the styled element alone.
    subject_names: NameSet,
}

/// One of 64 bits for each name. That is enough to rule out most selectors without reading them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NameSet(u64);

impl NameSet {
    pub fn of<'a>(parts: impl Iterator<Item = &'a Part>) -> Self {
        let bits = |part: &Part| match part.is_computed() {
            true => u64::MAX,
            false => 1 << (FxBuildHasher.hash_one(part) >> 58),
        };
        Self(parts.fold(0, |all, part| all | bits(part)))
    }

    pub fn may_be_among(self, others: Self) -> bool {
        self.0 & !others.0 == 0
    }
}

/// Whether a rule styles an element of which only some things are known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// If the element has another class too, as a `.label` may be a `.label.warning`.
    Variant,
    /// If the element stands in a certain place, as a `.label` may be a `.menu .label`.
    Placed,
    Sure,
}

impl Target {
    pub fn of(selector: &Selector) -> Self {
        let mut target = Self { specificity: selector.specificity, ..Self::default() };
        // Reading a scope copies each name, and most selectors have none to read.
        let is_plain = selector.parts().all(Part::is_plain);
        let scope = if is_plain { Scope::default() } else { selector.scope() };
        target.audience = if is_plain { None } else { Audience::of_selector(selector) };
        let is_mark = |part: &Part| match part {
            Part::Not(_) => false,
            Part::Has(_) => scope.is_state,
            Part::PseudoClass(name) => !matches!(&**name, "root" | "host"),
            Part::Element(name) => !matches!(&**name, "html" | "body"),
            _ => is_plain || scope.marks.iter().any(|mark| mark.part == *part),
        };
        target.steps.reserve_exact(selector.compounds.len());
        for (depth, compound) in selector.lineage().enumerate() {
            let (own, pseudo_element) = split_pseudo_element(compound);
            let mut step = Step::with_capacity(own.len());
            step.extend(own.iter().filter(|part| is_mark(part)).cloned());
            if !pseudo_element.is_empty() {
                target.steps.push(pseudo_element.to_vec());
            }
            // `*` is an element, while `body` and `.dark` are the page.
            if !step.is_empty() || (depth == 0 && own.is_empty()) {
                target.steps.push(step);
            }
        }
        if scope.names_theme {
            target.themes = scope.names;
        }
        target.excluded = scope.excluded;
        let names = target.steps.iter().flatten().filter(|part| part.is_class_or_id());
        let subject = target.steps.first().into_iter().flatten();
        target.subject_names = NameSet::of(subject.filter(|part| part.is_class_or_id()));
        target.is_by_name = names.clone().next().is_some();
        target.names = NameSet::of(names.filter(|part| !part.is_computed()));
        target
    }

    /// The classes and ids of the innermost step that has any; else the name of its element.
    pub fn anchors(&self) -> impl Iterator<Item = &Part> {
        let named = self.steps.iter().find(|step| step.iter().any(Part::is_class_or_id));
        let is_anchor = move |part: &&Part| match named {
            Some(_) => part.is_class_or_id(),
            None => matches!(part, Part::Element(_) | Part::PseudoElement(_) | Part::Attribute(_)),
        };
        named.or(self.steps.first()).into_iter().flatten().filter(is_anchor)
    }

    /// A quick test before `fit`: if it names its element, that must have one of the names.
    pub fn may_fit(&self, element: NameSet) -> bool {
        self.subject_names.0 == 0 || self.subject_names.0 & element.0 != 0
    }

    /// Whether it styles the element that `steps` describes, from that element outwards.
    pub fn fit(&self, steps: &[Step]) -> Option<Fit> {
        let ((asked, asked_around), (known, known_around)) =
            (self.steps.split_first()?, steps.split_first()?);
        let shares_name =
            |a: &Step, b: &Step| a.iter().any(|part| part.is_class_or_id() && has(b, part));
        if meets(known, asked) {
            let mut outwards = known_around.iter();
            let is_in_place =
                asked_around.iter().all(|asked| outwards.any(|known| meets(known, asked)));
            // `.menu a` and `.list a` have nothing to do with each other.
            let is_related = || {
                self.steps.iter().any(|asked| steps.iter().any(|known| shares_name(asked, known)))
            };
            return if is_in_place { Some(Fit::Sure) } else { is_related().then_some(Fit::Placed) };
        }
        let is_other_state =
            |part: &Part| matches!(part, Part::PseudoClass(_)) && !has(known, part);
        (shares_name(asked, known) && !asked.iter().any(is_other_state)).then_some(Fit::Variant)
    }
}

/// `a:hover::after:hover` gives `a:hover` and `::after:hover`.
fn split_pseudo_element(compound: &Compound) -> (&[Part], &[Part]) {
    let position = compound.parts.iter().position(|part| matches!(part, Part::PseudoElement(_)));
    compound.parts.split_at(position.unwrap_or(compound.parts.len()))
}

fn has(step: &Step, part: &Part) -> bool {
    step.iter()
        .any(|own| own == part || (own.is_computed() || part.is_computed()) && own.may_be(part))
}

/// Whether an element has all that is asked. A `.note` of no known kind is taken for a `div.note`.
fn meets(known: &Step, asked: &Step) -> bool {
    let is_element = |part: &Part| matches!(part, Part::Element(_));
    let is_any_kind = || asked.iter().any(Part::is_class_or_id) && !known.iter().any(is_element);
    asked.iter().all(|part| has(known, part) || (is_element(part) && is_any_kind()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::syntax::selector::BlockContext;

    fn target(text: &str) -> Target {
        Target::of(&BlockContext::of_list(text).selectors()[0])
    }

    #[test]
    fn takes_the_example_apart() {
        let target = target("html.dark .menu > b + a:hover::after");
        let show = |step: &Step| String::from_iter(step.iter().map(ToString::to_string));
        assert_eq!(Vec::from_iter(target.steps.iter().map(show)), ["::after", "a:hover", ".menu"]);
        assert_eq!(target.themes, ["dark"]);
        assert!(super::tests::target("[data-theme=dark] body").steps.is_empty());
    }

    #[test]
    fn fits() {
        for (rule, element, expected) in [
            (".dark .note", ".list li.note:hover", Some(Fit::Sure)),
            ("div.note a", ".note p a", Some(Fit::Sure)),
            (".menu .note", ".note", Some(Fit::Placed)),
            (".note.warning", ".note", Some(Fit::Variant)),
            (".note:hover", ".note", None),
            (".note::after", ".note", None),
            (".menu a", ".list a", None),
        ] {
            assert_eq!(target(rule).fit(&target(element).steps), expected, "{rule} on {element}");
        }
    }
}
