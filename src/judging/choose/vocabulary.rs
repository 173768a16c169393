//! Words that mean the same across design systems, in token names and selectors alike.

use crate::base::color::Color;
use crate::base::text::words;

/// The words of a name or selector, each in its one spelling.
pub fn words_of(text: &str) -> impl Iterator<Item = String> {
    words::split(text).map(|word| canonical(word.to_lowercase()))
}

fn canonical(word: String) -> String {
    match word.as_str() {
        "btn" | "buttons" => "button",
        "err" | "error" | "errored" | "invalid" | "critical" | "negative" | "destructive" => {
            "danger"
        }
        "warn" | "attention" | "caution" => "warning",
        "positive" | "valid" | "successed" => "success",
        "hovered" | "hovering" => "hover",
        "focused" | "focusing" => "focus",
        "pressed" => "active",
        "current" => "selected",
        "inverted" | "invert" => "inverse",
        "navigation" => "nav",
        "anchor" | "links" => "link",
        "colour" | "colors" | "colours" => "color",
        "grey" => "gray",
        _ => return word,
    }
    .to_owned()
}

pub fn is_state(word: &str) -> bool {
    matches!(
        word,
        "hover"
            | "active"
            | "focus"
            | "disabled"
            | "selected"
            | "checked"
            | "visited"
            | "placeholder"
    )
}

/// Says only that the token is the ordinary one of its kind.
pub fn is_plain(word: &str) -> bool {
    matches!(
        word,
        "default"
            | "rest"
            | "base"
            | "normal"
            | "main"
            | "body"
            | "page"
            | "app"
            | "color"
            | "sys"
            | "semantic"
            | "theme"
    )
}

/// Says what a colour means or how strong it is, where another word would name a component.
pub fn is_meaning(word: &str) -> bool {
    is_status(word)
        || matches!(
            word,
            "primary"
                | "secondary"
                | "tertiary"
                | "accent"
                | "brand"
                | "neutral"
                | "muted"
                | "subtle"
                | "emphasis"
                | "strong"
                | "inverse"
                | "light"
                | "lighter"
                | "dark"
                | "darker"
                | "extra"
        )
}

pub fn is_status(word: &str) -> bool {
    matches!(word, "danger" | "warning" | "success" | "info")
}

/// A component that floats above the page, and so may take an overlay's colours.
pub fn is_floating(word: &str) -> bool {
    matches!(
        word,
        "popover"
            | "popper"
            | "popup"
            | "dropdown"
            | "menu"
            | "modal"
            | "dialog"
            | "drawer"
            | "autocomplete"
    )
}

/// Names a colour by its look, as a palette does.
pub fn is_palette(word: &str) -> bool {
    matches!(word, "palette" | "scale" | "ref") || Color::from_name(word).is_some()
}
