//! `--staged` and `--since` in the repositories that people really have.

use crate::support::Project;

const RED: &str = "a { color: red }\n";

fn repository(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    project.git("init -q -b main");
    project.git("add huelint.json theme.json");
    project.git("commit -qm start");
    project
}

#[test]
fn a_hook_in_a_linked_worktree_may_change_folder() {
    let mut project = repository(&[]);
    project.git("worktree add -q linked");
    let git_dir = project.root.join(".git/worktrees/linked");
    project.root.push("linked");
    project.write("web/a.css", RED);
    project.git("add web");
    project.environment.push(("GIT_DIR", git_dir.to_str().unwrap().into()));
    project.root.push("web");
    assert_eq!(project.checked("--staged"), ["a.css"]);
}

#[test]
fn converted_line_ends_are_no_unstaged_change() {
    let project = repository(&[("a.css", RED), ("b.css", "a { color: red }\r\n")]);
    project.git("config core.autocrlf true");
    project.git("add .");
    project.run("--staged --fix").exits(0);
    assert_eq!(
        project.read("a.css") + &project.read("b.css"),
        "a { color: var(--danger) }\na { color: var(--danger) }\r\n"
    );
}

#[test]
fn a_path_outside_the_working_folder_is_checked() {
    let mut project = repository(&[("web/a.css", ""), ("other/b.css", RED)]);
    project.git("add .");
    project.root.push("web");
    project.run("--staged").exits(0);
    project.run("--staged ../other").exits(2).says("b.css");
    project.run("--since main ../other").exits(2).says("b.css");
}

#[test]
fn submodules_and_files_outside_a_sparse_checkout_are_skipped() {
    let project = repository(&[("a.css", RED), ("far/b.css", RED)]);
    project.git("checkout -qb work");
    project.git("add .");
    project.git("update-index --add --cacheinfo 160000,1111111111111111111111111111111111111111,normalize.css");
    std::fs::create_dir(project.root.join("normalize.css")).unwrap();
    project.git("update-index --skip-worktree far/b.css");
    std::fs::remove_file(project.root.join("far/b.css")).unwrap();
    assert_eq!(project.checked("--staged"), ["a.css"]);
    project.git("commit -qm work");
    assert_eq!(project.checked("--since main"), ["a.css"]);
}

#[test]
fn partly_staged_files_are_read_from_the_index() {
    let project = repository(&[("a.css", RED), ("b.css", "b { top: 0 }"), ("c.css", RED)]);
    project.git("add .");
    ["a.css", "b.css", "c.css"]
        .iter()
        .for_each(|name| project.write(name, "i { fill: red; stroke: red }"));
    project.run("--staged").exits(2).says("2 problems").omits("b.css");
}
