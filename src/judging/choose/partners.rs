//! What a colour lies on or under, for tokens whose source says what they pair with.
//!
//! `#212529` may be both the page's text, which turns light in a dark theme, and the label of a
//! yellow button, which stays dark. Only the background tells the two tokens apart.

use crate::judging::backdrop::Relation;
use crate::judging::context::Context;
use crate::model::role::Role;
use crate::model::syntax::Site;
use crate::model::theme::{REFERENCE, TokenId};

/// A token with stated partners beats the others beside those partners, and loses anywhere else.
/// `None` if all candidates stay.
pub fn narrow(context: &Context, site: &Site, candidates: &[TokenId]) -> Option<Vec<TokenId>> {
    if !context.indexed.chooser().has_partners {
        return None;
    }
    let about = |id: TokenId| &context.theme.tokens[id].about;
    let (paired, general): (Vec<TokenId>, Vec<TokenId>) =
        candidates.iter().partition(|&&id| !about(id).partners.is_empty());
    if paired.is_empty() {
        return None;
    }
    let role = Role::of_property(site.final_property());
    let partners = match role {
        Some(Role::Text) => context.backdrop().behind(site.node, REFERENCE),
        Some(Role::Background) => {
            let inside = context.backdrop().text_inside(site.node, REFERENCE, |_, is_here| is_here);
            [context.backdrop().text_on(site.node, REFERENCE), inside].concat()
        }
        _ => Vec::new(),
    };
    let written =
        partners.iter().filter(|own| own.node.is_some() && own.relation != Relation::Perhaps);
    let here = Vec::from_iter(written.filter_map(|own| own.color));
    let suits = |&id: &TokenId| {
        let has_role =
            about(id).roles.as_ref().zip(role).is_none_or(|(roles, role)| roles.contains(&role));
        has_role && !here.is_empty() && here.iter().all(|color| about(id).partners.contains(color))
    };
    let suited: Vec<TokenId> = paired.iter().copied().filter(suits).collect();
    [suited, general].into_iter().find(|tokens| !tokens.is_empty())
}
