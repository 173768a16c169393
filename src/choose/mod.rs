//! Ranks the tokens that share a colour, and says whether one of them clearly wins.
//!
//! A token is scored on each kind of evidence; docs/choosing-tokens.md explains the weights.

mod role;
mod usage;
mod vocabulary;

use std::sync::OnceLock;

pub use role::Role;
pub use usage::Usage;

use crate::theme::{Theme, TokenId};
use role::Fit;
use vocabulary::words_of;

/// The lead that the best token needs over every token that differs from it in some theme.
const CLEAR_LEAD: f32 = 2.0;

pub struct Ranked {
    pub token: TokenId,
    /// The evidence that counts most in its favour.
    pub reason: &'static str,
    score: f32,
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
        Self { ranked: vec![Ranked { token, reason, score: 0.0 }], verdict: Verdict::Clear }
    }

    pub fn best(&self) -> TokenId {
        self.ranked[0].token
    }
}

/// What a token's name says.
struct Profile {
    role: Option<Role>,
    /// Words such as `button` that tie it to one component.
    components: Vec<String>,
    /// Words such as `danger` or `muted`.
    meanings: Vec<String>,
    states: Vec<String>,
    is_palette: bool,
}

impl Profile {
    fn of(name: &str, prefix: &str) -> Self {
        let name = name.strip_prefix(prefix).unwrap_or(name);
        let words: Vec<String> = words_of(name).collect();
        let role = Role::in_name(name);
        let role_at = words
            .iter()
            .rposition(|word| Role::of_word(word).is_some() && Role::of_word(word) == role);
        let is_palette = words.iter().any(|word| vocabulary::is_palette(word));
        let mut profile = Self {
            role,
            components: Vec::new(),
            meanings: Vec::new(),
            states: Vec::new(),
            is_palette,
        };
        for (index, word) in words.into_iter().enumerate() {
            if Some(index) == role_at || vocabulary::is_plain(&word) {
                continue;
            }
            let is_component =
                role_at.is_some_and(|role_at| index < role_at) && !vocabulary::is_meaning(&word);
            match word {
                _ if vocabulary::is_state(&word) => profile.states.push(word),
                _ if is_component => profile.components.push(word),
                _ => profile.meanings.push(word),
            }
        }
        profile
    }

    fn words(&self) -> impl Iterator<Item = &String> {
        self.components.iter().chain(&self.meanings)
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

    /// How a token suits the use, and whether Figma's scopes say so rather than its name.
    fn fit(&self, theme: &Theme, token: TokenId, wanted: Option<Role>) -> (Fit, bool) {
        let Some(wanted) = wanted else { return (Fit::Unknown, false) };
        match wanted.fit_of_scopes(&theme.tokens[token].about.scopes) {
            Fit::Unknown => (
                self.profile(theme, token).role.map_or(Fit::Unknown, |role| role.fit(wanted)),
                false,
            ),
            scoped => (scoped, true),
        }
    }

    fn best_fit(&self, theme: &Theme, token: TokenId, usage: &Usage) -> (Fit, bool) {
        let second = usage.second_role.map(|role| self.fit(theme, token, Some(role)));
        self.fit(theme, token, usage.role).max(second.unwrap_or((Fit::Wrong, false)))
    }

    /// `None` if there are no candidates.
    pub fn choose(&self, theme: &Theme, candidates: &[TokenId], usage: &Usage) -> Option<Choice> {
        let is_living = |token: &TokenId| !theme.tokens[*token].is_deprecated();
        let has_living = candidates.iter().any(is_living);
        let eligible = candidates.iter().copied().filter(|token| !has_living || is_living(token));
        let mut ranked: Vec<Ranked> = match *candidates {
            [token] => vec![Ranked { token, reason: "the only token with this value", score: 0.0 }],
            _ => {
                let nearby = self.nearby_words(theme, usage);
                eligible.map(|token| self.score(theme, token, usage, &nearby)).collect()
            }
        };
        ranked.sort_by(|a, b| b.score.total_cmp(&a.score));
        let ranked = distinct(theme, ranked);

        let best = ranked.first()?;
        let verdict = match ranked.get(1) {
            _ if !has_living => Verdict::Deprecated,
            _ if self.best_fit(theme, best.token, usage).0 == Fit::Wrong => Verdict::OtherRole,
            Some(second) if best.score - second.score < CLEAR_LEAD => Verdict::Tie,
            _ => Verdict::Clear,
        };
        Some(Choice { ranked, verdict })
    }

    /// The words that the block's other colours have, whichever suitable token they are.
    fn nearby_words<'t>(&'t self, theme: &'t Theme, usage: &Usage) -> Vec<&'t String> {
        let mut words = Vec::new();
        for (role, tokens) in usage.neighbours(theme) {
            let suitable = tokens.iter().filter(|&&token| {
                tokens.len() == 1 || self.fit(theme, token, role).0 != Fit::Wrong
            });
            let profiles: Vec<&Profile> =
                suitable.map(|&token| self.profile(theme, token)).collect();
            let shared = |word: &&String| {
                profiles.iter().all(|profile| profile.words().any(|own| own == *word))
            };
            words.extend(profiles.iter().take(1).flat_map(|first| first.words()).filter(shared));
        }
        words
    }

    fn score(&self, theme: &Theme, token: TokenId, usage: &Usage, nearby: &[&String]) -> Ranked {
        let profile = self.profile(theme, token);
        let role = match self.best_fit(theme, token, usage) {
            (Fit::Exact, true) => (8.0, "its Figma scope suits the property"),
            (Fit::Exact, false) => (4.0, "its role suits the property"),
            (Fit::Related, _) => (3.0, "its role suits the property"),
            (Fit::Unknown, _) => (0.0, ""),
            (Fit::Wrong, _) => (-8.0, ""),
        };
        let selectors = usage.words();
        let share = |word: &String| {
            selectors.iter().filter(|words| words.contains(word)).count() as f32
                / selectors.len() as f32
        };
        let weigh = |words: &[String], present: f32, absent: f32| -> f32 {
            words.iter().map(|word| if share(word) >= 0.5 { present } else { absent }).sum()
        };
        let evidence = [
            role,
            (
                weigh(&profile.components, 3.0, -3.0) + weigh(&profile.meanings, 3.0, -0.5),
                "its name matches the selector",
            ),
            (weigh(&profile.states, 2.5, -3.0), "its state matches the selector"),
            (
                profile.words().filter(|word| nearby.contains(word)).count() as f32,
                "it goes with the rule's other colours",
            ),
            (if profile.is_palette { -0.25 } else { 0.0 }, ""),
        ];
        // The most particular evidence explains the choice best.
        let reason =
            [1, 2, 3, 0].into_iter().map(|index| evidence[index]).find(|(weight, _)| *weight > 0.0);
        Ranked {
            token,
            score: evidence.iter().map(|(weight, _)| weight).sum(),
            reason: reason.map_or("the most general token with this value", |(_, reason)| reason),
        }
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
