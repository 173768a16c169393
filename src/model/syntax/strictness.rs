//! Values that browsers drop although lightningcss parses them, such as `border: 1 solid red`.
//!
//! A term that a preprocessor has yet to fill in is taken to be right.

use super::property;
use crate::base::color::Color;
use crate::base::text::{as_call, split_top_level};

/// `name` is in lower case.
pub fn browsers_drop(name: &str, value: &str) -> bool {
    let name = property::unprefixed(name);
    let layers: Vec<Vec<&str>> = split_top_level(value, b',').into_iter().map(terms).collect();
    if layers.iter().flatten().any(|term| has_bad_arguments(term)) {
        return true;
    }
    match name {
        "box-shadow" => layers.iter().any(|layer| is_bad_shadow(layer, layers.len(), true)),
        "text-shadow" => layers.iter().any(|layer| is_bad_shadow(layer, layers.len(), false)),
        "background" => {
            // Only the last layer may have a colour.
            let mut upper = layers[..layers.len() - 1].iter().flatten();
            upper.any(|term| Color::parse(term).is_some())
                || layers.iter().flatten().any(|term| lacks_unit(term))
        }
        _ if property::is_line_shorthand(name) => {
            let is_bad_width = |term: &&str| {
                lacks_unit(term) || is_negative(term) || (is_length(term) && term.ends_with('%'))
            };
            layers.iter().flatten().any(is_bad_width)
        }
        "text-decoration" => layers.iter().flatten().any(|term| lacks_unit(term)),
        _ => false,
    }
}

fn terms(layer: &str) -> Vec<&str> {
    split_top_level(layer, b' ').into_iter().filter(|term| !term.is_empty()).collect()
}

fn is_length(term: &str) -> bool {
    term.trim_start_matches(['-', '+'])
        .starts_with(|first: char| first.is_ascii_digit() || first == '.')
}

fn lacks_unit(term: &str) -> bool {
    is_length(term) && term.parse::<f32>().is_ok_and(|number| number != 0.0)
}

fn is_negative(term: &str) -> bool {
    term.starts_with('-')
        && is_length(term)
        && term.contains(|digit: char| ('1'..='9').contains(&digit))
}

fn is_bad_shadow(layer: &[&str], layers: usize, is_box: bool) -> bool {
    let has = |word: &str| layer.iter().any(|term| term.eq_ignore_ascii_case(word));
    let lengths: Vec<&str> = layer.iter().copied().filter(|term| is_length(term)).collect();
    // After a variable or a `calc()`, the third length that shows may not be the blur.
    let first = layer
        .iter()
        .position(|term| !term.eq_ignore_ascii_case("inset") && Color::parse(term).is_none());
    let blur = first
        .and_then(|first| layer.get(first..first + 3))
        .filter(|three| three.iter().all(|term| is_length(term)));
    (has("none") && (layers > 1 || layer.len() > 1))
        || lengths.iter().any(|length| lacks_unit(length) || length.ends_with('%'))
        || blur.is_some_and(|three| is_negative(three[2]))
        || (!is_box && (lengths.len() > 3 || has("inset")))
}

fn has_bad_arguments(term: &str) -> bool {
    let Some((function, arguments)) = as_call(term) else { return false };
    let function = function.to_ascii_lowercase();
    if function == "drop-shadow" {
        return is_bad_shadow(&terms(arguments), 1, false);
    }
    let parts = split_top_level(arguments, b',');
    function.ends_with("-gradient")
        && !function.starts_with('-')
        && (matches!(parts[0], "top" | "left" | "right" | "bottom")
            || parts.into_iter().flat_map(terms).any(lacks_unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dropped_and_kept() {
        let drops = |declaration: &str| {
            declaration.split_once(": ").is_some_and(|(name, value)| browsers_drop(name, value))
        };
        for dropped in [
            "border: 1 solid red",
            "outline: -1px solid red",
            "border-top: 5% solid red",
            "text-shadow: 0 0 2px 1px red",
            "box-shadow: inset 0 0 -2px red",
            "box-shadow: 0 1 2px red",
            "box-shadow: none, 0 0 1px red",
            "filter: blur(1px) drop-shadow(0 0 1px 1px red)",
            "background: red, url(a.png)",
            "background: linear-gradient(90, red, tan)",
        ] {
            assert!(drops(dropped), "{dropped}");
        }
        for kept in [
            "border: 0 solid red",
            "box-shadow: -1px -1px 0 -2px red",
            "box-shadow: 0 $y 2px -1px red",
            "background: url(a.png) -1px 0, red",
            "background: linear-gradient(red 0, tan 50%)",
        ] {
            assert!(!drops(kept), "{kept}");
        }
    }
}
