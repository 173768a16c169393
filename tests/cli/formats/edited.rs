//! Token files after a slip of the hand: each gets the obvious reading, or a warning.

use crate::support::{Project, Run};

fn list_color(value: &str) -> Run {
    let tokens =
        format!(r#"{{ "ink": "red", "a": {{ "$type": "color", "$value": {{ {value} }} }} }}"#);
    Project::empty(&[("t.json", &tokens)]).run("theme list -u t.json -f json").exits(0)
}

fn light_and_dark(light: &str, dark: &str) -> Project {
    let config =
        r#"{ "tokens": "t/light.json", "themes": { "light": [], "dark": "t/dark.json" } }"#;
    Project::empty(&[("huelint.json", config), ("t/light.json", light), ("t/dark.json", dark)])
}

const RED: &str = r#""colorSpace": "srgb", "components": [1, 0, 0]"#;
const LIGHT: &str = r##"{ "page": "#fff", "ink": "#111" }"##;

#[test]
fn a_hex_that_disagrees_with_its_components_is_named() {
    let edited = list_color(&format!(r##"{RED}, "hex": "#ee0000""##));
    assert_eq!(edited.json()["default"]["--a"], "#ff0000");
    edited.says("t.json: a: its `hex` is #ee0000");
    list_color(&format!(r##"{RED}, "hex": "#ff000080""##)).says("make them agree");
    list_color(r##""colorSpace": "hsl", "components": [0, 100, 50], "hex": "#0000ff""##)
        .says("make them agree");
    list_color(r#""colorSpace": "srgb", "components": [36, 87, 214]"#).says("divide them by 255");

    let shadow = format!(
        r##"{{ "s": {{ "$value": [{{ "blur": 1, "color": {{ {RED}, "hex": "#00f" }} }}] }} }}"##
    );
    Project::empty(&[("t.json", &shadow)]).run("theme list -u t.json").says("t.json: s: its `hex`");
}

#[test]
fn a_hex_that_is_only_rounded_or_clipped_is_quiet() {
    for value in [
        r##""colorSpace": "srgb", "components": [0.14, 0.34, 0.84], "alpha": 0.5, "hex": "#2457d6""##,
        r##""colorSpace": "oklch", "components": [0.63, 0.257, 29], "hex": "#ff0000""##,
        r##""colorSpace": "display-p3", "components": [0, 1, 0], "hex": "#00ff00""##,
    ] {
        assert_eq!(list_color(value).stderr, "", "{value}");
    }
}

#[test]
fn numbers_written_as_text_are_read() {
    let half = list_color(&format!(r#"{RED}, "alpha": 0.5"#)).stdout;
    for value in [
        format!(r#"{RED}, "alpha": "0.5""#),
        format!(r#"{RED}, "alpha": "50%""#),
        r#""r": 1, "g": 0, "b": 0, "a": ".5""#.into(),
        r#""colorSpace": "srgb", "components": ["1", "0", "0"], "alpha": 0.5"#.into(),
    ] {
        assert_eq!(list_color(&value).stdout, half, "{value}");
    }
    list_color(&format!(r#"{RED}, "alpha": "half""#)).says("is not a number").omits("--a");
    list_color(&format!(r#"{RED}, "alpha": 50"#)).says("its alpha 50 is not from 0 to 1");
}

#[test]
fn an_empty_dark_file_is_named() {
    let project = light_and_dark(LIGHT, "{}");
    project.run("theme list").says("dark.json: it holds no tokens").says("no values of its own");
    project.run("theme list -u t").says("dark.json: it holds no tokens");

    project.write("huelint.json", r#"{ "themes": { "light": "t/light.json", "dark": "b.css" } }"#);
    project.write("b.css", "/* to do */");
    project.run("theme list").says("the theme `dark` has no values of its own");
}

#[test]
fn a_dark_token_that_missed_a_rename_is_named() {
    let project = light_and_dark(LIGHT, r##"{ "page": "#000", "text": "#eee" }"##);
    for command in ["theme list", "theme list -u t"] {
        project.run(command).says("dark.json: text: only the dark theme").says("perhaps to ink");
    }
    project.write("t/dark.json", r##"{ "text": "#eee" }"##);
    project.run("theme list -u t").says("dark.json: it is not read as the dark theme");

    project
        .write("t.css", ":root { --page: #fff; --ink: #111 } .dark { --page: #000; --text: #eee }");
    project.run("theme list -u t.css").says("t.css: text: only the dark theme");
}

#[test]
fn a_palette_for_the_dark_alone_is_quiet() {
    let dark = r##"{ "page": "{night.900}", "night": { "800": "#222", "900": "#000" } }"##;
    assert_eq!(light_and_dark(LIGHT, dark).run("theme list").exits(0).stderr, "");
    let css = ":root { --page: #fff } .dark { --page: #000; --glow: #0ff }";
    assert_eq!(Project::empty(&[("t.css", css)]).run("theme list -u t.css").exits(0).stderr, "");
}
