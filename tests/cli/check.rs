//! Which files are checked, the exit codes, and the ways to fix.

use crate::support::{Project, repository};

const RED: &str = "a { color: red }\n";
const FIXED: &str = "a { color: var(--danger) }\n";

#[test]
fn help() {
    insta::assert_snapshot!(Project::empty(&[]).run("--help").exits(0).stdout);
}

#[test]
fn the_readme_demo_prints_a_diff_and_its_css_is_current() {
    let demo = Project::empty(&[]);
    for name in ["app.css", "huelint.json", "theme.json", "theme.css"] {
        demo.write(name, std::fs::read(repository("fixtures/demo").join(name)).unwrap());
    }
    insta::assert_snapshot!(demo.run("--diff").exits(0).stdout);
    demo.run("theme build --check").exits(0);
}

#[test]
fn exit_codes() {
    let project = Project::new(&[
        ("error.css", RED),
        ("warning.css", "a { color: #123 }"),
        ("clean.css", FIXED),
    ]);
    project.run("clean.css").exits(0).says("No problems in 1 file.");
    project.run("check error.css").exits(2);
    project.run("warning.css").exits(0);
    project.run("warning.css --quiet").exits(0).omits("#123");
    project.run("warning.css --max-warnings 0").exits(2).says("--max-warnings allows 0");
    project.run("missing.css").exits(1).says("no stylesheets were found in missing.css");
    project
        .run("missing.css error.css")
        .exits(1)
        .says("missing.css: there is no such file")
        .says("var(--danger)");
    project.run("none/*.css --allow-empty-input").exits(0);
    project.run("--no-such-flag").exits(64);
    project.run("--tolerance 99").exits(64);
    project.run("--theme sepia").exits(78).says("use one of: light, dark");
    Project::empty(&[("a.css", RED)]).run("").exits(78).says("huelint init");
}

#[test]
fn the_walk_skips_what_is_ignored_and_a_name_overrides_only_the_defaults() {
    let names = [
        "b.css",
        "a/z.scss",
        "git.css",
        "hue.css",
        "a/nested.css",
        "style.css",
        "x.min.css",
        "node_modules/m.css",
        "a.txt",
    ];
    let project = Project::new(&names.map(|name| (name, RED)));
    project.write(".gitignore", "git.css");
    project.write(".huelintignore", "hue.css");
    project.write("a/.huelintignore", "nested.css");
    project.write(".stylelintignore", "style.css");
    assert_eq!(project.checked(""), ["a/z.scss", "b.css"]);
    assert_eq!(
        project.checked(&names.join(" ")),
        ["a/z.scss", "b.css", "git.css", "node_modules/m.css", "x.min.css"]
    );
    assert_eq!(project.checked("**/*.{scss,less}"), ["a/z.scss"]);
    assert_eq!(project.checked(". !a/**"), ["b.css"]);
    assert_eq!(project.checked("--ignore-pattern a/"), ["b.css"]);
    project.run("hue.css a.txt").exits(0);
    project.write("other", "a/");
    assert_eq!(project.checked("-i other"), ["b.css", "hue.css", "style.css"]);
}

#[test]
#[cfg(unix)]
fn what_git_ignores_in_every_repository_is_skipped() {
    let names_it = "[core]\n\tExcludesFile = ~/mine\n";
    for (variable, value, file, content) in [
        ("XDG_CONFIG_HOME", "", ".config/git/ignore", "b.css"),
        ("XDG_CONFIG_HOME", "", ".config/git/config", names_it),
        ("XDG_CONFIG_HOME", "", ".gitconfig", names_it),
        ("XDG_CONFIG_HOME", "xdg", "xdg/git/ignore", "b.css"),
        ("GIT_CONFIG_GLOBAL", "global", "global", names_it),
        ("GIT_CONFIG_SYSTEM", "system", "system", names_it),
    ] {
        let mut project = Project::new(&[("a.css", RED), ("b.css", RED), ("mine", "b.css")]);
        let home = project.root.display().to_string();
        let value = if value.is_empty() { String::new() } else { format!("{home}/{value}") };
        project.environment = vec![("HOME", home), (variable, value)];
        assert_eq!(project.checked(""), ["a.css", "b.css"]);
        project.write(file, content);
        assert_eq!(project.checked(""), ["a.css"], "{file}");
    }
}

#[test]
fn standard_input() {
    let project = Project::new(&[(".huelintignore", "vendor.css")]);
    assert_eq!(project.run_with("--stdin --fix", RED).exits(0).stdout, FIXED);
    assert_eq!(project.run_with("--stdin --fix", FIXED).stdout, FIXED);
    assert_eq!(project.run_with("--fix --stdin-filename vendor.css", RED).exits(0).stdout, RED);
    project
        .run_with("--stdin --stdin-filename a.sass", "a\n  color: red")
        .exits(2)
        .says("a.sass:2:10");
}

#[test]
fn git_applies_the_diff_and_gets_what_fix_writes() {
    let gradient =
        "a {\n  background: linear-gradient(to top,\n    #345,\n    #3450);\n}\nb { color: red }";
    let project = Project::new(&[
        ("with space.css", "a {\r\n  color: red }"),
        ("joined.css", gradient),
        ("é\"q.css", RED),
    ]);
    project.write("latin.css", b"/* caf\xe9 */ a { color: red }\n");
    let contents = || {
        ["with space.css", "joined.css", "é\"q.css", "latin.css"]
            .map(|name| std::fs::read(project.root.join(name)).unwrap())
    };
    let original = contents();
    project.git("init -q");
    project.git("add .");
    let diff = project.command(crate::support::BINARY).arg("--diff").output().unwrap();
    assert_eq!((diff.status.code(), contents()), (Some(0), original));
    project.write("fix.patch", diff.stdout);
    project.git("apply fix.patch");
    let applied = contents();
    project.git("checkout -q .");
    project
        .run("--fix")
        .exits(0)
        .says("+b { color: var(--danger) }")
        .says("Fixed 5 problems in 4 files.");
    assert_eq!(contents(), applied);
}

#[test]
fn a_machine_report_is_alone_on_stdout_when_fixing() {
    let project = Project::new(&[("a.css", "a { color: red; fill: #fa0 }")]);
    let warnings = project.run("--fix -f json").exits(2).warnings();
    assert_eq!((warnings.len(), &warnings[0]["column"]), (1, &33.into()));
}

#[test]
fn optional_fixes() {
    let fixed = |flags: &str, css: &str| {
        Project::new(&[]).run_with(&format!("--stdin --fix {flags}"), css).stdout
    };
    assert_eq!(fixed("--keep-fallback", "a{color:red}"), "a{color:var(--danger, red)}");
    assert_eq!(
        fixed("--tolerance 1", "a{color:#2457d7;fill:#2467d7}"),
        "a{color:var(--brand);fill:#2467d7}"
    );
    assert_eq!(
        fixed("--unsafe-fixes", "a{color:#fa0;fill:#2457d7}"),
        "a{color:var(--promo);fill:#2457d7}"
    );
    assert_eq!(
        fixed("--unsafe-fixes", "a{color:#2457d680}"),
        "a{color:color-mix(in srgb, var(--brand) 50%, transparent)}"
    );
    assert_eq!(fixed("--unsafe-fixes", "a{color:red\\9;*color:red}"), "a{color:red\\9;*color:red}");
}

#[test]
fn one_partial_is_followed_through_the_whole_project() {
    let project = Project::new(&[
        ("main.scss", "$c: red;\n@import 'part';"),
        ("_part.scss", "a { color: $c }\n"),
    ]);
    project.run("").says("--follow-variables rewrites their uses");
    project.run("--fix --follow-variables _part.scss").exits(0);
    assert_eq!(project.read("_part.scss"), FIXED);
}

#[test]
fn disable_comments_can_be_audited_and_ignored() {
    let css = "a { color: red } /* huelint-disable-line */\n/* huelint-disable-next-line */\nb { top: 0 } /* stylelint-disable-line */";
    let project = Project::new(&[("a.css", css)]);
    project.run("").exits(0);
    let needless = project.run("--report-needless-disables -f json").exits(2).warnings();
    assert_eq!((needless.len(), &needless[0]["line"]), (1, &2.into()));
    project.run("--ignore-disables").exits(2).says("a.css:1:12");
}

#[test]
fn completions_name_the_flags() {
    Project::empty(&[]).run("completions zsh").exits(0).says("--follow-variables");
}
