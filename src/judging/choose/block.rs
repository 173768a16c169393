//! What the selectors of one block say, for all the colours in it.

use std::cell::OnceCell;
use std::sync::Arc;

use super::vocabulary::{Word, words};
use crate::model::survey::Surroundings;
use crate::model::syntax::selector::{Part, Selector, bem_block};

/// The words of each class or element that selects the styled element itself.
pub type Names = Vec<Vec<Word>>;

pub struct SelectorWords {
    pub surroundings: Arc<Surroundings>,
    /// The words that at least half of its selectors have.
    pub usual_words: Vec<Word>,
    /// For each selector. They matter only once a token's component is among the usual words.
    names: OnceCell<Vec<Names>>,
}

impl SelectorWords {
    pub fn new(surroundings: Arc<Surroundings>) -> Self {
        let selectors = for_each_selector(&surroundings, words_in);
        let mut counts: Vec<(Word, usize)> = Vec::new();
        for words in &selectors {
            for (index, word) in words.iter().enumerate() {
                match counts.iter_mut().find(|(known, _)| known == word) {
                    _ if words[..index].contains(word) => {}
                    Some((_, count)) => *count += 1,
                    None => counts.push((*word, 1)),
                }
            }
        }
        counts.retain(|(_, count)| 2 * count >= selectors.len());
        let usual_words = counts.into_iter().map(|(word, _)| word).collect();
        Self { surroundings, usual_words, names: OnceCell::new() }
    }

    /// Whether the names of at least half of the selectors pass the test.
    pub fn mostly(&self, test: impl Fn(&Names) -> bool) -> bool {
        let selectors = self.names.get_or_init(|| for_each_selector(&self.surroundings, names_in));
        2 * selectors.iter().filter(|names| test(names)).count() >= selectors.len()
    }
}

/// What `read` finds in each selector. A mixin's or a component's name counts as a class around it.
fn for_each_selector<T>(
    surroundings: &Surroundings,
    read: fn(&Selector, &[Box<str>]) -> Vec<T>,
) -> Vec<Vec<T>> {
    let context = &surroundings.context;
    if context.selectors().is_empty() {
        return vec![read(&Selector::default(), &context.names)];
    }
    context.selectors().iter().map(|selector| read(selector, &context.names)).collect()
}

fn words_in(selector: &Selector, outer: &[Box<str>]) -> Vec<Word> {
    let mut found: Vec<Word> = outer.iter().flat_map(|name| words(name)).collect();
    for part in selector.parts() {
        found.extend(words(part.name()));
        // These elements are components without a class to say so.
        if let Part::Element(element) = part {
            match &**element {
                "a" => found.push(Word::of("link")),
                "textarea" | "select" => found.push(Word::of("input")),
                "tr" | "td" | "th" => found.push(Word::of("table")),
                _ => {}
            }
        }
    }
    found
}

fn names_in(selector: &Selector, outer: &[Box<str>]) -> Names {
    let mut names: Vec<&str> = selector.subject().iter().map(Part::name).collect();
    if selector.compounds.len() <= 1 && selector.subject().iter().all(is_state) {
        names.extend(outer.last().map(|name| &**name));
    }
    names.into_iter().map(|name| words(bem_block(name)).collect()).collect()
}

fn is_state(part: &Part) -> bool {
    !matches!(part, Part::Element(_) | Part::Class(_) | Part::Id(_))
}
