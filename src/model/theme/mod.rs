//! The one theme model. Every token format is read into it; nothing later knows the format.
//!
//! What users call a theme (light, dark) is a `Mode` here, and a `Theme` holds all of them.

mod arithmetic;
pub mod channels;
mod colors;
pub mod compose;
mod derived;
pub mod formats;
mod merge;
pub mod mistakes;
mod modifier;
mod provided;
pub mod raw;
mod render;
mod resolve;
mod stored;
mod successors;
mod token;

use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::base::color::{Color, Gradient, NearestColors};
use crate::base::error::{Error, Result};
use crate::base::text::var;
use crate::base::text::words;
use crate::model::lexicon;
use crate::model::role::Role;
use compose::compose;
use formats::{Document, Location, Opener};

pub use arithmetic::split_quantity;
pub use compose::Naming;
pub use derived::Derived;
pub use provided::{Provided, Tailwind};
pub use token::{About, Caveats, Reach, Token, TokenKind, Value};

pub type TokenId = usize;

/// The index of the reference theme among the modes: the one that literals are compared with.
pub const REFERENCE: usize = 0;

/// Under this key of `$extensions`, a DTCG token can fix its CSS name, and state its roles and partners.
pub const DTCG_EXTENSION: &str = "org.huelint";

#[derive(Default, Deserialize, Serialize)]
pub struct Theme {
    /// The reference theme comes first.
    pub modes: Vec<Mode>,
    /// For each mode, the files and selectors that it came from.
    pub origins: Vec<Vec<String>>,
    pub tokens: Vec<Token>,
    pub provided: Provided,
    /// The local files that were read.
    pub files: Vec<PathBuf>,
    pub warnings: Vec<String>,
    /// Set when a file could not be read, so that a token or a whole mode may be missing.
    pub is_partial: bool,
    #[serde(skip)]
    by_name: FxHashMap<Arc<str>, TokenId>,
    #[serde(skip)]
    by_color: FxHashMap<Color, Vec<TokenId>>,
    #[serde(skip)]
    derived: OnceLock<FxHashMap<Color, Vec<TokenId>>>,
    #[serde(skip)]
    looks_dark: OnceLock<Vec<bool>>,
    #[serde(skip)]
    nearest: OnceLock<NearestColors>,
    #[serde(skip)]
    gradients: OnceLock<Vec<(TokenId, Gradient)>>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Mode {
    pub name: String,
    pub scheme: Option<Scheme>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum Scheme {
    Light,
    Dark,
}

impl Scheme {
    pub fn in_name(name: &str) -> Option<Self> {
        lexicon::scheme_of_theme(name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Light => "light",
            Self::Dark => "dark",
        }
    }
}

impl Mode {
    /// The name of the only mode of a source that names none.
    pub const UNNAMED: &str = "default";

    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), scheme: Scheme::in_name(name) }
    }

    /// Whether this is a combination such as `dark-compact` that has `part` in it.
    fn includes(&self, part: &str) -> bool {
        let padded = |name: &str| format!("-{}-", words::kebab(name));
        padded(&self.name).contains(&padded(part))
    }

    /// The mode that `name` means: the same name in any case, else the first that includes it.
    pub fn find(modes: &[Self], name: &str) -> Option<usize> {
        let exact = modes.iter().position(|mode| mode.name.eq_ignore_ascii_case(name));
        exact.or_else(|| modes.iter().position(|mode| mode.includes(name)))
    }

    fn reference(modes: &[Self], wanted: Option<&str>) -> Result<usize> {
        let is_unnamed = matches!(modes, [only] if only.name == Self::UNNAMED);
        match wanted {
            None => Ok(Self::find(modes, "light").unwrap_or(0)),
            Some(name) if is_unnamed && name.eq_ignore_ascii_case("light") => Ok(0),
            Some(name) => Self::find(modes, name).ok_or_else(|| {
                let names: Vec<&str> = modes.iter().map(|mode| mode.name.as_str()).collect();
                Error::config(format!(
                    "there is no theme `{name}`; use one of: {}",
                    names.join(", ")
                ))
            }),
        }
    }
}

impl Theme {
    fn index_colors(&mut self) {
        // Many of a theme's tokens repeat a colour, or are none.
        self.by_color.reserve(self.tokens.len() / 2);
        for (id, token) in self.tokens.iter_mut().enumerate() {
            let channels_in = |value: &Option<Value>| channels::parse(&value.as_ref()?.css);
            if let Some((form, _)) = channels_in(&token.values[REFERENCE]) {
                let colors = token.values.iter().map(|value| Some(channels_in(value)?.1));
                token.channels = Some((form, colors.collect()));
            }
            if let Some(color) = token.paint(REFERENCE) {
                self.by_color.entry(color).or_default().push(id);
            }
        }
    }

    pub fn id(&self, name: &str) -> Option<TokenId> {
        self.by_name.get(name).copied()
    }

    pub fn token(&self, name: &str) -> Option<&Token> {
        self.id(name).map(|id| &self.tokens[id])
    }

    /// The tokens that have this colour in the reference theme.
    pub fn with_color(&self, color: Color) -> &[TokenId] {
        self.by_color.get(&color).map_or(&[], Vec::as_slice)
    }

    /// The tokens that have this colour in the dark theme, or in the reference if there is none.
    pub fn with_dark_color(&self, color: Color) -> Vec<TokenId> {
        let mode = (0..self.modes.len()).find(|&mode| self.looks_dark(mode)).unwrap_or(REFERENCE);
        (0..self.tokens.len()).filter(|&id| self.tokens[id].paint(mode) == Some(color)).collect()
    }

    pub fn nearest(&self) -> &NearestColors {
        self.nearest.get_or_init(|| NearestColors::new(self.by_color.keys().copied()))
    }

    /// The gradient tokens of the reference theme.
    pub fn gradients(&self) -> &[(TokenId, Gradient)] {
        self.gradients.get_or_init(|| {
            let tokens = self.tokens.iter().enumerate();
            tokens
                .filter(|(_, token)| token.kind == TokenKind::Gradient)
                .filter_map(|(id, token)| {
                    Some((id, Gradient::parse(&token.value(REFERENCE)?.css)?))
                })
                .collect()
        })
    }

    /// The colour of a value that is a literal or one `var()` of a token.
    pub fn color_of(&self, value: &str, mode: usize) -> Option<Color> {
        match var::name_in(value) {
            Some(name) => self.token(name)?.color(mode),
            None => Color::parse(value),
        }
    }

    /// What shows through a translucent background when nothing else is known.
    pub fn canvas(&self, mode: usize) -> Color {
        if self.modes[mode].scheme == Some(Scheme::Dark) { Color::BLACK } else { Color::WHITE }
    }

    /// Like `canvas`, also for a dark theme that is not called so.
    pub fn backdrop(&self, mode: usize) -> Color {
        if self.looks_dark(mode) { Color::BLACK } else { Color::WHITE }
    }

    /// By the mode's name, or else by whether its text is lighter than its backgrounds.
    pub fn looks_dark(&self, mode: usize) -> bool {
        let by_values = |mode: usize| {
            let mut votes = 0;
            for token in &self.tokens {
                let Some(color) = token.paint(mode).filter(|color| color.alpha == 255) else {
                    continue;
                };
                let is_light = color.oklch().l > 0.6;
                match Role::in_name(&token.name) {
                    Some(Role::Text) => votes += if is_light { 1 } else { -1 },
                    Some(Role::Background) => votes += if is_light { -1 } else { 1 },
                    _ => {}
                }
            }
            votes > 0
        };
        let is_dark = |(index, mode): (usize, &Mode)| {
            mode.scheme.map_or_else(|| by_values(index), |scheme| scheme == Scheme::Dark)
        };
        let all =
            self.looks_dark.get_or_init(|| self.modes.iter().enumerate().map(is_dark).collect());
        // A project without a theme has no mode at all.
        all.get(mode) == Some(&true)
    }
}

fn read_text(text: &str, name: &str) -> Result<raw::Reading> {
    struct Closed;
    impl Opener for Closed {
        fn open(&mut self, _: &Location, reference: &str) -> Result<Document> {
            Err(Error::config(format!("{reference} cannot be opened")))
        }
    }
    let document = Document::parse(text, name.into(), Location::File(name.into()))?;
    formats::read(&document, &mut Closed)
}

/// A theme from one document that refers to no others.
pub fn from_text(text: &str, name: &str, naming: &Naming) -> Result<Theme> {
    compose(read_text(text, name)?, naming, None)
}

/// Two themes, from a token document and one with the values that differ in the dark.
pub fn from_light_and_dark(light: &str, dark: &str) -> Result<Theme> {
    let mut reading = read_text(light, "light.json")?;
    let axis = reading.new_axis();
    reading.choice(axis, Mode::named("light"));
    let when = Some(reading.choice(axis, Mode::named("dark")));
    let layers = read_text(dark, "dark.json")?.layers.into_iter();
    reading.layers.extend(layers.map(|layer| raw::Layer { when, ..layer }));
    compose(reading, &Naming::default(), None)
}

/// Whether a custom property's value could be a colour, or its channels.
pub fn may_be_color(value: &str) -> bool {
    value.contains(var::OPENING)
        || value.contains("light-dark(")
        || Color::parse(value).is_some()
        || channels::parse(value).is_some()
}
