//! What a rule can see while it checks one file.

use std::any::Any;
use std::path::Path;

use super::memo::{FileCaches, SharedCaches};
use crate::model::graph::ThemeReach;
use crate::model::settings::Settings;
use crate::model::survey::{Name, Survey};
use crate::model::syntax::Sheet;
use crate::model::syntax::classes::Tailwind;
use crate::model::theme::Theme;

/// A theme with the look-up tables that are built from it on demand. All files share it.
pub struct IndexedTheme {
    pub theme: Theme,
    caches: SharedCaches,
}

impl IndexedTheme {
    pub fn new(theme: Theme) -> Self {
        Self { theme, caches: SharedCaches::default() }
    }

    /// What one check has worked out about the theme or the project.
    pub(super) fn cache<T: Any + Default + Send + Sync>(&self) -> &T {
        self.caches.get()
    }
}

/// What the rest of the project says. The loading layer reads it the first time that it is asked.
pub trait ProjectFacts {
    /// Whether anything in the project defines this custom property.
    fn defines(&self, name: &str) -> bool;

    fn survey(&self) -> &Survey;

    fn reach(&self) -> &ThemeReach;

    /// Whether the theme was read from this file. The path is from the project's root.
    fn is_theme_file(&self, file: &Path) -> bool;
}

pub struct Context<'a> {
    /// From the project's root.
    pub file: &'a Path,
    /// The same, as the survey counts it.
    pub file_name: Name,
    pub is_theme_file: bool,
    pub sheet: &'a Sheet<'a>,
    pub theme: &'a Theme,
    pub indexed: &'a IndexedTheme,
    pub settings: &'a Settings,
    pub tailwind: Option<&'a Tailwind>,
    pub project: &'a dyn ProjectFacts,
    /// Whether each suggestion should carry its replacement, for a person to pick from.
    pub offers_choices: bool,
    pub(super) caches: FileCaches,
}

impl Context<'_> {
    /// What one check has worked out about this file.
    pub(super) fn cache<T: Any + Default>(&self) -> &T {
        self.caches.get()
    }
}
