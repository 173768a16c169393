//! What one selector says about themes: the one that it names, and the elements that it asks for.
//!
//! `html[data-mode=dark] #app:not(.sepia)` names the theme `dark`, has the mark `#app`, excludes
//! `sepia`, and selects an element inside the body.

use super::names::{self, Attribute};
use super::{Part, Selector};
use crate::base::text::split_name;
use crate::model::lexicon;

/// How far down the page an element is. A value set further down hides one set above.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    Root,
    Body,
    Inner,
}

/// A class, id, attribute or element that names no theme.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub part: Part,
    /// With its sigil or brackets.
    pub text: String,
    /// What to call the theme, if it turns out to be one.
    pub label: String,
    /// It is on the selected element itself, and not on an ancestor.
    pub is_on_subject: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// `None` for a selector such as `.dark`, which could be on any element.
    pub depth: Option<Depth>,
    /// The themes and the values of settings, in the order written.
    pub names: Vec<String>,
    pub names_theme: bool,
    pub marks: Vec<Mark>,
    /// The themes and labels inside `:not()`.
    pub excluded: Vec<String>,
    /// It holds only in a state such as `:hover`, or for a pseudo-element.
    pub is_state: bool,
    /// Without what `:not()` adds, since that may name the very theme that is compared.
    pub specificity: u32,
}

impl Selector {
    pub fn scope(&self) -> Scope {
        let mut scope = Scope { specificity: self.specificity, ..Scope::default() };
        for (index, compound) in self.compounds.iter().enumerate() {
            let is_on_subject = index + 1 == self.compounds.len();
            let is_element = compound.parts.iter().any(|part| matches!(part, Part::Element(_)));
            scope.depth =
                compound.top_depth().or((index > 0 || is_element).then_some(Depth::Inner));
            for part in &compound.parts {
                scope.read(part, is_on_subject);
            }
        }
        scope
    }
}

impl Scope {
    /// Whether it selects the whole page, in some theme or in all.
    pub fn is_global(&self) -> bool {
        self.marks.is_empty() && !self.is_state
    }

    fn read(&mut self, part: &Part, is_on_subject: bool) {
        let mut mark = |label: &str| {
            let (before, after) = part.delimiters();
            let text = match part.is_computed() {
                true => part.to_string(),
                false => [before, part.name(), after].concat(),
            };
            let label = label.to_owned();
            self.marks.push(Mark { part: part.clone(), text, label, is_on_subject });
        };
        match part {
            Part::Element(name) if matches!(&**name, "html" | "body") => {}
            Part::PseudoClass(name) if matches!(&**name, "root" | "host") => {}
            Part::Element(name) | Part::Id(name) => mark(name),
            Part::Class(name) => match names::in_class(name) {
                Some(theme) => self.theme(theme),
                None if lexicon::is_automatic(name) => {}
                None => mark(name),
            },
            Part::Attribute(inside) => match names::in_attribute(inside) {
                Attribute::Theme(theme) => self.theme(theme),
                Attribute::Setting(value) => {
                    mark(&value);
                    self.name(value);
                }
                Attribute::AnyTheme => {}
                Attribute::Other => mark(split_name(inside).0),
            },
            Part::Not(options) => {
                let added = options.iter().map(|option| option.specificity).max();
                self.specificity = self.specificity.saturating_sub(added.unwrap_or(0));
                for excluded in options.iter().map(Selector::scope) {
                    self.excluded.extend(excluded.names);
                    self.excluded.extend(excluded.marks.into_iter().map(|mark| mark.label));
                }
            }
            // `:root:has(#dark-toggle:checked)` switches themes without a script.
            Part::Has(options) => {
                let mut parts = options.iter().flat_map(Selector::parts);
                match parts.find_map(|inner| lexicon::scheme(inner.name())) {
                    Some(scheme) => self.theme(scheme.name().to_owned()),
                    None => self.is_state = true,
                }
            }
            Part::PseudoClass(_) | Part::PseudoElement(_) => self.is_state = true,
        }
    }

    fn name(&mut self, name: String) {
        if !self.names.contains(&name) {
            // `dark_dimmed` says all that `dark` does.
            self.names.retain(|known| !name.starts_with(known));
            self.names.push(name);
        }
    }

    fn theme(&mut self, name: String) {
        if !lexicon::is_automatic(&name) {
            self.names_theme = true;
            self.name(name);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scope(text: &str) -> Scope {
        super::super::parse::parse(text).unwrap()[0].scope()
    }

    #[test]
    fn reads_the_usual_theme_selectors() {
        for text in [
            ".dark",
            "html.dark",
            ".theme-dark",
            ".darkTheme",
            ".ds-theme--dark",
            "body.dark-mode",
            ":root[data-theme='dark']",
            "[data-color-mode=\"dark\"][data-dark-theme=\"dark\"]",
            ":where(.dark, .dark *)",
            ":global(html.dark) body",
            ":root:has(#dark-toggle:checked)",
        ] {
            let selector = scope(text);
            assert!(selector.is_global() && selector.names == ["dark"], "{text}: {selector:?}");
        }
    }

    #[test]
    fn takes_the_example_apart() {
        let selector = scope("html[data-mode=dark] #app:not(.sepia)");
        assert_eq!(selector.names, ["dark"]);
        assert_eq!(selector.marks[0].text, "#app");
        assert_eq!(selector.excluded, ["sepia"]);
        assert_eq!(selector.depth, Some(Depth::Inner));
        assert_eq!(selector.specificity, (1 << 20) + (1 << 10) + 1);
    }
}
