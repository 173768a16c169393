//! The selectors around a statement, and what they say about themes.

mod names;
mod parsed;

use super::{Kind, NodeId, Sheet};
use crate::base::text::{as_call, collapse_whitespace, split_name, split_top_level};
pub use names::has_scheme_word;
pub use parsed::{Depth, Mark, Selector};

/// Nested lists multiply, so the result is cut off at these sizes.
const MOST_SELECTORS: usize = 128;
const LONGEST_LIST: usize = 16 * 1024;
const LONGEST_SELECTOR: usize = 1024;

/// The full selectors of the rule `list` inside a rule with the `outer` ones.
pub fn nest(outer: &[String], list: &str) -> Vec<String> {
    let mut nested = Vec::new();
    for own in split_top_level(list, b',').into_iter().take(MOST_SELECTORS) {
        let own = collapse_whitespace(&own[..own.floor_char_boundary(LONGEST_SELECTOR)]);
        if outer.is_empty() {
            nested.push(own);
            continue;
        }
        for parent in outer.iter().take(MOST_SELECTORS - nested.len()) {
            let mut full = match own.contains('&') {
                true => own.replacen('&', parent, 4),
                false => format!("{parent} {own}"),
            };
            full.truncate(full.floor_char_boundary(LONGEST_SELECTOR));
            nested.push(full);
        }
    }
    nested
}

/// In BEM, `card__title` and `card--wide` belong to the block `card`.
pub fn bem_block(class: &str) -> &str {
    let is_joint = |pair: &[u8]| pair == b"__" || pair == b"--";
    &class[..class.as_bytes().windows(2).position(is_joint).unwrap_or(class.len())]
}

impl Sheet<'_> {
    /// The selectors that hold inside `chain`, a list of blocks from the outermost inwards.
    pub fn selectors_in(&self, chain: &[NodeId]) -> Vec<String> {
        let mut selectors = Vec::new();
        for &block in chain {
            let (kind, head) = (self.node(block).kind, self.head(block));
            if kind == Kind::Rule {
                let list = &head[..head.floor_char_boundary(LONGEST_LIST)];
                selectors = match list.contains('/') {
                    true => nest(
                        &selectors,
                        &super::lexer::without_comments(list, self.node(block).dialect),
                    ),
                    false => nest(&selectors, list),
                };
            } else if head.eq_ignore_ascii_case("@scope")
                && let Some((root, _)) = crate::base::text::split_parenthesized(self.value(block))
            {
                selectors = nest(&selectors, root);
            }
        }
        selectors
    }

    /// The selectors that a statement applies to, with nesting resolved.
    pub fn full_selectors(&self, id: NodeId) -> Vec<String> {
        let mut chain: Vec<NodeId> = self.ancestors(id).collect();
        chain.reverse();
        self.selectors_in(&chain)
    }

    /// Whether the statement's own rule selects the root element.
    pub fn is_on_root(&self, id: NodeId) -> bool {
        let selects_root = |selector: &str| {
            let selector =
                as_call(selector.trim_start_matches(':')).map_or(selector, |call| call.1);
            let name = split_name(selector.trim_start_matches(':')).0.to_ascii_lowercase();
            matches!(name.as_str(), "root" | "html") && split_top_level(selector, b' ').len() == 1
        };
        match self.selectors(id).find(|selector| !selector.starts_with('&')) {
            Some(list) => split_top_level(list, b',').into_iter().any(selects_root),
            // Outside any rule, as in Tailwind's `@theme`.
            None => self.node(self.node(id).parent).kind == Kind::AtRule,
        }
    }

    /// The themes that the enclosing selectors and media queries limit a statement to.
    pub fn named_themes(&self, id: NodeId) -> Vec<String> {
        let mut themes = Vec::new();
        for block in self.ancestors(id) {
            match self.node(block).kind {
                Kind::AtRule => themes.extend(self.condition(block).scheme.map(String::from)),
                Kind::Rule => themes.extend(themes_in(self.head(block))),
                _ => {}
            }
        }
        themes
    }
}

/// The themes that any selector in the list names.
pub fn themes_in(list: &str) -> Vec<String> {
    let mut themes = Vec::new();
    for text in split_top_level(list, b',').into_iter().take(MOST_SELECTORS) {
        let selector = Selector::parse(text);
        if selector.names_theme {
            themes.extend(selector.names);
        }
    }
    themes
}

/// What a list of selectors selects, as far as names tell: the page is not known.
#[derive(Clone)]
pub struct Elements(Vec<(String, Vec<String>)>);

impl Elements {
    pub fn of(selectors: &[String]) -> Self {
        let with_marks = |text: &String| {
            let mut marks = Selector::parse(text).marks;
            // `.promo *` has no mark of its own, and `li.promo` is told best by its class.
            if marks.iter().any(|mark| mark.is_on_subject) {
                marks.retain(|mark| mark.is_on_subject);
            }
            if marks.iter().any(|mark| mark.text.starts_with('.')) {
                marks.retain(|mark| mark.text.starts_with('.'));
            }
            (text.clone(), marks.into_iter().map(|mark| mark.text).collect())
        };
        Self(selectors.iter().map(with_marks).collect())
    }

    /// Whether what `inner` selects may be, or lie inside, these elements:
    /// `.promo` holds `.promo a`, `.wide.promo` and `.promo__title`.
    pub fn may_hold(&self, inner: &[String]) -> bool {
        self.0.iter().any(|(text, marks)| {
            inner.iter().any(|own| own == text || marks.iter().any(|mark| has_mark(own, mark)))
        })
    }
}

fn has_mark(selector: &str, mark: &str) -> bool {
    // `contains` is much cheaper to start than a search for positions.
    selector.contains(mark)
        && selector.match_indices(mark).any(|(at, _)| {
            let (before, after) = (&selector[..at], &selector[at + mark.len()..]);
            let is_element = !mark.starts_with(['.', '#', '[']);
            let starts_here =
                !is_element || before.is_empty() || before.ends_with([' ', '>', '+', '~', '(']);
            starts_here
                && (split_name(after).0.is_empty()
                    || after.starts_with("__")
                    || after.starts_with("--"))
        })
}
