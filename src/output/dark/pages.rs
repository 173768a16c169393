//! A site's pages, and the CSS that browsers get for them.

use std::path::PathBuf;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::custom_properties::CustomProperties;
use super::rules::{self, Rule};
use crate::base::color::Color;
use crate::base::text::split_top_level;
use crate::model::syntax::selector::{Depth, Part};
use crate::model::syntax::{self, Sheet, Syntax};

#[derive(Default)]
pub struct Pages {
    pub pages: Vec<Page>,
    /// Each once, however many pages load it.
    pub sheets: Vec<PageSheet>,
}

pub struct Page {
    /// From the project's root, as all paths here are.
    pub path: PathBuf,
    /// Indexes into `Pages::sheets`, in the order of the cascade.
    pub sheets: Vec<usize>,
    pub unread: Vec<Unread>,
    /// The sheets that it loads after the built theme, and which so beat their own overrides.
    pub after_theme: Vec<usize>,
    pub has_iframe: bool,
}

/// A stylesheet whose colours are not known.
#[derive(Clone, PartialEq)]
pub struct Unread {
    /// Its URL or path.
    pub name: String,
    pub why: String,
}

pub struct PageSheet {
    pub path: PathBuf,
    pub css: String,
    pub origin: SheetKind,
}

#[derive(Clone, PartialEq)]
pub enum SheetKind {
    /// With a piece of the `href` of the `<link>` that brings it in.
    Linked(String),
    /// A script imports it, or the config says that every page has it.
    Bundled,
    StyleElement,
    /// A page's `style` attributes, each as a rule: `[style="color: red"] { color: red }`.
    Attributes,
}

pub struct Parsed<'a> {
    pub sheet: Sheet<'a>,
    pub rules: Vec<Rule>,
}

impl Pages {
    /// One for each sheet. A sheet past the parser's limits is empty; loading it has said so.
    pub fn parse(&self) -> Vec<Parsed<'_>> {
        let parse = |own| {
            let sheet = syntax::parse(own, Syntax::CSS).unwrap_or_else(|_| Sheet::new(""));
            Parsed { rules: rules::read(&sheet, &[]), sheet }
        };
        self.sheets.iter().map(|own| parse(own.css.as_str())).collect()
    }

    /// One order of all sheets that agrees with every page's, as far as those agree with each other.
    pub fn order(&self) -> Vec<usize> {
        let (mut order, mut placed) = (Vec::new(), FxHashSet::default());
        for page in &self.pages {
            for (position, &sheet) in page.sheets.iter().enumerate() {
                if !placed.insert(sheet) {
                    continue;
                }
                let later = &page.sheets[position + 1..];
                let before = order.iter().position(|own| later.contains(own));
                order.insert(before.unwrap_or(order.len()), sheet);
            }
        }
        order
    }
}

/// Tells the rules that would also style a page which does not load their sheet. One file holds
/// the overrides for all pages, so those of `a.css` reach a page that has only `b.css`.
pub struct OtherPages<'a> {
    pages: &'a Pages,
    /// The sheets that name each class and id.
    named_in: FxHashMap<&'a Part, FxHashSet<usize>>,
}

impl<'a> OtherPages<'a> {
    pub fn of(pages: &'a Pages, parsed: &'a [Parsed]) -> Self {
        let mut named_in: FxHashMap<&Part, FxHashSet<usize>> = FxHashMap::default();
        for (index, own) in parsed.iter().enumerate() {
            let selectors = own.rules.iter().flat_map(|rule| rule.context.selectors());
            for part in selectors.flat_map(|own| own.parts()).filter(|part| part.is_class_or_id()) {
                named_in.entry(part).or_default().insert(index);
            }
        }
        Self { pages, named_in }
    }

    /// The sheets of the pages that lack this one. A page that links to nothing, as a server's
    /// error page does, is no reason to limit the rules of a site's main stylesheet.
    pub fn sheets_without(&self, sheet: usize) -> FxHashSet<usize> {
        let is_inline = |own: usize| {
            matches!(self.pages.sheets[own].origin, SheetKind::StyleElement | SheetKind::Attributes)
        };
        let others = self.pages.pages.iter().filter(|page| {
            !page.sheets.contains(&sheet) && !page.sheets.iter().copied().all(is_inline)
        });
        others.flat_map(|page| &page.sheets).copied().collect()
    }

    /// Whether those sheets know every class and id of one of the rule's selectors.
    pub fn may_match(&self, rule: &Rule, sheets: &FxHashSet<usize>) -> bool {
        let is_known = |part| self.named_in.get(part).is_some_and(|own| !own.is_disjoint(sheets));
        let mut selectors = rule.context.selectors().iter();
        !sheets.is_empty()
            && selectors.any(|own| own.parts().filter(|part| part.is_class_or_id()).all(is_known))
    }
}

/// The page's own colours in the light theme. `None` where no rule gives one.
#[derive(Clone, Copy, Default)]
pub struct PageColors {
    pub background: Option<Color>,
    pub text: Option<Color>,
}

impl PageColors {
    /// `rules` are in the order of the cascade. The body's colours cover the root's.
    pub fn of<'a>(rules: impl Iterator<Item = &'a Rule>, properties: &CustomProperties) -> Self {
        let (mut root, mut body) = (Self::default(), Self::default());
        for rule in rules.filter(|rule| rule.is_for_page()) {
            let mut subjects =
                rule.context.selectors().iter().filter_map(|own| own.compounds.last());
            let is_body = subjects.any(|own| own.top_depth() == Some(Depth::Body));
            let colors = if is_body { &mut body } else { &mut root };
            for declaration in &rule.declarations {
                let by_variable = || {
                    let value = properties.filled_in(&declaration.value)?;
                    split_top_level(&value, b' ').into_iter().find_map(Color::parse)
                };
                let color = declaration.literals.first().map(|own| own.color).or_else(by_variable);
                let color = color.filter(|color| color.alpha > 0);
                match declaration.property.as_str() {
                    "color" => colors.text = color.or(colors.text),
                    "background" | "background-color" => {
                        colors.background = color.or(colors.background);
                    }
                    _ => {}
                }
            }
        }
        body.or(root)
    }

    pub fn or(self, other: Self) -> Self {
        Self { background: self.background.or(other.background), text: self.text.or(other.text) }
    }

    /// Those that most pages have.
    pub fn commonest(all: &[Self]) -> Self {
        let mut counts: IndexMap<_, usize> = IndexMap::new();
        all.iter().for_each(|own| *counts.entry((own.background, own.text)).or_default() += 1);
        let most = counts.into_iter().rev().max_by_key(|(_, count)| *count);
        most.map_or_else(Self::default, |((background, text), _)| Self { background, text })
    }
}
