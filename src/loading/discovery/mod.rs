//! Finds a project's theme by content: the files that define the custom properties it uses most.
//!
//! `candidates` reads each file that could be part of a theme, `family` groups those that define
//! the same names, and `assemble` adds what a family needs. `token_files` looks for design tokens
//! in JSON and YAML, and `vendored` for folders that are not the project's own.

mod assemble;
mod candidates;
mod family;
mod scripts;
mod token_files;
mod vendored;

use std::path::Path;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::listing::Listing;
use super::stylesheets::Overlays;
use super::survey;
use super::theme::{self, Source, ThemeSpec};
use crate::model::survey::{Name, Survey};
use crate::model::syntax::Reading;
use crate::model::theme::{Theme, may_be_color};

pub use scripts::has_styles_in_scripts;

/// One way to read the project's theme, in the config's terms. Paths are from the root.
#[derive(Clone, Default)]
pub struct Proposal {
    pub tokens: Vec<String>,
    pub themes: IndexMap<String, Vec<String>>,
    /// Each file, and why it is in.
    pub reasons: Vec<(String, String)>,
    /// How many of the project's colour `var()`s its tokens account for.
    pub explained: u32,
}

pub struct Discovery {
    /// The best first. The others are nearly as good, and define the same names.
    pub proposals: Vec<Proposal>,
    /// Themes that other parts of the repository use.
    pub unrelated: Vec<String>,
    /// The number of colour `var()`s in the project's own stylesheets.
    pub color_uses: u32,
    /// Patterns for the config's `ignore`.
    pub ignore: Vec<String>,
}

/// How often each custom property is used as a colour.
struct Uses<'a> {
    survey: &'a Survey,
    /// Those that the project defines as something else, such as the width in a `border`.
    not_colors: FxHashSet<Name>,
}

impl<'a> Uses<'a> {
    fn new(survey: &'a Survey) -> Self {
        let mut is_color: FxHashMap<Name, bool> = FxHashMap::default();
        for definition in survey.files().flat_map(|(_, facts)| facts.definitions.iter()) {
            let value = &definition.value;
            let is_computed = value.contains(['$', '@']);
            *is_color.entry(Name::of(definition.name)).or_default() |=
                is_computed || may_be_color(value);
        }
        is_color.retain(|_, is_color| !*is_color);
        Self { survey, not_colors: is_color.into_keys().collect() }
    }

    fn of(&self, name: &str) -> u32 {
        let name = Name::of(name);
        if self.not_colors.contains(&name) { 0 } else { self.survey.use_count(name) }
    }

    fn total(&self) -> u32 {
        let colors = self.survey.used_names().filter(|name| !self.not_colors.contains(name));
        colors.map(|name| self.survey.use_count(name)).sum()
    }

    fn explained_by(&self, theme: &Theme) -> u32 {
        let tokens = theme.tokens.iter().map(|token| &*token.name);
        let provided = theme.provided.names.iter().filter(|name| theme.id(name).is_none());
        tokens.chain(provided.map(String::as_str)).map(|name| self.of(name)).sum()
    }
}

impl Proposal {
    pub fn spec(&self, root: &Path) -> ThemeSpec {
        let sources = |paths: &[String]| -> Vec<Source> {
            paths.iter().map(|text| Source { text: text.clone(), base: root.to_owned() }).collect()
        };
        let mut spec = ThemeSpec {
            sources: sources(&self.tokens),
            themes: self
                .themes
                .iter()
                .map(|(name, paths)| (name.clone(), sources(paths)))
                .collect(),
            ..ThemeSpec::default()
        };
        spec.fetching.offline = true;
        spec
    }

    /// Loads it to count what it explains, and gives the number of its themes too.
    fn measured(mut self, root: &Path, uses: &Uses) -> Option<(Self, usize)> {
        let theme = theme::load(&self.spec(root)).ok()?;
        self.explained = uses.explained_by(&theme);
        Some((self, theme.modes.len()))
    }
}

pub fn discover(root: &Path) -> Discovery {
    let is_own =
        |path: &Path| vendored::folder_of(path.strip_prefix(root).unwrap_or(path)).is_none();
    let survey =
        survey::build(&Listing::of(root), &Overlays::default(), &Reading::default(), &is_own, None);
    let uses = Uses::new(&survey);
    let (readings, unrelated) = assemble::readings(&candidates::find(root, &uses), &uses);
    let mut found: Vec<_> =
        readings.into_iter().filter_map(|own| own.measured(root, &uses)).collect();

    // Token files are usually what the stylesheets are built from, and so the better source.
    if let Some((tokens, themes)) =
        token_files::find(root).and_then(|own| own.measured(root, &uses))
    {
        let is_as_good = |(styles, others): &(Proposal, usize)| {
            2 * tokens.explained >= styles.explained
                && (themes > 1 || *others == 1 || styles.explained == 0)
        };
        if found.first().is_none_or(is_as_good) {
            found = vec![(tokens, themes)];
        }
    }
    Discovery {
        proposals: found.into_iter().map(|(proposal, _)| proposal).collect(),
        unrelated,
        color_uses: uses.total(),
        ignore: vendored::patterns(&survey),
    }
}
