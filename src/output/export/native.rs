//! Token values in the terms that Android and iOS share.

use serde_json::Value as Json;

use super::{Export, Format, Identifiers};
use crate::base::color::{Color, Gradient, Shape};
use crate::base::document::{items, text};
use crate::base::text::{split_top_level, unquote};
use crate::model::theme::{Token, TokenKind, Value, split_quantity};

const PIXELS_PER_REM: f64 = 16.0;

pub enum Native {
    Color(Color),
    /// The angle is CSS's, in degrees; a radial gradient has none.
    Gradient {
        angle: Option<f64>,
        stops: Vec<(Color, f64)>,
    },
    /// In density-independent pixels or points.
    Length(f64),
    Number(f64),
    Milliseconds(f64),
    FontFamily(String),
    FontWeight(u16),
    Shadows(Vec<Shadow>),
    Border {
        width: f64,
        color: Color,
    },
    Typography {
        family: String,
        size: f64,
        weight: u16,
        line_height: Option<f64>,
        letter_spacing: f64,
    },
}

pub struct Shadow {
    pub color: Color,
    pub x: f64,
    pub y: f64,
    pub blur: f64,
}

/// A token with a value for every mode; a mode that lacks it takes another's.
pub struct Row<'a> {
    pub token: &'a Token,
    pub name: String,
    pub values: Vec<Native>,
}

pub fn rows<'a>(export: &mut Export<'a>, names: &mut Identifiers) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for token in export.tokens.clone() {
        let in_mode =
            |mode| native(token.kind, token.value(mode).or(token.values.iter().flatten().next())?);
        let values: Option<Vec<Native>> = (0..token.values.len()).map(in_mode).collect();
        let has_one_type = |values: &Vec<Native>| {
            values
                .iter()
                .all(|value| std::mem::discriminant(value) == std::mem::discriminant(&values[0]))
        };
        match values.filter(has_one_type) {
            Some(values) => rows.push(Row { token, name: name(export, token, names), values }),
            None => export.skip(token, "the platform has no such value"),
        }
    }
    rows
}

/// Code syntax has to be asked for in the formats that had names of their own before it was read.
fn name(export: &Export, token: &Token, names: &mut Identifiers) -> String {
    let stated = match export.target.format {
        Some(Format::Plist) => &token.about.ios_name,
        _ if !export.target.code_syntax => &None,
        Some(Format::Swiftui) => &token.about.ios_name,
        _ => &token.about.android_name,
    };
    match stated {
        Some(stated) => names.exactly(stated),
        None => names.next(&token.name),
    }
}

fn quantity(css: &str) -> Option<(f64, &str)> {
    split_quantity(css).filter(|(number, _)| number.abs() < 1e9)
}

fn length(css: &str) -> Option<f64> {
    match quantity(css)? {
        (pixels, "px" | "dp" | "sp" | "") => Some(pixels),
        (rems, "rem") => Some(rems * PIXELS_PER_REM),
        _ => None,
    }
}

fn weight(css: &str) -> Option<u16> {
    css.parse().ok().filter(|weight| (1..=1000).contains(weight))
}

fn first_family(css: &str) -> String {
    unquote(split_top_level(css, b',')[0]).to_owned()
}

fn native(kind: TokenKind, value: &Value) -> Option<Native> {
    let (css, parts) = (value.css.as_str(), value.parts.as_deref().unwrap_or(&Json::Null));
    let color_of = |parts: &Json| Color::parse(text(&parts["color"]));
    Some(match (kind, value.color) {
        (_, Some(color)) => Native::Color(color),
        (TokenKind::Gradient, _) => {
            let gradient = Gradient::parse(css)?;
            let angle = match gradient.shape {
                Shape::Linear => Some(quantity(&gradient.direction)?.0),
                Shape::Radial => None,
            };
            Native::Gradient {
                angle,
                stops: gradient
                    .stops
                    .iter()
                    .map(|&(color, at)| (color, f64::from(at) / 1e4))
                    .collect(),
            }
        }
        (TokenKind::Dimension, _) => Native::Length(length(css)?),
        (TokenKind::Number, _) => {
            Native::Number(quantity(css).filter(|(_, unit)| unit.is_empty())?.0)
        }
        (TokenKind::Duration, _) => match quantity(css)? {
            (seconds, "s") => Native::Milliseconds(seconds * 1000.0),
            (milliseconds, _) => Native::Milliseconds(milliseconds),
        },
        (TokenKind::FontFamily, _) => Native::FontFamily(first_family(css)),
        (TokenKind::FontWeight, _) => Native::FontWeight(weight(css)?),
        (TokenKind::Shadow, _) if parts.is_array() => {
            let shadow = |layer: &Json| {
                let [x, y, blur] =
                    ["offsetX", "offsetY", "blur"].map(|key| length(text(&layer[key])));
                layer.get("inset").is_none().then_some(Shadow {
                    color: color_of(layer)?,
                    x: x?,
                    y: y?,
                    blur: blur?,
                })
            };
            Native::Shadows(items(parts).iter().map(shadow).collect::<Option<_>>()?)
        }
        (TokenKind::Border, _) if parts["style"] == "solid" => {
            Native::Border { width: length(text(&parts["width"]))?, color: color_of(parts)? }
        }
        (TokenKind::Typography, _) => {
            let size = length(text(&parts["fontSize"]))?;
            let relative = |key: &str, bare_is_factor: bool| match quantity(text(&parts[key]))? {
                (percent, "%") => Some(size * percent / 100.0),
                (factor, unit) if unit == "em" || (unit.is_empty() && bare_is_factor) => {
                    Some(size * factor)
                }
                _ => length(text(&parts[key])),
            };
            Native::Typography {
                family: first_family(text(&parts["fontFamily"])),
                size,
                weight: weight(text(&parts["fontWeight"])).unwrap_or(400),
                line_height: relative("lineHeight", true),
                letter_spacing: relative("letterSpacing", false).unwrap_or(0.0),
            }
        }
        _ => return None,
    })
}

/// A number with at most four decimals, and no exponent.
pub fn number(value: f64) -> String {
    ((value * 1e4).round() / 1e4 + 0.0).to_string()
}

/// `AARRGGBB`, clipped to sRGB.
pub fn argb(color: Color) -> String {
    let [red, green, blue] = color.bytes();
    format!("{:02X}{red:02X}{green:02X}{blue:02X}", color.alpha)
}

/// A string literal in which anything but plain text is a code point, as `escape` writes it.
pub fn string(text: &str, escape: impl Fn(char) -> String) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || " -_.".contains(character);
    format!(
        "\"{}\"",
        text.chars()
            .map(|c| if is_plain(c) { c.to_string() } else { escape(c) })
            .collect::<String>()
    )
}

/// Java's and Kotlin's `\uXXXX`.
pub fn utf16_escape(character: char) -> String {
    character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect()
}
