//! A fix goes only where the theme is loaded.

use crate::support::Project;

const THEME: &str =
    ":root { --brand: #2457d6; --edge: #ddd } .dark { --brand: #8af; --edge: #444 }";
const USES: &str = "a { color: var(--brand) } hr { border-color: var(--edge) }";
const SHEET: &str = ".cta { color: #2457d6 }";
const STYLED: &str = "<a style=\"color: #2457d6\">";

fn page(head: &str) -> String {
    format!("<!doctype html><html><head>{head}</head><body>{STYLED}</body></html>")
}

fn link(href: &str) -> String {
    format!("<link rel=\"stylesheet\" href=\"{href}\">")
}

/// The files that `--fix` changes, in the order given.
fn fixed(arguments: &str, files: &[(&str, &str)]) -> String {
    let project = Project::empty(files);
    project.run(&format!("--fix {arguments}")).completes();
    let changed = files.iter().filter(|(name, text)| project.read(name) != *text);
    Vec::from_iter(changed.map(|(name, _)| *name)).join(" ")
}

#[test]
fn one_page_without_the_theme_rules_a_file_out() {
    let files = [
        ("theme.css", THEME),
        ("site.css", SHEET),
        ("buttons.css", SHEET),
        ("loose.css", SHEET),
        ("index.html", &page(&["theme.css", "site.css", "/buttons.css?2"].map(link).concat())),
        ("errors/404.html", &page(&(link("../buttons.css") + "{{ reason }}<script>a()</script>"))),
        ("errors/500.html", &page(&link("https://fonts.example/a.css"))),
    ];
    assert_eq!(fixed("--tokens theme.css", &files), "site.css loose.css index.html");
    Project::empty(&files)
        .run("--tokens theme.css --verbose site.css buttons.css")
        .says("reaches site.css: index.html > site.css; index.html loads the theme, by theme.css")
        .says("not reach buttons.css: errors/404.html > buttons.css; errors/404.html is a page")
        .says("1 error, 1 warning");
}

#[test]
fn a_token_goes_only_where_its_own_file_is_loaded() {
    let files = [
        ("popup.css", ":root { --brand: #2457d6 }"),
        ("help.css", ":root { --edge: #ddd }"),
        ("menu.css", SHEET),
        ("shared.css", SHEET),
        ("popup.html", &page(&["popup.css", "menu.css", "shared.css"].map(link).concat())),
        ("help.html", &page(&["help.css", "shared.css"].map(link).concat())),
    ];
    let tokens = "--tokens popup.css --tokens help.css";
    assert_eq!(fixed(tokens, &files), "menu.css popup.html");
    Project::empty(&files)
        .run(tokens)
        .says("help.html does not load the file that defines --brand");
    let stated = [&files[..], &[("huelint.json", r#"{ "reach": ["shared.css"] }"#)]].concat();
    assert_eq!(fixed(tokens, &stated), "menu.css shared.css popup.html");
    let unseen = [&files[..4], &files[5..]].concat();
    assert_eq!(fixed(tokens, &unseen), "menu.css shared.css help.html");
}

#[test]
fn markup_that_a_class_prints_may_land_on_any_page() {
    let class = format!("<?php\nfinal class Dump {{\n  function show() {{ ?>{STYLED}<?php }}\n}}");
    let files = [("theme.css", THEME), ("dump.php", &class), ("part.php", STYLED)];
    assert_eq!(fixed("--tokens theme.css --templates", &files), "part.php");
}

#[test]
fn a_template_has_what_its_layout_has() {
    let head = "{% include 'parts/head.html' %}";
    let files = [
        ("static/css/theme.css", THEME),
        ("static/css/site.css", USES),
        ("views/parts/head.html", &link("{% static 'css/theme.css' %}")),
        ("views/base.html", &page(head)),
        ("views/plain.html", &page("")),
        ("views/home.twig", &format!("{{% extends 'base.html' %}}{STYLED}{{% include 'foot' %}}")),
        ("views/bill.twig", &format!("{{% extends 'plain.html' %}}{STYLED}{{% include 'foot' %}}")),
        ("views/_foot.twig", STYLED),
        ("views/card.twig", STYLED),
    ];
    let arguments = "--tokens static/css/theme.css";
    assert_eq!(fixed(arguments, &files), "views/base.html");
    assert_eq!(
        fixed(&format!("{arguments} --templates"), &files),
        "views/base.html views/home.twig views/card.twig"
    );
}

#[test]
fn a_link_to_built_css_stands_for_its_source() {
    let files = [
        ("scss/_theme.scss", THEME),
        ("scss/_sizes.scss", "$gap: 4px;"),
        ("scss/site.scss", "@use 'theme'; @use 'sizes'; @use 'card';"),
        ("scss/_card.scss", SHEET),
        ("scss/error.scss", &format!("@use 'sizes'; {SHEET}")),
        ("css/error.min.css", "a{top:0}"),
        ("views/app.html.erb", &page("<%= stylesheet_link_tag 'site' %>")),
        ("500.html", &page(&link("css/error.min.css"))),
    ];
    assert_eq!(
        fixed("--tokens scss/site.scss --templates", &files),
        "scss/_card.scss views/app.html.erb"
    );
}

#[test]
fn an_application_has_the_theme_only_if_it_imports_it() {
    let files = [
        ("packages/ui/package.json", r#"{ "name": "@a/ui", "exports": { "./*": "./css/*.css" } }"#),
        ("packages/ui/css/theme.css", THEME),
        ("packages/ui/css/base.css", USES),
        ("packages/ui/css/shared.css", SHEET),
        ("apps/shop/package.json", "{}"),
        ("apps/shop/src/main.ts", "import '@a/ui/theme'; import '@a/ui/shared'; import '@/a.css'"),
        ("apps/shop/src/a.css", SHEET),
        ("apps/shop/src/loose.css", SHEET),
        ("e2e/package.json", r#"{ "dependencies": { "@kit/card": "1" } }"#),
        ("e2e/a.js", "import '../apps/shop/src/a.css'"),
        ("apps/admin/c.js", "import '@kit/card'"),
        ("apps/shop/src/card.vue", &format!("<style>{SHEET}</style>")),
        ("apps/admin/package.json", "{}"),
        ("apps/admin/main.js", "// import '@a/ui/theme'\nimport '@a/ui/shared'; import './b.css'"),
        ("apps/admin/b.css", SHEET),
    ];
    assert_eq!(
        fixed("--tokens packages/ui/css/theme.css", &files),
        "apps/shop/src/a.css apps/shop/src/loose.css apps/shop/src/card.vue"
    );
}

#[test]
fn what_is_painted_before_the_bundle_or_goes_elsewhere_is_left() {
    let script = "import './theme.css'; import './a.css'; import frame from './frame.css?raw'";
    let files = [
        ("theme.css", THEME),
        ("index.js", script),
        ("a.css", SHEET),
        ("frame.css", SHEET),
        ("spinner.css", SHEET),
        ("index.html", &page(&(link("spinner.css") + "<script src=index.js></script>"))),
    ];
    assert_eq!(fixed("--tokens theme.css", &files), "a.css");
}

#[test]
fn a_theme_that_no_page_loads_yet_comes_with_the_stylesheets() {
    let files = [
        ("tokens.json", r##"{ "brand": { "$type": "color", "$value": "#2457d6" } }"##),
        ("a.css", SHEET),
        ("index.html", &page(&link("a.css"))),
        ("404.html", &page("")),
    ];
    assert_eq!(fixed("--tokens tokens.json", &files), "a.css index.html");
}

#[test]
fn the_config_states_what_the_graph_cannot_see() {
    let files = [
        ("huelint.json", r#"{ "tokens": "theme.css", "reach": ["/served/", "!widget.css"] }"#),
        ("theme.css", THEME),
        ("site.css", USES),
        ("widget.css", SHEET),
        ("served/a.html", &page(&link("{{ url }}"))),
        ("b.html", &page(&link("{{ url }}"))),
    ];
    assert_eq!(fixed("", &files), "served/a.html");
    Project::empty(&files).run("b.html").exits(0).says("if it does, add it to `reach`");
}

#[test]
fn a_redefinition_counts_wherever_it_may_be_loaded() {
    let pink = ":root { --brand: hotpink }";
    let main = format!("@import 'demo/skin.css'; {SHEET}");
    let config = ("huelint.json", r#"{ "tokens": "theme.css", "ignore": "demo/" }"#);
    let files = [config, ("theme.css", THEME), ("demo/skin.css", pink)];
    assert_eq!(fixed("", &[&files[..], &[("main.css", &main)]].concat()), "");
    assert_eq!(fixed("", &[&files[..], &[("main.css", SHEET)]].concat()), "main.css");
}

#[test]
fn a_named_file_that_is_not_read_is_mentioned() {
    let files =
        [("a.erb", STYLED), ("b.twig", STYLED), ("c.ts", ""), ("d.haml", ""), ("e.css", "")];
    Project::new(&files)
        .run("a.erb b.twig c.ts d.haml e.css")
        .exits(0)
        .says("a.erb and 1 more were not checked: server templates are read only with --templates")
        .says("c.ts was not checked: scripts are read only with --scripts")
        .says("d.haml was not checked: huelint does not read this kind of file");
}
