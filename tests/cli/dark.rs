//! `init --from-styles --dark` and `theme derive dark`.

use serde_json::Value as Json;

use crate::support::Project;

const SITE: &str = "body { color: #222; background: #fff }
.text-muted { color: #777 }
.card { border: 1px solid #fff; box-shadow: 0 1px 2px #fff; background: url(a.png) }
.btn-danger { color: #fff; background: #c00 }
.btn-danger:hover { background: #a00 }
.btn-warning { color: #222; background: #fc0 }
.bg-light { background: #eee }
.dark .note { background: #fff }
@media print { a { color: #222 } }
";

fn values(project: &Project, token: &str) -> String {
    let list = project.run("theme list").exits(0).stdout;
    let line = list.lines().find(|line| line.split(' ').next() == Some(token));
    line.unwrap_or_else(|| panic!("{token} is not in {list}"))[token.len()..].trim().to_owned()
}

#[test]
fn two_commands_give_every_use_a_token_for_its_role() {
    let project = Project::empty(&[("a.css", SITE)]);
    project.run("init --from-styles --dark -y").exits(0).says("a.css:3");
    project.run("--fix").completes();
    insta::assert_snapshot!(project.read("a.css"));
    assert_eq!(values(&project, "--bg-danger"), "#cc0000");
    assert_eq!(values(&project, "--text-on-fill-inverse"), "#222222");
    assert!(project.read("theme.css").contains("color-scheme: dark"));
    project.run("theme build --check").exits(0);
    project.run("theme contrast").exits(0).says("text-default on bg-default in dark");
    project.run("audit -f html").says("var(--text-default) on var(--bg-default)");
}

fn has_two_values(project: &Project, token: &str) -> bool {
    values(project, token).contains("dark")
}

#[test]
fn deriving_works_on_each_kind_of_source() {
    let dtcg = r##"{ "white": { "$value": "#fff" }, "bg": { "page": { "$value": "{white}" } }, "ink": { "$value": "#222" }, "spark": { "$value": "#f0f" } }"##;
    let themeizer = r##"{ "light": { "type": "light", "list": [{ "name": "white", "type": "solid", "value": "#fff" }, { "name": "bg/page", "type": "solid", "value": "#fff" }, { "name": "ink", "type": "solid", "value": "#222" }, { "name": "spark", "type": "solid", "value": "#f0f" }] } }"##;
    let css = ":root { --white: #fff; --bg-page: var(--white); --ink: #222; --spark: #f0f }";
    for (name, text) in [("t.json", dtcg), ("t.json", themeizer), ("t.css", css)] {
        let project = Project::empty(&[(name, text), ("a.css", "a { color: var(--ink) }")]);
        project
            .run(&format!("theme derive dark -u {name}"))
            .exits(0)
            .says("2 dark values")
            .says("--spark")
            .omits("warning");
        project.run("theme list").says("4 tokens in 2 themes: light, dark");
        assert!(
            has_two_values(&project, "--bg-page") && has_two_values(&project, "--ink"),
            "{text}"
        );
        assert!(!has_two_values(&project, "--white"));
        assert_eq!(project.read(name), text);
    }
}

#[test]
fn deriving_keeps_what_someone_set() {
    let project = Project::empty(&[
        (
            "huelint.json",
            r#"{ "tokens": "t.json", "themes": { "light": [], "dark": "dark.tokens.json" } }"#,
        ),
        (
            "t.json",
            r##"{ "bg": { "$value": "#fff" }, "text": { "$value": "#222" }, "border": { "$value": "#ddd" } }"##,
        ),
        (
            "dark.tokens.json",
            r##"{ "bg": { "$value": "#010203" }, "border": { "$value": "#ddd" } }"##,
        ),
    ]);
    project.run("theme derive dark").exits(0).says("1 dark value");
    let dark: Json = serde_json::from_str(&project.read("dark.tokens.json")).unwrap();
    assert_eq!([&dark["bg"]["$value"], &dark["border"]["$value"]], ["#010203", "#ddd"]);
    project.run("theme derive dark").exits(0).says("Nothing was written");
}

#[test]
fn the_sites_own_variables_are_themed_or_listed() {
    let css = ":root { --text-color: #222; --main: #333 }\nbody { color: var(--text-color); fill: var(--main) }";
    let project = Project::empty(&[("a.css", css)]);
    project.run("init --from-styles --dark -y").says("1 variable of yours, such as --main.");
    project.run("--fix").says("--text-color: var(--text-gray-750)");
}

#[test]
fn text_on_both_a_fill_and_the_page_is_named_and_left() {
    let css =
        ".tag { color: #222 }\n.tag.plain { background: #eee }\n.tag.loud { background: #fc0 }";
    let project = Project::empty(&[("a.css", css)]);
    project
        .run("init --from-styles --dark -y")
        .says("1 pair would be below AA")
        .says("on --bg-yellow");
    project.run("theme contrast").exits(0);
    project.run("--fix").says("could become unreadable");
    assert!(project.read("a.css").starts_with(".tag { color: #222 }"));
}
