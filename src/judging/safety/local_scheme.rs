//! A rule has its own `color-scheme`, which decides the value of a `light-dark()` token inside it.

use super::Placement;
use crate::model::syntax::selector;
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, token, .. } = *placement;
    let mut definitions = context.project.survey().definitions("color-scheme");
    let (_, found) = definitions.find(|(_, definition)| {
        let is_one_scheme = definition.value.contains("dark") != definition.value.contains("light");
        is_one_scheme
            && !definition.is_global()
            && selector::may_overlap(&definition.selectors, &placement.selectors())
    })?;
    let theme = if found.value.contains("dark") { "dark" } else { "light" };
    Some(Withheld::ForTheme { theme: theme.into(), token: token.name.clone() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn in_the_rule_or_around_it() {
        Case::css(".terminal { color-scheme: dark; color: #111 }").gives(check, "dark");
        Case::css(".terminal a { color: #111 }")
            .beside("b.css", ".terminal { color-scheme: only dark }")
            .gives(check, "dark");
        Case::css(":root { color-scheme: dark } .a { color-scheme: light dark; color: #111 }")
            .passes(check);
    }
}
