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
        // Figma's opacity, which applies on top of the colour's own.
        "fade" => return Ok(Color::from_unit(base.unit(), base.opacity() * amount)),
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
    Ok(Color::within_srgb(modified))
}

/// Unlike CSS's `color-mix()`, this does not weigh the channels by their opacity.
fn mix(base: Color, other: &str, amount: f32, space: &str) -> Result<Color, String> {
    let other = Color::parse(other).ok_or("its modifier's `color` is not a colour")?;
    let between = |from: f32, to: f32| from + amount * (to - from);
    // A grey has no hue, and takes the other's. Otherwise the hue turns the shorter way.
    let hue = |from: f32, to: f32| {
        let is_grey = |color: Color| color.rgb.iter().all(|channel| *channel == color.rgb[0]);
        let (from, to) =
            (if is_grey(base) { to } else { from }, if is_grey(other) { from } else { to });
        (from + amount * ((to - from + 180.0).rem_euclid(360.0) - 180.0)).rem_euclid(360.0)
    };
    let [from, to] = [base, other].map(Color::srgb);
    let alpha = between(from.alpha, to.alpha);
    let mixed: SRGB = match space {
        "srgb" => SRGB {
            r: between(from.r, to.r),
            g: between(from.g, to.g),
            b: between(from.b, to.b),
            alpha,
        },
        "p3" => {
            let [from, to] = [from, to].map(P3::from);
            P3 {
                r: between(from.r, to.r),
                g: between(from.g, to.g),
                b: between(from.b, to.b),
                alpha,
            }
            .into()
        }
        "hsl" => {
            let [from, to] = [from, to].map(|color| HSL::from(color).resolve_missing());
            HSL { h: hue(from.h, to.h), s: between(from.s, to.s), l: between(from.l, to.l), alpha }
                .into()
        }
        "lch" => {
            let [from, to] = [from, to].map(|color| LCH::from(color).resolve_missing());
            LCH { l: between(from.l, to.l), c: between(from.c, to.c), h: hue(from.h, to.h), alpha }
                .into()
        }
        other => return Err(format!("its modifier has the unknown space `{other}`")),
    };
    Ok(Color::within_srgb(mixed))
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
