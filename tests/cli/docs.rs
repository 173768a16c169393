//! The examples in docs/rules.md are run, so they cannot go stale.

use crate::support::{Project, repository};

fn blocks<'a>(text: &'a str, language: &str) -> Vec<&'a str> {
    text.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

#[test]
fn each_rule_reports_exactly_the_marked_lines_of_its_example() {
    let page = std::fs::read_to_string(repository("docs/rules.md")).unwrap();
    let config = r#"{ "tokens": "theme.json", "tailwind": true, "rules": { "no-low-contrast": "warning", "no-palette-class": "warning" } }"#;
    let project =
        Project::new(&[("huelint.json", config), ("theme.json", blocks(&page, "json")[0])]);
    let with_dark = Project::new(&[
        ("huelint.json", r#"{ "tokens": "theme.css", "rules": { "no-broken-theme": "error" } }"#),
        ("theme.css", ":root { --text: #111; --bg: #fff } .dark { --text: #eee; --bg: #111 }"),
    ]);
    let rules =
        project.run_with("--stdin -f sarif", "").json()["runs"][0]["tool"]["driver"]["rules"]
            .clone();
    for rule in rules.as_array().unwrap().iter().map(|rule| rule["id"].as_str().unwrap()) {
        // It needs a browser, so tests/node/verify.test.js runs it.
        if rule == "changed-color" {
            continue;
        }
        let section = page
            .split("\n## ")
            .find(|section| section.starts_with(rule))
            .unwrap_or_else(|| panic!("{rule} has no section"));
        let css = blocks(section, "css")[0];
        let marked: Vec<usize> = css
            .lines()
            .enumerate()
            .filter(|(_, line)| line.contains("/* reported"))
            .map(|(index, _)| index + 1)
            .collect();
        let project = if rule == "no-broken-theme" { &with_dark } else { &project };
        let warnings =
            project.run_with("--stdin -f json --report-needless-disables", css).warnings();
        let reported: Vec<usize> = warnings
            .iter()
            .filter(|w| w["rule"] == rule)
            .map(|w| w["line"].as_u64().unwrap() as usize)
            .collect();
        assert!(!marked.is_empty() && reported == marked, "{rule}: {warnings:#?}");

        let fixed = project.run_with("--stdin --fix", css).completes().stdout;
        for (line, promised) in
            fixed.lines().filter_map(|line| line.split_once("/* reported, fixed to "))
        {
            assert!(line.contains(promised.trim_end_matches(" */")), "{rule}: {line}");
        }
    }
}

#[test]
fn a_healthy_project_with_its_own_variables_is_quiet() {
    let project = Project::empty(&[
        ("t.css", ":root { --ds-ink: #111; --ds-page: #fff; --ds-line: #ddd }"),
        (
            "a.css",
            "a { color: var(--ds-inks); top: var(--ds-offset); left: var(--ds-hook, 0); right: var(--gap) }",
        ),
        ("b.scss", ".b { --ds-inks: var(--ds-ink) }"),
        ("c.ts", "element.style.setProperty('--ds-offset', '1px');"),
    ]);
    project.run("-u t.css a.css").exits(0).says("No problems");
    project.write("c.ts", "");
    project.run("-u t.css a.css").says("--ds-offset is not defined");
}

#[test]
fn every_reason_can_be_looked_up() {
    let page = std::fs::read_to_string(repository("docs/withheld.md")).unwrap();
    let mut reasons = 0;
    for file in ["src/model/withheld.rs", "src/model/syntax/obstacle.rs"] {
        let source = std::fs::read_to_string(repository(file)).unwrap();
        for reason in source.split('"').skip(1).step_by(2) {
            reasons += 1;
            // The parts between the braces are the same in every message.
            for part in reason.split(['{', '}']).step_by(2) {
                assert!(page.contains(part.trim_matches([' ', '`'])), "{reason}");
            }
        }
    }
    assert!(reasons > 50);
}
