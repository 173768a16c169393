//! What `init` finds in a project that has a theme.

use serde_json::{Value as Json, json};

use crate::support::{Project, Run};

pub const LIGHT: &str = ":root { --text: #111; --bg: #fff; --line: #ddd }";
const DARK: &str = ":root { --text: #eee; --bg: #111; --line: #444 }";
pub const USES: (&str, &str) =
    ("src/a.css", "a { color: var(--text); background: var(--bg); fill: var(--other) }");

pub fn init(files: &[(&str, &str)]) -> (Run, Json) {
    let project = Project::empty(files);
    let run = project.run("init --yes").exits(0);
    let config = serde_json::from_str(&project.read("huelint.json")).unwrap();
    project.run("").completes().omits("warning:");
    (run, config)
}

#[test]
fn files_that_define_the_same_names_are_themes() {
    for (light, dark) in [
        ("css/light.css", "css/dark.css"),
        ("css/theme.css", "css/theme_dark.css"),
        ("theme-light/vars.css", "theme-dark/vars.scss"),
    ] {
        let (run, config) = init(&[(dark, DARK), (light, LIGHT), USES]);
        assert_eq!(config["themes"], json!({ "light": [light], "dark": [dark] }));
        run.says("It explains 66% of the project's 3 colour var() uses").omits("warning");
    }
}

#[test]
fn of_two_copies_the_one_with_a_theme_s_name_is_taken() {
    let files = [("css/custom.css", DARK), ("css/dark.css", DARK), ("css/light.css", LIGHT), USES];
    let (_, config) = init(&files);
    assert_eq!(config["themes"], json!({ "light": ["css/light.css"], "dark": ["css/dark.css"] }));
}

#[test]
fn the_light_one_is_the_reference_whatever_the_names() {
    let (_, config) = init(&[("themes/coal.css", DARK), ("themes/paper.css", LIGHT), USES]);
    assert_eq!(
        config["themes"].to_string(),
        r#"{"light":["themes/paper.css"],"coal":["themes/coal.css"]}"#
    );
}

#[test]
fn a_dark_file_may_import_the_light_one_or_set_only_some_tokens() {
    for dark in [
        "@import 'main.css'; :root { --text: #eee }",
        ":root { --text: #eee }",
        ".dark { --text: #eee }",
    ] {
        let project = Project::empty(&[("main.css", LIGHT), ("night.css", dark), USES]);
        project.run("init --yes").exits(0);
        let themes = project.run("theme list -f json").omits("warning").json();
        let values: Vec<_> = themes
            .as_object()
            .unwrap()
            .values()
            .map(|theme| json!([theme["--text"], theme["--bg"]]))
            .collect();
        assert_eq!(values, [json!(["#111", "#fff"]), json!(["#eee", "#fff"])], "{dark}");
    }
}

#[test]
fn a_palette_comes_along_and_use_beats_a_name() {
    let (run, config) = init(&[
        ("src/globals.css", ":root { --text: var(--gray-9); --bg: #fff; --line: #ddd }"),
        ("lib/scale.css", ":root { --gray-9: #111; --gray-1: #eee }"),
        ("src/old-theme.css", ".theme-a { --a: red; --b: red; --c: red; --d: red }"),
        USES,
    ]);
    assert_eq!(config["tokens"], json!(["lib/scale.css", "src/globals.css"]));
    run.says("lib/scale.css: it defines 1 variable that the others refer to");
}

#[test]
fn a_partial_is_read_through_its_entry() {
    let (_, config) = init(&[
        ("scss/_vars.scss", "$ink: #111;"),
        ("scss/_root.scss", ":root { --text: #{$ink}; --bg: #fff; --line: #ddd }"),
        ("scss/main.scss", "@import 'vars', 'root';"),
        USES,
    ]);
    assert_eq!(config["tokens"], json!(["scss/main.scss"]));
}

#[test]
fn a_partial_may_lie_on_a_load_path() {
    let main = "@import 'vars'; :root { --text: #{$ink}; --bg: #fff; --line: #ddd }";
    let files = [("sass/main.scss", main), ("sass/include/_vars.scss", "$ink: #111;"), USES];
    assert_eq!(texts(&files), "default #111");
    // Of two, either could be meant.
    let project = Project::empty(&[&files[..], &[("sass/old/_vars.scss", "$ink: red;")]].concat());
    project.run("theme list -u sass/main.scss").says("the import `vars` was not found");
}

#[test]
fn close_readings_unrelated_themes_and_vendored_folders_are_named() {
    let (run, config) = init(&[
        ("apps/shop/a.css", LIGHT),
        ("apps/wiki/a.css", ":root { --text: #222; --bg: #fafafa; --line: #ccc }"),
        ("apps/shop/vendor/grid.css", "a { color: #111 }"),
        ("dist/all.css", LIGHT),
        USES,
    ]);
    run.says("More than one reading")
        .says("Took the first")
        .says("/apps/wiki/: another app, with its own theme in apps/wiki/a.css");
    assert_eq!(config["tokens"], json!(["apps/shop/a.css"]));
    assert_eq!(config["ignore"], json!(["/apps/shop/vendor/", "/apps/wiki/", "/dist/"]));
}

/// Each theme's name and its `--text`, with the reference first.
fn texts(files: &[(&str, &str)]) -> String {
    let project = Project::empty(&[files, &[USES]].concat());
    project.run("init --yes").exits(0);
    let themes = project.run("theme list -f json").json();
    let pairs = themes.as_object().unwrap().iter();
    let pairs = pairs.map(|(name, theme)| format!("{name} {}", theme["--text"].as_str().unwrap()));
    pairs.collect::<Vec<_>>().join(", ")
}

fn on(selector: &str, rule: &str) -> String {
    rule.replace(":root", selector)
}

#[test]
fn a_dark_file_builds_on_the_entry_that_it_imports() {
    let (_, config) = init(&[
        ("css/parts/variables.css", LIGHT),
        ("css/parts/buttons.css", ":root { --button: #00f }"),
        ("css/light.css", "@import 'parts/variables.css'; @import 'parts/buttons.css';"),
        ("css/dark.css", &format!("@import 'light.css'; {DARK}")),
        USES,
    ]);
    assert_eq!(config["themes"], json!({ "light": ["css/light.css"], "dark": ["css/dark.css"] }));
}

#[test]
fn a_skin_is_told_by_its_values() {
    assert_eq!(
        texts(&[("css/main.css", LIGHT), ("public/dusk.css", DARK)]),
        "light #111, dusk #eee"
    );
}

#[test]
fn an_app_that_is_dark_by_default_has_that_for_its_reference() {
    let by_query = format!("{DARK} @media (prefers-color-scheme: light) {{ {LIGHT} }}");
    assert_eq!(texts(&[("site.css", &by_query)]), "default #eee, light #111");
    let by_class = on(":root, .dark", DARK) + &on(".light", LIGHT);
    assert_eq!(texts(&[("site.css", &by_class)]), "dark #eee, light #111");
    assert_eq!(texts(&[("colors.css", DARK), ("light.css", LIGHT)]), "dark #eee, light #111");
    let skins = [("src/index.css", DARK), ("themes/paper.css", LIGHT)];
    assert_eq!(texts(&skins), "dark #eee, paper #111");
    // With no colours on `:root`, neither is the default.
    let neither = on(".dark", DARK) + &on(".light", LIGHT);
    assert_eq!(texts(&[("site.css", &neither)]), "light #111, dark #eee");
}

#[test]
fn the_theme_that_the_pages_start_in_is_the_reference() {
    let css = LIGHT.to_owned() + &on(".dark", DARK);
    let page = |class: &str| format!("<html class='{class}'><link rel=stylesheet href=site.css>");
    let other = ("404.html", "<html class='dark'>");
    let start = |class| texts(&[("site.css", &css), ("index.html", &page(class)), other]);
    assert_eq!(start("dark"), "dark #eee, light #111");
    assert_eq!(start("wide"), "light #111, dark #eee");
}

#[test]
fn a_widget_s_palette_is_neither_the_theme_nor_merged_into_it() {
    let palette = ":root { --a: #111; --b: #222; --c: #333 }";
    let uses = "a { color: var(--a); fill: var(--b); stroke: var(--c) }";
    let project = Project::empty(&[
        ("css/widget.css", palette),
        ("css/widget-parts.css", uses),
        ("css/theme.css", &(LIGHT.to_owned() + &on(".dark", DARK))),
        ("widget.js", "import './css/widget.css'; import './css/widget-parts.css';"),
        ("main.js", "import './css/theme.css';"),
        USES,
    ]);
    project
        .run("init --yes")
        .exits(0)
        .says("More than one reading")
        .says("Found 3 tokens in 2 themes");
}

#[test]
fn the_skin_that_is_also_on_the_root_is_the_reference() {
    let sand = ":root { --text: #532; --bg: #fed; --line: #dcb }";
    let files = [
        ("themes/classic.css", &*on(":root, :root.classic", LIGHT)),
        ("themes/sand.css", &on(":root.sand-light", sand)),
        ("themes/dark.css", &on(":root.dark", DARK)),
    ];
    assert!(texts(&files).starts_with("classic #111, "), "{}", texts(&files));
}

#[test]
fn a_switch_for_dark_mode_is_read_with_its_state() {
    for (light, dark) in [
        (":root", "html[data-darkmode='true']"),
        ("[data-dark-mode=false]", "[data-dark-mode=true]"),
        ("[data-dark='0']", "[data-dark='1']"),
        (":root, .dark-mode-disabled", ".dark:not(.dark-mode-disabled)"),
        (":root", "body.dark-mode-on"),
    ] {
        let css = on(light, LIGHT) + &on(dark, DARK);
        assert_eq!(texts(&[("site.css", &css)]), "light #111, dark #eee", "{dark}");
    }
}

#[test]
fn daisyui_s_themes_are_read_from_their_plugin_blocks() {
    let css = r#"@plugin "daisyui/theme" { name: "paper"; --text: #111; --bg: #fff; --line: #ddd }
        @plugin "daisyui/theme" { name: "coal"; default: true; --text: #eee; --bg: #111; --line: #444 }"#;
    assert_eq!(texts(&[("main.css", css)]), "coal #eee, paper #111");
}

#[test]
fn an_import_that_is_not_installed_is_named_and_the_rest_is_read() {
    for (target, package) in [
        ("../node_modules/reset/all.css", "reset"),
        ("@kit/fonts/all.css", "@kit/fonts"),
        ("normalize.css", "normalize.css"),
    ] {
        let project = Project::empty(&[
            ("package.json", r#"{ "dependencies": { "normalize.css": "8" } }"#),
            ("css/main.css", &format!("@import 'tailwindcss'; @import '{target}'; {LIGHT}")),
            ("b.css", "b { border-color: #ddd }"),
            USES,
        ]);
        let warning = format!("what it imports from {package} was not found");
        project.run("-u css/main.css --fix").exits(0).says(&warning).omits("tailwindcss");
        assert_eq!(project.read("b.css"), "b { border-color: var(--line) }");
        project.run("init --yes").exits(0).says(&warning).says("Found 3 tokens");
    }
}

#[test]
fn a_missing_file_of_the_theme_s_own_withholds_fixes() {
    let css = "b { border-color: #ddd }";
    let main = format!("@import 'dark.css'; {LIGHT}");
    let project = Project::empty(&[("main.css", &main), ("b.css", css), USES]);
    project.run("init --yes").exits(0).says("its import dark.css was not found");
    project.run("--fix").exits(2);
    assert_eq!(project.read("b.css"), css);
    project.run("theme build").exits(78);
}

#[test]
fn sizes_copies_and_a_component_s_tints_are_no_part_of_the_theme() {
    let (run, config) = init(&[
        ("css/theme.css", &(LIGHT.to_owned() + &on(".dark", DARK))),
        ("css/sizes.css", ":root { --unit: 4px; --gap: calc(2 * var(--unit)); --pad: var(--gap) }"),
        ("css/card.css", "p { border: var(--pad) solid; outline: var(--gap) solid }"),
        ("head.html", &format!("<style>@media (prefers-color-scheme: dark) {{ {DARK} }}</style>")),
        USES,
    ]);
    assert_eq!(config["tokens"], json!(["css/theme.css"]));
    run.says("of the project's 3 colour var() uses").omits("left out");

    let tint = ".badge { --text: #421; --bg: #fd3; --a: #111; --b: #111 } b { fill: var(--a) }";
    let (_, config) = init(&[("theme.css", LIGHT), ("parts/badge.css", tint), USES]);
    assert_eq!(config["tokens"], json!(["theme.css"]));
}

#[test]
fn a_high_contrast_theme_is_never_the_reference() {
    let high = ":root { --text: #000; --bg: #fff; --line: #444 }";
    let files = [("light-high.css", high), ("light-normal.css", LIGHT), ("dark-normal.css", DARK)];
    assert_eq!(texts(&files), "light #111, dark #eee, light-high #000");
    let one_file = on(".theme-light-contrast", high) + &on(".theme-light-soft", LIGHT);
    assert_eq!(texts(&[("site.css", &one_file)]), "light-soft #111, light-contrast #000");
}

#[test]
fn optional_skins_are_themes_of_their_own_or_are_named() {
    let vars = LIGHT.to_owned() + &on(".dark", DARK);
    let moss = ":root { --text: #efe; --bg: #021; --line: #243 }";
    for (selector, name) in [(".dark", "dark-moss"), (":root", "moss"), (".moss", "moss")] {
        let files = [("a.css", &*vars), ("themes/moss.css", &on(selector, moss))];
        assert_eq!(texts(&files), format!("light #111, dark #eee, {name} #efe"));
    }
    let pale = ":root { --text: #333; --bg: #ffe; --line: #eed }";
    let (run, _) = init(&[("css/a.css", &vars), ("old/pale.css", pale), USES]);
    run.says("were left out: old/pale.css");
}

#[test]
fn a_skin_with_names_of_its_own_is_not_merged_in() {
    let nord = ":root { --a: #111; --b: #111; --c: #111 } a { color: var(--a); fill: var(--text) }";
    let (run, config) = init(&[("themes/plain/a.css", LIGHT), ("themes/nord/a.css", nord), USES]);
    assert_eq!(config["tokens"], json!(["themes/plain/a.css"]));
    run.says("were left out: themes/nord/a.css");
}

#[test]
fn a_theme_that_cannot_be_compiled_is_named() {
    let broken = "@use 'gone'; :root { --text: #{gone.$a}; --bg: #{gone.$b}; --line: #{gone.$c} }";
    let (run, _) = init(&[("themes/paper.css", LIGHT), ("src/index.scss", broken), USES]);
    run.says("src/index.scss defines many of the same variables, but could not be read");
}

#[test]
fn a_class_with_what_two_themes_share_is_no_theme() {
    let plain = on(".light", LIGHT) + &on(".dark", DARK);
    let candy = ".theme-candy { --dot: #8df }
        .theme-candy.light { --text: #514; --bg: #fef; --line: #fcd }
        .theme-candy.dark { --text: #fdf; --bg: #201; --line: #524 }";
    assert_eq!(
        texts(&[("candy.css", candy), ("plain.css", &plain)]),
        "light #111, dark #eee, candy-light #514, candy-dark #fdf"
    );
}

#[test]
fn a_palette_may_come_from_a_package_through_a_script() {
    let (_, config) = init(&[
        ("src/main.js", "import 'kit/palette.css';"),
        ("node_modules/kit/palette.css", ":root { --gray-9: #111; --gray-1: #eee }"),
        ("src/theme.css", &LIGHT.replace("#111", "var(--gray-9)")),
        USES,
    ]);
    assert_eq!(config["tokens"], json!(["node_modules/kit/palette.css", "src/theme.css"]));
}

#[test]
fn tailwind_s_classes_are_uses_also_in_one_workspace() {
    let (_, config) = init(&[
        ("web/package.json", r#"{ "devDependencies": { "tailwindcss": "^3.4.0" } }"#),
        ("web/tailwind.config.js", "export default { theme: { colors: { ink: 'var(--text)' } } }"),
        ("web/theme.css", LIGHT),
        ("web/a.html", "<p class='text-ink'><b class='hover:bg-ink/50 border-ink'>"),
        (
            "blog/a.css",
            ":root { --a: #111; --b: #111; --c: #111; --d: #111 } a { color: var(--a); fill: var(--b) }",
        ),
    ]);
    assert_eq!((&config["tokens"], &config["tailwind"]), (&json!(["web/theme.css"]), &json!(true)));
}

#[test]
fn server_templates_are_turned_on_where_there_are_some() {
    let (_, config) = init(&[("theme.css", LIGHT), USES]);
    assert_eq!(config["templates"], Json::Null);
    let (_, config) = init(&[("theme.css", LIGHT), ("a.html.erb", "<p><%= name %></p>"), USES]);
    assert_eq!(config["templates"], true);
}

#[test]
fn other_data_is_no_theme_and_an_object_in_a_script_is_explained() {
    let colors = r##"{ "a": "#111", "b": "#222", "c": "#333" }"##;
    let project = Project::empty(&[
        ("tests/colors.json", colors),
        ("data/label-color.json", r##"{ "name": "Night shift", "color": "#2a9d6f" }"##),
    ]);
    project.run("init --yes").exits(1).says("no token files");
    project.write("src/theme.ts", format!("export const theme = {colors};"));
    let advice = "src/theme.ts: a theme in JavaScript cannot be read";
    project.run("init --yes").exits(1).says(advice);
    project.run("theme list -u src/theme.ts").exits(78).says(advice).omits("YAML");
    // A few variables in CSS do not hide that most are set by the script.
    project.write(
        "src/a.css",
        ":root { --x: red } a { color: var(--x); fill: var(--a); stroke: var(--b) }",
    );
    project.run("init --yes").exits(0).says(advice);
}

#[test]
fn a_run_that_checks_nothing_says_so() {
    let project = Project::empty(&[("t.json", r#"{ "a": "red" }"#), ("a.css", "a { color: red }")]);
    project.write("huelint.json", r#"{ "tokens": "t.json", "ignore": "*.css" }"#);
    project.run("").exits(0).says("nothing was checked");
    project.run("a.css").exits(0).omits("nothing was checked");
    project.write(".huelintignore", "*.css");
    project.run("").exits(1).says("every stylesheet in . is ignored");
}

#[test]
fn a_theme_s_own_files_are_checked_outside_their_definitions() {
    let main = "@use 'part'; $blue: #00f; :root { --brand: #{$blue} } a { color: #00f }";
    let project = Project::empty(&[("main.scss", main), ("_part.scss", "b { fill: #00f }")]);
    project.run("-u main.scss --fix --follow-variables").exits(0);
    assert_eq!(project.read("main.scss"), main.replace("color: #00f", "color: var(--brand)"));
    assert_eq!(project.read("_part.scss"), "b { fill: var(--brand) }");
}

#[test]
fn variables_from_packages_and_loops_are_known() {
    let project = Project::empty(&[
        ("t.css", ":root { --ds-a: red; --ds-b: red; --ds-c: red }"),
        ("main.js", "import 'kit/core.css';"),
        ("node_modules/kit/core.css", ":root { --ds-bar: #eee }"),
        (
            "a.scss",
            "a { @each $s in sm, lg { --ds-gap-#{$s}: 0 } gap: var(--ds-gap-sm); fill: var(--ds-bar); top: var(--ds-gone) }",
        ),
    ]);
    let warnings = project.run("-u t.css -f json").warnings();
    assert_eq!(warnings.len(), 1, "{warnings:?}");
    assert!(warnings[0]["text"].as_str().unwrap().starts_with("--ds-gone is not defined"));
}

#[test]
fn channels_are_wrapped_and_a_full_colour_goes_first() {
    let theme = ":root { --primary: 240 100% 50%; --mint-rgb: 0, 170, 119; --red-rgb: 255 0 0; --red: red }";
    let css = "a { color: #00f; fill: #0a7; stroke: #f00 }";
    assert_eq!(
        Project::empty(&[("t.css", theme)]).run_with("-u t.css --stdin --fix", css).stdout,
        "a { color: hsl(var(--primary)); fill: rgb(var(--mint-rgb)); stroke: var(--red) }"
    );
}

#[test]
fn colours_on_the_application_s_element_are_tokens_and_are_not_built() {
    let theme = ".light { --ink: #111; --page: #fff; --edge: #ddd }
        .dark { --ink: #eee; --page: #111; --edge: #444 }
        #app { --rose: #c83e4d; --moss: #22a699; --plum: #711db0 } .wide .card { --gap: 4px }";
    let project = Project::empty(&[("theme.css", theme)]);
    project.run("theme list --tokens theme.css").exits(0).says("--moss");
    project.run("theme list -f json --tokens theme.css").exits(0).says("--moss");
    project.run("theme build --tokens theme.css").exits(0).says("--ink").omits("--moss");
}
