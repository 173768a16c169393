//! Which elements have to be hovered or focused for a page's rules to show those states.
//!
//! Putting an element into a state takes the browser a millisecond, and most have no rule for it.
//! `.menu > li.open:hover a` asks for `hover` on each `li` with the class `open`, and on no other.

use super::{Element, Rendering, State};
use crate::model::syntax::selector::{BlockContext, Compound, Part, Selector};

/// An element in a state, as far as its name and classes tell.
#[derive(PartialEq, Eq, Hash)]
struct Subject {
    pseudo_class: &'static str,
    names: Vec<Part>,
}

#[derive(Default)]
pub struct Subjects(rustc_hash::FxHashSet<Subject>);

const PSEUDO_CLASSES: [&str; 4] = ["hover", "focus", "focus-visible", "focus-within"];

impl Subjects {
    pub fn of(selector_lists: &[String]) -> Self {
        let mut subjects = Self::default();
        for list in selector_lists {
            let context = BlockContext::of_list(list);
            context.selectors().iter().for_each(|selector| subjects.add(selector));
            if !context.is_known() {
                let named = PSEUDO_CLASSES.into_iter().filter(|name| list.contains(name));
                subjects
                    .0
                    .extend(named.map(|pseudo_class| Subject { pseudo_class, names: Vec::new() }));
            }
        }
        subjects
    }

    fn add(&mut self, selector: &Selector) {
        for compound in &selector.compounds {
            self.add_parts(&compound.parts, compound);
        }
    }

    fn add_parts(&mut self, parts: &[Part], compound: &Compound) {
        let is_name = |part: &&Part| matches!(part, Part::Element(_) | Part::Class(_));
        for part in parts {
            match part {
                Part::PseudoClass(name) => {
                    let Some(&pseudo_class) = PSEUDO_CLASSES.iter().find(|own| **own == &**name)
                    else {
                        continue;
                    };
                    let names = compound.parts.iter().filter(is_name).cloned().collect();
                    self.0.insert(Subject { pseudo_class, names });
                }
                Part::Not(inner) | Part::Has(inner) => {
                    for selector in inner {
                        match (part, &selector.compounds[..]) {
                            // `a:not(:hover)` is about the `a`.
                            (Part::Not(_), [only]) => self.add_parts(&only.parts, compound),
                            _ => self.add(selector),
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn has(&self, pseudo_class: &str, element: &Element) -> bool {
        let fits = |name: &Part| match name {
            Part::Class(class) => element.class.split_whitespace().any(|own| own == &**class),
            _ => name.name() == element.tag,
        };
        self.0.iter().any(|own| own.pseudo_class == pseudo_class && own.names.iter().all(fits))
    }

    /// The drawn elements to put into a state, each with its pseudo-classes. With all of them
    /// hovered at once, a text looks as it does under the pointer, which is over its ancestors too.
    pub fn in_state(&self, state: State, page: &Rendering) -> Vec<(usize, Vec<&'static str>)> {
        let mut holds_focus = vec![false; page.elements.len()];
        for (index, element) in page.elements.iter().enumerate().rev() {
            holds_focus[index] |= element.takes_focus && element.rect.is_some();
            if let Some(parent) = element.parent {
                holds_focus[parent] |= holds_focus[index];
            }
        }
        let mut found = Vec::new();
        for (index, element) in page.elements.iter().enumerate() {
            let possible = match state {
                _ if element.rect.is_none() || element.is_pseudo => continue,
                State::Hover => &PSEUDO_CLASSES[..1],
                State::Focus if element.takes_focus => &PSEUDO_CLASSES[1..],
                State::Focus if holds_focus[index] => &PSEUDO_CLASSES[3..],
                _ => continue,
            };
            if possible.iter().any(|pseudo_class| self.has(pseudo_class, element)) {
                found.push((index, possible.to_vec()));
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::super::Rect;
    use super::*;

    #[test]
    fn only_what_a_rule_could_mean_is_put_into_a_state() {
        let element = |parent, tag: &str, class: &str| Element {
            parent,
            tag: tag.into(),
            class: class.into(),
            takes_focus: tag == "a",
            rect: Some(Rect::default()),
            ..Element::default()
        };
        let elements = vec![
            element(None, "ul", "menu"),
            element(Some(0), "li", "x open"),
            element(Some(1), "a", ""),
        ];
        let page = Rendering {
            elements,
            texts: Vec::new(),
            canvas: crate::base::color::Color::WHITE,
            size: Rect::default(),
        };
        for (list, state, expected) in [
            (".menu > li.open:hover a", State::Hover, &[1][..]),
            ("li.shut:hover, a:focus", State::Hover, &[]),
            (":is(ul, a):not(:hover)", State::Hover, &[0, 2]),
            ("ul:has(a:hover)", State::Hover, &[2]),
            (":hover", State::Hover, &[0, 1, 2]),
            (".menu:focus-within, :focus-visible", State::Focus, &[0, 2]),
        ] {
            let found = Subjects::of(&[list.into()]).in_state(state, &page);
            assert_eq!(Vec::from_iter(found.iter().map(|own| own.0)), expected, "{list}");
        }
    }
}
