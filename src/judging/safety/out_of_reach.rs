//! The token is defined further down the page than the styled element, or is not inherited.

use super::Placement;
use crate::model::syntax::selector::{Depth, Selector};
use crate::model::theme::Reach;
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let token = placement.token;
    let host = match &token.about.reach {
        Reach::Page => return None,
        Reach::OwnElement => return Some(Withheld::NotInherited(token.name.clone())),
        Reach::Body => "body",
        Reach::Within(host) => host,
    };
    let selectors = placement.selectors();
    let is_out = match token.about.reach {
        Reach::Body => selectors.iter().any(|text| is_root(text)),
        _ if !selectors.is_empty() && selectors.iter().all(|text| text.contains(host)) => false,
        _ => {
            selectors.iter().any(|text| is_plainly_outside(text, host))
                || is_stranger(placement, host)
        }
    };
    is_out.then(|| Withheld::OutOfReach { token: token.name.clone(), host: host.into() })
}

/// `.dark` alone is usually on the body, but `html.dark` is the root.
fn is_root(text: &str) -> bool {
    Selector::top_depth(text) == Some(Depth::Root) && !text.starts_with(":host")
}

/// The root, the body, or a child of the body that is not the host.
fn is_plainly_outside(text: &str, host: &str) -> bool {
    if text.contains(host) {
        return false;
    }
    let is_top = |text: &str| Selector::top_depth(text).is_some();
    is_top(text) || text.split_once('>').is_some_and(|(parent, _)| is_top(parent))
}

/// In a project that uses the tokens, a file that neither uses any nor names their host is
/// probably for another part of the page.
fn is_stranger(placement: &Placement, host: &str) -> bool {
    let (context, survey) = (placement.context, placement.context.project.survey());
    *context.safety.is_stranger.get_or_init(|| {
        let is_token = |usage: &crate::model::syntax::VarUse| {
            context.theme.id(usage.name.of(context.sheet.text)).is_some()
        };
        let has_habits = survey.uses_by_role(context.theme).iter().any(|&uses| uses > 0);
        has_habits
            && !context.sheet.var_uses.iter().any(is_token)
            && !context.sheet.text.contains(&host[1..])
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
    fn a_property_that_is_not_inherited() {
        let theme = "@property --ink { inherits: false } :root { --ink: #111 }";
        Case::css("a { color: #111 }").theme(theme).gives(check, "not inherited");
    }
}
