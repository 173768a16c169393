//! Knows which later declarations the overrides so far would wrongly beat.

use rustc_hash::{FxHashMap, FxHashSet};

use super::longhands::{self, Longhand};
use crate::base::text::contains_ignore_case;
use crate::model::syntax::selector::{Part, Selector};
use crate::output::dark::rules::{Declaration, Rule};

/// Between two declarations that have these in common, only their order decides.
#[derive(PartialEq, Eq, Hash)]
struct Rank {
    group: String,
    specificity: u32,
    is_important: bool,
    pseudo_element: Option<String>,
}

/// For each rank that an override has, the classes, ids and elements that such overrides style.
#[derive(Default)]
pub struct EarlierOverrides(FxHashMap<Rank, FxHashSet<Part>>);

fn rank(selector: &Selector, group: &str, is_important: bool) -> Rank {
    let pseudo_element = selector.subject().iter().find_map(|part| match part {
        Part::PseudoElement(name) => Some(name.to_string()),
        _ => None,
    });
    Rank {
        group: group.to_owned(),
        specificity: selector.specificity,
        is_important,
        pseudo_element,
    }
}

impl EarlierOverrides {
    pub fn add(&mut self, rule: &Rule, longhand: &Longhand, is_important: bool) {
        for selector in rule.context.selectors() {
            for group in longhands::groups(&longhand.property) {
                let styled = self.0.entry(rank(selector, group, is_important)).or_default();
                styled.extend(selector.subject().iter().cloned());
            }
        }
    }

    /// Whether an override would take the place of this declaration, unless it is repeated.
    pub fn beats(&self, rule: &Rule, longhand: &Longhand, is_important: bool) -> bool {
        // A copied URL breaks if the built file is served from another folder. An element with both
        // a gradient and a picture is rare, so that is risked only where the selectors show one.
        let has_path =
            contains_ignore_case(&longhand.value, "url(") && !longhand.value.contains("data:");
        let groups = longhands::groups(&longhand.property);
        rule.context.selectors().iter().any(|selector| {
            let mut styled =
                groups.iter().filter_map(|group| self.0.get(&rank(selector, group, is_important)));
            styled
                .any(|parts| !has_path || selector.subject().iter().any(|own| parts.contains(own)))
        })
    }

    /// Whether a shorthand that had to stay whole would beat this one's widths or positions too.
    pub fn needs_whole(&self, rule: &Rule, declaration: &Declaration) -> bool {
        let groups = longhands::groups(&declaration.property);
        let Some(rest) = groups.last().filter(|group| group.ends_with('*')) else { return false };
        let mut selectors = rule.context.selectors().iter();
        selectors.any(|own| self.0.contains_key(&rank(own, rest, declaration.is_important)))
    }
}
