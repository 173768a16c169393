//! What the project's own uses of tokens say about a choice.
//!
//! A fix adds a use. If that could make another fix safe, one guess would vouch for the next, and
//! `--fix` would have more to write than the report announced. So there are three kinds of evidence:
//!
//! - *Support* can make a fix safe, and no fix changes it. It comes from uses that names alone
//!   would not have picked, which only a person can have written, or a fix that had this support.
//! - *Doubts* count against the best token, and fixes only add to them.
//! - `Uses` counts everything, and only orders the suggestions.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::decide::Weighed;
use super::evidence::FAINT;
use super::features::Features;
use super::profile::{Look, Profile};
use super::weights::{self, Feature::*};
use super::{Chooser, Usage};
use crate::judging::context::Context;
use crate::model::finding::Reason;
use crate::model::role::{Fit, Role};
use crate::model::survey::{ByRole, Name, Place, Survey, Tally};
use crate::model::theme::{REFERENCE, Theme, TokenId};

/// Chosen uses in one role are counted up to this many. More add no support.
const ENOUGH: u32 = 2;
/// Fewer repeats of anything than this are no habit.
const FEWEST_REPEATS: u32 = 3;

/// The uses of the tokens that have one value.
#[derive(Default)]
pub struct Precedents(Vec<OfLook>);

struct OfLook {
    look: Look,
    all: Tally,
    /// The uses that names do not explain, up to `ENOUGH`.
    chosen: ByRole,
}

impl Precedents {
    /// `tokens` have one value.
    pub fn of(context: &Context, tokens: &[TokenId]) -> Arc<Self> {
        let (chooser, survey) = (context.indexed.chooser(), context.project.survey());
        let key = FxBuildHasher.hash_one(tokens);
        chooser.precedents.get(survey, key, || Arc::new(Self::count(context, tokens)))
    }

    fn count(context: &Context, tokens: &[TokenId]) -> Self {
        let Context { theme, settings, .. } = *context;
        let (chooser, mut found) = (context.indexed.chooser(), Vec::<OfLook>::new());
        for &token in tokens {
            let (name, profile) = (&*theme.tokens[token].name, chooser.profile(theme, token));
            let (look, equals) =
                (profile.look, profile.color.map_or(tokens, |own| theme.with_color(own)));
            for (file, used) in context.project.survey().uses_of(profile.name) {
                let at = found.iter().position(|own| own.look == look).unwrap_or_else(|| {
                    found.push(OfLook { look, all: Tally::default(), chosen: ByRole::default() });
                    found.len() - 1
                });
                found[at].all.add(used.place);
                let chosen = &mut found[at].chosen[used.place.role as usize];
                let by_names = || {
                    let usage = Usage::surveyed(file, used, settings.tolerance);
                    Weighed::by_names(chooser, theme, equals, &usage).safe_look() == Some(look)
                };
                if *chosen < ENOUGH
                    && !settings.prefer.values().any(|own| own.may_give(name, used.place.role))
                    && !used.is_explained.get_or_init(by_names)
                {
                    *chosen += 1;
                }
            }
        }
        Self(found)
    }

    fn of_look(&self, look: Look) -> Option<&OfLook> {
        self.0.iter().find(|own| own.look == look)
    }

    pub fn in_role(&self, role: Role) -> u32 {
        self.0.iter().map(|own| own.all.in_role(role)).sum()
    }

    pub fn support(&self, look: Look, role: Role, features: &mut Features) {
        let Some(OfLook { chosen, .. }) = self.of_look(look) else { return };
        let here = chosen[role as usize];
        features.set(ChosenOnce, here > 0);
        features.set(Chosen, here == ENOUGH);
    }

    /// For a look that is not the best. `places` counts the value's uses and literals in the role,
    /// and so stays the same when a literal is fixed.
    pub fn rivalry(&self, look: Look, place: Place, places: u32, features: &mut Features) {
        let Some(OfLook { all, .. }) = self.of_look(look) else { return };
        let uses = all.in_role(place.role);
        features.set(RivalUsual, uses > 0 && 12 * uses >= places);
        features.set(RivalDominant, uses > 0 && 3 * uses >= places);
        features.set(RivalInFile, all.in_file(place) > 0);
        features.set(RivalInComponent, all.in_component(place) > 0);
    }

    /// For the best look, if it varies. `literals` is how often its value is written in the role.
    pub fn doubt(
        &self,
        context: &Context,
        best: &Profile,
        usage: &Usage,
        literals: u32,
    ) -> Features {
        const MANY_USES: u32 = 50;
        let mut features = Features::default();
        let Some(role) = usage.role() else { return features };
        let themed = context.project.survey().uses_by_role(context.theme);
        let own = self.of_look(best.look);
        let is_mature = themed.iter().sum::<u32>() >= MANY_USES;
        features.set(DoubtPlainLeftOver, is_mature && best.is_black_or_white);
        if best.turns && best.surface.is_none() && matches!(role, Role::Text | Role::Icon) {
            let behind = context.backdrop().color_behind(usage.node, REFERENCE);
            let page = context.theme.backdrop(REFERENCE);
            features.set(DoubtOnFill, behind.is_some_and(|own| own.contrast_on(page) >= FAINT));
        }

        let is_migrated = themed[role as usize] >= FEWEST_REPEATS * literals;
        let is_habit = literals >= FEWEST_REPEATS && literals > self.in_role(role);
        features.set(DoubtHabitual, is_migrated && is_habit && best.is_commonplace);
        if let Some(OfLook { all, .. }) = own.filter(|_| !usage.is_ring) {
            let mut alike = Role::ALL.into_iter().filter(|other| other.fit(role) >= Fit::Related);
            let is_new_role = alike.all(|other| all.in_role(other) == 0);
            features.set(DoubtOtherRoles, is_new_role && all.total() >= FEWEST_REPEATS);
        }
        features
    }
}

/// All of one token's uses, seen from one place.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    in_role: u32,
    in_file: u32,
    in_component: u32,
    in_other_roles: u32,
}

impl Chooser {
    pub(super) fn uses(&self, theme: &Theme, survey: &Survey, id: TokenId, usage: &Usage) -> Uses {
        let name: Name = self.profile(theme, id).name;
        let Some((tally, place)) = survey.tally(name).zip(usage.place) else {
            return Uses::default();
        };
        let in_role = tally.in_role(place.role);
        Uses {
            in_role,
            in_file: tally.in_file(place),
            in_component: tally.in_component(place),
            in_other_roles: tally.total() - in_role,
        }
    }
}

impl Uses {
    pub fn counts(self) -> [u32; 4] {
        [self.in_role, self.in_file, self.in_component, self.in_other_roles]
    }

    /// A token's place among the suggestions, given the score that names give it.
    pub fn rank(self, by_names: f32) -> f32 {
        use weights::{BY_NAMES, USES_IN_COMPONENT, USES_IN_FILE, USES_IN_ROLE, USES_OTHERWISE};
        let weights = [USES_IN_ROLE, USES_IN_FILE, USES_IN_COMPONENT, USES_OTHERWISE];
        BY_NAMES * by_names + self.weighted(&weights)
    }

    /// The same among tokens of different values, before their distance is taken off.
    pub fn rank_across_values(self, by_names: f32) -> f32 {
        weights::ACROSS_BY_NAMES * by_names + self.weighted(&weights::ACROSS_USES)
    }

    fn weighted(self, weights: &[f32]) -> f32 {
        let used = self.counts().into_iter().zip(weights).filter(|&(count, _)| count > 0);
        used.map(|(count, weight)| weight * (count as f32).ln_1p()).sum()
    }

    pub fn reason(self, role: Option<Role>) -> Option<Reason> {
        role.filter(|_| self.in_role > 1).map(|role| Reason::UsedAs(role, self.in_role))
    }
}
