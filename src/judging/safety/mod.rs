//! May it go here? Each file holds one reason to withhold a fix, with its cases.

mod channels;
mod class;
mod class_order;
mod conditional;
pub mod contrast;
mod drawing;
mod elsewhere;
mod interpolation;
mod local_scheme;
mod meant;
mod on_root;
mod other_part;
mod out_of_reach;
mod own_definition;
mod page;
mod partial_theme;
mod picture;
mod preprocessed;
pub mod redefinition;
mod scheme;
mod series;
mod shadow;
mod stays_broken;
mod syntax;
#[cfg(test)]
pub mod testing;
mod themed;
mod token_name;
pub mod unreached;

use std::sync::Arc;

use super::context::Context;
use crate::model::syntax::selector::BlockContext;
use crate::model::syntax::{NodeId, Sheet, Site};
use crate::model::theme::{Token, TokenId};
use crate::model::withheld::Withheld;
pub use class_order::class_rivals;
pub use themed::follows_theme;

/// One token in place of one literal.
pub struct Placement<'a> {
    context: &'a Context<'a>,
    sheet: &'a Sheet<'a>,
    site: &'a Site<'a>,
    id: TokenId,
    pub token: &'a Token,
}

impl<'a> Placement<'a> {
    pub fn new(context: &'a Context<'a>, site: &'a Site<'a>, id: TokenId) -> Self {
        Self { context, sheet: context.sheet, site, id, token: &context.theme.tokens[id] }
    }

    /// The rule or other block that holds the site.
    fn block(&self) -> NodeId {
        self.sheet.node(self.site.node).parent
    }

    fn block_context(&self) -> Arc<BlockContext> {
        self.sheet.context(self.site.node)
    }

    /// Where the project gives the token another value.
    fn redefinitions(&self) -> Arc<[elsewhere::Redefinition]> {
        elsewhere::redefinitions(self.context, self.id)
    }

    fn varies(&self) -> bool {
        self.context.indexed.chooser().varies(self.context.theme, self.id)
            || !self.redefinitions().is_empty()
    }
}

type Check = fn(&Placement) -> Option<Withheld>;

/// With these, `var()` would break the build or change the reference theme.
const FORBIDDING: &[Check] = &[
    syntax::check,
    own_definition::check,
    token_name::check_writable,
    channels::check_writable,
    redefinition::check,
    elsewhere::check_cycle,
    page::check_hash,
    class::check_version_3,
    class::check_emitted,
];

/// With these, `var()` works, but the result may not be what the author wants.
const NEEDING_REVIEW: &[Check] = &[
    unreached::check,
    other_part::check,
    token_name::check_escapes,
    token_name::check_unique,
    partial_theme::check,
    conditional::check,
    out_of_reach::check,
    channels::check,
    on_root::check,
    page::check_mail,
    elsewhere::check_redefinition,
    elsewhere::check_style_query,
    interpolation::check,
    drawing::check,
    stays_broken::check,
    class::check_selected,
    class_order::check,
];

/// These matter only for a token whose value is not always the same.
const WHERE_IT_VARIES: &[Check] = &[
    scheme::check,
    local_scheme::check,
    meant::check,
    series::check,
    picture::check,
    shadow::check,
    page::check_mask,
    class::check_dark,
];

/// Why there can be no fix at all.
pub fn forbids(placement: &Placement) -> Option<Withheld> {
    FORBIDDING.iter().find_map(|check| check(placement))
}

/// Why the fix is unsafe.
pub fn needs_review(placement: &Placement) -> Option<Withheld> {
    let also = if placement.varies() { WHERE_IT_VARIES } else { &[] };
    NEEDING_REVIEW.iter().chain(also).find_map(|check| check(placement))
}

/// Why the token may not have its own value here. That is all that matters where its value in
/// every theme is known to be the one that is wanted.
pub fn changes_rendering(placement: &Placement) -> Option<Withheld> {
    NEEDING_REVIEW.iter().find_map(|check| check(placement))
}

/// Whether no token could be a safe fix at the site, even one that a person picked.
pub fn rules_out_every_token(context: &Context, site: &Site) -> bool {
    syntax::obstacle(context, site).is_some()
        || on_root::applies(context, site)
        || unreached::reason(context).is_some()
        || page::is_hashed(context)
}
