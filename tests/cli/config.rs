//! huelint.json, and the settings of Themeizer that stand in for it.

use crate::support::{Project, Server, THEME, reply, repository};

fn configured(config: &str, files: &[(&str, &str)]) -> Project {
    Project::new(&[&[("huelint.json", config)], files].concat())
}

#[test]
fn mistakes_are_named_with_their_place_and_remedy() {
    let run = |config| configured(config, &[("a.css", "")]).run("").exits(78);
    run("{\n  \"tokns\": []\n}").says("huelint.json: line 2").says("did you mean `tokens`?");
    run(r#"{ "rules": { "prefer-variables": "off" } }"#).says("did you mean `prefer-variable`?");
    run(r#"{ "allowColors": ["blurple"] }"#).says("`blurple` is not a colour");
    run(r#"{ "version": 2, "new": 1 }"#).says("upgrade huelint");
    run(r#"{ "tokens": "gone.json" }"#).says("gone.json: there is no such file");
    run(r#"{ "tokens": "theme.json", "headers": "Bearer hunter2" }"#).omits("hunter2");
    run(r#"{ "tokens": "theme.json", "headers": { "a": "${NOT_SET_ANYWHERE}" } }"#)
        .says("NOT_SET_ANYWHERE");
    run("{").says("line 1");
}

#[test]
fn severities_allowances_and_overrides() {
    let config = r##"{
        // Comments and trailing commas are fine.
        "tokens": "theme.json", "rules": { "no-undeclared-color": "error" }, "ignore": ["vendor"],
        "allowColors": ["BLACK"], "allowProperties": ["*-shadow"],
        "overrides": [{ "files": "legacy/**", "rules": { "prefer-variable": "warning", "no-undeclared-color": "off" } }],
    }"##;
    let css = "a { color: #000; box-shadow: 0 0 red; fill: red; stroke: #123 }";
    let project =
        configured(config, &[("a.css", css), ("legacy/b.css", css), ("vendor/c.css", css)]);
    let found: Vec<String> = project
        .run("-f json")
        .warnings()
        .iter()
        .map(|w| format!("{} {}", w["rule"], w["severity"]))
        .collect();
    assert_eq!(
        found,
        [
            r#""prefer-variable" "error""#,
            r#""no-undeclared-color" "error""#,
            r#""prefer-variable" "warning""#
        ]
    );
}

#[test]
fn the_nearest_config_applies_and_flags_win() {
    let project = Project::new(&[
        ("a.css", "a { color: red }"),
        ("app/b.css", "a { color: red }"),
        ("app/huelint.json", r#"{ "tokens": "tokens.json" }"#),
        ("app/tokens.json", r#"{ "alarm": "red" }"#),
    ]);
    project.run("").says("var(--danger)").says("var(--alarm)");
    project.run("-u app/tokens.json").completes().omits("--danger");
    project.run("-t dark a.css").says("red is not in the theme");
}

#[test]
fn prefer_settles_ties_by_role_and_by_place() {
    let config = r##"{ "tokens": "theme.json", "prefer": {
        "#fa0": { "text": "--rating", ".sale { color }": "--promo" }, "#2457d7": "brand" } }"##;
    let run = configured(config, &[])
        .run_with("--stdin --fix", "a{color:#fa0;fill:#fa0;stroke:#2457d7}.sale{color:#fa0}");
    assert_eq!(
        run.stdout,
        "a{color:var(--rating);fill:#fa0;stroke:var(--brand)}.sale{color:var(--promo)}"
    );
}

#[test]
fn a_themeizer_user_changes_nothing() {
    let server = Server::new(|request, _| {
        reply(if request.headers.contains("token: abcd") { 200 } else { 401 }, THEME)
    });
    let options = format!(r#""url": "{}", "headers": {{ "token": "abcd" }}"#, server.url);
    let rule = format!(
        r#""rules": {{ "themeizer/variables": [true, {{ {options}, "lookedTheme": "dark" }}] }}"#
    );
    let yaml = format!(
        "rules:\n  themeizer/variables:\n    url: {}\n    lookedTheme: dark\n    headers: {{token: abcd}}",
        server.url
    );
    let css = ("a.css", "a { color: #7aa2ff }");
    for (name, text, arguments) in [
        (
            "themeizer.config.json",
            format!(r#"{{ {options}, "theme": "dark" }}"#),
            "-c themeizer.config.json",
        ),
        ("themeizer.config.json", format!(r#"{{ {options} }}"#), "-t dark"),
        (".stylelintrc.json", format!("{{ {rule} }}"), ""),
        (".stylelintrc", yaml, ""),
        ("package.json", format!(r#"{{ "stylelint": {{ {rule} }} }}"#), ""),
    ] {
        Project::empty(&[(name, &text), css]).run(arguments).exits(2).says("var(--brand)");
    }
    let mut project = Project::empty(&[css]);
    project
        .run(&format!(r#"-u {} -t dark --headers {{"token":"abcd"}}"#, server.url))
        .says("var(--brand)");
    project.environment.push(("THEMEIZER_OPTIONS", format!("{{ {options} }}")));
    project.run("-t dark").says("var(--brand)");
}

/// These files are frozen: they are what users stored with version 1 of each format.
#[test]
fn stored_version_1_files_still_open() {
    let project = Project::new(&[]);
    for name in ["huelint.json", "huelint-baseline.json", "a.css"] {
        project.write(name, std::fs::read(repository("fixtures/stored/v1").join(name)).unwrap());
    }
    project.run("").exits(0).says("2 known problems hidden");
    project.run("theme build").exits(0);
    project.run("theme contrast").exits(0);
}
