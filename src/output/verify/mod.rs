//! The report of `theme verify`: one finding for each declaration, however often it was seen.

pub mod html;
pub mod mend;
pub mod record;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::rc::Rc;

use indexmap::IndexMap;

use crate::base::color::AA;
use crate::base::text::{Span, counted, var};
use crate::judging::context::Context;
use crate::judging::verify::blame::Side;
use crate::judging::verify::{Fault, Pair, Problem, Sighting, suggest};
use crate::model::finding::{Finding, Reason, Rule, Severity, Suggestion};
use crate::model::rendered::{Rect, State};
use crate::model::role::Role;
use crate::model::syntax::{Kind, Sheet, Syntax};
use crate::model::theme::{REFERENCE, Theme, TokenId};

/// A declaration in a file of the project, or else in a stylesheet at a URL.
#[derive(Clone)]
pub struct Place {
    pub path: PathBuf,
    pub text: Rc<str>,
    /// Empty for a colour that nobody wrote.
    pub span: Span,
    /// It is not minified, ignored or installed.
    pub is_own: bool,
}

impl Place {
    pub fn syntax(&self) -> Syntax {
        // At a URL, the text is a stylesheet even where the address is a page's.
        if self.path.is_absolute() { Syntax::of_any(&self.path) } else { Syntax::CSS }
    }
}

pub struct Screenshot {
    pub mode: usize,
    /// In base64.
    pub webp: String,
    pub area: Rect,
}

/// All the sightings that one change would mend.
pub struct Group {
    pub place: Place,
    /// Each with the index of its page.
    pub sightings: Vec<(usize, Sighting)>,
}

/// The groups by file, offset, and what else tells two at one place apart.
#[derive(Default)]
pub struct Groups(IndexMap<(PathBuf, usize, String), Group>);

impl Groups {
    pub fn add(&mut self, page: usize, sighting: Sighting, place: Place) {
        let mut kind = match &sighting.problem {
            Problem::Colors { .. } => String::new(),
            Problem::Undefined { name } => name.clone(),
            Problem::Changed { before, after, .. } => format!("{} {before} {after}", sighting.mode),
        };
        if place.span.start == place.span.end {
            kind += sighting.label.split([' ', '.', '#']).next().unwrap_or_default();
        }
        // Styles that a script made have no file, and one address holds many such sheets.
        if let Some(culprit) = sighting.culprit.as_ref().filter(|_| !place.path.is_absolute()) {
            kind.extend([&*culprit.selector, &culprit.value]);
        }
        let key = (place.path.clone(), place.span.start, kind);
        let group = self.0.entry(key).or_insert_with(|| Group { place, sightings: Vec::new() });
        group.sightings.push((page, sighting));
    }

    /// In the order of their files and lines.
    pub fn sorted(mut self) -> Vec<Group> {
        self.0.sort_keys();
        self.0.into_values().collect()
    }
}

/// What the messages call things.
pub struct Names<'a> {
    pub theme: &'a Theme,
    /// For each mode.
    pub modes: Vec<&'a str>,
    pub pages: Vec<&'a str>,
}

impl Group {
    /// The worst sighting, and of those as bad the first.
    pub fn example(&self) -> &(usize, Sighting) {
        let mildness = |(_, sighting): &&(usize, Sighting)| match &sighting.problem {
            Problem::Colors { fault, .. } => (Some(*fault), sighting.state),
            _ => (None, sighting.state),
        };
        self.sightings.iter().min_by_key(mildness).unwrap_or(&self.sightings[0])
    }

    /// `None` for what is no concern of the project's. `context` is that of the place's file.
    pub fn finding(&self, context: &Context, names: &Names) -> Option<Finding> {
        let (page, example) = self.example();
        let when = format!("{}{}", names.modes[example.mode], example.state.as_clause());
        let (sheet, span) = (context.sheet, self.place.span);
        let starts_here =
            |&id: &_| sheet.node(id).head.start == span.start && sheet.node(id).kind != Kind::Root;
        let node = sheet.ids().find(starts_here).filter(|_| span.start < span.end);
        let mut suggestions = Vec::new();
        let (rule, severity, mut message) = match &example.problem {
            Problem::Colors { fault, pair, side } => {
                if let Some(node) = node {
                    suggestions = suggest::tokens(context, node, example.mode, pair, *side);
                }
                let severity =
                    if *fault == Fault::BelowAa { Severity::Warning } else { Severity::Error };
                let mut message = describe(*fault, pair, *side, &when, names.modes[REFERENCE]);
                if example.culprit.is_none() {
                    let property = if *side == Side::Text { "color" } else { "background" };
                    message += &format!("; no stylesheet sets its {property}");
                }
                let variable = example.culprit.as_ref().and_then(|own| var::name_in(&own.value));
                let token = variable.and_then(|name| names.theme.token(name));
                if let Some(token) =
                    token.filter(|own| own.value(example.mode) == own.value(REFERENCE))
                {
                    message += &format!("; {} is the same in both", token.name);
                }
                if let Some(best) = suggestions.first() {
                    message += &format!("; use {}", names.theme.tokens[best.token].shown());
                }
                (Rule::NoBrokenTheme, severity, message)
            }
            Problem::Undefined { name } => {
                let mut message = format!("{name} is not defined{}", self.modes_if_not_all(names));
                if let Some(token) = meant(names.theme, name) {
                    message += &format!("; did you mean {}?", names.theme.tokens[token].name);
                    let reason = Reason::Because("its name is spelt nearly the same");
                    suggestions.push(Suggestion {
                        token,
                        distance: 0.0,
                        reason,
                        replacement: None,
                    });
                }
                (
                    Rule::NoUnknownVariable,
                    self.severity_of_undefined(name, sheet, names.theme)?,
                    message,
                )
            }
            Problem::Changed { property, before, after } => {
                let severity =
                    if example.mode == REFERENCE { Severity::Error } else { Severity::Warning };
                (
                    Rule::ChangedColor,
                    severity,
                    format!("In {when}, {property} changed from {before} to {after}"),
                )
            }
        };
        message += if message.ends_with('?') { " " } else { ". " };
        message += &self.count(&example.label, names.pages[*page]);

        Some(Finding { severity, node, suggestions, ..Finding::new(rule, span, 0, message) })
    }

    fn count(&self, label: &str, page: &str) -> String {
        let elements: BTreeSet<(usize, u64)> =
            self.sightings.iter().map(|(page, own)| (*page, own.element)).collect();
        let pages: BTreeSet<usize> = elements.iter().map(|(page, _)| *page).collect();
        match (elements.len(), pages.len()) {
            (1, _) => format!("Seen on 1 element, {label} in {page}"),
            (count, 1) => format!("Seen on {count} elements, such as {label} in {page}"),
            (count, pages) => format!(
                "Seen on {count} elements of {}, such as {label} in {page}",
                counted(pages, "page")
            ),
        }
    }

    fn modes(&self) -> BTreeSet<usize> {
        self.sightings.iter().map(|(_, own)| own.mode).collect()
    }

    fn modes_if_not_all(&self, names: &Names) -> String {
        let modes: Vec<&str> = self.modes().into_iter().map(|mode| names.modes[mode]).collect();
        let state = self.sightings.iter().map(|(_, own)| own.state).min().unwrap_or(State::Rest);
        let which = if modes.len() < names.modes.len() {
            format!(" in {}", modes.join(" and "))
        } else {
            String::new()
        };
        format!(" where it is used{which}{}", state.as_clause())
    }

    /// A framework leaves variables undefined on purpose, for its users to set.
    fn severity_of_undefined(&self, name: &str, sheet: &Sheet, theme: &Theme) -> Option<Severity> {
        let property = self.example().1.culprit.as_ref().map_or("", |own| &own.property);
        let is_color = property.starts_with("--")
            || property.ends_with("color")
            || Role::of_property(property).is_some();
        let has_licence = sheet.text[..sheet.text.floor_char_boundary(64)].contains("/*!");
        if theme.token(name).is_some() || meant(theme, name).is_some() {
            Some(Severity::Error)
        } else if !self.place.is_own && (self.place.path.is_absolute() || has_licence) {
            None
        } else {
            Some(if is_color && !has_licence { Severity::Error } else { Severity::Warning })
        }
    }
}

/// The token that an undefined name is a slip for.
fn meant(theme: &Theme, name: &str) -> Option<TokenId> {
    let most_typos = if name.len() < 14 { 1 } else { 2 };
    let typos = |id: &TokenId| strsim::osa_distance(name, &theme.tokens[*id].name);
    (0..theme.tokens.len())
        .min_by_key(typos)
        .filter(|id| (1..=most_typos).contains(&typos(id)) && name.len() > 5)
}

fn describe(fault: Fault, pair: &Pair, side: Side, when: &str, reference: &str) -> String {
    let (front, back) = (pair.themed.front, pair.themed.back);
    let subject = if side == Side::Text { "This text" } else { "Text on this fill" };
    let ratios = format!(
        "{front} on {back} is {:.2}:1, and was {:.2}:1 in {reference}",
        pair.themed.contrast(),
        pair.reference.contrast()
    );
    match fault {
        Fault::Unreadable => format!("{subject} is unreadable in {when}: {ratios}"),
        Fault::BelowAa => format!("{subject} falls below {AA}:1 in {when}: {ratios}"),
        Fault::LightPage => format!("The page stays light in {when}: its background is {front}"),
        Fault::LightPatch => format!("This fill is a light patch in {when}: {front} on {back}"),
    }
}
