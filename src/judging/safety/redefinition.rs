//! The stylesheet gives the token another value for these elements.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::Placement;
use crate::base::color::Color;
use crate::judging::context::Context;
use crate::model::syntax::NodeId;
use crate::model::syntax::selector::Elements;
use crate::model::theme::{REFERENCE, TokenId};
use crate::model::withheld::Withheld;

/// For each token, the declarations of this file that give it another value.
#[derive(Default)]
struct RedefinitionsCache(OnceCell<FxHashMap<TokenId, Vec<NodeId>>>);

pub fn check(placement: &Placement) -> Option<Withheld> {
    let is_redefined = applies(placement.context, placement.site.node, placement.id);
    is_redefined.then(|| Withheld::Redefined(placement.token.name.clone()))
}

pub fn applies(context: &Context, id: NodeId, token: TokenId) -> bool {
    const MOST_COMPARED: usize = 64;
    let (sheet, theme) = (context.sheet, context.theme);
    let redefinitions = context.cache::<RedefinitionsCache>().0.get_or_init(|| {
        let mut all: FxHashMap<TokenId, Vec<NodeId>> = FxHashMap::default();
        for &node in &sheet.definitions {
            let Some(token) = theme.id(sheet.head(node)) else { continue };
            let written = sheet.bare_value(node).0;
            let is_same = |value: &crate::model::theme::Value| {
                value.css == written
                    || (value.color.is_some() && value.color == Color::parse(written))
            };
            if !theme.tokens[token].value(REFERENCE).is_some_and(is_same) {
                all.entry(token).or_default().push(node);
            }
        }
        all
    });
    let Some(definitions) = redefinitions.get(&token) else { return false };
    let own = sheet.context(id);
    let applies = |&definition: &NodeId| {
        let block = sheet.node(definition).parent;
        let may_cycle =
            sheet.head(id).starts_with("--") && !sheet.var_uses_of(definition).is_empty();
        let is_global = || {
            sheet.is_on_root(definition)
                && sheet.named_themes(definition).is_empty()
                && Color::parse(sheet.bare_value(definition).0).is_some()
        };
        may_cycle
            || sheet.ancestors(id).any(|ancestor| ancestor == block)
            || is_global()
            || (!sheet.is_on_root(definition)
                && Elements::of(&sheet.context(definition)).may_hold(&own))
    };
    // Past this many, comparing would be slow, and one of them probably applies.
    definitions.len() > MOST_COMPARED || definitions.iter().any(applies)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn in_the_same_rule() {
        Case::css("a { color: #111; --ink: red }").gives(check, "another value");
    }
}
