//! WCAG 2 contrast of a theme's text and background pairs.

use rustc_hash::FxHashMap;

use crate::base::color::Color;
use crate::model::theme::REFERENCE;
use serde::Deserialize;

use crate::base::text::words;
use crate::model::settings::variable_name;
use crate::model::theme::{Theme, Token};

/// A WCAG 2 conformance level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, clap::ValueEnum)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "UPPERCASE")]
#[value(rename_all = "UPPER")]
pub enum Level {
    #[default]
    Aa,
    Aaa,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Pair {
    /// A token's name or a colour.
    pub text: String,
    /// A token's name or a colour.
    pub background: String,
    /// Large text needs a lower ratio.
    #[serde(default)]
    pub large: bool,
}

const TEXT_WORDS: [&str; 3] = ["text", "fg", "foreground"];
const BACKGROUND_WORDS: [&str; 3] = ["bg", "background", "surface"];

pub struct Measurement<'a> {
    pub pair: &'a Pair,
    pub mode: &'a str,
    pub text: Color,
    /// Opaque: a translucent background is painted over white, or black in a dark theme.
    pub background: Color,
    pub ratio: f64,
    pub required: f64,
}

impl Measurement<'_> {
    pub fn passes(&self) -> bool {
        self.ratio >= self.required
    }

    pub fn suggestion(&self) -> Option<Color> {
        (!self.passes())
            .then(|| self.text.nearest_passing(self.background, self.required))
            .flatten()
    }
}

/// Measures a pair in each theme that has both colours.
pub fn measure<'a>(
    theme: &'a Theme,
    pair: &'a Pair,
    level: Level,
) -> Result<Vec<Measurement<'a>>, String> {
    let colors = |written: &str| -> Result<Vec<Option<Color>>, String> {
        let modes = 0..theme.modes.len();
        match (theme.token(&variable_name(written)), Color::parse(written)) {
            (Some(token), _) if modes.clone().any(|mode| token.color(mode).is_some()) => {
                Ok(modes.map(|mode| token.color(mode)).collect())
            }
            (None, Some(color)) => Ok(modes.map(|_| Some(color)).collect()),
            _ => Err(format!("`contrast`: `{written}` is neither a colour token nor a colour")),
        }
    };
    let required = match (level, pair.large) {
        (Level::Aa, true) => 3.0,
        (Level::Aa, false) | (Level::Aaa, true) => 4.5,
        (Level::Aaa, false) => 7.0,
    };
    let (texts, backgrounds) = (colors(&pair.text)?, colors(&pair.background)?);
    let in_mode = |mode: usize| {
        let (text, background) = (texts[mode]?, backgrounds[mode]?.over(theme.canvas(mode)));
        Some(Measurement {
            pair,
            mode: &theme.modes[mode].name,
            text,
            background,
            ratio: text.contrast_on(background),
            required,
        })
    };
    Ok((0..theme.modes.len()).filter_map(in_mode).collect())
}

/// The pairs that names announce: `on-primary` with `primary`, `card-text` with `card-bg`.
pub fn infer_pairs(theme: &Theme, prefix: &str) -> Vec<Pair> {
    let words_of = |token: &Token| -> Vec<String> {
        let name = token.name.strip_prefix(prefix).unwrap_or(&token.name);
        words::split(name).map(str::to_lowercase).filter(|word| word != "color").collect()
    };
    let colors = || theme.tokens.iter().filter(|token| token.color(REFERENCE).is_some());
    let by_words: FxHashMap<Vec<String>, &Token> =
        colors().map(|token| (words_of(token), token)).collect();
    let pair = |text: &Token| {
        let words = words_of(text);
        // WCAG exempts disabled controls.
        let candidates = if words.iter().any(|word| word == "disabled") {
            Vec::new()
        } else {
            backgrounds_for(&words)
        };
        let background = candidates.iter().find_map(|words| by_words.get(words))?;
        Some(Pair {
            text: text.name.to_string(),
            background: background.name.to_string(),
            large: false,
        })
    };
    colors().filter_map(pair).collect()
}

fn backgrounds_for(words: &[String]) -> Vec<Vec<String>> {
    let is_text = |word: &String| TEXT_WORDS.contains(&word.as_str());
    let between = |before: &[String], after: &[String]| {
        BACKGROUND_WORDS.map(|word| [before, &[word.to_owned()], after].concat())
    };
    if let Some(on) = words.iter().position(|word| word == "on") {
        let before: Vec<String> =
            words[..on].iter().filter(|word| !is_text(word)).cloned().collect();
        let surface = [&before, &words[on + 1..]].concat();
        return [&between(&before, &words[on + 1..])[..], &between(&surface, &[]), &[surface]]
            .concat();
    }
    match words.iter().rposition(is_text) {
        // `text-danger` is not meant for `bg-danger`, but a component's two colours go together.
        Some(0) if words.len() > 1 && words[1] != "default" => Vec::new(),
        Some(at) => {
            let bare =
                (at + 1 == words.len() && words[at] == "foreground").then(|| words[..at].to_vec());
            between(&words[..at], &words[at + 1..]).into_iter().chain(bare).collect()
        }
        None => Vec::new(),
    }
}

/// Each token that some themes lack, with those themes.
pub fn gaps(theme: &Theme) -> impl Iterator<Item = (&Token, Vec<&str>)> {
    theme.tokens.iter().filter_map(|token| {
        let lacking = theme.modes.iter().zip(&token.values).filter(|(_, value)| value.is_none());
        let modes: Vec<&str> = lacking.map(|(mode, _)| mode.name.as_str()).collect();
        (!modes.is_empty()).then_some((token, modes))
    })
}
