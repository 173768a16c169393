//! Names a colour in a role by what its selectors and variables say that it is for.

use std::collections::BTreeMap;

use crate::judging::choose::{is_component, is_meaning, is_palette, is_state, words_of};
use crate::model::role::Role;
use crate::model::syntax::selector::BlockContext;
use crate::output::audit::Use;

pub fn prefix(role: Role) -> &'static str {
    if role == Role::Background { "bg" } else { role.name() }
}

/// The wanted word that most of the uses have, if at least half of them do.
fn usual_word(uses: &[&Use], is_wanted: impl Fn(&str) -> bool) -> Option<String> {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for usage in uses {
        let context = BlockContext::of_list(&usage.selector);
        let first = context.selectors().first().cloned().unwrap_or_default();
        let is_link = first.compounds.len() == 1 && first.has("a");
        let mut words: Vec<String> = (first.parts().flat_map(|part| words_of(part.name())))
            .chain(words_of(&usage.spelling).filter(|_| usage.spelling.contains(['$', '@'])))
            .map(String::from)
            .collect();
        words.extend(is_link.then(|| "link".to_owned()));
        words.sort();
        words.dedup();
        for word in words.into_iter().filter(|word| is_wanted(word)) {
            *counts.entry(word).or_default() += 1;
        }
    }
    let (word, count) = counts.into_iter().max_by_key(|(_, count)| *count)?;
    (2 * count >= uses.len()).then_some(word)
}

/// Such as `danger-hover`, best first. None if nothing tells.
pub fn purposes(uses: &[&Use]) -> Vec<String> {
    if uses.iter().any(|usage| usage.is_on_page()) {
        return vec!["default".to_owned()];
    }
    if uses.iter().any(|usage| usage.selector == "a") {
        return vec!["link".to_owned()];
    }
    // In a token's name, `light` and `dark` would be read as a theme.
    let meaning = usual_word(uses, |word| {
        is_meaning(word) && !word.starts_with("light") && !word.starts_with("dark")
            || word == "link"
    })
    .or_else(|| {
        uses.iter()
            .any(|usage| words_of(&usage.selector).any(|word| word == "muted"))
            .then(|| "muted".to_owned())
    });
    let component = usual_word(uses, |word| is_component(word) || word == "alert");
    let subject = meaning.clone().or_else(|| usual_word(uses, is_palette));
    let state = usual_word(uses, is_state);
    let joined = |parts: &[&Option<String>]| {
        parts.iter().copied().flatten().cloned().collect::<Vec<_>>().join("-")
    };
    let names = [
        joined(&[&meaning.or(component.clone()), &state]),
        joined(&[&component, &subject, &state]),
    ];
    names.into_iter().filter(|name| !name.is_empty()).collect()
}
