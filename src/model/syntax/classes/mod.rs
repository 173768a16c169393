//! Tailwind's utility classes, as declarations.
//!
//! In `hover:bg-[#2457d6]/50` the variants are `hover:`, the utility is `bg`, the value is
//! `#2457d6`, and the class has an opacity. The site is `bg-[#2457d6]`, since a fix may rename it.
//! In `shadow-[0_1px_#000]` the site is the colour alone.

mod setup;
pub mod utilities;

use std::path::Path;

use indexmap::IndexMap;

use super::embedded::Embedded;
use super::scanner::Scanner;
use super::{Content, Dialect, Import, Kind, NodeId, Obstacle, Sheet, Syntax, VarUse};
use crate::base::color::Color;
use crate::base::text::{Span, split_name, split_top_level};
pub use setup::{Named, Setups, Tailwind};
use utilities::Utility;

/// A string of classes.
pub struct ClassList {
    pub span: Span,
    pub comment_at: Option<usize>,
    /// The choices that lead to it, each with the branch taken. Lists in two branches never meet.
    pub branches: Vec<(usize, usize)>,
}

/// How a fix has to be written in a class.
pub struct Class {
    /// All of it, with its variants and its opacity.
    pub span: Span,
    /// It is in `@apply`, and not on an element.
    pub is_applied: bool,
    /// `false` in an `@apply` that is built without the theme, where `bg-brand` stops the build.
    pub knows_theme: bool,
    /// With its prefix. `None` where the colour is replaced in place.
    pub utility: Option<String>,
    /// It has `/50`, or a class such as `bg-opacity-50` may go with it.
    pub has_opacity: bool,
    pub is_dark: bool,
}

/// Whether a project's own rule for this class could collide with a utility that sets a colour.
pub fn is_like_utility(class: &str) -> bool {
    class.match_indices('-').any(|(at, _)| utilities::split(&class[at + 1..]).is_some())
        || utilities::split(class).is_some()
}

struct Parsed<'a> {
    written: &'a str,
    list: &'a ClassList,
    variants: &'a str,
    /// From the utility to the end of the value.
    whole: &'a str,
    /// Without its prefix; empty in `[color:#fff]`.
    utility: &'a str,
    /// With its brackets, if it has any.
    value: &'a str,
    has_opacity: bool,
}

/// Past this many classes on one element, none is compared with the others, and none is fixed.
const MOST_COMPARED: usize = 500;

pub(super) fn add(
    sheet: &mut Sheet,
    tailwind: &Tailwind,
    lists: &[ClassList],
    merges: bool,
    parent: NodeId,
) {
    let text = sheet.text;
    let mut all: Vec<Parsed> = Vec::new();
    for list in lists {
        all.extend(
            list.span.of(text).split_whitespace().filter_map(|class| parse(class, list, tailwind)),
        );
    }
    // Classes that hold together are one block, so that text is seen with its background.
    let mut blocks: IndexMap<(&str, &[_]), Vec<&Parsed>> = IndexMap::new();
    for class in &all {
        blocks.entry((class.variants, &class.list.branches)).or_default().push(class);
    }
    let base = blocks.shift_remove(&("", &[][..])).unwrap_or_default();
    let declare = |sheet: &mut Sheet, class: &Parsed, block: NodeId| {
        let has_rival = all.len() > MOST_COMPARED
            || all.iter().any(|other| class.competes_with(other, merges, tailwind));
        class.declare(sheet, tailwind, has_rival, block);
    };
    base.into_iter().for_each(|class| declare(sheet, class, parent));
    for ((variants, _), classes) in blocks {
        let block = sheet.open_named(parent, Span::of_slice(text, variants));
        classes.into_iter().for_each(|class| declare(sheet, class, block));
        sheet.close(block);
    }
}

/// Adds the classes of each `@apply` in the file's stylesheets.
pub(super) fn add_applied(
    sheet: &mut Sheet,
    tailwind: &Tailwind,
    setups: &dyn Setups,
    file: &Path,
) {
    // Each `<style>` of a component is built on its own, with its own `@reference`.
    for root in Vec::from_iter(sheet.roots()) {
        let at_rules = |names: &[&str]| -> Vec<NodeId> {
            (root..sheet.node(root).end).filter(|&id| names.contains(&sheet.head(id))).collect()
        };
        let applies = at_rules(&["@apply"]);
        if applies.is_empty() {
            continue;
        }
        let imports = at_rules(&["@import", "@reference"]).into_iter();
        let imports: Vec<&str> = imports.map(|id| Import::parse(sheet.value(id)).target).collect();
        let knows_theme = !tailwind.is_modern || setups.applies_theme(file, &imports);
        for id in applies {
            let node = *sheet.node(id);
            if node.kind != Kind::AtRule {
                continue;
            }
            let Span { start, end } = node.value;
            let block = sheet.open_named(node.parent, Span::new(start, start));
            let list = ClassList { span: node.value, comment_at: Some(end), branches: Vec::new() };
            add(sheet, tailwind, &[list], false, block);
            sheet.close(block);
            for added in block..sheet.ids().end {
                let embedded = sheet.embedded.get_mut(&added);
                if let Some(class) = embedded.and_then(|embedded| embedded.class.as_mut()) {
                    (class.is_applied, class.knows_theme) = (true, knows_theme);
                }
            }
        }
    }
}

fn parse<'a>(class: &'a str, list: &'a ClassList, tailwind: &Tailwind) -> Option<Parsed<'a>> {
    let last = *split_top_level(class, b':').last()?;
    let variants = &class[..class.len() - last.len()];
    let parts = split_top_level(last.trim_matches('!'), b'/');
    let (whole, has_opacity) = (parts[0], parts.len() > 1);
    let (utility, value) = match whole.starts_with('[') {
        true => ("", whole),
        false => utilities::split(whole.strip_prefix(&tailwind.prefix)?)?,
    };
    Some(Parsed { written: class, list, variants, whole, utility, value, has_opacity })
}

impl<'a> Parsed<'a> {
    /// What is in the brackets, without a `color:` hint.
    fn arbitrary(&self) -> Option<&'a str> {
        let inside = self.value.strip_prefix(['[', '('])?.strip_suffix([']', ')'])?;
        Some(inside.strip_prefix("color:").filter(|_| !self.utility.is_empty()).unwrap_or(inside))
    }

    fn color(&self) -> Option<Color> {
        Color::parse(&self.arbitrary()?.replace('_', " ")).filter(|_| !self.utility.is_empty())
    }

    fn sets_color(&self, tailwind: &Tailwind) -> bool {
        match self.arbitrary() {
            Some(inside) => self.color().is_some() || inside.contains("--"),
            None => tailwind.names_color(self.value),
        }
    }

    /// Of two classes for one property, the winner depends on their names, which a fix changes.
    fn competes_with(&self, other: &Self, merges: bool, tailwind: &Tailwind) -> bool {
        let is_excluded = self.list.branches.iter().any(|(choice, branch)| {
            other.list.branches.iter().any(|(own, others)| own == choice && others != branch)
        });
        (self.utility, self.variants) == (other.utility, other.variants)
            && self.value != other.value
            && !merges
            && !is_excluded
            && other.sets_color(tailwind)
    }

    fn declare(&self, sheet: &mut Sheet, tailwind: &Tailwind, has_rival: bool, block: NodeId) {
        let text = sheet.text;
        let (mut property, mut value) = (
            Utility::named(self.utility).map_or("", |utility| utility.property),
            self.arbitrary().unwrap_or(self.value),
        );
        if self.utility.is_empty() {
            let Some(declaration) = value.split_once(':') else { return };
            (property, value) = declaration;
        }
        let is_whole = self.color().is_some() || self.arbitrary().is_none();
        if self.arbitrary().is_none() && !tailwind.names_color(value) {
            return;
        }
        if !is_whole && self.utility == "bg" && value.contains("gradient(") {
            property = "background-image";
        }
        let opacity_class = format!(
            "{}-opacity-",
            split_name(self.utility).0.split('-').next().unwrap_or_default()
        );
        let class = Class {
            span: Span::of_slice(text, self.written),
            is_applied: false,
            knows_theme: true,
            utility: is_whole.then(|| [&tailwind.prefix, self.utility].concat()),
            has_opacity: self.has_opacity
                || (is_whole && !tailwind.is_modern && text.contains(&opacity_class)),
            is_dark: self.variants.split(':').any(|variant| variant == "dark"),
        };
        let (whole, span) = (Span::of_slice(text, self.whole), Span::of_slice(text, value));
        let embedded = Embedded {
            property: property.to_owned(),
            comment_at: self.list.comment_at,
            sites: Some(Vec::new()),
            class: Some(class),
        };
        let id = sheet.declare(block, Span::new(whole.start, whole.start), span, embedded);
        let obstacle = has_rival.then_some(Obstacle::RivalClass);

        if let Some(color) = self.color() {
            sheet.add_site(id, whole, Content::Color(color), obstacle);
        } else if let Some(&color) = tailwind.palette.get(value).filter(|_| is_whole) {
            sheet.add_site(id, whole, Content::Palette(color), obstacle);
        } else if is_whole {
            // A colour of the theme follows it. Any other is a partner that stays as it is.
            if tailwind.named.values().all(|named| named.color != value)
                && !["transparent", "current", "inherit"].contains(&value)
            {
                sheet.add_site(id, whole, Content::Reference, Some(Obstacle::Computed));
            }
        } else if let Some(at) = value.find("--") {
            let name = Span::of_slice(text, split_name(&value[at..]).0);
            sheet.var_uses.push(VarUse { span, name, fallback: None, node: id });
        }
        if !is_whole {
            add_inner_sites(sheet, id, property, span, obstacle);
        }
    }
}

/// Finds the colours in a longer value by reading it as CSS, where `_` is a space.
fn add_inner_sites(
    sheet: &mut Sheet,
    id: NodeId,
    property: &str,
    value: Span,
    obstacle: Option<Obstacle>,
) {
    let css = format!("{property}:{}", value.of(sheet.text).replace('_', " "));
    let Ok(alone) = super::parse(&css, Syntax::CSS) else { return };
    for site in alone.sites.iter().filter(|site| site.color().is_some()) {
        let moved = |offset: usize| value.start + offset - (property.len() + 1);
        let obstacle = obstacle.or(site.obstacle).or_else(|| alone.declaration_obstacle(site.node));
        sheet.add_site(
            id,
            Span::new(moved(site.span.start), moved(site.span.end)),
            site.content,
            obstacle,
        );
    }
}

impl ClassList {
    /// The static parts of a template, without the classes that an interpolation completes.
    pub fn without_interpolations(self, text: &str) -> Vec<Self> {
        let scanner =
            Scanner { bytes: &text.as_bytes()[..self.span.end], dialect: Dialect::Template };
        let (mut parts, mut start, mut is_first) = (Vec::new(), self.span.start, true);
        while start <= self.span.end {
            let mut part = Span::new(start, self.span.end).of(text);
            let hole = part.find("${");
            part =
                hole.map_or(part, |at| part[..at].trim_end_matches(|c: char| !c.is_whitespace()));
            if !std::mem::take(&mut is_first) {
                part = part.trim_start_matches(|c: char| !c.is_whitespace());
            }
            if !part.is_empty() {
                parts.push(Self {
                    span: Span::of_slice(text, part),
                    comment_at: self.comment_at,
                    branches: self.branches.clone(),
                });
            }
            let Some(at) = hole else { break };
            start = scanner.interpolation_end(start + at + 1);
        }
        parts
    }
}
