//! What the rest of a project proves, or puts in doubt, about one stylesheet's sites.
//!
//! Each entry stylesheet is evaluated with its imports. A fact holds only if every entry that
//! reaches the place agrees on it; anything unclear is unknown, and the place is left alone.

mod flow;
mod hazards;
mod imports;
mod lazy;
mod names;
mod ordered;
mod sources;
mod value;

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::color::Color;
use crate::syntax::{self, Content, Dialect, NodeId, Sheet, Syntax};
use hazards::Hazards;
pub use sources::Overlays;
use sources::{FileId, Sources, Target};

#[derive(Default)]
pub struct Index {
    hazards: Hazards,
    files: FxHashMap<PathBuf, (FileId, usize)>,
    facts: Facts,
}

/// Keyed by statement and not by offset, so that they still apply after a pass of fixes.
#[derive(Default)]
struct Facts {
    /// The colour of a reference, by its text; `None` once it is in doubt.
    constants: FxHashMap<(FileId, NodeId, String), Option<Color>>,
    /// Where a colour in a mixin's argument or a variable's value ends up.
    destinations: FxHashMap<flow::SiteKey, flow::Destinations>,
    /// Files that are also compiled in a way that cannot be seen.
    doubted: FxHashSet<FileId>,
}

impl Facts {
    fn observe(&mut self, key: (FileId, NodeId, String), color: Option<Color>) {
        let known = self.constants.entry(key).or_insert(color);
        *known = known.filter(|_| *known == color);
    }

    fn merge(mut self, other: Self) -> Self {
        other.constants.into_iter().for_each(|(key, color)| self.observe(key, color));
        for (key, properties) in other.destinations {
            flow::join(self.destinations.entry(key).or_insert(Some(Vec::new())), properties);
        }
        self.doubted.extend(other.doubted);
        self
    }
}

/// A project's parsed stylesheets and the imports between them.
struct Graph<'a> {
    sheets: Vec<Sheet<'a>>,
    sources: &'a Sources,
    hazards: &'a Hazards,
}

/// What evaluating one entry found.
#[derive(Default)]
struct Run {
    facts: Facts,
    /// The files and roots that it took in.
    reached: Vec<(FileId, NodeId)>,
    uses_undefined: bool,
    /// It imports something that was not found.
    is_opaque: bool,
    /// Less: names that a callee or a lazy variable might take from a mixin's parameters.
    free_names: FxHashSet<String>,
}

impl Graph<'_> {
    fn targets(&self, file: FileId, node: NodeId) -> &[Target] {
        self.sources.files[file].imports.get(&node).map_or(&[], Vec::as_slice)
    }

    fn evaluate(&self, file: FileId, root: NodeId, is_imported: bool) -> Facts {
        let dialect = self.sheets[file].node(root).dialect;
        let mut run = match dialect {
            Dialect::Less => lazy::evaluate(self, file, root),
            _ => ordered::evaluate(self, file, root),
        };
        if dialect != Dialect::Stylus {
            flow::follow(self, &mut run);
        }
        // An imported file that uses variables or mixins it lacks is never compiled on its own.
        if is_imported && run.uses_undefined {
            return Facts::default();
        }
        run.facts
    }

    fn facts(&self) -> Facts {
        let imported = self.sources.imported();
        let mut entries = Vec::new();
        for (file, sheet) in self.sheets.iter().enumerate() {
            let is_imported = imported.contains(&file);
            let is_evaluated = |&root: &NodeId| match sheet.node(root).dialect {
                Dialect::Scss | Dialect::Sass => {
                    !(is_imported && self.sources.files[file].is_partial())
                }
                dialect => matches!(dialect, Dialect::Less | Dialect::Stylus),
            };
            entries
                .extend(sheet.roots().filter(is_evaluated).map(|root| (file, root, is_imported)));
        }
        let runs = entries
            .into_par_iter()
            .map(|(file, root, is_imported)| self.evaluate(file, root, is_imported));
        let mut facts = runs.reduce(Facts::default, Facts::merge);
        facts.doubted.extend(&self.sources.doubted);
        facts.doubted = self.sources.with_imports(&facts.doubted);
        facts
    }
}

impl Index {
    /// Less and Stylus need the project even without following: a property can be a mixin there.
    pub fn is_needed_for(syntax: Syntax, follows: bool) -> bool {
        match syntax {
            Syntax::Stylesheet(Dialect::Less | Dialect::Stylus) | Syntax::Markup(_) => true,
            Syntax::Stylesheet(dialect) => follows && dialect.is_sass(),
        }
    }

    /// Indexes the stylesheets under `root`, those in `checked`, and all that they import.
    pub fn build(root: &Path, checked: &[&Path], overlays: &Overlays, follows: bool) -> Self {
        let sources = Sources::load(root, checked, overlays, follows);
        let parsed = sources.files.par_iter().map(|file| syntax::parse(&file.text, file.syntax));
        let sheets: Vec<Sheet> =
            parsed.map(|sheet| sheet.unwrap_or_else(|_| Sheet::new(""))).collect();
        let mut hazards = Hazards::default();
        sheets.iter().for_each(|sheet| hazards.collect(sheet));

        let graph = Graph { sheets, sources: &sources, hazards: &hazards };
        let facts = if follows { graph.facts() } else { Facts::default() };
        let sizes = graph.sheets.iter().map(|sheet| sheet.nodes.len()).enumerate();
        let files = sources.files.iter().map(|file| file.path.clone()).zip(sizes).collect();
        Self { hazards, files, facts }
    }

    pub fn annotate(&self, path: &Path, sheet: &mut Sheet) {
        if !sheet.roots().any(|root| sheet.node(root).dialect.is_preprocessed()) {
            return;
        }
        // The count of statements tells if the file has changed since it was indexed.
        let indexed =
            self.files.get(path).filter(|(_, statements)| *statements == sheet.nodes.len());
        let Some(&(file, _)) = indexed else {
            let mut own = Hazards::default();
            own.collect(sheet);
            own.apply(sheet);
            return self.hazards.apply(sheet);
        };
        self.hazards.apply(sheet);
        if self.facts.constants.len() + self.facts.destinations.len() == 0
            || self.facts.doubted.contains(&file)
        {
            return;
        }
        for index in 0..sheet.sites.len() {
            let site = &sheet.sites[index];
            let (node, span) = (site.node, site.span);
            let destinations = flow::key(sheet, file, site)
                .and_then(|key| self.facts.destinations.get(&key)?.as_ref());

            let site = &mut sheet.sites[index];
            if site.content == Content::Reference
                && let Some(&Some(color)) =
                    self.facts.constants.get(&(file, node, span.of(sheet.text).to_owned()))
            {
                site.content = Content::Followed(color);
            }
            if let Some(properties) = destinations.filter(|properties| !properties.is_empty()) {
                if let Content::Word(color) = site.content
                    && properties.iter().all(|property| syntax::property::takes_color(property))
                {
                    site.content = Content::Color(color);
                }
                (site.obstacle, site.destinations) = (None, properties.clone().into());
            }
        }
    }
}
