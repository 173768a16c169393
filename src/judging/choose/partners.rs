//! What a colour lies on or under, for tokens whose source says what they pair with.
//!
//! `#212529` may be both the page's text, which turns light in a dark theme, and the label of a
//! yellow button, which stays dark. Only the background tells the two tokens apart.

use rustc_hash::FxHashMap;

use crate::base::color::Color;
use crate::judging::context::Context;
use crate::model::syntax::pairs;
use crate::model::syntax::{NodeId, Sheet, Site};
use crate::model::theme::{REFERENCE, Theme, TokenId};

/// For each declaration of a text colour its backgrounds, and for each background its text.
#[derive(Default)]
pub struct Partners(FxHashMap<NodeId, Vec<Color>>);

impl Partners {
    pub fn of(sheet: &Sheet, theme: &Theme) -> Self {
        let mut partners: FxHashMap<NodeId, Vec<Color>> = FxHashMap::default();
        for pair in pairs::find(sheet) {
            let colors = |id: NodeId| {
                let written = pairs::colors_in(sheet, id).into_iter();
                written.filter_map(|value| theme.color_of(&value, REFERENCE))
            };
            partners.entry(pair.text).or_default().extend(colors(pair.background));
            partners.entry(pair.background).or_default().extend(colors(pair.text));
        }
        Self(partners)
    }

    pub fn at(&self, id: NodeId) -> &[Color] {
        self.0.get(&id).map_or(&[], Vec::as_slice)
    }
}

/// A token with stated partners beats the others beside those partners, and loses anywhere else.
/// `None` if all candidates stay.
pub fn narrow(context: &Context, site: &Site, candidates: &[TokenId]) -> Option<Vec<TokenId>> {
    if !context.indexed.chooser.has_partners {
        return None;
    }
    let about = |id: TokenId| &context.theme.tokens[id].about;
    let (paired, general): (Vec<TokenId>, Vec<TokenId>) =
        candidates.iter().partition(|&&id| !about(id).partners.is_empty());
    if paired.is_empty() {
        return None;
    }
    let here =
        context.partners.get_or_init(|| Partners::of(context.sheet, context.theme)).at(site.node);
    let role = crate::model::role::Role::of_property(site.final_property());
    let suits = |&id: &TokenId| {
        let has_role =
            about(id).roles.as_ref().zip(role).is_none_or(|(roles, role)| roles.contains(&role));
        has_role && !here.is_empty() && here.iter().all(|color| about(id).partners.contains(color))
    };
    let suited: Vec<TokenId> = paired.iter().copied().filter(suits).collect();
    [suited, general].into_iter().find(|tokens| !tokens.is_empty())
}
