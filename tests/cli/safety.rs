//! Nothing is lost, whatever happens to the process or is in the files.

use std::fs;
use std::process::Stdio;

use crate::support::{BINARY, Project, THEME, in_time};

const RED: &str = "a { color: red }\n";
const FIXED: &str = "a { color: var(--danger) }\n";
const FILES: usize = 60;

fn many_files() -> Project {
    let project = Project::new(&[]);
    (0..FILES).for_each(|index| project.write(&format!("{index}.css"), RED.repeat(300)));
    project
}

fn count_fixed(project: &Project) -> usize {
    let texts: Vec<String> =
        (0..FILES).map(|index| project.read(&format!("{index}.css"))).collect();
    assert!(
        texts.iter().all(|text| *text == RED.repeat(300) || *text == FIXED.repeat(300)),
        "a file is neither old nor new"
    );
    texts.iter().filter(|text| text.contains("var")).count()
}

#[test]
fn a_kill_during_a_fix_leaves_each_file_old_or_new() {
    let project = many_files();
    let mut child = project
        .command(BINARY)
        .arg("--fix")
        .env("RAYON_NUM_THREADS", "2")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    // The diffs fill the pipe, so the run is still going when the first of them arrives.
    let mut stdout = child.stdout.take().unwrap();
    let _still_open =
        in_time(move || std::io::Read::read_exact(&mut stdout, &mut [0]).map(|()| stdout).unwrap());
    child.kill().unwrap();
    in_time(move || child.wait().unwrap());
    assert!((1..FILES).contains(&count_fixed(&project)));
    project.run("--fix").exits(0);
    assert_eq!(count_fixed(&project), FILES);
}

#[test]
fn overlapping_runs_agree() {
    let project = many_files();
    std::thread::scope(|scope| {
        (0..3).for_each(|_| drop(scope.spawn(|| project.run("--fix").exits(0))))
    });
    assert_eq!(count_fixed(&project), FILES);
    assert_eq!(fs::read_dir(&project.root).unwrap().count(), FILES + 2);
}

#[test]
fn a_closed_stdout_stops_no_fix() {
    let project = many_files();
    let mut child = project
        .command(BINARY)
        .arg("--fix")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = in_time(move || child.wait_with_output().unwrap());
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    assert_eq!(count_fixed(&project), FILES);
}

#[test]
fn a_bad_file_is_named_and_the_others_are_fixed() {
    let project = Project::new(&[
        ("good.css", RED),
        ("deep.css", &"a{".repeat(100_000)),
        ("value.css", &format!("a{{color:{}", "rgb(".repeat(100_000))),
    ]);
    project.write("binary.css", b"\x89PNG\r\n\0\0 color: red");
    fs::File::create(project.root.join("huge.css")).unwrap().set_len(1 << 30).unwrap();
    project
        .run("--fix")
        .exits(1)
        .says("binary.css: it holds NUL bytes")
        .says("deep.css: line 1: blocks nest deeper")
        .says("huge.css: it is larger than the limit");
    assert_eq!(project.read("good.css"), FIXED);
}

/// At this size, work that is quadratic in any of them would not end.
#[test]
fn huge_blocks_calls_and_selectors_are_handled() {
    let selectors = Vec::from_iter((0..20_000).map(|index| format!(".s{index}"))).join(",");
    let project = Project::new(&[
        ("a.css", &format!("{selectors}{{{}}}", "color:#2457d6;".repeat(20_000))),
        ("b.styl", &format!("a\n{}b\n  fill @color", "  color red\n".repeat(30_000))),
        (
            "c.scss",
            &format!("@mixin m($a...){{color:$a}} a{{@include m({})}}", "#f00,".repeat(30_000)),
        ),
    ]);
    project.run("--follow-variables").exits(2).says("80000 problems");
}

#[test]
fn themes_past_a_limit_are_refused() {
    let chain = |link: &dyn Fn(usize) -> String| {
        format!(
            "{{ {} \"t500\": \"red\" }}",
            String::from_iter((0..500).map(|i| format!("\"t{i}\": {},", link(i + 1))))
        )
    };
    let laughs: String =
        (1..30).map(|i| format!("l{i}: &l{i} [*l{0}, *l{0}, *l{0}]\n", i - 1)).collect();
    let axis = |i| {
        format!(r#"{{ "type": "modifier", "name": "m{i}", "contexts": {{ "a": [], "b": [] }} }}"#)
    };
    for (name, text, message) in [
        ("t.json", chain(&|next| format!("\"{{t{next}}}\"")), "nested deeper than the limit of 64"),
        (
            "t.json",
            chain(&|next| format!("{{ \"value\": \"{{t{next}}} {{t{next}}}\" }}")),
            "expand past the limit",
        ),
        ("t.json", "{\"a\":".repeat(100_000), "nesting depth"),
        ("t.json", format!("[{}0]", "0,".repeat(3_000_000)), "limit of 1000000 values"),
        ("t.yml", format!("l0: &l0 [red]\n{laughs}"), "invalid YAML"),
        (
            "t.json",
            format!("{{ \"resolutionOrder\": [{}] }}", Vec::from_iter((0..70).map(axis)).join(",")),
            "the limit is 256",
        ),
    ] {
        let run = Project::empty(&[(name, &text)])
            .run(&format!("theme list -f json -u {name}"))
            .says(message);
        // A chain of aliases costs only the tokens that are past the limit.
        if text.contains("t500") {
            let tokens = &run.exits(0).json()["default"];
            assert_eq!(
                [&tokens["--t0"], &tokens["--t500"]],
                [&serde_json::Value::Null, &"red".into()]
            );
        } else {
            assert_eq!(run.exits(78).stdout, "");
        }
    }
}

#[test]
fn a_theme_and_config_give_the_same_result_however_they_are_saved() {
    let saved = |text: &str| -> [Vec<u8>; 7] {
        let marked = format!("\u{feff}{text}");
        [
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding_rs::WINDOWS_1252.encode(&format!("// café\n{text}")).0.into(),
            encoding_rs::SHIFT_JIS.encode(&format!("// これは日本語の表\n{text}")).0.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
        ]
    };
    let project = Project::new(&[("a.css", RED)]);
    let clean = project.run("").stdout;
    for (config, theme) in
        saved("// note\n{ \"tokens\": \"theme.json\" }").into_iter().zip(saved(THEME))
    {
        project.write("huelint.json", config);
        project.write("theme.json", theme);
        assert_eq!(project.run("").exits(2).stdout, clean);
    }
    project.write("theme.json", b"{ \"caf\xe9\": \"red\" }");
    project.run("").exits(78).says("save the file as UTF-8");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_failed_write_keeps_the_file_and_leaves_no_litter() {
        let project = Project::new(&[("big.css", &RED.repeat(1000)), ("small.css", RED)]);
        let output = project
            .command("sh")
            .args(["-c", "trap '' XFSZ; ulimit -f 2; exec \"$0\" --fix", BINARY])
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(
            String::from_utf8_lossy(&output.stderr)
                .contains("big.css: it cannot be written, and is unchanged")
        );
        assert_eq!(
            (project.read("big.css"), project.read("small.css")),
            (RED.repeat(1000), FIXED.into())
        );
        assert_eq!(fs::read_dir(&project.root).unwrap().count(), 4);
    }

    #[test]
    fn links_and_permissions_survive_and_a_clean_file_is_not_written() {
        let project = Project::new(&[("real.txt", RED), ("clean.css", FIXED), ("locked.css", RED)]);
        let path = |name| project.root.join(name);
        symlink("real.txt", path("link.css")).unwrap();
        fs::set_permissions(path("real.txt"), fs::Permissions::from_mode(0o750)).unwrap();
        fs::set_permissions(path("locked.css"), fs::Permissions::from_mode(0o444)).unwrap();
        let inode = path("clean.css").metadata().unwrap().ino();
        project
            .run("--fix link.css clean.css locked.css")
            .exits(1)
            .says("locked.css: it is read-only");
        assert!(
            path("link.css").is_symlink()
                && project.read("real.txt") == FIXED
                && project.read("locked.css") == RED
        );
        assert_eq!(
            (
                path("real.txt").metadata().unwrap().mode() & 0o777,
                path("clean.css").metadata().unwrap().ino()
            ),
            (0o750, inode)
        );
    }

    #[test]
    fn symlink_loops_end() {
        let project = Project::new(&[("a/a.css", RED)]);
        symlink("..", project.root.join("a/up")).unwrap();
        symlink("self.css", project.root.join("self.css")).unwrap();
        assert_eq!(project.checked(""), ["a/a.css"]);
        project
            .run("self.css a")
            .exits(1)
            .says("self.css: it cannot be read")
            .says("var(--danger)");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_name_that_is_not_utf8_is_reported_and_fixed() {
        let project = Project::new(&[]);
        let path = project
            .root
            .join(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(b"caf\xe9.css"));
        fs::write(&path, RED).unwrap();
        assert_eq!(project.run("-f json").warnings().len(), 1);
        project.run("--fix").exits(0).says("\"a/caf\\351.css\"");
        assert_eq!(fs::read_to_string(path).unwrap(), FIXED);
    }
}
