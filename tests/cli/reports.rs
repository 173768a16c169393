use crate::support::Project;

fn project() -> Project {
    let css = "a {\n  color: red;\n  fill: #fa0;\n  stroke: #2457d7;\n}\nb { background: -moz-linear-gradient(#2457d6, #0f0) }\n";
    Project::new(&[("a.css", css), ("clean.css", "")])
}

#[test]
fn each_format() {
    for format in ["string", "compact", "unix", "github", "junit"] {
        insta::assert_snapshot!(format, project().run(&format!("-f {format}")).exits(2).stdout);
    }
    for format in ["json", "gitlab"] {
        insta::assert_snapshot!(
            format,
            format!("{:#}", project().run(&format!("-f {format}")).exits(2).json())
        );
    }
    insta::assert_snapshot!(
        "sarif",
        format!("{:#}", project().run("-f sarif").json()["runs"][0]["results"][0])
    );
}

#[test]
fn a_minified_file_gives_short_lines() {
    let project = Project::new(&[("a.css", &"a{top:0;color:red}".repeat(500))]);
    assert!(
        project
            .run("")
            .exits(2)
            .says("500 problems")
            .stdout
            .lines()
            .all(|line| line.chars().count() < 120)
    );
}

#[test]
fn swatches_appear_only_with_colours() {
    let mut project = project();
    project.environment.push(("COLORTERM", "truecolor".into()));
    project.run("--color").says("\x1b[38;2;255;0;0m██");
    project.run("").completes().omits("\x1b");
    project.run("--color -o out/report.txt").completes();
    assert!(project.read("out/report.txt").starts_with("a.css:2:10: error"));
}

#[test]
fn fingerprints_are_distinct_and_survive_moved_code() {
    let project = Project::new(&[("a.css", "a { color: red } a { color: red }")]);
    let fingerprints = || {
        Vec::from_iter(
            project
                .run("-f gitlab")
                .json()
                .as_array()
                .unwrap()
                .iter()
                .map(|issue| issue["fingerprint"].clone()),
        )
    };
    let before = fingerprints();
    assert_ne!(before[0], before[1]);
    project.write("a.css", "\n\nb { top: 0 }\na { color: #f00 }\na { color: red }");
    assert_eq!(fingerprints(), before);
}

#[cfg(unix)]
#[test]
fn hostile_names_stay_text() {
    let name = "::a,\"<b>&%\x1b[2J\n::error::x.css";
    let project = Project::empty(&[
        ("t.json", r#"{ "--x\u001b\n<\"]]>": "red" }"#),
        (name, "/*\x1b[2J*/ a { color: red }"),
    ]);
    let report =
        |format: &str| project.run(&format!("-u t.json -f {format}")).exits(2).omits("\x1b");
    assert_eq!(report("json").json()[0]["source"], format!("ROOT/{name}"));
    assert_eq!(report("gitlab").json()[0]["location"]["path"], name);
    let sarif = report("sarif").json();
    let uri = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]
        ["uri"];
    assert!(uri.as_str().unwrap().starts_with("%3A%3Aa%2C%22"));
    roxmltree::Document::parse(&report("junit").says("<failure").stdout).unwrap();
    assert_eq!(report("github").says("file=%3A%3Aa%2C").stdout.lines().count(), 1);
    assert_eq!(report("compact").stdout.lines().count(), 1);
    assert!(report("string").says("1 problem").stdout.lines().all(|line| !line.starts_with("::")));
}
