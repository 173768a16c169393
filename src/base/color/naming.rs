//! Palette names from a colour's hue and lightness in OKLCH.

use super::Color;

/// Each family with the hue at which it ends.
const HUES: [(f32, &str); 10] = [
    (10.0, "pink"),
    (38.0, "red"),
    (78.0, "orange"),
    (118.0, "yellow"),
    (168.0, "green"),
    (195.0, "teal"),
    (228.0, "cyan"),
    (280.0, "blue"),
    (330.0, "purple"),
    (361.0, "pink"),
];

impl Color {
    pub fn family(self) -> &'static str {
        let oklch = self.oklch();
        // A pale tint shows its hue at a chroma that would read as grey in a mid tone.
        let grey_below = if oklch.l > 0.88 { 0.012 } else { 0.03 };
        if oklch.c < grey_below {
            return "gray";
        }
        HUES.iter().find(|(end, _)| oklch.h < *end).map_or("pink", |(_, name)| name)
    }

    /// Such as `blue-550` or `black-a20`: steps run from 0 (white) to 1000 (black).
    pub fn palette_name(self) -> String {
        let base = match self.with_alpha(255) {
            Self::WHITE => "white".to_owned(),
            Self::BLACK => "black".to_owned(),
            _ => {
                let step = ((1.0 - self.oklch().l) * 100.0).round().clamp(1.0, 99.0) * 10.0;
                format!("{}-{step}", self.family())
            }
        };
        match self.alpha {
            255 => base,
            _ => format!("{base}-a{:.0}", self.opacity() * 100.0),
        }
    }
}
