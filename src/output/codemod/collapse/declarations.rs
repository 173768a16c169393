//! Every declaration of a project that could be a pair or a rival, once for each of its selectors.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::mixins::{self, Mixins};
use super::overlap::{family, overlaps};
use super::rank::{CLASS, Rank};
use super::{Scene, Source};
use crate::base::paths;
use crate::base::text::{collapse_whitespace, escape};
use crate::model::role::Role;
use crate::model::syntax::selector::{BlockContext, Selector};
use crate::model::syntax::{Condition, Dialect, Kind, NodeId, Sheet};
use crate::model::theme::Scheme;

pub struct Declared {
    pub node: NodeId,
    pub property: String,
    pub selector: Selector,
    pub is_important: bool,
    pub rank: Rank,
    /// Other elements than the selector's get it too.
    pub is_borrowed: bool,
    /// It is one of version 3's utilities, which are rules like any other.
    pub is_utility: bool,
    pub block: Rc<Block>,
}

/// What the blocks around a statement make of it.
#[derive(Default)]
pub struct Block {
    pub context: Arc<BlockContext>,
    /// The system's preference that it needs.
    pub preference: Option<Scheme>,
    /// All else that decides whether it applies, as it is written.
    pub conditions: Vec<String>,
    layer: Rc<str>,
    /// Its selectors are not all that it will have: it is in a mixin, or in a script.
    pub is_partial: bool,
    is_in_mixin: bool,
    pub scope: Option<NodeId>,
}

pub struct Declarations {
    pub all: Vec<Declared>,
    by_family: FxHashMap<String, Vec<usize>>,
}

impl Declarations {
    pub fn of(scene: &Scene) -> Self {
        let mixins = Mixins::of(scene.sources);
        let nested = nested_imports(scene);
        let mut all = Vec::new();
        let mut utilities = FxHashSet::default();
        for (file, source) in scene.sources.iter().enumerate() {
            let mut reader = Reader {
                source,
                file,
                mixins: &mixins,
                is_nested: nested.contains(&file),
                has_late_import: has_late_import(&source.sheet),
                blocks: FxHashMap::default(),
                all: &mut all,
            };
            for id in source.sheet.ids() {
                reader.statement(id, &mut utilities);
            }
        }
        let mut by_family: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, declared) in all.iter().enumerate() {
            by_family.entry(family(&declared.property).to_owned()).or_default().push(index);
        }
        Self { all, by_family }
    }

    /// Those that set some of what this property does, with the same importance.
    pub fn competing<'a>(
        &'a self,
        property: &'a str,
        is_important: bool,
    ) -> impl Iterator<Item = (usize, &'a Declared)> {
        let indexes =
            [family(property), ""].into_iter().filter_map(|own| self.by_family.get(own)).flatten();
        let all = indexes.map(|&index| (index, &self.all[index]));
        all.filter(move |(_, own)| {
            own.is_important == is_important && overlaps(property, &own.property)
        })
    }
}

/// Sass and Less put a file where its import stands, so that it may come after the importer's rules.
fn has_late_import(sheet: &Sheet) -> bool {
    let kinds = sheet.nodes[..sheet.written_as_css].iter().map(|node| node.kind);
    kinds.skip_while(|kind| *kind != Kind::Rule).any(|kind| kind == Kind::Import)
}

/// The files that may be imported inside a rule, as in `.dark { @import "a" }`, and all that they import.
fn nested_imports(scene: &Scene) -> FxHashSet<usize> {
    let mut found = FxHashSet::default();
    for (file, Source { path, sheet, .. }) in scene.sources.iter().enumerate() {
        let is_nested = |id: NodeId| {
            sheet.node(id).kind == Kind::Import
                && sheet.node(sheet.node(id).parent).kind != Kind::Root
        };
        if sheet.ids().any(is_nested) {
            let loaded = scene.survey.graph().stylesheets(path);
            let is_loaded = |other: &Source| {
                loaded.iter().any(|own| own.file.is_some_and(|own| **own == *other.path))
            };
            found.extend(
                (0..scene.sources.len())
                    .filter(|&other| other != file && is_loaded(&scene.sources[other])),
            );
        }
    }
    found
}

struct Reader<'r, 'a> {
    source: &'a Source<'a>,
    file: usize,
    mixins: &'r Mixins<'a>,
    is_nested: bool,
    has_late_import: bool,
    blocks: FxHashMap<NodeId, Option<Rc<Block>>>,
    all: &'r mut Vec<Declared>,
}

impl<'a> Reader<'_, 'a> {
    fn statement(&mut self, id: NodeId, utilities: &mut FxHashSet<&'a str>) {
        let sheet = &self.source.sheet;
        let node = sheet.node(id);
        let class = sheet.class(id);
        if let Some(class) = class.filter(|class| !class.is_applied) {
            let is_rule = sheet.tailwind.as_ref().is_some_and(|tailwind| !tailwind.is_modern);
            if is_rule && utilities.insert(class.span.of(sheet.text)) {
                let list = format!(".{}", escape::css_name(class.name.of(sheet.text)));
                let block =
                    Block { context: Arc::new(BlockContext::of_list(&list)), ..Block::default() };
                self.push(id, sheet.property(id).into_owned(), &Rc::new(block), 0);
            }
            return;
        }
        if node.dialect == Dialect::Attribute
            || !matches!(node.kind, Kind::Declaration | Kind::Include)
        {
            return;
        }
        let Some(block) = self.block(node.parent) else { return };
        if block.is_in_mixin && mixins::is_for_includer(sheet, id) {
            return;
        }
        if node.kind == Kind::Include {
            for (property, is_nested) in self.mixins.properties(sheet, id) {
                self.push(id, property, &block, if is_nested { u32::MAX } else { 0 });
            }
        } else if class.is_some()
            || !block.context.is_outside_rules()
            || block.is_in_mixin
            || self.is_nested
        {
            self.push(id, sheet.property(id).into_owned(), &block, 0);
        }
    }

    fn push(&mut self, node: NodeId, property: String, block: &Rc<Block>, mut added: u32) {
        if property.starts_with("--")
            || (Role::of_property(&property).is_none()
                && !property.ends_with("color")
                && !family(&property).is_empty())
        {
            return;
        }
        let sheet = &self.source.sheet;
        let class = sheet.class(node);
        // Each variant may add a class or a state to the selector.
        added = added.max(class.map_or(0, |class| {
            CLASS * 2 * class.variants.of(sheet.text).matches(':').count().min(100) as u32
        }));
        let is_utility = class.is_some_and(|class| !class.is_applied);
        let mut selectors = block.context.selectors().to_vec();
        if selectors.is_empty() || !block.context.is_known() {
            selectors.push(Selector::default());
            added = u32::MAX;
        }
        for selector in selectors {
            let is_borrowed = !is_utility && self.mixins.is_borrowed(&selector);
            let is_exact = !block.is_partial
                && !is_borrowed
                && !selector.parts().any(|part| part.is_computed() && part.is(part.name()));
            let rank = Rank {
                specificity: selector.specificity,
                ceiling: selector.specificity.saturating_add(if is_exact {
                    added
                } else {
                    u32::MAX
                }),
                file: self.file,
                offset: sheet.node(node).head.start,
                is_in_place: !block.is_in_mixin
                    && !is_borrowed
                    && !is_utility
                    && !self.has_late_import,
                layer: block.layer.clone(),
                scope: block.scope,
            };
            let is_important = match class {
                Some(class) => class.span.of(sheet.text).contains('!'),
                None => sheet.bare_value(node).1,
            };
            let (property, block) = (property.clone(), block.clone());
            self.all.push(Declared {
                node,
                property,
                selector,
                is_important,
                rank,
                is_borrowed,
                is_utility,
                block,
            });
        }
    }

    /// `None` for the steps of an animation, which no rule competes with.
    fn block(&mut self, id: NodeId) -> Option<Rc<Block>> {
        if let Some(known) = self.blocks.get(&id) {
            return known.clone();
        }
        let sheet = &self.source.sheet;
        let mut block = Block {
            context: sheet.context_inside(id),
            is_partial: self.is_nested,
            ..Block::default()
        };
        let mut is_animation = false;
        for outer in std::iter::once(id).chain(sheet.ancestors(id)) {
            is_animation |= sheet.is_keyframes(outer);
            self.read_outer(&mut block, outer, outer == id);
        }
        let block = (!is_animation).then(|| Rc::new(block));
        self.blocks.insert(id, block.clone());
        block
    }

    fn read_outer(&self, block: &mut Block, id: NodeId, is_innermost: bool) {
        let sheet = &self.source.sheet;
        let (node, head, value) = (sheet.node(id), sheet.head(id), sheet.value(id));
        let written = || collapse_whitespace(&format!("{head} {value}"));
        match node.kind {
            Kind::Root => {
                block.scope = self.is_scoped(id).then_some(id);
                block.is_partial |= node.dialect.is_in_script();
            }
            // Less's guard.
            Kind::Rule if head.contains(" when ") => block.conditions.push(written()),
            // The block that holds the classes of an `@apply`.
            Kind::Mixin if node.dialect == Dialect::Script && head.is_empty() => {}
            Kind::Mixin
                if sheet.class(sheet.node(id).end - 1).is_some_and(|class| class.is_applied) => {}
            Kind::Mixin | Kind::Function | Kind::Variable => {
                (block.is_partial, block.is_in_mixin) = (true, true)
            }
            Kind::Control => block.conditions.push(format!("{} {id}", self.file)),
            Kind::AtRule if head.eq_ignore_ascii_case("@layer") => {
                block.layer = format!("{value}.{}", block.layer).into()
            }
            Kind::AtRule if head == "@utility" => {
                block.layer = "utilities.".into();
                if block.context.is_outside_rules() {
                    block.context =
                        Arc::new(BlockContext::of_list(&format!(".{}", value.replace('*', "#{}"))));
                }
                block.is_partial = true;
            }
            Kind::AtRule => {
                block.is_partial |= ["@variant", "@at-root", "@scope"].contains(&head);
                match preference(sheet, id) {
                    Some(scheme) => block.preference = Some(scheme),
                    None => block.conditions.push(written()),
                }
            }
            Kind::Include => match self.mixins.wrapper(sheet, id) {
                Some((other, wrapper)) if preference(other, wrapper).is_some() => {
                    block.preference = preference(other, wrapper)
                }
                Some((other, wrapper))
                    if is_innermost
                        && other.head(wrapper).contains('&')
                        && !other.head(wrapper).contains('{') =>
                {
                    let outer = block.context.written_selectors();
                    let lists =
                        outer.iter().map(|(text, _)| other.head(wrapper).replace('&', text));
                    block.context =
                        Arc::new(BlockContext::of_list(&Vec::from_iter(lists).join(",")));
                }
                _ => {
                    block.conditions.push(written());
                    block.is_partial |= self.mixins.may_nest(sheet, id);
                }
            },
            _ => {}
        }
    }

    fn is_scoped(&self, root: NodeId) -> bool {
        let Source { path, sheet, .. } = self.source;
        let mut styles =
            sheet.elements.iter().filter(|element| element.span.contains(sheet.node(root).value));
        paths::has_extension(path, &["svelte", "astro"])
            || styles.any(|style| style.attribute("scoped", sheet.text).is_some())
    }
}

/// The scheme, if the block is a media query for that and for nothing else.
fn preference(sheet: &Sheet, id: NodeId) -> Option<Scheme> {
    let query = sheet.value(id).to_ascii_lowercase();
    if !sheet.head(id).eq_ignore_ascii_case("@media")
        || !query.contains("prefers-color-scheme")
        || query.contains(',')
    {
        return None;
    }
    let condition = Condition::of_media(&query);
    let is_alone = condition == Condition { scheme: condition.scheme, ..Condition::default() };
    Scheme::in_name(condition.scheme.filter(|_| is_alone)?)
}
