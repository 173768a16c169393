//! The features that a token's name and values have at one place.
//!
//! For `#fff` in `.btn:hover { background: #fff }`:
//!
//! ```text
//! --button-bg-hover   RoleSuits  ComponentNamed    StateMatches
//! --button-bg         RoleSuits  ComponentNamed
//! --card-bg           RoleSuits  ComponentForeign
//! --text-inverse      RoleWrong  MeaningUnmatched
//! ```
//!
//! No fix changes any of them: the rule's other colours count by their values alone, whether they
//! are written as literals or as tokens.

use std::cell::OnceCell;
use std::sync::LazyLock;

use super::Chooser;
use super::decide::Candidate;
use super::features::Features;
use super::profile::Profile;
use super::usage::Usage;
use super::vocabulary::Word;
use super::weights::Feature::*;
use crate::base::color::READABLE;
use crate::model::role::{Fit, Role};
use crate::model::theme::{REFERENCE, Theme, TokenId};

/// Below this contrast two colours look alike, and text is as good as invisible.
pub const FAINT: f64 = 1.6;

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
    /// The tokens that the background may be.
    backgrounds: Vec<TokenId>,
    /// The background stands out from the page.
    is_filled: bool,
}

/// Adds what the tokens of one value say about each other.
pub fn compare(candidates: &mut [Candidate]) {
    let is_stray = |own: Features| {
        [ComponentForeign, ComponentPartly, StateUnmatched, NamedByLook]
            .into_iter()
            .any(|feature| own.has(feature))
    };
    let is_apt = |own: &Features| !is_stray(*own) && !own.has(RoleWrong) && !own.has(RoleBorrowed);
    let mut of_apt = Features::default();
    candidates.iter().map(|own| own.features).filter(is_apt).for_each(|own| of_apt.add(own));
    let suited = candidates.iter().filter(|own| own.features.has(RoleSuits));
    let fewest_stray = suited.map(|own| own.features.stray_words()).min();
    for Candidate { features, .. } in candidates {
        let has_role =
            [RoleSuits, RoleRelated, RoleBorrowed, RoleWrong].map(|own| features.has(own));
        features.set(RivalHasRole, of_apt.has(RoleSuits) && !has_role.contains(&true));
        features.set(RivalIsPlainer, fewest_stray.is_some_and(|own| own < features.stray_words()));
        features.set(RivalMeansIt, of_apt.has(MeaningMatches) && !features.has(MeaningMatches));
        features.set(RivalHasState, of_apt.has(StateMatches) && !features.has(StateMatches));
        features.set(RivalIsNamed, of_apt.has(ComponentNamed) && !features.has(ComponentNamed));
        features.set(RivalIsGeneral, of_apt.has(RoleSuits) && is_stray(*features));
    }
}

impl<'a> Evidence<'a> {
    pub fn new(chooser: &'a Chooser, theme: &'a Theme, usage: &'a Usage<'a>) -> Self {
        Self { chooser, theme, usage, neighbours: OnceCell::new() }
    }

    /// What its name says. This much can be compared between tokens of different values.
    pub fn by_name(&self, token: TokenId) -> Features {
        let profile = self.chooser.profile(self.theme, token);
        let mut features = Features::default();
        features.set(Token, true);
        self.role(token, profile, &mut features);
        self.components(profile, &mut features);
        self.meanings(profile, &mut features);
        features
    }

    /// Without `has_rivals`, a token that never changes is spared reading the rule's other colours.
    pub fn features(&self, token: TokenId, has_rivals: bool) -> Features {
        let (profile, mut features) =
            (self.chooser.profile(self.theme, token), self.by_name(token));
        if has_rivals || profile.varies {
            self.beside_neighbours(token, profile, &mut features);
        }
        // A grey that stays may be meant to follow the theme, unless there is only one theme.
        let is_harmless = !profile.is_neutral || self.theme.modes.len() < 2;
        features.set(SteadyHue, is_harmless && !profile.varies);
        let reasons = [
            Stated,
            StatedRelated,
            RoleSuits,
            RoleRelated,
            RoleOfLabel,
            NamedByLook,
            ComponentNamed,
        ];
        let is_plain = profile.is_black_or_white && !is_harmless && !profile.varies;
        features.set(PlainUnsupported, is_plain && !reasons.iter().any(|&own| features.has(own)));
        if profile.varies {
            self.change(profile, self.chooser.fit_at(self.theme, token, self.usage), &mut features);
        }
        features
    }

    fn role(&self, token: TokenId, profile: &Profile, features: &mut Features) {
        let (usage, fit) = (self.usage, self.chooser.fit_at(self.theme, token, self.usage));
        if self.theme.tokens[token].about.roles.is_some() && fit != Fit::Unknown {
            features.set(Stated, fit == Fit::Exact);
            features.set(StatedRelated, fit == Fit::Related);
            features.set(StatedOther, fit < Fit::Unknown);
            return;
        }
        features.set(RoleSuits, fit == Fit::Exact);
        features.set(RoleRelated, fit == Fit::Related);
        features.set(RoleBorrowed, fit == Fit::Borrowed);
        features.set(RoleWrong, fit == Fit::Wrong);
        let is_fill = usage.role() == Some(Role::Background);
        features.set(LineAsFill, profile.role == Some(Role::Border) && is_fill);
        features.set(RoleOfLabel, profile.is_label && usage.property == "color");
        features.set(
            LabelMiscast,
            profile.is_label
                && profile.is_neutral
                && usage.role().is_some_and(|role| Role::Text.fit(role) == Fit::Wrong),
        );
        let has_role = profile.role.is_some();
        features.set(FillsIcon, fit == Fit::Unknown && has_role && usage.role().is_some());
    }

    /// `.card` is a card; `.card-icon` and `.card .icon` only have to do with one.
    fn components(&self, profile: &Profile, features: &mut Features) {
        let (usage, all) = (self.usage, &profile.components);
        let is_explained = |&other: &Word| {
            other.is_generic
                || other == profile.namespace
                || profile.words().any(|own| own == other)
        };
        let is_named = |word: &Word| {
            let names_it = |name: &Vec<Word>| name.contains(word) && name.iter().all(is_explained);
            usage.mentions(*word) && usage.mostly(|names| names.iter().any(names_it))
        };
        let mentioned = all.iter().filter(|&&word| usage.mentions(word)).count();
        let is_in_file = mentioned == 0 && all.iter().any(|&word| usage.file_mentions(word));
        let is_foreign = mentioned == 0 && !all.is_empty() && !is_in_file;
        features.set(ComponentNamed, mentioned == all.len() && all.iter().any(is_named));
        features.set(ComponentMentioned, mentioned > 0);
        features.set(ComponentInFile, is_in_file);
        features.set(ComponentPartly, mentioned > 0 && mentioned < all.len());
        features.set(ComponentForeign, is_foreign);
        features.set(ComponentsForeign, mentioned == 0 && all.len() > 1);
        features.set(ComponentsMany, all.len() - mentioned > 2);
        let is_elsewhere = |word: Word| !usage.mentions(word) && !usage.file_mentions(word);
        features.set(ForCode, profile.words().any(|word| word.is_for_code && is_elsewhere(word)));
        features.set(ComponentKnown, is_foreign && profile.has_known_component);
    }

    fn meanings(&self, profile: &Profile, features: &mut Features) {
        let usage = self.usage;
        static PRIMARY: LazyLock<Word> = LazyLock::new(|| Word::of("primary"));
        let (mut matched, mut unmatched) = (0, 0);
        for &word in &profile.meanings {
            if usage.mentions(word) {
                matched += 1;
                continue;
            }
            unmatched += 1;
            features.set(Primary, word == *PRIMARY);
            features.set(StatusUnmatched, word.is_status && profile.is_neutral);
        }
        features.set(MeaningMatches, matched > 0);
        features.set(MeaningsMatch, matched > 1);
        features.set(MeaningUnmatched, unmatched > 0);
        features.set(MeaningsUnmatched, unmatched > 1);
        for &state in &profile.states {
            features.set(if usage.mentions(state) { StateMatches } else { StateUnmatched }, true);
        }
        features.set(StateOfGrey, features.has(StateUnmatched) && profile.is_neutral);
        features.set(StateNearby, features.has(StateUnmatched) && usage.mentions_a_state());

        features.set(Alias, profile.is_alias);
        features.set(Numbered, profile.is_numbered);
        features.set(NamedByLook, !profile.looks.is_empty());
        features.set(LookMatches, profile.looks.iter().any(|&word| usage.mentions(word)));
        features.set(Channels, profile.holds_channels);
    }

    fn beside_neighbours(&self, token: TokenId, profile: &Profile, features: &mut Features) {
        let (neighbours, role) = (self.neighbours(), self.usage.role());
        features.set(WordOfNeighbour, profile.words().any(|word| neighbours.words.contains(&word)));
        features.set(Unreadable, self.usage.property == "color" && self.is_unreadable(token));
        let is_on_fill = matches!(role, Some(Role::Text | Role::Icon)) && neighbours.is_filled;
        features.set(OnFill, is_on_fill && profile.turns);

        // For a token such as `text-on-brand`: whether it would lie on that.
        let Some(surface) = &profile.surface else { return };
        let is_named_by = |&background: &TokenId| {
            let background = self.chooser.profile(self.theme, background);
            surface.iter().all(|&word| background.words().any(|own| own == word))
        };
        let found = if neighbours.backgrounds.iter().any(is_named_by) {
            SurfaceIsBackground
        } else if !surface.is_empty() && surface.iter().all(|&word| self.usage.mentions(word)) {
            SurfaceInSelector
        } else {
            SurfaceUnmatched
        };
        features.set(found, true);
    }

    /// A token that varies changes what people see, so these say whether the place should change.
    fn change(&self, profile: &Profile, fit: Fit, features: &mut Features) {
        let usage = self.usage;
        let is_named = [ComponentMentioned, ComponentInFile, MeaningMatches, StateMatches]
            .into_iter()
            .any(|feature| features.has(feature));
        features.set(Varies, true);
        features.set(VariesCommonplace, profile.is_commonplace && !is_named);
        features.set(VariesBlackOrWhite, profile.is_black_or_white && !is_named);
        // A step of a scale belongs to no component, and nobody writes its exact value by chance.
        let is_step = !profile.looks.is_empty() && !profile.is_commonplace;
        // The role of a sidebar's text is no reason to put it in a toast.
        let has_role = fit >= Fit::Related || features.has(RoleOfLabel);
        let has_reason = is_named || is_step || (has_role && !features.has(ComponentKnown));
        features.set(VariesUnsupported, profile.is_neutral && !has_reason);
        let is_foreign = features.has(ComponentForeign) || features.has(StateUnmatched);
        features.set(VariesForeign, profile.is_neutral && is_foreign);
        // Text is expected to stand out from the page, and a background or a border to be like it.
        let follows = match usage.role() {
            Some(Role::Text | Role::Icon) => Some(!profile.is_like_page),
            Some(Role::Background | Role::Border) => Some(profile.is_like_page),
            Some(Role::Shadow) | None => None,
        };
        let (follows, is_plain) = (follows.filter(|_| profile.turns), profile.is_black_or_white);
        features.set(FollowsPage, follows == Some(true));
        features.set(AgainstPage, follows == Some(false));
        let is_shadow = usage.role() == Some(Role::Shadow) && !usage.is_ring;
        features.set(Shadow, is_shadow && profile.is_neutral && fit != Fit::Exact);
        features.set(Artwork, is_plain && !is_named && usage.is_often_unthemed());
    }

    /// Whether text that can be read on the rule's background would vanish in another theme.
    fn is_unreadable(&self, token: TokenId) -> bool {
        let (theme, backgrounds) = (self.theme, &self.neighbours().backgrounds);
        let ratio = |background: TokenId, mode: usize| {
            let background = theme.tokens[background].paint(mode)?.over(theme.backdrop(mode));
            Some(theme.tokens[token].paint(mode)?.contrast_on(background))
        };
        let hides_it = |&background: &TokenId| {
            let mut ratios = (1..theme.modes.len()).filter_map(|mode| ratio(background, mode));
            ratios.any(|ratio| ratio < FAINT)
                && ratio(background, REFERENCE).is_some_and(|ratio| ratio >= READABLE)
        };
        !backgrounds.is_empty() && backgrounds.iter().all(hides_it)
    }

    fn neighbours(&self) -> &Neighbours {
        let Self { chooser, theme, .. } = *self;
        self.neighbours.get_or_init(|| {
            let mut neighbours = Neighbours::default();
            for (role, color) in self.usage.neighbours(theme) {
                let mut tokens = theme.with_color(color).to_vec();
                let fit = |token: TokenId| chooser.fit(theme, token, role).min(Fit::Unknown);
                let best = tokens.iter().map(|&token| fit(token)).max();
                tokens.retain(|&token| Some(fit(token)) == best);
                let has = |word: &Word, token| {
                    chooser.profile(theme, token).words().any(|own| own == *word)
                };
                if let Some(&first) = tokens.first() {
                    let words = chooser.profile(theme, first).words();
                    neighbours
                        .words
                        .extend(words.filter(|word| tokens.iter().all(|&id| has(word, id))));
                }
                if role == Some(Role::Background) {
                    neighbours.is_filled = color.contrast_on(theme.backdrop(REFERENCE)) >= FAINT;
                    neighbours.backgrounds = tokens;
                }
            }
            neighbours
        })
    }
}
