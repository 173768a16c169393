//! `theme verify`, as far as it goes without a browser. tests/node/verify*.test.js have the rest.

use crate::support::Project;

const THEME: &str = ":root { --text: #111; --page: #fff } .dark { --text: #eee; --page: #111 }";
/// So that no test starts a real browser.
const VERIFY: &str = "theme verify --browser no-such-browser";

fn site(settings: &str) -> Project {
    let config = format!(r#"{{ "tokens": "theme.css", "verify": {{ {settings} }} }}"#);
    Project::empty(&[("huelint.json", &config), ("theme.css", THEME), ("a.html", "<p>A")])
}

#[test]
fn pages_come_from_the_arguments_or_the_config() {
    site("").run(VERIFY).exits(64).says("`verify.pages`");
    site("").run(&format!("{VERIFY} b.html")).exits(1).says("b.html: there is no HTML file");
    site(r#""pages": "*.html""#).run(VERIFY).exits(1).says("there is no program no-such-browser");
    site(r#""page": "a.html""#).run(VERIFY).exits(78).says("did you mean `pages`?");
    let switched = site(r#""pages": "a.html", "switch": { "dusk": ".dusk" }"#);
    switched.run(VERIFY).exits(78).says("there is no theme `dusk`");
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_browser_it_says_what_to_install() {
    let mut project = site("");
    project.environment.push(("PATH", "/nonexistent".into()));
    project.run("theme verify a.html").exits(1).says("install Chrome, Chromium or Edge");
}

#[cfg(unix)]
#[test]
fn a_browser_that_ends_at_once_is_named() {
    site("").run("theme verify a.html --browser false").exits(1).says("the browser did not start");
}

#[test]
fn a_login_is_not_shown_in_an_error() {
    for (arguments, code) in [
        ("http://127.0.0.1:9/ --header hush", 64),
        ("http://127.0.0.1:9/ --cookie hush", 64),
        ("ann:hush@localhost:9/?key=hush", 1),
    ] {
        let run = site("").run(&format!("{VERIFY} {arguments}")).exits(code);
        assert!(!run.stderr.contains("hush"), "{}", run.stderr);
    }
}

#[test]
fn the_configs_login_is_not_read_for_another_site() {
    let login = r#""cookies": { "id": "${HUELINT_UNSET_LOGIN}" }"#;
    let run = |pages: &str| {
        site(&format!(r#""pages": "{pages}", {login}"#))
            .run(&format!("{VERIFY} http://127.0.0.1:9/"))
    };
    run("http://127.0.0.1:9/a").exits(78).says("HUELINT_UNSET_LOGIN");
    for pages in ["http://127.0.0.1:8/", "${HUELINT_UNSET_SITE}/a"] {
        run(pages).exits(1).says("there is no program");
    }
}

#[test]
fn nothing_that_a_person_made_is_overwritten() {
    let project = site("");
    project.run(&format!("{VERIFY} --save a.html .")).exits(64).says("it is no record");
    assert_eq!(project.read("a.html"), "<p>A");
    project
        .run(&format!("{VERIFY} --fix ."))
        .exits(64)
        .says("only a dark theme that huelint derived");
}
