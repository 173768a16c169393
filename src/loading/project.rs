//! A config with its theme and indexes: all that linting a file needs besides the file.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::stylesheets::{self, Overlays};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::paths;
use crate::base::text::split_name;
use crate::base::text::var;
use crate::judging::context::IndexedTheme;
use crate::judging::context::ProjectFacts;
use crate::judging::lint::Linter;
use crate::loading::config::{self, Config, Flags};
use crate::loading::theme;
use crate::model::syntax::Syntax;
use crate::model::theme::REFERENCE;
use crate::model::theme::Theme;
use crate::model::variables::Index;
use crate::platform::files;

pub struct Project {
    pub config: Config,
    pub indexed: IndexedTheme,
    variables: Index,
    custom_properties: OnceLock<FxHashSet<String>>,
}

impl Project {
    pub fn new(config: Config, mut theme: Theme) -> Self {
        let settings = config.settings_for(&config.root);
        let mut missing: Vec<&String> =
            settings.prefer.values().flat_map(|entry| entry.tokens()).collect();
        missing.retain(|name| {
            !theme.tokens.is_empty()
                && theme.token(name).is_none_or(|token| token.color(REFERENCE).is_none())
        });
        missing.sort();
        missing.dedup();
        let warn = |name| {
            config.error(format!("`prefer` names {name}, which is no colour in the theme")).message
        };
        theme.warnings.extend(missing.into_iter().map(warn));
        drop(settings);
        Self {
            config,
            indexed: IndexedTheme::new(theme),
            variables: Index::default(),
            custom_properties: OnceLock::new(),
        }
    }

    pub fn load(config: Config) -> Result<Self> {
        let theme = theme::load(&config.theme_spec()?)?;
        Ok(Self::new(config, theme))
    }

    pub fn theme(&self) -> &Theme {
        &self.indexed.theme
    }

    /// Whether the config leaves the file out, or it is one of the theme's own.
    pub fn skips(&self, path: &Path) -> bool {
        self.config.skips(path) || self.theme().files.iter().any(|own| own == path)
    }

    /// Reads the preprocessor variables that these files may depend on.
    pub fn index_variables<'a>(
        &mut self,
        paths: impl Iterator<Item = &'a Path>,
        overlays: &Overlays,
    ) {
        let follows = self.config.follows_variables();
        self.variables = stylesheets::index_variables(&self.config.root, paths, overlays, follows);
    }

    /// Forgets what was read from the project's files, which have changed.
    pub fn forget_custom_properties(&mut self) {
        self.custom_properties.take();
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
        work(&Linter { path, syntax, indexed, settings, variables, project: self, offers_choices })
    }
}

impl ProjectFacts for Project {
    /// Few runs meet a suspect name, so the project is searched only when one does.
    fn defines(&self, custom_property: &str) -> bool {
        self.custom_properties
            .get_or_init(|| custom_properties(&self.config.root))
            .contains(custom_property)
    }
}

/// Every custom property that a stylesheet, template or script mentions outside `var()`.
fn custom_properties(root: &Path) -> FxHashSet<String> {
    const SCRIPTS: [&str; 12] =
        ["js", "jsx", "mjs", "ts", "tsx", "mts", "php", "erb", "twig", "liquid", "njk", "hbs"];
    let mut names = FxHashSet::default();
    for path in files::project_files(root, |path| {
        Syntax::of(path).is_some() || paths::has_extension(path, &SCRIPTS)
    }) {
        let text = files::read_text(&path, limits::STYLESHEET_BYTES).unwrap_or_default();
        let mut end = 0;
        for start in memchr::memmem::find_iter(text.as_bytes(), b"--") {
            let before = text[..start].trim_end();
            if start < end {
                continue;
            }
            let (name, after) = split_name(&text[start..]);
            end = start + name.len();
            let is_set = after.trim_start().starts_with([':', '"', '\'', '`', '='])
                || before.ends_with("@property");
            if is_set && !var::is_open_at_end(before) && !names.contains(name) {
                names.insert(name.to_owned());
            }
        }
    }
    names
}

/// Files grouped under their nearest configs.
#[derive(Default)]
pub struct Workload {
    pub projects: Vec<Project>,
    /// Each file with the index of its project.
    pub files: Vec<(PathBuf, usize)>,
}

impl Workload {
    /// Without `needs_theme`, a project that configures no theme gets an empty one.
    pub fn load(paths: Vec<PathBuf>, flags: &Flags, needs_theme: bool) -> Result<Self> {
        let named = flags.config.as_deref().map(paths::absolute);
        let mut by_folder: FxHashMap<PathBuf, Option<PathBuf>> = FxHashMap::default();
        let mut configs: IndexSet<Option<PathBuf>> = IndexSet::new();
        let mut files = Vec::with_capacity(paths.len());
        let here = std::cell::LazyCell::new(|| config::find(paths::current_dir()));
        for path in paths {
            let folder = path.parent().unwrap_or(&path);
            // A file outside any project is checked by the config of the working folder.
            let nearest = || config::find(folder).or_else(|| here.clone());
            let config = named
                .clone()
                .or_else(|| by_folder.entry(folder.to_owned()).or_insert_with(nearest).clone());
            files.push((path, configs.insert_full(config).0));
        }
        let mut projects = Vec::new();
        for path in configs {
            let config = Config::load(path, paths::current_dir(), flags)?;
            projects.push(if needs_theme || config.has_theme() {
                Project::load(config)?
            } else {
                Project::new(config, Theme::default())
            });
        }
        files.retain(|(path, project)| !projects[*project].skips(path));
        Ok(Self { projects, files })
    }

    pub fn index_variables(&mut self, overlays: &Overlays) {
        for (index, project) in self.projects.iter_mut().enumerate() {
            let own = self.files.iter().filter(|(_, owner)| *owner == index);
            project.index_variables(own.map(|(path, _)| path.as_path()), overlays);
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = &String> {
        self.projects.iter().flat_map(|project| &project.theme().warnings)
    }
}
