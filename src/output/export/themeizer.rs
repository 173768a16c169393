//! The document that a Themeizer server stores.

use serde_json::{Value as Json, json};

use super::css::split_gradient;
use super::{Export, is_inert};
use crate::base::color::Gradient;
use crate::base::document::pretty;
use crate::model::theme::{Scheme, Token, Value};

pub fn write(export: &mut Export) -> String {
    let modes = &export.theme.modes;
    let group = |kind: &str| json!({ "type": kind, "list": [] });
    let mut document: Json = modes
        .iter()
        .map(|mode| (mode.name.clone(), group(mode.scheme.unwrap_or(Scheme::Light).name())))
        .collect();
    for token in export.tokens.clone() {
        let path = path(token);
        let is_shared = token.is_shared
            && token.is_same_in_every_mode()
            && path.len() > 1
            && modes.iter().all(|mode| mode.name != path[0]);
        for (index, mode) in modes.iter().enumerate().take(if is_shared { 1 } else { usize::MAX }) {
            let Some((kind, value)) =
                token.value(index).and_then(|value| entry(export, token, value))
            else {
                continue;
            };
            let (owner, name) = if is_shared {
                (path[0].as_str(), path[1..].join("/"))
            } else {
                (mode.name.as_str(), path.join("/"))
            };
            if document.get(owner).is_none() {
                document[owner] = group("shared");
            }
            if let Some(list) = document[owner]["list"].as_array_mut() {
                list.push(json!({ "name": name, "type": kind, "value": value }));
            }
        }
    }
    pretty(&document)
}

/// The token's path, if the runtime would make the token's name of it.
fn path(token: &Token) -> Vec<String> {
    let (path, name) = (token.path(), &token.name[2..]);
    if path.join("-") == name { path.into_owned() } else { vec![name.to_owned()] }
}

fn entry(export: &mut Export, token: &Token, value: &Value) -> Option<(&'static str, String)> {
    if let Some(color) = value.color {
        let [red, green, blue] = color.bytes();
        let css = match color.alpha {
            _ if !color.in_srgb() => color.to_string(),
            255 => format!("rgb({red}, {green}, {blue})"),
            _ => color.to_legacy_css(color.short_opacity()),
        };
        return Some(("solid", css));
    }
    let Some((function, _, stops)) = split_gradient(&value.css).filter(|_| is_inert(&value.css))
    else {
        export.skip(token, "Themeizer holds only colours and gradients");
        return None;
    };
    let (kind, direction) =
        if function == "linear-gradient" { ("linear", "0") } else { ("radial", "circle") };
    if Gradient::parse(&format!("{function}({direction}, {stops})")) != Gradient::parse(&value.css)
    {
        export.skip(token, "only its stops are written, since Themeizer keeps no direction");
    }
    Some((kind, stops))
}
