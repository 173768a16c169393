//! Scores one token for one place.
//!
//! For `#fff` in `.btn:hover { background: #fff }`, in a project that uses no tokens yet:
//!
//! ```text
//!                    role  component  state  total
//! --button-bg-hover   +4      +3      +2.5    9.5
//! --button-bg         +4      +3               7
//! --card-bg           +4      -3               1
//! --text-inverse      -8                      -8.5  (and -0.5 for `inverse`)
//! ```
//!
//! The first leads by more than 2, so it is a clear choice.

use std::cell::OnceCell;

use super::habit::Habit;
use super::profile::Profile;
use super::usage::Usage;
use super::vocabulary::Word;
use super::{Chooser, Ranked, weights};
use crate::model::finding::Reason;
use crate::model::role::{Fit, Role};
use crate::model::theme::{REFERENCE, Theme, TokenId};

/// Below this contrast in some theme, text is as good as invisible.
const UNREADABLE: f64 = 1.6;
const READABLE: f64 = 3.0;

pub struct Evidence<'a> {
    chooser: &'a Chooser,
    theme: &'a Theme,
    usage: &'a Usage<'a>,
    neighbours: OnceCell<Neighbours>,
}

/// What the rule's other colours say.
#[derive(Default)]
struct Neighbours {
    /// The words that each has, whichever suitable token it is.
    words: Vec<Word>,
    /// The tokens that the rule's background is or may be.
    backgrounds: Vec<TokenId>,
}

impl<'a> Evidence<'a> {
    pub fn new(chooser: &'a Chooser, theme: &'a Theme, usage: &'a Usage<'a>) -> Self {
        Self { chooser, theme, usage, neighbours: OnceCell::new() }
    }

    /// `has_rivals` is false for the only token with a value, where less needs to be known.
    pub fn score(&self, token: TokenId, habit: Habit, has_rivals: bool) -> Ranked {
        let profile = self.chooser.profile(self.theme, token);
        let (fit, is_scoped) = self.fit(token, profile, habit);
        let components = self.components(profile);
        let is_foreign =
            components <= weights::COMPONENT_FOREIGN && !habit.is_general() && habit.in_file == 0;
        // Where the project's uses show that a token is general, its name misleads.
        let components = if is_foreign {
            components
        } else {
            components.max(weights::COMPONENT_PARTLY_MENTIONED * profile.components.len() as f32)
        };
        let mut ranked = Ranked {
            token,
            reason: Reason::Because("the only token with this value"),
            score: 0.0,
            fit,
            is_scoped,
            habit,
            paints: profile.paints,
            is_foreign,
            is_named: components >= weights::COMPONENT_MENTIONED,
        };
        if !has_rivals && !profile.varies {
            return ranked;
        }

        let meanings =
            self.words(&profile.meanings, weights::MEANING_MATCHES, weights::MEANING_UNMATCHED);
        let states = self.words(&profile.states, weights::STATE_MATCHES, weights::STATE_UNMATCHED);
        let surface = self.surface(profile);
        ranked.is_named |= meanings > 0.0 || surface > 0.0;
        ranked.is_foreign |= states < 0.0 && !habit.has_role() && profile.is_neutral;
        // `--button-primary-text` is not for `.button-danger`, though both are white.
        ranked.is_foreign |= meanings < 0.0
            && !profile.components.is_empty()
            && profile.is_neutral
            && self.usage.mentions_a_status();
        if !has_rivals {
            return ranked;
        }
        let shared_words =
            profile.words().filter(|word| self.neighbours().words.contains(word)).count();
        let role_reason =
            if is_scoped { "its scope suits the property" } else { "its role suits the property" };
        // In the order in which they best explain a choice.
        let evidence = [
            (components + meanings, "its name matches the selector"),
            (states, "its state matches the selector"),
            (surface, "it is made for the rule's background"),
            (
                shared_words as f32 * weights::WORD_OF_NEIGHBOUR,
                "it goes with the rule's other colours",
            ),
            (self.role(profile, fit, is_scoped), role_reason),
        ];
        ranked.score = habit.score() + self.drawbacks(token, profile);
        ranked.score += evidence.iter().map(|(weight, _)| weight).sum::<f32>();
        let best = evidence.iter().find(|(weight, _)| *weight > 0.0);
        ranked.reason = Reason::Because(
            best.map_or("the most general token with this value", |(_, reason)| reason),
        );
        ranked
    }

    /// How the token suits the property, and whether its source's scopes say so.
    fn fit(&self, token: TokenId, profile: &Profile, habit: Habit) -> (Fit, bool) {
        let (by_name, is_scoped) = self.chooser.best_fit(self.theme, token, self.usage);
        let fit = if is_scoped {
            by_name
        } else if habit.has_role() {
            Fit::Exact
        } else if habit.is_for_other_roles() && profile.varies && !self.usage.is_ring {
            Fit::Wrong
        } else if habit.in_file > 0 {
            by_name.max(Fit::Unknown)
        } else {
            by_name
        };
        (fit, is_scoped)
    }

    fn role(&self, profile: &Profile, fit: Fit, is_scoped: bool) -> f32 {
        let is_label = profile.ends_with_color && !profile.components.is_empty();
        match fit {
            Fit::Exact if is_scoped => weights::SCOPE_SUITS,
            Fit::Exact => weights::ROLE_SUITS,
            Fit::Related => weights::ROLE_RELATED,
            // `--label-color` is named for the `color` property.
            Fit::Unknown if is_label && self.usage.property == "color" => weights::ROLE_RELATED,
            Fit::Unknown => 0.0,
            Fit::Borrowed => weights::ROLE_BORROWED,
            Fit::Wrong if self.usage.is_inverted() => weights::ROLE_BORROWED,
            Fit::Wrong => weights::ROLE_WRONG,
        }
    }

    fn drawbacks(&self, id: TokenId, profile: &Profile) -> f32 {
        let token = &self.theme.tokens[id];
        let drawbacks = [
            (profile.is_palette, weights::NAMED_BY_LOOK),
            (token.channels.is_some(), weights::CHANNELS),
            (token.about.is_inlined, weights::INLINED),
            (self.is_unreadable(id), weights::UNREADABLE_TEXT),
        ];
        drawbacks.iter().filter(|(applies, _)| *applies).map(|(_, weight)| weight).sum()
    }

    fn words(&self, words: &[Word], present: f32, absent: f32) -> f32 {
        words.iter().map(|&word| if self.usage.mentions(word) { present } else { absent }).sum()
    }

    /// A token none of whose components is mentioned is for some other part of the page.
    fn components(&self, profile: &Profile) -> f32 {
        if !profile.components.iter().any(|&word| self.usage.mentions(word)) {
            return weights::COMPONENT_FOREIGN * profile.components.len() as f32;
        }
        profile.components.iter().map(|&word| self.component(profile, word)).sum()
    }

    /// `.card` is a card; `.card-icon` and `.card .icon` only have to do with one.
    fn component(&self, profile: &Profile, word: Word) -> f32 {
        let is_explained = |&other: &Word| {
            other.is_generic
                || other == profile.namespace
                || profile.words().any(|own| own == other)
        };
        let names_it = |name: &Vec<Word>| name.contains(&word) && name.iter().all(is_explained);
        let is_mentioned = self.usage.mentions(word);
        if is_mentioned && self.usage.mostly(|names| names.iter().any(names_it)) {
            weights::COMPONENT_NAMED
        } else if is_mentioned {
            weights::COMPONENT_MENTIONED
        } else {
            weights::COMPONENT_PARTLY_MENTIONED
        }
    }

    /// For a token such as `text-on-brand`: whether it would lie on that.
    fn surface(&self, profile: &Profile) -> f32 {
        let Some(surface) = &profile.surface else { return 0.0 };
        let is_named_by = |&background: &TokenId| {
            let background = self.chooser.profile(self.theme, background);
            surface.iter().all(|&word| background.words().any(|own| own == word))
        };
        if self.neighbours().backgrounds.iter().any(is_named_by) {
            weights::SURFACE_IS_BACKGROUND
        } else if !surface.is_empty() && surface.iter().all(|&word| self.usage.mentions(word)) {
            weights::SURFACE_IN_SELECTOR
        } else {
            weights::SURFACE_UNMATCHED
        }
    }

    /// Whether text that can be read on the rule's background would vanish in another theme.
    fn is_unreadable(&self, token: TokenId) -> bool {
        if self.usage.property != "color" || self.neighbours().backgrounds.is_empty() {
            return false;
        }
        let ratio = |background: TokenId, mode: usize| {
            let background =
                self.theme.tokens[background].paint(mode)?.over(self.theme.backdrop(mode));
            Some(self.theme.tokens[token].paint(mode)?.contrast_on(background))
        };
        let hides_it = |&background: &TokenId| {
            let mut ratios = (0..self.theme.modes.len()).filter_map(|mode| ratio(background, mode));
            ratio(background, REFERENCE).is_some_and(|ratio| ratio >= READABLE)
                && ratios.any(|ratio| ratio < UNREADABLE)
        };
        self.neighbours().backgrounds.iter().all(hides_it)
    }

    fn neighbours(&self) -> &Neighbours {
        let Self { chooser, theme, .. } = *self;
        self.neighbours.get_or_init(|| {
            let mut neighbours = Neighbours::default();
            for (role, mut tokens) in self.usage.neighbours(theme) {
                let fit = |token: TokenId| chooser.fit(theme, token, role).0.min(Fit::Unknown);
                let best = tokens.iter().map(|&token| fit(token)).max();
                tokens.retain(|&token| Some(fit(token)) == best);
                let Some(&first) = tokens.first() else { continue };
                for word in chooser.profile(theme, first).words() {
                    let mut profiles = tokens.iter().map(|&token| chooser.profile(theme, token));
                    if profiles.all(|profile| {
                        !profile.is_palette && profile.words().any(|own| own == word)
                    }) {
                        neighbours.words.push(word);
                    }
                }
                if role == Some(Role::Background) {
                    neighbours.backgrounds = tokens;
                }
            }
            neighbours
        })
    }
}
