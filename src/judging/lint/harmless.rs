//! An error is something that the maintainer will want to change.
//!
//! White text on a red button equals the page's token only by chance. Had it been meant to follow
//! the theme, it would be broken in one. So where a literal has no safe fix, is not broken, and may
//! well be meant, `prefer-variable` gives way to a warning.

use crate::judging::broken::{self, PaintedPlace};
use crate::judging::context::Context;
use crate::model::finding::{Finding, Rule};
use crate::model::withheld::Withheld;

/// Changes the finding's rule if the literal does no harm, and says whether it did.
pub fn demote(context: &Context, finding: &mut Finding) -> bool {
    if finding.rule != Rule::PreferVariable || !may_be_meant(context, finding) {
        return false;
    }
    let (Some(node), Some(first)) = (finding.node, finding.suggestions.first()) else {
        return false;
    };
    let backdrop = context.backdrop();
    let is_broken = |declared| PaintedPlace::if_perhaps_broken(context, declared).is_some();
    // Without a theme that turns the page, nothing would show as broken.
    if !broken::opposite_modes(context.theme).any(|mode| backdrop.page(mode).follows_theme)
        || backdrop.literal_at(node, finding.span.start).is_some_and(is_broken)
    {
        return false;
    }
    let (literal, token) =
        (finding.span.of(context.sheet.text), &context.theme.tokens[first.token]);
    finding.message = format!("{literal} equals {}, but may be meant to stay", token.shown());
    (finding.rule, finding.also_known_as) = (Rule::NoUndeclaredColor, Some(Rule::PreferVariable));
    true
}

/// It is a grey that people write from memory, or half of a fill with its own text.
fn may_be_meant(context: &Context, finding: &Finding) -> bool {
    let varies = |token| context.indexed.chooser().varies(context.theme, token);
    let is_commonplace = finding.color.is_some_and(|color| color.is_commonplace());
    let is_paired = matches!(finding.withheld, Some(Withheld::Unreadable { .. }));
    !finding.has_safe_fix()
        && finding.fix.as_ref().is_some_and(|fix| varies(fix.token))
        && (is_commonplace || is_paired)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    fn rules(css: &'static str) -> Vec<Rule> {
        let theme =
            ":root { --text: #111; --ink: #111; --bg: #fff; --bg-raised: #fff; --bg-card: #fff }
            .dark { --text: #eee; --ink: #ccc; --bg: #111; --bg-raised: #222; --bg-card: #333 }";
        let case = Case::css(css).theme(theme);
        let findings = case.with_linter(|linter| linter.lint(css).unwrap().findings);
        findings.iter().filter(|own| own.fix.is_some()).map(|own| own.rule).collect()
    }

    #[test]
    fn text_on_its_own_fill_is_no_error() {
        assert_eq!(rules(".hit { background: #fe6; color: #111 }"), [Rule::NoUndeclaredColor]);
    }

    #[test]
    fn the_same_text_on_the_page_is() {
        assert_eq!(rules(".hit { color: #111 }"), [Rule::PreferVariable]);
    }
}
