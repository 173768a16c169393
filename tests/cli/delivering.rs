//! Breakpoints, templates, the page of tokens and native names. tests/node has the real consumers.

use serde_json::json;

use crate::support::{Project, Server, THEME, reply};

const HOSTILE: &str = r##"{ "ink": { "$value": "#123456", "$description": "<script>alert(1)</script>" },
  "face": { "$type": "fontFamily", "$value": ["A&B <x>", "serif"] } }"##;

#[test]
fn modes_for_breakpoints_become_media_queries() {
    let gap =
        |pixels: u8| format!(r#"{{ "gap": {{ "$type": "dimension", "$value": "{pixels}px" }} }}"#);
    let project = Project::empty(&[
        ("1.json", &gap(1)),
        ("2.json", &gap(2)),
        ("3.json", &gap(3)),
        ("4.json", &gap(4)),
    ]);
    let config = |themes: &str, query: &str| {
        format!(
            r#"{{ "themes": {{ {themes} }}, "build": [{{ "media": {{ "desktop": "all", "mobile": "{query}" }} }}] }}"#
        )
    };
    let plain = r#""desktop": "1.json", "mobile": "2.json""#;
    project.write("huelint.json", config(plain, "(width < 600px)"));
    project
        .run("theme build")
        .says(":root {\n  --gap: 1px;\n}\n\n@media (width < 600px) {\n  :root {\n    --gap: 2px;");
    let combined = r#""light-desktop": "1.json", "light-mobile": "2.json", "dark-desktop": "3.json", "dark-mobile": "4.json""#;
    project.write("huelint.json", config(combined, "(max-width: 600px)"));
    insta::assert_snapshot!(project.run("theme build").exits(0).stdout);
    project.write("huelint.json", config(plain, "all { } b"));
    project.run("theme build").exits(78).says("no media query");
}

#[test]
fn a_template_is_filled_for_each_theme() {
    let project = Project::new(&[(
        "logo.svg",
        "<path fill=\"{{ brand }}\" stroke=\"{{--border-subtle}}\" a={{ b: 1 }}/>",
    )]);
    project.run("theme build -f template --template logo.svg -o logo-{theme}.svg").exits(0);
    assert_eq!(
        project.read("logo-dark.svg"),
        "<path fill=\"#7aa2ff\" stroke=\"#333333\" a={{ b: 1 }}/>"
    );
    assert!(project.read("logo-light.svg").contains("#2457d6"));
    project.run("theme build --template logo.svg -o logo.svg").exits(64).says("{theme}");
    project.run("theme build --template logo.svg --theme dark").says("#7aa2ff");
    project.write("logo.svg", "\n{{brnd}}");
    project
        .run("theme build --template logo.svg -o {theme}.svg")
        .exits(1)
        .says("logo.svg: line 2")
        .says("--brand");
}

#[test]
fn text_from_the_theme_stays_text() {
    let project = Project::empty(&[
        ("t.json", HOSTILE),
        ("a.svg", "{{face}}"),
        ("a.json", "\"{{face}}\""),
        ("a.sh", "{{face}}"),
    ]);
    project
        .run("theme build -u t.json --template a.svg")
        .says("&#34;A&#38;B")
        .omits("\"")
        .omits("<");
    assert_eq!(
        project.run("theme build -u t.json --template a.json").json(),
        "\"A&B \\00003cx>\", serif"
    );
    project.run("theme build -u t.json --template a.sh").exits(1).says("cannot be written safely");
    project
        .run("theme build -u t.json -f html")
        .says("#123456")
        .says("&#60;script&#62;")
        .omits("<script")
        .omits("<x>");
}

#[test]
fn code_syntax_names_native_tokens_when_asked() {
    let tokens = r##"{ "ink": { "$value": "#123456", "$extensions": { "com.figma.codeSyntax": { "iOS": "Color.mainInk", "ANDROID": "R.color.ink_main" } } } }"##;
    let project = Project::empty(&[("t.json", tokens)]);
    project.run("theme build -u t.json -f android").says("name=\"ink\"");
    project.run("theme build -u t.json -f android --code-syntax").says("name=\"ink_main\"");
    project.run("theme build -u t.json -f swiftui --code-syntax").says("mainInk");
    project.run("theme build -u t.json -f plist").says("<key>mainInk</key>");
}

#[test]
fn a_theme_for_a_shadow_root_lies_on_its_host() {
    let project = Project::new(&[]);
    project
        .run("theme build --selector :host(.{name}) --prefers-color-scheme")
        .says("\n:host {\n")
        .says(":host,\n:host(.light) {")
        .says(":host:host(:not(.light)):host(:not(.dark)) {")
        .omits(":root");
    project.run("theme build --selector .{name},:host(.{name})").says("\n:root,\n:host {\n");
}

#[test]
fn the_files_of_a_theme_are_listed_without_asking_its_server() {
    let server = Server::new(|_, _| reply(200, THEME));
    let config = format!(r#"{{ "tokens": ["{}", "design"] }}"#, server.url);
    let project =
        Project::empty(&[("huelint.json", &config), ("design/a.json", r#"{ "a": "{brand}" }"#)]);
    assert_eq!(
        project.run_with("theme for-page", r#"{ "filesOnly": true }"#).json(),
        json!({ "files": ["ROOT/design/a.json", "ROOT/huelint.json"], "folders": ["ROOT/design"] })
    );
    assert!(server.received().is_empty());
}
