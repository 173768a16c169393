//! May it go here? Each file holds one reason to withhold a fix, with its cases.

mod on_root;
mod own_definition;
mod partial_theme;
pub mod redefinition;
mod scheme;
mod syntax;
#[cfg(test)]
mod testing;
mod token_name;

use std::cell::OnceCell;
use std::rc::Rc;

use super::context::{Context, LastAnswer};
use crate::model::syntax::{NodeId, Obstacle, Sheet, Site};
use crate::model::theme::{Token, TokenId};
use crate::model::withheld::Withheld;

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
}

/// What the checks have worked out about one file.
#[derive(Default)]
pub struct Cache {
    obstacle: LastAnswer<Option<Obstacle>>,
    on_root: LastAnswer<bool>,
    themes: LastAnswer<Rc<Vec<String>>>,
    redefinitions: OnceCell<redefinition::Redefinitions>,
}

type Check = fn(&Placement) -> Option<Withheld>;

/// With these, `var()` would break the build or change the reference theme.
const FORBIDDING: &[Check] =
    &[syntax::check, own_definition::check, token_name::check_writable, redefinition::check];

/// With these, `var()` works, but the result may not be what the author wants.
const NEEDING_REVIEW: &[Check] =
    &[token_name::check_escapes, partial_theme::check, on_root::check, scheme::check];

/// Why there can be no fix at all.
pub fn forbids(placement: &Placement) -> Option<Withheld> {
    FORBIDDING.iter().find_map(|check| check(placement))
}

/// Why the fix is unsafe.
pub fn needs_review(placement: &Placement) -> Option<Withheld> {
    NEEDING_REVIEW.iter().find_map(|check| check(placement))
}

/// Whether no token could be a safe fix at the site, even one that a person picked.
pub fn rules_out_every_token(context: &Context, site: &Site) -> bool {
    syntax::obstacle(context, site).is_some() || on_root::applies(context, site)
}
