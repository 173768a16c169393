//! Classes that name a colour: Tailwind's palette, the project's own colours, and tokens.

use serde_json::Value as Json;

use super::{BRAND, fixes_in, with_tailwind, with_theme};
use crate::support::Project;

/// A package with a made-up palette, in the form of that version.
fn install(project: &Project, major: &str) {
    let write = |name: &str, text: &str| {
        project.write(&format!("node_modules/tailwindcss/{name}"), text);
    };
    write("package.json", &format!(r#"{{ "version": "{major}.1.0" }}"#));
    if major == "3" {
        let colors = "export default { gray: { 100: '#f1f2f3', 900: '#111213' }, \
            slate: { 100: '#e1e2f3' }, blue: { 600: '#2050d0' } }";
        write("src/public/colors.js", colors);
    } else {
        let colors = "@theme default { --color-gray-100: #f4f5f6; --color-gray-900: #141516; \
            --color-blue-600: #2353d3 }";
        write("theme.css", colors);
    }
}

fn audit(project: &Project) -> Json {
    project.run("audit --tailwind -f json -o audit.json").completes();
    serde_json::from_str(&project.read("audit.json")).unwrap()
}

/// The colours that the audit finds, sorted.
fn counted(project: &Project) -> String {
    let audit = audit(project);
    let colors = audit["colors"].as_array().unwrap().iter();
    let mut colors = Vec::from_iter(colors.map(|own| own["color"].as_str().unwrap()));
    colors.sort_unstable();
    colors.join(" ")
}

#[test]
fn the_audit_counts_the_installed_palette_and_the_report_does_not() {
    for (major, colors) in [("3", "#111213 #f1f2f3"), ("4", "#141516 #f4f5f6")] {
        let project = with_tailwind(major);
        project.write("a.html", "<p class='text-sm md:bg-gray-100/80'>");
        project.write("a.js", "export const tones = { plain: 'flex text-gray-900' };");
        project.write("b.js", "export const help = 'Use bg-blue-600 for a button.';");
        project.write("flow.js", "type A = {| a: 'bg-white' |};");
        project.run("audit --tailwind").says("install the project's packages");
        install(&project, major);
        assert_eq!(counted(&project), colors);
        project.run("--tailwind").exits(0).omits("flow.js");
    }
}

#[test]
fn version_3s_config_changes_the_palette() {
    for (theme, colors) in [
        ("extend: { colors: { gray: colors.slate } }", "#2050d0 #e1e2f3"),
        ("extend: { colors: { gray: { 100: '#abcdef' } } }", "#2050d0 #abcdef"),
        (
            "extend: { colors: { gray: colors.slate, brand: colors.gray[900] } }",
            "#111213 #2050d0 #e1e2f3",
        ),
        ("extend: { colors: { gray: greys() } }", "#2050d0"),
        ("extend: { colors: { gray: '#888' } }", "#2050d0"),
        ("extend: { backgroundColor: { gray: '#888' } }", "#2050d0"),
        ("extend: { colors: { gray: { DEFAULT: '#888' } } }", "#2050d0 #f1f2f3"),
        ("extend: { backgroundColor: { gray: { 100: '#abcdef' } } }", "#2050d0 #abcdef"),
        ("extend: { fontSize: { ...sizes } }", "#2050d0 #f1f2f3"),
        ("extend: { colors: { ...others } }", ""),
        ("colors: { blue: colors.blue }", "#2050d0"),
        ("colors: { ...colors }", "#2050d0 #f1f2f3"),
    ] {
        let project = with_tailwind("3");
        install(&project, "3");
        let config = format!(
            "const colors = require('tailwindcss/colors');\nmodule.exports = {{ theme: {{ {theme} }} }}"
        );
        project.write("tailwind.config.js", config);
        project.write("a.html", "<p class='bg-gray-100 text-blue-600 fill-brand'>");
        assert_eq!(counted(&project), colors, "{theme}");
    }
}

#[test]
fn version_4s_stylesheets_change_the_palette() {
    for (css, colors) in [
        ("@theme { --color-gray-*: initial }", "#2353d3"),
        ("@theme { --*: initial }", ""),
        ("@theme inline { --background-color-gray-100: var(--brand) }", "#2353d3"),
        (".dark { --color-gray-100: var(--brand) }", "#2353d3"),
    ] {
        let project = with_tailwind("4");
        install(&project, "4");
        project.write("app.css", format!("@import 'tailwindcss';\n{css}"));
        project.write("a.html", "<p class='bg-gray-100 text-blue-600'>");
        assert_eq!(counted(&project), colors, "{css}");
    }
}

#[test]
fn a_tokens_class_counts_as_a_use_of_it() {
    let project = with_theme("4", BRAND);
    project.write("a.html", "<p class='bg-brand hover:text-brand/50 text-sm'>");
    assert_eq!(audit(&project)["coverage"]["themed"], 2);
}

#[test]
fn a_class_for_one_property_is_written_there_alone() {
    let marked = "<a class='<<text-[#2457d6]|text-link>> <<fill-[#2457d6]|fill-(--brand)>>'>";
    let project = with_tailwind("4");
    project.write(
        "app.css",
        "@import 'tailwindcss';\n@theme inline { --text-color-link: var(--brand) }",
    );
    fixes_in(&project, "--tailwind", "a.html", marked);
    let alone = "@reference 'tailwindcss'; a { @apply <<text-[#2457d6]|text-(--brand)>> }";
    fixes_in(&project, "--tailwind", "a.module.css", alone);

    let project = with_tailwind("3");
    let config = "export default { theme: { extend: { textColor: { link: 'var(--brand)' } } } }";
    project.write("tailwind.config.js", config);
    fixes_in(
        &project,
        "--tailwind",
        "a.html",
        &marked.replace("(--brand)", "[color:var(--brand)]"),
    );
}

#[test]
fn a_class_that_something_looks_for_is_not_renamed() {
    for (file, text) in [
        ("a.css", r".nav .text-\[\#2457d6\] { margin: 0 }"),
        ("a.css", ".nav:has([class~='text-[#2457d6]']) { margin: 0 }"),
        ("a.js", "tab.classList.remove('on', 'text-[#2457d6]');"),
    ] {
        let project = with_theme("4", BRAND);
        project.write(file, text);
        let marked = "<a class='text-[#2457d6] hover:<<text-[#2457d6]|text-brand>>'>";
        fixes_in(&project, "", "a.html", marked);
        project.run("a.html").says("names this class");
    }
    let project = with_theme("4", BRAND);
    project.write("out.css", r"/*! tailwindcss v4.1.0 */ .text-\[\#2457d6\] { margin: 0 }");
    project.write("a.css", ".text-brand { font-weight: bold }");
    fixes_in(&project, "", "a.html", "<a class='<<text-[#2457d6]|text-(--color-brand)>>'>");
}

/// A light site with Tailwind installed, after `init` has made it a dark theme.
fn derived(major: &str, files: &[(&str, &str)]) -> Project {
    let manifest = format!(r#"{{ "devDependencies": {{ "tailwindcss": "{major}" }} }}"#);
    let entry = if major == "3" { "@tailwind utilities;\n" } else { "@import 'tailwindcss';\n" };
    let project = Project::empty(&[("package.json", &manifest), ("src/app.css", entry)]);
    install(&project, major);
    if major == "3" {
        project.write("tailwind.config.js", "export default {\n  theme: {},\n};\n");
    }
    files.iter().for_each(|(name, text)| project.write(name, text));
    project.run("init --from-styles --dark --yes").completes();
    project.run("--fix").completes();
    project
}

#[test]
fn a_light_site_gets_tokens_and_their_classes() {
    let page = "<body class='bg-white text-gray-900'>\
        <p class='hover:bg-gray-100/80 bg-black/5'><a class='bg-blue-600 text-white'>";
    let fixed = "<body class='bg-default text-default'>\
        <p class='hover:bg-muted/80 bg-wash'><a class='bg-blue-600 text-white'>";
    for major in ["3", "4"] {
        let script = "export const tones = { off: 'p-1 bg-gray-100' };";
        let project = derived(major, &[("src/a.html", page), ("src/a.js", script)]);
        assert_eq!(project.read("src/a.html"), fixed);
        assert_eq!(project.read("src/a.js"), script.replace("gray-100", "muted"));
        assert!(project.read("src/app.css").contains("../theme.css"));
        let (file, line) = match major {
            "3" => ("tailwind.config.js", "muted: 'color-mix(in srgb, var(--bg-muted) calc("),
            _ => ("theme.tailwind.css", "--background-color-muted: var(--bg-muted);"),
        };
        assert!(project.read(file).contains(line), "{}", project.read(file));
        project.run("").exits(0);
    }
}

#[test]
fn a_new_class_never_has_the_name_of_one_that_is_written() {
    let project = derived("4", &[("src/a.html", "<p class='bg-gray-100'><p class='bg-muted'>")]);
    assert_eq!(project.read("src/a.html"), "<p class='bg-gray-muted'><p class='bg-muted'>");
}

#[test]
fn a_class_is_not_renamed_where_another_would_win() {
    let project = with_theme("4", "@theme { --color-surface: #fff }");
    let config =
        r#"{ "tokens": "theme.css", "tailwind": true, "rules": { "no-palette-class": "error" } }"#;
    project.write("huelint.json", config);
    let marked = "<p class='bg-white bg-transparent'><p class='<<bg-white|bg-surface>> bg-black'>";
    fixes_in(&project, "", "a.html", marked);
}

/// `bg-white` sorts after `bg-transparent`, and `bg-default` would sort before it.
#[test]
fn a_class_beside_a_rival_gets_a_name_that_keeps_its_place() {
    let card = "export const Card = ({ className }) => <p className={`OWN ${className}`} />;";
    let call = "export const a = <Card className='OTHER' />;";
    let cases: [&[(&str, &str)]; 6] = [
        &[("src/a.html", "<p class='OWN OTHER'>")],
        &[(
            "src/A.vue",
            "<template><p><b class='OWN' :class=\"{ 'OTHER': on }\" /></p></template>",
        )],
        &[("src/A.svelte", "<p class='OWN' class:OTHER={on} />")],
        &[("src/a.jsx", "const tones = { a: 'OWN' }; <p className={`OTHER ${tones[key]}`} />")],
        &[("src/Card.jsx", card), ("src/a.jsx", call)],
        &[("src/Card.vue", "<template><p class='OWN' /></template>"), ("src/a.jsx", call)],
    ];
    for files in cases {
        let with = |text: &str, own| text.replace("OWN", own).replace("OTHER", "bg-transparent");
        let texts = Vec::from_iter(files.iter().map(|(_, text)| with(text, "bg-white")));
        let named = files.iter().zip(&texts).map(|((name, _), text)| (*name, text.as_str()));
        let project = derived("4", &Vec::from_iter(named));
        assert_eq!(project.read(files[0].0), with(files[0].1, "bg-white-themed"));
    }
}
