//! `audit` and `init`. tests/node opens the audit's page in a browser.

use serde_json::json;

use crate::support::{Project, THEME};

const LEGACY: &str =
    "body { color: #333; background: white }\na { color: #333333; fill: red; stroke: #fe0000 }
b { color: #fa0; top: 0; fill: var(--brand); *color: red; stroke: #0f0 }";

#[test]
fn audit_with_a_theme() {
    let project = Project::new(&[("app/a.css", LEGACY)]);
    insta::assert_snapshot!(project.run("audit").exits(0).stdout);
    let audit = project.run("audit -f json").json();
    assert_eq!(
        audit["folders"]["app"],
        json!({ "themed": 1, "fixable": 1, "needsDecision": 2, "blocked": 1, "nearToken": 1, "undeclared": 3 })
    );
    assert_eq!(audit["colors"][0]["spellings"], json!({ "#333": 1, "#333333": 1 }));
    assert_eq!(audit["clusters"][0]["colors"], json!(["#ff0000", "#fe0000"]));
}

#[test]
fn audit_without_a_theme() {
    Project::empty(&[("a.css", LEGACY)])
        .run("audit")
        .exits(0)
        .says("2 reds that are nearly one")
        .says("init --from-styles");
}

#[test]
fn init_finds_token_files() {
    let project = Project::empty(&[
        ("design/tokens/base.json", r#"{ "red": { "value": "red" } }"#),
        ("design/tokens/alias.json", r#"{ "alarm": { "value": "{red}" } }"#),
        ("dist/tokens.json", THEME),
        ("a.css", "a { color: red }"),
    ]);
    project.run("init").exits(0).says("Found 2 tokens");
    project.run("").says("var(--alarm)");
    project.run("init").exits(1).says("never overwritten");
    Project::empty(&[("a.css", "")]).run("init").exits(1).says("--from-styles");
}

#[test]
fn init_converts_themeizer_settings_without_their_secrets() {
    let project = Project::empty(&[(
        "themeizer.config.json",
        r#"{ "url": "http://127.0.0.1:1/t", "theme": "dark", "headers": { "x-key": "hunter2" } }"#,
    )]);
    project.run("init").exits(0).says("HUELINT_X_KEY").omits("hunter2");
    let written: serde_json::Value = serde_json::from_str(&project.read("huelint.json")).unwrap();
    assert_eq!(
        written,
        json!({ "version": 1, "tokens": ["http://127.0.0.1:1/t"], "theme": "dark", "headers": { "x-key": "${HUELINT_X_KEY}" }, "rules": { "no-broken-theme": "error" } })
    );
}

#[test]
fn init_proposes_a_theme_and_overwrites_nothing() {
    let scss = "$link: #2457d6;\n$gray-1: #ddd;\na { color: $link; fill: $link; border-color: $gray-1; stroke: #2457d7 }\nb { --color-white: #fff }";
    let project =
        Project::empty(&[("a.css", LEGACY), ("b.scss", scss), ("theme.css", "/* mine */")]);
    project.run("init --from-styles").exits(64).says("--yes");
    assert!(!project.root.join("huelint.json").exists());
    project
        .run("init --from-styles --coverage 100 --yes")
        .exits(0)
        .says("href=\"theme-2.css\"")
        .says("--follow-variables");
    assert_eq!(project.read("theme.css"), "/* mine */");
    insta::assert_snapshot!(project.read("theme-2.css"));
    project.run("theme build --check").exits(0);
    project.run("--fix --follow-variables").completes();
    assert!(
        project.read("a.css").starts_with(
            "body { color: var(--text-default); background: var(--background-default) }"
        )
    );
    assert!(project.read("b.scss").contains("a { color: var(--link);"));
}
