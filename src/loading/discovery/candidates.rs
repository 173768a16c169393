//! The stylesheets that could be part of a theme, each read on its own.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Uses, vendored};
use crate::base::text::var;
use crate::base::{document, guard, paths};
use crate::loading::theme;
use crate::model::survey::{Facts, File};
use crate::model::theme::compose::compose;
use crate::model::theme::{Naming, REFERENCE, Reach, may_be_color};

/// Compiling Sass takes time, so only the most promising files are read.
const MOST_READ: usize = 150;
/// How far up a chain of imports a partial's entry is looked for.
const MOST_IMPORTERS: usize = 12;

pub struct Candidate {
    /// From the project's root.
    pub path: PathBuf,
    /// The value of each token that could be a colour, as it is first written.
    pub colors: FxHashMap<String, String>,
    /// All that it defines.
    pub names: FxHashSet<String>,
    /// The names that its colours refer to and that it does not define.
    pub missing: FxHashSet<String>,
    /// The files that it is read from, itself included.
    pub files: Vec<PathBuf>,
    /// The number of uses that its colours have.
    pub uses: u32,
    /// It sets colours outside any theme.
    pub has_base: bool,
    /// It has a theme on a selector or under a query.
    pub has_themes: bool,
    /// The class or id that its tokens are on.
    pub host: Option<String>,
    pub looks_dark: bool,
    pub is_vendored: bool,
    is_whole: bool,
}

impl Candidate {
    pub fn name(&self) -> String {
        paths::slashed(&self.path)
    }

    fn read(root: &Path, path: &Path, uses: &Uses) -> Option<Self> {
        let (reading, files, is_whole) =
            guard::contain(|| theme::read_alone(&root.join(path)))?.ok()?;
        let mut candidate = Self {
            path: path.to_owned(),
            colors: FxHashMap::default(),
            names: FxHashSet::default(),
            missing: FxHashSet::default(),
            files: files.iter().map(|file| paths::relative(file, root)).collect(),
            uses: 0,
            has_base: false,
            has_themes: false,
            host: None,
            looks_dark: false,
            is_vendored: vendored::folder_of(path).is_some(),
            is_whole,
        };
        for layer in &reading.layers {
            for token in &layer.content.tokens {
                candidate.names.insert(token.key.clone());
                let value = document::text(&token.value);
                if token.is_hidden || !may_be_color(value) {
                    continue;
                }
                if let Reach::Within(host) = &token.about.reach {
                    candidate.host = Some(host.to_string());
                }
                // A class alone is read as a theme of that name.
                let is_base =
                    layer.when.is_none() || (candidate.host.is_some() && reading.layers.len() == 1);
                candidate.has_base |= is_base;
                candidate.has_themes |= !is_base || value.contains("light-dark(");
                candidate.colors.entry(token.key.clone()).or_insert_with(|| value.to_owned());
                candidate.missing.extend(var::references(value).map(|own| own.name.to_owned()));
            }
        }
        candidate.missing.retain(|name| !candidate.names.contains(name));
        candidate.uses = candidate.colors.keys().map(|name| uses.of(name)).sum();
        let alone = compose(reading, &Naming::default(), None).ok();
        candidate.looks_dark = alone.is_some_and(|theme| theme.looks_dark(REFERENCE));
        Some(candidate)
    }
}

/// The best first.
pub fn find(root: &Path, uses: &Uses) -> Vec<Candidate> {
    let promise = |facts: &Facts| -> u32 {
        let names = facts.definitions.iter().filter(|own| own.name.starts_with("--"));
        // One line of a loop or a mixin may define a whole palette.
        names.map(|own| if own.name.contains('{') { 100 } else { 1 + uses.of(own.name) }).sum()
    };
    let mut files: Vec<(u32, &File)> =
        uses.survey.files().map(|(file, facts)| (promise(facts), file)).collect();
    files.retain(|(promise, _)| *promise > 0);
    files.sort_by_key(|&(promise, file)| (Reverse(promise), file));
    files.truncate(MOST_READ);

    let mut candidates: Vec<Candidate> =
        files.par_iter().filter_map(|(_, file)| read_with_entry(root, file, uses)).collect();
    candidates.retain(|candidate| !candidate.colors.is_empty());
    candidates.sort_by_cached_key(|own| {
        // A build holds all that its sources do, and more.
        let uses = if own.is_vendored { own.uses / 4 } else { own.uses };
        (
            Reverse(uses),
            own.is_vendored,
            Reverse(own.colors.len()),
            own.files.len(),
            own.path.clone(),
        )
    });
    candidates.dedup_by(|a, b| a.path == b.path);
    candidates
}

/// A partial may need its importer's variables, or hold only mixins for the importer to call.
fn read_with_entry(root: &Path, file: &File, uses: &Uses) -> Option<Candidate> {
    let mut best = Candidate::read(root, file, uses);
    let is_usable = |own: &Candidate| own.is_whole && !own.names.is_empty();
    let mut chain = IndexSet::from([file.clone()]);
    for next in 1..=MOST_IMPORTERS {
        if best.as_ref().is_some_and(is_usable) || paths::has_extension(file, &["css"]) {
            break;
        }
        let imported = chain[next - 1].clone();
        chain.extend(uses.survey.importers(&imported).map(|(importer, _)| importer.clone()));
        let Some(importer) = chain.get_index(next) else { break };
        let Some(entry) = Candidate::read(root, importer, uses) else { continue };
        if best.as_ref().is_none_or(|own| entry.colors.len() > own.colors.len()) {
            best = Some(entry);
        }
    }
    best
}
