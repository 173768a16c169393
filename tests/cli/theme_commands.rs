//! `theme build`, `diff` and `contrast`. tests/node gives the built files to real compilers.

use crate::support::{Project, THEME, repository};

fn with_fixture(name: &str) -> Project {
    let project = Project::new(&[(
        "huelint.json",
        &serde_json::json!({ "tokens": repository("fixtures/themes").join(name) }).to_string(),
    )]);
    project.run("theme list").exits(0);
    project
}

#[test]
fn each_format() {
    let project = with_fixture("every-type.resolver.json");
    for format in
        ["css", "scss", "less", "ts", "json", "themeizer", "android", "compose", "swiftui"]
    {
        let run = project.run(&format!("theme build --format {format} --descriptions")).exits(0);
        insta::assert_snapshot!(format, run.stdout + &run.stderr);
    }
}

#[test]
fn reading_back_gives_the_same_theme() {
    for project in
        [Project::new(&[]), with_fixture("every-type.resolver.json"), with_fixture("hostile.json")]
    {
        project.run("theme build --format json -o original.json").exits(0);
        for (format, file) in
            [("css", "out.css"), ("dtcg", "out.tokens.json"), ("themeizer", "out.json")]
        {
            project.run(&format!("theme build --format {format} --type color -o {file}")).exits(0);
            let values = |source: &str| {
                project
                    .run(&format!("theme build --format themeizer --type color {source}"))
                    .exits(0)
                    .json()
            };
            let flat = |document: serde_json::Value| {
                let mut all = Vec::new();
                for (group, body) in document.as_object().unwrap() {
                    let prefix =
                        if body["type"] == "shared" { format!("{group}-") } else { String::new() };
                    let themes = document.as_object().unwrap().iter().filter(|(name, other)| {
                        other["type"] != "shared" && (body["type"] == "shared" || *name == group)
                    });
                    for (_, theme) in themes {
                        let entries = body["list"].as_array().unwrap().iter();
                        all.extend(entries.map(|entry| {
                            format!(
                                "{} {prefix}{} {}",
                                theme["type"],
                                entry["name"].as_str().unwrap().replace('/', "-"),
                                entry["value"]
                            )
                        }));
                    }
                }
                all.sort();
                all
            };
            assert_eq!(flat(values(&format!("-u {file}"))), flat(values("")), "{format}");
        }
    }
}

#[test]
fn gradients_and_composites_read_back_too() {
    let project = Project::new(&[]);
    for format in ["css", "themeizer"] {
        project.run(&format!("theme build --format {format} -o out")).completes();
        project.run("theme diff theme.json out").says("Version bump: none");
    }
    let project = with_fixture("every-type.resolver.json");
    project.run("theme build --format dtcg -o out.json").completes();
    // A wide-gamut colour comes back in another notation; the test above compares it.
    let lines = |arguments| {
        std::collections::BTreeSet::from_iter(
            project
                .run(arguments)
                .stdout
                .lines()
                .filter(|line| !line.contains("wide") && !line.contains(": from "))
                .map(String::from),
        )
    };
    assert_eq!(lines("theme list -u out.json"), lines("theme list"));
}

#[test]
fn css_options() {
    let options = "--selector [data-theme={name}] --prefers-color-scheme --resolve-aliases --px-to-rem --path color.text --path space";
    insta::assert_snapshot!(
        with_fixture("every-type.resolver.json")
            .run(&format!("theme build {options}"))
            .exits(0)
            .stdout
    );
}

#[test]
fn a_hostile_theme_stays_in_its_place() {
    let project = with_fixture("hostile.json");
    let build = |format: &str| {
        project.run(&format!("theme build --descriptions --format {format}")).exits(0).omits("\x1b")
    };
    build("css").says("skipped --breakout").omits("</style").omits("display");
    roxmltree::Document::parse(&build("android").stdout).unwrap();
    build("compose").says("val class2").omits("${").omits("*/ evil");
    build("swiftui").says("var class2").omits("\\(");
}

#[test]
fn configured_targets_are_written_checked_and_not_linted() {
    let config = r#"{ "tokens": "theme.json", "build": [{ "output": "out/a.css" }, { "format": "scss", "output": "out/a.scss" }] }"#;
    let project = Project::new(&[("huelint.json", config)]);
    project.run("theme build --check").exits(2).says("out/a.scss is out of date");
    project.run("theme build").exits(0);
    project.run("theme build --check").exits(0);
    assert!(project.checked("").is_empty());
    project.write("theme.json", THEME.replace("255, 0, 0", "254, 0, 0"));
    project.run("theme build --check").exits(2);
    project.run("theme build -o theme.json").exits(64).says("one of the theme's sources");
}

#[test]
fn injecting_is_repeatable() {
    let project = Project::new(&[
        ("a.html", "<!-- <meta data-type=\"themeizer\"> -->\n<META data-type='themeizer' />\n<p>é"),
        ("none.html", "<p>"),
    ]);
    project.run("theme build --inject a.html").exits(0);
    let first = project.read("a.html");
    assert!(
        first.starts_with(
            "<!-- <meta data-type=\"themeizer\"> -->\n<style data-type=\"themeizer\">"
        ) && first.ends_with("</style>\n<p>é")
    );
    project.run("theme build --inject a.html --check").exits(0);
    project.write("theme.json", THEME.replace("255, 0, 0", "254, 0, 0"));
    project.run("theme build --inject a.html").exits(0);
    assert_eq!(project.read("a.html"), first.replace("255, 0, 0", "254, 0, 0"));
    project.run("theme build --inject none.html").exits(1).says("has no marker");
}

#[test]
fn diff_names_the_changes_the_bump_and_the_broken_uses() {
    let project = Project::empty(&[
        ("old.json", r#"{ "gone": "tan", "ink": "red", "link": "blue" }"#),
        ("new.json", r##"{ "ink": "#e00", "anchor": "#00f", "--a|<b>": "lime" }"##),
        ("more.json", r#"{ "gone": "tan", "ink": "red", "link": "blue", "extra": "lime" }"#),
        ("a.css", "a { color: var(--ink); fill: var(--link) }"),
    ]);
    for format in ["string", "markdown", "json"] {
        insta::assert_snapshot!(
            format!("diff_{format}"),
            project.run(&format!("theme diff old.json new.json a.css -f {format}")).exits(2).stdout
        );
    }
    project.run("theme diff old.json more.json").exits(0).says("bump: minor");
    project.run("theme diff old.json old.json").exits(0).says("bump: none");
}

#[test]
fn contrast_of_inferred_and_configured_pairs() {
    let theme = ".light { --surface: #fff; --on-surface: #767676; --card-bg: #fff; --card-text: #0006; --only: red }
        .dark { --surface: #000; --on-surface: #fff; --card-bg: #000; --card-text: #fff }";
    let project = Project::empty(&[("t.css", theme)]);
    insta::assert_snapshot!(project.run("theme contrast -u t.css").exits(2).stdout);
    project.write("huelint.json", r#"{ "tokens": "t.css", "contrast": { "pairs": [{ "text": "on-surface", "background": "--surface" }] } }"#);
    assert_eq!(project.run("theme contrast -f json").exits(0).json()["pairs"][0]["ratio"], 4.54);
    project.run("theme contrast --level aaa").exits(2).says("#595959");
}
