//! Sass's `or`, `and`, `==`, `!=` and `not`, from the loosest to the tightest.

use super::value::{Constant, Names, term};
use crate::base::text::split_top_level;

/// `text` has single spaces, also around its operators. `None` if its value is not certain.
pub fn expression(text: &str, names: &mut Names) -> Option<Constant> {
    let words = split_top_level(text, b' ');
    // Anything but terms with an operator between each two is a list or a sum.
    let mut wants_term = true;
    for word in &words {
        match (*word, wants_term) {
            ("not", true) => {}
            ("or" | "and" | "==" | "!=", false) => wants_term = true,
            (_, true) => wants_term = false,
            (_, false) => return None,
        }
    }
    if wants_term || (words.len() > 1 && split_top_level(text, b',').len() > 1) {
        return None;
    }
    let mut value = Constant::Unknown;
    for alternative in words.split(|word| *word == "or") {
        for part in alternative.split(|word| *word == "and") {
            value = comparison(part, names)?;
            if words.len() == 1 || !value.is_true()? {
                break;
            }
        }
        if words.len() == 1 || value.is_true()? {
            break;
        }
    }
    Some(value)
}

fn comparison(words: &[&str], names: &mut Names) -> Option<Constant> {
    let Some(at) = words.iter().position(|word| matches!(*word, "==" | "!=")) else {
        return negation(words, names);
    };
    let (left, right) = (negation(&words[..at], names)?, negation(&words[at + 1..], names)?);
    Some(Constant::Bool(left.equals(&right)? == (words[at] == "==")))
}

fn negation(words: &[&str], names: &mut Names) -> Option<Constant> {
    match words {
        [only] => term(only, names),
        ["not", only] => Some(Constant::Bool(!term(only, names)?.is_true()?)),
        _ => None,
    }
}
