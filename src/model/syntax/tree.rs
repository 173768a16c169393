//! The statements of a file, flat and in source order.

use std::borrow::Cow;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::classes::Tailwind;
use super::embedded::Embedded;
use super::outline::Outline;
use super::plain::Plain;
use super::selector::BlockContext;
use super::template::Code;
use super::{Dialect, Element, PastLimit, Site, VarUse};
use crate::base::limits;
use crate::base::text::{Span, collapse_whitespace, lowercase};

pub type NodeId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A whole stylesheet, `<style>` element or `style` attribute.
    Root,
    Rule,
    AtRule,
    Declaration,
    Variable,
    Mixin,
    Function,
    Include,
    /// A condition or a loop.
    Control,
    Import,
    /// `@return` and the like: a value that the preprocessor consumes.
    Expression,
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: Kind,
    pub dialect: Dialect,
    /// A root is its own parent.
    pub parent: NodeId,
    /// The id after this node's last descendant.
    pub end: NodeId,
    /// The selector, property, or name of the variable, mixin or at-rule.
    pub head: Span,
    /// What follows the head: a value, prelude or argument list.
    pub value: Span,
    pub(super) marks: Marks,
}

/// Where a statement may have a capital, a `#`, a parenthesis or a `+`.
/// Without any, a property needs no rewriting, and a value is only words and numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Marks {
    Nowhere,
    InValue,
    Anywhere,
}

pub struct Sheet<'a> {
    pub text: &'a str,
    pub nodes: Vec<Node>,
    /// The insides of the comments that may be disable comments.
    pub comments: Vec<Span>,
    pub sites: Vec<Site<'a>>,
    pub var_uses: Vec<VarUse>,
    /// The declarations of custom properties.
    pub definitions: Vec<NodeId>,
    /// In markup, the elements that say something about its styles.
    pub elements: Vec<Element>,
    pub outline: Outline,
    /// In a server template, the pieces of its own language.
    pub code: Vec<Code>,
    /// How many of the first nodes come from stylesheets. Scripts and classes add the rest.
    pub written_as_css: usize,
    pub embedded: FxHashMap<NodeId, Embedded<'a>>,
    /// The Tailwind that builds it, if classes are read.
    pub tailwind: Option<Arc<Tailwind>>,
    /// It is rendered by something that has no `var()`, such as React Native.
    pub lacks_variables: bool,
    /// The parts of a script whose styles may end up in another document.
    pub(super) detached: Vec<Span>,
    /// Why a part of the file was not read.
    pub warning: Option<String>,
    /// Whether browsers drop each `property:value`. Stylesheets repeat their borders and shadows.
    pub(super) dropped: Mutex<FxHashMap<(String, Dialect), bool>>,
    /// The context of each block that has been asked about.
    pub(super) contexts: Mutex<FxHashMap<NodeId, Arc<BlockContext>>>,
}

/// How far to look for a related declaration; keeps a block of thousands linear.
const NEIGHBOURHOOD: NodeId = 48;

impl<'a> Sheet<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            nodes: Vec::new(),
            comments: Vec::new(),
            sites: Vec::new(),
            var_uses: Vec::new(),
            definitions: Vec::new(),
            elements: Vec::new(),
            outline: Outline::default(),
            code: Vec::new(),
            written_as_css: 0,
            embedded: FxHashMap::default(),
            tailwind: None,
            lacks_variables: false,
            detached: Vec::new(),
            warning: None,
            dropped: Mutex::default(),
            contexts: Mutex::default(),
        }
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    pub fn ids(&self) -> std::ops::Range<NodeId> {
        0..self.nodes.len() as NodeId
    }

    pub fn head(&self, id: NodeId) -> &'a str {
        self.node(id).head.of(self.text)
    }

    pub fn value(&self, id: NodeId) -> &'a str {
        self.node(id).value.of(self.text)
    }

    /// Whether any of it is Sass, Less or Stylus.
    pub fn is_preprocessed(&self) -> bool {
        self.roots().any(|root| self.node(root).dialect.is_preprocessed())
    }

    pub fn roots(&self) -> impl Iterator<Item = NodeId> {
        self.siblings_from(0, self.ids().end)
    }

    pub fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        self.siblings_from(id + 1, self.node(id).end)
    }

    fn siblings_from(&self, first: NodeId, end: NodeId) -> impl Iterator<Item = NodeId> {
        let within = move |id: NodeId| (id < end).then_some(id);
        std::iter::successors(within(first), move |&id| within(self.node(id).end))
    }

    /// From the parent up to the root.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let parent = |id: NodeId| Some(self.node(id).parent).filter(|&parent| parent != id);
        std::iter::successors(parent(id), move |&id| parent(id))
    }

    /// The declarations near `id` in its block, itself included.
    pub fn neighbours(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let parent = self.node(id).parent;
        let first = id.saturating_sub(NEIGHBOURHOOD).max(parent + 1);
        (first..self.node(parent).end.min(id + NEIGHBOURHOOD)).filter(move |&other| {
            let node = self.node(other);
            node.parent == parent && node.kind == Kind::Declaration
        })
    }

    pub fn sites_of(&self, id: NodeId) -> &[Site<'a>] {
        let start = self.sites.partition_point(|site| site.node < id);
        &self.sites[start..self.sites.partition_point(|site| site.node <= id)]
    }

    pub fn var_uses_of(&self, id: NodeId) -> &[VarUse] {
        let start = self.var_uses.partition_point(|usage| usage.node < id);
        &self.var_uses[start..self.var_uses.partition_point(|usage| usage.node <= id)]
    }

    /// The property in lower case, with Sass's nested properties joined; for a statement that
    /// is no declaration, its name.
    #[inline]
    pub fn property(&self, id: NodeId) -> Cow<'a, str> {
        match self.node(id).marks {
            Marks::Nowhere | Marks::InValue => self.head(id).into(),
            Marks::Anywhere => self.normalized_property(id),
        }
    }

    fn normalized_property(&self, id: NodeId) -> Cow<'a, str> {
        let (node, name) = (self.node(id), self.head(id));
        if node.dialect == Dialect::Script
            && let Some(embedded) = self.embedded.get(&id)
        {
            return embedded.property.clone().into();
        }
        if node.kind != Kind::Declaration || name.starts_with("--") {
            return Cow::Borrowed(name);
        }
        if self.node(node.parent).kind == Kind::Declaration {
            return format!("{}-{}", self.property(node.parent), name.to_ascii_lowercase()).into();
        }
        // Less merges `box-shadow+:` and `background+_:` into the plain property.
        let name = name.strip_suffix("+_").or_else(|| name.strip_suffix('+')).unwrap_or(name);
        lowercase(name)
    }

    /// The selectors (and mixin names) around a statement, innermost first.
    fn selectors(&self, id: NodeId) -> impl Iterator<Item = &'a str> {
        self.ancestors(id)
            .filter(|&ancestor| matches!(self.node(ancestor).kind, Kind::Rule | Kind::Mixin))
            .map(|ancestor| self.head(ancestor))
    }

    /// The enclosing selectors as one string that reformatting does not change. It is a key for
    /// the config and the baseline; `context` says what the selectors mean.
    pub fn selector(&self, id: NodeId) -> String {
        let mut parts: Vec<&str> = self.selectors(id).collect();
        parts.reverse();
        let (mut spaced, mut in_attribute) = (String::new(), false);
        for character in parts.join(" ").chars() {
            in_attribute = character == '[' || (in_attribute && character != ']');
            match character {
                ',' | '>' | '+' | '~' if !in_attribute => spaced.extend([' ', character, ' ']),
                _ => spaced.push(character),
            }
        }
        collapse_whitespace(&spaced).replace(" ,", ",")
    }

    /// A declaration's value without `!important`, and whether it had it.
    pub fn bare_value(&self, id: NodeId) -> (&'a str, bool) {
        let value = self.value(id);
        match value.rsplit_once('!') {
            Some((bare, flag)) if flag.trim().eq_ignore_ascii_case("important") => {
                (bare.trim_end(), true)
            }
            _ => (value, false),
        }
    }
}

/// Appends one region's statements to a sheet, tracking the blocks that are open.
pub(super) struct Builder<'s, 'a> {
    pub sheet: &'s mut Sheet<'a>,
    dialect: Dialect,
    open: Vec<NodeId>,
}

impl<'s, 'a> Builder<'s, 'a> {
    pub fn new(sheet: &'s mut Sheet<'a>, region: Span, dialect: Dialect) -> Self {
        let id = sheet.ids().end;
        let head = Span::new(region.start, region.start);
        let root = Node {
            kind: Kind::Root,
            dialect,
            parent: id,
            end: id + 1,
            head,
            value: region,
            marks: Marks::Anywhere,
        };
        // Stylesheets have a statement for every 30 bytes or so; regrowing would copy them all.
        sheet.nodes.reserve((region.end - region.start) / 28);
        sheet.nodes.push(root);
        Self { sheet, dialect, open: vec![id] }
    }

    pub fn add(&mut self, statement: Span, opens_block: bool) -> Result<(), PastLimit> {
        let (text, dialect) = (self.sheet.text, self.dialect);
        let (kind, head, value) =
            super::classify::classify(statement.of(text), opens_block, dialect);
        let [head, value] = [head, value].map(|part| Span::of_slice(text, part));
        self.push(kind, head, value, Marks::Anywhere)?;
        if opens_block { self.open_block(statement.start) } else { Ok(()) }
    }

    #[inline]
    pub fn add_plain(&mut self, plain: &Plain) -> Result<(), PastLimit> {
        self.push(plain.kind, plain.head, plain.value, plain.marks)?;
        if plain.kind == Kind::Rule { self.open_block(plain.head.start) } else { Ok(()) }
    }

    #[inline]
    fn push(&mut self, kind: Kind, head: Span, value: Span, marks: Marks) -> Result<(), PastLimit> {
        let (id, dialect) = (self.sheet.ids().end, self.dialect);
        if id as usize > limits::STATEMENTS {
            return Err(PastLimit::Statements);
        }
        let parent = self.open.last().copied().unwrap_or(id);
        self.sheet.nodes.push(Node { kind, dialect, parent, end: id + 1, head, value, marks });
        Ok(())
    }

    /// Opens the block of the last statement, which begins at `offset`.
    fn open_block(&mut self, offset: usize) -> Result<(), PastLimit> {
        if self.open.len() > limits::NESTING {
            return Err(PastLimit::Nesting { offset });
        }
        self.open.push(self.sheet.ids().end - 1);
        Ok(())
    }

    /// A Less call whose argument is the block that follows. `call` ends before the block.
    pub fn add_call_with_block(&mut self, call: Span) -> Result<(), PastLimit> {
        let name = call.of(self.sheet.text).trim_end().trim_end_matches('(').trim_end();
        self.add(Span::of_slice(self.sheet.text, name), true)?;
        if let Some(node) = self.sheet.nodes.last_mut() {
            node.kind = Kind::Include;
        }
        Ok(())
    }

    /// Closes the innermost block. A stray `}` does not close the root.
    pub fn close(&mut self) {
        if self.open.len() > 1 {
            self.pop();
        }
    }

    pub fn finish(mut self) {
        while !self.open.is_empty() {
            self.pop();
        }
    }

    fn pop(&mut self) {
        if let Some(id) = self.open.pop() {
            self.sheet.nodes[id as usize].end = self.sheet.ids().end;
        }
    }
}
