//! The tokens that would mend a pair, ranked as the linter would rank them for that declaration.

use super::blame::Side;
use super::{Fault, Pair, is_light_surface};
use crate::base::color::{AA, Color};
use crate::judging::choose::{Wanted, suggest};
use crate::judging::context::Context;
use crate::model::finding::Suggestion;
use crate::model::syntax::{Content, NodeId, Site};
use crate::model::theme::{REFERENCE, TokenId};

/// In CIEDE2000. Past this, the reference theme would look like another design.
const FARTHEST: f32 = 20.0;
/// A token this near leaves the reference theme as it looks now.
const LOOKS_THE_SAME: f32 = 1.5;

pub fn tokens(
    context: &Context,
    node: NodeId,
    mode: usize,
    pair: &Pair,
    side: Side,
) -> Vec<Suggestion> {
    let (reference, themed) = (pair.reference, pair.themed);
    let is_fill_alone = matches!(pair.fault, Some(Fault::LightPage | Fault::LightPatch));
    let color = if side == Side::Text || is_fill_alone { reference.front } else { reference.back };
    let needed = reference.contrast().min(AA);
    let mends = |before: Color, after: Color| match side {
        _ if is_fill_alone => !is_light_surface(after),
        Side::Text => {
            before.contrast_on(reference.back).min(after.contrast_on(themed.back)) >= needed
        }
        Side::Fill => {
            reference.front.contrast_on(before).min(themed.front.contrast_on(after)) >= needed
        }
    };
    let accepts = |id: TokenId| {
        let opaque = |mode| context.theme.tokens[id].paint(mode).filter(|own| own.alpha == 255);
        let (Some(before), Some(after)) = (opaque(REFERENCE), opaque(mode)) else { return false };
        before.distance(color) <= FARTHEST && mends(before, after)
    };
    let site =
        Site::new(context.sheet, context.sheet.node(node).value, node, Content::Color(color));
    let wanted = Wanted { color, backdrop: reference.back };
    let mut ranked = suggest(context, &site, wanted, Some(&accepts));
    // The page's own background ranks high, but in place of a faint hover fill it would hide that.
    ranked.sort_by_key(|own| own.distance > LOOKS_THE_SAME);
    ranked
}
