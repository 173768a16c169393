//! What a token's name says about it.

use super::vocabulary::{self, words_of};
use crate::model::role::Role;

pub struct Profile {
    pub role: Option<Role>,
    /// Words such as `button` that tie it to one component.
    pub components: Vec<String>,
    /// Words such as `danger` or `muted`.
    pub meanings: Vec<String>,
    pub states: Vec<String>,
    /// What it is meant to lie on: `brand` in `text-on-brand`.
    pub surface: Vec<String>,
    /// It is named by its look, such as `white` or `blue-500`.
    pub is_palette: bool,
    /// As in `label-color`, it has no role but is named for the `color` property.
    pub ends_with_color: bool,
}

impl Profile {
    pub fn of(name: &str, prefix: &str) -> Self {
        let name = name.strip_prefix(prefix).unwrap_or(name);
        let mut words: Vec<String> = words_of(name).collect();
        let is_palette = words.iter().any(|word| vocabulary::is_palette(word));
        let on = words.iter().position(|word| word == "on").unwrap_or(words.len());
        let surface = words.drain(on..).skip(1).collect();
        let role = Role::in_name(name);
        let role_at = words.iter().rposition(|word| role.is_some() && Role::of_word(word) == role);
        // A name such as `scrollbar-track-color` begins with a component too.
        let role_at = role_at.or_else(|| {
            words.iter().rposition(|word| word == "color").filter(|at| at + 1 == words.len())
        });
        let ends_with_color = role.is_none() && role_at.is_some();
        let (components, meanings, states) = Default::default();
        let mut profile =
            Self { role, components, meanings, states, surface, is_palette, ends_with_color };
        for (index, word) in words.into_iter().enumerate() {
            let is_component =
                role_at.is_some_and(|role_at| index < role_at) && !vocabulary::is_meaning(&word);
            match word {
                _ if Some(index) == role_at
                    || (role.is_some() && Role::of_word(&word) == role)
                    || vocabulary::is_plain(&word) => {}
                _ if vocabulary::is_state(&word) => profile.states.push(word),
                _ if is_component => profile.components.push(word),
                _ => profile.meanings.push(word),
            }
        }
        profile
    }

    pub fn words(&self) -> impl Iterator<Item = &String> {
        self.components.iter().chain(&self.meanings)
    }
}
