//! Part of the theme could not be read, so a rival token or a whole theme may be missing.

use super::Placement;
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    placement.context.theme.is_partial.then_some(Withheld::PartialTheme)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn nothing_is_safe_with_half_a_theme() {
        let mut case = Case::css("a { color: #111 }");
        case.passes(check);
        case.indexed.theme.is_partial = true;
        case.gives(check, "could not be read");
    }
}
