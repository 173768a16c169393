//! The token has a name that is hard to write.

use super::Placement;
use crate::base::text::{escape, is_name_byte};
use crate::model::withheld::Withheld;

/// Some preprocessors would read `--1` or `--é` as an expression, and a script would eat an escape.
pub fn check_writable(placement: &Placement) -> Option<Withheld> {
    if !placement.site.writing.needs_plain_name {
        return None;
    }
    let name = &placement.token.name;
    let is_plain = (name[2..].starts_with(|c: char| c.is_ascii_alphabetic())
        || !placement.site.writing.is_evaluated)
        && name.bytes().all(|byte| byte.is_ascii() && is_name_byte(byte));
    (!is_plain).then_some(Withheld::UnwritableName)
}

pub fn check_escapes(placement: &Placement) -> Option<Withheld> {
    let name = &placement.token.name;
    (escape::css_name(name) != **name).then_some(Withheld::NeedsEscapes)
}

pub fn check_unique(placement: &Placement) -> Option<Withheld> {
    placement.token.caveats.has_namesake.then(|| Withheld::Namesakes(placement.token.name.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn a_number_is_a_name_in_css_alone() {
        let theme = ":root { --1: #111 }";
        Case::named("a.less", "a { color: #111 }")
            .theme(theme)
            .gives(check_writable, "cannot write");
        Case::css("a { color: #111 }").theme(theme).passes(check_writable);
    }

    #[test]
    fn a_space_needs_an_escape() {
        Case::css("a { color: #111 }")
            .theme(":root { --a\\ b: #111 }")
            .gives(check_escapes, "escapes");
        Case::css("a { color: #111 }").passes(check_escapes);
    }
}
