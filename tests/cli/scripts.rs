//! Colours in scripts and in Tailwind's classes.

mod palette;

use crate::support::{Project, THEME};

const STYLED: &str = "import styled, { css } from 'styled-components';\n";

/// `<<a|b>>` marks text that `--fix` changes from `a` to `b`. All else must stay.
#[track_caller]
fn fixes_in(project: &Project, flag: &str, name: &str, marked: &str) {
    let (mut before, mut after) = (String::new(), String::new());
    for part in marked.split(">>") {
        let (plain, change) = part.split_once("<<").unwrap_or((part, "|"));
        let (old, new) = change.split_once('|').unwrap();
        before.extend([plain, old]);
        after.extend([plain, new]);
    }
    project.write(name, &before);
    project.run(&format!("{flag} --fix {name}")).completes();
    assert_eq!(project.read(name), after);
}

#[track_caller]
fn fixes(name: &str, marked: &str) {
    fixes_in(&Project::new(&[]), "--scripts", name, marked);
}

fn with_tailwind(version: &str) -> Project {
    let manifest = format!(r#"{{ "devDependencies": {{ "tailwindcss": "^{version}.0.0" }} }}"#);
    Project::new(&[("package.json", &manifest)])
}

#[test]
fn scripts_and_classes_are_read_only_when_asked_for() {
    let project = Project::new(&[
        ("a.jsx", "export const a = <p style={{ color: '#2457d6' }} />;"),
        ("a.html", "<p class='text-[#2457d6]'>"),
    ]);
    project.run("").exits(0);
    project.run("--scripts").exits(2).says("a.jsx").omits("a.html");
    project.run("--tailwind").exits(2).says("a.html").omits("a.jsx");
}

#[test]
fn style_templates_are_fixed_with_their_branches() {
    fixes(
        "a.tsx",
        &format!(
            "{STYLED}export const A = styled.a<{{ on: boolean }}>`
  color: <<#2457d6|var(--brand)>>;
  border: ${{width}}px solid ${{(p) => (p.on ? '<<#f00|var(--danger)>>' : 'blue')}};
  ${{(p) => p.on && css`fill: <<#2457d6|var(--brand)>>;`}}
  stroke: ${{darken(0.1, '#2457d6')}};
`;"
        ),
    );
    fixes(
        "b.ts",
        "import { css } from 'lit';\nexport const b = css`:host { color: <<red|var(--danger)>> }`;",
    );
}

#[test]
fn a_name_alone_makes_no_style() {
    fixes("a.js", "const css = String.raw;\nexport const a = css`color: #2457d6;`;");
    fixes("b.js", "import styled from './mine';\nexport const b = styled.a`color: #2457d6;`;");
    fixes("c.js", &format!("{STYLED}export const c = (css) => css`color: #2457d6;`;"));
}

#[test]
fn style_objects_and_bindings_are_fixed() {
    fixes(
        "a.jsx",
        "export const a = <p style={{ borderColor: '<<#2457d6|var(--brand)>>' }}><Chart style={{ color: '#2457d6' }} /></p>;
element.style.color = '<<#2457d6|var(--brand)>>';
context.fillStyle = '#2457d6';
export const BRAND = '#2457d6', faded = <p style={{ color: '#2457d6' + '80' }} />;",
    );
    fixes(
        "a.vue",
        "<template><p :style=\"{ color: on ? '<<#2457d6|var(--brand)>>' : 'blue' }\" /></template>",
    );
    fixes("a.svelte", "<p style:color=\"<<#2457d6|var(--brand)>>\">a</p>");
}

#[test]
fn what_only_looks_like_css_is_left() {
    fixes(
        "a.js",
        "cell.style.fillColor = '#2457d6'; cell.style.color = '#2457d6';
link.style.borderTopColor = '<<#2457d6|var(--brand)>>';",
    );
    fixes("a.jsx", "export const a = <pixiText style={{ color: '#2457d6' }} />;");
    fixes(
        "b.jsx",
        "import '@pixi/react';
export const b = <p style={{ color: '<<#2457d6|var(--brand)>>' }}><text style={{ fill: '#2457d6' }} /></p>;",
    );
    fixes(
        "a.css.ts",
        "import { styleVariants } from '@vanilla-extract/css';
export const a = styleVariants({ a: { color: '#2457d6' } }, (own) => ({ fill: darken(own.color), color: '<<#2457d6|var(--brand)>>' }));
export const b = styleVariants({ a: { color: '<<#2457d6|var(--brand)>>' } }, 'name');",
    );
}

#[test]
fn sx_looks_words_and_paths_up_in_the_palette() {
    let import = "import { Box } from '@mui/material';\n";
    let keys =
        "<Box sx={{ color: 'grey.500', '&:hover': { bgcolor: on ? 'red' : 'red.A100' } }} />;";
    Project::new(&[("a.jsx", &format!("{import}{keys}"))]).run("--scripts").exits(0);
    let css = "<Box style={{ color: '<<red|var(--danger)>>' }} sx={{ border: '1px solid <<red|var(--danger)>>' }} />;";
    fixes("a.jsx", &format!("{import}{css}"));
}

#[test]
fn tests_and_configs_are_quiet() {
    let colors = "export const brand = '#2457d6'; a.style.color = '#2457d6';";
    let project = Project::new(&[
        ("a.test.ts", colors),
        ("__tests__/a.js", colors),
        ("vite.config.mjs", colors),
        ("checks/a.js", &format!("{colors} describe('a', () => {{}});")),
    ]);
    project.run("--scripts").exits(0);
    project.write("latest.js", colors);
    project.run("--scripts").exits(2);
}

#[test]
fn styles_that_leave_the_page_are_not_fixed() {
    for other in
        ["frame.contentDocument", "window.open('').document", "frame.contentWindow?.document"]
    {
        let marked = format!(
            "const note = {other}.createElement('p');
note.style.color = '#2457d6'; note.style.cssText = 'border: 1px solid #2457d6';
document.body.style.color = '<<#2457d6|var(--brand)>>';"
        );
        fixes("a.js", &marked);
    }
    fixes(
        "a.js",
        "window.open(url); window.document.body.style.color = '<<#2457d6|var(--brand)>>';",
    );
    fixes("a.jsx", "createPortal(<p style={{ color: '#2457d6' }} />, frame.contentDocument.body);");
    let save = "const save = (node) => new XMLSerializer().serializeToString(node);";
    let chart = "<p style={{ color: '<<#2457d6|var(--brand)>>' }}><rect fill='#2457d6' /></p>";
    fixes("b.jsx", &format!("{save} export const a = {chart};"));
    fixes("a.svelte", &format!("<script>{save}</script><svg><rect fill='#2457d6' /></svg>"));
}

#[test]
fn an_icon_is_fixed_and_a_drawing_is_not() {
    fixes("a.jsx", "export const a = <svg><path fill=\"<<#2457d6|var(--brand)>>\" /></svg>;");
    fixes(
        "b.jsx",
        "export const b = <svg><path fill=\"#2457d6\" /><path fill=\"#f00\" /><path fill=\"#0a0\" /></svg>;",
    );
}

#[test]
fn files_without_variables_are_quiet_but_audited() {
    let project = Project::new(&[
        (
            "a.jsx",
            "import styled from 'styled-components/native';\nexport const A = styled.Text`color: #2457d6;`;",
        ),
        ("b.js", "export const issue = 'see #123';"),
    ]);
    project.run("--scripts").exits(0);
    project.run("audit --scripts").says("#2457d6");
}

#[test]
fn a_script_that_cannot_be_read_is_skipped_with_a_warning() {
    let deep = format!("{STYLED}const a = '#2457d6', b = {};", "(".repeat(50_000));
    let project = Project::new(&[
        ("a.js", &format!("{STYLED}const = css`color: #2457d6;`;")),
        ("b.js", &deep.replace("((((((((((", "((((((((((\n")),
        ("c.css", "a { color: red }"),
    ]);
    project.run("--scripts --fix").exits(0).says("a.js");
    assert_eq!(project.read("c.css"), "a { color: var(--danger) }");
}

#[test]
fn comments_and_the_baseline_work_in_scripts() {
    fixes(
        "a.js",
        "// huelint-disable-next-line\na.style.color = '#2457d6';\nb.style.color = '#2457d6'; // never themed\n\nc.style.color = '<<#2457d6|var(--brand)>>';",
    );
    let project = Project::new(&[("a.js", "a.style.color = '#2457d6';")]);
    project.run("--scripts --write-baseline").exits(0);
    project.run("--scripts").exits(0);
    project.write("a.js", "a.style.color = '#2457d6';\nb.style.fill = '#2457d6';");
    project.run("--scripts").exits(2);
}

#[test]
fn classes_get_the_form_of_the_projects_version() {
    let marked = "<p class=\"hover:<<bg-[#2457d6]|bg-(--brand)>> p-4\">";
    fixes_in(&with_tailwind("4"), "--tailwind", "a.html", marked);
    let marked = "<p class=\"hover:<<bg-[#2457d6]|bg-[color:var(--brand)]>> text-[#2457d6]/50\">";
    fixes_in(&with_tailwind("3"), "--tailwind", "a.html", marked);
}

#[test]
fn the_themes_own_class_is_written_in_helpers_and_apply() {
    let project = with_tailwind("4");
    project.write("huelint.json", r#"{ "tokens": "theme.css", "tailwind": true }"#);
    project.write("theme.css", "@import 'tailwindcss';\n:root { --brand: #2457d6 }\n@theme inline { --color-brand: var(--brand) }");
    let marked = "import clsx from 'clsx';\nexport const a = clsx('<<bg-[#2457d6]|bg-brand>>/50', on && 'p-4');";
    fixes_in(&project, "", "a.ts", marked);
    fixes_in(
        &project,
        "",
        "a.css",
        "@reference './theme.css';.a { @apply p-4 <<border-[#2457d6]|border-brand>>; }",
    );
}

#[test]
fn version_3_classes_come_from_the_config() {
    let project = with_tailwind("3");
    project.write("tailwind.config.js", "export default { prefix: 'tw-', theme: { extend: { colors: { brand: 'var(--brand)' } } } };");
    fixes_in(&project, "--tailwind", "a.html", "<p class=\"<<tw-bg-[#2457d6]|tw-bg-brand>>\">");
}

#[test]
fn a_dark_class_is_matched_against_the_dark_theme() {
    let project = with_tailwind("4");
    project.write("a.html", "<p class=\"dark:bg-[#7aa2ff]\">");
    project.run("--tailwind").exits(2).says("Use bg-(--brand) instead of bg-[#7aa2ff]");
}

#[test]
fn palette_classes_are_reported_only_with_their_rule() {
    let project = with_tailwind("4");
    project.write("a.html", "<p class=\"bg-white\">");
    project.run("--tailwind").exits(0);
    project.write(
        "huelint.json",
        r#"{ "tokens": "theme.json", "rules": { "no-palette-class": "error" } }"#,
    );
    project.run("--tailwind").exits(2).says("--bg-surface");
}

#[test]
fn init_turns_on_what_the_project_uses() {
    let project = Project::empty(&[
        ("theme.json", THEME),
        ("package.json", r#"{ "dependencies": { "tailwindcss": "4" } }"#),
        ("a.js", &format!("{STYLED}export const a = css`color: #2457d6;`;")),
    ]);
    project.run("init -y -u theme.json").says("\"scripts\": true").says("\"tailwind\": true");
}

const BRAND: &str = "@import 'tailwindcss';\n@theme { --color-brand: #2457d6 }\n";

fn with_theme(version: &str, css: &str) -> Project {
    let project = with_tailwind(version);
    project.write("huelint.json", r#"{ "tokens": "theme.css", "tailwind": true }"#);
    project.write("theme.css", css);
    project
}

#[test]
fn apply_gets_a_named_class_only_where_the_theme_is_known() {
    let project = with_theme("4", &format!("@import './part.css';{BRAND}:root {{ --red: #f00 }}"));
    let named = ".a { @apply <<text-[#2457d6]|text-brand>>; }";
    fixes_in(&project, "", "part.css", named);
    fixes_in(&project, "", "a.module.css", &format!("@reference './theme.css';{named}"));
    let alone =
        "@reference 'tailwindcss';.a { @apply text-[#2457d6] <<fill-[#f00]|fill-(--red)>>; }";
    fixes_in(&project, "", "b.module.css", alone);
    let both = format!("<style>@reference './theme.css';{named}</style><style>{alone}</style>");
    fixes_in(&project, "", "C.vue", &both);
}

#[test]
fn a_name_with_another_meaning_in_version_4_is_not_written() {
    let marked = "<a class='<<text-[#2457d6]|text-(--color-brand)>>'><b class='<<fill-[#2457d6]|fill-brand>>'>";
    for other in [
        "@theme { --text-color-brand: #111 }",
        "@theme { --text-brand: 15px }",
        "@utility text-brand { font-weight: bold }",
        "@utility text-* { tab-size: --value(--tab-*) }",
        "@config './old.js';",
    ] {
        let project = with_theme("4", BRAND);
        project.write("old.js", "export default { theme: { fontSize: { brand: '15px' } } }");
        project.write("app.css", format!("@import './theme.css';\n{other}"));
        fixes_in(&project, "", "a.html", marked);
        project.write("app.css", "");
        project.write("theme.css", format!("{BRAND}{other}"));
        fixes_in(&project, "", "a.html", marked);
    }
    let project = with_theme("4", "@theme { --color-cover: #2457d6 }");
    fixes_in(&project, "", "a.html", "<a class='<<bg-[#2457d6]|bg-(--color-cover)>>'>");
}

#[test]
fn a_name_with_another_meaning_in_version_3_is_not_written() {
    let colors = "colors: { brand: 'var(--brand)' }";
    for theme in [
        format!("extend: {{ {colors}, textColor: {{ brand: palette.ink }} }}"),
        format!("extend: {{ {colors}, fontSize: {{ brand: ['15px', '22px'] }} }}"),
        format!("extend: {{ {colors}, fontSize: {{ ...sizes }} }}"),
        format!("textColor: {{ ink: '#111' }}, {colors}"),
    ] {
        let project = with_tailwind("3");
        project.write("tailwind.config.js", format!("export default {{ theme: {{ {theme} }} }}"));
        let marked = "<a class='<<text-[#2457d6]|text-[color:var(--brand)]>>'><b class='<<fill-[#2457d6]|fill-brand>>'>";
        fixes_in(&project, "--tailwind", "a.html", marked);
    }
}

#[test]
fn sass_gets_a_variable_of_tailwinds_theme_only_if_it_is_static() {
    let project = with_theme("4", &format!("{BRAND}@theme static {{ --color-leaf: #1a7f37 }}"));
    let marked = "a { color: #2457d6; fill: <<#1a7f37|var(--color-leaf)>> }";
    fixes_in(&project, "", "a.scss", marked);
    fixes_in(&project, "", "a.less", marked);
    project.run("a.scss").says("Tailwind may not put --color-brand on the page");
    fixes_in(&project, "", "a.css", "a { color: <<#2457d6|var(--color-brand)>> }");
}

#[test]
fn each_workspace_has_its_own_version_prefix_and_config() {
    let project = with_theme("4", "@theme { --color-brand: #2457d6 }");
    project.write("node_modules/tailwindcss/package.json", r#"{ "version": "4.1.0" }"#);
    project.write("old/package.json", r#"{ "devDependencies": { "tailwindcss": "^3.4.0" } }"#);
    project.write("old/tailwind.config.cjs", "module.exports = { prefix: 'tw-' };");
    let marked = "<p class='<<tw-bg-[#2457d6]|tw-bg-[color:var(--color-brand)]>>'>";
    project.write("old/app.css", "@import '../theme.css';");
    fixes_in(&project, "", "old/a.html", marked);

    project.write("new/package.json", "{}");
    project.write("new/app.css", "@import 'tailwindcss' prefix(tw);\n@import '../theme.css';");
    fixes_in(&project, "", "new/a.html", "<p class='tw:<<bg-[#2457d6]|bg-brand>>'>");
    // The page has `--tw-color-brand`.
    fixes_in(&project, "", "new/a.css", "a { color: #2457d6 }");
}

#[test]
fn a_token_that_a_class_uses_is_not_called_unused() {
    let unused = |project: &Project| {
        project.run("audit -f json -o audit.json").completes();
        let audit: serde_json::Value = serde_json::from_str(&project.read("audit.json")).unwrap();
        audit["unusedTokens"].to_string()
    };
    let script = "export const tones = { on: 'hover:border-t-brand/50' };";
    let project = with_theme("4", &format!("{BRAND}@theme {{ --color-leaf: #1a7f37 }}"));
    project.write("a.js", script);
    assert_eq!(unused(&project), r#"["--color-leaf"]"#);

    let project = with_theme("3", ":root { --blue: #2457d6; --leaf: #1a7f37 }");
    let config =
        "export default { theme: { colors: { brand: 'var(--blue)', leaf: 'var(--leaf)' } } }";
    project.write("tailwind.config.js", config);
    project.write("a.js", script);
    assert_eq!(unused(&project), r#"["--leaf"]"#);
}
