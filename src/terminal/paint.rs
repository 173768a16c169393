//! Styles and swatches, where the stream can show them.

use anstream::{AutoStream, ColorChoice};
use anstyle::{Ansi256Color, AnsiColor, RgbColor, Style};

use crate::color::Color;

pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const CAUTION: Style = AnsiColor::Yellow.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();

/// Applies `--color` and `--no-color`; otherwise the terminal and `NO_COLOR` decide.
pub fn choose_colors(always: bool, never: bool) {
    match (always, never) {
        (_, true) => ColorChoice::Never.write_global(),
        (true, _) => ColorChoice::Always.write_global(),
        _ => {}
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Paint {
    Plain,
    Palette,
    TrueColor,
}

impl Paint {
    pub fn stdout() -> Self {
        // Making the stream also turns on escape codes in a Windows console.
        Self::of(AutoStream::auto(std::io::stdout()).current_choice())
    }

    pub fn stderr() -> Self {
        Self::of(AutoStream::auto(std::io::stderr()).current_choice())
    }

    fn of(choice: ColorChoice) -> Self {
        match (choice, std::env::var("COLORTERM").as_deref()) {
            (ColorChoice::Never, _) => Self::Plain,
            (_, Ok("truecolor" | "24bit")) => Self::TrueColor,
            _ => Self::Palette,
        }
    }

    pub fn push(self, output: &mut String, style: Style, text: &str) {
        match self {
            Self::Plain => output.push_str(text),
            _ => output.push_str(&format!("{style}{text}{style:#}")),
        }
    }

    pub fn styled(self, style: Style, text: &str) -> String {
        let mut styled = String::new();
        self.push(&mut styled, style, text);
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
