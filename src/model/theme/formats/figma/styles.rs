//! Paint and effect styles. A folder such as `Dark/` is a theme.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use super::{path, reference};
use crate::base::color::Color;
use crate::base::document::{items, text};
use crate::model::theme::formats::Document;
use crate::model::theme::raw::{RawToken, Reading};
use crate::model::theme::{Mode, Scheme};

pub fn read(document: &Document) -> Reading {
    let json = document.data();
    let variables = &json["meta"]["variables"];
    let mut reading = Reading::default();
    let mut folders: IndexMap<String, Vec<RawToken>> = IndexMap::new();
    for style in items(&json["meta"]["styles"]) {
        let node = &json["nodes"][text(&style["node_id"])]["document"];
        let (kind, value) = match text(&style["style_type"]) {
            "FILL" => ("color", paint(&node["fills"], variables)),
            "EFFECT" => ("shadow", shadows(&node["effects"], variables)),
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
            token.path.remove(0);
            token.key = token.path.join(".");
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
        named.flat_map(|(_, tokens)| tokens).map(|token| &token.path[1..]).collect();
    let repeats = |tokens: &[RawToken]| {
        2 * tokens.iter().filter(|token| known.contains(&token.path[1..])).count()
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

/// The colour of a paint, a stop or an effect. One that is bound to a variable follows its modes.
fn color(owner: &Json, opacity: f64, variables: &Json) -> Option<String> {
    let (json, bound) = (&owner["color"], &owner["boundVariables"]["color"]);
    if variables.get(text(&bound["id"])).is_some() {
        return reference(bound);
    }
    let [r, g, b] = ["r", "g", "b"].map(|channel| json[channel].as_f64().map(|value| value as f32));
    Some(
        Color::from_unit([r?, g?, b?], (json["a"].as_f64().unwrap_or(1.0) * opacity) as f32)
            .to_string(),
    )
}

fn paint(fills: &Json, variables: &Json) -> Option<Json> {
    let [fill] = visible(fills).collect::<Vec<_>>()[..] else { return None };
    let opacity = fill["opacity"].as_f64().unwrap_or(1.0);
    let opening = match text(&fill["type"]) {
        "SOLID" => return color(fill, opacity, variables).map(Json::from),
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
        Some(format!("{} {percent}%", color(stop, opacity, variables)?))
    };
    let stops: Option<Vec<String>> = items(&fill["gradientStops"]).iter().map(stop).collect();
    Some(format!("{opening}{})", stops?.join(", ")).into())
}

fn shadows(effects: &Json, variables: &Json) -> Option<Json> {
    let shadow = |effect: &Json| {
        Some(json!({
            "color": color(effect, 1.0, variables)?,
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
