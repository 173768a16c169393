//! What a colour is for, as a property or a token's name tells it.

use crate::base::text::{lowercase, words};
use crate::model::lexicon;
use crate::model::syntax::property;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
pub enum Role {
    Text,
    Background,
    Border,
    Shadow,
    /// SVG's `fill` and `stroke`.
    Icon,
}

/// How well a token's role suits a use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Wrong,
    /// Another role, but one that authors often borrow: an arrow's border in its box's colour.
    Borrowed,
    Unknown,
    Related,
    Exact,
}

impl Role {
    pub const ALL: [Self; 5] =
        [Self::Text, Self::Background, Self::Border, Self::Shadow, Self::Icon];

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Background => "background",
            Self::Border => "border",
            Self::Shadow => "shadow",
            Self::Icon => "icon",
        }
    }

    /// As in "used as a border".
    pub fn as_noun(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Background => "a background",
            Self::Border => "a border",
            Self::Shadow => "a shadow",
            Self::Icon => "an icon",
        }
    }

    pub fn of_property(name: &str) -> Option<Self> {
        if name.starts_with(['$', '@']) || name.starts_with("--") {
            return Self::in_name(name);
        }
        let name = property::unprefixed(name);
        let is = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        Some(match name {
            "color" => Self::Text,
            _ if is(&["background"]) => Self::Background,
            _ if is(&["border", "outline", "column-rule", "row-rule"]) => Self::Border,
            "box-shadow" | "text-shadow" | "filter" | "backdrop-filter" => Self::Shadow,
            "fill" | "stroke" | "stop-color" | "flood-color" => Self::Icon,
            _ if is(&["text-", "caret"]) => Self::Text,
            _ => return None,
        })
    }

    pub fn of_word(word: &str) -> Option<Self> {
        lexicon::role(word)
    }

    pub fn in_name(name: &str) -> Option<Self> {
        Self::in_words(words::split(name).map(lowercase))
    }

    /// The last role word decides, as in `text-field-border`; `on-surface` is what lies on it.
    pub fn in_words(words: impl IntoIterator<Item = impl AsRef<str>>) -> Option<Self> {
        let mut role = None;
        for word in words {
            match (word.as_ref(), role) {
                ("on", _) => return role.or(Some(Self::Text)),
                ("fill" | "stroke", Some(Self::Icon | Self::Text)) => {}
                _ => role = Self::of_word(word.as_ref()).or(role),
            }
        }
        role
    }

    /// How a token made for `self` suits a use as `wanted`.
    pub fn fit(self, wanted: Self) -> Fit {
        match (self, wanted) {
            _ if self == wanted => Fit::Exact,
            (Self::Text, Self::Icon) | (Self::Icon, Self::Text) => Fit::Related,
            (Self::Background | Self::Border, Self::Icon) => Fit::Unknown,
            (Self::Background, Self::Border) => Fit::Borrowed,
            _ => Fit::Wrong,
        }
    }
}
