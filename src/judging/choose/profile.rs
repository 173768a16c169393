//! What a token's name and values say about it, wherever it is used.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::vocabulary::{self, Word, words_of};
use crate::base::color::{Color, READABLE};
use crate::model::role::Role;
use crate::model::survey::Name;
use crate::model::theme::{REFERENCE, Theme, Token};

/// A hash of a token's value in every theme. Tokens with the same look are interchangeable.
pub type Look = u64;

/// `--card-text-muted-hover` has the role text, the component `card`, the meaning `muted` and the
/// state `hover`.
#[derive(Default)]
pub struct Profile {
    /// As the survey counts it.
    pub name: Name,
    pub namespace: Word,
    pub role: Option<Role>,
    pub components: Vec<Word>,
    /// One of those is in the vocabulary. The others are only words before the role.
    pub has_known_component: bool,
    pub meanings: Vec<Word>,
    pub states: Vec<Word>,
    /// Words such as `white` or `blue`.
    pub looks: Vec<Word>,
    /// What it is meant to lie on: `brand` in `text-on-brand`.
    pub surface: Option<Vec<Word>>,
    pub is_numbered: bool,
    /// As in `label-color`, it has no role but is named for the `color` property.
    pub is_label: bool,

    /// It stands for the same other token in every theme.
    pub is_alias: bool,
    pub look: Look,
    pub varies: bool,
    /// It holds a colour's numbers, and another token holds that colour whole.
    pub holds_channels: bool,
    /// In the reference theme, as are the next four.
    pub color: Option<Color>,
    pub is_neutral: bool,
    pub is_commonplace: bool,
    /// At any opacity.
    pub is_black_or_white: bool,
    pub is_like_page: bool,
    /// It swaps light for dark in some theme.
    pub turns: bool,
}

impl Profile {
    pub fn of(token: &Token, theme: &Theme, namespaces: &[String]) -> Self {
        let mut profile = Self::of_values(token, theme);
        let mut stripped =
            namespaces.iter().filter_map(|namespace| token.name.strip_prefix(namespace));
        let name = stripped.next().unwrap_or(&token.name);
        profile.namespace = Word::of(token.name[..token.name.len() - name.len()].trim_matches('-'));
        let mut words: Vec<Cow<str>> = words_of(name).collect();
        let role = Role::in_words(&words);
        profile.role = role;
        if let Some(on) = words.iter().position(|word| word == "on") {
            let after = words.split_off(on);
            let surface =
                after[1..].iter().filter(|word| Role::of_word(word) != Some(Role::Background));
            profile.surface =
                (after.len() > 1).then(|| surface.map(|word| Word::of(word)).collect());
        }
        // What comes before the role, or before a final `color`, is taken for a component.
        let role_at = words.iter().rposition(|word| role.is_some() && Role::of_word(word) == role);
        let color_at = words.last().filter(|word| *word == "color").map(|_| words.len() - 1);
        for (index, word) in words.iter().enumerate() {
            let is_known = vocabulary::is_component(word);
            let is_before_role = role_at.or(color_at).is_some_and(|end| index < end);
            profile.has_known_component |= is_known;
            let kind =
                if vocabulary::is_plain(word) || (role.is_some() && Role::of_word(word) == role) {
                    continue;
                } else if word.bytes().all(|byte| byte.is_ascii_digit()) {
                    profile.is_numbered = true;
                    continue;
                } else if vocabulary::is_state(word) {
                    &mut profile.states
                } else if vocabulary::is_meaning(word) {
                    &mut profile.meanings
                } else if vocabulary::is_palette(word) {
                    &mut profile.looks
                } else if is_known || is_before_role {
                    &mut profile.components
                } else {
                    &mut profile.meanings
                };
            kind.push(Word::of(word));
        }
        profile.is_label = role.is_none() && color_at.is_some() && !profile.components.is_empty();
        profile
    }

    fn of_values(token: &Token, theme: &Theme) -> Self {
        let mut look = DefaultHasher::new();
        for mode in 0..token.values.len() {
            match token.paint(mode) {
                Some(color) => color.hash(&mut look),
                None => token.value(mode).map(|value| &value.css).hash(&mut look),
            }
        }
        let alias = |mode| token.value(mode)?.alias.as_ref();
        let mut profile = Self {
            name: Name::of(&token.name),
            look: look.finish(),
            varies: token.varies(),
            is_alias: alias(REFERENCE).is_some()
                && (1..token.values.len()).all(|mode| alias(mode) == alias(REFERENCE)),
            color: token.paint(REFERENCE),
            ..Self::default()
        };
        let Some(color) = profile.color else { return profile };
        let opaque = color.with_alpha(255);
        let is_whole = |&other: &usize| theme.tokens[other].channels.is_none();
        profile.holds_channels =
            token.channels.is_some() && theme.with_color(color).iter().any(is_whole);
        profile.is_neutral = color.is_neutral();
        profile.is_commonplace = color.is_commonplace();
        profile.is_black_or_white = [Color::BLACK, Color::WHITE].contains(&opaque);
        if profile.varies {
            let mut others = (1..token.values.len()).filter_map(|mode| token.paint(mode));
            profile.turns =
                others.any(|other| other.with_alpha(255).contrast_on(opaque) >= READABLE);
            profile.is_like_page = color.contrast_on(theme.backdrop(REFERENCE)) < READABLE;
        }
        profile
    }

    pub fn words(&self) -> impl Iterator<Item = Word> {
        self.components.iter().chain(&self.meanings).copied()
    }
}
