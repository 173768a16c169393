//! Styles that leave the page, and so its theme: those for an iframe or a popup, and a drawing that
//! is saved as a file.
//!
//! An element can reach another document through any variable, so a file that handles one casts
//! doubt on all the styles that could go there.

use oxc_ast::ast::Expression;

use crate::base::text::Span;
use crate::model::syntax::{Obstacle, Sheet};

/// What a file does, as far as its text shows.
#[derive(Clone, Copy)]
pub struct Exits {
    /// It gets hold of an iframe's or another window's document.
    pub has_other_document: bool,
    /// It renders its elements into that document.
    pub renders_there: bool,
    pub exports_drawing: bool,
}

impl Exits {
    pub fn of(text: &str) -> Self {
        let has_any = |signs: &[&str]| signs.iter().any(|sign| text.contains(sign));
        let is_other = |(at, _): (usize, &str)| {
            let before = text[..at].trim_end_matches(['?', '!']);
            let owner = before.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
            !["window", "globalThis", "self"].contains(&owner)
        };
        let has_other_document = has_any(&["contentDocument", "createHTMLDocument"])
            || (has_any(&[
                "open(",
                "contentWindow",
                "frames[",
                "requestWindow(",
                "opener",
                "parent.",
                "top.",
            ]) && text
                .match_indices(".document")
                .any(|found| !text[found.0..].starts_with(".documentElement") && is_other(found)));
        let exports_drawing =
            has_any(&["XMLSerializer", "save-svg-as-png", "svg2pdf", "canvg", "svg-crowbar"])
                || (has_any(&["image/svg+xml", ".svg"]) && has_any(&[".outerHTML"]));
        Self {
            has_other_document,
            renders_there: has_other_document && has_any(&["createPortal", "createRoot"]),
            exports_drawing,
        }
    }

    /// Whether the element whose `style` is set may be shown without the page's theme.
    pub fn may_take(self, element: &Expression) -> bool {
        (self.has_other_document || self.exports_drawing) && !is_of_own_page(element)
    }
}

/// `document.body` or `document.documentElement`.
fn is_of_own_page(element: &Expression) -> bool {
    matches!(element.get_inner_expression(), Expression::StaticMemberExpression(member)
        if member.object.is_specific_id("document"))
}

/// Gives an obstacle to each site in `sheet.detached`, and to those of a drawing that is exported.
pub fn mark(sheet: &mut Sheet) {
    let mut spans = std::mem::take(&mut sheet.detached);
    let mut drawings = sheet.elements.iter().filter(|element| element.name == "svg").peekable();
    if drawings.peek().is_some() && Exits::of(sheet.text).exports_drawing {
        spans.extend(drawings.map(|element| element.span));
    }
    // Only the outermost spans are kept, so that one search finds the span around a site.
    spans.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
    spans.dedup_by(|inner, outer| outer.contains(*inner));
    for site in &mut sheet.sites {
        let before: &[Span] = &spans[..spans.partition_point(|span| span.start <= site.span.start)];
        if before.last().is_some_and(|span| span.contains(site.span)) {
            site.obstacle.get_or_insert(Obstacle::OtherDocument);
        }
    }
}
