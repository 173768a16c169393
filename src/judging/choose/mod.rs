//! Ranks the tokens that share a colour, and says whether one of them clearly wins.
//!
//! A token is scored on each kind of evidence; docs/choosing-tokens.md explains the weights.

mod block;
mod evidence;
mod explain;
mod habit;
mod partners;
mod profile;
mod site;
mod usage;
mod verdict;
mod vocabulary;
mod weights;

use super::memo::Memo;
use std::sync::OnceLock;

pub use block::Block;
pub use explain::explain;
pub use partners::Partners;
pub use site::{among, for_role, has_tints, preferred};
pub use usage::Usage;
pub use verdict::Verdict;
pub use vocabulary::{
    is_component, is_meaning, is_named_by_look, is_palette, is_state, is_status, words_of,
};

use crate::base::color::Color;
use crate::base::text::words;
use crate::model::finding::Reason;
use crate::model::role::{Fit, Role};
use crate::model::survey::{Survey, Use};
use crate::model::theme::{REFERENCE, Theme, TokenId};
use crate::model::withheld::Withheld;
use evidence::Evidence;
use habit::Habit;
use profile::Profile;

pub struct Ranked {
    pub token: TokenId,
    pub reason: Reason,
    score: f32,
    fit: Fit,
    /// Its source says which properties it is for.
    is_scoped: bool,
    habit: Habit,
    /// As in its `Profile`.
    paints: u64,
    /// It is made for a component or a state that the selector has nothing to do with.
    is_foreign: bool,
    /// The selector or the rule's background has a word of its name.
    is_named: bool,
}

impl Ranked {
    fn is_interchangeable(&self, other: &Self, theme: &Theme) -> bool {
        self.paints == other.paints
            && theme.tokens[self.token].always_equals(&theme.tokens[other.token])
    }
}

pub struct Choice {
    /// Best first, with one token for each set of interchangeable ones. Never empty.
    pub ranked: Vec<Ranked>,
    pub verdict: Verdict,
}

impl Choice {
    pub fn settled(token: TokenId, reason: &'static str) -> Self {
        let ranked = Ranked {
            token,
            reason: Reason::Because(reason),
            score: 0.0,
            fit: Fit::Exact,
            is_scoped: false,
            habit: Habit::default(),
            paints: 0,
            is_foreign: false,
            is_named: true,
        };
        Self { ranked: vec![ranked], verdict: Verdict::Clear }
    }

    /// Why the choice is one for a person to make.
    pub fn withheld(&self, theme: &Theme) -> Option<Withheld> {
        let name = || theme.tokens[self.best()].name.clone();
        match self.verdict {
            Verdict::Clear => None,
            Verdict::Tie if self.ranked.len() == 1 => Some(Withheld::SeveralRoles),
            Verdict::Tie => Some(Withheld::Tie),
            Verdict::OtherRole => Some(Withheld::OtherRole(name())),
            Verdict::OtherComponent => Some(Withheld::OtherComponent(name())),
            Verdict::OnlyEqual => Some(Withheld::OnlyEqual(name())),
            Verdict::Habitual(repeats) => Some(Withheld::Habitual(repeats)),
            Verdict::Deprecated => Some(Withheld::Deprecated(name())),
        }
    }

    pub fn best(&self) -> TokenId {
        self.ranked[0].token
    }
}

pub struct Chooser {
    /// Such as `--acme-`, if nearly every token begins so.
    pub prefix: String,
    /// First words that many tokens share, such as `acme`. They say nothing about any one token.
    namespaces: Vec<String>,
    profiles: Vec<OnceLock<Box<Profile>>>,
    has_partners: bool,
    for_role: Memo<(Color, Option<Role>), Option<TokenId>>,
    chosen_by_people: Memo<Vec<TokenId>, bool>,
}

impl Chooser {
    pub fn new(theme: &Theme) -> Self {
        let prefix = common_prefix(theme);
        Self {
            namespaces: namespaces(theme, &prefix),
            prefix,
            has_partners: theme.tokens.iter().any(|token| !token.about.partners.is_empty()),
            for_role: Memo::default(),
            chosen_by_people: Memo::default(),
            profiles: theme.tokens.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    fn profile(&self, theme: &Theme, token: TokenId) -> &Profile {
        self.profiles[token]
            .get_or_init(|| Box::new(Profile::of(&theme.tokens[token], &self.namespaces)))
    }

    /// `Token::varies`, worked out once.
    pub fn varies(&self, theme: &Theme, token: TokenId) -> bool {
        self.profile(theme, token).varies
    }

    /// How a token suits the use, and whether its source's scopes say so rather than its name.
    fn fit(&self, theme: &Theme, token: TokenId, wanted: Option<Role>) -> (Fit, bool) {
        let Some(wanted) = wanted else { return (Fit::Unknown, false) };
        match &theme.tokens[token].about.roles {
            Some(roles) if roles.contains(&wanted) => (Fit::Exact, true),
            Some(_) => (Fit::Wrong, true),
            None => (
                self.profile(theme, token).role.map_or(Fit::Unknown, |role| role.fit(wanted)),
                false,
            ),
        }
    }

    fn best_fit(&self, theme: &Theme, token: TokenId, usage: &Usage) -> (Fit, bool) {
        if self.profile(theme, token).role.is_none() && theme.tokens[token].about.roles.is_none() {
            return (Fit::Unknown, false);
        }
        let fit = self.fit(theme, token, usage.role());
        if !usage.is_ring {
            return fit;
        }
        // A ring is a shadow that draws a border. A token that is scoped to shadows comes first.
        let (as_border, is_scoped) = self.fit(theme, token, Some(Role::Border));
        fit.max((if is_scoped { as_border.min(Fit::Related) } else { as_border }, is_scoped))
    }

    /// The most suitable first, by names and by all uses.
    pub fn rank_all(
        &self,
        theme: &Theme,
        tokens: impl Iterator<Item = TokenId>,
        usage: &Usage,
    ) -> Vec<Ranked> {
        let tokens = living(theme, tokens.collect());
        rank(&Evidence::new(self, theme, usage), &tokens, |token| self.habit(theme, token, usage))
    }

    fn habit(&self, theme: &Theme, token: TokenId, usage: &Usage) -> Habit {
        Habit::of(
            usage.survey.and_then(|survey| survey.tally(self.profile(theme, token).name)),
            usage.place,
        )
    }

    /// Whether people, and not only earlier fixes, chose among these tokens. A use that names
    /// alone would have picked may be huelint's own, and a guess must not become evidence for the
    /// next guess. So the uses count only if enough of them are beyond what names explain.
    fn are_chosen_by_people(&self, theme: &Theme, tokens: &[TokenId], survey: &Survey) -> bool {
        const FEWEST: u32 = 2;
        const ONE_IN: u32 = 8;
        let all: u32 =
            tokens.iter().map(|&id| survey.use_count(self.profile(theme, id).name)).sum();
        if all < FEWEST {
            return false;
        }
        self.chosen_by_people.get(survey, tokens.to_vec(), || {
            let mut unexplained = 0;
            for &id in tokens {
                for used in survey.uses_of(self.profile(theme, id).name) {
                    let by_names = || self.names_explain(theme, id, used);
                    unexplained += u32::from(!used.is_explained.get_or_init(by_names));
                    if unexplained >= FEWEST && ONE_IN * unexplained >= all {
                        return true;
                    }
                }
            }
            false
        })
    }

    /// Whether names alone would have picked this token where the project uses it.
    fn names_explain(&self, theme: &Theme, id: TokenId, used: &Use) -> bool {
        let token = &theme.tokens[id];
        let equals = token.paint(REFERENCE).map_or(&[][..], |color| theme.with_color(color));
        self.choose(theme, equals, &Usage::surveyed(used)).is_some_and(|choice| {
            choice.verdict == Verdict::Clear && theme.tokens[choice.best()].always_equals(token)
        })
    }

    /// All the candidates, the best first.
    fn in_order(&self, theme: &Theme, candidates: &[TokenId], usage: &Usage) -> Vec<Ranked> {
        let (tokens, evidence) =
            (living(theme, candidates.to_vec()), Evidence::new(self, theme, usage));
        let habit = |token: TokenId| self.habit(theme, token, usage);
        let counts_uses =
            usage.survey.is_some_and(|survey| self.are_chosen_by_people(theme, &tokens, survey));
        let counted = |token| if counts_uses { habit(token) } else { Habit::default() };
        let mut ranked = rank(&evidence, &tokens, counted);
        prefer_a_plainer_equal(theme, &mut ranked);
        if !counts_uses {
            prefer_the_usual_equal(theme, &mut ranked, |token| habit(token).in_role);
        }
        ranked
    }

    /// `None` if there are no candidates.
    pub fn choose(&self, theme: &Theme, candidates: &[TokenId], usage: &Usage) -> Option<Choice> {
        let mut ranked = distinct(theme, self.in_order(theme, candidates, usage));
        let best = ranked.first()?;
        let (profile, habit) =
            (self.profile(theme, best.token), self.habit(theme, best.token, usage));
        let verdict = if theme.tokens[best.token].is_deprecated() {
            Verdict::Deprecated
        } else {
            let rival = ranked.get(1).map(|second| (second, self.profile(theme, second.token)));
            verdict::on(best, profile, rival, habit, usage)
        };
        if let Some(role) = usage.role().filter(|_| habit.has_role()) {
            ranked[0].reason = Reason::UsedAs(role, habit.in_role);
        }
        Some(Choice { ranked, verdict })
    }
}

/// Deprecated tokens count only if there are no others.
fn living(theme: &Theme, mut tokens: Vec<TokenId>) -> Vec<TokenId> {
    if tokens.iter().any(|&token| !theme.tokens[token].is_deprecated()) {
        tokens.retain(|&token| !theme.tokens[token].is_deprecated());
    }
    tokens
}

fn rank(evidence: &Evidence, tokens: &[TokenId], habit: impl Fn(TokenId) -> Habit) -> Vec<Ranked> {
    let score = |&token: &TokenId| evidence.score(token, habit(token), tokens.len() > 1);
    let mut ranked: Vec<Ranked> = tokens.iter().map(score).collect();
    ranked.sort_by(|a, b| b.score.total_cmp(&a.score));
    ranked
}

/// Among interchangeable tokens, any that suits is better than another component's, and a full
/// colour is better than channels.
fn prefer_a_plainer_equal(theme: &Theme, ranked: &mut [Ranked]) {
    let is_plain = |own: &Ranked| !own.is_foreign && theme.tokens[own.token].channels.is_none();
    let is_meant_for_it = |own: &Ranked| own.is_scoped && own.fit == Fit::Exact;
    let Some(best) = ranked.first().filter(|best| !is_plain(best) && !is_meant_for_it(best)) else {
        return;
    };
    let is_stand_in = |other: &Ranked| {
        is_plain(other) && other.fit >= Fit::Unknown && other.is_interchangeable(best, theme)
    };
    if let Some(position) = ranked.iter().position(is_stand_in) {
        ranked[position].score = best.score;
        ranked[..=position].rotate_right(1);
    }
}

/// Among interchangeable tokens, the one that the project writes in this role reads best.
fn prefer_the_usual_equal(theme: &Theme, ranked: &mut [Ranked], uses: impl Fn(TokenId) -> u32) {
    let [best, others @ ..] = ranked else { return };
    for other in others.iter().filter(|other| !other.is_foreign) {
        // Comparing the tokens in full costs the most, so it comes last.
        if !best.is_named
            && other.paints == best.paints
            && uses(other.token) > uses(best.token)
            && other.is_interchangeable(best, theme)
        {
            best.token = other.token;
        }
    }
}

/// Keeps the best of each set of interchangeable tokens, and no more than a person would read.
fn distinct(theme: &Theme, mut ranked: Vec<Ranked>) -> Vec<Ranked> {
    const MOST: usize = 9;
    let mut kept = 0;
    for next in 0..ranked.len() {
        let is_repeat = |other: &Ranked| other.is_interchangeable(&ranked[next], theme);
        if kept < MOST && !ranked[..kept].iter().any(is_repeat) {
            ranked.swap(kept, next);
            kept += 1;
        }
    }
    ranked.truncate(kept);
    ranked
}

fn common_prefix(theme: &Theme) -> String {
    const FEWEST_TOKENS: usize = 3;
    let middle =
        theme.tokens.get(theme.tokens.len() / 2).filter(|_| theme.tokens.len() >= FEWEST_TOKENS);
    let prefix = middle.and_then(|token| Some(&token.name[..token.name.get(2..)?.find('-')? + 3]));
    let is_common = |prefix: &&str| {
        10 * theme.tokens.iter().filter(|token| token.name.starts_with(prefix)).count()
            >= 9 * theme.tokens.len()
    };
    prefix.filter(is_common).unwrap_or_default().to_owned()
}

fn namespaces(theme: &Theme, prefix: &str) -> Vec<String> {
    const FEWEST_TOKENS: usize = 20;
    let mut counts: rustc_hash::FxHashMap<&str, usize> = rustc_hash::FxHashMap::default();
    for token in &theme.tokens {
        *counts.entry(token.name[2..].split(['-', '_']).next().unwrap_or_default()).or_default() +=
            1;
    }
    counts.retain(|_, count| *count >= FEWEST_TOKENS && 4 * *count >= theme.tokens.len());
    let mut found: Vec<&str> = counts.into_keys().chain([prefix.trim_matches('-')]).collect();
    // `--text-` is the tokens' role, and `--button-` their component, not the system's name.
    found.retain(|word| {
        !word.is_empty()
            && Role::in_name(word).is_none()
            && !words::split(word).any(|own| vocabulary::is_component(own) || is_palette(own))
    });
    found.into_iter().map(|word| format!("--{word}-")).collect()
}
