//! The one theme model. Every token format is read into it; nothing later knows the format.
//!
//! What users call a theme (light, dark) is a `Mode` here, and a `Theme` holds all of them.

mod arithmetic;
pub mod channels;
mod colors;
pub mod compose;
pub mod formats;
mod merge;
mod modifier;
mod provided;
pub mod raw;
mod render;
mod resolve;
mod stored;
mod successors;

use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use crate::base::color::{Color, Gradient, NearestColors};
use crate::base::error::{Error, Result};
use crate::base::text::var;
use crate::base::text::words;
use crate::model::role::Role;
use compose::compose;
use formats::{Document, Location, Opener};

pub use arithmetic::split_quantity;
pub use compose::Naming;
pub use provided::{Provided, Tailwind};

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

#[derive(Deserialize, Serialize)]
pub struct Token {
    /// The custom property, with its dashes and without CSS escapes.
    pub name: Arc<str>,
    pub kind: TokenKind,
    pub about: Arc<About>,
    /// One for each mode; `None` where that mode lacks the token.
    pub values: Vec<Option<Value>>,
    /// Whether its source declares it once, outside every mode.
    pub is_shared: bool,
    /// The token to use in place of this deprecated one.
    pub successor: Option<TokenId>,
    pub caveats: Caveats,
    /// Set if it holds a colour's channels and not the colour: their form, and each mode's colour.
    #[serde(skip)]
    pub channels: Option<(channels::Form, Vec<Option<Color>>)>,
}

/// Ways in which a token can have a value that is in no theme. An alias has its target's too.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Caveats {
    /// The query or selector that its value depends on.
    pub condition: Option<Arc<str>>,
    /// An accent, a density or a component gives it another value.
    pub is_redefined: bool,
    /// Another token has the same CSS name, and a build may keep either.
    pub has_namesake: bool,
}

impl Caveats {
    pub fn add(&mut self, other: &Self) {
        self.condition = self.condition.take().or_else(|| other.condition.clone());
        self.is_redefined |= other.is_redefined;
    }
}

/// The elements that have a token.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub enum Reach {
    #[default]
    Page,
    /// All but the root element.
    Body,
    /// Those inside this class or id.
    Within(Arc<str>),
    /// It is not inherited.
    OwnElement,
}

/// What a source says about a token besides its value.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct About {
    pub path: Vec<String>,
    /// The file or URL, as shown in messages.
    pub origin: Arc<str>,
    pub description: String,
    /// The reason, which may be empty.
    pub deprecation: Option<String>,
    /// The roles that its source limits it to; `None` where the source does not say.
    pub roles: Option<Vec<Role>>,
    /// The backgrounds that it is meant to lie on, or the text that is meant to lie on it.
    pub partners: Vec<Color>,
    /// It is also meant for classes such as `.btn-light` and `.text-dark`.
    pub is_for_variants: bool,
    /// Its names in code, from Figma.
    pub ios_name: Option<Box<str>>,
    pub android_name: Option<Box<str>>,
    pub reach: Reach,
    /// A build tool replaces it by its value, so the token that it aliases is the one to write.
    pub is_inlined: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub enum TokenKind {
    Color,
    Gradient,
    Dimension,
    Number,
    Duration,
    FontFamily,
    FontWeight,
    CubicBezier,
    StrokeStyle,
    Shadow,
    Border,
    Transition,
    Typography,
    Other,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Value {
    /// With every reference filled in. It is untrusted text: see `export::is_inert`.
    pub css: String,
    pub color: Option<Color>,
    /// The name of the token that this value is a plain alias of.
    pub alias: Option<Arc<str>>,
    /// A composite's members, each as CSS text, under DTCG's names.
    #[serde(with = "stored::as_text")]
    pub parts: Option<Box<Json>>,
}

impl Scheme {
    pub fn in_name(name: &str) -> Option<Self> {
        words::split(name).find_map(|word| match word.to_ascii_lowercase().as_str() {
            "dark" | "night" => Some(Self::Dark),
            "light" | "day" => Some(Self::Light),
            _ => None,
        })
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

impl TokenKind {
    pub const ALL: [Self; 14] = [
        Self::Color,
        Self::Gradient,
        Self::Dimension,
        Self::Number,
        Self::Duration,
        Self::FontFamily,
        Self::FontWeight,
        Self::CubicBezier,
        Self::StrokeStyle,
        Self::Shadow,
        Self::Border,
        Self::Transition,
        Self::Typography,
        Self::Other,
    ];

    /// DTCG's name for the type.
    pub fn name(self) -> &'static str {
        match self {
            Self::Color => "color",
            Self::Gradient => "gradient",
            Self::Dimension => "dimension",
            Self::Number => "number",
            Self::Duration => "duration",
            Self::FontFamily => "fontFamily",
            Self::FontWeight => "fontWeight",
            Self::CubicBezier => "cubicBezier",
            Self::StrokeStyle => "strokeStyle",
            Self::Shadow => "shadow",
            Self::Border => "border",
            Self::Transition => "transition",
            Self::Typography => "typography",
            Self::Other => "other",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }
}

impl Value {
    /// For people: an sRGB colour in hex, anything else as CSS.
    pub fn shown(&self) -> String {
        self.color
            .filter(|color| color.in_srgb())
            .map_or_else(|| self.css.clone(), |color| color.to_string())
    }

    /// Whether two values paint or measure the same.
    pub fn same_as(&self, other: &Self) -> bool {
        match (self.color, other.color) {
            (None, None) if self.css == other.css => true,
            (None, None) => Gradient::parse(&self.css)
                .is_some_and(|gradient| Some(gradient) == Gradient::parse(&other.css)),
            (own, others) => own == others,
        }
    }
}

impl Token {
    pub fn value(&self, mode: usize) -> Option<&Value> {
        self.values.get(mode)?.as_ref()
    }

    pub fn color(&self, mode: usize) -> Option<Color> {
        self.value(mode)?.color
    }

    /// The colour that it paints, whether it holds that colour or its channels.
    pub fn paint(&self, mode: usize) -> Option<Color> {
        match &self.channels {
            Some((_, colors)) => *colors.get(mode)?,
            None => self.color(mode),
        }
    }

    /// Whether people may see it with another value than the reference theme's.
    pub fn varies(&self) -> bool {
        self.caveats.is_redefined || !self.is_same_in_every_mode()
    }

    pub fn is_deprecated(&self) -> bool {
        self.about.deprecation.is_some()
    }

    /// Whether the tokens are interchangeable: equal in every mode.
    pub fn always_equals(&self, other: &Self) -> bool {
        if self.channels.is_some() || other.channels.is_some() {
            return (0..self.values.len()).all(|mode| self.paint(mode) == other.paint(mode));
        }
        self.values.iter().zip(&other.values).all(|pair| match pair {
            (Some(own), Some(others)) => own.same_as(others),
            (own, others) => own.is_none() && others.is_none(),
        })
    }

    pub fn is_same_in_every_mode(&self) -> bool {
        let first = self.value(REFERENCE);
        self.values.iter().all(|value| value.as_ref().zip(first).is_some_and(|(a, b)| a.same_as(b)))
    }

    /// Adds to a message what a person would write for its colour.
    pub fn push_shown(&self, message: &mut String) {
        match &self.channels {
            Some((form, _)) => {
                message.push_str(&form.wrap(form.function, &var::shown(&self.name), None))
            }
            None => var::push_shown(message, &self.name),
        }
    }

    pub fn var(&self) -> String {
        var::write(&self.name)
    }
}

impl Theme {
    fn index_colors(&mut self) {
        self.by_color.reserve(self.tokens.len());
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
        self.looks_dark.get_or_init(|| self.modes.iter().enumerate().map(is_dark).collect())[mode]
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
