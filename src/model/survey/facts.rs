//! What one file adds to the survey.

use serde::{Deserialize, Serialize};
use std::path::Path;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::cascade::Cascade;
use super::definitions::{Block, Definitions};
use super::habits::{Name, Place};
use super::uses::{self, Surroundings, Use};
use crate::base::color::Color;
use crate::base::text::split_name;
use crate::model::graph::Loads;
use crate::model::role::Role;
use crate::model::syntax::{Audience, Kind, NodeId, Sheet, lexer};

#[derive(Default, Deserialize, Serialize)]
pub struct Facts {
    /// By the token's name.
    pub uses: FxHashMap<Name, Vec<Use>>,
    pub literals: FxHashMap<(Color, Role), u32>,
    pub definitions: Definitions,
    pub cascade: Arc<Cascade>,
    /// The tokens that it uses without a fallback, and so cannot do without.
    pub needed: FxHashSet<Name>,
    pub loads: Arc<Loads>,
    pub notes: Vec<(String, Note)>,
    /// Where Tailwind's classes are read, the classes that its selectors and scripts look for.
    pub classes: FxHashSet<Name>,
}

/// Something that the project says about a name.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub enum Note {
    /// The mixin puts its content block in a rule for this audience.
    WrapsFor(Audience),
    /// The mixin is included in a rule for this audience.
    IncludedFor(Audience),
    /// A style query compares this custom property's text.
    Queried,
    /// Somewhere the preprocessor variable is `none` or a bare number, which few values allow.
    OddValue(String),
    /// The custom property holds channels, which this function wraps.
    WrappedIn(String),
    /// The component puts this class of Tailwind's on the element that takes its caller's classes.
    OwnClass(String),
    /// The component is given this class.
    PassedClass(String),
    /// The project has a function of its own with this name.
    Function,
}

/// Says whether the uses and definitions of a custom property are of interest.
pub type IsWanted<'a> = &'a (dyn Fn(&str) -> bool + Sync);

impl Facts {
    /// `path` is from the project's root. A file without `has_habits` is not the authors' own.
    pub fn of(sheet: &Sheet, path: &Path, has_habits: bool, is_wanted: IsWanted) -> Self {
        let mut facts = Self { cascade: Arc::new(Cascade::of(sheet, path)), ..Self::default() };
        if has_habits {
            facts.count_uses(sheet, path, is_wanted);
            facts.count_literals(sheet);
        }
        if sheet.tailwind.is_some() {
            facts.classes = super::classes::looked_for(sheet);
            facts.notes = [facts.notes, super::classes::shared(sheet, path)].concat();
        }
        let is_limited =
            Audience::of_file(path).is_some_and(|audience| audience != Audience::Light);
        let mut last_block = None;
        for id in sheet.ids() {
            let node = sheet.node(id);
            if node.kind != Kind::Declaration {
                facts.note_statement(sheet, id);
                continue;
            }
            let name = sheet.head(id);
            if !name.starts_with("--") && name != "color-scheme" {
                continue;
            }
            // Any property that reads another can be a link in a cycle.
            if name != "color-scheme" && !is_wanted(name) && sheet.var_uses_of(id).is_empty() {
                continue;
            }
            if last_block.replace(node.parent) != Some(node.parent) {
                facts.definitions.start_block(block_of(sheet, id, is_limited));
            }
            facts
                .definitions
                .add(name, &lexer::without_comments(sheet.bare_value(id).0, node.dialect));
        }
        let bare = sheet.var_uses.iter().filter(|usage| usage.fallback.is_none());
        let names = bare.map(|usage| usage.name.of(sheet.text)).filter(|name| is_wanted(name));
        facts.needed = names.map(Name::of).collect();
        facts.loads = Arc::new(Loads::of(sheet, path));
        facts
    }

    /// For a file whose styles are not read.
    pub fn only(loads: Loads) -> Self {
        Self { loads: Arc::new(loads), ..Self::default() }
    }

    fn note(&mut self, name: &str, note: Note) {
        const MOST_COMPARED: usize = 16;
        let is_repeat = |(known, own): &(String, Note)| known == name && *own == note;
        if !self.notes.iter().rev().take(MOST_COMPARED).any(is_repeat) {
            self.notes.push((name.to_owned(), note));
        }
    }

    fn count_uses(&mut self, sheet: &Sheet, path: &Path, is_wanted: IsWanted) {
        let file = Name::of(&path.to_string_lossy());
        let mut last: Option<(NodeId, Arc<Surroundings>)> = None;
        let written =
            sheet.var_uses.iter().map(|own| (own.node, own.span, own.name.of(sheet.text)));
        let in_classes = sheet.token_classes().map(|(id, name)| (id, sheet.node(id).value, name));
        for (id, span, name) in written.chain(in_classes) {
            if !is_wanted(name) {
                continue;
            }
            let before = sheet.text[..span.start].trim_end().strip_suffix('(').unwrap_or_default();
            let function =
                &before[before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len()..];
            if crate::base::color::is_notation(function) {
                self.note(name, Note::WrappedIn(function.to_owned()));
            }
            // What an alias is for shows where the alias is used.
            if sheet.node(id).kind != Kind::Declaration || sheet.head(id).starts_with("--") {
                continue;
            }
            let (property, block) = (sheet.property(id), sheet.node(id).parent);
            let Some(place) = Place::at(sheet, id, &property, file) else { continue };
            last.take_if(|(known, _)| *known != block);
            let (_, surroundings) =
                last.get_or_insert_with(|| (block, Arc::new(Surroundings::of(sheet, block))));
            self.uses.entry(Name::of(name)).or_default().push(Use {
                place,
                is_ring: uses::is_ring(sheet, id, span, &property),
                property: property.into(),
                node: id,
                surroundings: surroundings.clone(),
                is_explained: OnceLock::new(),
            });
        }
    }

    fn count_literals(&mut self, sheet: &Sheet) {
        for site in sheet.sites.iter().filter(|site| site.obstacle.is_none()) {
            if let Some(color) = site.fixed_color()
                && !site.property.starts_with("--")
                && let Some(role) = Role::of_property(&site.property)
            {
                *self.literals.entry((color, role)).or_default() += 1;
            }
        }
    }

    fn note_wrapping(&mut self, sheet: &Sheet, content: NodeId) {
        let mixin = sheet.ancestors(content).find(|&block| sheet.node(block).kind == Kind::Mixin);
        if let Some((mixin, audience)) = mixin.zip(sheet.audience(content)) {
            self.note(mixin_name(sheet.head(mixin)), Note::WrapsFor(audience));
        }
    }

    fn note_statement(&mut self, sheet: &Sheet, id: NodeId) {
        let (head, value) = (sheet.head(id), sheet.value(id));
        match sheet.node(id).kind {
            Kind::Function => self.note(head, Note::Function),
            // Less's `@rules();` is Sass's `@content`.
            Kind::Include if head.starts_with('@') => self.note_wrapping(sheet, id),
            Kind::Include => {
                if let Some(audience) = sheet.audience(id) {
                    self.note(mixin_name(head), Note::IncludedFor(audience));
                }
            }
            Kind::Expression if head == "@content" => self.note_wrapping(sheet, id),
            Kind::Variable => {
                let value = value
                    .split('!')
                    .next()
                    .unwrap_or(value)
                    .trim_start_matches(['=', ' '])
                    .trim_end();
                if is_odd(value) {
                    self.note(head, Note::OddValue(value.to_owned()));
                }
            }
            Kind::AtRule if head.eq_ignore_ascii_case("@container") => {
                for (at, _) in value.match_indices("--") {
                    self.note(split_name(&value[at..]).0, Note::Queried);
                }
            }
            _ => {}
        }
    }
}

/// A mixin's name without the module that it is in.
pub fn mixin_name(called: &str) -> &str {
    called.split_once('.').filter(|(module, _)| !module.is_empty()).map_or(called, |(_, name)| name)
}

fn is_odd(value: &str) -> bool {
    matches!(value, "none" | "top" | "left" | "right" | "bottom")
        || value.parse::<f32>().is_ok_and(|number| number != 0.0)
        || (value.starts_with('-')
            && value[1..].starts_with(|c: char| c.is_ascii_digit() || c == '.'))
}

fn block_of(sheet: &Sheet, id: NodeId, is_file_limited: bool) -> Block {
    let context = sheet.context(id);
    let selectors = context.selectors();
    let is_for_others = match sheet.audience(id) {
        // `:root, .light` is for everyone.
        Some(Audience::Light) | None => {
            !selectors.is_empty() && selectors.iter().all(|own| own.scope().names_theme)
        }
        Some(_) => true,
    };
    Block {
        is_limited: is_file_limited || is_for_others,
        is_in_mixin: sheet.ancestors(id).any(|block| sheet.node(block).kind == Kind::Mixin),
        context,
    }
}
