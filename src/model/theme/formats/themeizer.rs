//! The document that the Themeizer Figma plugin publishes.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::base::document::{items, members, text};
use crate::model::theme::raw::{Notation, RawToken, Reading};
use crate::model::theme::{Mode, Scheme};

pub type Groups = IndexMap<String, Group>;

#[derive(Deserialize, Serialize)]
pub struct Group {
    #[serde(rename = "type")]
    kind: String,
    pub list: Vec<Entry>,
}

#[derive(Deserialize, Serialize)]
pub struct Entry {
    name: String,
    #[serde(rename = "type")]
    kind: String,
    value: String,
}

/// A flawless document, read without a JSON tree: a hook reads its cached theme on every run.
pub fn parse(text: &str) -> Option<Groups> {
    serde_json::from_str(text).ok().filter(|groups: &Groups| !groups.is_empty())
}

pub fn is_like(json: &Json) -> bool {
    members(json).any(|(_, group)| group["list"].is_array() && group["type"].is_string())
}

/// Any other, such as one with comments or a bad entry.
pub fn from_json(json: &Json) -> Groups {
    let entry = |entry: &Json| {
        let [name, kind, value] = ["name", "type", "value"].map(|key| text(&entry[key]).to_owned());
        Entry { name, kind, value }
    };
    let group = |body: &Json| Group {
        kind: text(&body["type"]).into(),
        list: items(&body["list"]).iter().map(entry).collect(),
    };
    members(json)
        .filter(|(_, body)| body["list"].is_array())
        .map(|(name, body)| (name.clone(), group(body)))
        .collect()
}

pub fn read(groups: &Groups, origin: &Arc<str>) -> Reading {
    let mut reading = Reading::default();
    let axis = reading.new_axis();
    for (name, Group { kind, list }) in groups {
        let is_shared = kind.eq_ignore_ascii_case("shared");
        let mut tokens = Vec::with_capacity(list.len());
        for (index, entry) in list.iter().enumerate() {
            if entry.name.is_empty() || entry.value.is_empty() {
                reading.warnings.push(format!("{origin}: {name}.list[{index}]: it needs a `name` and a `value`; the token is left out"));
            } else {
                tokens.push(token(entry, is_shared.then_some(name), origin));
            }
        }
        let mode = Mode { name: name.clone(), scheme: Scheme::in_name(kind) };
        let when = (!is_shared).then(|| reading.choice(axis, mode));
        reading.add(when, Arc::new(tokens.into()));
    }
    reading
}

fn token(
    Entry { name, kind, value }: &Entry,
    shared_group: Option<&String>,
    origin: &Arc<str>,
) -> RawToken {
    let parts = shared_group.map(String::as_str).into_iter().chain(name.split('/'));
    // The directions are the runtime's defaults: a linear token points up.
    let css = match kind {
        _ if kind.eq_ignore_ascii_case("linear") => format!("linear-gradient(0, {value})"),
        _ if kind.eq_ignore_ascii_case("radial") => format!("radial-gradient(circle, {value})"),
        _ => value.clone(),
    };
    let mut variable = String::with_capacity(name.len() + 2);
    variable.push('-');
    parts.clone().for_each(|part| variable.extend(["-", part]));
    let mut path = Vec::with_capacity(parts.clone().count());
    path.extend(parts.map(String::from));
    let (name, own_type) = (Some(variable), Some("color".into()));
    RawToken {
        name,
        own_type,
        notation: Notation::Literal,
        ..RawToken::at(path, css.into(), origin)
    }
}
