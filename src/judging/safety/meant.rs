//! A comment beside the literal says that it should not follow the theme.

use super::Placement;
use crate::base::text::{Span, collapse_whitespace};
use crate::model::syntax::{Dialect, Kind, NodeId, Sheet};
use crate::model::withheld::Withheld;

const PHRASES: [&str; 30] = [
    "always",
    "never",
    "hardcod",
    "hard cod",
    "intention",
    "deliberat",
    "on purpose",
    "regardless",
    "irrespective",
    "independent",
    "theme",
    "theming",
    "dark mode",
    "light mode",
    "darkmode",
    "both modes",
    "all modes",
    "fixed colo",
    "static colo",
    "must be",
    "must stay",
    "must remain",
    "should stay",
    "needs to be",
    "has to be",
    "do not change",
    "don't change",
    "keep ",
    "same in",
    "not a variable",
];

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, .. } = *placement;
    context.safety.is_meant.get(site.node, || is_meant(sheet, site.node)).then_some(Withheld::Meant)
}

fn is_meant(sheet: &Sheet, id: NodeId) -> bool {
    if sheet.node(id).dialect == Dialect::Script {
        // Statements from a script have other code between them, so the lines are what counts.
        let Span { start, end } = sheet.node(id).value;
        let before = &sheet.text[sheet.text.floor_char_boundary(start.saturating_sub(400))..start];
        let line_above =
            before.rsplit('\n').nth(1).filter(|line| line.trim_start().starts_with(['/', '{']));
        let after = &sheet.text[end..sheet.text.floor_char_boundary(end + 400)];
        return line_above.into_iter().chain(after.lines().next()).any(says_so);
    }
    let block = sheet.node(id).parent;
    let mut texts = vec![above(sheet, id), sheet.value(id), after(sheet, id)];
    if sheet.node(block).kind == Kind::Rule {
        texts.extend([above(sheet, block), after(sheet, block)]);
    }
    texts.into_iter().any(says_so)
}

fn says_so(text: &str) -> bool {
    let is_comment = |&at: &usize| {
        text[at..].starts_with("/*")
            || (text[at..].starts_with("//") && !text[..at].ends_with([':', '(']))
    };
    let Some(start) = text.match_indices('/').map(|(at, _)| at).find(is_comment) else {
        return false;
    };
    let comment = collapse_whitespace(&text[start..].to_lowercase().replace(['-', '*'], " "));
    // A note to use a token some day says the opposite, and one for a linter says nothing.
    let is_wish = ["todo", "fixme", "lint "].iter().any(|word| comment.contains(word));
    !is_wish && PHRASES.iter().any(|phrase| comment.contains(phrase))
}

/// What follows the statement on its line, up to the next statement.
fn after<'a>(sheet: &Sheet<'a>, id: NodeId) -> &'a str {
    let next = sheet.nodes[..sheet.written_as_css].get(id as usize + 1);
    let next = next.map_or(sheet.text.len(), |next| next.head.start);
    let gap = sheet.text.get(sheet.node(id).value.end..next).unwrap_or_default();
    gap.lines().next().unwrap_or_default()
}

/// The lines between the statement before and this one, from the last blank line on.
fn above<'a>(sheet: &Sheet<'a>, id: NodeId) -> &'a str {
    let previous = sheet.node(id - 1);
    let start = if previous.kind == Kind::Root { previous.value.start } else { previous.value.end };
    let mut gap = sheet.text.get(start..sheet.node(id).head.start).unwrap_or_default();
    if previous.kind != Kind::Root {
        gap = gap.find('\n').map_or(gap, |line_end| &gap[line_end..]);
    }
    let paragraph = ["\n\n", "\n\r\n"].iter().filter_map(|blank| gap.rfind(blank)).max();
    &gap[paragraph.unwrap_or(0)..]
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
