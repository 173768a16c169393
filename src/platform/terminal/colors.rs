//! Which colours each standard stream can show.

use anstream::{AutoStream, ColorChoice};

use crate::base::paint::Paint;

/// Applies `--color` and `--no-color`; otherwise the terminal and `NO_COLOR` decide.
pub fn choose_colors(always: bool, never: bool) {
    match (always, never) {
        (_, true) => ColorChoice::Never.write_global(),
        (true, _) => ColorChoice::Always.write_global(),
        _ => {}
    }
}

pub fn stdout_paint() -> Paint {
    // Making the stream also turns on escape codes in a Windows console.
    paint_for(AutoStream::auto(std::io::stdout()).current_choice())
}

pub fn stderr_paint() -> Paint {
    paint_for(AutoStream::auto(std::io::stderr()).current_choice())
}

fn paint_for(choice: ColorChoice) -> Paint {
    match (choice, std::env::var("COLORTERM").as_deref()) {
        (ColorChoice::Never, _) => Paint::Plain,
        (_, Ok("truecolor" | "24bit")) => Paint::TrueColor,
        _ => Paint::Palette,
    }
}
