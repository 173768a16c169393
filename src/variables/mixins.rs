//! Proves that a Sass or Less mixin passes an argument straight to CSS.

use rustc_hash::FxHashMap;

use super::sources::FileId;
use super::value::normal_name;
use super::{Graph, Run};
use crate::limits;
use crate::syntax::lexer::{Lexeme, Lexer};
use crate::syntax::{Content, Dialect, Kind, NodeId, Obstacle, Sheet};
use crate::text::{Span, split_name, split_parenthesized, split_top_level};

/// A parameter of a definition, or an argument of a call.
pub struct Item<'a> {
    /// The variable that it begins with, if it is a parameter or a keyword argument.
    pub name: &'a str,
    span: Span,
    is_rest: bool,
}

fn items<'a>(sheet: &Sheet<'a>, id: NodeId) -> Vec<Item<'a>> {
    let (node, is_call) = (sheet.node(id), sheet.node(id).kind == Kind::Include);
    let Some((inside, _)) = split_parenthesized(sheet.value(id)) else { return Vec::new() };
    // In Less one semicolon turns every comma into part of a value.
    let uses_semicolons = node.dialect == Dialect::Less && split_top_level(inside, b';').len() > 1;
    let parts = split_top_level(inside, if uses_semicolons { b';' } else { b',' });
    let item = |part: &'a str| {
        let mut tokens = Lexer::whole(part, node.dialect);
        let first = tokens
            .next()
            .filter(|token| token.lexeme == Lexeme::Variable || node.dialect == Dialect::Stylus);
        let is_keyword =
            tokens.next().is_some_and(|token| token.lexeme == Lexeme::Punctuation(b':'));
        let name = first.filter(|_| is_keyword || !is_call).map_or("", |token| token.span.of(part));
        Item { name, span: Span::of_slice(sheet.text, part), is_rest: part.ends_with("...") }
    };
    parts.into_iter().filter(|part| !part.is_empty()).map(item).collect()
}

pub fn parameters<'a>(sheet: &Sheet<'a>, mixin: NodeId) -> Vec<Item<'a>> {
    items(sheet, mixin)
}

pub fn argument_position(sheet: &Sheet, call: NodeId, span: Span) -> Option<usize> {
    items(sheet, call).iter().position(|argument| argument.span.contains(span))
}

/// A mixin's own name, without any namespace.
pub fn called_name<'a>(sheet: &Sheet<'a>, id: NodeId) -> &'a str {
    let head = sheet.head(id);
    match sheet.node(id).dialect {
        Dialect::Less => &head[head.rfind(['.', '#']).unwrap_or(0)..],
        _ => head.rsplit('.').next().unwrap_or(head),
    }
}

fn comparable(name: &str, dialect: Dialect) -> String {
    if dialect == Dialect::Less { name.to_owned() } else { normal_name(name) }
}

/// Every mention of a variable in a statement, in strings and interpolations too.
pub fn occurrences(sheet: &Sheet, id: NodeId) -> impl Iterator<Item = (usize, String)> {
    let node = sheet.node(id);
    let sigil = if node.dialect == Dialect::Less { '@' } else { '$' };
    let skips_head = matches!(node.kind, Kind::AtRule | Kind::Import);
    [node.head, node.value].into_iter().skip(usize::from(skips_head)).flat_map(move |span| {
        let text = span.of(sheet.text);
        text.match_indices(sigil).map(move |(at, _)| {
            let name = split_name(text[at + 1..].trim_start_matches('{')).0;
            (span.start + at, comparable(&format!("{sigil}{name}"), node.dialect))
        })
    })
}

type Destinations = Option<Vec<String>>;

struct Analysis<'g> {
    graph: &'g Graph<'g>,
    run: &'g Run,
    /// By name alone: every definition that a call might mean has to agree.
    definitions: FxHashMap<String, Vec<(FileId, NodeId)>>,
    known: FxHashMap<(FileId, NodeId, usize), Destinations>,
    depth: usize,
}

pub(super) fn follow_arguments(graph: &Graph, run: &mut Run) {
    let mut definitions: FxHashMap<String, Vec<_>> = FxHashMap::default();
    let mut calls = Vec::new();
    let mut reached = run.reached.clone();
    reached.sort_unstable();
    reached.dedup();
    for (file, root) in reached {
        let sheet = &graph.sheets[file];
        for id in root + 1..sheet.node(root).end {
            let name = || comparable(called_name(sheet, id), sheet.node(id).dialect);
            match sheet.node(id).kind {
                Kind::Mixin => definitions.entry(name()).or_default().push((file, id)),
                Kind::Include if !sheet.sites_of(id).is_empty() => calls.push((file, id)),
                _ => {}
            }
        }
    }
    let mut analysis = Analysis { graph, run, definitions, known: FxHashMap::default(), depth: 0 };
    let mut arguments = FxHashMap::default();
    let mut calls_undefined = false;
    for (file, call) in calls {
        let sheet = &graph.sheets[file];
        let is_direct = !sheet.ancestors(call).any(|block| sheet.node(block).kind == Kind::Mixin);
        calls_undefined |=
            is_direct && !run.is_opaque && analysis.definitions_for(sheet, call).is_none();
        for position in 0..items(sheet, call).len() {
            arguments.insert((file, call, position), analysis.argument(sheet, call, position));
        }
    }
    run.facts.arguments = arguments;
    run.uses_undefined |= calls_undefined;
}

impl Analysis<'_> {
    fn definitions_for(&self, sheet: &Sheet, call: NodeId) -> Option<&Vec<(FileId, NodeId)>> {
        self.definitions.get(&comparable(called_name(sheet, call), sheet.node(call).dialect))
    }

    fn argument(&mut self, sheet: &Sheet, call: NodeId, position: usize) -> Destinations {
        let (arguments, dialect) = (items(sheet, call), sheet.node(call).dialect);
        if self.run.is_opaque || arguments.get(..=position)?.iter().any(|argument| argument.is_rest)
        {
            return None;
        }
        let keyword = comparable(arguments[position].name, dialect);
        let mut all = Vec::new();
        for (file, mixin) in self.definitions_for(sheet, call)?.clone() {
            let parameters = items(&self.graph.sheets[file], mixin);
            let index = match keyword.is_empty() {
                true => (0..parameters.len())
                    .find(|&index| index == position || parameters[index].is_rest),
                false => Some(
                    parameters
                        .iter()
                        .position(|parameter| comparable(parameter.name, dialect) == keyword)?,
                ),
            };
            // A Less overload with fewer parameters is not the one called.
            if let Some(index) = index {
                all.extend(self.parameter(file, mixin, index)?);
            }
        }
        all.sort();
        all.dedup();
        (!all.is_empty()).then_some(all)
    }

    fn parameter(&mut self, file: FileId, mixin: NodeId, index: usize) -> Destinations {
        if let Some(known) = self.known.get(&(file, mixin, index)) {
            return known.clone();
        }
        // Recursion finds this entry, and gives up.
        self.known.insert((file, mixin, index), None);
        self.depth += 1;
        let found =
            (self.depth <= limits::ALIAS_DEPTH).then(|| self.trace(file, mixin, index)).flatten();
        self.depth -= 1;
        self.known.insert((file, mixin, index), found.clone());
        found
    }

    fn trace(&mut self, file: FileId, mixin: NodeId, index: usize) -> Destinations {
        let graph = self.graph;
        let sheet = &graph.sheets[file];
        let parameter = items(sheet, mixin).into_iter().nth(index)?;
        let name = comparable(parameter.name, sheet.node(mixin).dialect);
        if name.is_empty() || self.run.free_names.contains(&name) {
            return None;
        }
        let declared_at = Span::of_slice(sheet.text, parameter.name).start;
        let mut all = Vec::new();
        for id in mixin..sheet.node(mixin).end {
            for (offset, found) in occurrences(sheet, id) {
                // `@arguments` holds every parameter, and `@@name` can be any of them.
                if found == "@" {
                    return None;
                }
                if (found == name || found == "@arguments") && offset != declared_at {
                    all.extend(self.mention(sheet, id, offset, &found)?);
                }
            }
        }
        Some(all)
    }

    /// Where one mention of the parameter sends its value.
    fn mention(&mut self, sheet: &Sheet, id: NodeId, offset: usize, name: &str) -> Destinations {
        let node = sheet.node(id);
        let at = Span::new(offset, offset + name.len());
        if node.kind == Kind::Control {
            // A var() is as true, and as far from null, as a colour.
            let condition = sheet.value(id).trim_start_matches("if ").trim_matches(['(', ')']);
            let tested = condition
                .trim_end_matches("!= null")
                .trim_end_matches("== null")
                .trim_start_matches("not ");
            return (sheet.head(id) != "@each" && normal_name(tested.trim()) == name)
                .then(Vec::new);
        }
        let is_keyword =
            |item: &Item| !item.name.is_empty() && Span::of_slice(sheet.text, item.name) == at;
        if node.kind == Kind::Include && items(sheet, id).iter().any(is_keyword) {
            return Some(Vec::new());
        }
        let site = sheet
            .sites_of(id)
            .iter()
            .find(|site| site.content == Content::Reference && site.span.contains(at))?;
        let is_whole =
            site.span.of(sheet.text).trim_matches(['#', '{', '}', ' ']).len() == name.len();
        if !is_whole
            || site.in_dark_branch
            || sheet.declaration_obstacle(id).is_some()
            || self.graph.hazards.obstacle(sheet, site).is_some()
        {
            return None;
        }
        match (node.kind, site.obstacle) {
            (Kind::Declaration, None) => {
                let is_plain =
                    !sheet.head(id).starts_with("--") && sheet.named_themes(id).is_empty();
                is_plain.then(|| vec![sheet.property(id).into_owned()])
            }
            (Kind::Include, Some(Obstacle::MixinArgument)) if name != "@arguments" => {
                self.argument(sheet, id, argument_position(sheet, id, site.span)?)
            }
            _ => None,
        }
    }
}
