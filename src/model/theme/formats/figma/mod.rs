//! Figma's REST replies: local variables, and paint and effect styles with their nodes.

mod styles;
mod variables;

use serde_json::Value as Json;

use super::Document;
use crate::base::document::{items, text};
use crate::base::text::{split_name, var};
use crate::model::role::Role;
use crate::model::theme::About;
use crate::model::theme::raw::Reading;

pub fn is_like(json: &Json) -> bool {
    json["meta"]["variableCollections"].is_object() || json["meta"]["styles"].is_array()
}

/// The custom property in a variable's web code syntax, which is free text.
pub fn web_name(code_syntax: &Json) -> Option<String> {
    let web = code_syntax["WEB"].as_str()?.trim();
    let name = split_name(web.strip_prefix(var::OPENING).unwrap_or(web).trim_start()).0;
    (name.starts_with("--") && name.len() > 2).then(|| name.to_owned())
}

/// Takes the last name in the iOS and Android code syntax: `brand` from `R.color.brand`.
pub fn set_native_names(about: &mut About, code_syntax: &Json) {
    let name = |platform: &str| {
        let mut names = code_syntax[platform]
            .as_str()?
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '-');
        names.rfind(|name| !name.is_empty()).map(Box::from)
    };
    (about.ios_name, about.android_name) = (name("iOS"), name("ANDROID"));
}

/// The roles that a variable's scopes allow.
pub fn roles(scopes: &Json) -> Option<Vec<Role>> {
    let mut roles = Vec::new();
    for scope in items(scopes) {
        roles.extend_from_slice(match text(scope) {
            "ALL_SCOPES" => return None,
            "ALL_FILLS" => &[Role::Text, Role::Background, Role::Icon],
            "TEXT_FILL" => &[Role::Text],
            "FRAME_FILL" => &[Role::Background],
            "SHAPE_FILL" => &[Role::Background, Role::Icon],
            "STROKE_COLOR" | "STROKE" => &[Role::Border, Role::Icon],
            "EFFECT_COLOR" => &[Role::Shadow],
            _ => &[],
        });
    }
    (!items(scopes).is_empty()).then_some(roles)
}

fn path(name: &str) -> Vec<String> {
    name.split('/').map(|part| part.trim().to_owned()).collect()
}

/// What references call a variable. Its id holds colons, which references do not.
fn key(id: &str) -> String {
    id.replace([':', ';', '{', '}', '"'], "_")
}

/// The reference to the variable that an alias names.
fn reference(alias: &Json) -> Option<String> {
    (alias["type"] == "VARIABLE_ALIAS").then(|| format!("{{{}}}", key(text(&alias["id"]))))
}

pub fn read(document: &Document) -> Reading {
    let mut reading = styles::read(document);
    variables::add(document, &mut reading);
    reading
}
