//! Finds out how each workspace of a project has set up Tailwind, without running any of its code.
//!
//! `package` reads the version, `config` version 3's script, and `stylesheets` version 4's CSS.
//! `new_classes` adds to those.

mod config;
pub mod new_classes;
mod package;
mod stylesheets;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::base::color::Color;
use crate::base::{limits, paths};
use crate::model::syntax::classes::{Colors, Setups, Tailwind, Value, utilities};
use crate::model::theme::{self, Theme};
use crate::platform::files;
pub use config::file_in as config_in;
pub use package::dependency;
use stylesheets::Build;

fn read(path: &Path) -> Option<String> {
    files::read_text(path, limits::THEME_BYTES).ok()
}

pub fn is_used(root: &Path, theme: &Theme) -> bool {
    theme.provided.tailwind.is_some() || has_own_setup(root)
}

fn has_own_setup(folder: &Path) -> bool {
    dependency(folder, "tailwindcss").is_some() || config::file_in(folder).is_some()
}

/// With `checks_palette`, a script is also worth a warning if its only colours are classes such as
/// `bg-white`. A workspace is read when the first of its files is.
pub fn setups(root: &Path, theme: &Theme, checks_palette: bool) -> Box<dyn Setups> {
    Box::new(Workspaces::new(root, theme, checks_palette))
}

struct Workspaces {
    root: PathBuf,
    in_css: Option<theme::Tailwind>,
    /// The theme's files that have `@theme`. Its classes exist where these are loaded.
    theme_files: Vec<PathBuf>,
    checks_palette: bool,
    /// By any folder that has been asked about.
    known: Mutex<FxHashMap<PathBuf, Arc<Workspace>>>,
}

struct Workspace {
    folder: PathBuf,
    /// Version 3's, which may be that of a package around it.
    config: Option<PathBuf>,
    tailwind: Arc<Tailwind>,
    build: Build,
}

impl Setups for Workspaces {
    fn of(&self, file: &Path) -> Arc<Tailwind> {
        self.around(file).tailwind.clone()
    }

    fn applies_theme(&self, file: &Path, imports: &[&str]) -> bool {
        let file = paths::absolute(file);
        let (loaded, build) = (stylesheets::loaded_with(&file, imports), &self.around(&file).build);
        let mut needed = self.theme_files.iter().chain(&build.naming_files);
        build.files.contains(&file) || needed.all(|theme| loaded.contains(theme))
    }
}

impl Workspaces {
    fn new(root: &Path, theme: &Theme, checks_palette: bool) -> Self {
        let in_css = theme.provided.tailwind.clone();
        let mut theme_files = theme.files.clone();
        theme_files.retain(|file| in_css.is_some() && stylesheets::has_own_theme_block(file));
        Self { root: root.to_owned(), in_css, theme_files, checks_palette, known: Mutex::default() }
    }

    /// The workspace's own stylesheets that Tailwind builds.
    fn entries(&self, workspace: &Workspace) -> Vec<PathBuf> {
        if workspace.tailwind.is_modern {
            return workspace.build.entries.clone();
        }
        stylesheets::with_directives(&workspace.folder, |file| {
            self.folder_of(file) == workspace.folder
        })
    }

    /// The nearest folder with a package or a config of its own, or else the project's root.
    fn folder_of<'a>(&'a self, file: &'a Path) -> &'a Path {
        let mut inner = file.ancestors().skip(1).take_while(|above| above.starts_with(&self.root));
        inner
            .find(|above| above.join("package.json").is_file() || config::file_in(above).is_some())
            .unwrap_or(&self.root)
    }

    fn around(&self, file: &Path) -> Arc<Workspace> {
        let file = paths::absolute(file);
        let parent = file.parent().unwrap_or(&self.root);
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(workspace) = known.get(parent) {
            return workspace.clone();
        }
        let folder = self.folder_of(&file);
        let workspace =
            known.entry(folder.to_owned()).or_insert_with(|| Arc::new(self.read(folder))).clone();
        known.insert(parent.to_owned(), workspace.clone());
        workspace
    }

    fn read(&self, folder: &Path) -> Workspace {
        // A package that says nothing of Tailwind has that of the packages around it.
        let mut outer = folder.ancestors().take_while(|above| above.starts_with(&self.root));
        let home = outer.find(|above| has_own_setup(above)).unwrap_or(folder);
        let mut tailwind = Tailwind {
            is_modern: package::major(home).map_or(self.in_css.is_some(), |major| major >= 4),
            checks_palette: self.checks_palette,
            ..Tailwind::default()
        };
        let palette = package::palette(home);
        tailwind.has_palette = !palette.is_empty();
        let always = [("black".to_owned(), Color::BLACK), ("white".to_owned(), Color::WHITE)];
        for (name, color) in always.iter().chain(&palette) {
            tailwind.colors.set(name, Value::BuiltIn(*color));
        }
        let mut build = Build::default();
        let config = config::file_in(home).filter(|_| !tailwind.is_modern);
        if tailwind.is_modern {
            let is_own = |file: &Path| self.folder_of(file) == folder;
            build = Build::of(folder, is_own, &self.theme_files);
            self.apply_theme(&mut tailwind, &build);
            build.apply(&mut tailwind, &self.theme_files);
        } else if let Some(script) = config.as_deref().and_then(read) {
            config::apply(&mut tailwind, &script, &palette);
        }
        Workspace { folder: folder.to_owned(), config, tailwind: Arc::new(tailwind), build }
    }

    /// What the theme's own `@theme` blocks give version 4.
    fn apply_theme(&self, tailwind: &mut Tailwind, build: &Build) {
        let Some(css) = self.in_css.as_ref().filter(|_| build.has_theme) else { return };
        tailwind.is_dark_by_class = css.has_own_dark;
        tailwind.renames_variables = build.prefixes.iter().any(|prefix| *prefix != css.prefix);
        for start in &css.cleared {
            stylesheets::clear(tailwind, start);
        }
        // Of two names for one variable, the shorter is written.
        let mut classes = Vec::from_iter(&css.classes);
        classes.sort_by_key(|(name, _)| (name.len(), *name));
        for (name, variable) in classes {
            let value = Value::Variable { name: variable.as_str().into(), takes_opacity: true };
            for (scale, name) in stylesheets::scales_of(name) {
                colors_of(tailwind, scale).into_iter().for_each(|own| own.set(name, value.clone()));
            }
        }
        for (name, variables) in &css.variables {
            for (scale, name) in stylesheets::scales_of(name) {
                take(tailwind, scale, name);
                note_variables(tailwind, scale, name, variables);
            }
        }
    }
}

/// The colours of a scale such as `colors` or `text-color`. `None` if it holds something else.
fn colors_of<'a>(tailwind: &'a mut Tailwind, scale: &str) -> Option<&'a mut Colors> {
    if scale == "colors" {
        return Some(&mut tailwind.colors);
    }
    let scale = utilities::color_scales().find(|own| *own == scale)?;
    Some(tailwind.scales.entry(scale).or_default())
}

/// Notes an entry of a scale that holds no colours. The font size `body` takes the class `text-body`.
fn take(tailwind: &mut Tailwind, scale: &str, name: &str) {
    let utilities = utilities::ALL.iter().filter(|utility| utility.other_scales.contains(&scale));
    tailwind.taken.extend(utilities.map(|utility| format!("{}-{name}", utility.name)));
}

/// Notes that the classes for an entry of a scale use these variables.
fn note_variables(tailwind: &mut Tailwind, scale: &str, name: &str, variables: &[String]) {
    let mut keys = Vec::from_iter((scale == "colors").then(|| name.to_owned()));
    for utility in &utilities::ALL {
        if utility.other_scales.contains(&scale)
            || utility.own_colors(tailwind.is_modern) == Some(scale)
            || utility.doubtful_colors(tailwind.is_modern).contains(&scale)
        {
            keys.push(format!("{}-{name}", utility.name));
        }
    }
    for key in keys.into_iter().filter(|_| !variables.is_empty()) {
        tailwind.variables.entry(key).or_default().extend_from_slice(variables);
    }
}

/// Notes a class that the project defines itself, or all of a utility's for `text-*`.
fn take_class(tailwind: &mut Tailwind, class: &str) {
    let Some((utility, value)) = utilities::split(class) else { return };
    let utility = utilities::Utility::named(utility).map_or(utility, |utility| utility.name);
    let value = if value.contains('*') { "*" } else { value };
    tailwind.taken.insert(format!("{utility}-{value}"));
}
