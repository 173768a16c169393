//! The stylesheets that could be part of a theme, each read on its own.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::packages;
use super::uses::Uses;
use crate::base::text::var;
use crate::base::{document, guard, paths};
use crate::loading::defined::installed;
use crate::loading::ownership::{Origin, Ownership};
use crate::loading::theme;
use crate::model::graph::How;
use crate::model::survey::{Facts, File};
use crate::model::syntax::Syntax;
use crate::model::theme::compose::compose;
use crate::model::theme::{Naming, REFERENCE, Reach, Theme, may_be_color};

/// Compiling Sass takes time, so only the most promising files are read.
const MOST_READ: usize = 150;
/// How far up a chain of imports a partial's entry is looked for.
const MOST_IMPORTERS: usize = 12;
/// The most files to read that only import others, and the most from installed packages.
const MOST_EXTRA: usize = 30;

/// In `by_theme`, what is set outside any theme.
pub const BASE: &str = "";

pub struct Candidate {
    /// From the project's root.
    pub path: PathBuf,
    pub package: PathBuf,
    /// The value of each token that could be a colour, as it is first written.
    pub colors: FxHashMap<String, String>,
    /// The same, for each theme that it sets them in.
    pub by_theme: IndexMap<String, FxHashMap<String, String>>,
    /// Of each opaque colour, from 0 to 1.
    lightness: FxHashMap<String, f32>,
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
    /// It is vendored, built or installed, or is in the docs or an example.
    pub is_secondary: bool,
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
            package: uses.packages.of(path).to_owned(),
            colors: FxHashMap::default(),
            by_theme: IndexMap::new(),
            lightness: FxHashMap::default(),
            names: FxHashSet::default(),
            missing: FxHashSet::default(),
            files: files.iter().map(|file| paths::relative(file, root)).collect(),
            uses: 0,
            has_base: false,
            has_themes: false,
            host: None,
            looks_dark: false,
            is_secondary: false,
            is_whole,
        };
        for layer in &reading.layers {
            let theme = layer.when.map_or(BASE, |when| &reading.axes[when.axis][when.option].name);
            for token in &layer.content.tokens {
                candidate.names.insert(token.key.clone());
                let value = document::text(&token.value);
                if token.is_hidden || !may_be_color(value) || !uses.may_be_color(&token.key) {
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
                let values = candidate.by_theme.entry(theme.to_owned()).or_default();
                values.insert(token.key.clone(), value.to_owned());
                candidate.missing.extend(var::references(value).map(|own| own.name.to_owned()));
            }
        }
        candidate.missing.retain(|name| !candidate.names.contains(name));
        // With `.card { --text: … }` here and `:root { --text: … }` elsewhere, the uses of `--text`
        // count for the root's file.
        let is_tint = |name: &str| {
            candidate.host.is_some() && is_set_for_page_elsewhere(&candidate, name, uses)
        };
        let own = candidate.colors.keys().filter(|name| !is_tint(name));
        candidate.uses = own.map(|name| uses.of_definition(path, name)).sum();
        if let Ok(alone) = compose(reading, &Naming::default(), None) {
            candidate.looks_dark = alone.looks_dark(REFERENCE);
            for token in &alone.tokens {
                let color = token.paint(REFERENCE).filter(|color| color.alpha == 255);
                candidate
                    .lightness
                    .extend(color.map(|own| (token.name.to_string(), own.oklch().l)));
            }
        }
        Some(candidate)
    }

    pub fn is_installed(&self) -> bool {
        self.path.iter().any(|part| part == "node_modules")
    }

    pub fn imports(&self, other: &Self) -> bool {
        self.path != other.path && self.files.contains(&other.path)
    }

    pub fn shared_with(&self, other: &Self) -> usize {
        self.colors.keys().filter(|name| other.colors.contains_key(*name)).count()
    }

    /// Whether most of its colours are the other's too.
    pub fn redefines(&self, other: &Self) -> bool {
        2 * self.shared_with(other) >= self.colors.len()
    }

    /// Whether it sets nearly all that the other does, and so needs no file beneath it.
    pub fn covers(&self, other: &Self) -> bool {
        10 * self.shared_with(other) >= 9 * other.colors.len()
    }

    pub fn repeats(&self, other: &Self) -> bool {
        differences(&self.colors, &other.colors) == 0
    }

    /// Whether it is markup that repeats the other's values theme by theme, as a `<noscript>` does.
    pub fn is_copy_in_page_of(&self, other: &Self) -> bool {
        matches!(Syntax::of(&self.path), Some(Syntax::Markup(_)))
            && self.by_theme.iter().all(|(theme, values)| {
                let others = other.by_theme.get(theme);
                values
                    .iter()
                    .all(|(name, value)| others.and_then(|all| all.get(name)) == Some(value))
            })
    }

    /// Whether it repeats the other, but for slips such as a copy by hand has.
    pub fn resembles(&self, other: &Self) -> bool {
        5 * differences(&self.colors, &other.colors) <= self.shared_with(other)
    }

    /// Whether it is this member of a theme, part of it, or a copy of it.
    pub fn adds_nothing_to(&self, member: &Self) -> bool {
        member.files.contains(&self.path)
            || self.imports(member)
            || (self.redefines(member) && self.repeats(member))
    }

    /// Whether many colours are light in one and dark in the other.
    pub fn inverts(&self, other: &Self) -> bool {
        let is_flipped = |(name, own): &(&String, &f32)| {
            other.lightness.get(*name).is_some_and(|others| (**own - others).abs() > 0.4)
        };
        let flipped = self.lightness.iter().filter(is_flipped).count();
        flipped >= 2 && 4 * flipped >= self.shared_with(other)
    }

    /// Whether both give values to one theme, so that the later file would hide the other.
    pub fn clashes_with(&self, other: &Self) -> bool {
        self.by_theme.iter().any(|(theme, values)| {
            let count = other.by_theme.get(theme).map_or(0, |others| differences(values, others));
            count >= 2 && 3 * count >= values.len()
        })
    }

    /// How many of the values that `base` sets outside any theme it changes in this one.
    pub fn changes_in(&self, theme: &str, base: &Self) -> usize {
        let both = self.by_theme.get(theme).zip(base.by_theme.get(BASE));
        both.map_or(0, |(own, base)| differences(own, base))
    }

    /// The words in the name of its largest theme: `.dark` comes before `.neon.dark`, which builds on it.
    pub fn theme_depth(&self) -> usize {
        let largest = self.by_theme.iter().max_by_key(|(_, values)| values.len());
        largest.map_or(0, |(name, _)| name.split('-').count())
    }
}

/// Whether another file of its package sets the name on the root, or at the top of a mixin.
fn is_set_for_page_elsewhere(candidate: &Candidate, name: &str, uses: &Uses) -> bool {
    uses.survey.definitions(name).any(|(file, definition)| {
        let is_for_page = match definition.is_in_mixin {
            true => definition.context.is_outside_rules(),
            false => !definition.is_limited && definition.context.selects_root(),
        };
        is_for_page
            && uses.by_file.contains_key(&**file)
            && uses.packages.of(file) == candidate.package
            && !candidate.files.iter().any(|own| **own == **file)
    })
}

fn differences(own: &FxHashMap<String, String>, others: &FxHashMap<String, String>) -> usize {
    own.iter()
        .filter(|(name, value)| others.get(*name).is_some_and(|other| other != *value))
        .count()
}

/// Reads the files that may be part of a theme. The one whose colours are used most comes first.
pub fn find(root: &Path, uses: &Uses, ownership: &Ownership) -> Vec<Candidate> {
    let origin = |file: &Path| ownership.whose(file).map(|foreign| foreign.origin);
    let promise = |facts: &Facts| -> u32 {
        let names = facts.definitions.iter().filter(|own| own.name.starts_with("--"));
        // One line of a loop or a mixin may define a whole palette.
        names.map(|own| if own.name.contains('{') { 100 } else { 1 + uses.of(own.name) }).sum()
    };
    let mut files: Vec<(u32, &File)> =
        uses.survey.files().map(|(file, facts)| (promise(facts), file)).collect();
    files.retain(|(promise, file)| *promise > 0 && origin(file) != Some(Origin::Fixture));
    files.sort_by_key(|&(promise, file)| (Reverse(promise), file));
    files.truncate(MOST_READ);

    let mut candidates: Vec<Candidate> =
        files.par_iter().filter_map(|(_, file)| read_with_entry(root, file, uses)).collect();
    let extra = [entries(&candidates, uses), from_packages(root, uses)].concat();
    candidates.par_extend(extra.par_iter().filter_map(|file| Candidate::read(root, file, uses)));
    candidates.retain(|candidate| !candidate.colors.is_empty());
    for own in &mut candidates {
        // A file that a token tool generates is as good a source as any.
        let is_foreign = origin(&own.path).is_some_and(|origin| origin != Origin::Generated);
        own.is_secondary = is_foreign || own.is_installed() || packages::aside(&own.path).is_some();
    }
    candidates.sort_by_cached_key(|own| {
        // A theme is for many files, so its uses in its own count for a quarter.
        let inside: u32 = own.colors.keys().map(|name| uses.inside(&own.path, name)).sum();
        let weight = (4 * own.uses).saturating_sub(3 * inside);
        // A build holds all that its sources do, and more.
        let uses = if own.is_secondary { weight / 4 } else { weight };
        (
            Reverse(uses),
            own.is_secondary,
            Reverse(own.colors.len()),
            own.files.len(),
            own.path.clone(),
        )
    });
    candidates.dedup_by(|a, b| a.path == b.path);
    candidates
}

/// The project's own files that define most of a theme's tokens, and gave no candidate.
pub fn unreadable(all: &[Candidate], theme: &Theme, uses: &Uses) -> Vec<String> {
    let mut found = Vec::new();
    for (file, facts) in uses.survey.files().filter(|(file, _)| uses.by_file.contains_key(&***file))
    {
        let names: FxHashSet<&str> = facts.definitions.iter().map(|own| own.name).collect();
        let count = names.iter().filter(|name| theme.id(name).is_some()).count();
        let is_read = || all.iter().flat_map(|own| &own.files).any(|read| **read == **file);
        if 2 * count > theme.tokens.len() && !is_read() {
            found.push(paths::slashed(file));
        }
    }
    found.sort();
    found
}

/// The files between a candidate and those that it imports, such as a `light.css` of only imports.
fn entries(candidates: &[Candidate], uses: &Uses) -> Vec<PathBuf> {
    let mut entries: IndexSet<PathBuf> = IndexSet::new();
    for candidate in candidates.iter().filter(|own| own.has_base && !own.has_themes) {
        let imported = candidates.iter().filter(|other| candidate.imports(other));
        let importers = imported.flat_map(|other| uses.survey.importers(&other.path));
        entries.extend(
            importers
                .map(|(file, _)| file.to_path_buf())
                .filter(|file| candidate.files.contains(file)),
        );
    }
    entries.retain(|entry| candidates.iter().all(|own| own.path != *entry));
    entries.into_iter().take(MOST_EXTRA).collect()
}

/// The CSS that the project's own files import from packages.
fn from_packages(root: &Path, uses: &Uses) -> Vec<PathBuf> {
    let is_own = |file: &Path| uses.by_file.contains_key(file);
    let all = installed::loaded_by_project(root, uses.survey, is_own);
    let css = all.iter().filter(|file| paths::has_extension(file, &["css"]));
    IndexSet::<PathBuf>::from_iter(css.map(|file| paths::relative(file, root)))
        .into_iter()
        .take(MOST_EXTRA)
        .collect()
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
        let importers = uses.survey.importers(&imported);
        let importers = importers.filter(|(_, link)| matches!(link.how, How::Import(_)));
        chain.extend(importers.map(|(importer, _)| importer.clone()));
        let Some(importer) = chain.get_index(next) else { break };
        let Some(entry) = Candidate::read(root, importer, uses) else { continue };
        if best.as_ref().is_none_or(|own| entry.colors.len() > own.colors.len()) {
            best = Some(entry);
        }
    }
    best
}
