//! What the blocks outside the themes add: caveats on tokens, and properties that are no tokens.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::{Block, Declaration};
use super::cascade::Winner;
use super::classify::{Purpose, Target};
use crate::base::text::var;
use crate::model::theme::Caveats;

/// A property that this many classes set, and the base does not, is an accent or the like.
const FEWEST_VARIANTS: usize = 3;

/// Drops what packages define, but for the properties that the theme's own lead to.
/// Gives the names of all that they define.
pub fn keep_what_is_referred_to(blocks: &mut [Block]) -> FxHashSet<String> {
    let mut foreign: FxHashMap<&str, Vec<&Declaration>> = FxHashMap::default();
    let mut pending: Vec<&Declaration> = Vec::new();
    for block in blocks.iter() {
        for declaration in &block.declarations {
            match block.is_foreign {
                true => foreign.entry(&declaration.name).or_default().push(declaration),
                false => pending.push(declaration),
            }
        }
    }
    if foreign.is_empty() {
        return FxHashSet::default();
    }
    let all = foreign.keys().map(|name| (*name).to_owned()).collect();
    let mut needed = FxHashSet::default();
    while let Some(declaration) = pending.pop() {
        for reference in var::references(&declaration.value) {
            if let Some(declarations) = foreign.remove(reference.name) {
                needed.insert(reference.name.to_owned());
                pending.extend(declarations);
            }
        }
    }
    for block in blocks.iter_mut().filter(|block| block.is_foreign) {
        block.declarations.retain(|declaration| needed.contains(&declaration.name));
    }
    all
}

/// Whether each target counts for the values. One under a query does only if its theme has no other.
pub fn counted(targets: &[Target]) -> Vec<bool> {
    let mut unconditional = FxHashSet::default();
    for target in targets {
        if target.block.condition.query.is_none() && !target.block.declarations.is_empty() {
            unconditional.insert(&target.purpose);
        }
    }
    let counts = |target: &Target| {
        target.purpose != Purpose::Redefinition
            && (target.block.condition.query.is_none() || !unconditional.contains(&target.purpose))
    };
    targets.iter().map(counts).collect()
}

#[derive(Default)]
pub struct Extras<'a> {
    pub caveats: FxHashMap<&'a str, Caveats>,
    /// The first declaration of each property that tokens refer to and no theme defines.
    pub stand_ins: IndexMap<&'a str, Winner<'a>>,
    /// Names that tokens refer to and nothing here defines.
    pub undefined: Vec<&'a str>,
    /// Properties that belong to the theme without being tokens.
    pub provided: Vec<&'a str>,
}

pub fn find<'a>(targets: &'a [Target<'a>], counted: &[bool]) -> Extras<'a> {
    let mut extras = Extras::default();
    let mut values: FxHashMap<&str, Vec<(&Purpose, &str)>> = FxHashMap::default();
    let mut others: FxHashMap<&str, Vec<Winner>> = FxHashMap::default();
    let mut pending: Vec<&Declaration> = Vec::new();
    for (target, &is_counted) in targets.iter().zip(counted) {
        for declaration in &target.block.declarations {
            if is_counted {
                let value = (&target.purpose, declaration.value.as_str());
                values.entry(&declaration.name).or_default().push(value);
                pending.push(declaration);
            } else {
                others.entry(&declaration.name).or_default().push(Winner { target, declaration });
            }
            if let Some(query) = target.block.condition.query.as_ref().filter(|_| is_counted) {
                extras.caveats.entry(&declaration.name).or_default().condition =
                    Some(query.as_str().into());
            }
        }
    }
    for (&name, declarations) in &others {
        let Some(known) = values.get(name) else {
            let is_global = declarations.iter().any(|other| other.target.selector.is_global());
            if is_global || declarations.len() >= FEWEST_VARIANTS {
                extras.provided.push(name);
            }
            continue;
        };
        for Winner { target, declaration } in declarations {
            let is_local = target.purpose == Purpose::Redefinition;
            let is_repeat = |(purpose, value): &(&Purpose, &str)| {
                *value == declaration.value && (is_local || **purpose == target.purpose)
            };
            if known.iter().take(crate::base::limits::THEME_COMBINATIONS).any(is_repeat) {
                continue;
            }
            let caveats = extras.caveats.entry(name).or_default();
            match &target.block.condition.query {
                Some(query) if !is_local => caveats.condition = Some(query.as_str().into()),
                _ => caveats.is_redefined = true,
            }
        }
    }
    let is_theme = |purpose: &&Purpose| matches!(purpose, Purpose::Theme(_));
    let themes: FxHashSet<&Purpose> =
        targets.iter().map(|target| &target.purpose).filter(is_theme).collect();
    let is_in_most_themes = |known: &Vec<(&Purpose, &str)>| {
        2 * known.len() >= themes.len()
            || known.iter().any(|(purpose, _)| **purpose == Purpose::Base)
    };
    while let Some(declaration) = pending.pop() {
        for reference in var::references(&declaration.value).filter(|own| !own.has_fallback) {
            let name = reference.name;
            if values.get(name).is_some_and(is_in_most_themes)
                || extras.stand_ins.contains_key(name)
            {
                continue;
            }
            let Some(&first) = others.get(name).and_then(|all| all.first()) else {
                extras.undefined.push(name);
                continue;
            };
            let place = first.target.block.condition.query.as_deref().unwrap_or(first.target.text);
            extras.caveats.entry(name).or_default().condition = Some(Arc::from(place));
            extras.stand_ins.insert(name, first);
            extras.provided.push(name);
            pending.push(first.declaration);
        }
    }
    extras
}
