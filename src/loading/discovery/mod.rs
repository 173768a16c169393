//! Finds a project's theme by content: the files that define the custom properties it uses most.
//!
//! `uses` counts those, `candidates` reads each file that could be part of a theme, and `family`
//! groups the ones that define the same names. `assemble` adds what a family needs, and `arrange`
//! says it in the config's terms. `pages` asks the load graph, `token_files` looks for design tokens in JSON and YAML, and
//! `ignore` lists what is not the project's own.

mod arrange;
mod assemble;
mod candidates;
mod family;
mod ignore;
mod packages;
mod pages;
mod scripts;
mod skins;
mod token_files;
mod uses;

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::listing::Listing;
use super::ownership::Ownership;
use super::stylesheets::Overlays;
use super::theme::{self, Source, ThemeSpec};
use super::{survey, tailwind};
use crate::base::paths;
use crate::model::survey::Survey;
use crate::model::syntax::{Reading, Syntax};
use crate::model::theme::{REFERENCE, Theme};
use packages::Packages;
use uses::Uses;

pub use ignore::Ignored;

/// One way to read the project's theme, in the config's terms. Paths are from the root.
#[derive(Clone, Default)]
pub struct Proposal {
    pub tokens: Vec<String>,
    pub themes: IndexMap<String, Vec<String>>,
    /// The reference theme, where that is not the light one.
    pub theme: Option<String>,
    /// Each file, and why it is in.
    pub reasons: Vec<(String, String)>,
    /// How many of the project's colour `var()`s its tokens account for.
    pub explained: u32,
    /// Files that give its tokens other values, and are not read as themes.
    pub left_out: Vec<String>,
    /// Files that define many of its tokens, and could not be read.
    pub unreadable: Vec<String>,
    /// It refers to variables that were found nowhere.
    pub lacks_palette: bool,
    /// The themes of other parts of the repository.
    pub unrelated: Vec<PathBuf>,
}

/// A project that has no config yet.
pub struct Discovery {
    listing: Listing,
    survey: Survey,
    packages: Packages,
    ownership: Ownership,
}

/// The readings of the theme.
pub struct Found {
    /// The best first. The others are nearly as good, and define the same names.
    pub proposals: Vec<Proposal>,
    /// The number of colour `var()`s in the project's own files.
    pub color_uses: u32,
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
            reference: self.theme.clone(),
            ..ThemeSpec::default()
        };
        spec.fetching.offline = true;
        spec
    }

    /// Loads it to count what it explains.
    fn measured(mut self, root: &Path, uses: &Uses) -> Option<(Self, Theme)> {
        let theme = theme::load(&self.spec(root)).ok()?;
        self.explained = uses.explained_by(&theme);
        Some((self, theme))
    }
}

impl Discovery {
    pub fn of(root: &Path) -> Self {
        let listing = Listing::of(root);
        let survey =
            survey::build(&listing, &Overlays::default(), &Reading::default(), &|_| true, None);
        let ownership = Ownership::of(&listing, &survey);
        Self { listing, packages: Packages::of_project(&survey), survey, ownership }
    }

    fn uses(&self) -> Uses<'_> {
        Uses::new(&self.listing, &self.survey, &self.packages, &self.ownership)
    }

    /// From the root.
    fn files(&self) -> Vec<PathBuf> {
        let readable = self.listing.paths().iter().filter(|path| Syntax::is_readable(path));
        readable.map(|path| paths::relative(path, &self.listing.root)).collect()
    }

    fn own_files(&self) -> Vec<PathBuf> {
        self.files().into_iter().filter(|file| self.ownership.is_own(file)).collect()
    }

    pub fn themes(&self) -> Found {
        let (root, uses) = (self.listing.root.as_path(), self.uses());
        let all = candidates::find(root, &uses, &self.ownership);
        let readings = assemble::readings(root, &all, &uses);
        let mut found: Vec<_> =
            readings.into_iter().filter_map(|own| own.measured(root, &uses)).collect();

        for (proposal, theme) in &mut found {
            proposal.unreadable = candidates::unreadable(&all, theme, &uses);
            if let Some(mode) =
                pages::stated_mode(root, theme, &uses).filter(|&own| own != REFERENCE)
            {
                proposal.theme = Some(theme.modes[mode].name.clone());
            }
        }
        // Of close readings, one with a light and a dark theme is more than a skin.
        found.sort_by_key(|(_, theme)| {
            let mut modes = 0..theme.modes.len();
            modes.all(|mode| theme.looks_dark(mode) == theme.looks_dark(REFERENCE))
        });
        // Token files are usually what the stylesheets are built from, and so the better source.
        if let Some((tokens, themes)) =
            token_files::find(root).and_then(|own| own.measured(root, &uses))
        {
            let is_as_good = |(styles, others): &(Proposal, Theme)| {
                2 * tokens.explained >= styles.explained
                    && (themes.modes.len() > 1 || others.modes.len() == 1 || styles.explained == 0)
            };
            if found.first().is_none_or(is_as_good) {
                found = vec![(tokens, themes)];
            }
        }
        let proposals = found.into_iter().map(|(proposal, _)| proposal).collect();
        Found { proposals, color_uses: uses.total() }
    }

    /// A script that seems to hold the theme, for a project in which none was found.
    pub fn theme_object(&self) -> Option<PathBuf> {
        scripts::theme_object(&self.listing.root, &self.own_files())
    }

    /// Takes the parts of the repository that have nothing to do with this theme for other apps.
    pub fn set_theme(&mut self, theme: &Theme, unrelated: &[PathBuf]) {
        let Self { listing, survey, packages, ownership } = self;
        let uses = Uses::new(listing, survey, packages, ownership);
        ignore::mark_other_apps(ownership, &listing.root, theme, unrelated, &uses);
    }

    /// Whether the project has packages to install, and none are.
    pub fn awaits_install(&self) -> bool {
        let is_installed = |folder: &Path| {
            self.listing
                .root
                .join(folder)
                .ancestors()
                .any(|above| above.join("node_modules").is_dir())
        };
        self.packages.folders().next().is_some() && !self.packages.folders().any(is_installed)
    }

    pub fn is_own(&self, file: &Path) -> bool {
        self.ownership.is_own(file)
    }

    pub fn ignore(&self) -> Vec<Ignored> {
        ignore::lines(&self.listing.root, &self.files(), &self.ownership)
    }

    pub fn has_styles_in_scripts(&self) -> bool {
        let files = self.own_files().into_iter().map(|file| self.listing.root.join(file));
        scripts::has_styles_in_scripts(&files.collect::<Vec<_>>())
    }

    pub fn has_templates(&self) -> bool {
        self.own_files().iter().any(|file| Syntax::is_template(file))
    }

    /// Whether the root, or any package with files of the project's own, has Tailwind.
    pub fn uses_tailwind(&self, theme: &Theme) -> bool {
        let (root, own) = (&self.listing.root, self.own_files());
        let has_it = |folder: &Path| {
            tailwind::is_used(&root.join(folder), theme)
                && own.iter().any(|file| file.starts_with(folder))
        };
        tailwind::is_used(root, theme) || self.packages.folders().any(has_it)
    }
}
