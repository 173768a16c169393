//! The theme that a class or an attribute names.

use crate::base::text::{unquote, words};

/// Words that say that a class or an attribute picks a theme.
const MARKERS: [&str; 5] = ["theme", "mode", "scheme", "skin", "appearance"];
/// Words beside a marker that are not the theme's name.
const FILLER: [&str; 4] = ["themed", "color", "data", "is"];

/// `auto` and `system` leave the choice to a media query.
pub fn follows_system(name: &str) -> bool {
    matches!(name, "auto" | "system")
}

pub fn has_scheme_word(text: &str) -> bool {
    words::split(text)
        .any(|word| ["dark", "light", "night"].iter().any(|own| word.eq_ignore_ascii_case(own)))
}

/// `dark` for `.dark`, `.dark-mode`, `.darkTheme` and `.ds-theme--dark`.
pub fn in_class(class: &str) -> Option<String> {
    // Nearly all classes have none of these words, and are ruled out before anything is copied.
    let is_telling = |word: &str| {
        MARKERS.iter().chain(&["dark", "light"]).any(|own| word.eq_ignore_ascii_case(own))
    };
    if !words::split(class).any(is_telling) {
        return None;
    }
    let words: Vec<String> = words::split(class).map(str::to_lowercase).collect();
    let name_in = |words: &[String]| {
        let is_name = |word: &&str| !MARKERS.contains(word) && !FILLER.contains(word);
        words.iter().map(String::as_str).filter(is_name).collect::<Vec<_>>().join("-")
    };
    let Some(marker) = words.iter().position(|word| MARKERS.contains(&word.as_str())) else {
        return Some(name_in(&words)).filter(|name| name == "dark" || name == "light");
    };
    // The name follows the marker in `ds-theme-dark`, and comes before it in `dark-theme`.
    [name_in(&words[marker..]), name_in(&words[..marker])].into_iter().find(|name| !name.is_empty())
}

pub enum Attribute {
    /// `[data-theme=sepia]` or `[dark]`.
    Theme(String),
    /// `[data-brand=acme]`, which may be a theme, or may set an accent or a size.
    Setting(String),
    /// `[data-theme]`, which holds in every theme.
    AnyTheme,
    Other,
}

/// `inside` is the text between the brackets.
pub fn in_attribute(inside: &str) -> Attribute {
    let (name, value) = inside.split_once('=').unwrap_or((inside, ""));
    let name = name.trim().trim_end_matches(['~', '|', '^', '$', '*']).to_ascii_lowercase();
    let value = unquote(value.trim().trim_end_matches(" i")).to_lowercase();
    let has_marker = MARKERS.iter().any(|marker| name.contains(marker));
    if value.is_empty() || value == "true" {
        return match in_class(&name) {
            Some(theme) => Attribute::Theme(theme),
            None if has_marker => Attribute::AnyTheme,
            None => Attribute::Other,
        };
    }
    if name == "class" {
        return in_class(&value).map_or(Attribute::Other, Attribute::Theme);
    }
    if has_marker || has_scheme_word(&value) {
        Attribute::Theme(value)
    } else if name.starts_with("data-") || name.contains("color") {
        Attribute::Setting(value)
    } else {
        Attribute::Other
    }
}
