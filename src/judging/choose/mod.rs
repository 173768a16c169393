//! Ranks the tokens that share a colour, and says whether one of them clearly wins.
//!
//! A token is scored on each kind of evidence; docs/choosing-tokens.md explains the weights.

mod evidence;
mod profile;
mod site;
mod usage;
mod vocabulary;
mod weights;

use std::sync::OnceLock;

pub use site::{among, preferred};
pub use usage::Usage;
pub use vocabulary::{is_palette, is_status, words_of};

use crate::model::role::{Fit, Role};
use crate::model::theme::{Theme, TokenId};
use crate::model::withheld::Withheld;
use evidence::Evidence;
use profile::Profile;

/// The lead that the best token needs over every token that differs from it in some theme.
const CLEAR_LEAD: f32 = 2.0;

pub struct Ranked {
    pub token: TokenId,
    /// The evidence that counts most in its favour.
    pub reason: &'static str,
    score: f32,
    /// It is made for a component that the selector has nothing to do with.
    is_foreign: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Clear,
    Tie,
    OtherRole,
    Deprecated,
}

pub struct Choice {
    /// Best first, with one token for each set of interchangeable ones. Never empty.
    pub ranked: Vec<Ranked>,
    pub verdict: Verdict,
}

impl Choice {
    pub fn settled(token: TokenId, reason: &'static str) -> Self {
        Self {
            ranked: vec![Ranked { token, reason, score: 0.0, is_foreign: false }],
            verdict: Verdict::Clear,
        }
    }

    /// Why the choice is one for a person to make.
    pub fn withheld(&self, theme: &Theme) -> Option<Withheld> {
        let name = || theme.tokens[self.best()].name.clone();
        match self.verdict {
            Verdict::Clear => None,
            Verdict::Tie if self.ranked.len() == 1 => Some(Withheld::SeveralRoles),
            Verdict::Tie => Some(Withheld::Tie),
            Verdict::OtherRole => Some(Withheld::OtherRole(name())),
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
    profiles: Vec<OnceLock<Box<Profile>>>,
}

impl Chooser {
    pub fn new(theme: &Theme) -> Self {
        Self {
            prefix: common_prefix(theme),
            profiles: theme.tokens.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    fn profile(&self, theme: &Theme, token: TokenId) -> &Profile {
        self.profiles[token].get_or_init(|| {
            // A prefix such as `--text-` is the tokens' role, not the system's name.
            let prefix = if Role::in_name(&self.prefix).is_some() { "" } else { &self.prefix };
            Box::new(Profile::of(&theme.tokens[token].name, prefix))
        })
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
        let (role, second) = usage.roles();
        let second = second.map(|role| self.fit(theme, token, Some(role)));
        self.fit(theme, token, role).max(second.unwrap_or((Fit::Wrong, false)))
    }

    /// Nothing speaks for a status colour such as `info`, and its rival is merely of another role.
    fn wins_by_default(&self, theme: &Theme, best: &Ranked, second: &Ranked) -> bool {
        let [own, rival] = [best, second].map(|ranked| self.profile(theme, ranked.token));
        best.score < 0.0
            && own
                .meanings
                .iter()
                .any(|word| vocabulary::is_status(word) && !rival.meanings.contains(word))
    }

    /// The most suitable first. Deprecated tokens count only if there are no others.
    pub fn rank_all(
        &self,
        theme: &Theme,
        tokens: impl Iterator<Item = TokenId>,
        usage: &Usage,
    ) -> Vec<Ranked> {
        let (deprecated, living): (Vec<_>, Vec<_>) =
            tokens.partition(|&token| theme.tokens[token].is_deprecated());
        let evidence = Evidence::gather(self, theme, usage);
        let eligible = if living.is_empty() { deprecated } else { living };
        let mut ranked: Vec<Ranked> =
            eligible.into_iter().map(|token| evidence.score(token)).collect();
        ranked.sort_by(|a, b| b.score.total_cmp(&a.score));
        ranked
    }

    /// `None` if there are no candidates.
    pub fn choose(&self, theme: &Theme, candidates: &[TokenId], usage: &Usage) -> Option<Choice> {
        let ranked = match *candidates {
            [] => return None,
            [only] => Choice::settled(only, "the only token with this value").ranked,
            _ => self.rank(theme, candidates, usage),
        };
        let best = ranked.first()?;
        let verdict = match ranked.get(1) {
            _ if theme.tokens[best.token].is_deprecated() => Verdict::Deprecated,
            _ if self.best_fit(theme, best.token, usage).0 < Fit::Unknown => Verdict::OtherRole,
            Some(second) if best.score - second.score < CLEAR_LEAD => Verdict::Tie,
            Some(second)
                if best.is_foreign && self.best_fit(theme, second.token, usage).0 != Fit::Wrong =>
            {
                Verdict::Tie
            }
            Some(second) if self.wins_by_default(theme, best, second) => Verdict::Tie,
            _ => Verdict::Clear,
        };
        Some(Choice { ranked, verdict })
    }

    fn rank(&self, theme: &Theme, candidates: &[TokenId], usage: &Usage) -> Vec<Ranked> {
        let mut ranked = self.rank_all(theme, candidates.iter().copied(), usage);
        // Among interchangeable tokens, any that suits is better than another component's.
        let is_stand_in = |other: &&Ranked| {
            !other.is_foreign
                && self.best_fit(theme, other.token, usage).0 >= Fit::Unknown
                && theme.tokens[other.token].always_equals(&theme.tokens[ranked[0].token])
        };
        if let Some(stand_in) = ranked
            .first()
            .filter(|best| best.is_foreign)
            .and_then(|_| ranked.iter().find(is_stand_in))
        {
            (ranked[0].token, ranked[0].reason) = (stand_in.token, stand_in.reason);
        }
        distinct(theme, ranked)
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
