//! Whether a statement is only for paper, or only for one colour scheme.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::selector::{Part, Selector};
use super::{Condition, Kind, NodeId, Sheet};
use crate::model::lexicon;
use crate::model::theme::Scheme;

/// Where a list of selectors speaks of several, the greatest counts, whatever their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
pub enum Audience {
    Light,
    Dark,
    Print,
}

impl Audience {
    /// From the words of a class, a mixin or a file.
    pub fn in_name(name: &str) -> Option<Self> {
        match lexicon::scheme(name) {
            Some(Scheme::Dark) => Some(Self::Dark),
            Some(Scheme::Light) => Some(Self::Light),
            None => lexicon::is_for_print(name).then_some(Self::Print),
        }
    }

    /// `path` is from the project's root, so that the folders above that do not count.
    pub fn of_file(path: &Path) -> Option<Self> {
        path.iter().rev().find_map(|part| Self::in_name(&part.to_string_lossy()))
    }

    pub fn of_condition(condition: &Condition) -> Option<Self> {
        if condition.is_print { Some(Self::Print) } else { Self::in_name(condition.scheme?) }
    }

    /// From `.dark`, `.loading--dark` or `[data-mode=dark]`. What is not dark is light.
    pub fn of_selector(selector: &Selector) -> Option<Self> {
        if selector.parts().all(Part::is_plain) {
            return None;
        }
        let of_part = |part: &Part| match part {
            Part::Has(options) => options.iter().filter_map(Self::of_selector).max(),
            _ => Self::in_name(part.name()),
        };
        let is_not_dark = || selector.scope().excluded.iter().any(|name| name == "dark");
        let has_negation = selector.parts().any(|part| matches!(part, Part::Not(_)));
        let named = selector.parts().filter_map(of_part).max();
        named.or_else(|| (has_negation && is_not_dark()).then_some(Self::Light))
    }
}

impl Sheet<'_> {
    /// Whether `light` or `dark` is only a word in a class, as in `.btn-light`. That may be a
    /// variant of a component as well as a theme's switch.
    pub fn is_in_variant(&self, id: NodeId) -> bool {
        self.audience_around(id).is_none()
            && matches!(self.audience(id), Some(Audience::Light | Audience::Dark))
            && self.named_themes(id).is_empty()
    }

    /// Whom the content of this one block is for, if it is no rule.
    fn block_audience(&self, block: NodeId) -> Option<Audience> {
        let (head, value) = (self.head(block), self.value(block));
        match self.node(block).kind {
            Kind::AtRule if self.is_keyframes(block) => Audience::in_name(value),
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

    /// Whom a statement is for, by the queries, mixins and conditions around it.
    pub fn audience_around(&self, id: NodeId) -> Option<Audience> {
        self.ancestors(id).filter_map(|block| self.block_audience(block)).max()
    }

    /// Whom a statement is for, by those and by its selectors.
    pub fn audience(&self, id: NodeId) -> Option<Audience> {
        let context = self.context(id);
        // The words of a selector that cannot be parsed still speak against a fix.
        let rules = self.ancestors(id).filter(|&block| self.node(block).kind == Kind::Rule);
        let by_rules = match context.is_known() {
            true => context.audience(),
            false => rules.filter_map(|rule| Audience::in_name(self.head(rule))).max(),
        };
        self.audience_around(id).max(by_rules)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::syntax::selector::BlockContext;

    #[test]
    fn selectors() {
        let of = |list| BlockContext::of_list(list).audience();
        for dark in
            [".dark a", ".loading--dark", "&-dark", "[data-mode=dark] a", "a:not(.b).isDark"]
        {
            assert_eq!(of(dark), Some(Audience::Dark), "{dark}");
        }
        assert_eq!(of(".light a, .dark b"), of(".dark b, .light a"));
        assert_eq!(of("html:not(.dark) a"), Some(Audience::Light));
        assert_eq!(of(".page--print"), Some(Audience::Print));
        for any in [".highlight", ".font-light", ".print-button", ".btn:not(.btn-dark)"] {
            assert_eq!(of(any), None, "{any}");
        }
    }
}
