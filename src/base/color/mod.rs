//! Colours as huelint compares them, whatever the notation.

mod contrast;
mod distance;
mod gamut;
mod gradient;
mod naming;

use serde::{Deserialize, Serialize};
use std::fmt;

use cssparser::color::{parse_hash_color, parse_named_color};
use lightningcss::traits::Parse;
use lightningcss::values::color::{ColorSpace, CssColor, OKLCH, SRGB};

pub use contrast::{AA, READABLE};
pub use distance::{Lab, NearestColors};
pub use gradient::{Gradient, Shape};

/// 8-bit sRGB with alpha. Channels are not clamped, so a wide-gamut colour
/// equals only itself and is never clipped into a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
pub struct Color {
    pub rgb: [i16; 3],
    pub alpha: u8,
}

const NOTATIONS: [&str; 10] =
    ["rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch", "color"];

/// Whether `name(` begins one of CSS's own ways to write a colour.
pub fn is_notation(name: &str) -> bool {
    NOTATIONS.iter().any(|notation| name.eq_ignore_ascii_case(notation))
}

impl Color {
    pub const WHITE: Self = Self { rgb: [255; 3], alpha: 255 };
    pub const BLACK: Self = Self { rgb: [0; 3], alpha: 255 };

    /// Any CSS text that is one fixed colour, `color-mix()` of constants included.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        if let Some(digits) = text.strip_prefix('#') {
            return Self::from_hex(digits);
        }
        match text.split_once('(') {
            Some((name, _)) if is_notation(name) || name.eq_ignore_ascii_case("color-mix") => {
                Self::from_css(&parse_value(text)?)
            }
            Some(_) => None,
            None if text.eq_ignore_ascii_case("transparent") => Some(Self::BLACK.with_alpha(0)),
            None => Self::from_name(text),
        }
    }

    pub fn from_hex(digits: &str) -> Option<Self> {
        let (red, green, blue, alpha) = parse_hash_color(digits.as_bytes()).ok()?;
        Some(Self { rgb: [red, green, blue].map(i16::from), alpha: alpha_byte(alpha) })
    }

    pub fn from_name(name: &str) -> Option<Self> {
        let (red, green, blue) = parse_named_color(name).ok()?;
        Some(Self { rgb: [red, green, blue].map(i16::from), alpha: 255 })
    }

    pub fn from_css(color: &CssColor) -> Option<Self> {
        if let CssColor::RGBA(bytes) = color {
            let rgb = [bytes.red, bytes.green, bytes.blue].map(i16::from);
            return Some(Self { rgb, alpha: bytes.alpha });
        }
        let srgb = SRGB::try_from(color).ok()?.resolve_missing();
        Some(Self::from_unit([srgb.r, srgb.g, srgb.b], srgb.alpha))
    }

    pub fn from_unit(rgb: [f32; 3], alpha: f32) -> Self {
        Self { rgb: rgb.map(|channel| (channel * 255.0).round() as i16), alpha: alpha_byte(alpha) }
    }

    pub fn unit(self) -> [f32; 3] {
        self.rgb.map(|channel| f32::from(channel) / 255.0)
    }

    pub fn opacity(self) -> f32 {
        f32::from(self.alpha) / 255.0
    }

    /// The shortest decimal that gives this alpha byte again.
    pub fn short_opacity(self) -> f64 {
        let rounded = |scale: f64| (f64::from(self.alpha) / 255.0 * scale).round() / scale;
        if alpha_byte(rounded(100.0) as f32) == self.alpha { rounded(100.0) } else { rounded(1e3) }
    }

    pub fn with_alpha(self, alpha: u8) -> Self {
        Self { alpha, ..self }
    }

    pub fn in_srgb(self) -> bool {
        self.rgb.iter().all(|channel| (0..=255).contains(channel))
    }

    /// Clipped to sRGB: for display and for platforms that have nothing wider.
    pub fn bytes(self) -> [u8; 3] {
        self.rgb.map(|channel| channel.clamp(0, 255) as u8)
    }

    /// Hex, or `rgba()` with this opacity: browsers blend with more precision than a byte has.
    pub fn to_legacy_css(self, opacity: f64) -> String {
        let [red, green, blue] = self.bytes();
        match self.alpha {
            255 => self.to_string(),
            _ => {
                format!("rgba({red}, {green}, {blue}, {})", (opacity.max(0.0) * 1e4).round() / 1e4)
            }
        }
    }

    pub fn srgb(self) -> SRGB {
        let [r, g, b] = self.unit();
        SRGB { r, g, b, alpha: self.opacity() }
    }

    pub fn from_srgb(srgb: SRGB) -> Self {
        Self::from_unit([srgb.r, srgb.g, srgb.b], srgb.alpha)
    }

    pub fn oklch(self) -> OKLCH {
        OKLCH::from(self.srgb()).resolve_missing()
    }

    /// Black, white, a grey, or a faint tint of one. Unrelated things often share such a colour.
    pub fn is_neutral(self) -> bool {
        const WIDEST_SPREAD: i16 = 36;
        let [red, green, blue] = self.rgb;
        red.max(green).max(blue).saturating_sub(red.min(green).min(blue)) <= WIDEST_SPREAD
    }

    /// One that people write from memory, such as `#fff`, `#333` or black at 50%.
    pub fn is_commonplace(self) -> bool {
        let [red, green, blue] = self.rgb;
        let percent = (self.opacity() * 100.0).round() as u8;
        red == green && green == blue && red % 17 == 0 && percent.is_multiple_of(10)
    }

    /// CIEDE2000, ignoring alpha.
    pub fn distance(self, other: Self) -> f32 {
        Lab::from(self).distance(&Lab::from(other))
    }
}

fn alpha_byte(alpha: f32) -> u8 {
    (alpha * 255.0).round() as u8
}

/// Parses one value with lightningcss, which recurses and so must not see deep nesting.
pub fn parse_value<'a, T: Parse<'a>>(text: &'a str) -> Option<T> {
    if crate::base::text::nests_deeper_than(text, crate::base::limits::VALUE_NESTING) {
        return None;
    }
    crate::base::guard::contain(|| T::parse_string(text).ok()).flatten()
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.in_srgb() {
            let [red, green, blue] = self.unit();
            write!(formatter, "color(srgb {red:.4} {green:.4} {blue:.4}")?;
            if self.alpha != 255 {
                write!(formatter, " / {}", self.short_opacity())?;
            }
            return formatter.write_str(")");
        }
        let [red, green, blue] = self.bytes();
        let packed = u32::from_be_bytes([red, green, blue, self.alpha]);
        match self.alpha {
            255 => write!(formatter, "#{:06x}", packed >> 8),
            _ => write!(formatter, "#{packed:08x}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notation_of_red_is_equal() {
        for text in [
            "RED",
            "#F00",
            "#ff0000ff",
            "rgb(100% 0% 0%)",
            "hsl(1turn 100% 50%)",
            "hwb(0 0% 0%)",
            "lab(54.29 80.8 69.89)",
            "oklch(62.796% 0.25768 29.234)",
            "color(srgb 1 none none)",
        ] {
            assert_eq!(Color::parse(text), Color::from_hex("f00"), "{text}");
        }
    }

    #[test]
    fn a_wide_gamut_colour_is_not_clipped_and_prints_as_itself() {
        let wide = Color::parse("color(display-p3 1 0 0)").unwrap();
        assert!(!wide.in_srgb());
        assert_eq!(Color::parse(&wide.to_string()), Some(wide));
    }

    #[test]
    fn keywords_without_a_fixed_value_are_no_colour() {
        for text in ["currentColor", "Canvas", "light-dark(red, blue)", "#12345", "fff"] {
            assert_eq!(Color::parse(text), None, "{text}");
        }
    }
}
