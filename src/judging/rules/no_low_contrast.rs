//! `no-low-contrast`: text and background, set in one rule, that miss WCAG AA.

use super::Context;
use crate::base::color::{AA, READABLE};
use crate::base::text::Span;
use crate::judging::backdrop::Slot;
use crate::model::finding::{Finding, Rule};
use crate::model::syntax::{Kind, NodeId, Sheet};

pub fn check<'a>(context: &'a Context) -> impl Iterator<Item = Finding> + 'a {
    let (sheet, theme, backdrop) = (context.sheet, context.theme, context.backdrop());
    backdrop.rules().iter().filter_map(move |rule| {
        let [text, background] =
            [Slot::Text, Slot::Background].map(|slot| rule.winning(slot).first());
        let (id, background, block) = (text?.node, background?.node, rule.block);
        let ratio_in = |mode: usize| {
            let [text, background] =
                [id, background].map(|id| theme.color_of(sheet.bare_value(id).0, mode));
            // What lies under a translucent background is a guess, and invisible text is deliberate.
            let background = background.filter(|color| color.alpha == 255)?;
            Some((text.filter(|color| color.alpha > 0)?.contrast_on(background), mode))
        };
        let modes = (0..theme.modes.len()).filter(|&mode| backdrop.holds_in(id, mode));
        let (ratio, mode) = modes.filter_map(ratio_in).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let needed = if has_large_text(sheet, block) { READABLE } else { AA };
        (ratio < needed).then(|| {
            let name = &theme.modes[mode].name;
            let message =
                format!("The contrast is {ratio:.2} in the {name} theme; WCAG AA needs {needed}");
            let span = Span::of_slice(sheet.text, sheet.bare_value(id).0);
            Finding::new(Rule::NoLowContrast, span, id, message)
        })
    })
}

/// The declaration of this property that the cascade picks within the block.
fn winning(sheet: &Sheet, block: NodeId, property: &str) -> Option<NodeId> {
    let sets_it =
        |&id: &NodeId| sheet.node(id).kind == Kind::Declaration && sheet.property(id) == property;
    sheet.children(block).filter(sets_it).max_by_key(|&id| sheet.bare_value(id).1)
}

/// WCAG's large text is 24px, or 18.66px in bold.
fn has_large_text(sheet: &Sheet, block: NodeId) -> bool {
    let value = |property| winning(sheet, block, property).map_or("", |id| sheet.bare_value(id).0);
    let pixels =
        [("px", 1.0), ("pt", 4.0 / 3.0), ("rem", 16.0)].into_iter().find_map(|(unit, scale)| {
            Some(value("font-size").strip_suffix(unit)?.parse::<f32>().ok()? * scale)
        });
    let is_bold = value("font-weight") == "bold"
        || value("font-weight").parse().is_ok_and(|weight: u32| weight >= 700);
    pixels.is_some_and(|pixels| pixels >= if is_bold { 18.66 } else { 24.0 })
}
