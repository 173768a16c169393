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
            true => export.tokens.push(token),
            false => export.skip(token, "DTCG has no type for its value"),
        }
        if token.kind == TokenKind::Gradient
            && token.value(REFERENCE).is_some_and(|value| value.parts.is_none())
        {
            export.skip(token, "a DTCG gradient has stops but no shape or direction");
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
            token.about.path.iter().filter(|part| *part != "$root").map(valid).collect();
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
