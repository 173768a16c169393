//! The ways in which token formats write a colour.

use serde_json::Value as Json;

use super::arithmetic;
use crate::base::color::Color;
use crate::base::document::{items, text};
use crate::base::text::{as_call, is_name_byte, split_parenthesized, split_top_level};

/// A colour string, Tokens Studio's `rgba(#hex, alpha)` included.
pub fn color_text(written: &str) -> Option<(String, Color)> {
    if let Some(color) = Color::parse(written) {
        return Some((written.to_owned(), color));
    }
    let ("rgba" | "rgb", arguments) = as_call(written)? else { return None };
    let [base, alpha] = split_top_level(arguments, b',')[..] else { return None };
    let color = Color::from_unit(Color::parse(base)?.unit(), arithmetic::fraction(alpha)? as f32);
    Some((color.to_string(), color))
}

/// Rewrites each `rgba(#hex, alpha)` inside a longer value, such as a gradient, as CSS.
pub fn with_plain_colors(value: &str) -> String {
    let (mut plain, mut rest) = (String::new(), value);
    while let Some(start) = rest.find("rgba(") {
        let Some((_, after)) = split_parenthesized(&rest[start + "rgba".len()..]) else { break };
        let call = &rest[start..rest.len() - after.len()];
        plain.push_str(&rest[..start]);
        match color_text(call).filter(|(css, _)| css != call) {
            Some((_, color)) => plain.push_str(&color.to_legacy_css(color.short_opacity())),
            None => plain.push_str(call),
        }
        rest = after;
    }
    plain + rest
}

/// With `counts_in_bytes`, `{r: 1, g: 1, b: 1}` is near black, as in Style Dictionary, and not white.
pub fn color_object(json: &Json, counts_in_bytes: bool) -> Result<String, String> {
    let stated_alpha = stated_alpha(json)?;
    let alpha = stated_alpha.unwrap_or(1.0);
    let component = |value: &Json| match value {
        Json::Number(number) => Some(number.to_string()),
        _ if value == "none" => Some("none".to_owned()),
        _ => text(value).trim().parse::<f64>().ok().map(|number| number.to_string()),
    };
    let components: Option<Vec<String>> =
        items(&json["components"]).iter().map(component).collect();
    let percent =
        |value: &String| if value == "none" { value.clone() } else { format!("{value}%") };
    let space = text(&json["colorSpace"]);
    let opening = match (space, components.as_deref()) {
        ("hsl" | "hwb", Some([h, a, b])) => format!("{space}({h} {} {}", percent(a), percent(b)),
        ("lab" | "lch" | "oklab" | "oklch", Some([a, b, c])) => format!("{space}({a} {b} {c}"),
        (_, Some([a, b, c])) if space.bytes().all(is_name_byte) => {
            format!("color({space} {a} {b} {c}")
        }
        _ => by_letters(json, counts_in_bytes).unwrap_or_default(),
    };
    let css = if alpha == 1.0 { format!("{opening})") } else { format!("{opening} / {alpha})") };
    match Color::parse(&css) {
        Some(color) if css.starts_with("color(srgb ") && color.in_srgb() => {
            Ok(color.to_legacy_css(alpha))
        }
        Some(_) => Ok(css),
        None => match Color::parse(text(&json["hex"])) {
            Some(fallback) if stated_alpha.is_none() => Ok(fallback.to_string()),
            Some(fallback) => Ok(Color::from_unit(fallback.unit(), alpha as f32).to_string()),
            None => {
                Err("it is not a colour: give a known `colorSpace` and three `components`".into())
            }
        },
    }
}

/// `0.5`, `"0.5"` and `"50%"` are all one half.
pub fn stated_alpha(json: &Json) -> Result<Option<f64>, String> {
    let Some(written) = [&json["alpha"], &json["a"]].into_iter().find(|own| !own.is_null()) else {
        return Ok(None);
    };
    match written.as_f64().or_else(|| arithmetic::fraction(text(written))) {
        None => Err(format!("its alpha {written} is not a number from 0 to 1")),
        alpha => Ok(alpha),
    }
}

/// The opening of a colour given as `r`, `g` and `b`, or as `h`, `s` and `l` or `v`.
fn by_letters(json: &Json, counts_in_bytes: bool) -> Option<String> {
    if let [Some(r), Some(g), Some(b)] = ["r", "g", "b"].map(|key| json[key].as_f64()) {
        let is_whole = [r, g, b].iter().all(|channel| channel.fract() == 0.0);
        let is_unit = r.max(g).max(b) <= 1.0 && !(counts_in_bytes && is_whole);
        return Some(if is_unit {
            format!("color(srgb {r} {g} {b}")
        } else {
            format!("rgb({r} {g} {b}")
        });
    }
    // `0.5`, `50` and `"50%"` are all one half.
    let percent = |key: &str| match json[key].as_f64() {
        Some(number) => Some(if number <= 1.0 { number * 100.0 } else { number }),
        None => Some(arithmetic::fraction(text(&json[key]))? * 100.0),
    };
    let (hue, saturation) = (json["h"].as_f64()?, percent("s")?);
    if let Some(lightness) = percent("l") {
        return Some(format!(
            "hsl({hue} {}% {}%",
            arithmetic::rounded(saturation),
            arithmetic::rounded(lightness)
        ));
    }
    let value = percent("v")?;
    let whiteness = arithmetic::rounded((100.0 - saturation) * value / 100.0);
    Some(format!("hwb({hue} {whiteness}% {}%", arithmetic::rounded(100.0 - value)))
}
