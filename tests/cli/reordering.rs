//! The order of a selector list, or of the arguments of `:is()`, means nothing, in any file.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

use crate::support::Project;

const THEME: &str = ":root { --text: #111; --card-text: #111; --bg: #fff; --edge: #ddd }
    .dark { --text: #eee; --card-text: #ccc; --bg: #111; --edge: #444 }";
const SELECTORS: [&str; 14] = [
    ".card",
    ".card__title",
    ".promo",
    ".promo a",
    ".dark .menu",
    "body",
    ":root",
    "a:hover",
    ".btn-light",
    ".page--print",
    ".c1",
    "mask",
    "nav > li",
    "[data-theme=sea] p",
];
const DECLARATIONS: [&str; 8] = [
    "color: #111",
    "background: #fff",
    "border-color: #ddd",
    "color: #111; background: var(--bg)",
    "color: var(--card-text)",
    "background: var(--bg)",
    "--text: red",
    "color-scheme: dark",
];
const WRAPPERS: [(&str, &str); 4] =
    [("", ""), (":is(", ")"), (":where(", ") b"), (".app :is(", ")")];

/// One rule, written with its selectors in two orders.
fn rule() -> impl Strategy<Value = [String; 2]> {
    let orders = subsequence(&SELECTORS[..], 1..4)
        .prop_flat_map(|list| (Just(list.clone()), Just(list).prop_shuffle()));
    (orders, select(&WRAPPERS[..]), select(&DECLARATIONS[..])).prop_map(
        |((first, second), (open, close), body)| {
            [first, second].map(|list| format!("{open}{}{close} {{ {body} }}\n", list.join(", ")))
        },
    )
}

fn verdicts(files: &[Vec<[String; 2]>], order: usize) -> Vec<String> {
    let project = Project::empty(&[("theme.css", THEME)]);
    for (index, rules) in files.iter().enumerate() {
        let text = String::from_iter(rules.iter().map(|rule| rule[order].as_str()));
        project.write(&format!("{index}.css"), text);
    }
    let warnings = project.run("--tokens theme.css -f json").completes().warnings();
    let verdict = |own: &serde_json::Value| {
        format!("{} {} {} {}", own["line"], own["rule"], own["fix"]["text"], own["fix"]["safe"])
    };
    warnings.iter().map(verdict).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(7), failure_persistence: None, max_shrink_iters: 64, ..ProptestConfig::default() })]

    #[test]
    fn reordering_changes_no_verdict(files in prop::collection::vec(prop::collection::vec(rule(), 4..12), 3)) {
        prop_assert_eq!(verdicts(&files, 0), verdicts(&files, 1));
    }
}
