//! How a theme in CSS, Sass or Less is read: the cascade, themes on any selector, and evaluation.

use serde_json::{Value as Json, json};

use crate::support::Project;

#[track_caller]
fn read(files: &[(&str, &str)]) -> Json {
    let run = Project::empty(files).run(&format!("theme list -f json -u {}", files[0].0));
    run.exits(0).omits("warning").json()
}

#[track_caller]
fn assert_ink(css: &str, expected: &[(&str, &str)]) {
    let themes = read(&[("t.css", css)]);
    let inks = themes.as_object().unwrap().iter();
    let inks: Vec<_> =
        inks.map(|(name, tokens)| (name.as_str(), tokens["--ink"].as_str().unwrap())).collect();
    assert_eq!(inks, expected, "{css}");
}

#[test]
fn the_cascade_decides_a_value() {
    for css in [
        ":root { --ink: tan } @layer a { :root { --ink: red } }",
        "@layer a, b; @layer b { :root { --ink: tan } } @layer a { :root { --ink: red } }",
        "@layer a { :root { --ink: tan !important } } :root { --ink: red !important }",
        "@layer a { :root { --ink: tan } @layer b { :root { --ink: red } } }",
        ":root { --ink: tan } html { --ink: red }",
        "html { --ink: tan } :where(:root) { --ink: red }",
        "body { --ink: tan } :root { --ink: red !important }",
        ":root { --ink: tan } @media print { :root { --ink: red } }",
        "@media screen { :root { --ink: tan } }",
    ] {
        assert_ink(css, &[("default", "tan")]);
    }
}

#[test]
fn a_dark_theme_is_found_on_any_selector() {
    for css in [
        ".app { --ink: red } .app.theme--dark { --ink: tan }",
        "#app { --ink: red } [data-mode=dark] #app { --ink: tan }",
        ":root { --ink: red } [data-mode=dark] #app { --ink: tan }",
        ":root { --ink: red; &.dark { @media screen { --ink: tan } } }",
        ".dark { --ink: tan } :root { --ink: red }",
        "body:not(.dark) { --ink: red } body.dark { --ink: tan }",
        ":root { --ink: red } @scope (.dark) { :scope { --ink: tan } }",
        ":root { --ink: red; @variant dark { --ink: tan } }",
        ":root { --on: initial; --ink: var(--on, red) } .dark { --on: tan }",
    ] {
        assert_ink(css, &[("light", "red"), ("dark", "tan")]);
    }
}

#[test]
fn an_alias_on_the_root_does_not_follow_a_theme_on_the_body() {
    assert_ink(
        ":root { --a: red; --ink: var(--a) } body.dark { --a: tan }",
        &[("light", "red"), ("dark", "red")],
    );
}

#[test]
fn a_class_is_a_theme_by_its_size() {
    let css = ":root { --ink: red; --a: red; --b: red; --c: red; --gap: 2px }
        .nordic { --ink: tan; --a: tan; --b: tan } .accent-blue { --a: blue }
        .compact-mode { --gap: 1px } [data-size=big] { --gap: 4px }";
    assert_ink(css, &[("light", "red"), ("nordic", "tan")]);
    assert_ink(".sand { --ink: red } .sea { --ink: tan }", &[("sand", "red"), ("sea", "tan")]);
}

#[test]
fn imports_bring_their_conditions_and_packages_only_values() {
    let themes = read(&[
        (
            "t.css",
            "@import 'kit'; @import url(night.css) (prefers-color-scheme: dark); @layer a { :root { --ink: var(--kit-red) } }",
        ),
        ("night.css", ":root { --ink: tan }"),
        ("node_modules/kit/package.json", r#"{ "style": "all.css" }"#),
        ("node_modules/kit/all.css", ":root { --kit-red: red; --kit-blue: blue }"),
    ]);
    assert_eq!(themes, json!({ "light": { "--ink": "red" }, "dark": { "--ink": "tan" } }));
}

#[test]
fn tailwind_renames_and_removes_variables() {
    let css = "@import 'tailwindcss' prefix(tw);
        @theme { --color-old: red } @theme reference { --color-unseen: red }
        @theme { --color-o*: initial; --color-ink: tan; --color-link: var(--tw-color-sky-500) }";
    let expected = json!({ "--tw-color-ink": "tan", "--tw-color-link": "var(--tw-color-sky-500)" });
    assert_eq!(read(&[("t.css", css)])["default"], expected);
}

#[test]
fn sass_is_compiled_with_partials_packages_and_aliases() {
    let main = "@use 'sass:color'; @use './inks.module'; @use 'kit' as k; @use '@/mixins' as *; @use 'absent';
        a { @include absent.breakpoint(md) { color: red } width: absent.$wide }
        :root { @each $name, $ink in inks.$all { --#{$name}: #{$ink} } --kit: #{k.$blue} }
        .dark { @include ink(color.mix(#fff, #000, 80%)) }";
    let themes = read(&[
        ("src/css/t.scss", main),
        ("src/css/_inks.module.scss", "\u{feff}$all: (ink: #111);\r\n"),
        ("src/mixins/_index.sass", "@mixin ink($value)\n  --ink: #{$value}\n"),
        ("node_modules/kit/_index.scss", "$blue: #00f;"),
    ]);
    assert_eq!(themes["light"], json!({ "--ink": "#111", "--kit": "#00f" }));
    assert_eq!(themes["dark"]["--ink"], "#cccccc");
}

#[test]
fn less_and_components() {
    let less = "@import 'parts'; :root { --ink: @ink } .dark { .night(); }";
    let themes = read(&[("t.less", less), ("parts.less", "@ink: #111; .night() { --ink: tan }")]);
    assert_eq!(themes, json!({ "light": { "--ink": "#111111" }, "dark": { "--ink": "tan" } }));
    let vue = "<style scoped>:root { --own: red }</style><style lang=scss>$a: tan; :root { --ink: #{$a} }</style>";
    assert_eq!(read(&[("App.vue", vue)]), json!({ "default": { "--ink": "tan" } }));
}

#[test]
fn what_is_not_understood_gets_a_warning() {
    for (name, text, warning) in [
        (
            "t.less",
            ":root { --a: red; --b: multiply(#f00, #888) }",
            "1 definition could not be evaluated, such as --b",
        ),
        ("t.scss", ":root { --a: red; --b: #{$gone} }", "t.scss line 1: Undefined variable"),
        (
            "t.scss",
            "@mixin m { @include m } :root { --a: red; @include m }",
            "recurses without end",
        ),
        (
            "t.css",
            ":root { --a: red; --b: red; --c: red } .x .y { --a: tan; --b: tan; --c: tan }",
            "`.x .y` sets 3 tokens",
        ),
    ] {
        Project::empty(&[(name, text)])
            .run(&format!("theme list -u {name}"))
            .exits(0)
            .says(warning)
            .says("--a");
    }
}

#[test]
fn files_that_are_themes() {
    let project = Project::empty(&[
        ("t/light.css", ":root { --ink: red }"),
        ("t/dark.css", ":root { --ink: tan }"),
    ]);
    project
        .run("theme list -u t")
        .says("light: from t/light.css at :root")
        .says("dark: from t/dark.css at :root");
    project
        .run("theme list -u t/light.css -u t/dark.css")
        .says("t/dark.css: it looks like a dark theme");
}
