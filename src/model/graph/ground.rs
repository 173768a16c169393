//! Whether one entry has the theme, and on what ground.
//!
//! A page has to show it: by loading the theme, or by relying on its tokens already. Where the
//! graph sees no page, the entry's package and its neighbours decide.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::signs::{Signs, Stated};
use super::walk::{Trail, Walker, is_at_once, is_loading};
use super::{FileId, How};
use crate::model::syntax::Syntax;

/// Why an entry has the theme, or lacks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    LoadsTheme,
    UsesTokens,
    SamePackage,
    Neighbours,
    ComesWithStyles,
    Stated,

    StatedNot,
    PageWithoutTheme,
    /// The page loads a stylesheet or a layout that was not found, and which may have the theme.
    UnknownLink,
    PaintedFirst,
    ImportedAsText,
    Program,
    OtherPackage,
}

impl Ground {
    pub fn has_theme(self) -> bool {
        use Ground::*;
        matches!(
            self,
            LoadsTheme | UsesTokens | SamePackage | Neighbours | ComesWithStyles | Stated
        )
    }

    /// What follows the entry's name in a sentence.
    pub fn describe(self) -> &'static str {
        match self {
            Self::LoadsTheme => "loads the theme",
            Self::UsesTokens => "already relies on the theme's tokens",
            Self::SamePackage => "is in a package that has the theme",
            Self::Neighbours => "lies among files that have the theme",
            Self::ComesWithStyles => {
                "has the project's styles, which the theme is taken to come with"
            }
            Self::Stated => "has the theme by the config's `reach`",
            Self::StatedNot => "lacks the theme by the config's `reach`",
            Self::PageWithoutTheme => "is a page that does not load the theme",
            Self::UnknownLink => "is not seen to load the theme; if it does, add it to `reach`",
            Self::PaintedFirst => "is painted before a script brings the theme",
            Self::ImportedAsText => "is imported as text, perhaps for another document",
            Self::Program => "is a program, which may print its markup on any page",
            Self::OtherPackage => "is in a package that does not load the theme",
        }
    }
}

/// The files that load one of a set, directly or not. `at_once` leaves out the ways through a
/// page's `<script>`, which arrive after the first paint.
struct Leading {
    ever: Trail,
    at_once: Trail,
}

impl Leading {
    fn to(walker: &Walker, files: &[FileId]) -> Self {
        let trail = |follows| walker.above(files.iter().copied(), follows);
        Self { ever: trail(is_loading), at_once: trail(is_at_once) }
    }
}

/// Gives each entry its ground.
pub(super) struct Grounds<'a> {
    walker: &'a Walker<'a>,
    stated: &'a Stated<'a>,
    theme: Leading,
    users: Leading,
    /// Set while nothing shows how the theme gets onto pages.
    styles: Option<Leading>,
    /// Documents, and the templates that become part of one.
    pages: Trail,
    with_unknown_link: Trail,
    packages: FxHashSet<Option<FileId>>,
    folders: FxHashSet<&'a Path>,
}

impl<'a> Grounds<'a> {
    pub fn new(walker: &'a Walker, stated: &'a Stated, signs: &Signs, own: &[FileId]) -> Self {
        let nodes = &walker.graph.nodes;
        let theme = Leading::to(walker, &signs.carriers);
        let documents = walker.ids().filter(|&id| nodes[id].loads.is_document);
        let pages = walker.above(documents, |how| how == How::Template);
        let is_stylesheet =
            |id: &FileId| matches!(Syntax::of(&nodes[*id].file), Some(Syntax::Stylesheet(_)));

        // The theme is fetched, or has only just been made.
        let is_unseen = (signs.carriers.is_empty() || signs.users.is_empty())
            && !own.iter().any(|&id| pages.has(id) && theme.ever.has(id));
        let styles = Vec::from_iter(own.iter().copied().filter(is_stylesheet));
        let is_unknown = |&id: &FileId| {
            let mut links = nodes[id].loads.links.iter().zip(&nodes[id].targets);
            links.any(|(link, target)| {
                target.is_none()
                    && !link.is_url()
                    && matches!(link.how, How::Stylesheet | How::Template)
            })
        };

        let leading = own.iter().copied().filter(|&id| theme.ever.has(id));
        let mut packages = FxHashSet::from_iter(leading.map(|id| nodes[id].package));
        // The root's package is often a whole repository, so there only the folder counts.
        let is_nested = |package: &Option<FileId>| {
            package.is_some_and(|id| nodes[id].file.parent() != Some(Path::new("")))
        };
        let of_users = signs.users.iter().map(|&id| nodes[id].package);
        packages.extend(of_users.filter(|own| signs.carriers.is_empty() || is_nested(own)));
        let is_loaded = signs.carriers.iter().any(|&id| !walker.importers(id).is_empty());
        if signs.users.is_empty() && !is_loaded {
            packages.extend(nodes.iter().map(|node| node.package));
        }
        Self {
            walker,
            stated,
            theme,
            users: Leading::to(walker, &signs.users),
            styles: is_unseen.then(|| Leading::to(walker, &styles)),
            pages,
            with_unknown_link: walker.above(walker.ids().filter(is_unknown), is_at_once),
            packages,
            folders: signs.users.iter().filter_map(|&id| nodes[id].file.parent()).collect(),
        }
    }

    pub fn stated(&self, id: FileId) -> Option<Ground> {
        let is_reached = (self.stated.reach)(&self.walker.graph.nodes[id].file)?;
        Some(if is_reached { Ground::Stated } else { Ground::StatedNot })
    }

    pub fn into_way_to_theme(self) -> Trail {
        self.theme.ever
    }

    pub fn ground(&self, entry: FileId) -> Ground {
        let node = &self.walker.graph.nodes[entry];
        let (is_page, styles) = (self.pages.has(entry), self.styles.as_ref());
        let leads = |to: &Leading| if is_page { to.at_once.has(entry) } else { to.ever.has(entry) };
        if let Some(ground) = self.stated(entry) {
            ground
        } else if leads(&self.theme) {
            Ground::LoadsTheme
        } else if leads(&self.users) {
            Ground::UsesTokens
        } else if is_page && styles.is_some_and(leads) {
            Ground::ComesWithStyles
        } else if is_page
            && [Some(&self.theme), Some(&self.users), styles]
                .iter()
                .flatten()
                .any(|to| to.ever.has(entry))
        {
            Ground::PaintedFirst
        } else if is_page && self.with_unknown_link.has(entry) {
            Ground::UnknownLink
        } else if is_page {
            Ground::PageWithoutTheme
        } else if self.walker.importers(entry).iter().any(|(_, how)| *how == How::Text) {
            Ground::ImportedAsText
        } else if node.loads.is_program {
            Ground::Program
        } else if self.packages.contains(&node.package) {
            Ground::SamePackage
        } else if node.file.parent().is_some_and(|folder| self.folders.contains(folder)) {
            Ground::Neighbours
        } else {
            Ground::OtherPackage
        }
    }
}
