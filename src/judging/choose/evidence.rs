//! The weights. docs/choosing-tokens.md lists them; change both together.

use super::profile::Profile;
use super::usage::{Selector, Usage};
use super::{Chooser, Ranked, vocabulary, weights};
use crate::model::role::{Fit, Role};
use crate::model::theme::{Theme, TokenId};

/// Below this contrast in some theme, text is as good as invisible.
const UNREADABLE: f64 = 1.6;

pub struct Evidence<'a> {
    chooser: &'a Chooser,
    theme: &'a Theme,
    usage: &'a Usage<'a>,
    selectors: Vec<Selector>,
    /// The words that the rule's other colours have, whichever suitable token they are.
    nearby: Vec<&'a String>,
    /// The tokens that the rule's background is or may be.
    backgrounds: Vec<TokenId>,
}

impl<'a> Evidence<'a> {
    pub fn gather(chooser: &'a Chooser, theme: &'a Theme, usage: &'a Usage<'a>) -> Self {
        let (mut nearby, mut backgrounds) = (Vec::new(), Vec::new());
        for (role, mut tokens) in usage.neighbours(theme) {
            let best = tokens
                .iter()
                .map(|&token| chooser.fit(theme, token, role).0.min(Fit::Unknown))
                .max();
            tokens.retain(|&token| Some(chooser.fit(theme, token, role).0) >= best);
            let profiles: Vec<&Profile> =
                tokens.iter().map(|&token| chooser.profile(theme, token)).collect();
            let is_shared = |word: &&String| {
                profiles
                    .iter()
                    .all(|profile| !profile.is_palette && profile.words().any(|own| own == *word))
            };
            nearby
                .extend(profiles.iter().take(1).flat_map(|first| first.words()).filter(is_shared));
            if role == Some(Role::Background) {
                backgrounds = tokens;
            }
        }
        Self { chooser, theme, usage, selectors: usage.selectors(), nearby, backgrounds }
    }

    pub fn score(&self, token: TokenId) -> Ranked {
        let profile = self.chooser.profile(self.theme, token);
        let role = match self.chooser.best_fit(self.theme, token, self.usage) {
            (Fit::Exact, true) => (weights::SCOPE_SUITS, "its Figma scope suits the property"),
            (Fit::Exact, false) => (weights::ROLE_SUITS, "its role suits the property"),
            (Fit::Related, _) => (weights::ROLE_RELATED, "its role suits the property"),
            (Fit::Unknown, _)
                if profile.ends_with_color
                    && !profile.components.is_empty()
                    && self.usage.property == "color" =>
            {
                (weights::ROLE_RELATED, "its role suits the property")
            }
            (Fit::Unknown, _) => (0.0, ""),
            (Fit::Borrowed, _) => (weights::ROLE_BORROWED, ""),
            // An inverted component swaps its text and background colours.
            (Fit::Wrong, _)
                if self.mostly(|selector| selector.has("dark") || selector.has("inverse")) =>
            {
                (weights::ROLE_BORROWED, "")
            }
            (Fit::Wrong, _) => (weights::ROLE_WRONG, ""),
        };
        let weigh = |words: &[String], present: f32, absent: f32| -> f32 {
            words
                .iter()
                .map(
                    |word| {
                        if self.mostly(|selector| selector.has(word)) { present } else { absent }
                    },
                )
                .sum()
        };
        let components: f32 =
            profile.components.iter().map(|word| self.component(profile, word)).sum();
        let suits_floating = profile.words().any(|word| word == "overlay")
            && self.mostly(|selector| selector.is_floating() && !selector.has("overlay"));
        let overlay = match profile.components.iter().any(|word| word == "overlay") {
            _ if !suits_floating => 0.0,
            true => 5.0,
            false => 2.5,
        };
        let nearby = profile.words().filter(|word| self.nearby.contains(word)).count() as f32;
        // In the order in which they best explain a choice.
        let evidence = [
            (
                components
                    + overlay
                    + weigh(
                        &profile.meanings,
                        weights::MEANING_MATCHES,
                        weights::MEANING_UNMATCHED,
                    ),
                "its name matches the selector",
            ),
            (
                weigh(&profile.states, weights::STATE_MATCHES, weights::STATE_UNMATCHED),
                "its state matches the selector",
            ),
            (self.surface(profile), "it is made for the rule's background"),
            (nearby, "it goes with the rule's other colours"),
            role,
            (if profile.is_palette { weights::NAMED_BY_LOOK } else { 0.0 }, ""),
            (if self.is_unreadable(token) { weights::UNREADABLE_TEXT } else { 0.0 }, ""),
        ];
        let reason = evidence.iter().find(|(weight, _)| *weight > 0.0);
        Ranked {
            token,
            is_foreign: components + overlay <= -3.0,
            score: evidence.iter().map(|(weight, _)| weight).sum(),
            reason: reason.map_or("the most general token with this value", |(_, reason)| reason),
        }
    }

    /// Whether at least half of the selectors in the list pass the test.
    fn mostly(&self, test: impl Fn(&Selector) -> bool) -> bool {
        2 * self.selectors.iter().filter(|selector| test(selector)).count() >= self.selectors.len()
    }

    /// `.card` is a card; `.card-icon` and `.card .icon` only have to do with one.
    fn component(&self, profile: &Profile, word: &String) -> f32 {
        let is_explained = |other: &String| {
            profile.words().any(|own| own == other)
                || vocabulary::is_meaning(other)
                || vocabulary::is_state(other)
                || self.chooser.prefix.trim_matches('-') == other
        };
        let names_it = |name: &Vec<String>| name.contains(word) && name.iter().all(is_explained);
        match () {
            () if self.mostly(|selector| selector.names.iter().any(names_it)) => 3.0,
            () if self.mostly(|selector| selector.has(word)) => 0.5,
            () if profile
                .components
                .iter()
                .any(|other| self.mostly(|selector| selector.has(other))) =>
            {
                -0.5
            }
            () => -3.0,
        }
    }

    fn surface(&self, profile: &Profile) -> f32 {
        let is_named_by = |&background: &TokenId| {
            let background = self.chooser.profile(self.theme, background);
            let has = |word: &String| {
                background.words().any(|own| own == word)
                    || Role::of_word(word) == Some(Role::Background)
            };
            profile.surface.iter().all(has)
        };
        match () {
            () if profile.surface.is_empty() => 0.0,
            () if self.backgrounds.iter().any(is_named_by) => 3.0,
            () if profile.surface.iter().all(|word| self.mostly(|selector| selector.has(word))) => {
                2.5
            }
            () => -0.5,
        }
    }

    /// Whether text that can be read on the rule's background would vanish in another theme.
    fn is_unreadable(&self, token: TokenId) -> bool {
        let ratio = |background: TokenId, mode: usize| {
            let background =
                self.theme.tokens[background].color(mode)?.over(self.theme.canvas(mode));
            Some(self.theme.tokens[token].color(mode)?.contrast_on(background))
        };
        let hides_it = |&background: &TokenId| {
            ratio(background, 0).is_some_and(|ratio| ratio >= 3.0)
                && (1..self.theme.modes.len())
                    .any(|mode| ratio(background, mode).is_some_and(|ratio| ratio < UNREADABLE))
        };
        self.usage.property == "color"
            && !self.backgrounds.is_empty()
            && self.backgrounds.iter().all(hides_it)
    }
}
