//! Each token format, read through `theme list`.

mod edited;

use serde_json::{Value as Json, json};

use crate::support::{Project, Run};

fn list(sources: &str, files: &[(&str, &str)]) -> Run {
    Project::empty(files).run(&format!("theme list -f json {sources}")).exits(0)
}

fn one(name: &str, text: &str) -> Json {
    list(&format!("-u {name}"), &[(name, text)]).omits("warning").json()
}

#[test]
fn css_themes() {
    let css = r#"
        @import "./base.css";
        [data-theme="sepia"] { --ink: #320 }
        @layer tokens { :root { --ink: #111; --text: var(--ink); --page: light-dark(#fff, #000); --line: var(--none, #ddd) } }
        @media (prefers-color-scheme: dark) { :root:not([data-theme]) { --ink: #eee } }
        @media (min-width: 1px) { :root { --ink: red } }
        .card { --own: red }"#;
    let themes = list(
        "-u a.css",
        &[
            ("a.css", css),
            ("base.css", "@theme { --color-*: initial; --color-a: oklch(0.5 0.1 20) }"),
        ],
    )
    .json();
    assert_eq!(Vec::from_iter(themes.as_object().unwrap().keys()), ["light", "dark", "sepia"]);
    assert_eq!(
        themes["light"],
        json!({ "--color-a": "oklch(0.5 0.1 20)", "--ink": "#111", "--text": "#111", "--page": "#fff", "--line": "#ddd" })
    );
    assert_eq!(
        [&themes["dark"]["--text"], &themes["dark"]["--page"], &themes["sepia"]["--text"]],
        ["#eee", "#000", "#320"]
    );
}

#[test]
fn the_root_is_a_theme_unless_a_named_one_stands_for_it() {
    for (css, expected) in [
        (
            ":root { --a: red } .dark { --a: tan } [data-size=big] { --gap: 2px }",
            &["light", "dark"][..],
        ),
        (":root { --a: red } .dark { --b: tan }", &["light", "dark"]),
        (":root, .theme-one { --a: red } .theme-two { --a: tan }", &["one", "two"]),
        (":root { --gap: 1px } .theme-one { --a: red } .theme-two { --a: tan }", &["one", "two"]),
        (":root { --a: tan; color-scheme: dark } .light { --a: red }", &["light", "dark"]),
    ] {
        assert_eq!(
            Vec::from_iter(one("a.css", css).as_object().unwrap().keys()),
            expected,
            "{css}"
        );
    }
}

#[test]
fn a_later_source_wins() {
    let themes = list(
        "-u a.css -u b.yml -u c.css",
        &[
            ("a.css", ":root { --a: red; --b: red }"),
            ("b.yml", "a: '#00f'"),
            ("c.css", ".dark { --b: tan }"),
        ],
    );
    assert_eq!(
        themes.omits("warning").json(),
        json!({ "light": { "--a": "#00f", "--b": "red" }, "dark": { "--a": "#00f", "--b": "tan" } })
    );
}

#[test]
fn dtcg() {
    let tokens = r##"{
        "base": { "$type": "color",
            "$root": { "$value": { "colorSpace": "srgb", "components": [1, 0.5, 0], "alpha": 0.4 } },
            "hsl": { "$value": { "colorSpace": "hsl", "components": ["none", 0, 50] } },
            "wide": { "$value": { "colorSpace": "display-p3", "components": [1, 0, 0], "hex": "#ff0000" } } },
        "more": { "$extends": "{base}", "hsl": { "$value": "{base.$root}" } },
        "part": { "$type": "color", "$value": { "colorSpace": "srgb", "components": [{ "$ref": "#/base/$root/$value/components/1" }, 0, 0] } },
        "same": { "$ref": "#/base/hsl" },
        "gap": { "$type": "dimension", "$value": { "value": 4, "unit": "px" } },
        "lift": { "$type": "shadow", "$value": { "color": "{part}", "offsetX": "{gap}", "offsetY": "0px", "blur": "{gap}", "spread": "0px", "inset": true } },
        "font": { "$type": "typography", "$value": { "fontFamily": ["Open Sans", "serif"], "fontSize": "{gap}", "fontWeight": "semi-bold", "lineHeight": 1.5 } }
    }"##;
    let expected = json!({
        "--base": "rgba(255, 128, 0, 0.4)", "--base-hsl": "hsl(none 0% 50%)", "--base-wide": "color(display-p3 1 0 0)",
        "--more": "rgba(255, 128, 0, 0.4)", "--more-hsl": "rgba(255, 128, 0, 0.4)", "--more-wide": "color(display-p3 1 0 0)",
        "--part": "#800000", "--same": "hsl(none 0% 50%)", "--gap": "4px", "--lift": "inset 4px 0px 4px 0px #800000",
        "--font": "600 4px/1.5 \"Open Sans\", serif",
    });
    assert_eq!(one("a.tokens", tokens)["default"], expected);
}

#[test]
fn resolver() {
    let resolver = r##"{ "version": "2025.10",
        "sets": { "core": { "sources": [{ "$ref": "core.json" }] } },
        "modifiers": { "mode": { "default": "day", "contexts": { "night": [{ "ink": { "$value": "#eee" } }], "day": [] } } },
        "resolutionOrder": [{ "$ref": "#/sets/core" }, { "$ref": "#/modifiers/mode" }] }"##;
    let core = r##"{ "ink": { "$value": "#111" }, "text": { "$value": "{ink}" } }"##;
    let themes = list("-u t", &[("t/a.resolver.json", resolver), ("t/core.json", core)]).json();
    assert_eq!(
        themes.to_string(),
        r##"{"day":{"--ink":"#111","--text":"#111"},"night":{"--ink":"#eee","--text":"#eee"}}"##
    );
}

#[test]
fn style_dictionary_sources_and_outputs() {
    let files = [
        (
            "t/a.json5",
            "{ color: { brandPrimary: { value: '#00f' }, old: { value: 'red' }, }, /* note */ }",
        ),
        (
            "t/sub/b.yaml",
            "color:\n  old: { value: '{color.brandPrimary.value}' }\n  plain: '#0f0'\n  comment: notes\nedge: { value: '1px solid {color.plain}' }",
        ),
    ];
    let expected = json!({ "--color-brand-primary": "#00f", "--color-old": "#00f", "--color-plain": "#0f0", "--edge": "1px solid #0f0" });
    assert_eq!(list("-u t", &files).json()["default"], expected);
    assert_eq!(list("-u t/**/*.{json5,yaml}", &files).json()["default"], expected);
    assert_eq!(
        one("flat.json", r##"{ "ColorInk": "#111", "SizeGap": "4px" }"##)["default"],
        json!({ "--color-ink": "#111", "--size-gap": "4px" })
    );
    let built = r##"[{ "name": "ds-inkColor", "path": ["ink"], "value": "#111" }]"##;
    assert_eq!(one("list.json", built)["default"], json!({ "--ds-inkColor": "#111" }));
}

#[test]
fn a_dark_file_that_redefines_tokens_is_a_theme() {
    let themes = list(
        "-u t",
        &[
            ("t/dark.json", r##"{ "ink": "#eee" }"##),
            ("t/light.json", r##"{ "ink": "#111" }"##),
            ("t/dark-blues.json", r#"{ "navy": "navy" }"#),
        ],
    );
    assert_eq!(
        themes.json(),
        json!({ "light": { "--navy": "navy", "--ink": "#111" }, "dark": { "--navy": "navy", "--ink": "#eee" } })
    );
}

#[test]
fn tokens_studio_in_one_file_or_many() {
    let text = include_str!("../../fixtures/themes/studio.json");
    let single = one("a.json", text);
    assert_eq!(
        single["day"],
        json!({ "--blue": "#3366cc", "--step": "4px", "--gap": "8px", "--veil": "#00000080", "--pale": "#668cd9", "--ink": "#000" })
    );
    assert_eq!(single["night"]["--veil"], "#ffffff80");
    let project = Project::empty(&[]);
    serde_json::from_str::<serde_json::Map<_, Json>>(text)
        .unwrap()
        .iter()
        .for_each(|(name, json)| project.write(&format!("t/{name}.json"), json.to_string()));
    assert_eq!(project.run("theme list -f json -u t").json(), single);
}

#[test]
fn theo() {
    let main = "imports: [./base.yml]\nprops:\n  - { name: LINK, value: '{!INK}', type: color }";
    let themes = list(
        "-u a.yml",
        &[("a.yml", main), ("base.yml", include_str!("../../fixtures/themes/theo.yml"))],
    );
    assert_eq!(
        themes.json()["default"],
        json!({ "--size-2-x": "2rem", "--text-main": "#123", "--link": "#123" })
    );
}

#[test]
fn figma_exports() {
    let export = |mode: &str, name: &str, level: f32, extensions: Json| {
        let value = json!({ "colorSpace": "srgb", "components": [level, level, level] });
        json!({ name: { "$type": "color", "$value": value, "$extensions": extensions }, "$extensions": { "com.figma.modeName": mode } }).to_string()
    };
    let named = json!({ "com.figma.codeSyntax": { "WEB": "--page" } });
    let files = [
        export("Dark", "Surface", 0.0, named.clone()),
        export("Light", "Surface", 1.0, named),
        export("Mode 1", "Gray", 0.2, json!({})),
    ];
    let themes = list(
        "-u t",
        &[
            ("t/a.tokens.json", &files[0]),
            ("t/b.tokens.json", &files[1]),
            ("t/c.tokens.json", &files[2]),
        ],
    )
    .json();
    assert_eq!(
        themes.to_string(),
        r##"{"Light":{"--page":"#ffffff","--gray":"#333333"},"Dark":{"--page":"#000000","--gray":"#333333"}}"##
    );
}

#[test]
fn config_composes_themes_from_layers() {
    let config = r#"{ "tokens": "core.json", "themes": { "day": [], "night": ["night.json"] }, "prefix": "myDS", "nameStyle": "snake" }"#;
    let themes = list(
        "",
        &[
            ("huelint.json", config),
            ("core.json", r#"{ "ink": "red", "bodyText": "{ink}" }"#),
            ("night.json", r#"{ "ink": "tan" }"#),
        ],
    )
    .json();
    assert_eq!(
        [&themes["day"]["--my_ds_body_text"], &themes["night"]["--my_ds_body_text"]],
        ["red", "tan"]
    );
}

#[test]
fn a_bad_token_is_named_and_the_rest_load() {
    let tokens = r##"{ "$type": "color", "a": { "$value": "{b}" }, "b": { "$value": "{a}" }, "c": { "$value": "{gone}" },
        "d": { "$value": "#12" }, "eF": { "$value": "red" }, "e": { "f": { "$value": "tan" } }, "g": { "$extends": "{g}" } }"##;
    let run = list("-u t.json", &[("t.json", tokens)])
        .says("t.json: a: its references form a cycle: a → b → a")
        .says("t.json: c: it refers to {gone}")
        .says("t.json: d: `#12` is not a colour")
        .says("t.json: e.f: it has the CSS name --e-f like eF")
        .says("t.json: g: it extends g");
    assert_eq!(run.json()["default"], json!({ "--e-f": "tan" }));
}

#[test]
fn a_bad_file_in_a_folder_leaves_the_rest_but_no_safe_fix() {
    let project = Project::empty(&[
        ("t/a.json", r#"{ "alarm": "red" }"#),
        ("t/b.json", "{ oops"),
        ("a.css", "a { color: red }"),
    ]);
    project
        .run("-u t --fix")
        .exits(2)
        .says("t/b.json: line 1")
        .says("a file of the theme could not be read");
    project.run("theme build -u t").exits(78);
}
