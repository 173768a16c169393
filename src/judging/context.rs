//! What a rule can see while it checks one file.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use crate::model::survey::{Name, Survey};

use super::backdrop::{self, Backdrop};
use super::choose::{Block, Chooser};
use super::rules::{NearTokens, Spellings};
use super::safety;
use crate::model::graph::ThemeReach;
use crate::model::settings::Settings;
use crate::model::syntax::classes::Tailwind;
use crate::model::syntax::{NodeId, Sheet};
use crate::model::theme::Theme;

/// A theme with the look-up tables that are built from it on demand. All files share it.
pub struct IndexedTheme {
    pub theme: Theme,
    pub chooser: Chooser,
    pub(super) near_tokens: NearTokens,
    pub(super) spellings: Spellings,
    backdrop: backdrop::Shared,
    pub(super) safety: safety::Shared,
}

impl IndexedTheme {
    pub fn new(theme: Theme) -> Self {
        Self {
            chooser: Chooser::new(&theme),
            theme,
            near_tokens: NearTokens::default(),
            spellings: Spellings::default(),
            backdrop: backdrop::Shared::default(),
            safety: safety::Shared::default(),
        }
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
    pub(super) block: LastAnswer<Rc<Block>>,
    pub(super) component: LastAnswer<Name>,
    pub(super) backdrop: backdrop::Cache,
    pub(super) safety: safety::Cache,
}

impl Context<'_> {
    pub fn backdrop(&self) -> Backdrop<'_> {
        let (survey, shared) = (self.project.survey(), &self.indexed.backdrop);
        Backdrop::new(self.sheet, self.file, self.theme, survey, shared, &self.backdrop)
    }
}

/// The answer for the statement or block that was last asked about. Sites come in source order,
/// so those that share an answer follow one another.
pub struct LastAnswer<T>(RefCell<Option<(NodeId, T)>>);

impl<T> Default for LastAnswer<T> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<T: Clone> LastAnswer<T> {
    pub fn get(&self, node: NodeId, work_out: impl FnOnce() -> T) -> T {
        if let Some((known, answer)) = &*self.0.borrow()
            && *known == node
        {
            return answer.clone();
        }
        let answer = work_out();
        self.0.replace(Some((node, answer.clone())));
        answer
    }
}
