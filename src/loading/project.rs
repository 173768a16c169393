//! A config with its theme and indexes: all that linting a file needs besides the file.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::defined::Defined;
use super::listing::Listing;
use super::stylesheets::{self, Overlays};
use super::survey;
use super::tailwind;
use crate::base::error::Result;
use crate::base::paths;
use crate::judging::context::IndexedTheme;
use crate::judging::context::ProjectFacts;
use crate::judging::lint::Linter;
use crate::loading::config::{self, Config, Flags};
use crate::loading::theme;
use crate::model::finding::Rule;
use crate::model::graph::{Stated, ThemeReach};
use crate::model::survey::Survey;
use crate::model::syntax::{Reading, Syntax};
use crate::model::theme::REFERENCE;
use crate::model::theme::Theme;
use crate::model::variables::Index;
use crate::platform::files::Ignores;

pub struct Project {
    pub config: Config,
    pub indexed: IndexedTheme,
    pub reading: Reading,
    variables: Index,
    /// What the survey reads in place of the files on disk.
    overlays: Overlays,
    ignores: OnceLock<Option<Ignores>>,
    listing: Listing,
    survey: OnceLock<Survey>,
    reach: OnceLock<ThemeReach>,
    defined: OnceLock<Defined>,
}

impl Project {
    pub fn new(config: Config, mut theme: Theme) -> Self {
        let settings = config.settings_for(&config.root);
        let mut missing: Vec<&String> =
            settings.prefer.values().flat_map(|entry| entry.tokens()).collect();
        missing.retain(|name| {
            !theme.tokens.is_empty()
                && theme.token(name).is_none_or(|token| token.paint(REFERENCE).is_none())
        });
        missing.sort();
        missing.dedup();
        let warn = |name| {
            config.error(format!("`prefer` names {name}, which is no colour in the theme")).message
        };
        theme.warnings.extend(missing.into_iter().map(warn));
        drop(settings);
        let setups =
            || tailwind::setups(&config.root, &theme, config.may_use(Rule::NoPaletteClass));
        let mut reading = Reading {
            scripts: config.reads_scripts(),
            templates: config.reads_templates(),
            tailwind: config.reads_classes().then(setups),
            is_native: false,
        };
        reading.is_native =
            reading.is_on() && tailwind::dependency(&config.root, "react-native").is_some();
        Self {
            listing: Listing::of(&config.root),
            config,
            indexed: IndexedTheme::new(theme),
            reading,
            variables: Index::default(),
            overlays: Overlays::default(),
            ignores: OnceLock::new(),
            survey: OnceLock::new(),
            reach: OnceLock::new(),
            defined: OnceLock::new(),
        }
    }

    pub fn load(config: Config) -> Result<Self> {
        let theme = theme::load(&config.theme_spec()?)?;
        Ok(Self::new(config, theme))
    }

    pub fn theme(&self) -> &Theme {
        &self.indexed.theme
    }

    /// Reads the preprocessor variables that these files may depend on.
    pub fn index_variables<'a>(
        &mut self,
        paths: impl Iterator<Item = &'a Path>,
        overlays: &Overlays,
    ) {
        self.variables = stylesheets::index_variables(&self.config, paths, overlays);
    }

    /// Forgets what was read from the project's files, which have changed.
    pub fn forget_files(&mut self) {
        self.listing = Listing::of(&self.config.root);
        self.survey.take();
        self.reach.take();
        self.defined.take();
    }

    /// Makes the survey see this text in place of the file; `None` goes back to the file.
    pub fn set_text(&mut self, path: &Path, text: Option<String>) {
        match text {
            Some(text) => self.overlays.insert(path.to_owned(), text),
            None => self.overlays.remove(path),
        };
        if self.survey.get().is_none() {
            return;
        }
        let (root, text) = (&self.config.root, stylesheets::read(path, &self.overlays));
        let facts = survey::facts(
            root,
            path,
            &text.unwrap_or_default(),
            &self.reading,
            &self.is_own(),
            Some(self.theme()),
        );
        self.reach.take();
        if let Some(survey) = self.survey.get_mut() {
            survey.set(&paths::relative(path, root), facts);
        }
    }

    /// Ignored files are someone else's, so their habits are not the project's.
    fn is_own(&self) -> impl Fn(&Path) -> bool + Sync {
        let ignores = self.ignores.get_or_init(|| Ignores::new(&self.config.root, &[], &[]).ok());
        move |path| {
            !self.config.skips(path) && !ignores.as_ref().is_some_and(|own| own.covers(path))
        }
    }

    pub fn with_linter<T>(
        &self,
        path: &Path,
        syntax: Syntax,
        offers_choices: bool,
        work: impl FnOnce(&Linter) -> T,
    ) -> T {
        let (indexed, variables, settings) =
            (&self.indexed, &self.variables, &self.config.settings_for(path));
        let file = &paths::relative(path, &self.config.root);
        work(&Linter {
            path,
            file,
            syntax,
            reading: &self.reading,
            indexed,
            settings,
            variables,
            project: self,
            offers_choices,
        })
    }
}

impl ProjectFacts for Project {
    /// Few runs meet a suspect name, so the project is searched only when one does.
    fn defines(&self, custom_property: &str) -> bool {
        self.defined
            .get_or_init(|| Defined::read(&self.listing, self.survey()))
            .has(custom_property)
    }

    fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| {
            survey::build(
                &self.listing,
                &self.overlays,
                &self.reading,
                &self.is_own(),
                Some(self.theme()),
            )
        })
    }

    fn reach(&self) -> &ThemeReach {
        self.reach.get_or_init(|| {
            let (config, is_own) = (&self.config, self.is_own());
            let from_root = |path: &PathBuf| paths::slashed(&paths::relative(path, &config.root));
            let mut sources: Vec<String> = self.theme().files.iter().map(from_root).collect();
            let spec = config.theme_spec().unwrap_or_default();
            sources.extend(spec.all_sources().filter_map(|own| Some(own.url()?.ok()?.into())));
            let stylesheets = config.file.build.iter().filter(|target| target.is_css());
            let outputs = stylesheets.filter_map(|target| target.output.as_ref());
            let stated = Stated {
                sources,
                outputs: outputs
                    .map(|own| paths::slashed(&paths::normalize(own.as_ref())))
                    .collect(),
                is_ignored: &|file| !is_own(&config.root.join(file)),
                reach: &|file| config.states_reach(file),
            };
            ThemeReach::new(self.survey(), self.theme(), &stated)
        })
    }

    fn is_theme_file(&self, file: &Path) -> bool {
        self.theme().files.contains(&paths::normalize(&self.config.root.join(file)))
    }
}

/// Files grouped under their nearest configs.
#[derive(Default)]
pub struct Workload {
    pub projects: Vec<Project>,
    /// Each file with the index of its project.
    pub files: Vec<(PathBuf, usize)>,
    /// How many more files were found, and left out by their configs.
    pub skipped: usize,
}

impl Workload {
    /// Without `needs_theme`, a project that configures no theme gets an empty one.
    pub fn load(paths: Vec<PathBuf>, flags: &Flags, needs_theme: bool) -> Result<Self> {
        let named = flags.config.as_deref().map(paths::absolute);
        let mut by_folder: FxHashMap<PathBuf, usize> = FxHashMap::default();
        let mut configs: IndexSet<Option<PathBuf>> = IndexSet::new();
        let mut files = Vec::with_capacity(paths.len());
        let here = std::cell::LazyCell::new(|| config::find(paths::current_dir()));
        for path in paths {
            let folder = path.parent().unwrap_or(&path);
            // A file outside any project is checked by the config of the working folder.
            let project = match by_folder.get(folder) {
                Some(&known) => known,
                None => {
                    let config =
                        named.clone().or_else(|| config::find(folder)).or_else(|| here.clone());
                    *by_folder.entry(folder.to_owned()).or_insert(configs.insert_full(config).0)
                }
            };
            files.push((path, project));
        }
        let mut projects = Vec::new();
        for (index, path) in configs.into_iter().enumerate() {
            let config = Config::load(path, paths::current_dir(), flags)?;
            files.retain(|(path, project)| *project != index || config.checks_kind(path));
            let has_files = files.iter().any(|(_, project)| *project == index);
            projects.push(if has_files && (needs_theme || config.has_theme()) {
                Project::load(config)?
            } else {
                Project::new(config, Theme::default())
            });
        }
        let found = files.len();
        files.retain(|(path, project)| !projects[*project].config.skips(path));
        Ok(Self { projects, skipped: found - files.len(), files })
    }

    /// Reads the preprocessor variables, with this text in place of those files on disk.
    /// Gives the warnings about them.
    pub fn use_overlays(&mut self, overlays: Overlays) -> Vec<String> {
        for (path, project) in &self.files {
            if let Some(text) = overlays.get(path) {
                self.projects[*project].set_text(path, Some(text.clone()));
            }
        }
        for (index, project) in self.projects.iter_mut().enumerate() {
            let own = self.files.iter().filter(|(_, owner)| *owner == index);
            project.index_variables(own.map(|(path, _)| path.as_path()), &overlays);
        }
        self.projects.iter().flat_map(|project| project.variables.warnings.clone()).collect()
    }

    pub fn warnings(&self) -> impl Iterator<Item = &String> {
        self.projects.iter().flat_map(|project| &project.theme().warnings)
    }
}
