//! Tokens Studio's colour modifiers: lighten, darken, mix and alpha.

use lightningcss::values::color::{ColorSpace, HSL, LCH, P3, SRGB};
use serde_json::Value as Json;

use super::arithmetic;
use crate::base::color::Color;
use crate::base::document::text;

/// `modify` has its references filled in.
pub fn apply(base: Color, modify: &Json) -> Result<Color, String> {
    let amount = modify["value"].as_f64().or_else(|| arithmetic::fraction(text(&modify["value"])));
    let amount = amount.ok_or("its modifier's `value` is not a number")?.clamp(0.0, 1.0) as f32;
    let space = modify["space"].as_str().unwrap_or("lch");
    let (lightens, srgb) = match text(&modify["type"]) {
        "alpha" => return Ok(Color::from_unit(base.unit(), amount)),
        "mix" => return mix(base, text(&modify["color"]), amount, space),
        "lighten" => (true, base.srgb()),
        "darken" => (false, base.srgb()),
        other => return Err(format!("its modifier has the unknown type `{other}`")),
    };
    let shift = |value: f32, top: f32| value + amount * (if lightens { top } else { 0.0 } - value);
    let modified: SRGB = match space {
        "srgb" => {
            SRGB { r: shift(srgb.r, 1.0), g: shift(srgb.g, 1.0), b: shift(srgb.b, 1.0), ..srgb }
        }
        "p3" => {
            let p3 = P3::from(srgb);
            P3 { r: shift(p3.r, 1.0), g: shift(p3.g, 1.0), b: shift(p3.b, 1.0), ..p3 }.into()
        }
        "hsl" => {
            let hsl = HSL::from(srgb).resolve_missing();
            HSL { l: shift(hsl.l, 100.0), ..hsl }.into()
        }
        "lch" => {
            let lch = LCH::from(srgb).resolve_missing();
            LCH { l: shift(lch.l, 100.0), c: lch.c * (1.0 - amount), ..lch }.into()
        }
        other => return Err(format!("its modifier has the unknown space `{other}`")),
    };
    Ok(Color::from_srgb(modified.resolve()))
}

fn mix(base: Color, other: &str, amount: f32, space: &str) -> Result<Color, String> {
    let other = Color::parse(other).ok_or("its modifier's `color` is not a colour")?;
    let between = |from: f32, to: f32| from + amount * (to - from);
    if space == "p3" {
        let [from, to] = [base, other].map(|color| P3::from(color.srgb()));
        let (r, g, b) = (between(from.r, to.r), between(from.g, to.g), between(from.b, to.b));
        let mixed = P3 { r, g, b, alpha: between(from.alpha, to.alpha) };
        return Ok(Color::from_srgb(SRGB::from(mixed).resolve()));
    }
    Color::parse(&format!("color-mix(in {space}, {base}, {other} {}%)", amount * 100.0))
        .map(|mixed| Color::from_srgb(mixed.srgb().resolve()))
        .ok_or_else(|| format!("its modifier has the unknown space `{space}`"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn gives_the_colours_that_tokens_studio_gives() {
        for (kind, space, expected) in [
            ("lighten", "srgb", "#668cd9"),
            ("lighten", "lch", "#7389da"),
            ("darken", "hsl", "#264d99"),
            ("mix", "srgb", "#664d99"),
            ("alpha", "srgb", "#3366cc40"),
        ] {
            let modify = json!({ "type": kind, "space": space, "value": "0.25", "color": "red" });
            let modified = apply(Color::from_hex("36c").unwrap(), &modify).unwrap();
            assert_eq!(modified.to_string(), expected, "{kind} in {space}");
        }
    }
}
