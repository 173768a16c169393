//! One token: its kind, its value in each mode, and what its source says about it.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::{REFERENCE, TokenId, channels, stored};
use crate::base::color::{Color, Gradient};
use crate::base::text::var;
use crate::model::role::Role;

#[derive(Deserialize, Serialize)]
pub struct Token {
    /// The custom property, with its dashes and without CSS escapes.
    pub name: Arc<str>,
    pub kind: TokenKind,
    /// `None` where it is only the name without its dashes, as for every token of a stylesheet.
    pub(super) path: Option<Box<[String]>>,
    #[serde(skip, default = "stored::no_about")]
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

/// What a source says about a token besides its name and value.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct About {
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
    /// Set if huelint made it for the literals of this project.
    pub derived: Option<super::Derived>,
    /// Its names in code, from Figma.
    pub ios_name: Option<Box<str>>,
    pub android_name: Option<Box<str>>,
    pub reach: Reach,
    /// It belongs to one application's element, so `theme build` does not pass it on.
    pub is_local: bool,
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
    /// Its groups and its own name, as its source has them.
    pub fn path(&self) -> Cow<'_, [String]> {
        match &self.path {
            Some(path) => Cow::Borrowed(path),
            None => Cow::Owned(vec![self.name[2..].to_owned()]),
        }
    }

    pub(super) fn set_path(&mut self, path: &[String]) {
        let is_the_name = matches!(path, [only] if *only == self.name[2..]);
        self.path = (!is_the_name).then(|| path.into());
    }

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

    pub fn shown(&self) -> String {
        let mut shown = String::new();
        self.push_shown(&mut shown);
        shown
    }

    pub fn var(&self) -> String {
        var::write(&self.name)
    }
}
