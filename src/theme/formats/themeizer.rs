//! The document that the Themeizer Figma plugin publishes.

use std::sync::Arc;

use serde_json::Value as Json;

use super::Document;
use crate::document::{items, members, text};
use crate::theme::raw::{Notation, RawToken, Reading};
use crate::theme::{Mode, Scheme};

pub fn is_like(json: &Json) -> bool {
    members(json).any(|(_, group)| group["list"].is_array() && group["type"].is_string())
}

pub fn has_entries(json: &Json) -> bool {
    members(json).any(|(_, group)| !items(&group["list"]).is_empty())
}

pub fn read(document: &Document) -> Reading {
    let mut reading = Reading::default();
    let axis = reading.new_axis();
    for (group, body) in members(document.data()).filter(|(_, body)| body["list"].is_array()) {
        let kind = text(&body["type"]).to_ascii_lowercase();
        let is_shared = kind == "shared";
        let mut tokens = Vec::with_capacity(items(&body["list"]).len());
        for (index, entry) in items(&body["list"]).iter().enumerate() {
            match token(entry, is_shared.then_some(group), &document.name) {
                Some(token) => tokens.push(token),
                None => reading.warnings.push(format!(
                    "{}: {group}.list[{index}]: it needs a `name` and a `value`; the token is left out",
                    document.name
                )),
            }
        }
        let mode = Mode { name: group.clone(), scheme: Scheme::in_name(&kind) };
        let when = (!is_shared).then(|| reading.choice(axis, mode));
        reading.add(when, Arc::new(tokens.into()));
    }
    reading
}

fn token(entry: &Json, shared_group: Option<&String>, origin: &Arc<str>) -> Option<RawToken> {
    let (name, value) = (entry["name"].as_str()?, entry["value"].as_str()?);
    let path: Vec<String> =
        shared_group.cloned().into_iter().chain(name.split('/').map(String::from)).collect();
    // The directions are the runtime's defaults: a linear token points up.
    let css = match text(&entry["type"]) {
        kind if kind.eq_ignore_ascii_case("linear") => format!("linear-gradient(0, {value})"),
        kind if kind.eq_ignore_ascii_case("radial") => format!("radial-gradient(circle, {value})"),
        _ => value.to_owned(),
    };
    let mut name = String::from("-");
    path.iter().for_each(|part| name.extend(["-", part]));
    let (name, own_type) = (Some(name), Some("color".into()));
    Some(RawToken {
        name,
        own_type,
        notation: Notation::Literal,
        ..RawToken::at(path, css.into(), origin)
    })
}
