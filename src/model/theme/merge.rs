//! Lays the layers of one mode over one another.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde_json::Value as Json;

use super::Naming;
use super::raw::{Extension, Group, Layer, MergedToken, Notation, RawToken};
use super::resolve::Entry;
use crate::base::error::{Error, Result};
use crate::base::limits;

type Merged<'a> = IndexMap<Cow<'a, str>, (MergedToken<'a>, &'a Layer), FxBuildHasher>;

pub fn merge<'a>(
    layers: impl Iterator<Item = &'a Layer>,
    naming: &Naming,
    warnings: &mut Vec<String>,
) -> Result<Vec<Entry<'a>>> {
    let (mut merged, mut extensions) = (Merged::default(), Vec::new());
    let mut groups = FxHashMap::default();
    for layer in layers {
        groups.extend(layer.content.groups.iter().map(|group| (&group.path[..], group)));
        if let Some((_, token)) = layer.content.by_mode.first() {
            warnings.push(format!(
                "{}: {}: its `$extensions.mode` is not read here, since this source lists its themes itself",
                token.about.origin, token.key
            ));
        }
        extensions.extend(&layer.content.extensions);
        merged.reserve(layer.content.tokens.len());
        for token in &layer.content.tokens {
            if token.value.is_null() && token.notation == Notation::Css {
                merged.shift_remove(token.key.as_str());
                continue;
            }
            let mut next = MergedToken::Borrowed(token);
            if token.merges
                && token.value.is_object()
                && let Some((earlier, _)) = merged.get(token.key.as_str())
            {
                let value = deep_merge(&earlier.value, &token.value);
                next = MergedToken::Made(Box::new(RawToken { value, ..token.clone() }));
            }
            merged.insert(Cow::Borrowed(&token.key), (next, layer));
        }
    }
    if !groups.is_empty() {
        inherit_from_groups(&mut merged, &groups);
    }
    apply_extensions(&mut merged, extensions, warnings);
    if merged.len() > limits::TOKENS {
        return Err(too_many_tokens());
    }
    let entry = |(raw, layer): (MergedToken<'a>, &Layer)| Entry {
        name: naming.name(&raw),
        raw,
        source: layer.source,
        is_shared: layer.when.is_none(),
    };
    Ok(merged.into_values().map(entry).collect())
}

pub fn too_many_tokens() -> Error {
    Error::config(format!(
        "the theme is past the limit of {} tokens or {} values in all its modes; load fewer files",
        limits::TOKENS,
        limits::TOKEN_VALUES
    ))
}

fn deep_merge(earlier: &Json, later: &Json) -> Json {
    let (Json::Object(earlier), Json::Object(members)) = (earlier, later) else {
        return later.clone();
    };
    let mut merged = earlier.clone();
    for (key, value) in members {
        let value = earlier.get(key).map_or_else(|| value.clone(), |old| deep_merge(old, value));
        merged.insert(key.clone(), value);
    }
    Json::Object(merged)
}

/// Copies each base group's tokens into the groups that extend it, bases first.
fn apply_extensions<'a>(
    merged: &mut Merged<'a>,
    mut pending: Vec<&Extension>,
    warnings: &mut Vec<String>,
) {
    let overlap = |a: &[String], b: &[String]| a.starts_with(b) || b.starts_with(a);
    let mut report = |extension: &Extension, problem: &str| {
        let Extension { group, base, origin } = extension;
        warnings.push(format!(
            "{origin}: {}: it extends {}, {problem}",
            group.join("."),
            base.join(".")
        ));
    };
    // Inner groups go first, so that what they inherit outranks what an outer group brings.
    pending.sort_by_key(|extension| std::cmp::Reverse(extension.group.len()));
    pending.truncate(limits::THEME_FILES);
    while let Some(ready) = (pending.iter())
        .position(|extension| !pending.iter().any(|other| overlap(&other.group, &extension.base)))
        .filter(|_| merged.len() <= limits::TOKENS)
    {
        let extension = pending.remove(ready);
        let inherit = |(token, layer): &(MergedToken, &'a Layer)| {
            // A `$ref` to one token leaves nothing of its path, and so copies that token.
            let path = [&extension.group, token.path.strip_prefix(&extension.base[..])?].concat();
            let mut copy = RawToken { key: path.join("."), name: None, ..RawToken::clone(token) };
            copy.path = path;
            Some((copy, *layer))
        };
        let inherited: Vec<_> = merged.values().filter_map(inherit).collect();
        if inherited.is_empty() {
            report(extension, "which is not defined");
        }
        for (token, layer) in inherited {
            merged
                .entry(token.key.clone().into())
                .or_insert((MergedToken::Made(Box::new(token)), layer));
        }
    }
    pending.into_iter().for_each(|extension| report(extension, "which leads back to it"));
}

/// A group's type and deprecation reach the tokens that another source puts into it.
fn inherit_from_groups(merged: &mut Merged, groups: &FxHashMap<&[String], &Group>) {
    for (token, _) in merged.values_mut() {
        let path = &token.path;
        let around = || (0..path.len()).rev().filter_map(|end| groups.get(&path[..end]));
        let is_untyped = token.own_type.is_none() && token.group_type.is_none();
        // What a whole file says about itself does not reach other files.
        let named = || around().filter(|group| !group.path.is_empty());
        let type_name = named().find_map(|group| group.type_name.clone()).filter(|_| is_untyped);
        let deprecation = named()
            .find_map(|group| group.deprecation.clone())
            .filter(|_| !token.states_deprecation);
        if type_name.is_some() || deprecation.is_some() {
            let mut copy = RawToken::clone(token);
            copy.group_type = type_name.or(copy.group_type);
            copy.about_mut().deprecation = deprecation.or_else(|| token.about.deprecation.clone());
            *token = MergedToken::Made(Box::new(copy));
        }
    }
}
