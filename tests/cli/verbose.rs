//! `--verbose`, and the end of a long report.

use crate::support::Project;

#[test]
fn verbose_names_config_theme_skipped_files_and_evidence() {
    let project = Project::new(&[
        ("a.css", "a { background: #fff }"),
        ("b.min.css", ""),
        ("out/c.css", ""),
        ("d.css", ""),
        ("e.js", ""),
        (".gitignore", "out"),
        (".huelintignore", "d.css"),
    ]);
    let run = project.run("--verbose").exits(2);
    insta::assert_snapshot!(run.stderr + &run.stdout);
    project.run("").omits("scores").omits("Skipped");
}

#[test]
fn a_long_report_ends_with_the_commonest_colours_and_the_next_command() {
    let project =
        Project::new(&[("a.css", &"a { color: red; fill: #0f0; stroke: lime }\n".repeat(10))]);
    project.run("").says("     20  #00ff00\n     10  #ff0000\n\nNext: `huelint --fix`");
    project.run("--fix").says("Next: `huelint migrate`");
}
