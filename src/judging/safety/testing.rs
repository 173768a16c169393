//! Runs one check on the first colour of a small stylesheet.

use super::{Cache, Check, Placement};
use crate::judging::context::{Context, IndexedTheme, ProjectFacts};
use crate::model::settings::Settings;
use crate::model::syntax::{self, Syntax};
use crate::model::theme::{Naming, Theme, from_text};

const THEME: &str = ":root { --ink: #111; --page: #fff } .dark { --ink: #eee; --page: #111 }";

pub struct Case {
    name: &'static str,
    text: &'static str,
    pub theme: Theme,
}

impl ProjectFacts for Case {
    fn defines(&self, _: &str) -> bool {
        false
    }
}

impl Case {
    pub fn named(name: &'static str, text: &'static str) -> Self {
        Self { name, text, theme: Theme::default() }.theme(THEME)
    }

    pub fn css(text: &'static str) -> Self {
        Self::named("a.css", text)
    }

    pub fn scss(text: &'static str) -> Self {
        Self::named("a.scss", text)
    }

    pub fn theme(self, css: &str) -> Self {
        Self { theme: from_text(css, "theme.css", &Naming::default()).unwrap(), ..self }
    }

    fn reason(&self, check: Check) -> Option<String> {
        let sheet = syntax::parse(self.text, Syntax::of(self.name.as_ref()).unwrap()).unwrap();
        let context = Context {
            sheet: &sheet,
            theme: &self.theme,
            indexed: &IndexedTheme::new(Theme::default()),
            settings: &Settings::default(),
            project: self,
            offers_choices: false,
            safety: Cache::default(),
        };
        let with_token = sheet
            .sites
            .iter()
            .find_map(|site| Some((site, *self.theme.with_color(site.color()?).first()?)));
        let (site, token) = with_token.expect("the case has a colour of the theme");
        check(&Placement::new(&context, site, token)).map(|reason| reason.to_string())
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
