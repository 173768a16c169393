//! Values on which each token format's own specification or tool has the last word.

use serde_json::{Value as Json, json};

use crate::support::Project;

#[track_caller]
fn read(files: &[(&str, Json)]) -> Json {
    let project = Project::empty(&[]);
    files.iter().for_each(|(name, json)| project.write(name, json.to_string()));
    project.run(&format!("theme list -f json -u {}", files[0].0)).exits(0).omits("warning").json()
}

fn gray(level: f32) -> Json {
    json!({ "r": level, "g": level, "b": level, "a": 1 })
}

fn alias(id: &str) -> Json {
    json!({ "type": "VARIABLE_ALIAS", "id": id })
}

/// Each collection has its modes and one variable, whose id is its name.
fn figma(collections: &[(&str, &[(&str, Json)])]) -> Json {
    let mut meta = json!({});
    for (name, modes) in collections {
        let listed: Json = modes
            .iter()
            .map(|(mode, _)| json!({ "modeId": format!("{name}:{mode}"), "name": mode }))
            .collect();
        meta["variableCollections"][name] =
            json!({ "defaultModeId": listed[0]["modeId"], "modes": listed });
        let values: Json =
            modes.iter().map(|(mode, value)| (format!("{name}:{mode}"), value.clone())).collect();
        meta["variables"][name] =
            json!({ "name": name, "variableCollectionId": name, "valuesByMode": values });
    }
    json!({ "meta": meta })
}

#[test]
fn figma_collections_are_axes_unless_they_have_the_same_modes() {
    let page: (&str, &[_]) = ("page", &[("Default", gray(1.0)), ("Dark", gray(0.0))]);
    let themes = read(&[(
        "f.json",
        figma(&[page, ("gap", &[("Default", json!(8)), ("Compact", json!(4))])]),
    )]);
    assert_eq!(themes.as_object().unwrap().len(), 4);
    assert_eq!(themes["Dark-Compact"], json!({ "--page": "#000000", "--gap": "4" }));

    let card = [("Default", alias("page")), ("Dark", alias("page")), ("Contrast", alias("page"))];
    let mut file = figma(&[page, ("card", &card)]);
    file["meta"]["variableCollections"]["acme"] = json!({
        "name": "Acme", "isExtension": true, "parentVariableCollectionId": "page", "rootVariableCollectionId": "page",
        "modes": [{ "modeId": "acme:Dark", "name": "Dark", "parentModeId": "page:Dark" }],
        "variableOverrides": { "page": { "acme:Dark": gray(0.2) } },
    });
    let themes = read(&[("f.json", file)]);
    assert_eq!(
        [&themes["Contrast"]["--card"], &themes["Acme Dark"]["--card"]],
        ["#ffffff", "#333333"]
    );
}

#[test]
fn figma_s_deleted_and_library_variables_are_only_referred_to() {
    let mut file = figma(&[
        ("ink", &[("One", alias("kit"))]),
        ("kit", &[("One", gray(0.2))]),
        ("old", &[("A", gray(0.0)), ("B", gray(1.0))]),
        ("twin", &[("One", gray(1.0))]),
    ]);
    let variables = &mut file["meta"]["variables"];
    (variables["kit"]["remote"], variables["twin"]["remote"]) = (true.into(), true.into());
    variables["twin"]["name"] = "ink".into();
    variables["old"]["deletedButReferenced"] = true.into();
    assert_eq!(read(&[("f.json", file)]), json!({ "default": { "--ink": "#333333" } }));
}

#[test]
fn figma_opacities_and_bound_styles() {
    let mut file = figma(&[
        ("ink", &[("Light", gray(0.0)), ("Dark", gray(1.0))]),
        ("half", &[("One", json!(50))]),
        ("veil", &[("One", json!({ "color": alias("ink"), "opacity": alias("half") }))]),
    ]);
    file["meta"]["styles"] = json!([{ "node_id": "1", "style_type": "FILL", "name": "text" }]);
    file["nodes"]["1"]["document"]["fills"] = json!([{ "type": "SOLID", "color": gray(0.0), "boundVariables": { "color": alias("ink") } }]);
    let dark = &read(&[("f.json", file)])["Dark"];
    assert_eq!([&dark["--veil"], &dark["--text"]], ["#ffffff80", "#ffffff"]);
}

#[test]
fn text_is_no_colour_and_a_shared_name_is_no_safe_fix() {
    let mut weight = figma(&[("heavy", &[("One", json!("Black"))])]);
    weight["meta"]["variables"]["heavy"]["resolvedType"] = "STRING".into();
    let tokens = json!({ "label": { "$type": "text", "$value": "red" }, "aB": { "$value": "tan" }, "a": { "b": { "$value": "blue" } } });
    let project =
        Project::empty(&[("f.json", &weight.to_string()), ("t.json", &tokens.to_string())]);
    let css = "a { color: #000; fill: red; stroke: blue }";
    let run = project
        .run_with("-u f.json -u t.json --stdin --fix", css)
        .says("two tokens have the name --a-b");
    assert_eq!(run.stdout, css);
}

#[test]
fn modes_in_extensions_are_read_or_named() {
    let tokens =
        json!({ "ink": { "$value": "#111", "$extensions": { "mode": { "dark": "#eee" } } } });
    assert_eq!(
        read(&[("t.json", tokens.clone())]),
        json!({ "light": { "--ink": "#111" }, "dark": { "--ink": "#eee" } })
    );
    let resolver = json!({ "resolutionOrder": [{ "sources": [tokens] }] }).to_string();
    Project::empty(&[("r.json", &resolver)])
        .run("theme list -u r.json")
        .says("ink: its `$extensions.mode` is not read");
}

#[test]
fn tokens_studio_values() {
    let mix = |space, value, color| json!({ "value": "#36c", "$extensions": { "studio.tokens": { "modify": { "type": "mix", "space": space, "value": value, "color": color } } } });
    let set = json!({
        "veiled": mix("srgb", "0.5", "#00000080"), "vivid": mix("lch", "0.5", "#ff8800"),
        "fade": { "type": "color", "value": "linear-gradient(rgba(#f00, .5), red)" },
        "loud": { "type": "fontWeights", "value": "Bold Italic" },
        "tight": { "type": "letterSpacing", "value": "-2%" },
    });
    let expected = json!({
        "--veiled": "#1a3366c0", "--vivid": "#ef3ea0", "--fade": "linear-gradient(rgba(255, 0, 0, 0.5), red)",
        "--loud": "700", "--loud-weight": "700", "--loud-style": "italic", "--tight": "-0.02em",
    });
    assert_eq!(read(&[("t.json", json!({ "all": set, "$themes": [] }))])["default"], expected);
}

#[test]
fn style_dictionary_colours() {
    let color = |value| json!({ "type": "color", "value": value });
    let tokens = json!({
        "bytes": color(json!({ "r": 1, "g": 1, "b": 1 })), "shares": color(json!({ "h": 120, "s": 0.5, "l": "50%" })),
        "value": { "hsv": color(json!({ "h": 0, "s": 1, "v": 1 })), "bare": color(json!("00ff00")) },
    });
    let project = Project::empty(&[("t.json", &json!({ "c": tokens }).to_string())]);
    let run = project.run("theme list -u t.json");
    let lines: Vec<_> = run
        .stdout
        .lines()
        .take(4)
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        lines,
        [
            "--c-bytes #010101",
            "--c-shares #40bf40",
            "--c-value-hsv #ff0000",
            "--c-value-bare #00ff00"
        ]
    );
}

#[test]
fn a_resolver_s_references_start_from_the_file_that_holds_them() {
    let weights = json!({ "weight": { "$type": "fontWeight", "$deprecated": true } });
    let later = json!({ "weight": { "loud": { "$value": "bold" } } });
    let themes = read(&[
        (
            "r.json",
            json!({ "resolutionOrder": [{ "$ref": "sub/sets.json#first" }, { "sources": [weights, later] }] }),
        ),
        (
            "sub/sets.json",
            json!({ "first": { "$ref": "#/real" }, "real": { "sources": [{ "$ref": "my%20inks.json" }] } }),
        ),
        ("sub/my inks.json", json!({ "ink": { "$value": "red" } })),
        ("my inks.json", json!({ "ink": { "$value": "blue" } })),
    ]);
    assert_eq!(themes["default"], json!({ "--ink": "red", "--weight-loud": "700" }));
}

#[test]
fn the_export_names_each_token_that_the_schema_refuses() {
    let shadow = json!({ "color": "#0003", "offsetX": "0", "offsetY": "0.5em", "blur": "2px", "spread": "0" });
    let font =
        json!({ "fontFamily": "Inter", "fontSize": "16px", "fontWeight": 400, "lineHeight": 1.5 });
    let tokens = json!({
        "heavy": { "$type": "fontWeight", "$value": 1200 }, "lift": { "$type": "shadow", "$value": shadow },
        "body": { "$type": "typography", "$value": font },
    });
    let run = Project::empty(&[("t.json", &tokens.to_string())])
        .run("theme build --format dtcg -u t.json");
    let run = run.says("--heavy: its fontWeight").says("--lift: its offsetY").omits("--body");
    assert_eq!(run.json()["body"]["$value"]["letterSpacing"], json!({ "value": 0, "unit": "px" }));
}
