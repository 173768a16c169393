//! Whether a statement is only for paper, or only for one colour scheme.

use serde::{Deserialize, Serialize};
use std::path::Path;

use super::{Condition, Kind, NodeId, Sheet};
use crate::base::text::{split_name, split_parenthesized, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum Audience {
    Print,
    Light,
    Dark,
}

impl Audience {
    /// From the words of a class, a mixin or a file.
    pub fn in_name(name: &str) -> Option<Self> {
        words::split(name).find_map(|word| {
            let is = |known: &str| word.eq_ignore_ascii_case(known);
            if is("dark") || is("night") || is("darkmode") || is("darktheme") {
                Some(Self::Dark)
            } else if is("light") {
                Some(Self::Light)
            } else {
                (is("print") || is("printable")).then_some(Self::Print)
            }
        })
    }

    /// `path` is from the project's root, so that the folders above that do not count.
    pub fn of_file(path: &Path) -> Option<Self> {
        path.iter().rev().find_map(|part| Self::in_name(&part.to_string_lossy()))
    }

    pub fn of_condition(condition: &Condition) -> Option<Self> {
        if condition.is_print { Some(Self::Print) } else { Self::in_name(condition.scheme?) }
    }

    /// From `.dark`, `.loading--dark`, `&-dark` or `[data-mode=dark]`. What is not dark is light.
    pub fn in_selector(selector: &str) -> Option<Self> {
        let lower = crate::base::text::lowercase(selector);
        if !["dark", "light", "night", "print"].iter().any(|word| lower.contains(word)) {
            return None;
        }
        let mut rest = selector;
        let mut excludes_scheme = false;
        while let Some(at) = rest.find(":not(") {
            if let Some(audience) = Self::in_compound(&rest[..at]) {
                return Some(audience);
            }
            let (excluded, after) = split_parenthesized(&rest[at + ":not".len()..])?;
            excludes_scheme |=
                super::selector::themes_in(excluded).iter().any(|name| name == "dark");
            rest = after;
        }
        Self::in_compound(rest).or(excludes_scheme.then_some(Self::Light))
    }

    fn in_compound(selector: &str) -> Option<Self> {
        // `.print-button` is on the screen, but `.print` and `.page--print` are not.
        let is_for_paper = |(at, _): (usize, &str)| split_name(&selector[at..]).0 == "print";
        Self::in_name(selector).filter(|audience| {
            *audience != Self::Print || selector.match_indices("print").any(is_for_paper)
        })
    }
}

impl Sheet<'_> {
    /// Whether `light` or `dark` is only a word in a class, as in `.btn-light`. That may be a
    /// variant of a component as well as a theme's switch.
    pub fn is_in_variant(&self, id: NodeId) -> bool {
        let is_a_class = |block: NodeId| {
            self.node(block).kind == Kind::Rule || self.block_audience(block).is_none()
        };
        matches!(self.audience(id), Some(Audience::Light | Audience::Dark))
            && self.ancestors(id).all(is_a_class)
            && self.named_themes(id).is_empty()
    }

    /// Whom the content of this one block is for.
    pub fn block_audience(&self, block: NodeId) -> Option<Audience> {
        let (head, value) = (self.head(block), self.value(block));
        match self.node(block).kind {
            Kind::Rule => Audience::in_selector(head),
            Kind::AtRule if head.eq_ignore_ascii_case("@scope") => Audience::in_selector(value),
            Kind::AtRule if head.to_ascii_lowercase().ends_with("keyframes") => {
                Audience::in_name(value)
            }
            Kind::AtRule => Audience::of_condition(&self.condition(block)),
            Kind::Include => Audience::in_name(head).or_else(|| Audience::in_name(value)),
            Kind::Mixin | Kind::Variable => Audience::in_name(head),
            Kind::Control => Audience::in_name(value),
            Kind::Root => {
                let region = self.node(block).value;
                let mut styles = self.elements.iter().filter(|element| element.name == "style");
                let media = styles
                    .find(|style| style.span.contains(region))?
                    .attribute("media", self.text)?;
                Audience::of_condition(&Condition::of_media(media))
            }
            _ => None,
        }
    }

    /// Whom a statement is for, by the blocks around it.
    pub fn audience(&self, id: NodeId) -> Option<Audience> {
        self.ancestors(id).find_map(|block| self.block_audience(block))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn selectors() {
        for dark in
            [".dark a", ".loading--dark", "&-dark", "[data-mode=dark] a", "a:not(.b).isDark"]
        {
            assert_eq!(Audience::in_selector(dark), Some(Audience::Dark), "{dark}");
        }
        assert_eq!(Audience::in_selector("html:not(.dark) a"), Some(Audience::Light));
        assert_eq!(Audience::in_selector(".page--print"), Some(Audience::Print));
        for any in [".highlight", ".lightbox", ".print-button", ".btn:not(.btn-dark)"] {
            assert_eq!(Audience::in_selector(any), None, "{any}");
        }
    }
}
