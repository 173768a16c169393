//! Which declaration gives each custom property its value in one theme.

use rustc_hash::FxHashMap;

use super::blocks::Declaration;
use super::classify::{Purpose, Target};
use crate::base::limits;
use crate::base::text::var;
use crate::model::syntax::selector::Depth;

#[derive(Clone, Copy)]
pub struct Winner<'a> {
    pub target: &'a Target<'a>,
    pub declaration: &'a Declaration,
}

pub type Winners<'a> = FxHashMap<&'a str, Winner<'a>>;

impl Target<'_> {
    /// `theme` holds the names of a theme, and none for the base alone.
    pub fn applies_in(&self, theme: &[String]) -> bool {
        let is_excluded = self.selector.excluded.iter().any(|name| theme.contains(name));
        match &self.purpose {
            Purpose::Base => !is_excluded,
            Purpose::Theme(names) => !is_excluded && names.iter().all(|name| theme.contains(name)),
            Purpose::Redefinition => false,
        }
    }

    fn is_theme(&self) -> bool {
        self.purpose != Purpose::Base
    }
}

impl Winner<'_> {
    /// Whether this declaration wins over one that comes before it.
    fn overrides(self, earlier: Self) -> bool {
        let (own, other) = (self.target, earlier.target);
        let is_theme_and_base = own.is_theme() != other.is_theme();
        match (own.depth, other.depth) {
            (Some(depth), Some(others)) if depth != others => return depth > others,
            // The authors put `.dark` on whichever element makes it work.
            (None, _) if is_theme_and_base && own.is_theme() => return true,
            (_, None) if is_theme_and_base && other.is_theme() => return false,
            _ => {}
        }
        let is_important = self.declaration.is_important;
        if is_important != earlier.declaration.is_important {
            return is_important;
        }
        if own.block.layer_rank != other.block.layer_rank {
            // Among important declarations the order of the layers is reversed.
            return (own.block.layer_rank > other.block.layer_rank) != is_important;
        }
        // The order in which a page loads its files is unknown, but a theme is meant to win.
        if own.block.source != other.block.source {
            return !is_theme_and_base || own.is_theme();
        }
        own.selector.specificity >= other.selector.specificity
    }
}

pub fn winners<'a>(targets: impl Iterator<Item = &'a Target<'a>>) -> Winners<'a> {
    let mut winners = Winners::default();
    for target in targets {
        for declaration in &target.block.declarations {
            let next = Winner { target, declaration };
            let known = winners.entry(&declaration.name).or_insert(next);
            if next.overrides(*known) {
                *known = next;
            }
        }
    }
    winners
}

/// An alias takes its value on the element that declares it. After `:root { --text: var(--ink) }`,
/// `body.dark { --ink: white }` does not change `--text`. This gives the value with such
/// references filled in from `on_root`, or `None` if it has none.
pub fn fixed_on_root(winner: Winner, all: &Winners, on_root: &Winners) -> Option<String> {
    if winner.target.depth != Some(Depth::Root) {
        return None;
    }
    let is_hidden_below =
        |name: &str| all.get(name).is_some_and(|other| other.target.depth > Some(Depth::Root));
    let mut value = winner.declaration.value.clone();
    for _ in 0..limits::ALIAS_DEPTH {
        let replaced = var::references(&value)
            .filter(|reference| is_hidden_below(reference.name))
            .find_map(|reference| Some((reference.span, on_root.get(reference.name)?)));
        match replaced {
            Some((span, above)) if value.len() < limits::TOKEN_VALUE_BYTES => {
                value.replace_range(span.start..span.end, &above.declaration.value);
            }
            _ => break,
        }
    }
    (value != winner.declaration.value).then_some(value)
}
