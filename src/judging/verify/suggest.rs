//! The token that would mend a pair: of those that are readable there, the most like what was.

use super::blame::Side;
use super::{AA, Fault, Pair, is_light_surface};
use crate::base::color::Color;
use crate::model::role::{Fit, Role};
use crate::model::theme::{REFERENCE, Theme, TokenId};

/// In CIEDE2000. Past this, the reference theme would look like another design.
const FARTHEST: f32 = 20.0;

impl Side {
    pub fn role(self) -> Role {
        if self == Self::Text { Role::Text } else { Role::Background }
    }
}

/// The token, and its distance from the colour that the reference theme has there now.
pub fn token(theme: &Theme, mode: usize, pair: &Pair, side: Side) -> Option<(TokenId, f32)> {
    let is_fill_alone = matches!(pair.fault, Some(Fault::LightPage | Fault::LightPatch));
    let replaced = if side == Side::Text || is_fill_alone {
        pair.reference.front
    } else {
        pair.reference.back
    };
    let needed = pair.reference.contrast().min(AA);
    let mends = |[before, after]: [Color; 2]| match side {
        _ if is_fill_alone => !is_light_surface(after),
        Side::Text => {
            before.contrast_on(pair.reference.back) >= needed
                && after.contrast_on(pair.themed.back) >= needed
        }
        Side::Fill => {
            pair.reference.front.contrast_on(before) >= needed
                && pair.themed.front.contrast_on(after) >= needed
        }
    };
    let mut best: Option<(f32, TokenId, f32)> = None;
    for (id, token) in theme.tokens.iter().enumerate().filter(|(_, token)| !token.is_deprecated()) {
        let opaque = |mode| token.paint(mode).filter(|color| color.alpha == 255);
        let (Some(before), Some(after)) = (opaque(REFERENCE), opaque(mode)) else { continue };
        let handicap =
            match Role::in_name(&token.name).map_or(Fit::Unknown, |own| own.fit(side.role())) {
                Fit::Exact => 0.0,
                Fit::Related | Fit::Unknown => 3.0,
                Fit::Borrowed | Fit::Wrong => continue,
            };
        let distance = before.distance(replaced);
        if distance <= FARTHEST
            && mends([before, after])
            && best.is_none_or(|best| distance + handicap < best.0)
        {
            best = Some((distance + handicap, id, distance));
        }
    }
    best.map(|(_, id, distance)| (id, distance))
}
