//! The comments that are written about one statement.

use super::{Dialect, Kind, NodeId, Sheet};
use crate::base::text::Span;

impl<'a> Sheet<'a> {
    /// Those beside the statement or above it, and those of its rule.
    pub fn comments_about(&self, id: NodeId) -> Vec<&'a str> {
        let (text, block) = (self.text, self.node(id).parent);
        let mut nearby = Vec::new();
        if self.node(id).dialect == Dialect::Script {
            // Statements from a script have other code between them, so the lines are what counts.
            const LONGEST_LINE: usize = 400;
            let Span { start, end } = self.node(id).value;
            let before = &text[text.floor_char_boundary(start.saturating_sub(LONGEST_LINE))..start];
            let line_above = before.rsplit('\n').nth(1);
            nearby.extend(line_above.filter(|line| line.trim_start().starts_with(['/', '{'])));
            nearby.extend(text[end..text.floor_char_boundary(end + LONGEST_LINE)].lines().next());
        } else {
            nearby.extend([above(self, id), self.value(id), after(self, id)]);
            if self.node(block).kind == Kind::Rule {
                nearby.extend([above(self, block), after(self, block)]);
            }
        }
        nearby.into_iter().filter_map(from_first_comment).collect()
    }
}

fn from_first_comment(text: &str) -> Option<&str> {
    let is_comment = |&at: &usize| {
        text[at..].starts_with("/*")
            || (text[at..].starts_with("//") && !text[..at].ends_with([':', '(']))
    };
    Some(&text[text.match_indices('/').map(|(at, _)| at).find(is_comment)?..])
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
