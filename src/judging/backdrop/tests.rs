use super::*;
use crate::judging::safety::testing::Case;
use crate::model::syntax;

const DARK: usize = 1;

/// Asks about the declaration that has `#123456`.
fn ask<T>(case: Case, question: impl Fn(&Backdrop, NodeId) -> T) -> T {
    let case = case.beside("page.css", "html { color: var(--ink); background: var(--page) }");
    case.with_linter(|linter| {
        let sheet =
            syntax::parse_with(case.text, linter.syntax, linter.path, linter.reading).unwrap();
        let site = sheet.sites.iter().find(|site| site.color() == Color::parse("#123456"));
        question(&linter.context(&sheet).backdrop(), site.unwrap().node)
    })
}

fn shown(partners: Vec<Partner>) -> String {
    let show = |own: &Partner| {
        format!("{} {:?}", own.color.map_or("?".into(), |color| color.to_string()), own.relation)
    };
    let mut all = Vec::from_iter(partners.iter().map(show));
    all.dedup();
    all.join(", ")
}

#[test]
fn behind_text_in_the_dark() {
    for (scss, expected) in [
        ("a { color: #123456 }", "#111111 Page"),
        ("a { color: #123456; background: var(--page) }", "#111111 Element"),
        ("a { color: #123456; background: #fff8 }", "#909090 Element"),
        (".n { background: #fe6; a { color: #123456 } }", "#ffee66 Ancestor"),
        (".n { background: #fe6 } .n > a:hover { color: #123456 }", "#ffee66 Ancestor"),
        (".no { background: #fe6 } .no__title { color: #123456 }", "#ffee66 Ancestor"),
        (".n { background: #fe6 } .n + .m { color: #123456 }", "#111111 Page"),
        (
            ".n { background: #fe6 } .dark .n { background: #430 } .n a { color: #123456 }",
            "#443300 Ancestor",
        ),
        (".n { color: #123456 } .n.hot { background: #fe6 }", "#111111 Page, #ffee66 Perhaps"),
        (
            ".box { background: #fe6 } .box-title { color: #123456 }",
            "#111111 Page, #ffee66 Perhaps",
        ),
        (".n { background: url(sky.jpg) } .n a { color: #123456 }", "? Ancestor"),
        ("@media print { .n { background: #fe6 } } .n a { color: #123456 }", "#111111 Page"),
    ] {
        assert_eq!(
            ask(Case::scss(scss), |own, id| shown(own.thorough().behind(id, DARK))),
            expected,
            "{scss}"
        );
    }
}

#[test]
fn other_files_count_unless_they_are_scoped() {
    let behind = |name| {
        let case = Case::css(".n a { color: #123456 }").beside(name, ".n { background: #fe6 }");
        ask(case, |own, id| shown(own.behind(id, DARK)))
    };
    assert_eq!(behind("b.css"), "#ffee66 Ancestor");
    assert_eq!(behind("b.module.css"), "#111111 Page");
}

#[test]
fn text_on_a_background() {
    for (scss, expected) in [
        (".n { background: #123456 }", "#eeeeee Page"),
        (".n { color: red } .n:hover { background: #123456 }", "#ff0000 Element"),
        (".n { background: #123456; b { color: red } }", "#eeeeee Page, #ff0000 Descendant"),
    ] {
        assert_eq!(
            ask(Case::scss(scss), |own, id| shown(
                [own.text_on(id, DARK), own.text_inside(id, DARK, |_, _| true)].concat()
            )),
            expected,
            "{scss}"
        );
    }
}

#[test]
fn overrides() {
    let is_overridden = |name, other| {
        let case = Case::css(".menu .item { color: #123456 }").beside(name, other);
        ask(case, |own, id| own.is_overridden(id, DARK))
    };
    for (name, other) in [
        ("b.css", ".dark .item { color: red }"),
        ("b.css", "@media (prefers-color-scheme: dark) { .menu .item { color: inherit } }"),
        ("b.css", "[data-theme=dark] .menu { filter: invert(1) }"),
        ("b.css", ".menu .item { color: var(--ink) }"),
        ("themes/dark.css", ".menu .item { color: red }"),
    ] {
        assert!(is_overridden(name, other), "{other}");
    }
    for other in [
        ".dark .item { background: red }",
        ".dark .item:hover { color: red }",
        ".dark .menu { color: red }",
        ".light .item { color: red }",
        ".item { color: var(--ink) }",
    ] {
        assert!(!is_overridden("b.css", other), "{other}");
    }
}

#[test]
fn a_file_that_the_dark_theme_imports_twice_is_for_that_theme() {
    let case = Case::named("_r.scss", ".r { color: #123456 }")
        .beside("_p.scss", "@use 'r';")
        .beside("_q.scss", "@use 'r';")
        .beside("_all.scss", "@use 'p'; @use 'q';")
        .beside("dark.scss", "@use 'all';");
    assert!(ask(case, |own, id| own.holds_in(id, DARK) && !own.holds_in(id, REFERENCE)));
}
