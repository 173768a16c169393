//! DTCG 2025.10: a token file for one theme, a resolver with inline sources for several.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value as Json, json};

use super::Export;
use crate::base::color::{Color, Gradient};
use crate::base::document::{items, members, pretty, text};
use crate::base::text::words::NameStyle;
use crate::base::text::{as_call, split_top_level, unquote};
use crate::model::theme::DTCG_EXTENSION;
use crate::model::theme::REFERENCE;
use crate::model::theme::{Token, TokenKind, Value, split_quantity};

pub fn write(export: &mut Export) -> String {
    let modes = &export.theme.modes;
    for token in std::mem::take(&mut export.tokens) {
        match token.values.iter().flatten().all(|value| typed(token.kind, value).is_some()) {
            true => {
                export.tokens.push(token);
                let mut values =
                    token.values.iter().flatten().filter_map(|value| typed(token.kind, value));
                if let Some(member) = values.find_map(|value| off_schema(token.kind.name(), &value))
                {
                    export.warn(
                        token,
                        &format!(
                            "its {member} is written as it is, which DTCG's schema does not allow"
                        ),
                    );
                }
            }
            false => export.skip(token, "DTCG has no type for its value"),
        }
        if token.kind == TokenKind::Gradient
            && token.value(REFERENCE).is_some_and(|value| value.parts.is_none())
        {
            export.warn(token, "a DTCG gradient has stops but no shape or direction");
        }
    }
    let paths = paths(&export.tokens);
    let tree = |mode: usize, is_wanted: &dyn Fn(&Token) -> bool| {
        let mut tree = json!({});
        for token in export.tokens.iter().filter(|token| is_wanted(token)) {
            if let Some(node) = node(export, token, mode, &paths) {
                *paths[&*token.name].iter().fold(&mut tree, |group, key| &mut group[key]) = node;
            }
        }
        tree
    };
    if modes.len() == 1 {
        return pretty(&tree(0, &|_| true));
    }
    let is_shared = |token: &Token| token.is_shared && token.is_same_in_every_mode();
    let context = |(index, mode): (usize, &crate::model::theme::Mode)| {
        (mode.name.clone(), json!([tree(index, &|token| !is_shared(token))]))
    };
    pretty(&json!({
        "version": "2025.10",
        "sets": { "shared": { "sources": [tree(0, &is_shared)] } },
        "modifiers": { "theme": { "contexts": modes.iter().enumerate().map(context).collect::<Json>(), "default": modes[0].name } },
        "resolutionOrder": [{ "$ref": "#/sets/shared" }, { "$ref": "#/modifiers/theme" }],
    }))
}

type Paths<'a> = FxHashMap<&'a str, Vec<String>>;

/// Valid and distinct paths; a token that is also a group becomes its `$root`.
fn paths<'a>(tokens: &[&'a Token]) -> Paths<'a> {
    const DEEPEST: usize = 32;
    let mut taken = FxHashSet::default();
    let mut all = Paths::default();
    for (index, token) in tokens.iter().enumerate() {
        let valid = |part: &String| {
            part.replace(['{', '}', '.', ':', ';', '"'], "-")
                .trim_start_matches('$')
                .trim()
                .to_owned()
        };
        let mut path: Vec<String> =
            token.path().iter().filter(|part| *part != "$root").map(valid).collect();
        while path.is_empty()
            || path.len() > DEEPEST
            || path.iter().any(String::is_empty)
            || !taken.insert(path.clone())
        {
            path = vec![format!("token-{index}-{}", path.concat())];
        }
        all.insert(&token.name, path);
    }
    let groups: FxHashSet<Vec<String>> =
        all.values().flat_map(|path| (1..path.len()).map(|end| path[..end].to_vec())).collect();
    all.values_mut()
        .filter(|path| groups.contains(*path))
        .for_each(|path| path.push("$root".into()));
    all
}

fn node(export: &Export, token: &Token, mode: usize, paths: &Paths) -> Option<Json> {
    let value = token.value(mode)?;
    let alias = value
        .alias
        .as_deref()
        .filter(|alias| !export.target.resolve_aliases && **alias != *token.name);
    let written = match alias.and_then(|alias| paths.get(alias)) {
        Some(path) => format!("{{{}}}", path.join(".")).into(),
        None => typed(token.kind, value)?,
    };
    let kind = if value.color.is_some() { TokenKind::Color } else { token.kind };
    let mut node = json!({ "$type": kind.name(), "$value": written });
    if !token.about.description.is_empty() {
        node["$description"] = token.about.description.as_str().into();
    }
    if let Some(reason) = &token.about.deprecation {
        node["$deprecated"] = if reason.is_empty() { true.into() } else { reason.as_str().into() };
    }
    let parts = paths[&*token.name].iter().map(String::as_str).filter(|part| *part != "$root");
    if NameStyle::Kebab.join(parts) != token.name[2..] {
        node["$extensions"] = json!({ DTCG_EXTENSION: { "name": &*token.name } });
    }
    Some(node)
}

pub fn color(color: Color) -> Json {
    let precise = |channel: i16| (f64::from(channel) / 255.0 * 1e4).round() / 1e4;
    let mut json = json!({ "colorSpace": "srgb", "components": color.rgb.map(precise) });
    if !color.in_srgb() {
        let oklch = color.oklch();
        json = json!({ "colorSpace": "oklch", "components": ([oklch.l, oklch.c, oklch.h].map(|part| (f64::from(part) * 1e6).round() / 1e6)) });
    }
    if color.alpha != 255 {
        json["alpha"] = color.short_opacity().into();
    }
    json["hex"] = Color { rgb: color.bytes().map(i16::from), alpha: 255 }.to_string().into();
    json
}

fn typed(kind: TokenKind, value: &Value) -> Option<Json> {
    if let Some(own) = value.color {
        return Some(color(own));
    }
    let composite = |parts: &Json| {
        let member = |(key, part): (&String, &Json)| {
            let kind = match key.as_str() {
                "inset" => return Some((key.clone(), part.clone())),
                "color" => TokenKind::Color,
                "style" => TokenKind::StrokeStyle,
                "duration" | "delay" => TokenKind::Duration,
                "timingFunction" => TokenKind::CubicBezier,
                "fontFamily" => TokenKind::FontFamily,
                "fontWeight" | "lineHeight" => TokenKind::Number,
                _ => TokenKind::Dimension,
            };
            // Such as a line height in pixels: not to the letter, but readers take it.
            Some((key.clone(), simple(kind, text(part)).unwrap_or_else(|| part.clone())))
        };
        members(parts).map(member).collect::<Option<Json>>()
    };
    match (kind, value.parts.as_deref()) {
        (TokenKind::Gradient, _) => {
            let stop = |&(own, position): &(Color, i32)| json!({ "color": color(own), "position": f64::from(position) / 1e4 });
            Some(Gradient::parse(&value.css)?.stops.iter().map(stop).collect())
        }
        (_, Some(layers @ Json::Array(_))) => items(layers).iter().map(composite).collect(),
        (TokenKind::Typography, Some(parts)) => {
            let mut font = composite(parts)?;
            // The schema requires it, and CSS's default is the same.
            font.as_object_mut()?
                .entry("letterSpacing")
                .or_insert(json!({ "value": 0, "unit": "px" }));
            Some(font)
        }
        (_, Some(parts)) => composite(parts),
        (_, None) => simple(kind, &value.css),
    }
}

fn simple(kind: TokenKind, css: &str) -> Option<Json> {
    let number = |number: f64| {
        if number.fract() == 0.0 && number.abs() < 1e9 {
            json!(number as i64)
        } else {
            json!(number)
        }
    };
    Some(match (kind, split_quantity(css)) {
        (TokenKind::Color, _) => color(Color::parse(css)?),
        (TokenKind::Dimension, Some((0.0, ""))) => json!({ "value": 0, "unit": "px" }),
        (TokenKind::Dimension, Some((value, unit @ ("px" | "rem"))))
        | (TokenKind::Duration, Some((value, unit @ ("ms" | "s")))) => {
            json!({ "value": number(value), "unit": unit })
        }
        (TokenKind::Number | TokenKind::FontWeight, Some((value, ""))) => number(value),
        (TokenKind::FontFamily, _) if !css.contains('{') => {
            split_top_level(css, b',').into_iter().map(unquote).collect()
        }
        (TokenKind::StrokeStyle, _) if css.bytes().all(|byte| byte.is_ascii_lowercase()) => {
            css.into()
        }
        (TokenKind::CubicBezier, _) => {
            let points = split_top_level(as_call(css)?.1, b',');
            points
                .iter()
                .map(|point| split_quantity(point).map(|(value, _)| number(value)))
                .collect::<Option<_>>()?
        }
        _ => return None,
    })
}

/// The first part of a value that the 2025.10 schema would refuse. `name` is a type or a member.
fn off_schema(name: &str, value: &Json) -> Option<String> {
    const STROKES: [&str; 8] =
        ["solid", "dashed", "dotted", "double", "groove", "ridge", "outset", "inset"];
    let is_within = |value: &Json, low: f64, high: f64| {
        value.as_f64().is_some_and(|own| (low..=high).contains(&own))
    };
    let required: &[&str] = match name {
        "shadow" | "gradient" if value.is_array() => {
            return items(value).iter().find_map(|item| off_schema(name, item));
        }
        "shadow" | "gradient" | "border" => &["color"],
        "typography" => &["fontFamily", "fontSize", "fontWeight", "lineHeight"],
        "transition" => &[],
        _ => {
            let is_valid = match name {
                "color" if value["colorSpace"] == "oklch" => {
                    is_within(&value["components"][0], 0.0, 1.0)
                        && is_within(&value["components"][2], 0.0, 359.999_999)
                }
                "fontWeight" => is_within(value, 1.0, 1000.0),
                "position" => is_within(value, 0.0, 1.0),
                "style" | "strokeStyle" => STROKES.contains(&text(value)),
                "timingFunction" | "cubicBezier" => {
                    items(value).len() == 4
                        && is_within(&value[0], 0.0, 1.0)
                        && is_within(&value[2], 0.0, 1.0)
                }
                "fontFamily" => true,
                // What could not be typed was left as text.
                _ => !value.is_string(),
            };
            return (!is_valid).then(|| name.to_owned());
        }
    };
    let missing =
        required.iter().find(|key| value.get(**key).is_none()).map(|key| format!("missing {key}"));
    missing.or_else(|| members(value).find_map(|(key, member)| off_schema(key, member)))
}
