//! The cached theme and survey never change an answer.
#![cfg(unix)]

use std::fs;

use crate::support::{Project, eventually};

/// Changes a file, but neither its size nor its time of modification.
fn edit_secretly(project: &Project, name: &str, from: &str, to: &str) {
    let path = project.root.join(name);
    let modified = fs::metadata(&path).unwrap().modified().unwrap();
    project.write(name, project.read(name).replace(from, to));
    fs::File::options().write(true).open(path).unwrap().set_modified(modified).unwrap();
}

#[test]
fn edits_and_damage_are_noticed() {
    let filler: String = (0..2000).map(|index| format!("--gap-{index}: {index}px;")).collect();
    let project = Project::empty(&[
        ("huelint.json", r#"{ "tokens": "t.css" }"#),
        ("t.css", &format!(":root {{ --brand: #2457d6; --edge: 0 1px red; {filler} }}")),
        ("a.css", ".promo { color: #2457d6 }"),
        ("b.css", ".promo { --other: blue }"),
    ]);
    (0..20).for_each(|index| project.write(&format!("{index}.css"), "a { top: 0 }"));
    let first = project.run("a.css").says("fixable: ").stdout;
    // Files that changed just now are not cached, so the last one written shows when all are.
    let entries = eventually(|| {
        assert_eq!(project.run("a.css").stdout, first);
        let entries: Vec<_> = fs::read_dir(project.cache.join("derived"))
            .ok()?
            .map(|entry| entry.unwrap().path())
            .collect();
        let has_last = |path| String::from_utf8_lossy(&fs::read(path).unwrap()).contains("19.css");
        (entries.len() == 2 && entries.iter().any(has_last)).then_some(entries)
    });
    assert_eq!(project.run("a.css").stdout, first);

    for entry in &entries {
        let text = fs::read(entry).unwrap();
        fs::write(
            entry,
            text.iter().map(|&byte| if byte == b'b' { b'c' } else { byte }).collect::<Vec<_>>(),
        )
        .unwrap();
    }
    assert_eq!(project.run("a.css").stdout, first);

    edit_secretly(&project, "b.css", "--other", "--brand");
    project.run("a.css").says("b.css gives --brand another value");
    edit_secretly(&project, "t.css", "--brand", "--royal");
    project.run("a.css").says("Use var(--royal)");
}

/// Runs the command until `count` entries are cached, and once more. The output must never differ.
fn fill_cache(project: &Project, arguments: &str, count: usize) {
    let first = project.run(arguments).stdout;
    eventually(|| {
        assert_eq!(project.run(arguments).stdout, first);
        (fs::read_dir(project.cache.join("derived")).ok()?.count() == count).then_some(())
    });
    assert_eq!(project.run(arguments).stdout, first);
}

#[test]
fn a_cached_theme_keeps_what_is_said_about_each_token() {
    let token = |index: usize| {
        let about = match index % 7 {
            0 => format!(r#", "$description": "Step {index}""#),
            1 | 2 => r#", "$deprecated": true"#.to_owned(),
            _ => String::new(),
        };
        format!(r##""Group {index}": {{ "fill": {{ "$value": "#{index:06}"{about} }} }}"##)
    };
    let tokens = Vec::from_iter((0..500).map(token)).join(",");
    let project = Project::empty(&[
        ("huelint.json", r#"{ "tokens": "t.json" }"#),
        ("t.json", &format!(r#"{{ "$type": "color", {tokens} }}"#)),
    ]);
    fill_cache(&project, "theme build --format dtcg", 1);
    project.run("theme build --format dtcg").says("Step 497").says("Group 499").says("$deprecated");
}

#[test]
fn a_definition_that_comes_or_goes_is_noticed() {
    let project = Project::empty(&[
        ("huelint.json", r#"{ "tokens": "t.css" }"#),
        ("t.css", ":root { --brand-main: #2457d6 }"),
        ("a.css", "@import 'kit/kit.css'; a { color: var(--brand-mein) }"),
    ]);
    (0..20).for_each(|index| project.write(&format!("{index}.js"), "set('--brand-none', 0)"));
    // The definitions, and the survey that says which packages are imported.
    fill_cache(&project, "a.css", 2);
    project.run("a.css").says("--brand-mein is not defined");

    project.write("node_modules/kit/kit.css", ":root { --brand-mein: red }");
    project.run("a.css").says("No problems");
    fs::remove_dir_all(project.root.join("node_modules")).unwrap();
    project.run("a.css").says("--brand-mein is not defined");
    edit_secretly(&project, "0.js", "none", "mein");
    project.run("a.css").says("No problems");
}
