//! A name for a colour that the theme lacks, in the theme's own pattern.
//!
//! ```text
//! the theme's text tokens                    #2457d7 as text
//! --color-text-muted  --color-text-link      --color-text-blue-490
//! --mutedFg  --linkFg                        --blue490Fg
//! (none)                                     --blue-490
//! ```

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::color::Color;
use crate::base::text::words;
use crate::judging::context::Context;
use crate::judging::memo::Memo;
use crate::model::role::Role;
use crate::model::theme::{REFERENCE, Theme};

/// What stands before and after the part that tells one token from another.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Pattern {
    before: String,
    after: String,
    /// Between words. Empty for camel case.
    separator: &'static str,
}

#[derive(Default)]
pub struct Names {
    patterns: Memo<Option<Role>, Option<Pattern>>,
    /// Similar colours have one palette name. It goes to the one that the project writes most.
    owners: Memo<(), Arc<FxHashMap<String, Color>>>,
}

/// No two colours get the same name, and none gets a token's.
pub fn proposed_name(context: &Context, color: Color, role: Option<Role>) -> String {
    let (chooser, survey) = (context.indexed.chooser(), context.project.survey());
    let pattern = chooser.names.patterns.get(survey, role, || usual_pattern(context.theme, role?));
    let pattern = pattern.unwrap_or_else(|| {
        let before = if chooser.prefix.is_empty() { "--" } else { &chooser.prefix };
        Pattern { before: before.to_owned(), after: String::new(), separator: "-" }
    });
    let owners = chooser.names.owners.get(survey, (), || {
        let mut literals = Vec::from_iter(survey.literal_colors());
        literals.sort_unstable_by_key(|&(color, count)| (count, Reverse(color)));
        Arc::new(literals.into_iter().map(|(color, _)| (color.palette_name(), color)).collect())
    });
    let own = color.palette_name();
    let name = pattern.around(&own);
    if owners.get(&own) == Some(&color) && context.theme.id(&name).is_none() {
        return name;
    }
    let digits = color.to_string().replace(|c: char| !c.is_ascii_alphanumeric(), "");
    pattern.around(&format!("{own}-{digits}"))
}

/// A name for the role with `own`, such as `muted`, in it. `None` if no token's name has that role.
pub fn in_pattern(theme: &Theme, role: Role, own: &str) -> Option<String> {
    Some(usual_pattern(theme, role)?.around(own))
}

fn usual_pattern(theme: &Theme, role: Role) -> Option<Pattern> {
    let mut counts: BTreeMap<Pattern, usize> = BTreeMap::new();
    for token in theme.tokens.iter().filter(|token| token.paint(REFERENCE).is_some()) {
        if Role::in_name(&token.name) == Some(role) {
            for pattern in Pattern::all_in(&token.name, role) {
                *counts.entry(pattern).or_default() += 1;
            }
        }
    }
    // Of two that are as common, the longer has the words that the tokens share.
    let rank = |(own, count): &(Pattern, usize)| (*count, own.after.is_empty(), own.length());
    counts.into_iter().max_by_key(rank).map(|(pattern, _)| pattern)
}

impl Pattern {
    /// `--ds-link-text-color` gives `--ds-link-text-…`, `--…-text-color` and `--ds-…-text-color`.
    fn all_in(name: &str, role: Role) -> Vec<Self> {
        let is_camel = name.contains(|c: char| c.is_ascii_uppercase());
        let separator = ["_", "-"].into_iter().find(|own| name[2..].contains(own));
        let separator = separator.unwrap_or(if is_camel { "" } else { "-" });
        let offset = |word: &str| word.as_ptr() as usize - name.as_ptr() as usize;
        let all = Vec::from_iter(words::split(name));
        let is_role = |word: &&str| Role::of_word(&word.to_lowercase()) == Some(role);
        let Some(at) = all.iter().position(is_role) else { return Vec::new() };
        let before = format!("{}{separator}", &name[..offset(all[at]) + all[at].len()]);
        let mut found = vec![Self { before, after: String::new(), separator }];
        let after = format!("{separator}{}", &name[offset(all[at])..]);
        for word in &all[..at] {
            found.push(Self {
                before: name[..offset(word)].into(),
                after: after.clone(),
                separator,
            });
        }
        found
    }

    fn length(&self) -> usize {
        self.before.len() + self.after.len()
    }

    /// `own` is in kebab case.
    fn around(&self, own: &str) -> String {
        let mut own = own.replace('-', self.separator);
        if self.separator.is_empty() && self.before != "--" {
            own[..1].make_ascii_uppercase();
        }
        format!("{}{own}{}", self.before, self.after)
    }
}
