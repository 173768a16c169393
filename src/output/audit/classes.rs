//! What Tailwind's classes add to the audit. `bg-gray-100` is a colour that no theme can change.

use rustc_hash::FxHashSet;

use super::{NEARLY_EQUAL, Status};
use crate::base::color::Color;
use crate::judging::context::Context;
use crate::judging::lint::{Linted, Linter};
use crate::judging::safety::class_rivals;
use crate::model::finding::{Finding, Rule};
use crate::model::syntax::classes::{
    Colors, Tailwind, Value, order_keeping_name, utilities::Utility,
};
use crate::model::syntax::{Content, Sheet, Site};
use crate::model::theme::{REFERENCE, Theme};

#[derive(Default)]
pub struct ClassSurvey {
    /// The classes for colours that exist, or that are written whether or not Tailwind knows them.
    pub words: FxHashSet<String>,
    /// How many classes name a colour whose value could not be read.
    pub unknown: usize,
    /// The file's Tailwind is not installed.
    pub lacks_palette: bool,
    pub has_dark_variant: bool,
    /// The grey that version 3 gives a border without a class for its colour.
    pub default_border: Option<Color>,
}

/// A colour's use in a class that is not for the dark theme alone.
pub struct ClassUse {
    pub utility: &'static Utility,
    /// An opacity would go with the token's class.
    pub has_opacity: bool,
    /// If it has a rival, the name that its token's class needs.
    pub order_keeping_name: Option<String>,
}

impl ClassSurvey {
    pub fn of(sheet: &Sheet) -> Self {
        let Some(tailwind) = &sheet.tailwind else { return Self::default() };
        let mut words: FxHashSet<String> = tailwind
            .words_in(sheet.text)
            .map(|(utility, value)| format!("{utility}-{value}"))
            .collect();
        if sheet.classes().next().is_none() {
            return Self { words, ..Self::default() };
        }
        words.extend(tailwind.taken.iter().cloned());
        let scales = tailwind.scales.values().chain([&tailwind.colors]).flat_map(Colors::iter);
        // A new name never ends in a number, so a ramp's steps can be left out.
        for (name, _) in scales.filter(|(name, _)| !name.ends_with(|c: char| c.is_ascii_digit())) {
            words.extend(["bg", "text", "border"].map(|utility| format!("{utility}-{name}")));
        }
        let named = sheet.classes().filter(|(_, class)| class.utility.is_some());
        Self {
            words,
            unknown: named.filter(|(_, class)| class.value == Value::Unknown).count(),
            lacks_palette: !tailwind.has_palette,
            has_dark_variant: sheet.classes().any(|(_, class)| class.is_dark),
            default_border: default_border(tailwind),
        }
    }
}

fn default_border(tailwind: &Tailwind) -> Option<Color> {
    let border = Utility::named("border").filter(|_| !tailwind.is_modern)?;
    match (tailwind.color(border, ""), tailwind.colors.get("gray-200")?) {
        (None, Value::BuiltIn(color) | Value::Fixed(color)) => Some(*color),
        _ => None,
    }
}

/// Says why classes are missing from the counts, if any are.
pub fn warning<'a>(surveys: impl Iterator<Item = &'a ClassSurvey> + Clone) -> Option<String> {
    let unknown: usize = surveys.clone().map(|survey| survey.unknown).sum();
    let cause = match surveys.filter(|survey| survey.unknown > 0).any(|own| own.lacks_palette) {
        true => "their values are in the tailwindcss package; install the project's packages",
        false => "Tailwind's config does not give them a value that can be read as text",
    };
    let count = crate::base::text::counted(unknown, "use");
    (unknown > 0).then(|| format!("{count} of Tailwind's colours could not be counted: {cause}"))
}

impl ClassUse {
    pub fn at(context: &Context, site: &Site) -> Option<Self> {
        let sheet = context.sheet;
        let class = sheet.class(site.node).filter(|class| !class.is_dark)?;
        let utility = sheet.tailwind.as_ref()?.utility(class.utility.as_ref()?)?;
        let is_wash = class.wash(sheet.text).is_some();
        let needs_order = matches!(site.content, Content::Palette(_))
            && !is_wash
            && !class_rivals(context, class).is_empty();
        let replaced = class.color_name(sheet.text).filter(|_| needs_order);
        Some(Self {
            utility,
            has_opacity: class.has_opacity && !is_wash,
            order_keeping_name: replaced.map(order_keeping_name),
        })
    }
}

/// Each class that names a fixed colour, with that colour and what can be done about it.
pub fn palette_uses<'a>(
    linter: &'a Linter,
    linted: &'a Linted,
) -> impl Iterator<Item = (&'a Site<'a>, Color, Status)> {
    let (sheet, settings) = (&linted.sheet, linter.settings);
    sheet.sites.iter().filter_map(move |site| {
        let Content::Palette(color) = site.content else { return None };
        let color = sheet.class(site.node)?.wash(sheet.text).unwrap_or(color);
        let first = linted.findings.partition_point(|finding| finding.span.start < site.span.start);
        let is_here = |finding: &&Finding| finding.span.start == site.span.start;
        let mut here = linted.findings[first..].iter().take_while(is_here);
        let status = match here.find(|finding| finding.rule == Rule::NoPaletteClass) {
            Some(finding) => Status::of(finding),
            None => status_of(color, &linter.indexed.theme),
        };
        let is_allowed =
            settings.allowed_colors.contains(&color) || settings.allows_property(&site.property);
        (color.alpha > 0 && !is_allowed).then_some((site, color, status))
    })
}

/// For a class that no rule reports.
fn status_of(color: Color, theme: &Theme) -> Status {
    let is_near = |own: Color| own.alpha == color.alpha && own.distance(color) <= NEARLY_EQUAL;
    if !theme.with_color(color).is_empty() {
        Status::NeedsDecision
    } else if theme.tokens.iter().filter_map(|token| token.color(REFERENCE)).any(is_near) {
        Status::NearToken
    } else {
        Status::Undeclared
    }
}
