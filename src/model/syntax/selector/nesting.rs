//! Turns the selectors of nested rules, in any dialect, into the plain CSS that they stand for.
//!
//! This works on text, because Sass's `&-title` makes a new name and not a new compound.

use super::COMPUTED;
use crate::base::limits;
use crate::base::text::{is_name_byte, split_top_level};

/// The full selectors of the rule `list` inside a rule with the `outer` ones.
/// `None` if they are past the limit, since nested lists multiply.
pub fn nest(outer: &[String], list: &str) -> Option<Vec<String>> {
    let (mut nested, mut bytes) = (Vec::new(), 0);
    // Less's guard says when the rule is compiled, and not what it selects. Nearly no list has
    // one, and `contains` shows that faster than `find`.
    let guard = list.contains(" when ").then(|| list.find(" when ")).flatten();
    let list = &list[..guard.unwrap_or(list.len())];
    for own in split_top_level(list, b',').into_iter().filter(|own| !own.is_empty()) {
        let own = plain(own);
        let parents = own.matches('&').count();
        if outer.is_empty() {
            nested.push(if parents > 0 { without_parent(&own) } else { own });
            continue;
        }
        for parent in outer {
            bytes += own.len() + parents.max(1) * parent.len();
            if bytes > limits::SELECTOR_BYTES {
                return None;
            }
            nested.push(match parents {
                0 => format!("{parent} {own}"),
                _ => own.replace('&', parent),
            });
        }
    }
    Some(nested)
}

/// In a mixin, `&:hover` is about whichever element includes it, and `&-title` about its class.
fn without_parent(selector: &str) -> String {
    let mut pieces = selector.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.bytes().next().is_some_and(is_name_byte) {
            true => text.extend(['.', COMPUTED, COMPUTED]),
            false => text.push_str(":scope"),
        }
        text.push_str(piece);
    }
    text
}

/// One selector without what only preprocessors and frameworks understand.
fn plain(selector: &str) -> String {
    const PIERCING: [&str; 4] = [">>>", "/deep/", "::ng-deep", "::v-deep"];
    let mut text = match selector.contains('{') {
        true => without_interpolation(selector),
        false => selector.to_owned(),
    };
    if !["deep", ">>>", "%"].iter().any(|sign| text.contains(sign)) {
        return text;
    }
    text = text.replace("::v-deep(", ":deep(");
    for combinator in PIERCING {
        if text.contains(combinator) {
            text = text.replace(combinator, " * ");
        }
    }
    // Sass's `%placeholder` is a class that other rules extend.
    if text.starts_with('%') { text.replacen('%', ".", 1) } else { text.replace(" %", " .") }
}

/// `.btn-#{$size}` becomes one name, which keeps the words of the expression between two marks.
fn without_interpolation(selector: &str) -> String {
    let (mut text, mut depth) = (String::with_capacity(selector.len()), 0usize);
    for character in selector.chars() {
        match character {
            '{' if depth == 0 && !text.ends_with('\\') => {
                if text.ends_with(['#', '@', '$']) {
                    text.pop();
                }
                text.push(COMPUTED);
                depth = 1;
            }
            '{' if depth > 0 => depth += 1,
            '}' if depth > 0 => {
                depth -= 1;
                text.extend((depth == 0).then_some(COMPUTED));
            }
            _ if depth > 0 && !character.is_alphanumeric() => text.push('-'),
            _ => text.push(character),
        }
    }
    // Sass's `#{&}__title` is the parent's own name.
    match selector.contains("#{&}") {
        true => text.replace(&format!("{COMPUTED}-{COMPUTED}"), "&"),
        false => text,
    }
}
