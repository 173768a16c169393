//! Colours in scripts and in Tailwind's classes.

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
    fixes_in(&project, "", "a.css", ".a { @apply p-4 <<border-[#2457d6]|border-brand>>; }");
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
    project.run("--tailwind").exits(2).says("--brand");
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
