//! Proves that a colour in a mixin's argument, a list or a map only ever goes straight to CSS.
//! It can then become `var()` where it is written.
//!
//! The value is traced through every variable, parameter and loop that it can reach. Mixins,
//! functions and globals are matched by name alone, so all that share a name have to agree.
//!
//! ```text
//! @mixin edge($color) { border-color: $color }
//! @mixin pill($color) { color: $color; fill: darken($color, 5%) }
//! a { @include edge(#ddd); @include pill(#111) }
//! ```
//!
//! `#ddd` reaches only `border-color`, so it can be rewritten. `#111` also reaches `darken()`,
//! which needs a real colour, so it stays.

mod mentions;
mod route;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{argument_position, bound_names, called_name, comparable, is_list, items};
use super::sources::FileId;
use super::{Graph, Run};
use crate::base::text::Span;
use crate::model::syntax::{Content, Dialect, Kind, NodeId, Sheet, Site, property};
pub use mentions::Mentions;
use route::{Argument, End};

/// The properties that a value ends up in; `None` if anything else may happen to it.
pub type Destinations = Option<Vec<String>>;

/// The bytes of arguments past which a call is not traced; each site reads them all.
const LONGEST_CALL: usize = 4096;

/// A site by its statement, its argument's position and its text, which outlast a pass of fixes.
pub type SiteKey = (FileId, NodeId, usize, String);

pub fn key(sheet: &Sheet, file: FileId, site: &Site) -> Option<SiteKey> {
    let position = match sheet.node(site.node).kind {
        Kind::Include | Kind::Mixin if sheet.value(site.node).len() <= LONGEST_CALL => {
            argument_position(sheet, site.node, site.span)?
        }
        Kind::Variable => 0,
        _ => return None,
    };
    Some((file, site.node, position, site.span.of(sheet.text).to_owned()))
}

/// Both sets of destinations, or `None` if either is unknown.
pub fn join(known: &mut Destinations, more: Destinations) {
    *known = known.take().zip(more).map(|(known, more)| [known, more].concat());
    if let Some(properties) = known {
        properties.sort_unstable();
        properties.dedup();
    }
}

/// A variable that may hold the value.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Carrier {
    name: String,
    /// The mixin, function or loop that it is local to.
    scope: Option<(FileId, NodeId)>,
    /// It came in as a function's argument, so a `@return` goes to a caller that is traced too.
    is_argument: bool,
}

/// What has been found about one value so far.
#[derive(Default)]
struct Trace {
    properties: Vec<String>,
    pending: Vec<Carrier>,
    is_looped: bool,
    /// The value began as one whole value of a map, and has not been put into a list since.
    is_in_flat_map: bool,
    skipped_key: bool,
}

struct Analysis<'g> {
    graph: &'g Graph<'g>,
    run: &'g Run,
    /// Of the entry's own files, and of each shared module.
    mentions: Vec<&'g Mentions>,
    steps: usize,
}

pub(super) fn follow(graph: &Graph, run: &mut Run) {
    let mut reached = run.reached.clone();
    reached.sort_unstable();
    reached.dedup();
    let own = Mentions::of(graph, &reached);
    let shared = run.facts.modules.iter().filter_map(|&file| graph.shared_module(file));
    let mentions = Vec::from_iter(shared.map(|module| &module.mentions).chain([&own]));
    let mut analysis = Analysis { graph, run, mentions: mentions.clone(), steps: 0 };

    let (mut destinations, mut calls_undefined) = (FxHashMap::default(), false);
    for &(file, id) in mentions.iter().flat_map(|part| &part.starts) {
        let sheet = &graph.sheets[file];
        for site in sheet.sites_of(id) {
            let is_direct_call = sheet.node(id).kind == Kind::Include
                && !sheet.ancestors(id).any(|block| sheet.node(block).kind == Kind::Mixin);
            calls_undefined |= is_direct_call
                && !run.has_unresolved_import
                && analysis
                    .callees(called_name(sheet, id), false, sheet.node(id).dialect)
                    .is_none();
            let is_color = site.content != Content::Reference || analysis.is_constant(file, site);
            if let Some(key) = key(sheet, file, site).filter(|_| is_color) {
                join(
                    destinations.entry(key).or_insert(Some(Vec::new())),
                    analysis.site(file, site),
                );
            }
        }
    }
    run.facts.destinations = destinations;
    run.uses_undefined |= calls_undefined;
}

impl Analysis<'_> {
    fn is_constant(&self, file: FileId, site: &Site) -> bool {
        let key = (file, site.node, site.span.of(self.graph.sheets[file].text).to_owned());
        let in_module = || {
            self.run.facts.modules.get(&file)?;
            self.graph.shared_module(file)?.loaded.facts.constants.get(&key)
        };
        matches!(self.run.facts.constants.get(&key).or_else(in_module), Some(Some(_)))
    }

    fn callees(
        &self,
        name: &str,
        is_function: bool,
        dialect: Dialect,
    ) -> Option<Vec<(FileId, NodeId)>> {
        let key = (comparable(name, dialect), is_function);
        let found = self.mentions.iter().filter_map(|part| part.callables.get(&key)).flatten();
        Some(Vec::from_iter(found.copied())).filter(|found| !found.is_empty())
    }

    fn site(&mut self, file: FileId, site: &Site) -> Destinations {
        let sheet = &self.graph.sheets[file];
        let needs_loop = sheet.node(site.node).kind == Kind::Variable && !is_list(sheet, site.node);
        if self.run.has_unresolved_import || mentions::is_definition(sheet, site) {
            return None;
        }
        let (before, after) =
            (sheet.text[..site.span.start].trim_end(), sheet.text[site.span.end..].trim_start());
        let is_in_flat_map = needs_loop && before.ends_with(':') && after.starts_with([',', ')']);
        let (mut trace, mut seen) =
            (Trace { is_in_flat_map, ..Trace::default() }, FxHashSet::default());
        if self.graph.hazards.obstacle(sheet, site).is_some() {
            return None;
        }
        self.step(file, site.node, site.span, false, &mut trace)?;
        while let Some(carrier) = trace.pending.pop() {
            if seen.insert(carrier.clone()) {
                self.carrier(&carrier, &mut trace)?;
            }
        }
        // A map's value that is read by key, and never looped over, is rewritten at that read.
        if needs_loop && !trace.is_looped && !trace.properties.is_empty() {
            return None;
        }
        // A loop's first variable was taken to be a map's key. In a list it could be this value.
        if trace.skipped_key && !trace.is_in_flat_map {
            return None;
        }
        Some(trace.properties)
    }

    /// Follows every mention of a variable that may hold the value.
    fn carrier(&mut self, carrier: &Carrier, trace: &mut Trace) -> Option<()> {
        let graph = self.graph;
        let is_in_scope = |&(file, id, _): &(FileId, NodeId, usize)| {
            carrier.scope.is_none_or(|(home, block)| {
                file == home && (block..graph.sheets[file].node(block).end).contains(&id)
            })
        };
        let mentions_of = |name: &str| {
            let all = self.mentions.iter().filter_map(|part| part.variables.get(name)).flatten();
            Vec::from_iter(all.copied().filter(is_in_scope)).into_iter()
        };
        let has_indirection = self.mentions.iter().any(|part| part.has_indirection);
        // In Less a callee sees its caller's parameters, and `@arguments` holds them all.
        let is_seen_elsewhere =
            carrier.scope.is_some() && self.run.free_names.contains(&carrier.name);
        if is_seen_elsewhere
            || mentions_of("@").next().is_some()
            || (carrier.scope.is_none()
                && (has_indirection || graph.injected.contains(&carrier.name)))
        {
            return None;
        }
        let own = mentions_of(&carrier.name).map(|mention| (mention, carrier.name.len()));
        let in_all = mentions_of("@arguments")
            .filter(|_| carrier.scope.is_some())
            .map(|mention| (mention, "@arguments".len()));
        for ((file, id, offset), length) in own.chain(in_all).collect::<Vec<_>>() {
            let (sheet, at) = (&graph.sheets[file], Span::new(offset, offset + length));
            let is_named = |name: &str| !name.is_empty() && Span::of_slice(sheet.text, name) == at;
            let is_binding = match sheet.node(id).kind {
                Kind::Variable => offset < sheet.node(id).head.end,
                Kind::Mixin | Kind::Function => {
                    items(sheet, id).iter().any(|item| is_named(item.name))
                }
                _ => bound_names(sheet, id).any(is_named),
            };
            if !is_binding {
                self.step(file, id, at, carrier.is_argument, trace)?;
            }
        }
        Some(())
    }

    /// Follows the value at `at` through its statement.
    fn step(
        &mut self,
        file: FileId,
        id: NodeId,
        at: Span,
        is_argument: bool,
        trace: &mut Trace,
    ) -> Option<()> {
        let sheet = &self.graph.sheets[file];
        let (node, head) = (sheet.node(id), sheet.head(id));
        if matches!(head, "@error" | "@warn" | "@debug") && node.dialect != Dialect::Less {
            return Some(());
        }
        self.steps += 1 + sheet.value(id).len() / 16;
        if self.steps >= crate::base::limits::FOLLOWED_STATEMENTS {
            return None;
        }
        let (route, end) = route::of(sheet, id, at)?;
        let makes_list = || route.joins_list || (node.kind == Kind::Variable && is_list(sheet, id));
        trace.is_in_flat_map &= matches!(end, End::Unseen) || !makes_list();
        for (function, argument) in route.calls {
            self.pass(function, true, &argument, node.dialect, trace)?;
        }
        let carrier = |name: &str, scope| Carrier {
            name: comparable(name, node.dialect),
            scope,
            is_argument: is_argument && scope.is_some(),
        };
        let has_obstacle = || sheet.declaration_obstacle(id).is_some();
        match (end, node.kind, head) {
            (End::Unseen, ..) => {}
            (End::Argument(argument), Kind::Mixin, _) => {
                let Argument::Keyword(parameter) = argument else { return None };
                if has_obstacle()
                    || !self.has_only_plain_calls(called_name(sheet, id), node.dialect)
                {
                    return None;
                }
                let name = comparable(parameter, node.dialect);
                trace.pending.push(Carrier { name, scope: Some((file, id)), is_argument: false });
            }
            (End::Argument(argument), ..) if !has_obstacle() => {
                self.pass(called_name(sheet, id), false, &argument, node.dialect, trace)?
            }
            (End::Statement, Kind::Declaration, _)
                if !has_obstacle() && self.is_plain_declaration(sheet, id) =>
            {
                trace.properties.push(sheet.property(id).into_owned());
            }
            (End::Statement, Kind::Variable, _) if !has_obstacle() => {
                let is_local = node.dialect != Dialect::Less
                    && !head.contains('.')
                    && !sheet.value(id).contains("!global");
                let callable = sheet
                    .ancestors(id)
                    .filter(|&block| matches!(sheet.node(block).kind, Kind::Mixin | Kind::Function))
                    .last();
                // A mixin inside a rule can assign to that rule's variables.
                let scope = callable.filter(|&block| {
                    is_local && sheet.node(sheet.node(block).parent).kind == Kind::Root
                });
                trace
                    .pending
                    .push(carrier(head.rsplit('.').next()?, scope.map(|block| (file, block))));
            }
            (End::Statement, Kind::Control, "@each") => {
                // Of two variables the first takes a map's key, which the value never is.
                let takes_key = trace.is_in_flat_map && bound_names(sheet, id).count() == 2;
                trace.pending.extend(
                    bound_names(sheet, id)
                        .skip(usize::from(takes_key))
                        .map(|name| carrier(name, Some((file, id)))),
                );
                trace.skipped_key |= takes_key;
                trace.is_looped = true;
            }
            // Sass takes every value but `false` and `null` as true, so a condition that only tests
            // the value gives the same answer for a var() as for a colour.
            (End::Statement, Kind::Control, "@if" | "@else" | "@while") => {}
            (End::Statement, Kind::Expression, "@return") if is_argument => {}
            _ => return None,
        }
        Some(())
    }

    fn pass(
        &self,
        callee: &str,
        is_function: bool,
        argument: &Argument,
        dialect: Dialect,
        trace: &mut Trace,
    ) -> Option<()> {
        for (file, id) in self.callees(callee, is_function, dialect)? {
            let parameters = items(&self.graph.sheets[file], id);
            let parameter =
                match *argument {
                    Argument::Position(position) => parameters
                        .iter()
                        .enumerate()
                        .find(|(index, item)| *index == position || item.is_rest)
                        .map(|(_, item)| item),
                    Argument::Keyword(name) => Some(parameters.iter().find(|item| {
                        comparable(item.name, dialect) == comparable(name, dialect)
                    })?),
                };
            match parameter.map(|item| comparable(item.name, dialect)) {
                // A Less overload with fewer parameters is not the one called.
                None => {}
                Some(name) if name.is_empty() => return None,
                Some(name) => trace.pending.push(Carrier {
                    name,
                    scope: Some((file, id)),
                    is_argument: is_function,
                }),
            }
        }
        Some(())
    }

    fn is_plain_declaration(&self, sheet: &Sheet, id: NodeId) -> bool {
        let is_read = sheet
            .sites_of(id)
            .iter()
            .any(|site| self.graph.hazards.obstacle(sheet, site).is_some());
        // A property whose name is built may be a custom property, even the token itself.
        let name = sheet.head(id);
        let may_be_custom = name.starts_with(['#', '@']) && !name.ends_with("color");
        !is_read
            && !may_be_custom
            && !property::is_mask(&sheet.property(id))
            && is_in_plain_block(sheet, id)
    }

    /// A parameter's default takes effect at the calls, so what is around those counts.
    fn has_only_plain_calls(&self, mixin: &str, dialect: Dialect) -> bool {
        let (mut pending, mut seen) = (vec![comparable(mixin, dialect)], FxHashSet::default());
        while let Some(name) = pending.pop() {
            for &(file, call) in
                self.mentions.iter().filter_map(|part| part.calls.get(&name)).flatten()
            {
                let sheet = &self.graph.sheets[file];
                if !is_in_plain_block(sheet, call) {
                    return false;
                }
                let callers =
                    sheet.ancestors(call).filter(|&id| sheet.node(id).kind == Kind::Mixin);
                let callers = callers.filter(|&id| seen.insert((file, id)));
                pending.extend(callers.map(|id| comparable(called_name(sheet, id), dialect)));
            }
        }
        true
    }
}

/// It is for no one theme, and in no block that sets custom properties, which may give the token
/// another value.
fn is_in_plain_block(sheet: &Sheet, id: NodeId) -> bool {
    let sets_variables =
        |block| sheet.definitions.iter().any(|&own| sheet.node(own).parent == block);
    sheet.audience(id).is_none()
        && !sheet.ancestors(id).any(sets_variables)
        && sheet.named_themes(id).is_empty()
}
