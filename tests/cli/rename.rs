//! `theme rename`

use crate::support::{Project, Server, THEME, reply};

const CONFIG: (&str, &str) = ("huelint.json", r#"{ "tokens": "theme.css" }"#);
const CSS: &str = ":root {\n  --brand: #2457d6;\n  --accent: #2457d6;\n  --link: var(--brand);\n}\n\
    .dark {\n  --brand: #8af;\n  --accent: #8af;\n}\n";

fn with_css(files: &[(&str, &str)]) -> Project {
    Project::empty(&[&[CONFIG, ("theme.css", CSS)], files].concat())
}

#[test]
fn every_use_is_renamed_and_doubtful_ones_are_listed() {
    let files = [
        (
            "a.scss",
            ".x--brand { --brand: red; fill: var(--brand, var(--brand-2)); top: var(--#{$n}) }",
        ),
        ("a.tsx", "s.getPropertyValue('--brand'); <a style={{ color: 'var(--brand)' }} />"),
        ("a.html.erb", "<a style=\"--brand: <%= x %>\" class=\"bg-(--brand)\">"),
        ("run.sh", "tool --brand"),
        ("other/huelint.json", r#"{ "tokens": "b.css" }"#),
        ("other/b.css", ":root { --brand: tan }"),
    ];
    let project = with_css(&files);
    project
        .write("huelint.json", r##"{ "tokens": "theme.css", "prefer": { "#2457d6": "brand" } }"##);
    project.run("theme rename --brand --main --diff").exits(0).says("+  --main: #8af;");
    assert_eq!(project.read("theme.css"), CSS);

    project.run("theme rename brand main").exits(0).says("a.scss:1:70: --#{$n}").says("run.sh:1:6");
    assert_eq!(project.read("theme.css"), CSS.replace("--brand", "--main"));
    assert_eq!(
        project.read("a.scss"),
        ".x--brand { --main: red; fill: var(--main, var(--brand-2)); top: var(--#{$n}) }"
    );
    for (name, text) in &files[1..3] {
        assert_eq!(project.read(name), text.replace("--brand", "--main"));
    }
    for (name, text) in &files[3..] {
        assert_eq!(project.read(name), *text);
    }
    assert!(project.read("huelint.json").contains(r##""#2457d6": "main""##));
}

#[test]
fn bad_names_change_nothing() {
    let project = with_css(&[("a.css", "a { --own: 1px }")]);
    project.run("theme rename brnad main").exits(64).says("did you mean --brand?");
    project.run("theme rename brand a;b").exits(64).says("no plain name");
    project.run("theme rename brand brand").exits(64);
    project.run("theme rename brand own").exits(1).says("a.css:1:5: --own is no token");
    assert_eq!(project.read("theme.css"), CSS);
}

#[test]
fn a_name_that_a_package_asks_for_stays() {
    let kit = ("node_modules/kit/kit.css", "a { color: var(--brand) }");
    let project = with_css(&[("a.js", "import 'kit/kit.css';"), kit]);
    project.run("theme rename brand main").exits(1).says("kit.css, which cannot be edited");
}

#[test]
fn an_ignored_file_follows_unless_it_has_the_token_itself() {
    let (user, own) = ("a { color: var(--brand) }", ":root { --brand: tan }");
    let project = with_css(&[("x/user.css", user), ("x/own.css", own)]);
    project.write("huelint.json", r#"{ "tokens": "theme.css", "ignore": "x/" }"#);
    project.run("theme rename brand main").exits(0).says("x/own.css:1:9: --brand, in an ignored");
    assert_eq!(project.read("x/user.css"), user.replace("brand", "main"));
    assert_eq!(project.read("x/own.css"), own);
}

#[test]
fn a_merge_needs_equal_values_or_force() {
    let project = with_css(&[("a.css", "a { color: var(--accent) }")]);
    project.write("b.css", ".promo { --brand: red }");
    project
        .run("theme rename accent brand")
        .exits(1)
        .says("b.css:1:10: --brand gets another value");
    project.write("b.css", "");
    project.write("theme.css", CSS.replace("--accent: #8af", "--accent: #9bf"));
    project.run("theme rename accent brand").exits(1).says("in the theme `dark`").says("--force");
    project.run("theme rename accent brand --force").exits(0).says("Merged");
    let kept = CSS.lines().filter(|line| !line.contains("accent"));
    assert_eq!(project.read("theme.css"), String::from_iter(kept.map(|line| format!("{line}\n"))));
    assert_eq!(project.read("a.css"), "a { color: var(--brand) }");
}

#[test]
fn a_merge_into_its_own_alias_keeps_the_values() {
    let project = with_css(&[]);
    project.run("theme rename brand link").exits(0);
    let expected = CSS.replace("  --link: var(--brand);\n", "").replace("--brand", "--link");
    assert_eq!(project.read("theme.css"), expected);
}

#[test]
fn token_files_keep_their_comments_and_the_built_css_follows() {
    let config = r#"{ "tokens": "base.json", "themes": { "light": [], "dark": "dark.yml" },
        "build": [{ "output": "theme.css" }] }"#;
    let base = r##"{
  "color": {
    "$type": "color",
    // Ours.
    "brand": { "$value": "#2457d6" },
    "link": { "$value": "{color.brand}" }
  },
  "button": { "color": { "brand": { "$value": "#111" } } }
}"##;
    let dark = "color:\n  brand: # lighter\n    $value: '#8af'\n";
    let project =
        Project::empty(&[("huelint.json", config), ("base.json", base), ("dark.yml", dark)]);
    project.run("theme build").exits(0);
    project.run("theme rename color.brand --color-main").exits(0);
    let expected =
        base.replacen("\"brand\"", "\"main\"", 1).replace("{color.brand}", "{color.main}");
    assert_eq!(project.read("base.json"), expected);
    assert_eq!(project.read("dark.yml"), dark.replace("brand", "main"));
    project.run("theme build --check").exits(0);

    project
        .run("theme rename color.main ink")
        .exits(1)
        .says("dark.yml: a token in YAML cannot be moved");
    project.run("theme rename color.link text.link").exits(0);
    assert!(project.read("base.json").contains(r#""$type": "color""#));
    assert_eq!(project.run("theme list -f json").json()["dark"]["--text-link"], "#8af");
    project.run("theme rename text.link color.main").exits(0).says("Merged");
    assert!(!project.read("base.json").contains("text"));
}

#[test]
fn a_themeizer_document_is_renamed_in_each_theme() {
    let project = Project::new(&[("a.css", "a { color: var(--bg-surface) }")]);
    project.run("theme rename bg-surface bg-page").exits(0);
    assert_eq!(project.read("theme.json"), THEME.replace("bg-surface", "bg-page"));
    assert_eq!(project.read("a.css"), "a { color: var(--bg-page) }");
}

#[test]
fn a_name_that_sass_computes_is_refused() {
    let entry =
        "@use 'light'; .dark { @each $n, $v in (ink: #eee) { --#{$n}: #{$v} } --page: #000 }";
    let project = Project::empty(&[
        ("t.scss", entry),
        ("_light.scss", ":root { --ink: #111; --page: #fff }"),
    ]);
    project.run("theme rename ink text -u t.scss").exits(1).says("is not written out");
    project.run("theme rename page paper -u t.scss").exits(0);
    assert_eq!(project.read("_light.scss"), ":root { --ink: #111; --paper: #fff }");
}

#[test]
fn a_remote_source_is_not_edited_and_its_uses_follow_later() {
    let server = Server::new(|_, _| reply(200, THEME));
    let config = format!(r#"{{ "tokens": "{}" }}"#, server.url);
    let css = "a { color: var(--brand); fill: var(--alert) }";
    let project = Project::empty(&[("huelint.json", &config), ("a.css", css)]);
    project.run("theme rename brand main").exits(1).says("is remote and cannot be edited");
    assert_eq!(project.read("a.css"), css);
    project.run("theme rename alert danger").exits(0);
    assert_eq!(project.read("a.css"), css.replace("alert", "danger"));
}

#[test]
fn the_baseline_goes_on_hiding_its_problems() {
    let project = with_css(&[("a.css", "a { color: var(--brand, tan) }")]);
    let config = r#"{ "tokens": "theme.css", "rules": { "no-stale-fallback": "error" } }"#;
    project.write("huelint.json", config);
    project.run("a.css").exits(2);
    project.run("--write-baseline");
    project.run("theme rename brand main").exits(0);
    project.run("a.css").exits(0);
}

#[test]
fn tailwind_classes_follow() {
    let page =
        r#"<a id="bg-brand" class="hover:bg-brand/50 border-t-brand bg-brand-2 bg-{{ x }}">"#;
    let renamed = page.replace(":bg-brand", ":bg-main").replace("t-brand", "t-main");
    let plain =
        "@import 'tailwindcss';\n@theme { --color-brand: #2457d6 }\n.a { @apply text-brand }";
    let passed_on = "@import 'tailwindcss';\n:root { --brand: #2457d6 }\n@theme inline { --color-brand: var(--brand) }";
    for (css, names) in [(plain, "color-brand color-main"), (passed_on, "brand main")] {
        let project = Project::empty(&[CONFIG, ("theme.css", css), ("a.html", page)]);
        project.run(&format!("theme rename {names}")).exits(0).says("bg-{{ x }}");
        assert_eq!(
            (project.read("theme.css"), project.read("a.html")),
            (css.replace("brand", "main"), renamed.clone())
        );
    }
    Project::empty(&[CONFIG, ("theme.css", plain)])
        .run("theme rename color-brand main")
        .exits(1)
        .says("its classes");

    let config = "module.exports = { theme: { extend: { colors: { brand: 'var(--brand)' } } } }";
    let project = with_css(&[("tailwind.config.js", config), ("a.html", page)]);
    project.run("theme rename brand main").exits(0);
    assert_eq!(
        (project.read("tailwind.config.js"), project.read("a.html")),
        (config.replace("brand", "main"), renamed)
    );
}

#[test]
fn files_keep_their_encoding_and_one_refusal_stops_all() {
    let utf16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let project = with_css(&[("z.css", "a { color: var(--brand) }")]);
    project.write("a.css", utf16("\u{feff}a {\r\n  color: var(--brand) }"));
    let locked = project.root.join("z.css");
    let writable = std::fs::metadata(&locked).unwrap().permissions();
    let mut read_only = writable.clone();
    read_only.set_readonly(true);
    std::fs::set_permissions(&locked, read_only).unwrap();
    project.run("theme rename brand main").exits(1).says("z.css: it is read-only");
    assert_eq!(project.read("theme.css"), CSS);

    std::fs::set_permissions(&locked, writable).unwrap();
    project.run("theme rename brand main").exits(0);
    assert_eq!(
        std::fs::read(project.root.join("a.css")).unwrap(),
        utf16("\u{feff}a {\r\n  color: var(--main) }")
    );
}
