//! What switches each theme on, and which part of a selector is such a switch.
//!
//! With the theme on `.dark`, `html.dark .card:hover` is that switch and `.card:hover`.

use crate::model::syntax::classes::Tailwind;
use crate::model::syntax::selector::{BlockContext, Combinator, Compound, Depth, Part, Selector};
use crate::model::theme::{REFERENCE, Scheme};

/// One way to switch a mode on.
#[derive(Clone)]
pub struct Switch {
    pub mode: usize,
    /// The system's preference that it needs.
    pub preference: Option<Scheme>,
    /// What the top of the page has to be, besides `html` or `body`.
    pub parts: Vec<Part>,
    pub depth: Option<Depth>,
}

#[derive(Default)]
pub struct Switches {
    pub all: Vec<Switch>,
}

fn is_top(part: &Part) -> bool {
    ["html", "body", ":root"].iter().any(|name| part.is(name))
}

/// A selector as it is compared with others: `:root` is `html`.
pub fn key(compounds: &[Compound]) -> Vec<Compound> {
    let mut key = compounds.to_vec();
    for part in
        key.iter_mut().take(1).flat_map(|first| &mut first.parts).filter(|part| part.is(":root"))
    {
        *part = Part::Element("html".into());
    }
    key
}

impl Switch {
    fn has_parts(&self, parts: &[Part]) -> bool {
        self.parts.len() == parts.len() && self.parts.iter().all(|part| parts.contains(part))
    }

    /// Whether a rule under this switch applies while `other` is on.
    fn holds_under(&self, other: &Self) -> bool {
        self.preference.is_none_or(|own| other.preference == Some(own))
            && self.parts.iter().all(|part| other.parts.contains(part))
    }
}

impl Switches {
    pub fn add(&mut self, mode: usize, list: &str, preference: Option<Scheme>) {
        for selector in BlockContext::of_list(list).selectors() {
            let parts = Vec::from_iter(selector.parts().filter(|part| !is_top(part)).cloned());
            let is_known = |own: &Switch| {
                own.mode == mode && own.preference == preference && own.has_parts(&parts)
            };
            if !self.all.iter().any(is_known) && (preference.is_some() || !parts.is_empty()) {
                let depth = selector.compounds.first().and_then(Compound::top_depth);
                self.all.push(Switch { mode, preference, parts, depth });
            }
        }
    }

    /// The switch that a selector begins with, and each selector that it may then stand for.
    /// `body.dark .a` overrides `.a` and `body .a`.
    pub fn split(
        &self,
        selector: &Selector,
        preference: Option<Scheme>,
    ) -> Option<(usize, Vec<Vec<Compound>>)> {
        let (first, inner) = selector.compounds.split_first()?;
        let depth = first.top_depth();
        let fits = |switch: &Switch| {
            let is_same_element =
                switch.parts.is_empty() || depth.zip(switch.depth).is_none_or(|(a, b)| a == b);
            switch.preference == preference
                && is_same_element
                && switch.parts.iter().all(|part| first.parts.contains(part))
        };
        let fitting = self.all.iter().enumerate().filter(|(_, switch)| fits(switch));
        let (index, switch) = fitting.max_by_key(|(_, switch)| switch.parts.len())?;

        let mut kept = selector.compounds.clone();
        kept[0].parts.retain(|part| !switch.parts.contains(part));
        let mut bases = Vec::new();
        if depth.is_some() || switch.parts.is_empty() {
            bases.push(key(&kept));
        }
        // The inner element has to be inside the one that has the theme.
        let is_inside = |next: &Compound| {
            next.combinator == Combinator::Descendant
                && next
                    .top_depth()
                    .is_none_or(|own| own == Depth::Body && switch.depth != Some(Depth::Body))
        };
        let is_only_the_top = !first.parts.is_empty() && kept[0].parts.iter().all(is_top);
        if is_only_the_top && inner.first().is_some_and(is_inside) {
            bases.push(inner.to_vec());
        }
        Some((index, bases))
    }

    /// For each mode, the one of these switches whose override wins there, if any. They come weakest
    /// first. `None` if that depends on how the mode is switched on, which a token cannot follow.
    pub fn winners<T: PartialEq + Copy>(
        &self,
        modes: usize,
        overrides: &[(usize, T)],
    ) -> Option<Vec<Option<T>>> {
        let mut winners: Vec<Option<Option<T>>> = vec![None; modes];
        winners[REFERENCE] = Some(None);
        for state in &self.all {
            let mut holding = overrides.iter().filter(|(own, _)| self.all[*own].holds_under(state));
            let winner = holding.next_back().map(|(_, value)| *value);
            if *winners[state.mode].get_or_insert(winner) != winner {
                return None;
            }
        }
        // A class for another theme takes the tokens away from the system's preference, and not the override.
        let is_outvoted = |own: &Switch| {
            own.preference.is_some()
                && own.parts.is_empty()
                && self.all.iter().any(|other| other.mode != own.mode && !other.parts.is_empty())
        };
        if overrides.iter().any(|(own, _)| is_outvoted(&self.all[*own])) {
            return None;
        }
        Some(winners.into_iter().map(Option::flatten).collect())
    }

    /// The switch that Tailwind's `dark:` is, and the specificity that it adds.
    pub fn of_dark_variant(&self, tailwind: &Tailwind) -> Option<(usize, u32)> {
        let (selector, preference) = dark_variant(tailwind)?;
        let (index, bases) = self.split(&selector, preference)?;
        let element = BlockContext::of_list(ELEMENT).selectors().first()?.clone();
        bases
            .contains(&element.compounds)
            .then(|| (index, selector.specificity.saturating_sub(element.specificity)))
    }
}

/// It stands for the element that has a class.
const ELEMENT: &str = ".element";

/// What `dark:` makes of `.element`. `None` if it is more than one switch on an outer element.
pub fn dark_variant(tailwind: &Tailwind) -> Option<(Selector, Option<Scheme>)> {
    let Some(pattern) = &tailwind.dark_selector else {
        return Some((
            BlockContext::of_list(ELEMENT).selectors().first()?.clone(),
            Some(Scheme::Dark),
        ));
    };
    let context = BlockContext::of_list(&pattern.replace('&', ELEMENT));
    match Vec::from_iter(context.selectors().iter().filter(|own| own.compounds.len() > 1))[..] {
        [only] if only.compounds.len() == 2 => Some((only.clone(), None)),
        _ => None,
    }
}
