//! A comment beside the literal says that it should not follow the theme.

use super::Placement;
use crate::judging::memo::LastAnswer;
use crate::model::lexicon;
use crate::model::withheld::Withheld;

#[derive(Default)]
struct MeantCache(LastAnswer<bool>);

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, .. } = *placement;
    let is_meant = || sheet.comments_about(site.node).into_iter().any(lexicon::says_it_is_meant);
    context.cache::<MeantCache>().0.get(site.node, is_meant).then_some(Withheld::Meant)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn beside_above_or_on_the_rule() {
        for scss in [
            "a { color: #111; /* always black */ }",
            "a {\n  color: #111; //Hard-coded for the scanner\n}",
            "a {\n  top: 0;\n  // the same in both themes\n  color: #111;\n}",
            "/* Intentionally not a token. */\na { top: 0; color: #111 }",
        ] {
            Case::scss(scss).gives(check, "a comment");
        }
    }

    #[test]
    fn not_a_neighbour_s_comment_or_a_wish() {
        for scss in [
            "a {\n  top: 0; // always\n  color: #111;\n  left: 0; // always\n}",
            "// Never edit this by hand.\n\na { color: #111 }",
            "a { color: #111; /* TODO: use the theme */ }",
        ] {
            Case::scss(scss).passes(check);
        }
    }
}
