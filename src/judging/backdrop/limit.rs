//! In which themes a rule holds, by its selector, the blocks around it, and its file.

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::base::{limits, paths};
use crate::model::lexicon;
use crate::model::survey::cascade::{Rule, Target};
use crate::model::survey::{Note, Survey};
use crate::model::syntax::Audience;
use crate::model::syntax::selector::Part;
use crate::model::theme::{Mode, REFERENCE, Scheme, Theme};

/// Where two rules hold for one element, the greater is taken to win.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holds {
    No,
    Everywhere,
    /// In this theme, and not in all.
    Only,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Limit {
    Audience(Audience),
    Theme(String),
    AllBut(String),
}

impl Limit {
    pub fn of_file(file: &Path, theme: &Theme, survey: &Survey) -> Option<Self> {
        let name = paths::slashed(file);
        // A file that gives one theme's values to the bare root is loaded for that theme alone.
        let is_whole = |origin: &String| {
            let (source, selector) = origin.split_once(" at ").unwrap_or((origin, ":root"));
            source.ends_with(&name) && matches!(selector, ":root" | "html" | "body")
        };
        let is_from_it = |origins: &&Vec<String>| origins.iter().any(is_whole);
        let mut modes = theme.modes.iter().zip(&theme.origins).enumerate();
        let first = modes.find(|(_, (_, origins))| is_from_it(origins));
        match first {
            Some((number, (mode, _))) if number != REFERENCE => {
                Some(Self::Theme(mode.name.clone()))
            }
            _ => file_audience(survey, file).map(Self::Audience),
        }
    }

    /// By the blocks around it, the mixins that it is in, and one of its selectors.
    pub fn of_rule(
        rule: &Rule,
        target: Option<&Target>,
        theme: &Theme,
        survey: &Survey,
    ) -> Option<Self> {
        let wraps = |note: &Note| if let Note::WrapsFor(whom) = note { Some(*whom) } else { None };
        let included =
            |note: &Note| if let Note::IncludedFor(whom) = note { Some(*whom) } else { None };
        let audience = (rule.audience)
            .or_else(|| survey.notes(rule.wrapper.as_ref()?).find_map(wraps))
            .or_else(|| {
                rule.context.names.iter().flat_map(|name| survey.notes(name)).find_map(included)
            });
        audience.map(Self::Audience).or_else(|| Self::of_target(target?, &theme.modes))
    }

    pub fn holds(&self, theme: &Theme, mode: usize) -> Holds {
        if self.admits(theme, mode) { Holds::Only } else { Holds::No }
    }

    fn of_target(target: &Target, modes: &[Mode]) -> Option<Self> {
        let is_mode = |name: &str| modes.len() > 1 && modes.iter().any(|mode| mode.name == name);
        // A theme need not be called one, as `.nordic` is not, and `.edit-mode` is none.
        let outermost = target.steps.iter().skip(1).next_back().into_iter().flatten();
        let mut names = target.themes.iter().map(String::as_str).chain(outermost.map(Part::name));
        if let Some(name) = names.find(|name| is_mode(name)) {
            return Some(Self::Theme(name.to_owned()));
        }
        let by_words = target.themes.iter().find_map(|name| lexicon::scheme_of_theme(name));
        let audience = by_words.map(|scheme| match scheme {
            Scheme::Dark => Audience::Dark,
            Scheme::Light => Audience::Light,
        });
        let is_theme = |name: &&String| is_mode(name) || lexicon::scheme(name).is_some();
        (audience.or(target.audience).map(Self::Audience))
            .or_else(|| target.excluded.iter().find(is_theme).cloned().map(Self::AllBut))
            .or_else(|| target.themes.first().cloned().map(Self::Theme))
    }

    fn admits(&self, theme: &Theme, mode: usize) -> bool {
        let own = theme.modes.get(mode);
        let is_dark = own.is_some() && theme.looks_dark(mode);
        let is_called = |name: &str| {
            own.is_some_and(|own| Mode::find(std::slice::from_ref(own), name).is_some())
                || lexicon::scheme(name).is_some_and(|scheme| (scheme == Scheme::Dark) == is_dark)
        };
        match self {
            Self::Audience(Audience::Print) => false,
            Self::Audience(audience) => (*audience == Audience::Dark) == is_dark,
            Self::Theme(name) => is_called(name),
            Self::AllBut(name) => !is_called(name),
        }
    }
}

/// By the file's name, by any import that limits it, or by all the files that import it.
pub fn file_audience(survey: &Survey, file: &Path) -> Option<Audience> {
    by_importers(survey, file, &mut FxHashMap::default())
}

fn by_importers<'a>(
    survey: &'a Survey,
    file: &'a Path,
    known: &mut FxHashMap<&'a Path, Option<Audience>>,
) -> Option<Audience> {
    if let Some(audience) = Audience::of_file(file) {
        // Where `theme-dark.css` imports `theme-light.css`, that one is the base of both themes.
        let is_base = survey.importers(file).any(|(importer, link)| {
            link.audience.is_none() && Audience::of_file(importer) == Some(Audience::Dark)
        });
        return (audience != Audience::Light || !is_base).then_some(audience);
    }
    if let Some(&answer) = known.get(file) {
        return answer;
    }
    if known.len() > limits::IMPORTS {
        return None;
    }
    // This stands while the file's importers are asked, and so ends a cycle.
    known.insert(file, None);
    let (mut by_link, mut of_importers) = (None, Vec::new());
    for (importer, link) in survey.importers(file) {
        by_link = by_link.or(link.audience);
        of_importers.push(by_importers(survey, importer, known));
    }
    let first = of_importers.first().copied().flatten();
    let answer = by_link.or(first.filter(|_| of_importers.iter().all(|other| *other == first)));
    known.insert(file, answer);
    answer
}
