//! One selector, taken apart into the theme that it names and the elements that it asks for.
//!
//! `html[data-mode=dark] #app:not(.sepia)` names the theme `dark`, has the mark `#app`, excludes
//! `sepia`, and selects an element inside the body.

use super::names::{self, Attribute};
use crate::base::text::{lowercase, split_name, split_parenthesized, split_top_level};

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
    /// With its sigil or brackets.
    pub text: String,
    /// What to call the theme, if it turns out to be one.
    pub label: String,
    /// It is on the selected element itself, and not on an ancestor.
    pub is_on_subject: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Selector {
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
    pub specificity: u32,
}

const ELEMENT: u32 = 1;
const CLASS: u32 = 1 << 10;
const ID: u32 = 1 << 20;
const DEEPEST_NESTING: usize = 4;
/// A longer selector is no theme's, and comparing its marks would be slow.
const MOST_MARKS: usize = 32;

impl Selector {
    pub fn parse(text: &str) -> Self {
        let mut selector = Self::default();
        selector.read(text, 0);
        selector
    }

    /// Its depth, if it selects the root or the body. Most selectors need no parsing for that.
    pub fn top_depth(text: &str) -> Option<Depth> {
        let lower = lowercase(text);
        if !["html", "body", ":root", ":host"].iter().any(|word| lower.contains(word)) {
            return None;
        }
        Self::parse(text).depth.filter(|&depth| depth != Depth::Inner)
    }

    /// Whether it selects the whole page, in some theme or in all.
    pub fn is_global(&self) -> bool {
        self.marks.is_empty() && !self.is_state
    }

    fn read(&mut self, text: &str, nesting: usize) {
        let mut rest = text.trim();
        while let Some(first) = rest.chars().next() {
            if self.marks.len() > MOST_MARKS {
                self.is_state = true;
                return;
            }
            if first.is_whitespace() || matches!(first, '>' | '+' | '~') {
                rest = rest.trim_start_matches(|c: char| c.is_whitespace() || ">+~".contains(c));
                self.depth = Some(Depth::Inner);
                self.marks.iter_mut().for_each(|mark| mark.is_on_subject = false);
                continue;
            }
            let after_sigil = &rest[first.len_utf8()..];
            rest = match first {
                '&' | '*' => after_sigil,
                '.' => self.class(after_sigil),
                '#' => {
                    let (name, after) = split_name(after_sigil);
                    self.mark(format!("#{name}"), name, ID);
                    after
                }
                '[' => self.attribute(after_sigil),
                ':' => self.pseudo(after_sigil, nesting),
                _ if split_name(rest).0.is_empty() => {
                    self.is_state = true;
                    after_sigil
                }
                _ => self.element(rest),
            };
        }
    }

    fn count(&mut self, weight: u32) {
        self.specificity = self.specificity.saturating_add(weight);
    }

    fn mark(&mut self, text: String, label: &str, weight: u32) {
        self.count(weight);
        self.marks.push(Mark { text, label: label.to_owned(), is_on_subject: true });
    }

    fn name(&mut self, name: String) {
        if !self.names.contains(&name) && self.names.len() < MOST_MARKS {
            // `dark_dimmed` says all that `dark` does.
            self.names.retain(|known| !name.starts_with(known));
            self.names.push(name);
        }
    }

    fn theme(&mut self, name: String) {
        self.count(CLASS);
        if !names::follows_system(&name) {
            self.names_theme = true;
            self.name(name);
        }
    }

    fn class<'a>(&mut self, text: &'a str) -> &'a str {
        let (name, after) = split_name(text);
        match names::in_class(name) {
            Some(theme) => self.theme(theme),
            None if names::follows_system(name) => self.count(CLASS),
            None => self.mark(format!(".{name}"), name, CLASS),
        }
        after
    }

    fn attribute<'a>(&mut self, text: &'a str) -> &'a str {
        let (inside, after) = text.split_once(']').unwrap_or((text, ""));
        let written = || format!("[{}]", inside.replace(['"', '\'', ' '], ""));
        match names::in_attribute(inside) {
            Attribute::Theme(theme) => self.theme(theme),
            Attribute::Setting(value) => {
                self.mark(written(), &value, CLASS);
                self.name(value);
            }
            Attribute::AnyTheme => self.count(CLASS),
            Attribute::Other => self.mark(written(), split_name(inside).0, CLASS),
        }
        after
    }

    fn element<'a>(&mut self, text: &'a str) -> &'a str {
        let (name, after) = split_name(text);
        let name = name.to_ascii_lowercase();
        self.count(ELEMENT);
        match name.as_str() {
            "html" => self.depth = Some(Depth::Root),
            "body" => self.depth = Some(Depth::Body),
            _ => {
                self.depth = Some(Depth::Inner);
                self.mark(name.clone(), &name, 0);
            }
        }
        after
    }

    fn pseudo<'a>(&mut self, text: &'a str, nesting: usize) -> &'a str {
        let (name, after) = split_name(text);
        let (inside, after) = split_parenthesized(after).unwrap_or(("", after));
        let options = split_top_level(inside, b',');
        match name.to_ascii_lowercase().as_str() {
            _ if nesting >= DEEPEST_NESTING => self.is_state = true,
            "root" | "host" | "host-context" => {
                self.depth = Some(Depth::Root);
                self.count(CLASS);
                self.read(options[0], nesting + 1);
            }
            "is" | "global" | "scope" => self.read(options[0], nesting + 1),
            "where" => {
                let specificity = self.specificity;
                self.read(options[0], nesting + 1);
                self.specificity = specificity;
            }
            // `:not()` adds no specificity here: it may name the very theme that is compared.
            "not" => {
                for option in options.into_iter().take(MOST_MARKS) {
                    let mut excluded = Self::default();
                    excluded.read(option, nesting + 1);
                    self.excluded.extend(excluded.names);
                    self.excluded.extend(excluded.marks.into_iter().map(|mark| mark.label));
                }
            }
            // `:root:has(#dark-toggle:checked)` switches themes without a script.
            "has" if names::has_scheme_word(inside) => {
                let is_light = inside.to_ascii_lowercase().contains("light");
                self.theme(if is_light { "light" } else { "dark" }.to_owned());
            }
            _ => self.is_state = true,
        }
        after
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
            let selector = Selector::parse(text);
            assert!(selector.is_global() && selector.names == ["dark"], "{text}: {selector:?}");
        }
    }

    #[test]
    fn takes_the_example_apart() {
        let selector = Selector::parse("html[data-mode=dark] #app:not(.sepia)");
        assert_eq!(selector.names, ["dark"]);
        assert_eq!(selector.marks[0].text, "#app");
        assert_eq!(selector.excluded, ["sepia"]);
        assert_eq!(selector.depth, Some(Depth::Inner));
        assert_eq!(selector.specificity, ID + CLASS + ELEMENT);
    }
}
