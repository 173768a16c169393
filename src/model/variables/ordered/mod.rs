//! Evaluates Sass and Stylus, whose variables take effect in the order that they are assigned.
//!
//! Conditions are not decided: whatever a branch or loop assigns is unknown outside it. A mixin
//! can run at any time, so its body sees only the globals that never change.
//!
//! ```text
//! $a: red;  $b: red;
//! @if $compact { $b: blue }
//! p { color: $a; fill: $b }     // $a is red; $b is unknown
//! ```

mod functions;
mod loading;
mod modules;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::bound_names;
use super::sources::FileId;
use super::value::{self, Constant, normal_name};
use super::{Graph, Run, names};
use crate::base::limits;
use crate::model::syntax::lexer::without_comments;
use crate::model::syntax::{Content, Dialect, Kind, NodeId, Sheet};

pub(super) use loading::{Loaded, load_alone};

type Variables = FxHashMap<String, Constant>;
type ModuleId = usize;

#[derive(Default)]
struct Module {
    /// Shared between entries until one of them assigns to it.
    variables: Arc<Variables>,
    /// From `with (…)`; these replace `!default` values.
    configuration: Variables,
    /// Modules whose members need no namespace here, each with the prefix they get.
    merged: Vec<(ModuleId, String)>,
    forwarded: Vec<(ModuleId, String)>,
    /// An import that was not found may have defined anything.
    is_opaque: bool,
}

#[derive(Default)]
struct Scope {
    variables: Variables,
    /// The body of a condition, a loop or a content block: it may run any number of times.
    is_uncertain: bool,
}

struct Frame {
    module: ModuleId,
    file: FileId,
    scopes: Vec<Scope>,
    in_mixin: bool,
    is_imported: bool,
}

struct Evaluator<'g> {
    graph: &'g Graph<'g>,
    is_stylus: bool,
    run: Run,
    modules: Vec<Module>,
    loaded: FxHashMap<FileId, ModuleId>,
    namespaces: FxHashMap<(ModuleId, FileId, String), ModuleId>,
    /// Names that may change at a time that cannot be told; never constant.
    volatile: FxHashSet<String>,
    /// Names that have held more than one value; not constant inside a mixin.
    reassigned: FxHashSet<String>,
    /// Each with whether it is defined at the top level.
    mixins: Vec<(ModuleId, FileId, NodeId, bool)>,
    /// By name alone; `None` for a name that is defined twice or inside a block.
    functions: FxHashMap<String, Option<(ModuleId, FileId, NodeId)>>,
    importing: Vec<FileId>,
    depth: usize,
    steps: usize,
    /// Set at a limit, or when something happens that undoes the facts drawn so far.
    has_given_up: bool,
}

pub(super) fn evaluate(graph: &Graph, file: FileId, root: NodeId) -> Run {
    let mut evaluator = Evaluator::new(graph, file, root);
    evaluator.enter(&mut Frame::top(0, file), file, root);
    evaluator.mixin_bodies();
    if evaluator.has_given_up {
        evaluator.run.facts.unprovable.insert(file);
    }
    evaluator.run
}

/// Sass's `!global`; in Stylus, whose scope is dynamic, every name that is bound inside a block.
pub(super) fn volatile_names(sheet: &Sheet) -> FxHashSet<String> {
    let mut names = Vec::new();
    for id in sheet.ids() {
        let node = sheet.node(id);
        let is_nested = sheet.node(node.parent).kind != Kind::Root;
        match (node.kind, node.dialect) {
            (Kind::Root, _) => {}
            (Kind::Variable, Dialect::Stylus) if is_nested => names.push(sheet.head(id).to_owned()),
            (Kind::Variable, _) if sheet.value(id).contains("!global") => {
                names.push(normal_name(sheet.head(id)))
            }
            // Stylus can also assign in the middle of an expression.
            (_, Dialect::Stylus) => {
                names.extend(super::hazards::stylus_bindings(sheet, id).map(String::from))
            }
            _ => {}
        }
    }
    names.into_iter().collect()
}

impl Frame {
    fn top(module: ModuleId, file: FileId) -> Self {
        Self { module, file, scopes: Vec::new(), in_mixin: false, is_imported: false }
    }
}

impl<'g> Evaluator<'g> {
    fn new(graph: &'g Graph<'g>, file: FileId, root: NodeId) -> Self {
        let closure = graph.sources.with_imports(&FxHashSet::from_iter([file]));
        Self {
            graph,
            is_stylus: graph.sheets[file].node(root).dialect == Dialect::Stylus,
            run: Run::default(),
            modules: vec![Module::default()],
            loaded: FxHashMap::default(),
            namespaces: FxHashMap::default(),
            volatile: closure.iter().flat_map(|&file| graph.volatile_in(file)).cloned().collect(),
            reassigned: FxHashSet::default(),
            mixins: Vec::new(),
            functions: FxHashMap::default(),
            importing: Vec::new(),
            depth: 0,
            steps: 0,
            has_given_up: false,
        }
    }

    fn sheet(&self, frame: &Frame) -> &'g Sheet<'g> {
        &self.graph.sheets[frame.file]
    }

    fn name(&self, written: &str) -> String {
        if self.is_stylus { written.to_owned() } else { normal_name(written) }
    }

    fn enter(&mut self, frame: &mut Frame, file: FileId, root: NodeId) {
        if self.importing.contains(&file) || self.graph.sheets[file].nodes.is_empty() {
            return;
        }
        self.run.reached.push((file, root));
        self.importing.push(file);
        let outer = std::mem::replace(&mut frame.file, file);
        self.statements(frame, root);
        frame.file = outer;
        self.importing.pop();
    }

    fn statements(&mut self, frame: &mut Frame, block: NodeId) {
        self.depth += 1;
        if self.depth > limits::NESTING + limits::ALIAS_DEPTH {
            self.has_given_up = true;
        }
        for id in self.sheet(frame).children(block) {
            self.count_step();
            if self.has_given_up {
                break;
            }
            self.statement(frame, id);
        }
        self.depth -= 1;
    }

    fn count_step(&mut self) {
        self.steps += 1;
        self.has_given_up |= self.steps > limits::FOLLOWED_STATEMENTS;
    }

    fn statement(&mut self, frame: &mut Frame, id: NodeId) {
        let sheet = self.sheet(frame);
        match sheet.node(id).kind {
            Kind::Variable => {
                self.observe(frame, id);
                return self.assignment(frame, id);
            }
            Kind::Import => return self.import(frame, id),
            Kind::Function => {
                let place = frame.scopes.is_empty().then_some((frame.module, frame.file, id));
                return self.define_function(normal_name(sheet.head(id)), place);
            }
            Kind::Mixin => {
                return self.mixins.push((frame.module, frame.file, id, frame.scopes.is_empty()));
            }
            Kind::Declaration | Kind::Include => self.observe(frame, id),
            _ => {}
        }
        if sheet.node(id).end == id + 1 {
            return;
        }
        let is_uncertain = matches!(sheet.node(id).kind, Kind::Control | Kind::Include);
        let mut scope = Scope { is_uncertain, ..Scope::default() };
        if is_uncertain {
            // A later round of a loop sees what an earlier one assigned further down.
            for inner in (id + 1..sheet.node(id).end)
                .filter(|&inner| sheet.node(inner).kind == Kind::Variable)
            {
                self.forget(frame, sheet.head(inner), sheet.node(id).kind == Kind::Control);
            }
            scope
                .variables
                .extend(bound_names(sheet, id).map(|name| (self.name(name), Constant::Unknown)));
        }
        frame.scopes.push(scope);
        self.statements(frame, id);
        frame.scopes.pop();
    }

    fn define_function(&mut self, name: String, place: Option<(ModuleId, FileId, NodeId)>) {
        let known = self.functions.entry(name).or_insert(place);
        if *known != place {
            *known = None;
        }
    }

    fn mixin_bodies(&mut self) {
        let mut closed_over = FxHashSet::default();
        while let Some((module, file, id, is_top_level)) = self.mixins.pop() {
            let sheet = &self.graph.sheets[file];
            let mut names: Vec<&str> =
                names::items(sheet, id).iter().map(|parameter| parameter.name).collect();
            if !is_top_level {
                // It closes over locals, so any name that is ever assigned in a block is suspect.
                let is_local = |id: NodeId| sheet.node(sheet.node(id).parent).kind != Kind::Root;
                let assigned = sheet
                    .ids()
                    .filter(|&other| sheet.node(other).kind == Kind::Variable && is_local(other));
                if closed_over.insert(file) {
                    self.reassigned.extend(assigned.map(|other| normal_name(sheet.head(other))));
                }
                names.extend(sheet.ancestors(id).flat_map(|block| bound_names(sheet, block)));
                // Its file is imported inside a block, whose locals are in another file.
                self.run.facts.unprovable.extend((!is_local(id)).then_some(file));
            }
            let variables =
                names.into_iter().map(|name| (self.name(name), Constant::Unknown)).collect();
            let scopes = vec![Scope { variables, is_uncertain: false }];
            let mut frame = Frame { scopes, in_mixin: true, ..Frame::top(module, file) };
            // The defaults of its parameters are worked out at each call, as its body is.
            self.observe(&frame, id);
            self.statements(&mut frame, id);
        }
    }

    fn observe(&mut self, frame: &Frame, id: NodeId) {
        let sheet = self.sheet(frame);
        for site in sheet.sites_of(id) {
            let written = site.span.of(sheet.text);
            let is_shadowed_name = self.is_stylus && self.graph.hazards.is_stylus_variable(written);
            if site.content == Content::Reference || is_shadowed_name {
                let inside = written.strip_prefix("#{").and_then(|rest| rest.strip_suffix('}'));
                let color = match self.expression(frame, inside.unwrap_or(written).trim()) {
                    Constant::Color(color) => Some(color),
                    _ => None,
                };
                self.run.facts.observe((frame.file, id, written.to_owned()), color);
            }
        }
    }

    fn expression(&mut self, frame: &Frame, text: &str) -> Constant {
        if self.is_stylus {
            return match (self.look_up(frame, text), value::literal_color(text)) {
                (Some(value), _) => value,
                (None, Some(color)) => Constant::Color(color),
                (None, None) => {
                    self.run.uses_undefined |= self.graph.hazards.is_stylus_variable(text);
                    Constant::Unknown
                }
            };
        }
        value::evaluate(text, &mut |name, arguments| {
            let found = match arguments {
                Some(arguments) => {
                    return self.call(frame, name, arguments).unwrap_or(Constant::Unknown);
                }
                None => self.look_up(frame, name),
            };
            self.run.uses_undefined |= found.is_none() && !frame.in_mixin;
            found.unwrap_or(Constant::Unknown)
        })
    }

    /// `None` if the variable is certainly not defined.
    fn look_up(&self, frame: &Frame, written: &str) -> Option<Constant> {
        let name = self.name(written.rsplit('.').next().unwrap_or(written));
        let local = frame.scopes.iter().rev().find_map(|scope| scope.variables.get(&name));
        if self.volatile.contains(&name) {
            return Some(Constant::Unknown);
        }
        if let Some(value) = local.filter(|_| !written.contains('.')) {
            return Some(value.clone());
        }
        let is_opaque = self.modules[frame.module].is_opaque;
        Some(match &self.owners(frame, written)[..] {
            [] if !is_opaque && !written.contains('.') => return None,
            [(module, name)] => {
                let is_unstable = is_opaque || self.reassigned.contains(name);
                if self.volatile.contains(name) || (frame.in_mixin && is_unstable) {
                    Constant::Unknown
                } else {
                    self.modules[*module].variables[name].clone()
                }
            }
            _ => Constant::Unknown,
        })
    }

    fn assignment(&mut self, frame: &mut Frame, id: NodeId) {
        let sheet = self.sheet(frame);
        let (written, text) =
            (sheet.head(id), without_comments(sheet.value(id), sheet.node(id).dialect));
        let (text, is_default) = match text.split_once('=').filter(|_| self.is_stylus) {
            Some(("", value)) => (value, false),
            Some(("?" | ":", value)) => (value, true),
            Some(_) => ("", false),
            None => (text.trim_end().trim_end_matches("!default"), text.contains("!default")),
        };
        if is_default {
            let is_top_level = frame.scopes.is_empty();
            let configured = self.modules[frame.module].configuration.get(&self.name(written));
            if let Some(value) =
                configured.filter(|value| is_top_level && **value != Constant::Null)
            {
                return self.assign(frame, written, value.clone());
            }
            match self.look_up(frame, written) {
                None | Some(Constant::Null) => {}
                // The global may not exist yet when the mixin runs.
                Some(_) if frame.in_mixin => return self.assign(frame, written, Constant::Unknown),
                Some(_) => return,
            }
        }
        let value = self.expression(frame, text.trim());
        self.assign(frame, written, value);
    }

    fn assign(&mut self, frame: &mut Frame, written: &str, value: Constant) {
        if frame.scopes.is_empty() || written.contains('.') {
            let value = if frame.scopes.is_empty() { value } else { Constant::Unknown };
            return self.assign_global(frame, written, &value);
        }
        let name = self.name(written);
        if self.is_stylus {
            self.reassigned.insert(name.clone());
        }
        let innermost = frame.scopes.len() - 1;
        let holder = frame
            .scopes
            .iter()
            .rposition(|scope| scope.variables.contains_key(&name))
            .unwrap_or(innermost);
        let is_certain = !frame.scopes[holder + 1..].iter().any(|scope| scope.is_uncertain);
        frame.scopes[holder]
            .variables
            .insert(name, if is_certain { value } else { Constant::Unknown });
    }

    fn assign_global(&mut self, frame: &Frame, written: &str, value: &Constant) {
        let mut owners = self.owners(frame, written);
        if owners.is_empty() && !written.contains('.') {
            owners.push((frame.module, self.name(written)));
        }
        let value = if owners.len() == 1 { value } else { &Constant::Unknown };
        for (module, name) in owners {
            if frame.in_mixin {
                // A mixin assigns to another module: every fact drawn so far is suspect.
                self.has_given_up = true;
            }
            let earlier = Arc::make_mut(&mut self.modules[module].variables)
                .insert(name.clone(), value.clone());
            if earlier.is_some_and(|earlier| !earlier.is_certainly(value)) {
                self.reassigned.insert(name);
            }
        }
    }

    /// Makes unknown the outer variable that an assignment inside an uncertain block would change.
    fn forget(&mut self, frame: &mut Frame, written: &str, is_control: bool) {
        let name = self.name(written);
        // Only control flow at the top level assigns to globals.
        let reaches_globals = is_control && frame.scopes.iter().all(|scope| scope.is_uncertain);
        match frame.scopes.iter_mut().rev().find_map(|scope| scope.variables.get_mut(&name)) {
            Some(local) => *local = Constant::Unknown,
            None if reaches_globals => {
                self.assign_global(frame, written, &Constant::Unknown);
            }
            // Old compilers declare the variable in the enclosing block.
            None => {
                if is_control && let Some(enclosing) = frame.scopes.last_mut() {
                    enclosing.variables.insert(name, Constant::Unknown);
                }
            }
        }
    }
}
