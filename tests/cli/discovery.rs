//! What `init` finds in a project that has a theme.

use serde_json::{Value as Json, json};

use crate::support::{Project, Run};

const LIGHT: &str = ":root { --text: #111; --bg: #fff; --line: #ddd }";
const DARK: &str = ":root { --text: #eee; --bg: #111; --line: #444 }";
const USES: (&str, &str) =
    ("src/a.css", "a { color: var(--text); background: var(--bg); fill: var(--other) }");

fn init(files: &[(&str, &str)]) -> (Run, Json) {
    let project = Project::empty(files);
    let run = project.run("init --yes").exits(0);
    let config = serde_json::from_str(&project.read("huelint.json")).unwrap();
    project.run("").completes().omits("warning:");
    (run, config)
}

#[test]
fn files_that_define_the_same_names_are_themes() {
    for (light, dark) in [
        ("css/light.css", "css/dark.css"),
        ("css/theme.css", "css/theme_dark.css"),
        ("theme-light/vars.css", "theme-dark/vars.scss"),
    ] {
        let (run, config) = init(&[(dark, DARK), (light, LIGHT), USES]);
        assert_eq!(config["themes"], json!({ "light": [light], "dark": [dark] }));
        run.says("It explains 66% of the project's 3 colour var() uses").omits("warning");
    }
}

#[test]
fn the_light_one_is_the_reference_whatever_the_names() {
    let (_, config) = init(&[("themes/coal.css", DARK), ("themes/paper.css", LIGHT), USES]);
    assert_eq!(
        config["themes"].to_string(),
        r#"{"light":["themes/paper.css"],"coal":["themes/coal.css"]}"#
    );
}

#[test]
fn a_dark_file_may_import_the_light_one_or_set_only_some_tokens() {
    for dark in [
        "@import 'main.css'; :root { --text: #eee }",
        ":root { --text: #eee }",
        ".dark { --text: #eee }",
    ] {
        let project = Project::empty(&[("main.css", LIGHT), ("night.css", dark), USES]);
        project.run("init --yes").exits(0);
        let themes = project.run("theme list -f json").omits("warning").json();
        let values: Vec<_> = themes
            .as_object()
            .unwrap()
            .values()
            .map(|theme| json!([theme["--text"], theme["--bg"]]))
            .collect();
        assert_eq!(values, [json!(["#111", "#fff"]), json!(["#eee", "#fff"])], "{dark}");
    }
}

#[test]
fn a_palette_comes_along_and_use_beats_a_name() {
    let (run, config) = init(&[
        ("src/globals.css", ":root { --text: var(--gray-9); --bg: #fff; --line: #ddd }"),
        ("lib/scale.css", ":root { --gray-9: #111; --gray-1: #eee }"),
        ("src/old-theme.css", ".theme-a { --a: red; --b: red; --c: red; --d: red }"),
        USES,
    ]);
    assert_eq!(config["tokens"], json!(["lib/scale.css", "src/globals.css"]));
    run.says("lib/scale.css: it defines 1 variable that the others refer to");
}

#[test]
fn a_partial_is_read_through_its_entry() {
    let (_, config) = init(&[
        ("scss/_vars.scss", "$ink: #111;"),
        ("scss/_root.scss", ":root { --text: #{$ink}; --bg: #fff; --line: #ddd }"),
        ("scss/main.scss", "@import 'vars', 'root';"),
        USES,
    ]);
    assert_eq!(config["tokens"], json!(["scss/main.scss"]));
}

#[test]
fn close_readings_unrelated_themes_and_vendored_folders_are_named() {
    let (run, config) = init(&[
        ("apps/shop/a.css", LIGHT),
        ("apps/wiki/a.css", ":root { --text: #222; --bg: #fafafa; --line: #ccc }"),
        ("apps/shop/vendor/grid.css", "a { color: #111 }"),
        ("dist/all.css", LIGHT),
        USES,
    ]);
    run.says("More than one reading")
        .says("Took the first")
        .says("unrelated themes: apps/wiki/a.css");
    assert_eq!(config["tokens"], json!(["apps/shop/a.css"]));
    assert_eq!(config["ignore"], json!(["/apps/shop/vendor/", "/dist/"]));
}

#[test]
fn a_run_that_checks_nothing_says_so() {
    let project = Project::empty(&[("t.json", r#"{ "a": "red" }"#), ("a.css", "a { color: red }")]);
    project.write("huelint.json", r#"{ "tokens": "t.json", "ignore": "*.css" }"#);
    project.run("").exits(0).says("nothing was checked");
    project.run("a.css").exits(0).omits("nothing was checked");
    project.write(".huelintignore", "*.css");
    project.run("").exits(1).says("every stylesheet in . is ignored");
}

#[test]
fn a_theme_s_own_files_are_checked_outside_their_definitions() {
    let main = "@use 'part'; $blue: #00f; :root { --brand: #{$blue} } a { color: #00f }";
    let project = Project::empty(&[("main.scss", main), ("_part.scss", "b { fill: #00f }")]);
    project.run("-u main.scss --fix --follow-variables").exits(0);
    assert_eq!(project.read("main.scss"), main.replace("color: #00f", "color: var(--brand)"));
    assert_eq!(project.read("_part.scss"), "b { fill: var(--brand) }");
}

#[test]
fn variables_from_packages_and_loops_are_known() {
    let project = Project::empty(&[
        ("t.css", ":root { --ds-a: red; --ds-b: red; --ds-c: red }"),
        ("main.js", "import 'kit/core.css';"),
        ("node_modules/kit/core.css", ":root { --ds-bar: #eee }"),
        (
            "a.scss",
            "a { @each $s in sm, lg { --ds-gap-#{$s}: 0 } gap: var(--ds-gap-sm); fill: var(--ds-bar); top: var(--ds-gone) }",
        ),
    ]);
    let warnings = project.run("-u t.css -f json").warnings();
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    assert!(warnings[0]["text"].as_str().unwrap().starts_with("--ds-gone is not defined"));
}

#[test]
fn channels_are_wrapped_and_a_full_colour_goes_first() {
    let theme = ":root { --primary: 240 100% 50%; --mint-rgb: 0, 170, 119; --red-rgb: 255 0 0; --red: red }";
    let css = "a { color: #00f; fill: #0a7; stroke: #f00 }";
    assert_eq!(
        Project::empty(&[("t.css", theme)]).run_with("-u t.css --stdin --fix", css).stdout,
        "a { color: hsl(var(--primary)); fill: rgb(var(--mint-rgb)); stroke: var(--red) }"
    );
}
