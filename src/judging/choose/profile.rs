//! What a token's name says about it.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::vocabulary::{self, Word, words_of};
use crate::base::color::Color;
use crate::model::role::Role;
use crate::model::survey::Name;
use crate::model::theme::{REFERENCE, Token};

pub struct Profile {
    pub name: Name,
    pub namespace: Word,
    pub varies: bool,
    /// A hash of its colour in each mode. Tokens that differ in it are not interchangeable.
    pub paints: u64,
    /// In the reference theme it is black, white or a tint of those.
    pub is_neutral: bool,
    pub is_commonplace: bool,
    /// At any opacity.
    pub is_black_or_white: bool,
    pub role: Option<Role>,
    /// Words such as `button` that tie it to one component.
    pub components: Vec<Word>,
    /// Words such as `danger` or `muted`.
    pub meanings: Vec<Word>,
    pub states: Vec<Word>,
    /// What it is meant to lie on: `brand` in `text-on-brand`.
    pub surface: Option<Vec<Word>>,
    /// It is named by its look, such as `white` or `blue-500`.
    pub is_palette: bool,
    /// As in `label-color`, it has no role but is named for the `color` property.
    pub ends_with_color: bool,
}

impl Profile {
    pub fn of(token: &Token, namespaces: &[String]) -> Self {
        let mut stripped =
            namespaces.iter().filter_map(|namespace| token.name.strip_prefix(namespace));
        let name = stripped.next().unwrap_or(&token.name);
        let namespace = Word::of(token.name[..token.name.len() - name.len()].trim_matches('-'));
        let mut words: Vec<Cow<str>> = Vec::with_capacity(8);
        words.extend(words_of(name));
        let role = Role::in_words(&words);
        // Looking a word up among CSS's colour names is slow, and these two kinds are in most names.
        let is_usual = |word: &str| vocabulary::is_plain(word) || Role::of_word(word).is_some();
        let is_palette = words.iter().any(|word| !is_usual(word) && vocabulary::is_palette(word));
        let on = words.iter().position(|word| word == "on").unwrap_or(words.len());
        let name_has_on = on + 1 < words.len();
        let surface = words
            .drain(on..)
            .skip(1)
            .filter(|word| Role::of_word(word) != Some(Role::Background))
            .map(|word| Word::of(&word))
            .collect();
        let surface = name_has_on.then_some(surface);
        let role_at = words.iter().rposition(|word| role.is_some() && Role::of_word(word) == role);
        // A name such as `scrollbar-track-color` begins with a component too.
        let role_at = role_at.or_else(|| {
            words.iter().rposition(|word| word == "color").filter(|at| at + 1 == words.len())
        });
        let ends_with_color = role.is_none() && role_at.is_some();
        let paint = token.paint(REFERENCE);
        let (components, meanings, states) = Default::default();
        let mut profile = Self {
            name: Name::of(&token.name),
            namespace,
            varies: token.varies(),
            paints: hash_of_paints(token),
            is_neutral: paint.is_some_and(Color::is_neutral),
            is_black_or_white: paint
                .is_some_and(|color| [Color::BLACK, Color::WHITE].contains(&color.with_alpha(255))),
            is_commonplace: paint.is_some_and(Color::is_commonplace),
            role,
            components,
            meanings,
            states,
            surface,
            is_palette,
            ends_with_color,
        };
        for (index, word) in words.into_iter().enumerate() {
            let is_before_role = role_at.is_some_and(|role_at| index < role_at);
            let is_component = vocabulary::is_component(&word)
                || (is_before_role
                    && !vocabulary::is_meaning(&word)
                    && !(is_palette && vocabulary::is_palette(&word)));
            match word {
                _ if Some(index) == role_at
                    || (role.is_some() && Role::of_word(&word) == role)
                    || vocabulary::is_plain(&word) => {}
                _ if vocabulary::is_state(&word) => profile.states.push(Word::of(&word)),
                _ if is_component => profile.components.push(Word::of(&word)),
                _ => profile.meanings.push(Word::of(&word)),
            }
        }
        profile
    }

    pub fn words(&self) -> impl Iterator<Item = Word> {
        self.components.iter().chain(&self.meanings).copied()
    }
}

fn hash_of_paints(token: &Token) -> u64 {
    let mut hasher = FxHasher::default();
    for mode in 0..token.values.len() {
        token.paint(mode).hash(&mut hasher);
    }
    hasher.finish()
}
