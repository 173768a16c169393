//! Ranks the tokens that share a colour, and says whether one of them clearly wins.
//!
//! A token is scored on each kind of evidence; docs/choosing-tokens.md explains the weights.

mod evidence;
mod habit;
mod profile;
mod site;
mod usage;
mod verdict;
mod vocabulary;
mod weights;

use std::sync::OnceLock;

pub use site::{among, has_tints, preferred};
pub use usage::{Block, Usage};
pub use verdict::Verdict;
pub use vocabulary::{is_palette, is_status, words_of};

use crate::model::role::{Fit, Role};
use crate::model::theme::{REFERENCE, Theme, TokenId};
use crate::model::survey::Use;
use vocabulary::Word;
use crate::model::withheld::Withheld;
use evidence::Evidence;
use habit::Habit;
use profile::Profile;
use crate::model::finding::Reason;

pub struct Ranked {
    pub token: TokenId,
    pub reason: Reason,
    score: f32,
    fit: Fit,
    /// Its source says which properties it is for.
    is_scoped: bool,
    habit: Habit,
    /// It is made for a component or a state that the selector has nothing to do with.
    is_foreign: bool,
    /// The selector or the rule's background has a word of its name.
    is_named: bool,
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
    prefix_word: Word,
    profiles: Vec<OnceLock<Box<Profile>>>,
}

impl Chooser {
    pub fn new(theme: &Theme) -> Self {
        let prefix = common_prefix(theme);
        Self {
            prefix_word: Word::of(prefix.trim_matches('-')),
            prefix,
            profiles: theme.tokens.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    fn profile(&self, theme: &Theme, token: TokenId) -> &Profile {
        self.profiles[token].get_or_init(|| {
            // A prefix such as `--text-` is the tokens' role, not the system's name.
            let prefix = if Role::in_name(&self.prefix).is_some() { "" } else { &self.prefix };
            Box::new(Profile::of(&theme.tokens[token], prefix))
        })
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
        if usage.is_ring { fit.max(self.fit(theme, token, Some(Role::Border))) } else { fit }
    }


    /// The most suitable first, by names and by all uses.
    pub fn rank_all(&self, theme: &Theme, tokens: impl Iterator<Item = TokenId>, usage: &Usage) -> Vec<Ranked> {
        let tokens = living(theme, tokens.collect());
        rank(&Evidence::new(self, theme, usage), &tokens, |token| self.habit(theme, token, usage))
    }

    fn habit(&self, theme: &Theme, token: TokenId, usage: &Usage) -> Habit {
        Habit::of(usage.survey.and_then(|survey| survey.tally(self.profile(theme, token).name)), usage.place)
    }

    /// Counts only the uses that names would not have told. The others may be huelint's own earlier
    /// fixes, and a guess must not become the evidence for the next guess.
    fn telling_habit(&self, theme: &Theme, id: TokenId, usage: &Usage) -> Habit {
        let token = &theme.tokens[id];
        let is_explained = |used: &Use| {
            let equals = token.paint(REFERENCE).map_or(&[][..], |color| theme.with_color(color));
            self.choose(theme, equals, &Usage::surveyed(used)).is_some_and(|choice| {
                choice.verdict == Verdict::Clear && theme.tokens[choice.best()].always_equals(token)
            })
        };
        let name = self.profile(theme, id).name;
        Habit::of(usage.survey.and_then(|survey| survey.unexplained(name, is_explained)), usage.place)
    }

    /// `None` if there are no candidates.
    pub fn choose(&self, theme: &Theme, candidates: &[TokenId], usage: &Usage) -> Option<Choice> {
        let (tokens, evidence) = (living(theme, candidates.to_vec()), Evidence::new(self, theme, usage));
        let mut by_all = rank(&evidence, &tokens, |token| self.habit(theme, token, usage));
        prefer_a_plainer_equal(theme, &mut by_all);
        let is_used = by_all.iter().any(|ranked| ranked.habit.total > 0);
        let mut ranked = distinct(theme, by_all);
        let best = ranked.first()?;
        let is_plain = ranked.len() == 1 && !self.varies(theme, best.token) && self.verdict(theme, &ranked) == Verdict::Clear;
        if !is_used || is_plain {
            let verdict = self.confirmed(theme, self.verdict(theme, &ranked), &ranked, usage);
            return Some(Choice { ranked, verdict });
        }

        // The telling uses decide, and all uses together have to agree.
        let mut by_telling = rank(&evidence, &tokens, |token| self.telling_habit(theme, token, usage));
        prefer_a_plainer_equal(theme, &mut by_telling);
        let by_telling = distinct(theme, by_telling);
        let mut verdict = self.verdict(theme, &by_telling);
        if !theme.tokens[by_telling[0].token].always_equals(&theme.tokens[best.token]) {
            verdict = Verdict::Tie;
        }
        let verdict = self.confirmed(theme, verdict, &ranked, usage);
        if verdict != Verdict::Clear && verdict != Verdict::Tie {
            ranked[0].token = by_telling[0].token;
        }
        Some(Choice { ranked, verdict })
    }

    fn verdict(&self, theme: &Theme, ranked: &[Ranked]) -> Verdict {
        let with_profile = |own: &'_ Ranked| self.profile(theme, own.token);
        let best = &ranked[0];
        if theme.tokens[best.token].is_deprecated() {
            return Verdict::Deprecated;
        }
        if best.fit < Fit::Unknown {
            return Verdict::OtherRole;
        }
        let against = |second: &Ranked| verdict::against_rival((best, with_profile(best)), (second, with_profile(second)));
        ranked.get(1).and_then(against).unwrap_or_else(|| verdict::on_its_own(best, with_profile(best)))
    }

    /// `by_all` is ranked by all uses.
    fn confirmed(&self, theme: &Theme, verdict: Verdict, by_all: &[Ranked], usage: &Usage) -> Verdict {
        let best = &by_all[0];
        if verdict != Verdict::Clear {
            return verdict;
        }
        if by_all.get(1).is_some_and(|second| best.score - second.score < weights::CLEAR_LEAD) {
            return Verdict::Tie;
        }
        let doubt = verdict::against_habit(best, usage).filter(|_| self.varies(theme, best.token) && !best.is_scoped);
        doubt.unwrap_or(Verdict::Clear)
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
    let Some(best) = ranked.first().filter(|best| !is_plain(best)) else { return };
    let is_stand_in = |other: &Ranked| {
        is_plain(other) && other.fit >= Fit::Unknown && theme.tokens[other.token].always_equals(&theme.tokens[best.token])
    };
    if let Some(position) = ranked.iter().position(is_stand_in) {
        ranked[position].score = best.score;
        ranked[..=position].rotate_right(1);
    }
}

/// Keeps the best of each set of interchangeable tokens, and no more than a person would read.
fn distinct(theme: &Theme, ranked: Vec<Ranked>) -> Vec<Ranked> {
    const MOST: usize = 9;
    let mut kept: Vec<Ranked> = Vec::new();
    for next in ranked {
        if kept.len() < MOST
            && !kept
                .iter()
                .any(|other| theme.tokens[other.token].always_equals(&theme.tokens[next.token]))
        {
            kept.push(next);
        }
    }
    kept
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
