//! Finds each colour that another theme overrides, and whether one token can stand for both.
//!
//! ```text
//! .card { background: #fff }                 .card { background: var(--bg-surface) }
//! .dark .card { background: #111 }     ─▶
//! class="bg-white dark:bg-gray-900"          class="bg-surface"
//! ```
//!
//! The token has the same colours, so the one thing that changes is that the dark colour loses the
//! override's rank in the cascade. That matters if a *rival*, another declaration for the same
//! element, ranks between the two. `stylesheets` and `classes` find the pairs and their rivals, from
//! the `declarations`, their `rank`, the `elements` of the markup and the `switches` of the theme.

mod classes;
mod declarations;
mod elements;
mod mixins;
mod overlap;
mod rank;
mod stylesheets;
mod switches;
mod tags;
pub mod tokens;

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::{Edit, removal};
use crate::base::color::Color;
use crate::base::text::Span;
use crate::model::role::Role;
use crate::model::survey::Survey;
use crate::model::syntax::{Kind, NodeId, Sheet, property};
use crate::model::theme::Theme;
pub use elements::Elements;
pub use rank::Pages;
pub use switches::{Switches, dark_variant};

/// One parsed file. Files are known by their index.
pub struct Source<'a> {
    pub path: PathBuf,
    pub sheet: Sheet<'a>,
    /// False for a package's or an ignored file, whose rules are only ever rivals.
    pub is_editable: bool,
}

/// All that is known about a project.
pub struct Scene<'a> {
    pub sources: &'a [Source<'a>],
    pub theme: &'a Theme,
    pub survey: &'a Survey,
    pub switches: &'a Switches,
    pub elements: &'a Elements,
    pub pages: &'a Pages,
}

/// A colour, and the declarations or classes that override it.
#[derive(Clone)]
pub struct Pair {
    pub file: usize,
    pub node: NodeId,
    /// What the token replaces.
    pub span: Span,
    /// The token that is there already.
    pub token: Option<String>,
    /// What is seen in each mode.
    pub colors: Vec<Color>,
    pub role: Option<Role>,
    pub is_for_hover: bool,
    /// Each with its file.
    pub overrides: Vec<(usize, NodeId)>,
    /// The pairs that it outranks only if they are folded too.
    needs: Vec<usize>,
    pub left: Option<Left>,
    /// Why it may render differently, although nothing shows that it would.
    doubt: Option<Left>,
}

/// Why a pair stays. A place is a file and an offset.
#[derive(Clone, Debug, PartialEq)]
pub enum Left {
    Rival(usize, usize),
    PossibleRival(usize, usize),
    OtherClass,
    OpenList,
    Unread(String),
    UnknownColor,
    UnknownVariant,
    OtherSwitch,
    Island,
    SomeSelectors,
    Borrowed,
    OtherPages,
    DoesNotWin,
    NeedsAnother,
    Disabled,
    NoToken,
    Withheld(String),
}

impl Left {
    /// Whether nothing shows that it would render differently, so that a person may take the risk.
    pub fn is_doubt(&self) -> bool {
        matches!(self, Self::PossibleRival(..) | Self::OpenList | Self::Unread(_))
    }

    /// What follows "N pairs".
    pub fn describe(&self) -> String {
        match self {
            Self::Rival(..) => "whose override also beats another rule for the element",
            Self::PossibleRival(..) => {
                "whose override also beats a rule that may be for the same element"
            }
            Self::OtherClass => "whose dark: class also beats another class of the element",
            Self::OpenList => "whose element may get more classes from elsewhere",
            Self::Unread(name) => return format!("on a page with {name}, which cannot be read"),
            Self::OtherSwitch => "whose override is not switched on exactly when the theme is",
            Self::UnknownColor => "with a colour that is not known: Tailwind is not installed, its config has to be run, or a rule changes the variable",
            Self::UnknownVariant => "whose dark: variant is more than one selector, or is set in a preset",
            Self::Island => "that may lie in a part of a page with a theme of its own",
            Self::SomeSelectors => "whose rule and override do not have the same selectors",
            Self::Borrowed => "whose rule is extended, or used as a mixin",
            Self::OtherPages => "whose rule and override are not loaded by the same pages",
            Self::DoesNotWin => "whose override is not known to win",
            Self::NeedsAnother => "that would lose to the override of a pair that is left",
            Self::Disabled => "under a disable comment",
            Self::NoToken => "that no token fits",
            Self::Withheld(reason) => return format!("where the token may not go: {reason}"),
        }
        .to_owned()
    }
}

impl Pair {
    fn new(file: usize, node: NodeId, span: Span, sheet: &Sheet) -> Self {
        Self {
            file,
            node,
            span,
            token: None,
            colors: Vec::new(),
            role: Role::of_property(&sheet.property(node)),
            is_for_hover: false,
            overrides: Vec::new(),
            needs: Vec::new(),
            left: None,
            doubt: None,
        }
    }

    /// Keeps the first reason.
    pub fn leave(&mut self, reason: Left) {
        let slot = if reason.is_doubt() { &mut self.doubt } else { &mut self.left };
        slot.get_or_insert(reason);
    }
}

/// A literal, or a token that has the same value all over a page.
#[derive(Clone, Copy)]
enum Paint<'a> {
    Literal(Color),
    Token(&'a str),
}

impl Scene<'_> {
    fn color(&self, paint: Paint, mode: usize) -> Option<Color> {
        match paint {
            Paint::Literal(color) => Some(color),
            Paint::Token(name) => {
                let token = self.theme.token(name)?;
                let is_steady = !token.caveats.is_redefined && token.caveats.condition.is_none();
                token.paint(mode).filter(|_| is_steady)
            }
        }
    }

    /// How many colours are written for the reference theme, which collapsing does not change.
    pub fn size(&self) -> usize {
        let count = |Source { sheet, .. }: &Source| {
            let holds_color = |id: NodeId| match sheet.class(id) {
                Some(class) => !class.is_dark,
                None => {
                    property::takes_color(&sheet.property(id))
                        && !sheet.head(id).starts_with("--")
                        && sheet.named_themes(id).is_empty()
                }
            };
            sheet
                .ids()
                .filter(|&id| sheet.node(id).kind == Kind::Declaration && holds_color(id))
                .count()
        };
        self.sources.iter().filter(|source| source.is_editable).map(count).sum()
    }

    /// Every pair. With `takes_doubts`, only what is seen to stand in the way leaves one.
    pub fn pairs(&self, takes_doubts: bool) -> Vec<Pair> {
        let declarations = declarations::Declarations::of(self);
        let mut pairs = stylesheets::pairs(self, &declarations);
        classes::add_pairs(self, &declarations, &mut pairs);
        for pair in pairs.iter_mut().filter(|_| !takes_doubts) {
            pair.left = pair.left.take().or(pair.doubt.take());
        }
        pairs
    }
}

/// Leaves each pair that needs one that is left.
pub fn settle(pairs: &mut [Pair]) {
    let mut needed_by = vec![Vec::new(); pairs.len()];
    for (index, pair) in pairs.iter().enumerate() {
        pair.needs.iter().for_each(|&other| needed_by[other].push(index));
    }
    let mut pending = Vec::from_iter((0..pairs.len()).filter(|&index| pairs[index].left.is_some()));
    while let Some(index) = pending.pop() {
        for &other in &needed_by[index] {
            if pairs[other].left.is_none() {
                pairs[other].left = Some(Left::NeedsAnother);
                pending.push(other);
            }
        }
    }
}

/// Takes these overrides out of one file.
pub fn remove(sheet: &Sheet, overrides: &FxHashSet<NodeId>) -> Vec<Edit> {
    let (classes, statements): (Vec<NodeId>, Vec<NodeId>) =
        overrides.iter().partition(|&&id| sheet.class(id).is_some());
    let mut edits = removal::edits(sheet, &statements);
    edits.extend(classes::removals(sheet, &classes));
    edits
}
