//! What a selector is filed under. The survey keeps the keys, so that a run with a filled cache
//! parses only the selectors that it looks up.
//!
//! `.menu .item-title { color: red }` is filed under the anchor `.item-title`, and as text inside
//! `.menu` and `.item`.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::{Rule, Slot, Target};
use crate::model::syntax::selector::Part;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub struct Key(#[serde(with = "postcard::fixint::le")] u64);

/// One selector of one rule, by their places in the file, under one of its keys.
#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Filed {
    pub key: Key,
    pub rule: u32,
    pub target: u32,
}

impl Key {
    /// The rules for the root and the body.
    pub const PAGE: Self = Self(0);

    /// The rules that have this among their `Target::anchors`.
    pub fn anchor(part: &Part) -> Self {
        Self(FxBuildHasher.hash_one(part))
    }

    /// The rules that give text, and no background, to something inside this class or id.
    pub fn text_inside(part: &Part) -> Self {
        Self(!FxBuildHasher.hash_one(part))
    }
}

/// The last rule comes first, since of two rules that repeat it is the later one that counts.
pub(super) fn file_all(rules: &[Rule]) -> Vec<Filed> {
    let mut all = Vec::new();
    for (position, rule) in rules.iter().enumerate().rev() {
        for (number, target) in rule.targets().iter().enumerate() {
            let filed = |key| Filed { key, rule: position as u32, target: number as u32 };
            all.extend(keys(rule, target).map(filed));
        }
    }
    all
}

fn keys<'a>(rule: &Rule, target: &'a Target) -> impl Iterator<Item = Key> + use<'a> {
    let around = target.steps.iter().skip(1).flatten().filter(|part| part.is_class_or_id());
    let implied = target.anchors().flat_map(stems).map(|stem| Key::text_inside(&stem));
    let is_text = rule.sets(Slot::Text) && !rule.sets(Slot::Background);
    let as_text = is_text.then(|| around.map(Key::text_inside).chain(implied));
    let as_page = target.steps.is_empty().then_some(Key::PAGE);
    target.anchors().map(Key::anchor).chain(as_page).chain(as_text.into_iter().flatten())
}

/// The classes that this one's name extends, longest first. An element with `card-head__title`
/// most likely lies in a `card-head` and a `card`, or is one.
pub fn stems(part: &Part) -> impl Iterator<Item = Part> {
    let class = if let Part::Class(class) = part { &**class } else { "" };
    let is_joint = |character: char| matches!(character, '-' | '_');
    let ends = class.rmatch_indices(is_joint).map(|(at, _)| &class[..at]);
    ends.filter(move |stem| stem.len() > 1 && !stem.ends_with(is_joint))
        .map(|stem| Part::Class(stem.into()))
}
