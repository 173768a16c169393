//! `no-unknown-variable`: a `var()` that looks like a token and is defined nowhere.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, quoted};
use crate::base::text::lowercase;
use crate::model::finding::{Finding, Reason, Rule, Suggestion};
use crate::model::theme::{Theme, TokenId};

/// The tokens, grouped by the length of their names and the letters in them, to rule most out cheaply.
#[derive(Default)]
struct Spellings(OnceLock<BTreeMap<(usize, u32), Vec<TokenId>>>);

fn letters(name: &str) -> u32 {
    name.bytes()
        .filter(u8::is_ascii_alphabetic)
        .fold(0, |set, letter| set | 1 << (letter.to_ascii_lowercase() - b'a'))
}

/// The number of typos between two names, or more than `most`.
fn distance(a: &str, b: &str, most: usize) -> usize {
    // A typo adds or removes at most two bytes, and counting those is far cheaper than aligning.
    let mut surplus = [0_i16; 256];
    a.bytes().for_each(|byte| surplus[usize::from(byte)] += 1);
    b.bytes().for_each(|byte| surplus[usize::from(byte)] -= 1);
    let unmatched: i16 = surplus.iter().map(|count| count.abs()).sum();
    if unmatched as usize > 2 * most { most + 1 } else { strsim::osa_distance(a, b) }
}

impl Spellings {
    /// The token that `name` is most likely a typo for.
    fn closest(&self, theme: &Theme, name: &str) -> Option<TokenId> {
        let typos = match name.len() {
            ..=5 => 0,
            6..=13 => 1,
            14..=200 => 2,
            _ => return None,
        };
        let groups = self.0.get_or_init(|| {
            let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for (id, token) in theme.tokens.iter().enumerate() {
                groups.entry((token.name.len(), letters(&token.name))).or_default().push(id);
            }
            groups
        });
        let (own, lower) = (letters(name), lowercase(name));
        groups
            .range((name.len() - typos, 0)..=(name.len() + typos, u32::MAX))
            .filter(|((_, other), _)| (own ^ other).count_ones() as usize <= 2 * typos)
            .flat_map(|(_, tokens)| tokens)
            .map(|&id| (distance(&lower, &lowercase(&theme.tokens[id].name), typos), id))
            .filter(|(distance, _)| *distance <= typos)
            .min()
            .map(|(_, id)| id)
    }
}

pub fn check(context: &Context) -> Vec<Finding> {
    let Context { sheet, theme, indexed, .. } = *context;
    let defined_here: OnceCell<FxHashSet<&str>> = OnceCell::new();
    let mut spellings = FxHashMap::default();
    let mut findings = Vec::new();
    for usage in &sheet.var_uses {
        let name = usage.name.of(sheet.text);
        let is_local = || {
            defined_here
                .get_or_init(|| sheet.definitions.iter().map(|&id| sheet.head(id)).collect())
                .contains(name)
        };
        if theme.id(name).is_some() || name.contains('\\') || !name.starts_with("--") || is_local()
        {
            continue;
        }
        let meant = *spellings
            .entry(name)
            .or_insert_with(|| indexed.cache::<Spellings>().closest(theme, name));
        // With a fallback, an undefined name is how a component offers a setting.
        let has_prefix =
            !indexed.chooser().prefix.is_empty() && name.starts_with(&indexed.chooser().prefix);
        let looks_like_token = meant.is_some() || (has_prefix && usage.fallback.is_none());
        if !looks_like_token || theme.provided.has(name) || context.project.defines(name) {
            continue;
        }
        let mut message = format!("{} is not defined in the theme or the project", quoted(name));
        message.extend(meant.map(|token| format!("; did you mean {}?", theme.tokens[token].name)));
        let suggest = |token: TokenId| {
            let replacement = context.offers_choices.then(|| {
                crate::base::text::escape::css_name(&theme.tokens[token].name).into_owned()
            });
            Suggestion {
                token,
                distance: 0.0,
                reason: Reason::Because("its name is spelt nearly the same"),
                replacement,
            }
        };
        let suggestions = meant.map(suggest).into_iter().collect();
        findings.push(Finding {
            suggestions,
            ..Finding::new(Rule::NoUnknownVariable, usage.name, usage.node, message)
        });
    }
    findings
}
