//! Turns a token's resolved JSON into CSS, and settles its type.

use serde_json::{Map, Value as Json};

use super::colors::{color_object, color_text, with_plain_colors};
use super::raw::{Notation, RawToken};
use super::{TokenKind, Value, arithmetic};
use crate::base::color::Color;
use crate::base::document::{items, text};
use crate::base::text::var;
use crate::base::text::{as_call, escape, is_name_byte, split_top_level};

type Outcome<T> = Result<T, String>;

/// Tokens Studio's types that take a bare number as pixels.
const STUDIO_DIMENSIONS: [&str; 7] = [
    "spacing",
    "sizing",
    "borderRadius",
    "borderWidth",
    "letterSpacing",
    "fontSizes",
    "paragraphSpacing",
];

/// Types whose value is a word, even where the word is also a colour's name, as `Black` is.
const TEXT_TYPES: [&str; 8] =
    ["string", "text", "content", "asset", "font", "fontStyle", "textCase", "textDecoration"];

pub fn declared_kind(name: Option<&str>) -> Option<TokenKind> {
    Some(match name? {
        name if STUDIO_DIMENSIONS.contains(&name) => TokenKind::Dimension,
        name if TEXT_TYPES.contains(&name) => TokenKind::Other,
        "fontFamilies" => TokenKind::FontFamily,
        "fontWeights" => TokenKind::FontWeight,
        "boxShadow" => TokenKind::Shadow,
        name => return TokenKind::named(name).filter(|&kind| kind != TokenKind::Other),
    })
}

pub fn render(json: &Json, raw: &RawToken) -> Outcome<(TokenKind, Value)> {
    let type_name = raw.own_type.as_deref().or(raw.group_type.as_deref());
    let declared = declared_kind(type_name).or_else(|| kind_by_shape(json));
    let plain = |css, color| Value { css, color, alias: None, parts: None };
    let (kind, parts) = match (declared, json) {
        (None | Some(TokenKind::Color | TokenKind::Gradient), Json::String(written)) => {
            let written = written.trim();
            // Style Dictionary takes hex digits without their `#`.
            let bare_hex = || {
                color_text(&format!("#{written}")).filter(|_| declared == Some(TokenKind::Color))
            };
            if let Some((css, color)) = color_text(written).or_else(bare_hex) {
                return Ok((TokenKind::Color, plain(css, Some(color))));
            }
            let kind = kind_by_text(written);
            if declared == Some(TokenKind::Color)
                && kind != TokenKind::Gradient
                && !is_unfixed_color(written)
            {
                return Err(format!("`{written}` is not a colour"));
            }
            let css = with_plain_colors(&scalar(json, raw, kind, type_name)?);
            return Ok((kind_by_text(&css), plain(css, None)));
        }
        (Some(TokenKind::Color), _) => {
            let css = color_object(json, raw.merges)?;
            let color = Color::parse(&css);
            return Ok((TokenKind::Color, plain(css, color)));
        }
        (Some(kind @ TokenKind::Gradient), Json::Array(_)) => (kind, list(json, GRADIENT_STOP)?),
        (Some(kind @ TokenKind::Shadow), Json::Array(_) | Json::Object(_)) => {
            (kind, list(json, SHADOW)?)
        }
        (Some(kind @ TokenKind::Border), Json::Object(_)) => (kind, members(json, BORDER)?),
        (Some(kind @ TokenKind::Transition), Json::Object(_)) => (kind, members(json, TRANSITION)?),
        (Some(kind @ TokenKind::Typography), Json::Object(_)) => (kind, members(json, TYPOGRAPHY)?),
        _ => {
            let css = scalar(json, raw, declared.unwrap_or(TokenKind::Other), type_name)?;
            return Ok((
                declared
                    .filter(|kind| *kind != TokenKind::Other)
                    .unwrap_or_else(|| kind_by_text(&css)),
                plain(css, None),
            ));
        }
    };
    Ok((
        kind,
        Value {
            css: shorthand(kind, &parts),
            color: None,
            alias: None,
            parts: Some(Box::new(parts)),
        },
    ))
}

/// Valid in CSS, but with no value that a literal could equal.
fn is_unfixed_color(written: &str) -> bool {
    written.contains(var::OPENING)
        || ["inherit", "initial", "unset", "none"].contains(&written)
        || crate::base::color::parse_value::<lightningcss::values::color::CssColor>(written)
            .is_some()
}

fn kind_by_shape(json: &Json) -> Option<TokenKind> {
    let sample = items(json).first().unwrap_or(json).as_object()?;
    let has = |key| sample.contains_key(key);
    let shapes = [
        (has("position") && has("color"), TokenKind::Gradient),
        (has("blur") || has("offsetX"), TokenKind::Shadow),
        (has("colorSpace") || has("hex"), TokenKind::Color),
        ((has("r") && has("g")) || (has("h") && has("s")), TokenKind::Color),
        (has("fontSize") || has("fontFamily"), TokenKind::Typography),
        (has("width") && has("color"), TokenKind::Border),
        (has("timingFunction"), TokenKind::Transition),
    ];
    shapes.into_iter().find(|(fits, _)| *fits).map(|(_, kind)| kind)
}

fn kind_by_text(css: &str) -> TokenKind {
    match arithmetic::split_quantity(css) {
        Some((_, "")) => TokenKind::Number,
        Some((_, "ms" | "s")) => TokenKind::Duration,
        Some(_) => TokenKind::Dimension,
        None if as_call(css).is_some_and(|(name, _)| name.ends_with("-gradient")) => {
            TokenKind::Gradient
        }
        None => TokenKind::Other,
    }
}

fn scalar(
    json: &Json,
    raw: &RawToken,
    kind: TokenKind,
    type_name: Option<&str>,
) -> Outcome<String> {
    let is_studio = raw.notation == Notation::Studio
        || type_name.is_some_and(|name| STUDIO_DIMENSIONS.contains(&name));
    let has_reference = raw.notation == Notation::Braces && text(&raw.value).contains('{');
    if let Some(css) = type_name.filter(|_| is_studio).and_then(|name| without_percent(name, json))
    {
        return Ok(css);
    }
    match kind {
        TokenKind::Dimension if is_studio || json.is_number() => member(json, kind),
        TokenKind::FontFamily
        | TokenKind::FontWeight
        | TokenKind::CubicBezier
        | TokenKind::StrokeStyle => member(json, kind),
        _ if is_studio || has_reference => plain_text(json).map(|css| arithmetic::evaluate(&css)),
        _ => plain_text(json),
    }
}

/// Design tools give these as a share of the font's size, which CSS writes in another way.
fn without_percent(type_name: &str, json: &Json) -> Option<String> {
    let (percent, "%") = arithmetic::split_quantity(text(json).trim())? else { return None };
    let share = arithmetic::rounded(percent / 100.0);
    match type_name {
        "letterSpacing" => Some(format!("{share}em")),
        "lineHeights" | "opacity" => Some(share.to_string()),
        _ => None,
    }
}

fn plain_text(json: &Json) -> Outcome<String> {
    match json {
        Json::String(text) => Ok(text.trim().to_owned()),
        Json::Number(_) | Json::Bool(_) => Ok(json.to_string()),
        Json::Array(items) => {
            Ok(items.iter().map(plain_text).collect::<Outcome<Vec<_>>>()?.join(", "))
        }
        Json::Object(_) if json["unit"].is_string() => {
            Ok(plain_text(&json["value"])? + text(&json["unit"]))
        }
        _ => Err("its value has no form in CSS".into()),
    }
}

/// One typed value as CSS.
fn member(json: &Json, kind: TokenKind) -> Outcome<String> {
    Ok(match (kind, json) {
        (TokenKind::Color, Json::String(written)) => {
            color_text(written).map_or_else(|| written.clone(), |(css, _)| css)
        }
        (TokenKind::Color, _) => color_object(json, false)?,
        (TokenKind::Dimension, _) => {
            let css = arithmetic::evaluate(&plain_text(json)?);
            let with_unit = |part: &str| match arithmetic::split_quantity(part) {
                Some((number, "")) if number != 0.0 => format!("{part}px"),
                _ => part.to_owned(),
            };
            split_top_level(&css, b' ').into_iter().map(with_unit).collect::<Vec<_>>().join(" ")
        }
        (TokenKind::FontFamily, Json::Array(families)) => {
            families.iter().map(|family| font_family(text(family))).collect::<Vec<_>>().join(", ")
        }
        (TokenKind::FontFamily, Json::String(family)) => font_family(family),
        (TokenKind::FontWeight, Json::String(name)) => {
            font_weight(name).map_or_else(|| name.clone(), |weight| weight.to_string())
        }
        (TokenKind::CubicBezier, Json::Array(_)) => format!("cubic-bezier({})", plain_text(json)?),
        // CSS cannot draw a custom dash pattern on a border.
        (TokenKind::StrokeStyle, Json::Object(_)) => "dashed".into(),
        _ => plain_text(json)?,
    })
}

fn font_family(family: &str) -> String {
    let is_css_already = family.contains([',', '"', '\'']) || family.starts_with(var::OPENING);
    let is_keyword =
        family.bytes().all(is_name_byte) && !family.starts_with(|c: char| c.is_ascii_digit());
    if is_css_already || is_keyword { family.to_owned() } else { escape::css_string(family) }
}

/// `Bold Italic` is a weight and a style.
pub fn split_font_style(name: &str) -> (&str, Option<&'static str>) {
    for style in ["italic", "oblique"] {
        let start = name.len().saturating_sub(style.len());
        if name.get(start..).is_some_and(|end| end.eq_ignore_ascii_case(style)) {
            let weight = name[..start].trim_end_matches([' ', '-']);
            return (if weight.is_empty() { "regular" } else { weight }, Some(style));
        }
    }
    (name, None)
}

fn font_weight(name: &str) -> Option<u16> {
    Some(match split_font_style(name).0.to_ascii_lowercase().replace(['-', ' '], "").as_str() {
        "thin" | "hairline" => 100,
        "extralight" | "ultralight" => 200,
        "light" => 300,
        "normal" | "regular" | "book" => 400,
        "medium" => 500,
        "semibold" | "demibold" => 600,
        "bold" => 700,
        "extrabold" | "ultrabold" => 800,
        "black" | "heavy" => 900,
        "extrablack" | "ultrablack" => 950,
        _ => return None,
    })
}

/// A composite's members: DTCG's name, Tokens Studio's, the type, and the default.
type Members = &'static [(&'static str, &'static str, TokenKind, Option<&'static str>)];

const GRADIENT_STOP: Members = &[
    ("color", "color", TokenKind::Color, None),
    ("position", "stop", TokenKind::Number, Some("0")),
];
const SHADOW: Members = &[
    ("offsetX", "x", TokenKind::Dimension, Some("0")),
    ("offsetY", "y", TokenKind::Dimension, Some("0")),
    ("blur", "blur", TokenKind::Dimension, Some("0")),
    ("spread", "spread", TokenKind::Dimension, Some("0")),
    ("color", "color", TokenKind::Color, None),
];
const BORDER: Members = &[
    ("width", "width", TokenKind::Dimension, Some("1px")),
    ("style", "style", TokenKind::StrokeStyle, Some("solid")),
    ("color", "color", TokenKind::Color, None),
];
const TRANSITION: Members = &[
    ("duration", "duration", TokenKind::Duration, Some("0s")),
    ("timingFunction", "timingFunction", TokenKind::CubicBezier, Some("ease")),
    ("delay", "delay", TokenKind::Duration, Some("0s")),
];
const TYPOGRAPHY: Members = &[
    ("fontWeight", "fontWeights", TokenKind::FontWeight, None),
    ("fontSize", "fontSizes", TokenKind::Dimension, None),
    ("lineHeight", "lineHeights", TokenKind::Number, None),
    ("fontFamily", "fontFamilies", TokenKind::FontFamily, None),
    ("letterSpacing", "letterSpacing", TokenKind::Dimension, None),
];

fn members(json: &Json, layout: Members) -> Outcome<Json> {
    if !json.is_object() {
        return Err("a part of its value is not an object".into());
    }
    let mut parts = Map::new();
    for &(name, other_name, kind, default) in layout {
        let written = json.get(name).or(json.get(other_name));
        let css = written.map(|value| member(value, kind)).transpose()?;
        let css = written.and_then(|value| without_percent(name, value)).or(css);
        if let Some(style) = written
            .filter(|_| kind == TokenKind::FontWeight)
            .and_then(|own| split_font_style(text(own)).1)
        {
            parts.insert("fontStyle".into(), style.into());
        }
        parts.extend(css.or(default.map(String::from)).map(|css| (name.to_owned(), css.into())));
    }
    if json["inset"] == true || json["type"] == "innerShadow" {
        parts.insert("inset".into(), true.into());
    }
    Ok(Json::Object(parts))
}

fn list(json: &Json, layout: Members) -> Outcome<Json> {
    fn one_or_many(json: &Json) -> &[Json] {
        json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice)
    }
    // An alias among the items may itself be a list.
    one_or_many(json).iter().flat_map(one_or_many).map(|item| members(item, layout)).collect()
}

fn shorthand(kind: TokenKind, parts: &Json) -> String {
    let spaced = |parts: &Json| {
        let values = crate::base::document::members(parts).filter_map(|(_, value)| value.as_str());
        let inset = parts.get("inset").map(|_| "inset");
        inset.into_iter().chain(values).collect::<Vec<_>>().join(" ")
    };
    let each = |print: &dyn Fn(&Json) -> String| {
        items(parts).iter().map(print).collect::<Vec<_>>().join(", ")
    };
    match kind {
        TokenKind::Gradient => {
            let stop = |stop: &Json| {
                let position = arithmetic::fraction(text(&stop["position"])).unwrap_or(0.0);
                format!(
                    "{} {}%",
                    text(&stop["color"]),
                    arithmetic::rounded(position.clamp(0.0, 1.0) * 100.0)
                )
            };
            format!("linear-gradient({})", each(&stop))
        }
        TokenKind::Shadow => each(&spaced),
        TokenKind::Typography => {
            let get = |key: &str, default| parts[key].as_str().unwrap_or(default);
            let (weight, size) = (get("fontWeight", "400"), get("fontSize", "1rem"));
            let style =
                parts["fontStyle"].as_str().map_or_else(String::new, |style| format!("{style} "));
            format!(
                "{style}{weight} {size}/{} {}",
                get("lineHeight", "normal"),
                get("fontFamily", "sans-serif")
            )
        }
        _ => spaced(parts),
    }
}
