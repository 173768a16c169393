//! Whole findings for small themes, so that a new fit cannot change what is plain to a person.

use crate::judging::safety::testing::Case;
use crate::model::finding::{Finding, Rule};

/// Gives the last finding, and the names of its suggestions.
fn last(case: &Case) -> Option<(Finding, Vec<String>)> {
    let finding = case.with_linter(|linter| linter.lint(case.text).unwrap().findings.pop())?;
    let name = |token: usize| case.indexed.theme.tokens[token].name.to_string();
    let names = finding.suggestions.iter().map(|own| name(own.token)).collect();
    Some((finding, names))
}

fn message(css: &'static str, theme: &str) -> String {
    last(&Case::css(css).theme(theme)).unwrap().0.message
}

#[test]
fn a_literal_that_no_token_suits_is_only_undeclared() {
    let case = Case::css(".button { background: #c00; color: #fff }");
    let (finding, _) = last(&case.theme(":root { --bg: #fff } .dark { --bg: #111 }")).unwrap();
    assert_eq!((finding.rule, finding.fix.is_some()), (Rule::NoUndeclaredColor, false));
    assert_eq!(finding.withheld.unwrap().to_string(), "--bg is meant for another role");
}

#[test]
fn a_literal_that_is_plainly_meant_is_nothing() {
    assert!(last(&Case::css("p { color: #111; /* always black */ }")).is_none());
    let printed = last(&Case::css("@media print { p { color: #111 } }")).unwrap().0;
    assert_eq!(printed.rule, Rule::NoUndeclaredColor);
}

#[test]
fn the_role_and_the_project_s_use_outrank_distance() {
    let theme = ":root { --text-body: #111; --text-rare: #3a3a3a; --footer-bg: #444 }";
    let case = Case::css("p { color: #434343 }").theme(theme);
    assert_eq!(last(&case).unwrap().1[0], "--text-rare");
    let case = case.beside("b.css", &"b { color: var(--text-body) }".repeat(40));
    let (finding, names) = last(&case).unwrap();
    assert_eq!(names[0], "--text-body");
    assert!(finding.suggestions[0].distance > 10.0 && finding.fix.is_none());
}

#[test]
fn a_translucent_colour_is_compared_as_it_looks_on_its_backdrop() {
    let theme = ":root { --text-a: #000; --text-b: #666; --text-c: #990 }";
    let first = |css| last(&Case::css(css).theme(theme)).unwrap().1.remove(0);
    assert_eq!(first("p { color: #0009 }"), "--text-b");
    assert_eq!(first("p { background: #ff0; color: #0006 }"), "--text-c");
}

#[test]
fn a_proposed_name_follows_the_theme_and_the_role() {
    for (theme, name) in [
        ("--color-text-a: #111; --color-text-b: #222; --color-bg: #fff", "--color-text-green-130"),
        ("--ds-link-fg: #111; --ds-muted-fg: #222", "--ds-green-130-fg"),
        ("--textBody: #111; --textMuted: #222", "--textGreen130"),
        ("--black: #000", "--green-130"),
    ] {
        let message = message("p { color: #0f0 }", &format!(":root {{ {theme} }}"));
        assert!(message.contains(&format!("add it as {name},")), "{message}");
    }
}

#[test]
fn two_colours_never_get_one_name() {
    let theme = ":root { --black: #000 }";
    let message_of_rarer =
        message("a { color: #0f0 } b { color: #0f0 } i { color: #01ff00 }", theme);
    assert!(message_of_rarer.contains("as --green-130-01ff00,"), "{message_of_rarer}");
    let beside_a_namesake = message("a { color: #0f0 }", ":root { --green-130: #000 }");
    assert!(beside_a_namesake.contains("as --green-130-00ff00,"), "{beside_a_namesake}");
}
