//! Works out a Less value that is made of variables and colour functions, as Less itself does.
//!
//! With `@brand: #2457d6`, `0 1px fade(darken(@brand, 10%), 50%)` gives `0 1px rgba(28, 69, 170, 0.5)`.
//! Channels are rounded only at the end, so nested functions agree with the compiler.

use crate::base::color::Color;
use crate::base::limits;
use crate::base::text::{as_call, collapse_whitespace, is_name_byte, split_top_level, unquote};
use crate::model::syntax::property;

/// Gives the text of a variable's definition, for its name with the `@`.
pub type Definitions<'a> = dyn FnMut(&str) -> Option<String> + 'a;

/// Red, green and blue from 0 to 255, and an opacity from 0 to 1.
#[derive(Clone, Copy)]
struct Rgba([f64; 3], f64);

enum Value {
    Computed(Rgba),
    /// CSS that Less passes on as it is written.
    Text(String),
}

/// `None` if the value has anything else, such as arithmetic or a plugin's function.
pub fn evaluate(text: &str, definitions: &mut Definitions) -> Option<String> {
    Some(Evaluator { definitions, steps: 0, depth: 0 }.value(text)?.css())
}

struct Evaluator<'a, 'b> {
    definitions: &'a mut Definitions<'b>,
    steps: usize,
    depth: usize,
}

impl Evaluator<'_, '_> {
    fn value(&mut self, text: &str) -> Option<Value> {
        const MOST_STEPS: usize = 2000;
        self.steps += 1;
        if self.steps > MOST_STEPS || self.depth > limits::ALIAS_DEPTH {
            return None;
        }
        self.depth += 1;
        let value = self.list(collapse_whitespace(text).trim());
        self.depth -= 1;
        value
    }

    fn list(&mut self, text: &str) -> Option<Value> {
        for (separator, joint) in [(b',', ", "), (b' ', " ")] {
            let items = split_top_level(text, separator);
            if items.len() > 1 {
                let items = items.into_iter().map(|item| Some(self.value(item)?.css()));
                return Some(Value::Text(items.collect::<Option<Vec<_>>>()?.join(joint)));
            }
        }
        self.term(text)
    }

    fn term(&mut self, text: &str) -> Option<Value> {
        if let Some(name) = text.strip_prefix('@') {
            let is_name = name.bytes().all(is_name_byte);
            let definition = is_name.then(|| (self.definitions)(text))??;
            return self.value(&definition);
        }
        if let Some(escaped) = text.strip_prefix('~').filter(|rest| unquote(rest) != *rest) {
            return self.interpolated(unquote(escaped)).map(Value::Text);
        }
        if unquote(text) != text {
            return self.interpolated(text).map(Value::Text);
        }
        let Some((name, inside)) = as_call(text) else {
            let is_word = text.bytes().all(|byte| is_name_byte(byte) || b"#.%".contains(&byte));
            let is_sum =
                text.starts_with(|c: char| c == '#' || c.is_ascii_digit()) && text.contains('-');
            return (is_word && !is_sum && !["", "-"].contains(&text))
                .then(|| Value::Text(text.into()));
        };
        let name = name.to_ascii_lowercase();
        let arguments = split_top_level(inside, b',').into_iter().map(|own| self.value(own));
        let arguments: Vec<Value> = arguments.collect::<Option<_>>()?;
        let is_for_browser = name == "var"
            || (crate::base::color::is_notation(&name) && arguments[0].color().is_none())
            || property::is_runtime_function(&name);
        if is_for_browser {
            let arguments = Vec::from_iter(arguments.iter().map(Value::css));
            return Some(Value::Text(format!("{name}({})", arguments.join(", "))));
        }
        call(&name, &arguments).map(Value::Computed)
    }

    /// Fills in each `@{name}`.
    fn interpolated(&mut self, mut text: &str) -> Option<String> {
        let mut filled = String::new();
        while let Some((before, rest)) = text.split_once("@{") {
            let (name, after) = rest.split_once('}')?;
            filled.extend([before, unquote(&self.value(&format!("@{name}"))?.css())]);
            text = after;
        }
        Some(filled + text)
    }
}

impl Value {
    fn css(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Computed(Rgba(channels, alpha)) => {
                let [red, green, blue] = channels.map(|own| own.round().clamp(0.0, 255.0) as u8);
                match (alpha * 1e8).round() / 1e8 {
                    1.0.. => format!("#{red:02x}{green:02x}{blue:02x}"),
                    alpha => format!("rgba({red}, {green}, {blue}, {alpha})"),
                }
            }
        }
    }

    fn number(&self) -> Option<f64> {
        let Self::Text(text) = self else { return None };
        text.trim_end_matches('%')
            .trim_end_matches("deg")
            .parse()
            .ok()
            .filter(|own: &f64| own.is_finite())
    }

    /// `50%` or `0.5`.
    fn fraction(&self) -> Option<f64> {
        let is_percent = matches!(self, Self::Text(text) if text.ends_with('%'));
        Some(self.number()? / if is_percent { 100.0 } else { 1.0 })
    }

    fn color(&self) -> Option<Rgba> {
        let text = match self {
            Self::Computed(color) => return Some(*color),
            Self::Text(text) => text,
        };
        let Some((name, inside)) = as_call(text) else {
            let color = Color::parse(text)?;
            return Some(Rgba(color.bytes().map(f64::from), f64::from(color.alpha) / 255.0));
        };
        // Read here, since `Color` would round the channels and the opacity.
        let parts = inside.split([',', ' ']).filter(|part| !part.is_empty());
        let parts = Vec::from_iter(parts.map(|part| Self::Text(part.into())));
        let [first, second, third, rest @ ..] = &parts[..] else { return None };
        let alpha = rest.first().map_or(Some(1.0), Self::fraction)?;
        let channel = |part: &Self| match part.css().ends_with('%') {
            true => Some(part.fraction()? * 255.0),
            false => part.number(),
        };
        match name {
            "rgb" | "rgba" => {
                Some(Rgba([channel(first)?, channel(second)?, channel(third)?], alpha))
            }
            "hsl" | "hsla" => Some(Rgba::from_hsl(
                [first.number()?, second.fraction()?, third.fraction()?],
                alpha,
            )),
            _ => None,
        }
    }
}

fn call(name: &str, arguments: &[Value]) -> Option<Rgba> {
    let color = arguments.first()?.color()?;
    let Rgba(channels, alpha) = color;
    let [hue, saturation, lightness] = color.hsl();
    let amount = || Some(arguments.get(1)?.number()? / 100.0);
    let weight = |at: usize| arguments.get(at).map_or(Some(50.0), Value::number);
    // With `relative`, the amount is a share of the present value.
    let is_relative = arguments.get(2).is_some_and(|method| method.css() == "relative");
    let step = |from: f64, sign: f64| {
        Some((from + sign * amount()? * if is_relative { from } else { 1.0 }).clamp(0.0, 1.0))
    };
    let with_hsl = |hsl| Some(Rgba::from_hsl(hsl, alpha));
    match name {
        "lighten" => with_hsl([hue, saturation, step(lightness, 1.0)?]),
        "darken" => with_hsl([hue, saturation, step(lightness, -1.0)?]),
        "saturate" => with_hsl([hue, step(saturation, 1.0)?, lightness]),
        "desaturate" => with_hsl([hue, step(saturation, -1.0)?, lightness]),
        "greyscale" => with_hsl([hue, 0.0, lightness]),
        "spin" => with_hsl([hue + arguments.get(1)?.number()?, saturation, lightness]),
        "fadein" => Some(Rgba(channels, step(alpha, 1.0)?)),
        "fadeout" => Some(Rgba(channels, step(alpha, -1.0)?)),
        "fade" => Some(Rgba(channels, amount()?.clamp(0.0, 1.0))),
        "rgba" | "hsla" => Some(Rgba(channels, arguments.get(1)?.fraction()?.clamp(0.0, 1.0))),
        "mix" => Some(color.mix(arguments.get(1)?.color()?, weight(2)?)),
        "tint" => Some(Rgba::WHITE.mix(color, weight(1)?)),
        "shade" => Some(Rgba::BLACK.mix(color, weight(1)?)),
        "contrast" => {
            let given = |at: usize, usual| arguments.get(at).map_or(Some(usual), Value::color);
            let (mut dark, mut light) = (given(1, Rgba::BLACK)?, given(2, Rgba::WHITE)?);
            if dark.luma() > light.luma() {
                (dark, light) = (light, dark);
            }
            let threshold = arguments.get(3).map_or(Some(0.43), Value::fraction)?;
            Some(if color.luma() < threshold { light } else { dark })
        }
        _ => None,
    }
}

impl Rgba {
    const BLACK: Self = Self([0.0; 3], 1.0);
    const WHITE: Self = Self([255.0; 3], 1.0);

    /// The hue in degrees, and the other two from 0 to 1.
    fn hsl(self) -> [f64; 3] {
        let [red, green, blue] = self.0.map(|channel| channel / 255.0);
        let (max, min) = (red.max(green).max(blue), red.min(green).min(blue));
        let (lightness, range) = ((max + min) / 2.0, max - min);
        if range == 0.0 {
            return [0.0, 0.0, lightness];
        }
        let sixths = match max {
            _ if max == red => (green - blue) / range + if green < blue { 6.0 } else { 0.0 },
            _ if max == green => (blue - red) / range + 2.0,
            _ => (red - green) / range + 4.0,
        };
        let saturation = range / if lightness > 0.5 { 2.0 - max - min } else { max + min };
        [sixths / 6.0 * 360.0, saturation, lightness]
    }

    /// By the algorithm of CSS Color 3, so that a channel that ends in .5 rounds as in Less.
    fn from_hsl([hue, saturation, lightness]: [f64; 3], alpha: f64) -> Self {
        let (saturation, lightness) = (saturation.clamp(0.0, 1.0), lightness.clamp(0.0, 1.0));
        let high = match lightness <= 0.5 {
            true => lightness * (saturation + 1.0),
            false => lightness + saturation - lightness * saturation,
        };
        let low = lightness * 2.0 - high;
        let channel = |offset: f64| match (hue.rem_euclid(360.0) / 360.0 + offset).rem_euclid(1.0) {
            turn if turn * 6.0 < 1.0 => low + (high - low) * turn * 6.0,
            turn if turn * 2.0 < 1.0 => high,
            turn if turn * 3.0 < 2.0 => low + (high - low) * (2.0 / 3.0 - turn) * 6.0,
            _ => low,
        };
        Self([1.0 / 3.0, 0.0, -1.0 / 3.0].map(|offset| channel(offset) * 255.0), alpha)
    }

    /// `percent` of this colour, of which a more opaque one gets a greater share.
    fn mix(self, other: Self, percent: f64) -> Self {
        let share = percent / 100.0;
        let (lean, opacity) = (share * 2.0 - 1.0, self.1 - other.1);
        let lean =
            if lean * opacity == -1.0 { lean } else { (lean + opacity) / (1.0 + lean * opacity) };
        let weight = (lean + 1.0) / 2.0;
        let channels = [0, 1, 2].map(|at| self.0[at] * weight + other.0[at] * (1.0 - weight));
        Self(channels, self.1 * share + other.1 * (1.0 - share))
    }

    fn luma(self) -> f64 {
        let [red, green, blue] = self.0.map(|channel| match channel / 255.0 {
            dark @ ..=0.03928 => dark / 12.92,
            light => ((light + 0.055) / 1.055).powf(2.4),
        });
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }
}
