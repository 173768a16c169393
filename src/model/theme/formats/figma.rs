//! Figma's REST replies: local variables, and paint and effect styles with their nodes.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use super::Document;
use crate::base::color::Color;
use crate::base::document::{items, members, text};
use crate::base::limits;
use crate::base::text::split_name;
use crate::base::text::var;
use crate::model::role::Role;
use crate::model::theme::raw::{RawToken, Reading};
use crate::model::theme::{Mode, Scheme, arithmetic};

/// Scopes of a number that make it a length.
const LENGTH_SCOPES: [&str; 8] = [
    "GAP",
    "WIDTH_HEIGHT",
    "CORNER_RADIUS",
    "FONT_SIZE",
    "LINE_HEIGHT",
    "LETTER_SPACING",
    "STROKE_FLOAT",
    "EFFECT_FLOAT",
];

pub fn is_like(json: &Json) -> bool {
    json["meta"]["variableCollections"].is_object() || json["meta"]["styles"].is_array()
}

/// The custom property in a variable's web code syntax, which is free text.
pub fn web_name(code_syntax: &Json) -> Option<String> {
    let web = code_syntax["WEB"].as_str()?.trim();
    let name = split_name(web.strip_prefix(var::OPENING).unwrap_or(web).trim_start()).0;
    (name.starts_with("--") && name.len() > 2).then(|| name.to_owned())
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

pub fn read(document: &Document) -> Reading {
    let mut reading = styles(document);
    reading.append(variables(document));
    reading
}

fn variables(document: &Document) -> Reading {
    let meta = &document.data()["meta"];
    let collections = &meta["variableCollections"];
    let mut reading = Reading::default();
    for (id, collection) in
        members(collections).filter(|(_, collection)| collection["isExtension"] != true)
    {
        let extensions = members(collections).filter(|(_, other)| {
            other["rootVariableCollectionId"] == **id && other["isExtension"] == true
        });
        let mut modes = Vec::new();
        for owner in std::iter::once(collection).chain(extensions.map(|(_, extension)| extension)) {
            let prefix = if owner["isExtension"] == true {
                format!("{} ", text(&owner["name"]))
            } else {
                String::new()
            };
            for mode in items(&owner["modes"]) {
                modes.push((Mode::named(&format!("{prefix}{}", text(&mode["name"]))), owner, mode));
            }
        }
        modes.sort_by_key(|(_, _, mode)| mode["modeId"] != collection["defaultModeId"]);
        modes.truncate(limits::THEME_COMBINATIONS + 1);
        let options: Vec<Mode> = modes.iter().map(|(option, ..)| option.clone()).collect();
        let axis = (options.len() > 1).then(|| reading.axis_for(&options));
        for (option, owner, mode) in modes {
            let tokens: Vec<RawToken> = members(&meta["variables"])
                .filter(|(_, variable)| variable["variableCollectionId"] == **id)
                .filter_map(|(key, variable)| {
                    let value = value_in_mode(collections, key, variable, owner, mode)?;
                    Some(variable_token(key, variable, value, &document.name))
                })
                .collect();
            let when = axis.map(|axis| reading.choice(axis, option));
            reading.add(when, Arc::new(tokens.into()));
        }
    }
    reading
}

/// An extended collection's override, else its parent's value.
fn value_in_mode<'a>(
    collections: &'a Json,
    id: &str,
    variable: &'a Json,
    mut collection: &'a Json,
    mut mode: &'a Json,
) -> Option<&'a Json> {
    for _ in 0..limits::ALIAS_DEPTH {
        let mode_id = text(&mode["modeId"]);
        let own = collection["variableOverrides"][id]
            .get(mode_id)
            .or(variable["valuesByMode"].get(mode_id));
        if own.is_some() {
            return own;
        }
        collection = &collections[text(&collection["parentVariableCollectionId"])];
        mode = items(&collection["modes"])
            .iter()
            .find(|parent| parent["modeId"] == mode["parentModeId"])?;
    }
    None
}

fn variable_token(id: &str, variable: &Json, value: &Json, origin: &Arc<str>) -> RawToken {
    // Ids hold colons, which references do not.
    let key = |id: &str| id.replace([':', ';', '{', '}', '"'], "_");
    let scopes = items(&variable["scopes"]);
    let is_length =
        !scopes.is_empty() && scopes.iter().all(|scope| LENGTH_SCOPES.contains(&text(scope)));
    let value = match value.as_f64() {
        Some(number) => {
            json!(arithmetic::rounded(number).to_string() + if is_length { "px" } else { "" })
        }
        None if value["type"] == "VARIABLE_ALIAS" => {
            format!("{{{}}}", key(text(&value["id"]))).into()
        }
        None => value.clone(),
    };
    let mut token = RawToken {
        key: key(id),
        name: web_name(&variable["codeSyntax"]),
        own_type: (variable["resolvedType"] == "COLOR").then(|| "color".into()),
        is_hidden: variable["deletedButReferenced"] == true,
        ..RawToken::at(path(text(&variable["name"])), value, origin)
    };
    let about = token.about_mut();
    about.description = text(&variable["description"]).into();
    about.roles = roles(&variable["scopes"]);
    token
}

fn styles(document: &Document) -> Reading {
    let json = document.data();
    let mut reading = Reading::default();
    let mut folders: IndexMap<String, Vec<RawToken>> = IndexMap::new();
    for style in items(&json["meta"]["styles"]) {
        let node = &json["nodes"][text(&style["node_id"])]["document"];
        let (kind, value) = match text(&style["style_type"]) {
            "FILL" => ("color", paint(&node["fills"])),
            "EFFECT" => ("shadow", shadows(&node["effects"])),
            _ => continue,
        };
        let name = text(&style["name"]);
        let Some(value) = value else {
            if kind == "color" {
                let origin = &document.name;
                reading.warnings.push(format!(
                    "{origin}: {name}: it is not one colour or gradient; the style is left out"
                ));
            }
            continue;
        };
        let mut token = RawToken {
            own_type: Some(kind.into()),
            ..RawToken::at(path(name), value, &document.name)
        };
        token.about_mut().description = text(&style["description"]).into();
        let folder = name.split_once('/').map_or("", |(folder, _)| folder.trim());
        folders.entry(folder.to_owned()).or_default().push(token);
    }

    let themes = theme_folders(&folders);
    let axis = (!themes.is_empty()).then(|| reading.new_axis());
    for (folder, mut tokens) in folders {
        let when = axis
            .filter(|_| themes.contains(&folder))
            .map(|axis| reading.choice(axis, Mode::named(&folder)));
        for token in tokens.iter_mut().filter(|_| when.is_some()) {
            token.about_mut().path.remove(0);
            token.key = token.about.path.join(".");
        }
        reading.add(when, Arc::new(tokens.into()));
    }
    reading
}

/// Folders named light or dark are themes, and so is any other that repeats their styles.
fn theme_folders(folders: &IndexMap<String, Vec<RawToken>>) -> Vec<String> {
    let is_named = |folder: &str| {
        Scheme::in_name(folder).is_some()
            && crate::base::text::words::split(folder).all(|word| {
                Scheme::in_name(word).is_some()
                    || ["theme", "mode"].contains(&word.to_lowercase().as_str())
            })
    };
    let named = folders.iter().filter(|(folder, _)| is_named(folder));
    let known: FxHashSet<&[String]> =
        named.flat_map(|(_, tokens)| tokens).map(|token| &token.about.path[1..]).collect();
    let repeats = |tokens: &[RawToken]| {
        2 * tokens.iter().filter(|token| known.contains(&token.about.path[1..])).count()
            > tokens.len().max(known.len())
    };
    let themes = folders
        .iter()
        .filter(|(folder, tokens)| is_named(folder) || (!folder.is_empty() && repeats(tokens)));
    themes.map(|(folder, _)| folder.clone()).collect()
}

fn visible(list: &Json) -> impl Iterator<Item = &Json> {
    items(list).iter().filter(|item| item["visible"] != false)
}

fn color(json: &Json, opacity: f64) -> Option<String> {
    let [r, g, b] = ["r", "g", "b"].map(|channel| json[channel].as_f64().map(|value| value as f32));
    Some(
        Color::from_unit([r?, g?, b?], (json["a"].as_f64().unwrap_or(1.0) * opacity) as f32)
            .to_string(),
    )
}

fn paint(fills: &Json) -> Option<Json> {
    let [fill] = visible(fills).collect::<Vec<_>>()[..] else { return None };
    let opacity = fill["opacity"].as_f64().unwrap_or(1.0);
    let opening = match text(&fill["type"]) {
        "SOLID" => return color(&fill["color"], opacity).map(Json::from),
        "GRADIENT_LINEAR" => {
            let handle =
                |index: usize, axis: &str| fill["gradientHandlePositions"][index][axis].as_f64();
            let (across, down) =
                (handle(1, "x")? - handle(0, "x")?, handle(1, "y")? - handle(0, "y")?);
            format!(
                "linear-gradient({}deg, ",
                across.atan2(-down).to_degrees().round().rem_euclid(360.0) + 0.0
            )
        }
        "GRADIENT_RADIAL" => "radial-gradient(".to_owned(),
        "GRADIENT_ANGULAR" => "conic-gradient(".to_owned(),
        _ => return None,
    };
    let stop = |stop: &Json| {
        let percent = (stop["position"].as_f64()? * 1e4).round() / 100.0;
        Some(format!("{} {percent}%", color(&stop["color"], opacity)?))
    };
    let stops: Option<Vec<String>> = items(&fill["gradientStops"]).iter().map(stop).collect();
    Some(format!("{opening}{})", stops?.join(", ")).into())
}

fn shadows(effects: &Json) -> Option<Json> {
    let shadow = |effect: &Json| {
        Some(json!({
            "color": color(&effect["color"], 1.0)?,
            "offsetX": effect["offset"]["x"].as_f64()?,
            "offsetY": effect["offset"]["y"].as_f64()?,
            "blur": effect["radius"].as_f64()?,
            "spread": effect["spread"].as_f64().unwrap_or(0.0),
            "inset": effect["type"] == "INNER_SHADOW",
        }))
    };
    let shadows: Vec<Json> = visible(effects).filter_map(shadow).collect();
    (!shadows.is_empty()).then(|| shadows.into())
}
