//! Styles and swatches, where the stream can show them.

use std::fmt::Write;

use anstyle::{Ansi256Color, AnsiColor, RgbColor, Style};

use crate::base::color::Color;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const CAUTION: Style = AnsiColor::Yellow.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();

#[derive(Clone, Copy, PartialEq)]
pub enum Paint {
    Plain,
    Palette,
    TrueColor,
}

impl Paint {
    /// Adds the parts of one text.
    pub fn push<'a>(
        self,
        output: &mut String,
        style: Style,
        parts: impl IntoIterator<Item = &'a str>,
    ) {
        if self == Self::Plain {
            return output.extend(parts);
        }
        // Writing to a string cannot fail.
        let _ = write!(output, "{style}");
        output.extend(parts);
        let _ = write!(output, "{style:#}");
    }

    pub fn styled(self, style: Style, text: &str) -> String {
        let mut styled = String::new();
        self.push(&mut styled, style, [text]);
        styled
    }

    /// A block of the colour and a space, or nothing where colours are off.
    pub fn swatch(self, color: Option<Color>) -> String {
        let Some(color) = color.filter(|_| self != Self::Plain) else { return String::new() };
        let [red, green, blue] = color.over(Color::WHITE).bytes();
        let shade: anstyle::Color = match self {
            Self::TrueColor => RgbColor(red, green, blue).into(),
            _ => Ansi256Color(nearest_in_palette([red, green, blue])).into(),
        };
        self.styled(shade.on_default(), "██") + " "
    }
}

/// xterm's 256 colours: a 6×6×6 cube from 16, and 24 greys from 232.
fn nearest_in_palette(rgb: [u8; 3]) -> u8 {
    let [red, green, blue] = rgb;
    let is_grey = red.abs_diff(green) < 8 && green.abs_diff(blue) < 8;
    if is_grey && (8..=243).contains(&green) {
        return 232 + ((green - 3) / 10).min(23);
    }
    let [red, green, blue] =
        rgb.map(|channel| if channel < 48 { 0 } else { (channel.max(75) - 35) / 40 });
    16 + 36 * red + 6 * green + blue
}
