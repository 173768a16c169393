//! What a format's reader produces: layers of unresolved tokens, and the modes they belong to.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use serde_json::Value as Json;

use super::{About, Caveats, Mode, Provided};

/// How a value refers to other tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Notation {
    /// `{a.b}` and `$ref`.
    #[default]
    Braces,
    /// Braces, with Tokens Studio's arithmetic and bare pixel numbers.
    Studio,
    /// `var(--a)` and `light-dark()`.
    Css,
    /// No references at all.
    Literal,
}

#[derive(Clone, Debug, Default)]
pub struct RawToken {
    /// What references call it, and what a later layer overrides it by.
    pub key: String,
    /// The custom property's name, where the source fixes it.
    pub name: Option<String>,
    /// In CSS notation, null takes the token out of the mode, as `initial` does.
    pub value: Json,
    /// The type as written on the token itself.
    pub own_type: Option<Cow<'static, str>>,
    /// The type as written on the nearest group.
    pub group_type: Option<String>,
    pub notation: Notation,
    pub path: Vec<String>,
    pub about: Arc<About>,
    /// It can be referred to, but no CSS defines it.
    pub is_hidden: bool,
    /// Style Dictionary merges object values by key where DTCG replaces them.
    pub merges: bool,
    /// Tokens Studio's `modify` extension.
    pub modifier: Option<Box<Json>>,
    /// The key of a token that `value` is a resolved copy of; followed if it was loaded too.
    pub copied_from: Option<String>,
    /// It, or a group in its own file, says whether it is deprecated.
    pub states_deprecation: bool,
    pub caveats: Caveats,
}

impl RawToken {
    pub fn at(path: Vec<String>, value: Json, origin: &Arc<str>) -> Self {
        let key = path.join(".");
        let about = Arc::new(About { origin: origin.clone(), ..About::default() });
        Self { key, path, value, about, ..Self::default() }
    }

    pub fn about_mut(&mut self) -> &mut About {
        Arc::make_mut(&mut self.about)
    }
}

/// A layer's token, or one that merging made. Unlike a `Cow` it is two words, not a whole token.
pub enum MergedToken<'a> {
    Borrowed(&'a RawToken),
    Made(Box<RawToken>),
}

impl Deref for MergedToken<'_> {
    type Target = RawToken;

    fn deref(&self) -> &RawToken {
        match self {
            Self::Borrowed(token) => token,
            Self::Made(token) => token,
        }
    }
}

/// A group that inherits another's tokens.
#[derive(Clone, Debug)]
pub struct Extension {
    pub group: Vec<String>,
    pub base: Vec<String>,
    pub origin: Arc<str>,
}

#[derive(Clone, Debug, Default)]
pub struct Tokens {
    pub tokens: Vec<RawToken>,
    pub extensions: Vec<Extension>,
    /// What groups say about their tokens, also about those that another source adds to them.
    pub groups: Vec<Group>,
    /// Values under `$extensions.mode` that are not in layers of their own, each with its mode.
    pub by_mode: Vec<(String, RawToken)>,
}

#[derive(Clone, Debug)]
pub struct Group {
    pub path: Vec<String>,
    pub type_name: Option<String>,
    pub deprecation: Option<String>,
}

impl From<Vec<RawToken>> for Tokens {
    fn from(tokens: Vec<RawToken>) -> Self {
        Self { tokens, ..Self::default() }
    }
}

/// One option on one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    pub axis: usize,
    pub option: usize,
}

#[derive(Clone, Debug)]
pub struct Layer {
    /// `None` puts the layer in every mode.
    pub when: Option<Choice>,
    pub content: Arc<Tokens>,
    /// The position of its source among those given; a later one overrides without a warning.
    pub source: usize,
    /// The mode of a Figma export. It takes the other exports to tell which axis that is on.
    pub figma_mode: Option<String>,
    /// Where it is written, if there is more to say than its tokens' file.
    pub place: Option<String>,
}

/// Each mode is one option from every axis, and merges its layers in order.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// The default option of an axis comes first.
    pub axes: Vec<Vec<Mode>>,
    pub layers: Vec<Layer>,
    pub warnings: Vec<String>,
    /// The mode that the shared layers make on their own, as CSS's `:root` does.
    pub root_mode: Option<Mode>,
    pub provided: Provided,
}

fn overlap(axis: &[Mode], options: &[Mode]) -> bool {
    let is_known =
        |mode: &Mode| options.iter().any(|option| option.name.eq_ignore_ascii_case(&mode.name));
    axis.iter()
        .take(crate::base::limits::THEME_COMBINATIONS + 1)
        .any(|mode| mode.name != Mode::UNNAMED && is_known(mode))
}

impl Reading {
    pub fn shared(tokens: impl Into<Tokens>) -> Self {
        let mut reading = Self::default();
        reading.add(None, Arc::new(tokens.into()));
        reading
    }

    pub fn add(&mut self, when: Option<Choice>, content: Arc<Tokens>) {
        self.layers.push(Layer { when, content, source: 0, figma_mode: None, place: None });
    }

    /// The axis that has all of these options, or only options that are among them.
    pub fn axis_like(&self, options: &[Mode]) -> Option<usize> {
        let is_within = |some: &[Mode], all: &[Mode]| {
            let is_known =
                |mode: &Mode| all.iter().any(|other| other.name.eq_ignore_ascii_case(&mode.name));
            some.len() > 1 && some.iter().all(is_known)
        };
        self.axes.iter().position(|axis| is_within(options, axis) || is_within(axis, options))
    }

    pub fn new_axis(&mut self) -> usize {
        self.axes.push(Vec::new());
        self.axes.len() - 1
    }

    pub fn choice(&mut self, axis: usize, mode: Mode) -> Choice {
        let options = &mut self.axes[axis];
        // Past the limit the theme is refused anyway, so the search need not go on.
        let mut searched = options.iter().take(crate::base::limits::THEME_COMBINATIONS + 1);
        let known = searched.position(|option| option.name.eq_ignore_ascii_case(&mode.name));
        let option = known.unwrap_or_else(|| {
            options.push(mode);
            options.len() - 1
        });
        Choice { axis, option }
    }

    /// Adds another reading on top, joining the axes that have an option in common.
    pub fn append(&mut self, other: Self) {
        let has_root = self.root_mode.is_some() && other.root_mode.is_some();
        let mut choices = Vec::new();
        // The other's own axes stay apart, even where their options have the same names.
        let mut free = Vec::from_iter(0..self.axes.len());
        for options in other.axes {
            // All CSS files share one axis: `.dark` and `.sepia` exclude each other.
            let shared =
                free.iter().position(|&axis| has_root || overlap(&self.axes[axis], &options));
            let axis = shared.map_or_else(|| self.new_axis(), |index| free.remove(index));
            let joined = options.into_iter().map(|option| self.choice(axis, option));
            choices.push(joined.collect::<Vec<_>>());
        }
        self.layers.extend(other.layers.into_iter().map(|layer| Layer {
            when: layer.when.map(|when| choices[when.axis][when.option]),
            ..layer
        }));
        self.warnings.extend(other.warnings);
        self.provided.extend(other.provided);
        self.root_mode = self.root_mode.take().or(other.root_mode);
    }
}
