//! Runs fixtures/cases, whose README has the notation.

use std::collections::BTreeSet;

use crate::support::{Project, repository};

#[derive(Default)]
struct Expected {
    input: String,
    output: String,
    required: BTreeSet<String>,
    optional: Vec<String>,
}

fn expand(name: &str, marked: &str) -> Expected {
    let mut expected = Expected::default();
    let position = |text: &str| {
        format!(
            "{}:{}",
            text.split('\n').count(),
            text.rsplit('\n').next().unwrap().encode_utf16().count() + 1
        )
    };
    for (index, part) in marked.split(['⟦', '⟧']).enumerate() {
        let is_mark = index % 2 == 1;
        let (written, fixed) =
            part.split_once('→').filter(|_| is_mark).map_or((part, None), |(a, b)| (a, Some(b)));
        let literal = if is_mark { written.trim_end_matches(['?', '~']) } else { written };
        let start = format!("{name} {}-", position(&expected.input));
        expected.input += literal;
        expected.output += fixed.unwrap_or(literal);
        let rule = if written.ends_with('?') { "no-undeclared-color" } else { "prefer-variable" };
        if is_mark && written.ends_with('~') {
            expected.optional.push(start);
        } else if is_mark {
            expected.required.insert(format!("{start}{} {rule}", position(&expected.input)));
        }
    }
    expected
}

fn encode(text: &str, options: &[&str]) -> Vec<u8> {
    let has = |option| options.contains(&option);
    let text = text.replace(
        '\n',
        if has("crlf") {
            "\r\n"
        } else if has("cr") {
            "\r"
        } else {
            "\n"
        },
    );
    if has("utf16") {
        return format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    }
    for (option, encoding) in
        [("latin1", encoding_rs::WINDOWS_1252), ("sjis", encoding_rs::SHIFT_JIS)]
    {
        if has(option) {
            return encoding.encode(&text).0.into();
        }
    }
    if has("bom") { format!("\u{feff}{text}").into() } else { text.into() }
}

fn faults(case: &str) -> Vec<String> {
    let (head, body) = case.split_once('\n').unwrap();
    let options: Vec<&str> = head.split(" : ").next().unwrap().split(' ').collect();
    let all = format!("{}\n{}", options[0], body.trim_end());
    let files: Vec<_> = all
        .split("\n-- ")
        .map(|file| file.split_once('\n').unwrap())
        .map(|(name, text)| (name, expand(name, text)))
        .collect();
    let project = Project::new(&[]);
    files.iter().for_each(|(name, file)| project.write(name, encode(&file.input, &options)));

    let mut faults = Vec::new();
    let follows = options.contains(&"follow");
    if !follows {
        let mut reported = BTreeSet::new();
        for file in project.run("-f json").completes().json().as_array().unwrap() {
            let name = file["source"].as_str().unwrap().replace("ROOT/", "");
            for w in file["warnings"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|w| w["rule"] != "no-unknown-variable")
            {
                reported.insert(format!(
                    "{name} {}:{}-{}:{} {}",
                    w["line"],
                    w["column"],
                    w["endLine"],
                    w["endColumn"],
                    w["rule"].as_str().unwrap()
                ));
            }
        }
        reported.retain(|found| {
            !files.iter().flat_map(|(_, file)| &file.optional).any(|start| found.starts_with(start))
        });
        let required: BTreeSet<String> =
            files.iter().flat_map(|(_, file)| file.required.clone()).collect();
        faults.extend(
            required.difference(&reported).map(|missing| format!("not reported: {missing}")),
        );
        faults.extend(reported.difference(&required).map(|extra| format!("reported: {extra}")));
    }
    for pass in ["--fix", "a second --fix"] {
        project.run(if follows { "--fix --follow-variables" } else { "--fix" }).completes();
        for (name, file) in &files {
            let written = std::fs::read(project.root.join(name)).unwrap();
            if written != encode(&file.output, &options)
                && faults.iter().all(|fault| !fault.contains("wrote"))
            {
                faults.push(format!("{pass} wrote {name}:\n{}", String::from_utf8_lossy(&written)));
            }
        }
    }
    faults.into_iter().map(|fault| format!("{head}\n  {fault}")).collect()
}

fn run(file: &str) {
    let text =
        format!("\n{}", std::fs::read_to_string(repository("fixtures/cases").join(file)).unwrap());
    let cases: Vec<&str> = text.split("\n== ").skip(1).collect();
    assert!(cases.len() > 5);
    let faults: Vec<String> = cases.into_iter().flat_map(faults).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn css() {
    run("css.txt");
}

#[test]
fn other_syntaxes() {
    run("syntaxes.txt");
}

#[test]
fn following_variables() {
    run("following.txt");
}
