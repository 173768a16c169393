//! Words that mean the same across design systems, in token names and selectors alike.

use std::borrow::Cow;

use crate::base::color::Color;
use crate::base::text;
use crate::model::lexicon::parts::{self, Thing};
use crate::model::survey::Name;

/// The words of a name or selector, each in its one spelling.
pub fn words_of(text: &str) -> impl Iterator<Item = Cow<'_, str>> {
    text::words::split(text).map(|word| {
        let lower =
            if word.is_ascii() { text::lowercase(word) } else { word.to_lowercase().into() };
        usual_spelling(&lower).map_or(lower, Cow::Borrowed)
    })
}

/// A word as a number. Every rule's selector is split into words, and this allocates nothing.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    name: Name,
    /// It is a meaning or a state, and so names no component.
    pub is_generic: bool,
    pub is_status: bool,
    pub is_state: bool,
    /// It names a picture or a knob, whose black and white are often the same in every theme.
    pub is_unthemed: bool,
    pub is_for_code: bool,
}

impl Default for Word {
    fn default() -> Self {
        Self::of("")
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Word {
    /// `word` is in its one spelling.
    pub fn of(word: &str) -> Self {
        Self {
            name: Name::of(word),
            is_generic: is_meaning(word) || is_state(word),
            is_status: is_status(word),
            is_state: is_state(word),
            is_for_code: is_for_code(word),
            is_unthemed: matches!(parts::thing(word), Some(Thing::Picture | Thing::Knob)),
        }
    }
}

pub fn words(text: &str) -> impl Iterator<Item = Word> {
    words_of(text).map(|word| Word::of(&word))
}

fn usual_spelling(word: &str) -> Option<&'static str> {
    Some(match word {
        "btn" | "buttons" => "button",
        "err" | "error" | "errored" | "invalid" | "critical" | "negative" | "destructive" => {
            "danger"
        }
        "warn" | "attention" | "caution" => "warning",
        "positive" | "valid" => "success",
        "hovered" | "hovering" => "hover",
        "focused" | "focusing" => "focus",
        "pressed" => "active",
        "current" => "selected",
        "inverted" | "invert" => "inverse",
        "navigation" => "nav",
        "anchor" | "links" => "link",
        "colour" | "colors" | "colours" => "color",
        "grey" => "gray",
        _ => return None,
    })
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
            | "regular"
            | "core"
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

const STATUSES: [&str; 4] = ["danger", "warning", "success", "info"];

pub fn is_status(word: &str) -> bool {
    STATUSES.contains(&word)
}

/// Names a part of a page wherever it stands in a token's name, as in `bg-sidebar`.
pub fn is_component(word: &str) -> bool {
    matches!(
        word,
        "button"
            | "input"
            | "sidebar"
            | "header"
            | "footer"
            | "nav"
            | "navbar"
            | "toolbar"
            | "menu"
            | "dropdown"
            | "modal"
            | "dialog"
            | "popover"
            | "tooltip"
            | "toast"
            | "badge"
            | "card"
            | "table"
            | "tab"
            | "avatar"
            | "logo"
            | "scrollbar"
    )
}

/// Names a palette for highlighting or for data, whose entries equal other tokens by chance.
fn is_for_code(word: &str) -> bool {
    matches!(
        word,
        "syntax"
            | "code"
            | "ansi"
            | "terminal"
            | "hljs"
            | "prism"
            | "shiki"
            | "diff"
            | "chart"
            | "data"
    )
}

/// Names a colour by its look, as a palette does.
pub fn is_palette(word: &str) -> bool {
    matches!(word, "palette" | "scale" | "ref") || Color::from_name(word).is_some()
}

/// Whether a name such as `--blue-500` says what a colour looks like, and not what it is for.
pub fn is_named_by_look(name: &str) -> bool {
    words_of(name).any(|word| is_palette(&word))
}

/// Whether a name such as `--slider-thumb` or `--avatar-bg` is for a picture or a knob.
pub fn is_for_pictures(name: &str) -> bool {
    words(name).any(|word| word.is_unthemed)
}
