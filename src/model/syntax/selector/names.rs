//! The theme that a class or an attribute names.

use crate::base::text::words;
use crate::model::lexicon;

/// `dark` for `.dark`, `.dark-mode`, `.darkTheme` and `.ds-theme--dark`.
pub fn in_class(class: &str) -> Option<String> {
    // Nearly all classes have none of these words, and are ruled out before anything is copied.
    let is_telling = |word: &str| lexicon::is_switch(word) || lexicon::scheme(word).is_some();
    if !words::split(class).any(is_telling) {
        return None;
    }
    let words: Vec<String> = words::split(class).map(str::to_lowercase).collect();
    let name_in = |words: &[String]| {
        let is_name = |word: &&str| !lexicon::is_switch(word) && !lexicon::is_filler(word);
        words.iter().map(String::as_str).filter(is_name).collect::<Vec<_>>().join("-")
    };
    let Some(marker) = words.iter().position(|word| lexicon::is_switch(word)) else {
        return Some(name_in(&words)).filter(|name| name == "dark" || name == "light");
    };
    // The name follows the marker in `ds-theme-dark`, and comes before it in `dark-theme`.
    let (before, after) = (name_in(&words[..marker]), name_in(&words[marker..]));
    switched(&before, &after).or_else(|| [after, before].into_iter().find(|name| !name.is_empty()))
}

/// `light` for the switch `dark-mode` in the state `off`.
fn switched(switch: &str, state: &str) -> Option<String> {
    Some(lexicon::switched(lexicon::scheme(switch)?, state)?.name().to_owned())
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
    let name = name.trim_end_matches(['~', '|', '^', '$', '*']);
    let value = value.to_lowercase();
    // An attribute's name has lost its capitals, so `colorScheme` is one word here.
    let ends_in_switch =
        |word: &str| word.char_indices().any(|(at, _)| lexicon::is_switch(&word[at..]));
    let has_marker = words::split(name).any(ends_in_switch);
    if value.is_empty() || value == "true" {
        return match in_class(name) {
            Some(theme) => Attribute::Theme(theme),
            None if has_marker => {
                switched(name, "on").map_or(Attribute::AnyTheme, Attribute::Theme)
            }
            None => Attribute::Other,
        };
    }
    if let Some(theme) = switched(name, &value).filter(|_| has_marker || in_class(name).is_some()) {
        return Attribute::Theme(theme);
    }
    if name == "class" {
        return in_class(&value).map_or(Attribute::Other, Attribute::Theme);
    }
    if has_marker || lexicon::scheme(&value).is_some() {
        Attribute::Theme(value)
    } else if name.starts_with("data-") || name.contains("color") {
        Attribute::Setting(value)
    } else {
        Attribute::Other
    }
}
