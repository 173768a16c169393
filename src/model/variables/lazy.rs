//! Evaluates Less, where the last definition in a scope wins and a variable's value is worked
//! out where it is used.
//!
//! ```text
//! @link: @brand;  @brand: red;
//! a { color: @link }                 // blue: the last top-level @brand wins
//! b { color: @link; @brand: tan }    // tan: @link is worked out here
//! @brand: blue;
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::sources::{FileId, Target};
use super::value::literal_color;
use super::{Graph, Run, less_colors, names};
use crate::base::color::Color;
use crate::base::limits;
use crate::base::text::split_name;
use crate::model::syntax::lexer::without_comments;
use crate::model::syntax::{Content, Dialect, Kind, NodeId, Sheet};

/// A variable's definition, in whichever file.
#[derive(Clone, Copy)]
struct Definition<'a>(&'a Sheet<'a>, NodeId);

impl<'a> Definition<'a> {
    fn value(self) -> String {
        without_comments(self.0.value(self.1), Dialect::Less)
    }

    /// A member of a detached ruleset that holds nothing but values.
    fn member(self, key: &str) -> Option<Self> {
        let Self(sheet, id) = self;
        let is_plain = |child| {
            matches!(sheet.node(child).kind, Kind::Declaration | Kind::Variable)
                && !sheet.head(child).contains(['{', '+'])
        };
        let found = sheet
            .children(id)
            .filter(|&child| sheet.head(child) == key.trim_start_matches('$'))
            .last()?;
        sheet.children(id).all(is_plain).then_some(Self(sheet, found))
    }
}

/// What a block brings into scope.
#[derive(Default)]
struct Block<'a> {
    variables: FxHashMap<&'a str, Definition<'a>>,
    parameters: Vec<&'a str>,
    calls_mixins: bool,
    imports: bool,
}

#[derive(Default)]
struct Evaluator<'a> {
    run: Run,
    /// `None` where an import that was not found may have redefined the variable.
    globals: FxHashMap<&'a str, Option<Definition<'a>>>,
    blocks: FxHashMap<(FileId, NodeId), Block<'a>>,
    /// Mixins and rulesets that are called; the caller's variables show inside them.
    called: FxHashSet<&'a str>,
    /// Variables that a call brings into the caller's scope.
    leaked: FxHashSet<&'a str>,
    /// Variables and parameters that some block binds.
    bound_locally: FxHashSet<&'a str>,
}

pub(super) fn evaluate<'a>(graph: &'a Graph<'a>, file: FileId, root: NodeId) -> Run {
    let mut evaluator = Evaluator::default();
    evaluator.take_in(graph, file, root, 0);
    let reached = evaluator.run.reached.clone();
    let statements = || {
        reached.iter().flat_map(|&(file, root)| {
            (root + 1..graph.sheets[file].node(root).end).map(move |id| (file, id))
        })
    };
    for (file, id) in statements() {
        evaluator.index(&graph.sheets[file], file, id);
    }
    for (file, id) in statements() {
        let sheet = &graph.sheets[file];
        if sheet.node(id).kind == Kind::Variable
            && evaluator.is_callable(sheet, sheet.node(id).parent)
        {
            evaluator.leaked.insert(sheet.head(id));
        }
    }
    for (file, id) in statements() {
        evaluator.observe(&graph.sheets[file], file, id);
    }
    evaluator.run
}

impl<'a> Evaluator<'a> {
    /// Collects the top-level definitions in import order. A file is imported once.
    fn take_in(&mut self, graph: &'a Graph<'a>, file: FileId, root: NodeId, depth: usize) {
        let sheet = &graph.sheets[file];
        if depth > limits::ALIAS_DEPTH || sheet.nodes.is_empty() {
            self.run.facts.unprovable.insert(file);
            return self.lose_track();
        }
        self.run.reached.push((file, root));
        for id in root + 1..sheet.node(root).end {
            let is_top_level = sheet.node(id).parent == root;
            if is_top_level && sheet.node(id).kind == Kind::Variable {
                self.globals.insert(sheet.head(id), Some(Definition(sheet, id)));
            }
            for &target in graph.targets(file, id) {
                match target {
                    Target::File(imported) if !is_top_level => {
                        self.run.has_unresolved_import = true;
                        self.run.facts.unprovable.insert(imported);
                    }
                    Target::File(imported) if !self.run.reached.contains(&(imported, 0)) => {
                        self.take_in(graph, imported, 0, depth + 1);
                    }
                    Target::File(_) if !sheet.value(id).contains("multiple") => {}
                    _ => self.lose_track(),
                }
            }
        }
    }

    fn lose_track(&mut self) {
        self.run.has_unresolved_import = true;
        self.globals.values_mut().for_each(|value| *value = None);
    }

    fn index(&mut self, sheet: &'a Sheet<'a>, file: FileId, id: NodeId) {
        let node = sheet.node(id);
        if node.kind == Kind::Mixin {
            let names: Vec<&str> =
                names::items(sheet, id).iter().map(|parameter| parameter.name).collect();
            self.bound_locally.extend(&names);
            self.blocks.entry((file, id)).or_default().parameters = names;
        }
        if node.kind == Kind::Include {
            self.called.insert(names::called_name(sheet, id));
        }
        if sheet.node(node.parent).kind == Kind::Root {
            return;
        }
        let block = self.blocks.entry((file, node.parent)).or_default();
        match node.kind {
            Kind::Variable => {
                block.variables.insert(sheet.head(id), Definition(sheet, id));
                self.bound_locally.insert(sheet.head(id));
            }
            Kind::Include => block.calls_mixins = true,
            Kind::Import => block.imports = true,
            _ => {}
        }
    }

    /// Whether the block's body can run inside another scope.
    fn is_callable(&self, sheet: &Sheet, block: NodeId) -> bool {
        let head = sheet.head(block);
        let is_called =
            |(at, _)| self.called.contains(&head[at..=at + split_name(&head[at + 1..]).0.len()]);
        match sheet.node(block).kind {
            Kind::Mixin | Kind::Variable | Kind::Include => true,
            Kind::Rule => head.match_indices(['.', '#']).any(is_called),
            _ => false,
        }
    }

    fn observe(&mut self, sheet: &Sheet<'a>, file: FileId, id: NodeId) {
        let is_deferred = matches!(sheet.node(id).kind, Kind::Variable | Kind::Mixin)
            || sheet.ancestors(id).any(|block| self.is_callable(sheet, block));
        for (_, name) in names::occurrences(sheet, id).filter(|_| is_deferred) {
            let binds = |block| {
                let block: Option<&Block> = self.blocks.get(&(file, block));
                block.is_some_and(|block| {
                    block.variables.contains_key(&*name) || block.parameters.contains(&&*name)
                })
            };
            if !std::iter::once(id).chain(sheet.ancestors(id)).any(binds) {
                self.run.free_names.insert(name);
            }
        }
        let kind = sheet.node(id).kind;
        if kind == Kind::Declaration && sheet.head(id).starts_with("--") {
            // Looking a name up here must not decide whether the file is an entry.
            let uses_undefined = self.run.uses_undefined;
            let text = without_comments(sheet.bare_value(id).0, Dialect::Less);
            let mut definitions = |name: &str| Some(self.look_up(sheet, file, id, name)?.value());
            let value = less_colors::evaluate(&text, &mut definitions);
            self.run.facts.computed.insert((file, id), value);
            self.run.uses_undefined = uses_undefined;
        }
        if matches!(kind, Kind::Declaration | Kind::Include | Kind::Variable | Kind::Mixin) {
            for site in sheet.sites_of(id).iter().filter(|site| site.content == Content::Reference)
            {
                let written = site.span.of(sheet.text);
                let color = self.color(sheet, file, id, written);
                self.run.facts.observe((file, id, written.to_owned()), color);
            }
        }
    }

    fn color(
        &mut self,
        sheet: &Sheet<'a>,
        file: FileId,
        id: NodeId,
        written: &str,
    ) -> Option<Color> {
        let (mut text, mut is_in_map) = (written.to_owned(), false);
        for _ in 0..limits::ALIAS_DEPTH {
            let Some((name, rest)) = text.strip_prefix('@').map(split_name) else {
                return literal_color(&text);
            };
            let name = &text[..=name.len()];
            // A map's values are worked out under the names around the map, not around the use.
            if is_in_map && self.bound_locally.contains(name) {
                return None;
            }
            let mut definition = self.look_up(sheet, file, id, name)?;
            if !rest.is_empty() {
                definition =
                    definition.member(rest.strip_prefix('[')?.strip_suffix(']')?.trim())?;
                is_in_map = true;
            }
            text = definition.value();
        }
        None
    }

    fn look_up(
        &mut self,
        sheet: &Sheet<'a>,
        file: FileId,
        id: NodeId,
        name: &str,
    ) -> Option<Definition<'a>> {
        let is_own_value = matches!(sheet.node(id).kind, Kind::Variable | Kind::Mixin);
        let mut is_deferred = is_own_value;
        for ancestor in sheet.ancestors(id) {
            if let Some(block) = self.blocks.get(&(file, ancestor)) {
                if block.imports {
                    return None;
                }
                // A variable's own value is worked out where it is used, under that place's names.
                if let Some(value) = block.variables.get(name).filter(|_| !is_own_value) {
                    return Some(*value);
                }
                let may_leak = self.run.has_unresolved_import || self.leaked.contains(name);
                if block.parameters.contains(&name) || (block.calls_mixins && may_leak) {
                    return None;
                }
            }
            is_deferred |= self.is_callable(sheet, ancestor);
            if is_deferred && self.bound_locally.contains(name) {
                return None;
            }
        }
        let global = self.globals.get(name);
        self.run.uses_undefined |=
            global.is_none() && !is_deferred && !self.run.has_unresolved_import;
        *global?
    }
}
