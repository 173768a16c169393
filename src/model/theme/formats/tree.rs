//! Trees of tokens: DTCG, Style Dictionary's sources and outputs, Figma's exports, plain maps.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value as Json;

use super::{Document, figma};
use crate::base::color::Color;
use crate::base::document::{items, members, pointer_keys, text};
use crate::model::role::Role;
use crate::model::theme::raw::{Extension, Group, RawToken, Reading, Tokens};
use crate::model::theme::{Mode, Scheme};

/// Keys that describe a group in the formats that have no `$`.
const GROUP_NOTES: [&str; 7] =
    ["type", "comment", "description", "name", "version", "category", "deprecated"];

pub fn read(document: &Document) -> Reading {
    let json = document.data();
    let mut found = tokens(json, &document.name);
    let by_mode = std::mem::take(&mut found.by_mode);
    let mut reading = Reading::shared(found);
    add_modes(&mut reading, by_mode);
    reading.layers[0].figma_mode =
        json["$extensions"]["com.figma.modeName"].as_str().map(String::from);
    reading
}

/// Terrazzo and others keep a token's values for its modes under `$extensions.mode`.
fn add_modes(reading: &mut Reading, by_mode: Vec<(String, RawToken)>) {
    let mut layers: IndexMap<String, Vec<RawToken>> = IndexMap::new();
    for (mode, token) in by_mode {
        layers.entry(mode).or_default().push(token);
    }
    if layers.is_empty() {
        return;
    }
    let axis = reading.new_axis();
    // The plain `$value` is a theme too, unless one is named light.
    let has = |scheme| layers.keys().any(|name| Scheme::in_name(name) == Some(scheme));
    if !has(Scheme::Light) {
        reading.choice(axis, Mode::named(if has(Scheme::Dark) { "light" } else { Mode::UNNAMED }));
    }
    for (name, tokens) in layers {
        let when = reading.choice(axis, Mode::named(&name));
        reading.add(Some(when), Arc::new(tokens.into()));
    }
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
    node.get("$value").or_else(|| node.get("value").filter(|value| !holds_token(value)))
}

fn holds_token(node: &Json) -> bool {
    node.get("$value").is_some()
        || (node.get("value").is_some() && node.get("unit").is_none())
        || members(node).any(|(_, child)| holds_token(child))
}

fn deprecation(flag: &Json, node: &Json) -> Option<String> {
    match flag {
        Json::String(reason) => Some(reason.clone()),
        Json::Bool(true) => {
            Some(text(node.get("deprecated_comment").unwrap_or(&node["replacement"])).into())
        }
        _ => None,
    }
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
        if node.get("$type").or(node.get("$deprecated")).is_some() {
            self.found.groups.push(Group {
                path: self.path.clone(),
                type_name: node["$type"].as_str().map(String::from),
                deprecation: deprecation(&node["$deprecated"], node),
            });
        }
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
        let flag = either(&["$deprecated", "deprecated"]).or(inherited.deprecated);
        let mut token = RawToken {
            name: figma::web_name(&extensions["com.figma.codeSyntax"])
                .or_else(|| Some(format!("--{}", own_name?.strip_prefix("--").or(own_name)?))),
            own_type: either(&["$type", "type"])
                .and_then(Json::as_str)
                .map(|name| if extensions["com.figma.type"] == "string" { "string" } else { name })
                .map(|name| name.to_owned().into()),
            group_type: inherited.type_name.map(String::from),
            states_deprecation: flag.is_some(),
            merges: node.get("$value").is_none(),
            modifier: extensions["studio.tokens"].get("modify").cloned().map(Box::new),
            copied_from: (extensions["com.figma.aliasData"]["targetVariableName"].as_str())
                .map(|name| name.replace('/', ".")),
            ..RawToken::at(path, value_of(node).cloned().unwrap_or_default(), self.origin)
        };
        let about = token.about_mut();
        about.description =
            either(&["$description", "description", "comment"]).map_or("", text).into();
        about.deprecation = flag.and_then(|flag| deprecation(flag, node));
        let own = &extensions[crate::model::theme::DTCG_EXTENSION];
        let is_listed = |role: &Role| items(&own["roles"]).iter().any(|name| name == role.name());
        let roles: Vec<Role> = Role::ALL.into_iter().filter(is_listed).collect();
        about.roles = if roles.is_empty() {
            figma::roles(&extensions["com.figma.scopes"])
        } else {
            Some(roles)
        };
        figma::set_native_names(about, &extensions["com.figma.codeSyntax"]);
        about.is_for_variants = own["variants"] == true;
        about.derived = crate::model::theme::Derived::read(&own["replaces"]);
        about.partners =
            items(&own["pairsWith"]).iter().filter_map(|color| Color::parse(text(color))).collect();
        for (mode, value) in members(&extensions["mode"]) {
            let value = value.get("$value").unwrap_or(value).clone();
            self.found.by_mode.push((mode.clone(), RawToken { value, ..token.clone() }));
        }
        self.found.tokens.push(token);
    }
}
