//! Tokens Studio: token sets, and the themes that switch them on.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value as Json;

use super::{Document, layers_by_name, tree};
use crate::base::document::{items, members, text};
use crate::model::theme::raw::{Notation, RawToken, Reading, Tokens};
use crate::model::theme::{Mode, render};

pub fn is_like(json: &Json) -> bool {
    json["$themes"].is_array()
        || json["$metadata"]["tokenSetOrder"].is_array()
        || (json["values"].is_object()
            && (json.get("updatedAt").is_some() || json.get("version").is_some()))
}

/// An export without `$themes` shows its sets by references that leave out the first key.
pub fn has_unmarked_sets(json: &Json) -> bool {
    fn first_reference(node: &Json) -> Option<&str> {
        match tree::value_of(node) {
            Some(value) => text(value).strip_prefix('{')?.strip_suffix('}'),
            None => members(node).find_map(|(_, child)| first_reference(child)),
        }
    }
    let token_at = |root: &Json, path: &str| {
        path.split('.').try_fold(root, |node, key| node.get(key)).and_then(tree::value_of).cloned()
    };
    first_reference(json).is_some_and(|path| {
        let is_other_token = |value: Json| text(&value) != format!("{{{path}}}");
        token_at(json, path).is_none()
            && members(json).any(|(_, set)| token_at(set, path).is_some_and(is_other_token))
    })
}

fn set(json: &Json, origin: &Arc<str>) -> Arc<Tokens> {
    let mut set = tree::tokens(json, origin);
    for mut token in std::mem::take(&mut set.tokens) {
        token.notation = Notation::Studio;
        let parts = weight_and_style(&token);
        set.tokens.push(token);
        set.tokens.extend(parts.into_iter().flatten());
    }
    Arc::new(set)
}

/// Tokens Studio's own build makes `NAME.weight` and `NAME.style` of a weight such as `Bold Italic`.
fn weight_and_style(token: &RawToken) -> Option<[RawToken; 2]> {
    let type_name = token.own_type.as_deref().or(token.group_type.as_deref());
    let (weight, style) = render::split_font_style(text(&token.value));
    let style = style.filter(|_| matches!(type_name, Some("fontWeights" | "fontWeight")))?;
    Some([("weight", weight, "fontWeight"), ("style", style, "fontStyle")].map(
        |(name, value, type_name)| {
            let path = [&token.path[..], &[name.to_owned()]].concat();
            RawToken {
                own_type: Some(type_name.into()),
                ..RawToken::at(path, value.into(), &token.about.origin)
            }
        },
    ))
}

pub fn read(document: &Document) -> Reading {
    let json = document.data();
    let sets = members(json.get("values").filter(|_| is_like(json)).unwrap_or(json))
        .filter(|(name, _)| !name.starts_with('$'))
        .map(|(name, tokens)| (name.as_str(), set(tokens, &document.name)));
    combine(sets.collect(), &json["$themes"], &json["$metadata"], &document.name)
}

/// The multi-file layout, if the folder has it.
pub fn read_folder(documents: &[(String, Document)]) -> Option<Reading> {
    let (folder, marker) = documents.iter().find_map(|(path, document)| {
        Some((path.strip_suffix("$themes.json").or(path.strip_suffix("$metadata.json"))?, document))
    })?;
    let data = |name: &str| {
        let found = documents.iter().find(|(path, _)| path.strip_prefix(folder) == Some(name));
        found.map_or(&Json::Null, |(_, document)| document.data())
    };
    let sets = documents.iter().filter_map(|(path, document)| {
        let name = path.strip_prefix(folder)?.rsplit_once('.')?.0;
        (!name.starts_with('$')).then(|| (name, set(document.data(), &document.name)))
    });
    Some(combine(sets.collect(), data("$themes.json"), data("$metadata.json"), &marker.name))
}

fn combine(
    mut sets: IndexMap<&str, Arc<Tokens>>,
    themes: &Json,
    metadata: &Json,
    origin: &str,
) -> Reading {
    let order = items(&metadata["tokenSetOrder"]);
    sets.sort_by_cached_key(|name, _| {
        order.iter().position(|listed| listed == name).unwrap_or(usize::MAX)
    });
    if items(themes).is_empty() {
        return layers_by_name(sets.into_iter().collect());
    }

    let mut reading = Reading::default();
    let (mut axes, mut choices) = (IndexMap::new(), Vec::new());
    for theme in items(themes).iter().take(crate::base::limits::THEME_FILES) {
        let axis = *axes.entry(text(&theme["group"])).or_insert_with(|| reading.new_axis());
        choices.push((theme, reading.choice(axis, Mode::named(text(&theme["name"])))));
        for (name, status) in members(&theme["selectedTokenSets"]) {
            if status != "disabled" && !sets.contains_key(name.as_str()) {
                let theme = text(&theme["name"]);
                reading.warnings.push(format!(
                    "{origin}: the theme {theme} uses the set {name}, which is missing"
                ));
            }
        }
    }
    // A source set is there to be referred to, so it lies under every enabled one.
    for status in ["source", "enabled"] {
        for (name, tokens) in &sets {
            for (_, when) in
                choices.iter().filter(|(theme, _)| theme["selectedTokenSets"][name] == status)
            {
                reading.add(Some(*when), tokens.clone());
            }
        }
    }
    // A group with one theme is no choice, and would only lengthen every name.
    if reading.axes.iter().any(|options| options.len() > 1) {
        reading.axes.iter_mut().filter(|options| options.len() == 1).for_each(Vec::clear);
        for layer in &mut reading.layers {
            layer.when = layer.when.filter(|when| !reading.axes[when.axis].is_empty());
        }
    }
    reading
}
