//! `init` tells the project's own files from those of others.

use serde_json::{Value as Json, json};

use crate::discovery::{LIGHT, USES, init};
use crate::support::Project;

const RULES: &str = ".menu { color: #111 } .card { color: #111 } .card__title { color: #111 }";

#[test]
fn what_is_not_the_project_s_own_is_ignored_and_explained() {
    let banner = "/*! Gridlock v2.1.0 | MIT License */";
    let (run, config) = init(&[
        ("theme.css", LIGHT),
        USES,
        ("css/gridlock.less", &format!("{banner} @import 'rows';")),
        ("css/rows.less", RULES),
        ("css/own.css", RULES),
        ("css/own.rtl.css", RULES),
        ("css/site.css", RULES),
        ("css/site-rtl.css", ".menu { color: #111; left: 0 }"),
        ("scss/site.scss", ".menu { color: #111 } .card { color: #111; &__title { color: #111 } }"),
        ("css/icons.css", &format!("/* This file is generated. */ {RULES}")),
        ("css/all.css", &RULES.repeat(20)),
        (
            "css/code.css",
            ".hljs-tag { color: red } .hljs-name { color: tan } .hljs-meta { color: #111 }",
        ),
        ("docs/page.css", RULES),
        ("spec/page.html", "<p style='color: #111'>"),
        ("spec/setup.js", "node.style.color = '#111'"),
        ("runner.config.js", "import './spec/setup.js';"),
        ("src/a.test.js", "node.style.color = '#111'"),
        ("js/picker.js", "/*! Picker v1.2.0 | MIT License */ import './paint.js';"),
        ("js/paint.js", "node.style.color = '#111'"),
        ("vendor/plain.css", "a { top: 0 }"),
    ]);
    let expected = json!([
        "*.test.*",
        "/css/all.css",
        "/css/code.css",
        "/css/icons.css",
        "/css/own.rtl.css",
        "/css/rows.less",
        "/css/site.css",
        "/docs/",
        "/js/paint.js",
        "/spec/"
    ]);
    assert_eq!(config["ignore"], expected);
    assert_eq!(config["scripts"], Json::Null);
    run.says("/css/site.css: built, from scss/site.scss")
        .says("/css/rows.less: vendored, by the licence banner of gridlock")
        .says("/css/code.css: a highlighter's theme");
}

#[test]
fn an_own_file_is_not_ignored_for_its_name_or_its_banner() {
    let themed = ".menu { color: var(--text); fill: #111 }";
    let (_, config) = init(&[
        ("package.json", r#"{ "name": "shop" }"#),
        ("theme.css", LIGHT),
        USES,
        ("main.css", "@import 'test/banner.css';"),
        ("test/banner.css", RULES),
        ("vendor/overrides.css", themed),
        ("vendor/picker.css", RULES),
        ("docs/help.css", themed),
        ("src/pages/vendors/list.css", RULES),
        ("build/scss/menu.scss", RULES),
        ("css/shop.css", &format!("/*! Shop v1.0.0 | MIT License */ {RULES}")),
        ("css/site.css", &format!("/*! Reset v8.0.1 | MIT License */ {RULES}")),
        ("css/lost.css", &format!("{RULES}\n/*# sourceMappingURL=lost.css.map */")),
        ("css/edited.css", &format!("{RULES} {themed}")),
        ("css/edited.scss", RULES),
    ]);
    assert_eq!(config["ignore"], json!(["/vendor/picker.css"]));
}

#[test]
fn a_banner_without_words_is_no_library_s() {
    let theme = ":root { --ink: #111; --page: #fff; --edge: #ddd } a { color: var(--ink) }";
    Project::empty(&[("a.css", theme), ("libs/x/b.css", "/* © */ b { color: red }")])
        .run("init --yes")
        .exits(0);
}

#[test]
fn examples_are_ignored_unless_they_are_much_of_the_project() {
    let ignored = |uses: usize| {
        let own = USES.1.repeat(uses);
        let example = ("examples/a.css", ".menu { color: var(--text); fill: #111 }");
        init(&[("theme.css", LIGHT), (USES.0, &own), example]).1["ignore"].clone()
    };
    assert_eq!([ignored(10), ignored(1)], [json!(["/examples/"]), Json::Null]);
}
