//! Finds and reads the config, and lays the command line's flags over it.

pub mod edit;
mod file;
mod layers;
mod spelling;
pub mod themeizer;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::time::Duration;

use globset::GlobSet;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde_json::Value as Json;

use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::base::{document, limits};
use crate::loading::theme::{Source, ThemeSpec};
use crate::model::finding::{Rule, Severity};
use crate::model::settings::Settings;
use crate::model::syntax::Syntax;
use crate::model::theme::Naming;
use crate::output::export::Target;
use crate::platform::files;
use crate::platform::remote::{Fetching, Headers};
pub use file::{ConfigFile, VERSION};
use file::{Override, Strings};

pub const FILE_NAME: &str = "huelint.json";

/// What the command line says. It wins over any config.
#[derive(Clone, Default)]
pub struct Flags {
    pub config: Option<PathBuf>,
    pub tokens: Vec<String>,
    pub theme: Option<String>,
    pub headers: Option<String>,
    pub offline: bool,
    pub tolerance: Option<f32>,
    pub keep_fallback: bool,
    pub follow_variables: bool,
    pub scripts: bool,
    pub tailwind: bool,
    pub templates: bool,
    pub ignore_disables: bool,
    pub verbose: bool,
    pub report_needless_disables: bool,
    /// Turns on the rules for literals, for commands that count every one.
    pub reports_all_literals: bool,
}

pub struct Config {
    pub path: Option<PathBuf>,
    /// The project's folder.
    pub root: PathBuf,
    pub file: ConfigFile,
    /// Whether `path` is in huelint's own format, and not Themeizer's.
    pub is_own: bool,
    pub entries: globset::GlobSet,
    pub flags: Flags,
    settings: Settings,
    overrides: Vec<(GlobSet, Override)>,
    ignored: Gitignore,
    reach: Gitignore,
}

/// The nearest `huelint.json` at or above `folder`, else the nearest Themeizer settings.
pub fn find(folder: &Path) -> Option<PathBuf> {
    let own = folder.ancestors().map(|above| above.join(FILE_NAME)).find(|path| path.is_file());
    own.or_else(|| folder.ancestors().find_map(themeizer::find))
}

impl Config {
    /// `folder` stands for the project when there is no config file.
    pub fn load(path: Option<PathBuf>, folder: &Path, flags: &Flags) -> Result<Self> {
        let name = path.as_deref().map_or_else(|| themeizer::ENVIRONMENT.into(), paths::display);
        let bad = |cause: String| Error::config(format!("{name}: {cause}"));
        let (mut file, is_own) = match &path {
            Some(path) => read(path).map_err(bad)?,
            None => (ConfigFile::default(), false),
        };
        if let Some(environment) = themeizer::from_environment().filter(|_| !is_own) {
            let environment = environment
                .map_err(|cause| Error::config(format!("{}: {cause}", themeizer::ENVIRONMENT)))?;
            themeizer::fill_from(&mut file, environment);
        }
        let root = path
            .as_deref()
            .and_then(Path::parent)
            .or(files::git::root_of(folder))
            .unwrap_or(folder)
            .to_owned();

        let mut settings = Settings::default();
        layers::apply(&mut settings, &file.top_level()).map_err(bad)?;
        let mut overrides = Vec::new();
        for (index, layer) in file.overrides.iter().enumerate() {
            let bad = |cause| bad(format!("overrides[{index}]: {cause}"));
            layers::apply(&mut Settings::default(), layer).map_err(bad)?;
            overrides.push((override_globs(&layer.files).map_err(bad)?, layer.clone()));
        }
        let ignored =
            git_patterns(&root, &file.ignore).map_err(|cause| bad(format!("`ignore`: {cause}")))?;
        let reach =
            git_patterns(&root, &file.reach).map_err(|cause| bad(format!("`reach`: {cause}")))?;
        let entries =
            paths::glob_set(file.entries.all().iter().map(|entry| entry.trim_start_matches("./")));
        let entries = entries.map_err(|cause| bad(format!("`entries`: {cause}")))?;
        let config = Self {
            entries,
            path,
            root,
            file,
            is_own,
            flags: flags.clone(),
            settings: Settings::default(),
            overrides,
            ignored,
            reach,
        };
        Ok(Self { settings: config.with_flags(settings), ..config })
    }

    /// The config for the working folder.
    pub fn here(flags: &Flags) -> Result<Self> {
        let path =
            flags.config.as_deref().map(paths::absolute).or_else(|| find(paths::current_dir()));
        Self::load(path, paths::current_dir(), flags)
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        let name =
            self.path.as_deref().map_or_else(|| themeizer::ENVIRONMENT.into(), paths::display);
        Error::config(format!("{name}: {cause}"))
    }

    fn with_flags(&self, mut settings: Settings) -> Settings {
        settings.tolerance = self.flags.tolerance.unwrap_or(settings.tolerance);
        settings.keep_fallback |= self.flags.keep_fallback;
        settings.counts_every_literal = self.flags.reports_all_literals;
        settings.builds_css = self.file.build.iter().any(Target::is_css);
        settings.has_overrides = self.file.build.iter().any(|target| target.overrides.is_some());
        settings.explains = self.flags.verbose;
        settings.ignores_disables = self.flags.ignore_disables;
        for rule in [Rule::PreferVariable, Rule::NoUndeclaredColor]
            .into_iter()
            .filter(|_| self.flags.reports_all_literals)
        {
            settings.set_severity(rule, rule.default_severity());
        }
        if self.flags.reports_all_literals {
            settings.set_severity(Rule::NoBrokenTheme, Severity::Error);
        }
        if self.flags.report_needless_disables {
            settings.set_severity(Rule::NeedlessDisable, Severity::Error);
        }
        settings
    }

    pub fn settings_for(&self, path: &Path) -> Cow<'_, Settings> {
        let mut settings = Cow::Borrowed(&self.settings);
        for (_, layer) in self
            .overrides
            .iter()
            .filter(|(globs, _)| globs.is_match(paths::relative(path, &self.root)))
        {
            // `load` has checked every override.
            let _ = layers::apply(settings.to_mut(), layer);
            settings = Cow::Owned(self.with_flags(settings.into_owned()));
        }
        settings
    }

    /// Takes on a `prefer` entry that has just been saved.
    pub fn prefer(&mut self, color: crate::base::color::Color, key: &str, token: &str) {
        // The key is a role or a place that huelint made, so it is valid.
        let _ = self.settings.prefer.entry(color).or_default().insert(key, token);
    }

    /// Whether `path` is ignored, or is a file that `theme build` writes or copies.
    pub fn skips(&self, path: &Path) -> bool {
        let mut outputs = self
            .file
            .build
            .iter()
            .flat_map(|target| target.output.iter().chain(&target.dark_rules));
        files::is_ignored(&self.ignored, path)
            || outputs.any(|output| paths::normalize(&self.root.join(output)) == path)
    }

    pub fn follows_variables(&self) -> bool {
        self.flags.follow_variables || self.file.follow_variables
    }

    pub fn reads_scripts(&self) -> bool {
        self.flags.scripts || self.file.scripts
    }

    pub fn reads_classes(&self) -> bool {
        self.flags.tailwind || self.file.tailwind
    }

    pub fn reads_templates(&self) -> bool {
        self.flags.templates || self.file.templates
    }

    /// Whether `reach` says that the theme reaches the file. The path is from the project's root.
    pub fn states_reach(&self, file: &Path) -> Option<bool> {
        if self.reach.is_empty() || file.has_root() || file.starts_with("..") {
            return None;
        }
        let found = self.reach.matched_path_or_any_parents(file, false);
        (!found.is_none()).then(|| found.is_ignore())
    }

    /// Whether the file is of a kind that this project checks.
    pub fn checks_kind(&self, path: &Path) -> bool {
        if Syntax::is_template(path) {
            return self.reads_templates();
        }
        self.reads_scripts() || self.reads_classes() || !Syntax::is_script(path)
    }

    /// Whether the rule is on for any file.
    pub fn may_use(&self, rule: Rule) -> bool {
        self.settings.is_on(rule)
            || self.overrides.iter().any(|(_, layer)| layer.rules.contains_key(&rule))
    }

    pub fn has_theme(&self) -> bool {
        !(self.flags.tokens.is_empty()
            && self.file.tokens.all().is_empty()
            && self.file.themes.is_empty())
    }

    /// The theme that the flags or the config name.
    pub fn theme_spec(&self) -> Result<ThemeSpec> {
        if !self.has_theme() {
            return Err(Error::config(
                "no theme is configured; pass --tokens FILE or URL, or run `huelint init` (with --from-styles if you have no tokens yet)",
            ));
        }
        if !self.flags.tokens.is_empty() {
            return self.spec_of(&self.flags.tokens);
        }
        let sources = |written: &Strings| {
            let source = |text: &String| {
                Ok(Source {
                    text: expand(text).map_err(|cause| self.error(cause))?,
                    base: self.root.clone(),
                })
            };
            written.all().iter().map(source).collect::<Result<Vec<_>>>()
        };
        let themes =
            self.file.themes.iter().map(|(name, layers)| Ok((name.clone(), sources(layers)?)));
        Ok(ThemeSpec {
            sources: sources(&self.file.tokens)?,
            themes: themes.collect::<Result<_>>()?,
            ..self.spec_of(&[])?
        })
    }

    /// A theme of other sources, given on the command line, with this config's naming and fetching.
    pub fn spec_of(&self, sources: &[String]) -> Result<ThemeSpec> {
        let source =
            |text: &String| Source { text: text.clone(), base: paths::current_dir().to_owned() };
        Ok(ThemeSpec {
            sources: sources.iter().map(source).collect(),
            reference: self.flags.theme.clone().or_else(|| self.file.theme.clone()),
            naming: Naming { prefix: self.file.prefix.clone(), style: self.file.name_style },
            fetching: self.fetching()?,
            ..ThemeSpec::default()
        })
    }

    fn fetching(&self) -> Result<Fetching> {
        let duration = |key: &str, seconds: f64| {
            let valid = Duration::try_from_secs_f64(seconds.min(f64::from(u32::MAX)));
            valid.map_err(|_| self.error(format!("`{key}` must not be negative")))
        };
        let mut fetching = Fetching { offline: self.flags.offline, ..Fetching::default() };
        fetching.revalidate = match self.file.revalidate {
            Some(Some(minutes)) => Some(duration("revalidate", minutes * 60.0)?),
            Some(None) => Some(Duration::MAX),
            None => None,
        };
        if let Some(seconds) = self.file.timeout {
            fetching.timeout = duration("timeout", seconds)?;
        }
        fetching.headers = match &self.flags.headers {
            Some(flag) => document::parse_json(flag)
                .and_then(|json| headers(&json, |value| Ok(value.to_owned())))
                .map_err(|cause| Error::usage(format!("--headers: {cause}")))?,
            // A local theme given by flag should not need the config's secrets.
            None if !self.flags.tokens.is_empty()
                && !self.flags.tokens.iter().any(|source| source.contains("://")) =>
            {
                headers(&self.file.headers, expand).unwrap_or_default()
            }
            None => headers(&self.file.headers, expand).map_err(|cause| self.error(cause))?,
        };
        Ok(fetching)
    }
}

/// A config, and whether it is in huelint's own format.
fn read(path: &Path) -> Result<(ConfigFile, bool), String> {
    let text = files::read_text(path, limits::THEME_BYTES)?;
    if paths::has_extension(path, &["js", "cjs", "mjs", "ts"]) {
        return Err("huelint does not run JavaScript; put the settings in huelint.json".into());
    }
    match themeizer::parse(&text, &paths::slashed(path)).filter(|_| !path.ends_with(FILE_NAME)) {
        Some(converted) => Ok((converted?, false)),
        None => Ok((ConfigFile::parse(&text)?, true)),
    }
}

fn git_patterns(root: &Path, patterns: &Strings) -> Result<Gitignore, ignore::Error> {
    let mut builder = GitignoreBuilder::new(root);
    for pattern in patterns.all() {
        builder.add_line(None, pattern)?;
    }
    builder.build()
}

/// As in Stylelint, a pattern without a slash matches in any folder. A folder covers its files.
fn override_globs(patterns: &Strings) -> Result<GlobSet, String> {
    let spellings = |pattern: &String| {
        let anchored = if pattern.contains('/') {
            pattern.trim_end_matches('/').to_owned()
        } else {
            format!("**/{pattern}")
        };
        [format!("{anchored}/**"), anchored]
    };
    let all: Vec<String> = patterns.all().iter().flat_map(spellings).collect();
    paths::glob_set(all.iter().map(String::as_str))
}

fn headers(
    json: &Json,
    value_of: impl Fn(&str) -> Result<String, String>,
) -> Result<Headers, String> {
    if !json.is_object() && !json.is_null() {
        return Err("`headers` must be an object of names and values".into());
    }
    let mut headers = Headers::default();
    for (name, value) in document::members(json) {
        let written = if value.is_number() {
            value.to_string()
        } else {
            value.as_str().ok_or("each header's value must be a string")?.to_owned()
        };
        headers.insert(name, &value_of(&written)?)?;
    }
    Ok(headers)
}

/// Replaces each `${NAME}` with that environment variable.
pub fn expand(text: &str) -> Result<String, String> {
    let mut pieces = text.split("${");
    let mut expanded = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once('}').ok_or("a `${` has no closing `}`")?;
        let value = std::env::var(name)
            .map_err(|_| format!("it uses the environment variable {name}, which is not set"))?;
        expanded.extend([&value, rest]);
    }
    Ok(expanded)
}
