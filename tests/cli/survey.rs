//! What the rest of a project says about a fix.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::support::Project;

const THEME: &str =
    ":root { --paper: #fafaf0; --chalk: #fafaf0; --logo-color: #000; --brand: #2457d6 }
    .dark { --paper: #151515; --logo-color: #fff; --brand: #8af }";
const USES: &str = ".page { background: var(--paper) } .menu { background: var(--paper) } .list { background: var(--paper) }
    .pill { color: var(--chalk) } .tag { color: var(--chalk) }";

fn project(files: &[(&str, &str)]) -> Project {
    Project::empty(
        &[&[("huelint.json", r#"{ "tokens": "t.css" }"#), ("t.css", THEME)], files].concat(),
    )
}

#[track_caller]
fn assert_withheld(files: &[(&str, &str)], reason: &str) {
    let project = project(files);
    project.run("--fix a.css").completes().says(reason);
    assert_eq!(project.read("a.css"), files[0].1);
}

#[test]
fn the_project_s_uses_pick_the_token_and_are_the_reason() {
    let project = project(&[
        ("a.css", ".sheet { background: #fafaf0 }\n.chip { color: #fafaf0 }"),
        ("uses.css", USES),
    ]);
    project
        .run("")
        .says("fixable: used as a background in 3 places")
        .says("used as text in 2 places");
    project.run("--fix").exits(0);
    assert_eq!(
        project.read("a.css"),
        ".sheet { background: var(--paper) }\n.chip { color: var(--chalk) }"
    );
}

#[test]
fn an_ignored_file_s_uses_do_not_count() {
    assert_withheld(
        &[("a.css", "a { background: #fafaf0 }"), ("old.css", USES), (".huelintignore", "old.css")],
        "several tokens",
    );
}

#[test]
fn a_token_that_varies_needs_a_reason() {
    assert_withheld(
        &[("a.css", ".hero { background: #000 }")],
        "--logo-color belongs to another component",
    );
    let borders = "a { border-color: var(--brand) } b { outline-color: var(--brand) } i { border-color: var(--brand) }";
    assert_withheld(
        &[("a.css", "a { background: #2457d6 }"), ("b.css", borders)],
        "--brand is meant for another role",
    );
    let repeated = ".logo { color: #000 }\n".repeat(3);
    assert_withheld(
        &[("a.css", &repeated), ("b.css", &"b { color: var(--chalk) }".repeat(9))],
        "writes this literal in 3 such places",
    );
    project(&[("a.css", "a { background: rgb(0 0 0 / 70%) }")])
        .run("")
        .says("is not in the theme")
        .omits("at 70%");
}

#[test]
fn so_does_a_black_that_stays() {
    let project = project(&[("a.css", "a { color: #000 }")]);
    let theme =
        |name| format!(":root {{ {name}: #000; --bg: #eee }} .theme-sepia {{ --bg: #fed }}");
    project.write("t.css", theme("--theme-color"));
    project.run("--diff").says("would fix 0 problems");
    project.write("t.css", theme("--black"));
    project.run("--diff").says("var(--black)");
}

#[test]
fn one_file_gets_the_same_answer_however_it_is_given() {
    let css = "a { background: #fafaf0; fill: #2457d6 } .promo a { fill: #2457d6 }";
    let project =
        project(&[("a.css", css), ("uses.css", USES), ("promo.css", ".promo { --brand: red }")]);
    project.git("init -q");
    project.git("add a.css");
    let among_all = project.run("-f json").json()[0]["warnings"].clone();
    assert_eq!(
        among_all
            .as_array()
            .unwrap()
            .iter()
            .map(|own| own["fix"]["safe"] == true)
            .collect::<Vec<_>>(),
        [true, true, false]
    );
    assert_eq!(project.run("-f json a.css").json()[0]["warnings"], among_all);
    assert_eq!(
        project.run_with("-f json --stdin-filename a.css", css).json()[0]["warnings"],
        among_all
    );
    project.write("a.css", "a { background: var(--chalk) }".repeat(9));
    assert_eq!(project.run("-f json --staged").json()[0]["warnings"], among_all);
}

#[test]
fn a_fix_is_no_evidence_for_another() {
    let config =
        r##"{ "tokens": "t.css", "prefer": { "#fafaf0": { "a { background }": "--paper" } } }"##;
    let project = project(&[
        ("b.css", &"a { background: #fafaf0 }\n".repeat(3)),
        ("a.css", "p { background: #fafaf0 }"),
        ("huelint.json", config),
    ]);
    project.run("--fix").exits(2).says("Fixed 3 problems");
    project.run("--diff").says("would fix 0 problems");
}

/// Tokens that share values, with and without a role or a component in their names.
const RIVALS: &str = ":root { --paper: #fafaf0; --chalk: #fafaf0; --card-bg: #fafaf0; --bg: #fff;
    --text-inverse: #fff; --text: #111; --slate: #111; --brand: #2457d6; --link: #2457d6 }
    .dark { --paper: #151515; --card-bg: #222; --bg: #111; --text-inverse: #000; --text: #eee;
    --slate: #ccc; --brand: #8af; --link: #9bf }";

/// Each declaration is on a line of its own.
fn stylesheet() -> impl Strategy<Value = String> {
    let words = |all: &'static str| select(Vec::from_iter(all.split(' ')));
    let value = words(
        "#fafaf0 #fafaf0 #fff #fff #111 #111 #2457d6 var(--paper) var(--paper) var(--chalk) \
         var(--card-bg) var(--bg) var(--text) var(--slate) var(--brand) var(--link)",
    );
    let declaration = (words("color background border-color"), value)
        .prop_map(|(property, value)| format!("{property}: {value};\n"));
    let rule =
        (words("a p .card .menu .card>a .list:hover"), prop::collection::vec(declaration, 1..3))
            .prop_map(|(selector, body)| format!("{selector} {{\n{}}}\n", body.concat()));
    prop::collection::vec(rule, 1..20).prop_map(|rules| rules.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(7), max_shrink_iters: 100, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn fix_writes_what_the_report_called_safe_and_settles_no_other_choice(texts in [stylesheet(), stylesheet(), stylesheet()]) {
        let files = Vec::from_iter(["a.css", "b.css", "card.css"].into_iter().zip(texts.iter().map(String::as_str)));
        let project = project(&files);
        project.write("t.css", RIVALS);
        let report = project.run("-f json").json();
        let after = project.run("--fix -f json").warnings();

        for (name, text) in files {
            let is_this = |file: &&serde_json::Value| file["source"].as_str().unwrap().ends_with(name);
            let warnings = report.as_array().unwrap().iter().filter(is_this).flat_map(|file| file["warnings"].as_array().unwrap());
            let mut lines = Vec::from_iter(text.lines().map(String::from));
            for warning in warnings.filter(|own| own["fix"]["safe"] == true) {
                let [line, start, end] = ["line", "column", "endColumn"].map(|key| warning[key].as_u64().unwrap() as usize - 1);
                lines[line].replace_range(start..end, warning["fix"]["text"].as_str().unwrap());
            }
            prop_assert_eq!(project.read(name), lines.join("\n") + "\n");
        }
        // One thing can become safe: a colour that waited for its partner in another file.
        let waited = report.as_array().unwrap().iter().flat_map(|file| file["warnings"].as_array().unwrap());
        let waited = Vec::from_iter(waited.filter(|own| own["withheld"].as_str().is_some_and(|why| why.contains("unreadable"))));
        let is_new = |own: &&serde_json::Value| !waited.iter().any(|old| old["line"] == own["line"] && old["fix"]["text"] == own["fix"]["text"]);
        prop_assert_eq!(after.iter().filter(is_new).find(|own| own["fix"]["safe"] == true), None);
    }
}
