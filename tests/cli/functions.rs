//! Colours behind a project's own Sass functions and Less mixins.

use crate::support::Project;

fn fixed(name: &str, text: &str) -> String {
    let project = Project::new(&[(name, text)]);
    project.run("--fix --follow-variables").completes();
    project.read(name)
}

const PALETTE: &str = "$old: false !default;
$colours: if($old or 1 == 'a', ('main': #123), ('main': #2457d6, 'alert': #f00));
@function colour($name: 'main', $legacy: null) {
  @if $old and $legacy { $name: $legacy; }
  @if not map-has-key($colours, $name) { @error 'unknown'; }
  $found: map-get($colours, $name);
  @return $found;
}
";

#[test]
fn locals_defaults_conditions_and_guards_are_evaluated() {
    let after = fixed(
        "a.scss",
        &format!("{PALETTE}a {{ color: colour(); fill: colour($legacy: 'main', $name: 'alert') }}"),
    );
    assert!(after.ends_with("a { color: var(--brand); fill: var(--danger) }"), "{after}");
}

#[test]
fn what_is_not_certain_is_left() {
    for function in [
        "@function f() { $c: #f00; @if random() > 0.5 { $c: blue; } @return $c; }",
        "@function f() { $c: #f00; @each $i in 1 2 { $c: blue; } @return $c; }",
        "@function f() { @return if(1.0 == 1, blue, #f00); }",
        "@function f() { @return if(false and 1 2, blue, #f00); }",
        "@function f() { @return if(map-has-key((1.0: a), 1), blue, #f00); }",
    ] {
        let text = format!("{function}\na {{ color: f() }}");
        assert_eq!(fixed("a.scss", &text), text);
    }
}

#[test]
fn a_block_that_a_less_mixin_only_calls_is_a_block() {
    let call = ".wide({\n  a { color: red; }\n});\nb { color: red }";
    let after = fixed(
        "a.less",
        &format!(".wide(@rules) {{ @media (min-width: 9px) {{ @rules(); }} }}\n{call}"),
    );
    assert!(after.ends_with(&call.replace("red", "var(--danger)")), "{after}");
    for mixin in [
        ".wide(@rules) { b { fill: darken(@rules[color], 5%) } }",
        ".wide(@rules) { @media print { @rules(); } }",
        "",
    ] {
        assert!(
            fixed("a.less", &format!("{mixin}\n{call}")).contains("a { color: red; }"),
            "{mixin}"
        );
    }
}

#[test]
fn an_entry_that_cannot_be_resolved_is_named_and_can_be_left_out() {
    let project = Project::new(&[
        ("_link.scss", "$link: #2457d6 !default;\na { color: $link }"),
        ("site.scss", "@import 'link';"),
        ("demo.scss", "@import 'absent'; @import 'link';"),
    ]);
    project
        .run("--diff --follow-variables")
        .says("demo.scss: `absent`")
        .omits("color: var(--brand)");
    project.write("huelint.json", r#"{ "tokens": "theme.json", "entries": "site.scss" }"#);
    project.run("--diff --follow-variables").omits("absent").says("color: var(--brand)");
}

/// `tests/node/themes.test.js` holds the same cases to the real compilers.
#[test]
fn a_token_has_the_compilers_value_or_is_left_out_with_a_warning() {
    let cases = include_str!("../../fixtures/cases/preprocessed-themes.txt");
    for case in format!("\n{cases}").split("\n== ").skip(1) {
        let (head, body) = case.split_once('\n').unwrap();
        let mut words = head.split(" : ").next().unwrap().split(' ');
        let (entry, missing) = (words.next().unwrap(), Vec::from_iter(words));
        let mut parts = body.split("\n=> ");
        let texts = format!("{entry}\n{}", parts.next().unwrap());
        let files = Vec::from_iter(texts.split("\n-- ").map(|file| file.split_once('\n').unwrap()));
        let project = Project::empty(&files);
        let run = project.run(&format!("theme list -f json -u {entry}"));
        let run = if missing.is_empty() { run.omits("warning") } else { run.says("warning") };
        let themes = run.json();
        let tokens = themes.as_object().unwrap().values().next().unwrap();
        for (name, value) in parts.map(|line| line.trim().split_once(' ').unwrap()) {
            assert_eq!(tokens[name], value, "{head}");
        }
        for name in &missing {
            assert!(tokens.get(name).is_none(), "{head}: {name}");
        }
        if missing == ["partial"] {
            project.write("a.css", "a { color: #111111 }");
            project.run(&format!("--fix -u {entry} a.css")).completes();
            assert_eq!(project.read("a.css"), "a { color: #111111 }", "{head}");
        }
    }
}
