//! The token has the literal's value only at some widths, in some browsers or in some themes.

use super::Placement;
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let (token, modes) = (placement.token, &placement.context.theme.modes);
    if let Some(condition) = &token.caveats.condition {
        return Some(Withheld::Conditional {
            token: token.name.clone(),
            condition: condition.clone(),
        });
    }
    let lacking = token.values.iter().position(Option::is_none)?;
    Some(Withheld::MissingInTheme { token: token.name.clone(), theme: modes[lacking].name.clone() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn a_query_counts_through_an_alias() {
        let theme = ":root { --text: var(--ink); --ink: #111 } @media (width < 9em) { :root { --ink: #000 } }";
        Case::css("a { color: #111 }")
            .theme(theme)
            .gives(check, "--text depends on `@media (width < 9em)`");
        Case::css("a { color: #111 }").passes(check);
    }

    #[test]
    fn a_theme_that_lacks_the_token() {
        let theme = ".light { --ink: #111; --a: red } .dark { --a: tan }";
        Case::css("a { color: #111 }").theme(theme).gives(check, "not defined in the dark theme");
    }
}
