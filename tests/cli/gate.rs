//! The baseline, and the scopes that git gives.

use crate::support::Project;

const RED: &str = "a { color: red }";

#[test]
fn moved_code_stays_quiet_and_a_new_literal_cannot_hide() {
    let project = Project::new(&[("a.css", "a, b>i { color: red; fill: #123 }")]);
    project.run("--write-baseline").exits(0).says("now holds 2 problems");
    insta::assert_snapshot!(project.read("huelint-baseline.json"));
    project.write("a.css", "\n\na,\nb > i {\n  fill: #112233;\n  COLOR: #f00;\n}");
    project.run("").exits(0).says("2 known problems hidden");
    project.run("--no-baseline").exits(2);
    project.write("a.css", "a, b>i { color: var(--danger); stroke: red }");
    project.run("").exits(2);
    project.write("a.css", "a, b>i { color: red } a, b>i { color: red }");
    assert_eq!(project.run("-f json").exits(2).warnings().len(), 1);
}

#[test]
fn pruning_touches_only_what_was_checked_and_adds_nothing() {
    let project = Project::new(&[
        ("a/fixed.css", RED),
        ("a/deleted.css", RED),
        ("a/unreadable.css", RED),
        ("b/unchecked.css", RED),
    ]);
    project.run("--write-baseline").completes();
    project.write("a/fixed.css", "b { fill: red }");
    project.write("a/unreadable.css", "a\0\0\0");
    project.write("b/unchecked.css", "");
    std::fs::remove_file(project.root.join("a/deleted.css")).unwrap();
    project.run("--prune-baseline a").says("now holds 2 problems").says("a/fixed.css:1:11");
    let baseline = project.read("huelint-baseline.json");
    assert!(
        baseline.contains("unchecked")
            && baseline.contains("unreadable")
            && !baseline.contains("fixed")
            && !baseline.contains("deleted")
    );
    project.run("--write-baseline a/fixed.css").says("now holds 3 problems");
}

#[test]
fn the_baseline_is_found_from_a_subfolder_and_a_bad_one_is_kept() {
    let project = Project::new(&[("app/a.css", RED)]);
    project.run("--write-baseline").completes();
    assert!(
        project
            .command(crate::support::BINARY)
            .current_dir(project.root.join("app"))
            .output()
            .unwrap()
            .status
            .success()
    );
    project.write("huelint-baseline.json", "<<<<<<< ours");
    project.run("--write-baseline").exits(78).says("huelint-baseline.json: line 1");
    project.write("huelint-baseline.json", r#"{ "version": 9 }"#);
    project.run("").exits(78).says("upgrade huelint");
}

fn repository() -> Project {
    let project = Project::new(&[("old.css", RED), ("edited.css", "")]);
    project.git("init -q -b main");
    project.git("add .");
    project.git("commit -qm first");
    project
}

#[test]
fn staged_checks_the_index_and_never_overwrites_unstaged_work() {
    let project = repository();
    project.run("--staged").exits(0);
    project.write("edited.css", RED);
    project.git("add edited.css");
    project.write("edited.css", "/* unstaged */");
    assert_eq!(project.checked("--staged"), ["edited.css"]);
    project.run("--staged").exits(2);
    project.run("--staged --fix").exits(1).says("unstaged changes");
    assert_eq!(project.read("edited.css"), "/* unstaged */");
}

#[test]
fn since_checks_what_changed_after_the_merge_base() {
    let project = repository();
    project.git("checkout -qb work");
    project.write("edited.css", RED);
    project.git("commit -qam work");
    project.git("checkout -q main");
    project.write("old.css", "b { color: red }");
    project.git("commit -qam meanwhile");
    project.git("checkout -q work");
    project.write("sub/new.css", RED);
    assert_eq!(project.checked("--since main"), ["edited.css", "sub/new.css"]);
    assert_eq!(project.checked("--since main sub"), ["sub/new.css"]);
    project.run("--since nowhere").exits(1).says("no merge base with `nowhere`");
}
