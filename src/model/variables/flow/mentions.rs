//! Where some files name each variable, mixin and function.

use rustc_hash::FxHashMap;

use crate::model::syntax::{Content, Kind, NodeId, Sheet, Site};
use crate::model::variables::Graph;
use crate::model::variables::names::{called_name, comparable, is_list, occurrences};
use crate::model::variables::sources::FileId;

type Statements = Vec<(FileId, NodeId)>;

#[derive(Default)]
pub struct Mentions {
    /// The definitions of each name, with whether it is a function's.
    pub callables: FxHashMap<(String, bool), Statements>,
    /// The includes of each mixin.
    pub calls: FxHashMap<String, Statements>,
    /// Each with its offset.
    pub variables: FxHashMap<String, Vec<(FileId, NodeId, usize)>>,
    /// Whether code can reach a variable without writing its name.
    pub has_indirection: bool,
    /// The statements with a site that could be rewritten where it stands.
    pub starts: Statements,
}

impl Mentions {
    pub(in crate::model::variables) fn of(graph: &Graph, roots: &[(FileId, NodeId)]) -> Self {
        let mut mentions = Self::default();
        for &(file, root) in roots {
            let sheet = &graph.sheets[file];
            (root + 1..sheet.node(root).end).for_each(|id| mentions.add(sheet, file, id));
        }
        mentions
    }

    fn add(&mut self, sheet: &Sheet, file: FileId, id: NodeId) {
        let (node, value) = (sheet.node(id), sheet.value(id));
        let name = || comparable(called_name(sheet, id), node.dialect);
        match node.kind {
            Kind::Mixin | Kind::Function => self
                .callables
                .entry((name(), node.kind == Kind::Function))
                .or_default()
                .push((file, id)),
            Kind::Include => self.calls.entry(name()).or_default().push((file, id)),
            _ => {}
        }
        for (offset, name) in occurrences(sheet, id) {
            self.variables.entry(name).or_default().push((file, id, offset));
        }
        self.has_indirection |= value.contains("@@")
            || value.contains("module-variables(")
            || (sheet.head(id) == "@forward" && value.contains(" as "));
        if matches!(node.kind, Kind::Include | Kind::Variable | Kind::Mixin)
            && sheet.sites_of(id).iter().any(|site| !is_definition(sheet, site))
        {
            self.starts.push((file, id));
        }
    }
}

/// A colour's own definition always stays: its uses are rewritten instead. Only in a list or in a
/// map that is looped over is there no use that could be.
pub fn is_definition(sheet: &Sheet, site: &Site) -> bool {
    let value = sheet.value(site.node).split('!').next().unwrap_or_default();
    let is_whole_value = value.trim().len() == site.span.of(sheet.text).len();
    sheet.node(site.node).kind == Kind::Variable
        && (site.content != Content::Reference || is_whole_value)
        && !is_list(sheet, site.node)
}
