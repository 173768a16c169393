//! What the rest of a project proves, or leaves unknown, about one stylesheet's sites.
//!
//! Each entry stylesheet is evaluated with its imports. A fact holds only if every entry that
//! reaches the place agrees on it; anything unclear is unknown, and the place is left alone.
//!
//! ```text
//! _link.scss   $link: #2457d6 !default;  a { color: $link }
//! site.scss    @import "link";
//! admin.scss   $link: green;  @import "link";
//! ```
//!
//! From `site.scss` alone, `$link` in the rule is proved to be `#2457d6`. With `admin.scss` too,
//! the two entries disagree, so it is unknown.
//!
//! `sources` resolves the imports, `ordered` evaluates Sass and Stylus, `lazy` evaluates Less,
//! `shared` keeps what entries have in common, `flow` traces arguments, and `hazards` finds code
//! that reads declarations back.

mod flow;
mod hazards;
pub mod imports;
mod lazy;
mod less_colors;
mod logic;
mod names;
mod ordered;
mod shared;
mod sources;
mod value;

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::color::Color;
use crate::base::paths;
use crate::base::text::counted;
use crate::model::syntax::{self, Content, Dialect, NodeId, Obstacle, Sheet, Syntax};
use hazards::Hazards;
use sources::{FileId, Sources, Target};
pub use sources::{ReadText, Resolve};

#[derive(Default)]
pub struct Index {
    hazards: Hazards,
    files: FxHashMap<PathBuf, (FileId, usize)>,
    facts: Facts,
    has_failed: bool,
    /// The entries that hold other files back.
    pub warnings: Vec<String>,
}

/// Keyed by statement and not by offset, so that they still apply after a pass of fixes.
#[derive(Default)]
pub(crate) struct Facts {
    /// The colour of a reference, by its text; `None` once two evaluations disagree or one fails.
    constants: FxHashMap<(FileId, NodeId, String), Option<Color>>,
    /// Where a colour in a mixin's argument or a variable's value ends up.
    destinations: FxHashMap<flow::SiteKey, flow::Destinations>,
    /// What Less makes of a custom property's value; `None` if that is unknown.
    computed: FxHashMap<(FileId, NodeId), Option<String>>,
    /// Files that are also compiled in a way that cannot be seen, so that no fact about them holds.
    unprovable: FxHashSet<FileId>,
    /// The shared modules that were loaded. Their own facts are added once, at the end.
    modules: FxHashSet<FileId>,
}

impl Facts {
    fn observe(&mut self, key: (FileId, NodeId, String), color: Option<Color>) {
        let known = self.constants.entry(key).or_insert(color);
        if *known != color {
            *known = None;
        }
    }

    fn merge(mut self, other: Self) -> Self {
        other.constants.into_iter().for_each(|(key, color)| self.observe(key, color));
        for (key, properties) in other.destinations {
            flow::join(self.destinations.entry(key).or_insert(Some(Vec::new())), properties);
        }
        for (key, value) in other.computed {
            let known = self.computed.entry(key).or_insert_with(|| value.clone());
            known.take_if(|known| Some(&*known) != value.as_ref());
        }
        self.unprovable.extend(other.unprovable);
        self.modules.extend(other.modules);
        self
    }
}

/// A project's parsed stylesheets and the imports between them.
struct Graph<'a> {
    sheets: Vec<Sheet<'a>>,
    sources: &'a Sources,
    hazards: &'a Hazards,
    /// Variables that an entry reads without defining or importing them. Its bundler supplies
    /// them, so what happens to their values cannot be traced from the file that defines them.
    injected: FxHashSet<String>,
    /// The entries that the config lists, if it does. No other file is compiled on its own.
    listed: Option<FxHashSet<FileId>>,
    /// By file.
    shared: Vec<shared::Shared>,
}

/// What evaluating one entry found.
#[derive(Default)]
struct Run {
    facts: Facts,
    /// The files and roots that it took in.
    reached: Vec<(FileId, NodeId)>,
    uses_undefined: bool,
    /// It imports something that was not found.
    has_unresolved_import: bool,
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
            if self.listed.as_ref().is_some_and(|listed| !listed.contains(&file)) {
                continue;
            }
            let is_imported = self.listed.is_none() && imported.contains(&file);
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
        for file in std::mem::take(&mut facts.modules) {
            let constants =
                self.shared_module(file).into_iter().flat_map(|own| &own.loaded.facts.constants);
            constants.for_each(|(key, color)| facts.observe(key.clone(), *color));
        }
        let compiled = self.listed.as_ref().map(|listed| self.sources.with_imports(listed));
        for import in &self.sources.unresolved {
            if compiled.as_ref().is_none_or(|compiled| compiled.contains(&import.file)) {
                facts.unprovable.extend(&import.possible);
            }
        }
        facts.unprovable = self.sources.with_imports(&facts.unprovable);
        facts
    }

    /// Names each entry whose missing import makes the variables of other files unknown.
    fn warnings(&self) -> Vec<String> {
        const MOST: usize = 5;
        let (sources, imported) = (self.sources, self.sources.imported());
        let is_entry = |file: &FileId| {
            self.listed.as_ref().map_or(!imported.contains(file), |listed| listed.contains(file))
        };
        let warning = |entry: FileId| {
            let reached = sources.with_imports(&FxHashSet::from_iter([entry]));
            let import = sources.unresolved.iter().find(|import| reached.contains(&import.file))?;
            let others = reached.len() - 1 + import.possible.len();
            let [entry, importer] =
                [entry, import.file].map(|file| paths::display(&sources.files[file].path));
            (others > 0).then(|| format!(
                "{entry}: `{}`, imported in {importer}, cannot be resolved, which holds back variables in {}; install it, or list the real entries under `entries` in huelint.json",
                import.specifier, counted(others, "other file")
            ))
        };
        let suspects = (0..sources.files.len()).filter(|_| !sources.unresolved.is_empty());
        suspects.filter(is_entry).filter_map(warning).take(MOST).collect()
    }
}

fn injected_variables(sheets: &[Sheet], sources: &Sources) -> FxHashSet<String> {
    let imported = sources.imported();
    let bound: Vec<FxHashSet<String>> = sheets.par_iter().map(shared::bound_in).collect();
    let mut injected = FxHashSet::default();
    for (file, sheet) in sheets.iter().enumerate() {
        if imported.contains(&file) || sources.files[file].is_partial() {
            continue;
        }
        let reached = sources.with_imports(&FxHashSet::from_iter([file]));
        let is_bound = |name: &String| reached.iter().any(|&other| bound[other].contains(name));
        for id in sheet.ids().filter(|&id| sheet.node(id).kind != syntax::Kind::Root) {
            let mentioned = names::occurrences(sheet, id).map(|(_, name)| name);
            injected.extend(mentioned.filter(|name| !is_bound(name)));
        }
    }
    injected
}

impl Index {
    /// Less and Stylus need the project even without following: a property can be a mixin there.
    pub fn is_needed_for(syntax: Syntax, follows: bool) -> bool {
        match syntax {
            Syntax::Stylesheet(Dialect::Less | Dialect::Stylus) | Syntax::Markup(_) => true,
            Syntax::Script(_) => false,
            Syntax::Stylesheet(dialect) => follows && dialect.is_sass(),
        }
    }

    /// The index of a project whose variables could not be read. It allows no fix in preprocessed code.
    pub fn failed() -> Self {
        Self { has_failed: true, ..Self::default() }
    }

    /// Indexes these stylesheets and all that they import.
    pub fn build(
        paths: &[PathBuf],
        read_text: ReadText,
        resolve: Resolve,
        follows: bool,
        is_entry: Option<&dyn Fn(&Path) -> bool>,
    ) -> Self {
        let sources = Sources::load(paths, read_text, resolve);
        let parsed = sources.files.par_iter().map(|file| syntax::parse(&file.text, file.syntax));
        let sheets: Vec<Sheet> =
            parsed.map(|sheet| sheet.unwrap_or_else(|_| Sheet::new(""))).collect();
        let mut hazards = Hazards::default();
        sheets.iter().for_each(|sheet| hazards.collect(sheet));

        let injected =
            if follows { injected_variables(&sheets, &sources) } else { FxHashSet::default() };
        let listed = is_entry.map(|is_entry| {
            (0..sheets.len())
                .filter(|&file| is_entry(&sources.files[file].path))
                .collect::<FxHashSet<_>>()
        });
        let shared = sheets.iter().map(|_| shared::Shared::default()).collect();
        let graph =
            Graph { sheets, sources: &sources, hazards: &hazards, injected, listed, shared };
        let warnings = if follows { graph.warnings() } else { Vec::new() };
        let facts = if follows { graph.facts() } else { Facts::default() };
        let sizes = graph.sheets.iter().map(|sheet| sheet.written_as_css).enumerate();
        let files = sources.files.iter().map(|file| file.path.clone()).zip(sizes).collect();
        Self { hazards, files, facts, has_failed: false, warnings }
    }

    /// The compiled value of a custom property in Less, if it is certain.
    pub fn computed(&self, path: &Path, declaration: NodeId) -> Option<&str> {
        let (file, _) = self.files.get(path)?;
        let value = self.facts.computed.get(&(*file, declaration))?.as_deref();
        value.filter(|_| !self.facts.unprovable.contains(file))
    }

    pub fn annotate(&self, path: &Path, sheet: &mut Sheet) {
        if !sheet.is_preprocessed() {
            return;
        }
        if self.has_failed {
            for site in &mut sheet.sites {
                site.obstacle = Some(Obstacle::VariablesUnknown);
            }
            return;
        }
        // The count of statements tells if the file has changed since it was indexed.
        let indexed =
            self.files.get(path).filter(|(_, statements)| *statements == sheet.written_as_css);
        let Some(&(file, _)) = indexed else {
            let mut own = Hazards::default();
            own.collect(sheet);
            own.apply(sheet);
            return self.hazards.apply(sheet);
        };
        self.hazards.apply(sheet);
        if self.facts.constants.len() + self.facts.destinations.len() == 0
            || self.facts.unprovable.contains(&file)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_index_withholds_every_fix() {
        let mut sheet =
            syntax::parse("a { color: red }", Syntax::Stylesheet(Dialect::Less)).unwrap();
        Index::failed().annotate(Path::new("a.less"), &mut sheet);
        assert_eq!(sheet.sites[0].obstacle, Some(Obstacle::VariablesUnknown));
    }
}
