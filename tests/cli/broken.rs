//! `no-broken-theme` together with the other rules and with disable comments.

use crate::support::Project;

const THEME: &str = ":root { --text: #222; --bg: #fff } .dark { --text: #eee; --bg: #111 }";

fn project(rules: &str) -> Project {
    let config = format!(r#"{{ "tokens": "theme.css", "rules": {{ {rules} }} }}"#);
    Project::empty(&[("huelint.json", &config), ("theme.css", THEME)])
}

#[test]
fn a_place_has_one_finding_and_keeps_a_fix_that_cures_it() {
    let (project, css) = (project(r#""no-broken-theme": "error""#), "p { color: #222 }");
    let warnings = project.run_with("--stdin -f json", css).warnings();
    assert!(warnings.len() == 1 && warnings[0]["rule"] == "no-broken-theme", "{warnings:?}");
    assert_eq!(project.run_with("--stdin --fix", css).stdout, "p { color: var(--text) }");
}

#[test]
fn it_takes_no_fix_from_a_rule_that_is_disabled_or_off() {
    let css = "p { color: #222 } /* huelint-disable-line prefer-variable */";
    let on = project(r#""no-broken-theme": "error""#);
    assert_eq!(on.run_with("--stdin --fix --report-needless-disables", css).exits(0).stdout, css);
    let off = project(r#""no-broken-theme": "error", "prefer-variable": "off""#);
    assert_eq!(off.run_with("--stdin --fix", "p { color: #222 }").stdout, "p { color: #222 }");
}

#[test]
fn a_rule_and_its_dark_override_are_one_finding() {
    let css = ".hero { background: #ffe9c0 } .dark .hero { background: #4a3610 }";
    let warnings = project("").run_with("--stdin -f json", css).warnings();
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    assert!(warnings[0]["text"].as_str().unwrap().contains("overrides it with #4a3610"));
}
