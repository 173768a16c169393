//! What must hold for any input at all. The property tests and the fuzz targets both check it.

use std::path::Path;
use std::sync::LazyLock;

use crate::base::paint::Paint;
use crate::base::text::splice;
use crate::base::text::{Lines, encoding};
use crate::judging::context::IndexedTheme;
use crate::judging::lint::Linter;
use crate::model::graph::{Loads, ThemeReach};
use crate::model::settings::Settings;
use crate::model::survey::Survey;
use crate::model::syntax::classes::Tailwind;
use crate::model::syntax::{Reading, Syntax};
use crate::model::theme;
use crate::model::theme::Naming;
use crate::model::variables::Index;
use crate::output::export::{self, Format};
use crate::output::report::{self, FileReport};

pub const EXTENSIONS: [&str; 16] = [
    "css",
    "pcss",
    "scss",
    "sass",
    "less",
    "styl",
    "html",
    "vue",
    "svelte",
    "astro",
    "tsx",
    "js",
    "twig",
    "blade.php",
    "heex",
    "cshtml",
];

static PALETTE: LazyLock<IndexedTheme> = LazyLock::new(|| {
    crate::base::guard::silence_contained_panics();
    let text = include_str!("../fixtures/cases/theme.json");
    IndexedTheme::new(
        theme::from_text(text, "theme.json", &Naming::default()).expect("the fixture is a theme"),
    )
});

/// Nothing panics, a fix changes only the reported ranges, and fixing twice changes no more.
pub fn check_stylesheet(extension: &str, bytes: &[u8]) {
    let Ok(decoded) = encoding::decode(bytes) else { return };
    assert!(decoded.encode(&decoded.text).ok().is_none_or(|encoded| encoded == bytes));
    for takes_unsafe in [false, true] {
        if let Some(fixed) = fix(extension, &decoded.text, takes_unsafe) {
            assert_eq!(
                fix(extension, &fixed, takes_unsafe),
                None,
                "a second fix changed {fixed:?}"
            );
        }
    }
}

/// A project that has nothing to say about the file.
#[derive(Default)]
struct Alone(Survey, ThemeReach);

impl crate::judging::context::ProjectFacts for Alone {
    fn defines(&self, _: &str) -> bool {
        false
    }

    fn survey(&self) -> &Survey {
        &self.0
    }

    fn reach(&self) -> &ThemeReach {
        &self.1
    }

    fn is_theme_file(&self, _: &Path) -> bool {
        false
    }
}

fn fix(extension: &str, text: &str, takes_unsafe: bool) -> Option<String> {
    let root = Path::new("/huelint-invariants");
    let path = root.join(format!("a.{extension}"));
    let variables = Index::build(
        std::slice::from_ref(&path),
        &|wanted| (wanted == path).then(|| text.to_owned()),
        &|_, _, _| None,
        true,
        None,
    );
    let (syntax, indexed) = (Syntax::of_any(&path), &*PALETTE);
    let linter = Linter {
        path: &path,
        file: &path,
        syntax,
        indexed,
        settings: &Settings::default(),
        variables: &variables,
        reading: &Reading {
            scripts: true,
            tailwind: Some(Box::new(std::sync::Arc::new(Tailwind::default()))),
            ..Reading::default()
        },
        project: &Alone::default(),
        offers_choices: true,
    };
    let linted = linter.lint(text).ok()?;
    Loads::of(&linted.sheet, &path);
    let report = FileReport {
        path: &path,
        repository_path: crate::base::paths::slashed,
        sheet: &linted.sheet,
        lines: Lines::new(text),
        theme: &indexed.theme,
        findings: &linted.findings,
        failure: None,
    };
    assert!(!report::Format::String.file(&report, Paint::Plain).contains('\x1b'));
    assert!(
        serde_json::from_str::<serde_json::Value>(
            &report::Format::Json.file(&report, Paint::Plain)
        )
        .is_ok()
    );

    let fixed = linter.fix(&linted, takes_unsafe).expect("a fix keeps the structure")?.text;
    let cut = splice(text, linted.findings.iter().map(|finding| (finding.span, "\0")))
        .expect("a fix has a finding")
        .text;
    let mut rest = fixed.as_str();
    for kept in cut.split('\0') {
        rest = &rest[rest
            .find(kept)
            .unwrap_or_else(|| panic!("{kept:?} is missing from {fixed:?}"))
            + kept.len()..];
    }
    Some(fixed)
}

/// Nothing panics, and the CSS that is built from a theme holds its tokens and nothing else.
pub fn check_theme(extension: &str, text: &str) {
    LazyLock::force(&PALETTE);
    let Ok(theme) = theme::from_text(text, &format!("theme.{extension}"), &Naming::default())
    else {
        return;
    };
    for format in <Format as clap::ValueEnum>::value_variants() {
        let target = export::Target {
            format: Some(*format),
            descriptions: true,
            ..export::Target::default()
        };
        let Ok(built) = export::build(&theme, &target) else { return };
        if *format == Format::Css {
            let sheet =
                crate::model::syntax::parse(&built.text, Syntax::CSS).expect("built CSS is flat");
            let is_expected = |id| {
                sheet.node(sheet.node(id).parent).kind == crate::model::syntax::Kind::Root
                    || sheet.head(id).starts_with("--")
                    || sheet.head(id) == "color-scheme"
            };
            assert!(sheet.ids().all(is_expected) && !built.text.contains("</"), "{}", built.text);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use super::*;

    const STYLE_PARTS: &str = "a {|}|;|\n|\n  |\r\n| |color:|background: |border: 1px solid |--x:|#fff|#2457d6|red|#0003|#fa0|\
        rgba(|linear-gradient(|color-mix(in srgb,|var(--brand|darken(|url(|(|)|,|[|]|\"|'|/*|*/|//|\\|é😀|!important|$c|$c: |@c|@c: |#{|@{|\
        @mixin m($c) {|@include m(|.m(@c) {|.m(|@if |c = |+|<style>|<style lang=scss>|</style>|<i style=\"|\">|<!--|-->|huelint-disable|%|0|{{|}}|{%|%}|<%=|%>|<?|?>|@|<link href=\"|import '";
    const THEME_PARTS: &str = "\"#fff\"|\"{a}\"|\"{b.a}\"|\"rgba({a}, 50%)\"|\"1 + 2\"|\"red;}</style>*/\"|1e308|null|[]|\"color\"|\"shadow\"|\"#/a\"|\"light\"";
    const THEME_KEYS: &str = "a|b|$value|value|$type|$ref|$extends|$root|$description|list|type|name|props|color|$themes|é*/";

    fn parts(all: &'static str) -> impl Strategy<Value = &'static str> {
        select(all.split('|').collect::<Vec<_>>())
    }

    fn json() -> impl Strategy<Value = String> {
        parts(THEME_PARTS).prop_map(String::from).prop_recursive(4, 24, 4, |inner| {
            let member =
                (parts(THEME_KEYS), inner).prop_map(|(key, value)| format!("\"{key}\":{value}"));
            prop::collection::vec(member, 1..4)
                .prop_map(|members| format!("{{{}}}", members.join(",")))
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn any_stylesheet(extension in select(&EXTENSIONS[..]), pieces in prop::collection::vec(parts(STYLE_PARTS), 0..30)) {
            check_stylesheet(extension, pieces.concat().as_bytes());
        }

        #[test]
        fn any_bytes(extension in select(&EXTENSIONS[..]), bytes in prop::collection::vec(1u8.., 0..60)) {
            check_stylesheet(extension, &bytes);
        }

        #[test]
        fn any_theme(text in json()) {
            check_theme("json", &text);
        }
    }
}
