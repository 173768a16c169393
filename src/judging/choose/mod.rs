//! Which token would the author write, if any?
//!
//! `evidence` and `precedent` give each candidate its features, `weights` says what those are
//! worth, and `decide` turns the scores into probabilities. `suggest` ranks tokens of other values.

mod block;
mod decide;
mod evidence;
mod features;
mod naming;
mod partners;
mod precedent;
mod profile;
mod site;
mod suggest;
#[cfg(test)]
mod tests;
mod usage;
mod vocabulary;
mod weights;

use std::sync::{Arc, OnceLock};

pub use decide::{Choice, Verdict};
pub use naming::{in_pattern, proposed_name};
pub use site::{among, example, has_tints, preferred};
pub use suggest::{Wanted, suggest};
pub use usage::Usage;
pub use vocabulary::{
    is_for_pictures, is_meaning, is_named_by_look, is_state, is_status, words_of,
};

use super::context::IndexedTheme;
use super::memo::Memo;
use crate::base::text::words;
use crate::model::role::{Fit, Role};
use crate::model::theme::{Theme, TokenId};
use precedent::Precedents;
use profile::Profile;
use vocabulary::{is_component, is_palette};

/// What is worked out once about a theme's tokens, for all files.
pub struct Chooser {
    /// Such as `--acme-`, if nearly every token begins so.
    pub prefix: String,
    /// First words that many tokens share, such as `acme`. They say nothing about any one token.
    namespaces: Vec<String>,
    profiles: Vec<OnceLock<Box<Profile>>>,
    has_partners: bool,
    /// By a hash of the tokens.
    precedents: Memo<u64, Arc<Precedents>>,
    shortlists: suggest::Shortlists,
    names: naming::Names,
}

impl IndexedTheme {
    pub fn chooser(&self) -> &Chooser {
        self.cache::<OnceLock<Chooser>>().get_or_init(|| Chooser::new(&self.theme))
    }
}

impl Chooser {
    pub fn new(theme: &Theme) -> Self {
        let prefix = common_prefix(theme);
        Self {
            namespaces: namespaces(theme, &prefix),
            prefix,
            has_partners: theme.tokens.iter().any(|token| !token.about.partners.is_empty()),
            precedents: Memo::default(),
            names: naming::Names::default(),
            shortlists: suggest::Shortlists::default(),
            profiles: theme.tokens.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    fn profile(&self, theme: &Theme, token: TokenId) -> &Profile {
        self.profiles[token]
            .get_or_init(|| Box::new(Profile::of(&theme.tokens[token], theme, &self.namespaces)))
    }

    /// `Token::varies`, worked out once.
    pub fn varies(&self, theme: &Theme, token: TokenId) -> bool {
        self.profile(theme, token).varies
    }

    /// Whether it swaps light for dark in some theme.
    pub fn turns(&self, theme: &Theme, token: TokenId) -> bool {
        self.profile(theme, token).turns
    }

    pub fn is_for(&self, theme: &Theme, token: TokenId, role: Role) -> bool {
        self.fit(theme, token, Some(role)) == Fit::Exact
    }

    /// How a token suits a role: by the roles that its source states, or else by its name.
    fn fit(&self, theme: &Theme, token: TokenId, wanted: Option<Role>) -> Fit {
        let Some(wanted) = wanted else { return Fit::Unknown };
        match &theme.tokens[token].about.roles {
            Some(roles) if roles.contains(&wanted) => Fit::Exact,
            Some(_) => Fit::Wrong,
            None => self.profile(theme, token).role.map_or(Fit::Unknown, |role| role.fit(wanted)),
        }
    }

    /// A ring is a shadow that draws a border. A token that is scoped to shadows comes first.
    fn fit_at(&self, theme: &Theme, token: TokenId, usage: &Usage) -> Fit {
        let fit = self.fit(theme, token, usage.role());
        if !usage.is_ring {
            return fit;
        }
        let as_border = self.fit(theme, token, Some(Role::Border));
        let is_scoped = theme.tokens[token].about.roles.is_some();
        fit.max(if is_scoped { as_border.min(Fit::Related) } else { as_border })
    }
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
            && !words::split(word).any(|own| is_component(own) || is_palette(own))
    });
    found.into_iter().map(|word| format!("--{word}-")).collect()
}
