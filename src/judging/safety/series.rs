//! One entry of a numbered palette, such as a terminal's or a chart's, is not the page's colour.
//!
//! ```text
//! .ansi-0 { background: #fff }  .ansi-1 { background: #c00 }  .ansi-2 { background: #0a0 }
//! ```

use rustc_hash::FxHashSet;

use super::Placement;
use crate::base::color::Color;
use crate::judging::memo::LastAnswer;
use crate::model::syntax::selector::Part;
use crate::model::syntax::{Kind, NodeId, Sheet};
use crate::model::theme::REFERENCE;
use crate::model::withheld::Withheld;

#[derive(Default)]
struct SeriesCache(LastAnswer<Option<String>>);

/// Two numbered rules are as likely a table's stripes.
const FEWEST_COLORS: usize = 3;
/// The entries of a palette stand together, so only this many statements each way are compared.
const NEAR: NodeId = 40;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, .. } = *placement;
    let pattern =
        context.cache::<SeriesCache>().0.get(placement.block(), || pattern(sheet, site.node))?;
    let near = site.node.saturating_sub(NEAR)..sheet.ids().end.min(site.node + NEAR);
    let is_entry = |&id: &NodeId| {
        sheet.node(id).kind == Kind::Declaration
            && sheet.property(id) == site.property
            && (sheet.node(id).parent != placement.block() || id == site.node)
            && (id == site.node || self::pattern(sheet, id).is_some_and(|own| own == pattern))
    };
    let entries = Vec::from_iter(near.filter(is_entry));
    let values = FxHashSet::from_iter(entries.iter().map(|&id| sheet.value(id)));
    // Numbered greys are the levels of one thing, and follow the theme together.
    let is_grey = |&id: &NodeId| {
        let mut paints = context.backdrop().declared_at(id).iter().map(|own| &own.paint);
        paints
            .next()
            .and_then(|own| own.color(context.theme, REFERENCE))
            .is_some_and(Color::is_neutral)
    };
    (values.len() >= FEWEST_COLORS && !entries.iter().all(is_grey)).then_some(Withheld::Series)
}

/// The numbered names in a statement's selectors, without their numbers: `.ansi-0 a` gives `ansi-`.
fn pattern(sheet: &Sheet, id: NodeId) -> Option<String> {
    let context = sheet.context(id);
    let parts = context.selectors().iter().flat_map(|selector| selector.parts());
    let is_digit = |own: char| own.is_ascii_digit();
    let unnumbered = |part: &Part| match part {
        Part::Element(_) => None,
        // That is how `:nth-child(1)` is parsed.
        _ if part.is(":first-child") => Some("nth-child()".to_owned()),
        _ => part.name().contains(is_digit).then(|| part.name().replace(is_digit, "")),
    };
    parts.filter_map(unnumbered).min()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn three_numbered_rules_that_differ() {
        Case::css(".c0 { color: #111 } .c1 { color: red } .c2 { color: var(--x) }")
            .gives(check, "numbered palette");
        Case::scss("li { &:nth-child(1) { fill: #111 } &:nth-child(2) { fill: red } &:nth-child(3) { fill: tan } }")
            .gives(check, "numbered palette");
        Case::css(".c0 { color: #111 } .c1 { color: #111 } .c2 { color: red }").passes(check);
        Case::css(".c0 { fill: #111 } .c1 { fill: #444 } .c2 { fill: #777 }").passes(check);
        Case::css("h1 { color: #111 } h2 { color: red } h3 { color: tan }").passes(check);
    }
}
