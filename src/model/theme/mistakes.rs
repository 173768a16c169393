//! Slips of the hand that leave a token file valid, but not what its editor meant.
//!
//! If `text` is renamed to `ink` in light.json alone, `--ink` stays dark on a dark page. The warning is:
//!
//! ```text
//! dark.json: text: only the dark theme has it; if it was renamed, perhaps to ink, rename it here too
//! ```

use std::path::Path;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde_json::Value as Json;

use super::colors::{color_object, stated_alpha};
use super::formats::{Document, holds_tokens};
use super::raw::{Choice, Notation, Reading, Tokens};
use super::{REFERENCE, Scheme, Theme, Token, TokenKind};
use crate::base::color::Color;
use crate::base::document::{items, members, text};
use crate::base::text::closest;

/// In CIEDE2000, how far rounded components of another space may lie from their `hex`.
const ROUNDING_DISTANCE: f32 = 2.0;
/// The same for a colour outside sRGB, which each tool brings into it in its own way.
const GAMUT_DISTANCE: f32 = 15.0;

pub(super) fn find(reading: &Reading, theme: &Theme) -> Vec<String> {
    let mut warnings = Vec::new();
    for token in reading.layers.iter().flat_map(|layer| &layer.content.tokens) {
        if let Some(problem) = contradiction(&token.value) {
            warnings.push(format!("{}: {}: {problem}", token.about.origin, token.path.join(".")));
        }
    }
    warnings.extend(empty_dark_theme(reading, theme));
    warnings.extend(only_in_the_dark(reading, theme));
    warnings
}

/// The first thing that is amiss in a colour object, also inside a shadow or a gradient.
fn contradiction(value: &Json) -> Option<String> {
    if value.get("components").is_none() && value.get("hex").is_none() && value.get("r").is_none() {
        let mut parts = items(value).iter().chain(members(value).map(|(_, part)| part));
        return parts.find_map(contradiction);
    }
    let alpha = stated_alpha(value).ok()?;
    if let Some(alpha) = alpha.filter(|alpha| !(0.0..=1.0).contains(alpha)) {
        return Some(format!("its alpha {alpha} is not from 0 to 1; write one half as 0.5"));
    }
    let is_srgb = value["colorSpace"] == "srgb";
    let is_byte = |component: &Json| component.as_f64().is_some_and(|number| number >= 2.0);
    if is_srgb && items(&value["components"]).iter().any(is_byte) {
        return Some("its srgb `components` are not from 0 to 1; divide them by 255".into());
    }
    let hex = text(&value["hex"]);
    if !hex.starts_with('#') {
        return None;
    }
    let used = Color::parse(&color_object(value, false).ok()?)?;
    if Color::parse(hex).is_some_and(|fallback| is_fallback_for(fallback, used, is_srgb)) {
        return None;
    }
    Some(format!(
        "its `hex` is {hex}, but its `components` and `alpha` give {used}, which is used; make them agree"
    ))
}

fn is_fallback_for(hex: Color, color: Color, is_srgb: bool) -> bool {
    // A `hex` of six digits says nothing about the alpha.
    if hex.alpha != 255 && hex.alpha.abs_diff(color.alpha) > 1 {
        return false;
    }
    if hex.bytes().iter().zip(color.bytes()).all(|(own, other)| own.abs_diff(other) <= 1) {
        return true;
    }
    let allowed = if color.in_srgb() { ROUNDING_DISTANCE } else { GAMUT_DISTANCE };
    !is_srgb && hex.distance(color) <= allowed
}

/// For a file such as dark.json. In a folder it would otherwise take the dark theme away unseen.
pub fn empty_dark_file(path: &Path, document: &Document) -> Option<String> {
    let is_dark = Scheme::in_name(&path.file_name()?.to_string_lossy()) == Some(Scheme::Dark);
    (is_dark && !holds_tokens(document)).then(|| {
        format!("{}: it holds no tokens; give it the dark values, or remove it", document.name)
    })
}

/// For a file in a folder that is named dark, but repeats too few of the other files' tokens.
pub(super) fn not_a_dark_theme(file: &Tokens, others: &FxHashSet<&str>) -> Option<String> {
    let is_palette = file.tokens.iter().any(|token| Scheme::in_name(&token.key).is_some());
    let new = file.tokens.iter().find(|token| !others.contains(token.key.as_str()))?;
    (!is_palette && !others.is_empty()).then(|| {
        format!(
            "{}: it is not read as the dark theme, since most of its tokens, such as {}, are in no \
             other file; give them the light tokens' names, or list it under `themes` in huelint.json",
            new.about.origin, new.key
        )
    })
}

fn is_dark(theme: &Theme, mode: usize) -> bool {
    theme.modes[mode].scheme == Some(Scheme::Dark)
}

/// The first mode that is not dark, and the first that is.
fn light_and_dark(theme: &Theme) -> Option<(usize, usize)> {
    let first = |dark: bool| (0..theme.modes.len()).find(|&mode| is_dark(theme, mode) == dark);
    Some((first(false)?, first(true)?))
}

fn empty_dark_theme(reading: &Reading, theme: &Theme) -> Option<String> {
    let (light, dark) = light_and_dark(theme)?;
    let choice = reading.axes.iter().enumerate().find_map(|(axis, options)| {
        let option = options.iter().position(|mode| mode.scheme == Some(Scheme::Dark))?;
        Some(Choice { axis, option })
    })?;
    let mut layers = reading.layers.iter().filter(|layer| layer.when == Some(choice));
    if layers.any(|layer| !layer.content.tokens.is_empty()) {
        return None;
    }
    // It needs no tokens of its own if the shared ones are dark, or use `light-dark()`.
    let differs =
        |token: &Token| token.value(dark).is_some_and(|own| token.value(light) != Some(own));
    let name = &reading.axes[choice.axis][choice.option].name;
    (!theme.tokens.iter().any(differs)).then(|| {
        format!("the theme `{name}` has no values of its own; check that its source is not empty")
    })
}

/// One warning for each file that gives dark values to colours that no other theme has.
fn only_in_the_dark(reading: &Reading, theme: &Theme) -> Vec<String> {
    let Some((light, dark)) = light_and_dark(theme) else { return Vec::new() };
    let colors = || theme.tokens.iter().filter(|token| token.kind == TokenKind::Color);
    let is_dark_only = |token: &&Token| {
        (0..theme.modes.len()).all(|mode| is_dark(theme, mode) || token.value(mode).is_none())
    };
    let dark_only: Vec<&Token> = colors().filter(is_dark_only).collect();
    if dark_only.is_empty() || is_dark(theme, REFERENCE) {
        return Vec::new();
    }
    // After a rename, the new name is among the colours that the dark theme does not set.
    let is_unset = |token: &&Token| {
        token.value(light).is_some() && (token.is_shared || token.value(dark).is_none())
    };
    let unset: Vec<String> =
        colors().filter(is_unset).map(|token| token.path().join(".")).collect();
    let sets_others = colors().any(|token| token.value(light).is_some() && !is_unset(&token));

    let palettes = dark_palettes(theme, &dark_only);
    let mut by_file: IndexMap<&str, Vec<String>> = IndexMap::new();
    for token in dark_only.into_iter().filter(|token| !palettes.contains(family(&token.name))) {
        by_file.entry(&token.about.origin).or_default().push(token.path().join("."));
    }
    let mut warnings = Vec::new();
    for (file, names) in by_file {
        // A stylesheet often has a few variables for the dark alone. So there the two lists must
        // pair up, in a dark theme that sets the other colours.
        if is_stylesheet(reading, file) && (names.len() != unset.len() || !sets_others) {
            continue;
        }
        let Some(renamed) = closest(&names[0], unset.iter().map(String::as_str)) else { continue };
        let others = match names.len() - 1 {
            0 => String::new(),
            count => format!(", and {count} more in this file"),
        };
        warnings.push(format!(
            "{file}: {}: only the dark theme has it{others}; if it was renamed, perhaps to {renamed}, rename it here too",
            names[0]
        ));
    }
    warnings
}

/// The families of dark-only colours that other tokens alias. Those are meant to be there.
fn dark_palettes<'a>(theme: &Theme, dark_only: &[&'a Token]) -> FxHashSet<&'a str> {
    let values = theme.tokens.iter().flat_map(|token| token.values.iter().flatten());
    let aliased: FxHashSet<&str> = values.filter_map(|value| value.alias.as_deref()).collect();
    let used = dark_only.iter().filter(|token| aliased.contains(&*token.name));
    used.map(|token| family(&token.name)).collect()
}

/// `--night` for `--night-900`.
fn family(name: &str) -> &str {
    name.trim_end_matches(|character: char| character.is_ascii_digit() || character == '-')
}

fn is_stylesheet(reading: &Reading, file: &str) -> bool {
    let mut tokens = reading.layers.iter().flat_map(|layer| &layer.content.tokens);
    tokens.any(|token| token.notation == Notation::Css && &*token.about.origin == file)
}
