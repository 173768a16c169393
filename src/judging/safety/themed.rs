//! Whether a place is one where colours should follow the theme at all.

use super::{Check, Placement, drawing, local_scheme, page, syntax, unreached};
use crate::judging::context::Context;
use crate::model::syntax::{Obstacle, Site};

/// The reasons to withhold a fix that are about the place, whichever token is put there.
const ABOUT_THE_PLACE: &[Check] =
    &[unreached::check, page::check_mail, page::check_mask, drawing::check, local_scheme::check];

/// False in a mail, a page without the theme, a drawing, or a value that no browser of today paints.
pub fn follows_theme(context: &Context, site: &Site) -> bool {
    let Some(token) = context.theme.tokens.iter().position(|token| token.varies()) else {
        return false;
    };
    let placement = Placement::new(context, site, token);
    let is_painted = matches!(
        syntax::obstacle(context, site),
        None | Some(Obstacle::RivalClass | Obstacle::LookedUp | Obstacle::VariablesUnknown)
    );
    is_painted && ABOUT_THE_PLACE.iter().all(|check| check(&placement).is_none())
}
