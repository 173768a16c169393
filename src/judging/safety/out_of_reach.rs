//! The token is defined further down the page than the styled element, or is not inherited.

use std::cell::OnceCell;

use super::Placement;
use crate::model::syntax::selector::{Combinator, Compound, Part, Selector, bem_block};
use crate::model::theme::Reach;
use crate::model::withheld::Withheld;

#[derive(Default)]
struct HostCache(OnceCell<bool>);

pub fn check(placement: &Placement) -> Option<Withheld> {
    let token = placement.token;
    let host = match &token.about.reach {
        Reach::Page => return None,
        Reach::OwnElement => return Some(Withheld::NotInherited(token.name.clone())),
        Reach::Body => "body",
        Reach::Within(host) => host,
    };
    let block = placement.block_context();
    let selectors = block.selectors();
    let is_out = match token.about.reach {
        _ if !block.is_known() => true,
        Reach::Body => block.selects_root(),
        _ if !selectors.is_empty() && selectors.iter().all(|own| names_host(own, host)) => false,
        _ => {
            selectors.iter().any(|own| is_plainly_outside(own, host))
                || is_apart_from_host(placement, host)
        }
    };
    is_out.then(|| Withheld::OutOfReach { token: token.name.clone(), host: host.into() })
}

/// A piece of the host, such as `.app__bar`, is inside it.
fn names_host(selector: &Selector, host: &str) -> bool {
    let in_host = |part: &Part| host.strip_prefix('.') == Some(bem_block(part.name()));
    selector.has(host) || selector.parts().any(in_host)
}

/// The root, the body, or a child of the body that is not the host.
fn is_plainly_outside(selector: &Selector, host: &str) -> bool {
    let is_top = |compound: &Compound| compound.top_depth().is_some();
    let is_below_top =
        |pair: &[Compound]| is_top(&pair[0]) && pair[1].combinator == Combinator::Child;
    !names_host(selector, host)
        && (selector.compounds.last().is_some_and(is_top)
            || selector.compounds.windows(2).any(is_below_top))
}

/// In a project that uses the tokens, a file that neither uses any nor names their host is
/// probably for another part of the page.
fn is_apart_from_host(placement: &Placement, host: &str) -> bool {
    let (context, survey) = (placement.context, placement.context.project.survey());
    *context.cache::<HostCache>().0.get_or_init(|| {
        let is_token = |usage: &crate::model::syntax::VarUse| {
            context.theme.id(usage.name.of(context.sheet.text)).is_some()
        };
        let has_habits = survey.uses_by_role(context.theme).iter().any(|&uses| uses > 0);
        has_habits
            && !context.sheet.var_uses.iter().any(is_token)
            && !context.sheet.text.contains(host.trim_start_matches(['.', '#', '[', ':']))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn tokens_on_the_body() {
        let theme = "body { --ink: #111 }";
        Case::css("html.wide { color: #111 }").theme(theme).gives(check, "only inside body");
        Case::css("html a, body { color: #111 }").theme(theme).passes(check);
    }

    #[test]
    fn tokens_on_a_class() {
        let theme = ".editor { --ink: #111 }";
        Case::css("body > .tip { color: #111 }").theme(theme).gives(check, "only inside .editor");
        Case::css("body > .editor a { color: #111 }").theme(theme).passes(check);
        Case::css(".tip { color: #111 }").theme(theme).passes(check);
        Case::css(".tip { color: #111 }")
            .theme(theme)
            .beside("b.css", "a { color: var(--ink) }")
            .gives(check, "only inside .editor");
    }

    #[test]
    fn tokens_on_an_element_whose_name_is_not_ascii() {
        Case::css(".tip { color: #111 }")
            .theme("écran { --ink: #111 }")
            .beside("b.css", "a { color: var(--ink) }")
            .gives(check, "only inside écran");
    }

    #[test]
    fn a_property_that_is_not_inherited() {
        let theme = "@property --ink { inherits: false } :root { --ink: #111 }";
        Case::css("a { color: #111 }").theme(theme).gives(check, "not inherited");
    }
}
