//! Tailwind's utility classes, as declarations.
//!
//! In `hover:bg-[#2457d6]/50` the variants are `hover:`, the utility is `bg`, the value is
//! `#2457d6`, and the class has an opacity. The site is `bg-[#2457d6]`, since a fix may rename it.
//! In `shadow-[0_1px_#000]` the site is the colour alone.

mod class;
mod colors;
pub mod rivals;
mod setup;
pub mod utilities;

use std::path::Path;

use indexmap::IndexMap;

use super::embedded::Embedded;
use super::scanner::Scanner;
use super::{Content, Dialect, Import, Kind, NodeId, Obstacle, Sheet, Syntax, VarUse};
use crate::base::color::Color;
use crate::base::limits;
use crate::base::text::{Span, split_name, split_top_level};
pub use class::Class;
pub use colors::{Colors, Value, is_in_group};
pub use setup::{Named, Setups, Tailwind, may_have_arbitrary, may_have_named, order_keeping_name};
use utilities::Utility;

/// A string of classes.
pub struct ClassList {
    pub span: Span,
    pub comment_at: Option<usize>,
    /// The choices that lead to it, each with the branch taken. Lists in two branches never meet.
    pub branches: Vec<(usize, usize)>,
}

/// How some strings of classes reach their element. `Class` explains most of the fields.
#[derive(Clone, Copy, Default)]
pub struct Route {
    /// `None` if no other strings are written on the element.
    pub element: Option<Span>,
    /// They pass through a helper that keeps only the last class for each property.
    pub merges: bool,
    /// Nothing shows that they are Tailwind's. Only the classes that name a colour are read.
    pub is_loose: bool,
    pub held_in: Option<Span>,
    pub passed_to: Option<Span>,
    pub open_in: Option<Span>,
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
    opacity: Option<&'a str>,
    /// `None` if the value is in brackets and no colour, such as a length or a whole shadow.
    color: Option<Value>,
}

pub(super) fn add(
    sheet: &mut Sheet,
    tailwind: &Tailwind,
    lists: &[ClassList],
    route: Route,
    parent: NodeId,
) {
    let text = sheet.text;
    let mut all: Vec<Parsed> = Vec::new();
    for list in lists {
        all.extend(
            list.span.of(text).split_whitespace().filter_map(|class| parse(class, list, tailwind)),
        );
    }
    all.retain(|class| !route.is_loose || class.arbitrary().is_none());
    // Classes that hold together are one block, so that text is seen with its background.
    let mut blocks: IndexMap<(&str, &[_]), Vec<&Parsed>> = IndexMap::new();
    for class in &all {
        blocks.entry((class.variants, &class.list.branches)).or_default().push(class);
    }
    let base = blocks.shift_remove(&("", &[][..])).unwrap_or_default();
    let declare = |sheet: &mut Sheet, class: &Parsed, block: NodeId| {
        let Route { is_loose, held_in, passed_to, open_in, .. } = route;
        let described = Class {
            first_list: lists[0].span,
            element: route.element.unwrap_or(lists[0].span),
            is_loose,
            held_in,
            passed_to,
            open_in,
            ..class.describe(text, tailwind)
        };
        let id = sheet.ids().end;
        class.declare(sheet, described, block);
        if all.len() > limits::CLASSES {
            return rivals::add(sheet, id, None);
        }
        for other in all.iter().filter(|other| !route.merges && class.competes_with(other)) {
            let end = Span::of_slice(text, other.opacity.unwrap_or(other.whole)).end;
            rivals::add(sheet, id, Some(Span::new(Span::of_slice(text, other.whole).start, end)));
        }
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
            add(sheet, tailwind, &[list], Route::default(), block);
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

/// `None` for a class that cannot hold a colour.
fn parse<'a>(class: &'a str, list: &'a ClassList, tailwind: &Tailwind) -> Option<Parsed<'a>> {
    if !class.contains(['-', '[']) || !class.starts_with(&tailwind.variant_prefix) {
        return None;
    }
    let last = *split_top_level(class, b':').last()?;
    let variants = &class[..class.len() - last.len()];
    let parts = split_top_level(last.trim_matches('!'), b'/');
    let (whole, opacity) = (parts[0], parts.get(1).copied());
    let (utility, value) = match whole.starts_with('[') {
        true => ("", whole),
        false => utilities::split(whole.strip_prefix(&tailwind.prefix)?)?,
    };
    let mut parsed =
        Parsed { written: class, list, variants, whole, utility, value, opacity, color: None };
    parsed.color = match parsed.arbitrary() {
        Some(_) if utility.is_empty() => None,
        Some(inside) => arbitrary_value(inside),
        None => Some(tailwind.value(utility, value)?),
    };
    Some(parsed)
}

/// The colour in `#fff`, `--card` or `var(--card)`.
fn arbitrary_value(inside: &str) -> Option<Value> {
    if let Some(color) = Color::parse(&inside.replace('_', " ")) {
        return Some(Value::Fixed(color));
    }
    let name =
        inside.strip_prefix("var(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(inside);
    let is_variable = name.starts_with("--") && split_name(name).1.is_empty();
    is_variable.then(|| Value::Variable { name: name.into(), takes_opacity: false })
}

impl<'a> Parsed<'a> {
    /// What is in the brackets, without a `color:` hint.
    fn arbitrary(&self) -> Option<&'a str> {
        let inside = self.value.strip_prefix(['[', '('])?.strip_suffix([']', ')'])?;
        Some(inside.strip_prefix("color:").filter(|_| !self.utility.is_empty()).unwrap_or(inside))
    }

    /// Whether a fix would replace the whole name, and not a colour inside its brackets.
    fn is_whole(&self) -> bool {
        self.arbitrary().is_none() || matches!(self.color, Some(Value::Fixed(_)))
    }

    /// Of two classes for one property, the winner depends on their names, which a fix changes.
    fn competes_with(&self, other: &Self) -> bool {
        let is_excluded = self.list.branches.iter().any(|(choice, branch)| {
            other.list.branches.iter().any(|(own, others)| own == choice && others != branch)
        });
        (self.utility, self.variants) == (other.utility, other.variants)
            && self.value != other.value
            && !is_excluded
            && (other.color.is_some() || other.value.contains("--"))
    }

    /// What the class says by itself.
    fn describe(&self, text: &str, tailwind: &Tailwind) -> Class {
        let family = self.utility.split('-').next().unwrap_or_default();
        let has_opacity_class = || text.contains(&format!("{family}-opacity-"));
        Class {
            span: Span::of_slice(text, self.written),
            variants: Span::of_slice(text, self.variants),
            name: Span::of_slice(text, self.whole),
            opacity: self.opacity.map(|opacity| Span::of_slice(text, opacity)),
            value: self.color.clone().unwrap_or(Value::Unknown),
            utility: self.is_whole().then(|| [&tailwind.prefix, self.utility].concat()),
            list: self.list.span,
            first_list: self.list.span,
            element: self.list.span,
            held_in: None,
            passed_to: None,
            open_in: None,
            is_applied: false,
            is_loose: false,
            knows_theme: true,
            has_opacity: self.opacity.is_some()
                || (self.is_whole() && !tailwind.is_modern && has_opacity_class()),
            has_rival: false,
            rivals: Vec::new(),
            is_dark: self.variants.split(':').any(|variant| variant == "dark"),
        }
    }

    fn declare(&self, sheet: &mut Sheet, class: Class, block: NodeId) {
        let text = sheet.text;
        let (mut property, mut value) = (
            Utility::named(self.utility).map_or("", |utility| utility.property),
            self.arbitrary().unwrap_or(self.value),
        );
        if self.utility.is_empty() {
            let Some(declaration) = value.split_once(':') else { return };
            (property, value) = declaration;
        }
        if !self.is_whole() && self.utility == "bg" && value.contains("gradient(") {
            property = "background-image";
        }
        let (name, span) = (class.name, Span::of_slice(text, value));
        let fixed = class.color();
        let embedded = Embedded {
            property: property.to_owned(),
            comment_at: self.list.comment_at,
            sites: Some(Vec::new()),
            class: Some(class),
        };
        let id = sheet.declare(block, Span::new(name.start, name.start), span, embedded);

        match (fixed, self.arbitrary()) {
            (Some(color), Some(_)) => sheet.add_site(id, name, Content::Color(color), None),
            (Some(color), None) => sheet.add_site(id, name, Content::Palette(color), None),
            // It stays as it is, and what lies on it or behind it has to know that.
            (None, None) if self.color == Some(Value::Unknown) => {
                sheet.add_site(id, name, Content::Reference, Some(Obstacle::Computed));
            }
            (None, None) => {}
            (None, Some(_)) => {
                if let Some(at) = value.find("--") {
                    let name = Span::of_slice(text, split_name(&value[at..]).0);
                    sheet.var_uses.push(VarUse { span, name, fallback: None, node: id });
                }
                add_inner_sites(sheet, id, property, span);
            }
        }
    }
}

/// Whether a string that could hold anything is a list of classes, and names a known colour.
/// `flex bg-red-50 text-red-700` is one, and `Use bg-white for cards.` is not.
pub(super) fn is_like_list(text: &str, tailwind: &Tailwind) -> bool {
    let words = || text.split_whitespace();
    let is_like_class = |word: &str| {
        let outside_brackets = word.split(['[', '(']).next().unwrap_or(word);
        outside_brackets.bytes().all(|byte| {
            byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"-:/.!@*%".contains(&byte)
        }) && !word.starts_with(['.', '/'])
    };
    let list = ClassList { span: Span::default(), comment_at: None, branches: Vec::new() };
    let names_color = |word: &str| {
        let color = parse(word, &list, tailwind).and_then(|class| class.color);
        matches!(color, Some(Value::BuiltIn(_) | Value::Fixed(_) | Value::Variable { .. }))
    };
    text.contains('-')
        && words().all(is_like_class)
        && 2 * words().filter(|word| word.contains('-')).count() >= words().count()
        && words().any(names_color)
}

/// Finds the colours in a longer value by reading it as CSS, where `_` is a space.
fn add_inner_sites(sheet: &mut Sheet, id: NodeId, property: &str, value: Span) {
    let css = format!("{property}:{}", value.of(sheet.text).replace('_', " "));
    let Ok(alone) = super::parse(&css, Syntax::CSS) else { return };
    for site in alone.sites.iter().filter(|site| site.color().is_some()) {
        let moved = |offset: usize| value.start + offset - (property.len() + 1);
        let obstacle = site.obstacle.or_else(|| alone.declaration_obstacle(site.node));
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
