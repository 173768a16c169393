//! A custom property on the root element takes its value there. The theme's class may be set
//! further down, on `body`, and `:root { --link: var(--brand) }` would then never follow it.

use super::Placement;
use crate::judging::context::Context;
use crate::judging::memo::LastAnswer;
use crate::model::syntax::Site;
use crate::model::withheld::Withheld;

#[derive(Default)]
struct OnRootCache(LastAnswer<bool>);

pub fn check(placement: &Placement) -> Option<Withheld> {
    // huelint's own CSS defines every token on the root, and these were made to be used through it.
    let is_on_root_too =
        placement.context.settings.builds_css && placement.token.about.roles.is_some();
    (!is_on_root_too && applies(placement.context, placement.site)).then_some(Withheld::OnRoot)
}

pub fn applies(context: &Context, site: &Site) -> bool {
    let sheet = context.sheet;
    let block = sheet.node(site.node).parent;
    site.property.starts_with("--")
        && context.cache::<OnRootCache>().0.get(block, || sheet.is_on_root(site.node))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn only_a_custom_property_on_the_root() {
        Case::css(":root { --link: #111 }").gives(check, "root element");
        Case::css(".card { --link: #111 }").passes(check);
        Case::css(":root { color: #111 }").passes(check);
    }
}
