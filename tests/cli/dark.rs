//! `init --from-styles --dark` and `theme derive dark`.

use serde_json::Value as Json;

use crate::support::{Project, repository};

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
    project.run("init --from-styles --dark -y").exits(0).says("a.css:3").says("no page was found");
    project.run("--fix").completes();
    insta::assert_snapshot!(project.read("a.css"));
    assert_eq!(values(&project, "--bg-danger"), "#cc0000");
    assert_eq!(values(&project, "--text-on-warning"), "#222222");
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
fn a_custom_propertys_role_comes_from_its_uses() {
    let css = ":root { --paper: #222; --main: #333 }
        body { color: var(--paper) } a { color: var(--main) } b { background: var(--main) }";
    let project = Project::empty(&[("a.css", css)]);
    project.run("init --from-styles --dark -y").says("1 variable, such as --main");
    project.run("--fix").says("--paper: var(--text-default); --main: #333");
}

#[test]
fn a_bright_fill_that_inherits_its_text_is_darkened() {
    let css = "body { color: #222; background: #fff } .bg-loud { background: #fc0 }
        .tag { color: #222 } .tag.plain { background: #eee } .tag.loud { background: #fc0 }";
    let project = Project::empty(&[("a.css", css)]);
    project.run("init --from-styles --dark -y").exits(0);
    project.run("--fix").exits(0);
    assert!(!project.read("a.css").contains('#'));
    assert!(has_two_values(&project, "--bg-loud") && has_two_values(&project, "--text-default"));
}

#[test]
fn near_colours_are_merged_on_request() {
    let css = ".a { border-color: #ddd } .b { border-color: #ddd } .c { border-color: #dcdcdc }";
    let project = Project::empty(&[("a.css", css)]);
    project
        .run("init --from-styles --dark -y --merge 1")
        .says("changes the light theme by up to ΔE 0.2");
    project.run("--fix").exits(0);
    assert_eq!(project.read("a.css").matches("var(--border-default)").count(), 3);
}

#[test]
fn a_special_colour_is_named_for_its_place() {
    let css = ":root { --bg-card: 0 } input.delete { background: #c00 } input { background: #eee }
        .card { background: #f5f5f5 } .text-sm { color: #777 } .a a:hover { color: #00f }";
    let project = Project::empty(&[("a.css", css)]);
    project.run("init --from-styles --dark -y").exits(0);
    let names: Json = serde_json::from_str(&project.read("design.tokens.json")).unwrap();
    assert_eq!(
        Vec::from_iter(names.as_object().unwrap().keys().map(String::as_str)).join(" "),
        "text-a-link-hover text-default text-sm-gray bg-card-gray bg-default bg-delete bg-input"
    );
}

fn page(sheets: &[&str]) -> String {
    let link = |href: &&str| format!("<link rel=stylesheet href={href}>");
    format!("<html><head>{}</head><body></body></html>", String::from_iter(sheets.iter().map(link)))
}

/// The overrides in theme.css after the site's own sheets' titles, on one line, with `§` for the guard.
fn overrides(project: &Project) -> String {
    let css = project.read("theme.css").replace(":where(.theme-dark, .theme-dark *)", "§");
    let (_, sheets) = css.split_once(".css */").unwrap_or_default();
    Vec::from_iter(sheets.split_whitespace()).join(" ")
}

#[test]
fn a_framework_is_overridden_and_left_untouched() {
    let kit = "body{color:#222;background:#fff}.card{border:1px solid #ddd}.wide{margin:0}";
    let project = Project::empty(&[
        ("index.html", &page(&["vendor/kit.min.css", "site.css"])),
        ("vendor/kit.min.css", kit),
        ("site.css", ".flat { border-color: transparent } #a { border-color: transparent }"),
    ]);
    project
        .run("init --from-styles --dark -y")
        .exits(0)
        .says("2 tokens")
        .says("100% of the 3 colours");
    project.run("--fix").exits(0);
    assert_eq!(project.read("vendor/kit.min.css"), kit);
    assert_eq!(
        overrides(&project),
        "body§ { color: var(--text-default, #e2e2e2); background-color: var(--bg-default, #191919); } \
         §.card { border-color: #313131; } /* site.css */ §.flat { border-color: transparent; }"
    );
    project.run("theme build --check").exits(0);
    project.write("vendor/kit.min.css", kit.replace("#ddd", "#ccc"));
    project.run("theme build --check").exits(2).says("theme.css is out of date");
    project.run("theme build").exits(0);
    assert!(!overrides(&project).contains("#313131"));
}

#[test]
fn what_each_kind_of_rule_becomes() {
    let mut shown = String::new();
    for css in [
        ":root{--a:13,110,253}.a{color:rgba(var(--a),var(--o))}",
        ":root{--a:#333}.a{color:var(--a)}.b{background:var(--a, #eee)}",
        ".a{background-color:rgb(255 255 255 / var(--o))}",
        ":root{--k:0,0,0}.a{border:1px solid rgba(var(--k),.1)}",
        ".btn-y{color:#222;background:#fc0}.btn-y:hover{background:#eb0}.box{color:#222;background:#fc0}",
        ".btn{color:#222;background:#fc0}.btn-plain{background:none}",
        ".btn{color:var(--c);background:var(--b)}.btn-y{--c:#000;--b:#fc0}.btn-w{--c:#000;--b:#eee}",
        ".spoiler{color:#eee;background:#eee}mark{background:#fcf8e3}.bar{background:#79aec8}",
        ".qr-code{background:#fff}.logo{mix-blend-mode:multiply}.burger{height:2px;background:#111}",
        "@media print{.a{color:#000}}@media (min-width:9px){.a{color:#333!important}}",
        "@keyframes k{to{color:#333}}.a{color:#333\\9;background:-moz-linear-gradient(#fff,#eee)}",
        ".a{background:linear-gradient(#fff,#eee)}.a{background:url(a.png)no-repeat}.b{background:url(b.png)}",
        ".a{background:#eee url(tile.png)}.b{content:'</style>';color:#333}",
        ":root{--l:1px solid #ddd}.a{border:var(--l)}.b{border-color:#ddd}.c{border:var(--l)}.d{border-width:0}",
        "@layer base{.a{color:#333;&:hover{color:#111}}}",
        ".a{background-image:url(\"data:image/svg+xml,%3csvg fill='%23000'/%3e\")}",
    ] {
        let project = Project::empty(&[
            ("index.html", &page(&["lib/kit.min.css"])),
            ("lib/kit.min.css", &format!("{css}#z{{outline-color:red}}")),
        ]);
        project.run("init --from-styles --dark -y").exits(0);
        shown += &format!("{css}\n{}\n\n", overrides(&project));
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn one_pages_rules_stay_off_the_others() {
    let project = Project::empty(&[
        ("a.html", &page(&["a.min.css"])),
        ("b.html", &page(&["b.min.css"]).replace("<body>", "<body><p style='color: #333'>")),
        ("a.min.css", "p{color:#111}.only-a{color:#111}"),
        ("b.min.css", "p{color:#555}"),
    ]);
    project.run("init --from-styles --dark -y").exits(0);
    let css = overrides(&project);
    assert!(css.starts_with(r#"p:where(.theme-dark:has(link[href*="a.min"]), "#), "{css}");
    assert!(css.contains("§.only-a") && css.contains(r#"§[style="color: #333"]"#), "{css}");
}

#[test]
fn a_page_that_may_not_turn_dark_is_no_success() {
    let project = Project::empty(&[
        ("index.html", &page(&["https://cdn.example/kit.css", "a.css"])),
        ("a.css", ".a { color: #333 }"),
    ]);
    project
        .run("init --from-styles --dark -y")
        .exits(2)
        .says("https://cdn.example/kit.css gets no overrides, on index.html")
        .says("The page's background may not change");

    project.write("kit.min.css", "body{background:#fff}");
    let config = project.read("huelint.json");
    project.write("huelint.json", config.replace("{}", r#"{ "sheets": ["kit.min.css"] }"#));
    project.run("theme build").exits(0);
    assert!(
        overrides(&project).starts_with("body§ { background-color: var(--bg-default, #191919); }")
    );

    let dark = Project::empty(&[("a.css", "body { color: #eee; background: #111 }")]);
    dark.run("init --from-styles --dark -y").exits(1).says("dark already");
}

#[test]
fn sass_that_only_a_bundler_compiles_is_overridden() {
    let project = Project::empty(&[
        ("index.html", "<html><script type=module src=main.js></script></html>"),
        ("main.js", "import './main.scss'"),
        (
            "main.scss",
            "$paper: #fff; body { background: $paper } .a { background: darken($paper, 6.6%) }",
        ),
    ]);
    project.run("init --from-styles --dark -y").exits(0);
    project.run("--fix").says("background: var(--bg-default)");
    project.run("theme build").exits(0);
    let css = project.read("theme.css");
    assert!(css.ends_with("*).a {\n  background-color: #252525;\n}\n"), "{css}");
}

#[test]
fn what_no_override_reaches_is_listed() {
    let project = Project::empty(&[
        ("index.html", "<html><script type=module src=main.js></script></html>"),
        ("main.js", "import './main.less'"),
        ("main.less", "body { color: #222; background: #fff }\n.a {\n  color: #333;\n}"),
    ]);
    project
        .run("init --from-styles --dark -y --coverage 50")
        .exits(2)
        .says("main.less gets no overrides, on index.html: huelint compiles only Sass")
        .says("1 place will still look wrong")
        .says("main.less:3");
}

#[test]
fn a_theme_that_is_loaded_too_early_is_named() {
    let project = Project::empty(&[
        ("index.html", &page(&["theme.css", "kit.min.css"])),
        ("kit.min.css", "body{color:#222}"),
    ]);
    project.run("init --from-styles --dark -y").exits(0).says("on index.html; load it last");
    project.write("index.html", page(&["kit.min.css", "theme.css"]));
    project.run("theme build --check").exits(0).omits("warning");
}

#[test]
fn a_colour_that_migrate_has_kept_gets_no_override() {
    let comment =
        "/* huelint-disable-next-line prefer-variable -- the same colour in every theme */";
    let css = format!(".a {{\n  {comment}\n  background: #fff;\n  border-color: #ddd;\n}}");
    let project = Project::empty(&[("index.html", &page(&["a.css"])), ("a.css", &css)]);
    project.run("init --from-styles --dark -y").completes();
    assert_eq!(overrides(&project), "§.a { border-color: var(--border-a, #313131); }");
}

#[test]
fn the_first_releases_dark_theme_opens_whole() {
    let project = Project::empty(&[]);
    for name in ["huelint.json", "design.tokens.json", "dark.tokens.json", "theme.css", "a.css"] {
        project
            .write(name, std::fs::read(repository("fixtures/stored/v1-dark").join(name)).unwrap());
    }
    project.run("theme build --check").exits(0);
    project.run("--fix").completes();
    assert_eq!(
        project.read("a.css"),
        "body { color: var(--text-default); background: var(--bg-default) }\n\
         .btn-warning { color: var(--text-on-fill-inverse); background: var(--bg-warning) }\n"
    );
}

#[test]
fn the_sources_are_fixed_before_any_page_links_to_the_theme() {
    let html = page(&["a.css"]).replace("</head>", "<style></style></head>");
    let project = Project::empty(&[("index.html", &html), ("a.css", "body { background: #fff }")]);
    project.run("init --from-styles --dark -y").exits(0);
    project.run("--fix").exits(0);
    assert_eq!(project.read("a.css"), "body { background: var(--bg-default) }");
}
