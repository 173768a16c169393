//! Trees of tokens: DTCG, Style Dictionary's sources and outputs, Figma's exports, plain maps.

use std::sync::Arc;

use serde_json::Value as Json;

use super::{Document, figma};
use crate::base::color::Color;
use crate::base::document::{items, members, pointer_keys, text};
use crate::model::theme::raw::{Extension, RawToken, Reading, Tokens};

/// Keys that describe a group in the formats that have no `$`.
const GROUP_NOTES: [&str; 7] =
    ["type", "comment", "description", "name", "version", "category", "deprecated"];

pub fn read(document: &Document) -> Reading {
    let json = document.data();
    let mut reading = Reading::shared(tokens(json, &document.name));
    reading.layers[0].figma_mode =
        json["$extensions"]["com.figma.modeName"].as_str().map(String::from);
    reading
}

pub fn tokens(json: &Json, origin: &Arc<str>) -> Tokens {
    let mut walk = Walk { origin, path: Vec::new(), found: Tokens::default(), plain: Vec::new() };
    walk.node(json, Inherited::default());
    let Walk { mut found, plain, .. } = walk;
    // Bare text is a token in a built output. Beside real tokens, or with no colour, it is notes.
    if !plain.is_empty() {
        let has_color = plain.iter().any(|index| looks_like_color(&found.tokens[*index].value));
        let is_built_output = has_color && plain.len() == found.tokens.len();
        let mut index = 0..;
        found.tokens.retain(|token| {
            let is_plain = index.next().is_some_and(|index| plain.binary_search(&index).is_ok());
            !is_plain || is_built_output || looks_like_color(&token.value)
        });
    }
    found
}

fn looks_like_color(value: &Json) -> bool {
    let written = text(value);
    Color::parse(written).is_some()
        || written.contains("-gradient(")
        || (written.starts_with('{') && written.ends_with('}'))
}

/// The value of an object that is a token, in either spelling.
pub fn value_of(node: &Json) -> Option<&Json> {
    // A group may have a child that is called `value`.
    let is_child = |value: &Json| {
        value.get("$value").is_some()
            || (value.get("value").is_some() && value.get("unit").is_none())
    };
    node.get("$value").or_else(|| node.get("value").filter(|value| !is_child(value)))
}

#[derive(Clone, Copy, Default)]
struct Inherited<'a> {
    type_name: Option<&'a str>,
    deprecated: Option<&'a Json>,
}

struct Walk<'a> {
    origin: &'a Arc<str>,
    path: Vec<String>,
    found: Tokens,
    /// The indexes of the tokens that are bare values.
    plain: Vec<usize>,
}

impl Walk<'_> {
    fn node(&mut self, node: &Json, inherited: Inherited) {
        let is_listed = |item: &Json| item["name"].is_string() && value_of(item).is_some();
        match node {
            Json::Array(list) if list.iter().any(is_listed) => {
                for item in list.iter().filter(|item| is_listed(item)) {
                    let path = items(&item["path"])
                        .iter()
                        .map(|part| text(part).to_owned())
                        .collect::<Vec<_>>();
                    let path =
                        if path.is_empty() { vec![text(&item["name"]).to_owned()] } else { path };
                    self.token(path, item, inherited, true);
                }
            }
            Json::Array(list) if list.iter().all(looks_like_color) => {
                for (index, item) in list.iter().enumerate() {
                    self.child(index.to_string(), item, inherited);
                }
            }
            Json::Object(_) if !self.path.is_empty() && value_of(node).is_some() => {
                let is_built = node["path"].is_array() || node.get("original").is_some();
                self.token(self.path.clone(), node, inherited, is_built);
            }
            Json::Object(_) => self.group(node, inherited),
            Json::String(_) | Json::Number(_) => {
                let Some(key) = self.path.last() else { return };
                if GROUP_NOTES.contains(&key.as_str()) && !text(node).starts_with('#') {
                    return;
                }
                let name = key.starts_with("--").then(|| key.clone());
                self.plain.push(self.found.tokens.len());
                self.found.tokens.push(RawToken {
                    name,
                    ..RawToken::at(self.path.clone(), node.clone(), self.origin)
                });
            }
            _ => {}
        }
    }

    fn child(&mut self, key: String, node: &Json, inherited: Inherited) {
        self.path.push(key);
        self.node(node, inherited);
        self.path.pop();
    }

    fn group(&mut self, node: &Json, inherited: Inherited) {
        let inherited = Inherited {
            type_name: node["$type"].as_str().or(node["type"].as_str()).or(inherited.type_name),
            deprecated: node.get("$deprecated").or(inherited.deprecated),
        };
        if let Some(pointer) = node["$ref"].as_str().filter(|_| !self.path.is_empty()) {
            // Whether the target is a token or a group shows only after merging.
            let is_token = pointer.contains("/$value") || node.get("$type").is_some();
            if is_token && members(node).all(|(key, _)| key.starts_with('$')) {
                let mut token = node.clone();
                token["$value"] = serde_json::json!({ "$ref": pointer });
                return self.token(self.path.clone(), &token, inherited, false);
            }
        }
        if let Some(target) = node["$extends"].as_str().or(node["$ref"].as_str()) {
            let base = match target.strip_prefix('{') {
                Some(path) => path.trim_end_matches('}').split('.').map(String::from).collect(),
                None => pointer_keys(target),
            };
            self.found.extensions.push(Extension {
                group: self.path.clone(),
                base,
                origin: self.origin.clone(),
            });
        }
        for (key, child) in
            members(node).filter(|(key, _)| !key.starts_with('$') || *key == "$root")
        {
            self.child(key.clone(), child, inherited);
        }
    }

    fn token(&mut self, path: Vec<String>, node: &Json, inherited: Inherited, is_built: bool) {
        let either = |keys: &[&str]| keys.iter().find_map(|key| node.get(key));
        let extensions = &node["$extensions"];
        let own_name = extensions[crate::model::theme::DTCG_EXTENSION]["name"]
            .as_str()
            .or(node["name"].as_str().filter(|_| is_built));
        let mut token = RawToken {
            name: figma::web_name(&extensions["com.figma.codeSyntax"])
                .or_else(|| Some(format!("--{}", own_name?.strip_prefix("--").or(own_name)?))),
            own_type: either(&["$type", "type"])
                .and_then(Json::as_str)
                .map(|name| name.to_owned().into()),
            group_type: inherited.type_name.map(String::from),
            merges: node.get("$value").is_none(),
            modifier: extensions["studio.tokens"].get("modify").cloned().map(Box::new),
            copied_from: (extensions["com.figma.aliasData"]["targetVariableName"].as_str())
                .map(|name| name.replace('/', ".")),
            ..RawToken::at(path, value_of(node).cloned().unwrap_or_default(), self.origin)
        };
        let about = token.about_mut();
        about.description =
            either(&["$description", "description", "comment"]).map_or("", text).into();
        about.deprecation = match either(&["$deprecated", "deprecated"]).or(inherited.deprecated) {
            Some(Json::String(reason)) => Some(reason.clone()),
            Some(Json::Bool(true)) => {
                Some(either(&["deprecated_comment", "replacement"]).map_or("", text).into())
            }
            _ => None,
        };
        about.roles = figma::roles(&extensions["com.figma.scopes"]);
        self.found.tokens.push(token);
    }
}
