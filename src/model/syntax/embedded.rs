//! Statements that are not written as CSS: a style object's entries, an attribute, a utility class.
//!
//! They go into the same tree as a stylesheet's, so that no rule needs to know about them.
//! `{ ':hover': { borderColor: '#ddd' } }` becomes a rule with one declaration.

use super::classes::{Class, Setups};
use super::tree::Marks;
use super::{Content, Dialect, Kind, Node, NodeId, Obstacle, Sheet, Site};
use crate::base::text::Span;

/// What to read besides stylesheets.
#[derive(Default)]
pub struct Reading {
    pub scripts: bool,
    pub templates: bool,
    pub tailwind: Option<Box<dyn Setups>>,
    /// The project depends on React Native, so a script has to show that it is for the web.
    pub is_native: bool,
}

impl Reading {
    pub fn is_on(&self) -> bool {
        self.scripts || self.tailwind.is_some()
    }
}

/// What the text of an embedded declaration does not say itself.
#[derive(Default)]
pub struct Embedded<'a> {
    /// As CSS spells it.
    pub property: String,
    /// Where a script's comment can go: just after the string.
    pub comment_at: Option<usize>,
    /// Set where the value is not CSS text that could be searched for colours.
    pub sites: Option<Vec<Site<'a>>>,
    pub class: Option<Class>,
}

impl<'a> Sheet<'a> {
    /// Begins a block. `close` ends it.
    pub(super) fn open(&mut self, kind: Kind, parent: NodeId, head: Span, value: Span) -> NodeId {
        let id = self.ids().end;
        self.nodes.push(Node {
            kind,
            dialect: Dialect::Script,
            parent,
            end: id + 1,
            head,
            value,
            marks: Marks::Anywhere,
        });
        id
    }

    pub(super) fn close(&mut self, block: NodeId) {
        self.nodes[block as usize].end = self.ids().end;
    }

    /// A block that lends its name to what is in it, as a component or a variable does.
    pub(super) fn open_named(&mut self, parent: NodeId, name: Span) -> NodeId {
        self.open(Kind::Mixin, parent, name, Span::new(name.end, name.end))
    }

    pub(super) fn declare(
        &mut self,
        parent: NodeId,
        head: Span,
        value: Span,
        embedded: Embedded<'a>,
    ) -> NodeId {
        let id = self.open(Kind::Declaration, parent, head, value);
        self.embedded.insert(id, embedded);
        id
    }

    /// Gives an embedded declaration a site that was found by other means.
    pub(super) fn add_site(
        &mut self,
        id: NodeId,
        span: Span,
        content: Content,
        obstacle: Option<Obstacle>,
    ) {
        let mut site = Site { obstacle, ..Site::new(self, span, id, content) };
        if let Some(embedded) = self.embedded.get_mut(&id) {
            if let Some(class) = &embedded.class {
                site.is_for_dark = class.is_dark;
                site.writing.needs_space = false;
            }
            embedded.sites.get_or_insert_default().push(site);
        }
    }

    /// The utility class that a statement stands for.
    pub fn class(&self, id: NodeId) -> Option<&Class> {
        self.embedded.get(&id)?.class.as_ref()
    }
}
