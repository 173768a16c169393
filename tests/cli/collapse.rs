//! `theme collapse`. tests/node/collapse.test.js has a browser judge it.

use crate::support::{Project, Run};

const BY_CLASS: &str = ":root {\n  --text-body: #111;\n  --bg-page: #fff;\n  --border-soft: #ddd;\n}\n\
    .dark {\n  --text-body: #eee;\n  --bg-page: #000;\n  --border-soft: #444;\n}\n";
const BY_QUERY: &str = ":root { --text-body: #111; --bg-page: #fff }\n\
    @media (prefers-color-scheme: dark) { :root { --text-body: #eee; --bg-page: #000 } }\n";
const CARD: &str = ".card { background: #fff }\n.dark .card { background: #000 }\n";
const FOLDED: &str = ".card { background: var(--bg-page) }\n";

fn project(theme: &str, files: &[(&str, &str)]) -> Project {
    let own = [("huelint.json", r#"{ "tokens": "theme.css" }"#), ("theme.css", theme)];
    Project::empty(&[&own, files].concat())
}

/// Also checks that a second run changes nothing.
fn collapse(project: &Project, flags: &str) -> Run {
    let run = project.run(&format!("theme collapse {flags}")).exits(0);
    assert_eq!(project.run(&format!("theme collapse --diff {flags}")).exits(0).stdout, "");
    run
}

fn collapsed(theme: &str, name: &str, text: &str) -> String {
    let project = project(theme, &[(name, text)]);
    collapse(&project, "");
    project.read(name)
}

/// The first file stays as it is, for this reason.
fn is_left(theme: &str, files: &[(&str, &str)], reason: &str) {
    let project = project(theme, files);
    collapse(&project, "").says(reason);
    assert_eq!(project.read(files[0].0), files[0].1);
}

#[test]
fn a_rule_and_its_override_become_one_token() {
    let mixin = "@mixin dark { .dark & { @content } }\n";
    for (name, before, after) in [
        ("a.css", CARD, FOLDED),
        ("a.css", &CARD.replace("#fff", "var(--bg-page)"), FOLDED),
        (
            "a.css",
            "a, b { border: 1px solid #ddd }\nhtml.dark a, html.dark b { border-color: #444; top: 0 }",
            "a, b { border: 1px solid var(--border-soft) }\nhtml.dark a, html.dark b { top: 0 }",
        ),
        (
            "a.less",
            ".a {\n  color: #111;\n  .dark & { color: #eee; }\n}\n",
            ".a {\n  color: var(--text-body);\n}\n",
        ),
        (
            "a.sass",
            ".a\n  color: #111\n  .dark &\n    color: #eee\n",
            ".a\n  color: var(--text-body)\n",
        ),
        (
            "a.scss",
            &format!("{mixin}.a {{ color: #111; @include dark {{ color: #eee }} }}"),
            &format!("{mixin}.a {{ color: var(--text-body); }}"),
        ),
    ] {
        assert_eq!(collapsed(BY_CLASS, name, before), after);
    }
    let queried = ".a { color: #111 }\n@media (prefers-color-scheme: dark) { .a { color: #eee } }\n.b { color: red }";
    assert_eq!(
        collapsed(BY_QUERY, "a.css", queried),
        ".a { color: var(--text-body) }\n.b { color: red }"
    );
}

#[test]
fn the_diff_writes_nothing() {
    let project = project(BY_CLASS, &[("a.css", CARD)]);
    project
        .run("theme collapse --diff")
        .exits(0)
        .says("-.dark .card")
        .says("Would collapse 1 of 1 pair");
    assert_eq!(project.read("a.css"), CARD);
}

#[test]
fn an_override_that_beats_another_rule_stays() {
    for rival in [
        ".card:hover { background: red }",
        ".card { background-size: 0 }",
        "@mixin m { background: red } .card-big { @include m }",
    ] {
        let css = CARD.replacen('\n', &format!("\n{rival}\n"), 1);
        is_left(BY_CLASS, &[("a.scss", &css)], "beats another rule");
    }
    is_left(
        BY_CLASS,
        &[("a.css", CARD), ("b.css", ".on { background: red }")],
        "may be for the same element",
    );
}

#[test]
fn the_markup_says_whether_two_classes_meet() {
    let css = format!("{CARD}.on {{ background: red }}");
    let page = |body: &str| {
        format!("<link rel=stylesheet href=theme.css><link rel=stylesheet href=a.css>{body}")
    };
    is_left(
        BY_CLASS,
        &[("a.css", &css), ("a.html", &page("<p class='card on'>"))],
        "beats another rule",
    );
    let apart = page("<p class='card'><p class='on'>");
    let unsure = [("a.css", &*css), ("a.html", &apart), ("a.js", "p.classList.add('on')")];
    is_left(BY_CLASS, &unsure, "--unsafe-fixes");
    for (files, flags) in [(&unsure[..2], ""), (&unsure[..], "--unsafe-fixes")] {
        let project = project(BY_CLASS, files);
        collapse(&project, flags);
        assert!(project.read("a.css").starts_with(FOLDED));
    }
}

#[test]
fn stylesheets_of_others_count() {
    let css = format!("@import 'kit/kit.css';\n{CARD}");
    is_left(BY_CLASS, &[("a.css", &css)], "kit/kit.css, which cannot be read");
    is_left(
        BY_CLASS,
        &[("a.css", &css), ("node_modules/kit/kit.css", ".card:hover { background: red }")],
        "node_modules/kit/kit.css:1",
    );
}

#[test]
fn pairs_for_one_element_fold_together_or_not_at_all() {
    let css = "a { color: #111 }\n.dark a { color: #eee }\na.b { color: #123 }\n.dark a.b { color: #def }\n";
    assert_eq!(
        collapsed(BY_CLASS, "a.css", css),
        css.replace("#111 }\n.dark a { color: #eee", "var(--text-body)")
    );
    let swapped = "a { color: #123 }\na.b { color: #111 }\n.dark a { color: #def }\n.dark a.b { color: #eee }\n";
    is_left(BY_CLASS, &[("a.css", swapped)], "a pair that is left");
}

#[test]
fn the_override_has_to_be_the_themes_own() {
    let queried = ".a { color: #111 }\n@media (prefers-color-scheme: dark) { .a { color: #eee } }";
    is_left(BY_CLASS, &[("a.css", queried)], "not switched on exactly when the theme is");
    is_left(BY_QUERY, &[("a.css", CARD)], "not switched on exactly");
    is_left(
        &BY_CLASS.replace(".dark", ".dark, [data-theme=dark]"),
        &[("a.css", CARD)],
        "not switched on exactly",
    );
    is_left(
        &format!("{BY_CLASS}.theme-sepia {{ --bg-page: tan }}"),
        &[("a.css", CARD)],
        "no token fits",
    );
    is_left(BY_CLASS, &[("a.css", &CARD.replacen(".card", ".card, .b", 1))], "the same selectors");
    is_left(BY_CLASS, &[("a.less", &format!("{CARD}.b {{ .card(); }}"))], "used as a mixin");
    is_left(BY_CLASS, &[("a.css", &CARD.replace("#fff", "#fff !important"))], "not known to win");
    assert_eq!(collapsed(BY_CLASS, "a.module.css", CARD), CARD);
}

fn common_pair(dark: &str) -> String {
    String::from_iter(
        ["p", "b", "i", "u"]
            .map(|name| format!("{name} {{ color: #777 }}\n{dark} {name} {{ color: #999 }}\n")),
    )
}

#[test]
fn a_common_pair_gets_a_token_in_the_themes_pattern() {
    let css = common_pair(".dark") + "q { color: #123 }\n.dark q { color: #def }\n";
    let project = project(BY_CLASS, &[("a.css", &css)]);
    collapse(&project, "")
        .says("--text-muted  #777777 / #999999  (4 uses)")
        .says("1 pair that no token fits");
    let theme = BY_CLASS
        .replace("#ddd;", "#ddd;\n  --text-muted: #777777;")
        .replace("#444;", "#444;\n  --text-muted: #999999;");
    assert_eq!(project.read("theme.css"), theme);
    assert_eq!(project.read("a.css").matches("var(--text-muted)").count(), 4);
}

#[test]
fn token_files_get_new_tokens_and_are_built_again() {
    let config = r#"{ "themes": { "light": "l.json", "dark": "d.json" }, "build": [{ "output": "theme.css" }] }"#;
    let tokens = |color: &str| format!(r#"{{ "text": {{ "body": {{ "$value": "{color}" }} }} }}"#);
    let files = [
        ("huelint.json", config),
        ("l.json", &tokens("#111")),
        ("d.json", &tokens("#eee")),
        ("a.css", &common_pair(".theme-dark")),
    ];
    let project = Project::empty(&files);
    project.run("theme build").exits(0);
    collapse(&project, "").says("Collapsed 4 of 4");
    assert_eq!(project.run("theme list -f json").json()["dark"]["--text-muted"], "#999999");
    project.run("theme build --check").exits(0);
}

const TAILWIND: &str = "@import 'tailwindcss';\n@custom-variant dark (&:is(.dark *));\n";

fn tailwind(tokens: &str, files: &[(&str, &str)]) -> Project {
    let project = project(&format!("{TAILWIND}{tokens}"), files);
    project.write("package.json", r#"{ "devDependencies": { "tailwindcss": "4" } }"#);
    project
}

#[test]
fn class_pairs_keep_their_variants_and_opacity() {
    let tokens = ":root { --card: #fff }\n.dark { --card: #000 }\n@theme inline { --color-card: var(--card) }";
    for (before, after) in [
        (r#"<a className="dark:bg-black p-2 bg-white" />"#, r#"<a className="p-2 bg-card" />"#),
        (
            r#"<a className="hover:bg-white/50 hover:dark:bg-black/50" />"#,
            r#"<a className="hover:bg-card/50" />"#,
        ),
        (
            r#"<a className={on ? "bg-white dark:bg-black" : "bg-[red]"} />"#,
            r#"<a className={on ? "bg-card" : "bg-[red]"} />"#,
        ),
        (r#"<a className="bg-white dark:bg-black hover:bg-[red]" />"#, ""),
        (r#"<a className="bg-[red] dark:bg-[tan] hover:bg-white dark:hover:bg-black" />"#, ""),
        (r#"<a className={cn("bg-white dark:bg-black", className)} />"#, ""),
        (r#"<a className={cn("bg-white dark:bg-black", on && "bg-[red]")} />"#, ""),
        (r#"<html className="bg-white dark:bg-black" />"#, ""),
        (r#"<Card className="bg-white dark:bg-black" />"#, ""),
    ] {
        let project = tailwind(tokens, &[("a.jsx", before)]);
        collapse(&project, "").says("of ");
        assert_eq!(project.read("a.jsx"), if after.is_empty() { before } else { after });
    }
}

#[test]
fn a_rival_counts_where_classes_are_not_read() {
    let page = "<p class='bg-white dark:bg-black' :class=\"on && 'bg-transparent'\">\n".repeat(3);
    let project = tailwind("", &[("a.html", &page)]);
    collapse(&project, "").says("3 pairs whose dark: class also beats another class");
}

#[test]
fn a_project_with_only_dark_classes_gets_its_first_tokens() {
    let project = tailwind("", &[("a.html", &"<p class=\"bg-white dark:bg-black\">\n".repeat(4))]);
    collapse(&project, "");
    assert_eq!(project.read("a.html"), "<p class=\"bg-surface\">\n".repeat(4));
    let added = "\n:root {\n  --surface: #ffffff;\n}\n\n.dark {\n  --surface: #000000;\n}\n\n\
        @theme inline {\n  --color-surface: var(--surface);\n}\n";
    assert_eq!(project.read("theme.css"), format!("{TAILWIND}{added}"));
}

#[test]
fn a_new_token_follows_the_projects_palette() {
    let palette = "@theme { --color-primary-400: #68f; --color-primary-700: #14c }\n";
    let page = "<p class=\"text-primary-700 dark:text-primary-400 bg-gray-50 dark:bg-gray-900\">\n";
    let project = tailwind(palette, &[("a.html", &page.repeat(3))]);
    collapse(&project, "").says("3 pairs with a colour that is not known");
    assert!(project.read("theme.css").contains("--foreground-primary: var(--color-primary-400);"));
}

#[test]
fn version_3_gets_the_names_in_its_config() {
    let config = "module.exports = {\n  darkMode: 'class',\n}\n";
    let page = "<p class=\"bg-[#eee] dark:bg-[#222]\">\n".repeat(4);
    let project = project(BY_CLASS, &[("tailwind.config.js", config), ("a.html", &page)]);
    collapse(&project, "");
    assert_eq!(project.read("a.html"), "<p class=\"bg-bg-strong\">\n".repeat(4));
    assert!(project.read("tailwind.config.js").contains("var(--bg-strong)"));
}
