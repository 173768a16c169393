//! What the selectors of one block say, for all the colours in it.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::sync::Arc;

use super::vocabulary::{Word, words};
use crate::base::text::{split_name, split_parenthesized, split_top_level};
use crate::model::survey::Surroundings;
use crate::model::syntax::selector::bem_block;

/// The words of each class or element that selects the styled element itself.
pub type Names = Vec<Vec<Word>>;

pub struct Block {
    pub surroundings: Arc<Surroundings>,
    /// The words that at least half of its selectors have.
    pub usual_words: Vec<Word>,
    /// For each selector. They matter only once a token's component is among the usual words.
    names: OnceCell<Vec<Names>>,
}

impl Block {
    pub fn new(surroundings: Arc<Surroundings>) -> Self {
        let selectors = for_each_selector(&surroundings, add_words);
        let mut usual_words = Vec::new();
        for &word in selectors.iter().flatten() {
            let having = || selectors.iter().filter(|words| words.contains(&word)).count();
            if !usual_words.contains(&word) && 2 * having() >= selectors.len() {
                usual_words.push(word);
            }
        }
        Self { surroundings, usual_words, names: OnceCell::new() }
    }

    /// Whether the names of at least half of the selectors pass the test.
    pub fn mostly(&self, test: impl Fn(&Names) -> bool) -> bool {
        let selectors = self.names.get_or_init(|| for_each_selector(&self.surroundings, add_names));
        2 * selectors.iter().filter(|names| test(names)).count() >= selectors.len()
    }
}

/// For each selector in the rule's list, what `add` finds in the enclosing rules and then in it.
fn for_each_selector<T: Clone>(
    surroundings: &Surroundings,
    add: fn(&mut Vec<T>, &str),
) -> Vec<Vec<T>> {
    const MOST_SELECTORS: usize = 32;
    let (own, outer) =
        surroundings.selectors.split_last().map_or(("", &[][..]), |(own, outer)| (own, outer));
    let mut shared = Vec::new();
    for list in outer {
        add(&mut shared, &without_negations(list));
    }
    let mut selectors = Vec::new();
    for text in split_top_level(own, b',').into_iter().take(MOST_SELECTORS) {
        let mut found = shared.clone();
        add(&mut found, &without_negations(text));
        selectors.push(found);
    }
    selectors
}

/// What `:not()` excludes is no evidence for the element.
fn without_negations(selector: &str) -> Cow<'_, str> {
    if !selector.contains('(') {
        return selector.into();
    }
    let (mut kept, mut rest) = (String::new(), selector);
    while let Some(at) = rest.find(":not(") {
        kept.push_str(&rest[..at]);
        rest = split_parenthesized(&rest[at + ":not".len()..]).map_or("", |(_, after)| after);
    }
    (kept + rest).into()
}

fn add_words(found: &mut Vec<Word>, selector: &str) {
    found.extend(words(selector));
    // These elements are components without a class to say so.
    for compound in selector.split([' ', '>', '+', '~']) {
        match split_name(compound).0 {
            "a" => found.push(Word::of("link")),
            "textarea" | "select" => found.push(Word::of("input")),
            "tr" | "td" | "th" => found.push(Word::of("table")),
            _ => {}
        }
    }
}

fn add_names(names: &mut Names, selector: &str) {
    let subject = selector.rsplit([' ', '>', '+', '~']).next().unwrap_or_default();
    if !subject.starts_with('&') {
        names.clear();
    }
    for name in subject.split(['.', '#', ':', '[']).filter(|name| !name.is_empty()) {
        names.push(words(bem_block(name.trim_start_matches('-'))).collect());
    }
}
