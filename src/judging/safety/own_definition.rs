//! `--#{$prefix}brand: #2457d6` may be the definition of `--ds-brand`, where a fix makes a cycle.

use super::Placement;
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let property = &placement.site.property;
    let (_, ending) = property.rsplit_once('}')?;
    // A function may return the whole name, with its dashes.
    let is_computed = property.starts_with("#{") && property.contains('(');
    if !property.starts_with("--") && !is_computed {
        return None;
    }
    let mut tokens = placement.context.theme.tokens.iter();
    tokens.any(|token| token.name.ends_with(ending)).then_some(Withheld::MayDefineToken)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn a_built_name_that_ends_like_a_token() {
        Case::scss("a { --#{$p}ink: #111 }").gives(check, "may be the definition");
        Case::scss("a { --#{$p}edge: #111 }").passes(check);
    }
}
