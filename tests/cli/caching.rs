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
