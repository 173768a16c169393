//! Renames or removes a token in a JSON or YAML file, and renames the references to it.
//!
//! A file may keep its tokens under a set's or a theme's name, so a token is any entry whose keys
//! end in its path: `light.color.brand` is `color.brand`.

use std::path::Path;

use jsonc_parser::cst::{CstNode, CstObject, CstObjectProp, CstRootNode, ObjectPropName};
use rustc_hash::FxHashSet;
use serde_json::Value as Json;

use super::yaml;
use crate::base::text::words::NameStyle;
use crate::base::{document, paths};
use crate::loading::config::edit;
use crate::model::theme::{Naming, Theme, Token};

pub type Keys = Vec<String>;

/// The paths of a theme's tokens, to tell `color.brand` from the end of `button.color.brand`.
pub struct Paths(FxHashSet<Keys>);

impl Paths {
    pub fn of(theme: &Theme) -> Self {
        Self(theme.tokens.iter().map(|token| token.path().into_owned()).collect())
    }

    pub(super) fn is_token_at(&self, keys: &[String], path: &[String]) -> bool {
        let mut longer = (0..keys.len().saturating_sub(path.len())).map(|start| &keys[start..]);
        keys.ends_with(path) && !longer.any(|own| self.0.contains(own))
    }

    /// The path that gives a token this name: in the deepest group that fits, spelt like `old`.
    /// `--color-text-soft` becomes `color.text.soft` if there is a group `color.text`.
    pub fn for_name(&self, name: &str, old: &Token, naming: &Naming) -> Option<Keys> {
        let mut groups = FxHashSet::from_iter([&[][..]]);
        groups.extend(self.0.iter().flat_map(|path| (1..path.len()).map(|end| &path[..end])));
        let old_path = old.path();
        let is_camel = old_path.last().is_some_and(|key| key.contains(char::is_uppercase));
        let candidates = groups.into_iter().filter_map(|group| {
            let rest = name.strip_prefix(&naming.of_path(group))?.trim_start_matches(['-', '_']);
            let camel = NameStyle::Camel.join([rest]);
            let keys = if is_camel || naming.style == NameStyle::Camel {
                vec![camel, rest.into()]
            } else {
                vec![rest.into()]
            };
            let mut paths = keys.into_iter().map(|key| [group, &[key]].concat());
            paths.find(|path| !rest.is_empty() && naming.of_path(path) == name)
        });
        candidates.max_by_key(|path| (path.len(), path.clone()))
    }
}

/// Gives the token at `old` the path `new`, or with `None` removes it.
pub fn change(
    file: &Path,
    text: &str,
    paths: &Paths,
    old: &[String],
    new: Option<&[String]>,
) -> Result<String, String> {
    if paths::has_extension(file, &["yml", "yaml"]) {
        return yaml::change(text, paths, old, new);
    }
    let root =
        CstRootNode::parse(text, &document::json_options()).map_err(|cause| cause.to_string())?;
    // They are all found first, since what is inside a removed entry can no longer be asked anything.
    let mut found = entries(&root);
    found.retain(|(keys, entry)| {
        let is_inside = (1..keys.len()).any(|end| paths.is_token_at(&keys[..end], old));
        !is_inside && (paths.is_token_at(keys, old) || listed_token(keys, entry, old).is_some())
    });
    for (keys, entry) in found {
        if paths.is_token_at(&keys, old) {
            match new {
                Some(new) => relocate(entry, old, new)?,
                None => remove(entry, old.len()),
            }
        } else if let Some(item) = listed_token(&keys, &entry, old) {
            // The name in a list leaves out the group that the list belongs to.
            let skipped = old.len() - string_of(&entry).split('/').count();
            match new {
                Some(new) => entry.set_value(new[skipped.min(new.len())..].join("/").into()),
                None => item.remove(),
            }
        }
    }
    Ok(root.to_string())
}

/// Every entry of every object, with the keys that lead to it.
pub fn entries(root: &CstRootNode) -> Vec<(Keys, CstObjectProp)> {
    let mut all = Vec::new();
    let mut pending = Vec::from_iter(root.value().map(|value| (Keys::new(), value)));
    while let Some((keys, node)) = pending.pop() {
        for item in node.as_array().map(|array| array.elements()).unwrap_or_default() {
            pending.push((keys.clone(), item));
        }
        for entry in node.as_object().map(|object| object.properties()).unwrap_or_default() {
            let keys = [&keys[..], &[entry.decoded_name().unwrap_or_default()]].concat();
            pending.extend(entry.value().map(|value| (keys.clone(), value)));
            all.push((keys, entry));
        }
    }
    all
}

pub fn string_of(entry: &CstObjectProp) -> String {
    let string = entry.value().as_ref().and_then(CstNode::as_string_lit);
    string.and_then(|string| string.decoded_value().ok()).unwrap_or_default()
}

/// The item of a Themeizer list, `{ "name": "text/link", … }`, if this is its name and it is `path`.
pub(super) fn listed_token(
    keys: &[String],
    entry: &CstObjectProp,
    path: &[String],
) -> Option<CstObject> {
    let [group, list, name] = keys else { return None };
    let own = string_of(entry);
    let is_it = [own.clone(), format!("{group}/{own}")].contains(&path.join("/"));
    entry.parent()?.as_object().filter(|_| list == "list" && name == "name" && is_it)
}

/// The objects around an entry, from the inside out.
pub(super) fn groups_around(entry: &CstObjectProp) -> Vec<CstObject> {
    entry.ancestors().filter_map(|node| node.as_object()).collect()
}

/// Also removes the groups of its path that then hold nothing but notes such as `$type`.
fn remove(entry: CstObjectProp, depth: usize) {
    let groups = groups_around(&entry);
    entry.remove();
    for group in groups.into_iter().take(depth - 1) {
        let is_note = |own: &CstObjectProp| {
            own.decoded_name().is_some_and(|key| key.starts_with('$') && key != "$root")
        };
        match group.parent().and_then(|parent| parent.as_object_prop()) {
            Some(own) if group.properties().iter().all(is_note) => own.remove(),
            _ => return,
        }
    }
}

fn relocate(entry: CstObjectProp, old: &[String], new: &[String]) -> Result<(), String> {
    let (Some((key, new_groups)), groups) = (new.split_last(), groups_around(&entry)) else {
        return Ok(());
    };
    let Some(top) = groups.get(old.len() - 1) else { return Ok(()) };
    let group = new_groups.iter().fold(top.clone(), |group, name| group.object_value_or_set(name));
    if group.get(key).is_some() {
        return Err(format!(
            "it has a group or a token `{}` already; choose another name",
            new.join(".")
        ));
    }
    if old[..old.len() - 1] == *new_groups {
        let is_word = key.chars().all(|c| c.is_ascii_alphabetic());
        match entry.name() {
            Some(ObjectPropName::String(name)) => {
                name.set_raw_value(Json::from(&**key).to_string())
            }
            Some(ObjectPropName::Word(name)) if is_word => name.set_raw_value(key.clone()),
            Some(ObjectPropName::Word(name)) => name.set_raw_value(Json::from(&**key).to_string()),
            None => {}
        }
        return Ok(());
    }
    let mut token = entry.value().and_then(|value| value.to_serde_value()).unwrap_or_default();
    let type_in = |groups: &[CstObject]| {
        groups.iter().find_map(|own| own.get("$type")).map(|own| string_of(&own))
    };
    let added = group.append(key, edit::input(&Json::Null));
    // It keeps the type that it had from its old group.
    if let Some(inherited) =
        type_in(&groups).filter(|own| Some(own) != type_in(&groups_around(&added)).as_ref())
        && let Some(members) = token.as_object_mut()
    {
        members.entry("$type").or_insert(inherited.into());
    }
    added.set_value(edit::input(&token));
    remove(entry, old.len());
    Ok(())
}

/// Renames `{color.brand}`, `{color.brand.value}`, Theo's `{!brand}` and `#/color/brand`.
pub fn with_references_renamed(text: &str, old: &[String], new: &[String]) -> String {
    let spellings = [
        ("{", ".", &["}", ".value}", ".$value}"][..]),
        ("{!", ".", &["}"]),
        ("{{ ", ".", &[" }}"]),
        ("#/", "/", &["\"", "'", "/$value"]),
        ("\"targetVariableName\": \"", "/", &["\""]),
    ];
    let mut text = text.to_owned();
    for (opening, separator, closings) in spellings {
        for closing in closings {
            let [old, new] =
                [old, new].map(|path| [opening, &path.join(separator), closing].concat());
            text = text.replace(&old, &new);
        }
    }
    text
}
