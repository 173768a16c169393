//! Runs one check on the first colour of a small stylesheet.

use std::cell::OnceCell;
use std::path::Path;

use super::{Check, Placement};
use crate::judging::context::{IndexedTheme, ProjectFacts};
use crate::judging::lint::Linter;
use crate::model::graph::{Stated, ThemeReach};
use crate::model::settings::Settings;
use crate::model::survey::{Facts, Survey};
use crate::model::syntax::{self, Reading, Syntax};
use crate::model::theme::{Naming, Theme, from_text};
use crate::model::variables::Index;

const THEME: &str = ":root { --ink: #111; --page: #fff } .dark { --ink: #eee; --page: #111 }";

pub struct Case {
    name: &'static str,
    pub text: &'static str,
    pub indexed: IndexedTheme,
    pub reading: Reading,
    survey: Survey,
    reach: OnceCell<ThemeReach>,
}

impl ProjectFacts for Case {
    fn defines(&self, _: &str) -> bool {
        false
    }

    fn survey(&self) -> &Survey {
        &self.survey
    }

    fn reach(&self) -> &ThemeReach {
        self.reach
            .get_or_init(|| ThemeReach::new(&self.survey, &self.indexed.theme, &Stated::NOTHING))
    }

    fn is_theme_file(&self, _: &Path) -> bool {
        false
    }
}

impl Case {
    pub fn named(name: &'static str, text: &'static str) -> Self {
        let indexed = IndexedTheme::new(Theme::default());
        Self {
            name,
            text,
            indexed,
            reading: Reading { scripts: true, ..Reading::default() },
            survey: Survey::default(),
            reach: OnceCell::new(),
        }
        .theme(THEME)
        .beside(name, text)
    }

    pub fn css(text: &'static str) -> Self {
        Self::named("a.css", text)
    }

    pub fn scss(text: &'static str) -> Self {
        Self::named("a.scss", text)
    }

    pub fn theme(self, css: &str) -> Self {
        Self {
            indexed: IndexedTheme::new(from_text(css, "theme.css", &Naming::default()).unwrap()),
            ..self
        }
    }

    /// Adds another file to the project.
    pub fn beside(mut self, name: &str, text: &str) -> Self {
        let sheet = syntax::parse(text, Syntax::of_any(name.as_ref())).unwrap();
        self.reach.take();
        self.survey.set(name.as_ref(), Facts::of(&sheet, name.as_ref(), true, &|_| true));
        self
    }

    pub fn with_linter<T>(&self, work: impl FnOnce(&Linter) -> T) -> T {
        work(&Linter {
            path: self.name.as_ref(),
            file: self.name.as_ref(),
            syntax: Syntax::of_any(self.name.as_ref()),
            indexed: &self.indexed,
            settings: &Settings::default(),
            reading: &self.reading,
            variables: &Index::default(),
            project: self,
            offers_choices: false,
        })
    }

    fn reason(&self, check: Check) -> Option<String> {
        self.with_linter(|linter| {
            let sheet =
                syntax::parse_with(self.text, linter.syntax, linter.path, linter.reading).unwrap();
            let theme = &self.indexed.theme;
            let mut sites = sheet.sites.iter();
            let with_token =
                sites.find_map(|site| Some((site, *theme.with_color(site.color()?).first()?)));
            let (site, token) = with_token.expect("the case has a colour of the theme");
            check(&Placement::new(&linter.context(&sheet), site, token))
                .map(|reason| reason.to_string())
        })
    }

    #[track_caller]
    pub fn gives(&self, check: Check, part: &str) {
        let reason = self.reason(check);
        assert!(
            reason.as_ref().is_some_and(|reason| reason.contains(part)),
            "{}: {reason:?}",
            self.text
        );
    }

    #[track_caller]
    pub fn passes(&self, check: Check) {
        assert_eq!(self.reason(check), None, "{}", self.text);
    }
}
