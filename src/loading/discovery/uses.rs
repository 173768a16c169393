//! How often the project's own files use each custom property as a colour: in a stylesheet, in a
//! script, or through a Tailwind class.
//!
//! With `colors: { ink: "var(--text)" }` in Tailwind's config, `class="text-ink"` is a use of `--text`.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::packages::Packages;
use super::scripts::is_tailwind_config;
use crate::base::text::{var, words};
use crate::base::{color, limits, paths};
use crate::loading::listing::Listing;
use crate::loading::ownership::Ownership;
use crate::model::survey::{Name, Survey};
use crate::model::syntax::{Syntax, script};
use crate::model::theme::{Theme, may_be_color};
use crate::platform::files;

type Counts = FxHashMap<Name, u32>;
/// The variables behind each of Tailwind's colours.
type Classes = FxHashMap<String, FxHashSet<Name>>;

/// The uses of one name in one package.
struct Share {
    count: u32,
    /// The packages that it can get the name from. Empty if that could be any.
    suppliers: Vec<PathBuf>,
}

pub struct Uses<'a> {
    pub survey: &'a Survey,
    pub packages: &'a Packages,
    /// Paths are from the root.
    pub by_file: IndexMap<PathBuf, Counts>,
    by_name: FxHashMap<Name, Vec<Share>>,
    /// For each name that the project defines.
    is_color: FxHashMap<Name, bool>,
}

impl<'a> Uses<'a> {
    pub fn new(
        listing: &Listing,
        survey: &'a Survey,
        packages: &'a Packages,
        ownership: &Ownership,
    ) -> Self {
        let is_color = colors(survey);
        let mut defined: FxHashSet<(&Path, Name)> = FxHashSet::default();
        for (file, facts) in survey.files().filter(|(file, _)| ownership.is_own(file)) {
            let package = packages.of(file);
            for definition in facts.definitions.iter() {
                let name = Name::of(definition.name);
                if definition.is_in_mixin || definition.is_global() {
                    defined.insert((package, name));
                }
            }
        }
        let mut own: Vec<PathBuf> =
            listing.paths().iter().map(|path| paths::relative(path, &listing.root)).collect();
        own.retain(|path| Syntax::is_readable(path) && ownership.is_own(path));
        let read = |path: &Path| {
            files::read_text(&listing.root.join(path), limits::SCRIPT_BYTES).unwrap_or_default()
        };
        let classes = tailwind_classes(&own, survey, read);
        let surveyed: FxHashMap<&Path, _> =
            survey.files().map(|(file, facts)| (&**file, facts)).collect();
        let count = |path: PathBuf| {
            let (text, mut counts) = (read(&path), Counts::default());
            // Of scripts and templates, the survey has only what they load and define.
            match surveyed.get(path.as_path()).filter(|_| Syntax::is_known(&path)) {
                Some(facts) => {
                    counts.extend(facts.uses.iter().map(|(name, all)| (*name, all.len() as u32)))
                }
                None => {
                    let names = var::references(&text).map(|own| Name::of(own.name));
                    names
                        .filter(|name| is_color.contains_key(name))
                        .for_each(|name| *counts.entry(name).or_default() += 1);
                }
            }
            count_classes(&text, &classes, &mut counts);
            // The width in a `border` is no colour.
            counts.retain(|name, _| is_color.get(name) != Some(&false));
            (path, counts)
        };
        let by_file: Vec<(PathBuf, Counts)> = own.into_par_iter().map(count).collect();
        let by_name = shares(&by_file, packages, &defined);
        Self { survey, packages, by_file: by_file.into_iter().collect(), by_name, is_color }
    }

    pub fn may_be_color(&self, name: &str) -> bool {
        self.is_color.get(&Name::of(name)) != Some(&false)
    }

    pub fn of(&self, name: &str) -> u32 {
        self.by_name.get(&Name::of(name)).into_iter().flatten().map(|share| share.count).sum()
    }

    /// Two apps may use the same names, so a use counts only for a definition that it could mean.
    pub fn of_definition(&self, file: &Path, name: &str) -> u32 {
        let package = self.packages.of(file);
        let could_mean = |share: &&Share| {
            share.suppliers.is_empty() || share.suppliers.iter().any(|own| own == package)
        };
        let shares = self.by_name.get(&Name::of(name)).into_iter().flatten();
        shares.filter(could_mean).map(|share| share.count).sum()
    }

    /// Those in one file, or in the files of a folder.
    pub fn inside(&self, path: &Path, name: &str) -> u32 {
        let name = Name::of(name);
        let count = |counts: &Counts| counts.get(&name).copied().unwrap_or(0);
        match self.by_file.get(path) {
            Some(counts) => count(counts),
            None => self
                .by_file
                .iter()
                .filter(|(_, counts)| count(counts) > 0)
                .filter(|(file, _)| file.starts_with(path))
                .map(|(_, counts)| count(counts))
                .sum(),
        }
    }

    pub fn total(&self) -> u32 {
        self.by_name.values().flatten().map(|share| share.count).sum()
    }

    pub fn explained_by(&self, theme: &Theme) -> u32 {
        let tokens = theme.tokens.iter().map(|token| &*token.name);
        let provided = theme.provided.names.iter().filter(|name| theme.id(name).is_none());
        tokens.chain(provided.map(String::as_str)).map(|name| self.of(name)).sum()
    }
}

/// Whether each name may hold a colour. `--gap: calc(2 * var(--space))` does not, and
/// `--link: var(--blue)` does if `--blue` does, or is defined nowhere.
fn colors(survey: &Survey) -> FxHashMap<Name, bool> {
    const MATH: [&str; 4] = ["calc(", "min(", "max(", "clamp("];
    let mut is_color: FxHashMap<Name, bool> = FxHashMap::default();
    let mut aliases: Vec<(Name, Name)> = Vec::new();
    for definition in survey.files().flat_map(|(_, facts)| facts.definitions.iter()) {
        let (name, value) = (Name::of(definition.name), definition.value);
        let known = is_color.entry(name).or_default();
        if value.contains(['$', '@']) {
            *known = true;
        } else if !value.contains(var::OPENING) {
            *known |= may_be_color(value);
        } else if !MATH.iter().any(|start| value.starts_with(start)) {
            let function =
                |before: &str| words::split(before).last().is_some_and(color::is_notation);
            *known |= value.contains('#') || value.split('(').any(function);
            aliases.extend(var::references(value).map(|own| (name, Name::of(own.name))));
        }
    }
    for _ in 0..limits::ALIAS_DEPTH {
        let before = aliases.len();
        aliases.retain(|(name, target)| {
            let is_open = is_color.get(target) == Some(&false);
            if !is_open {
                is_color.insert(*name, true);
            }
            is_open
        });
        if aliases.len() == before {
            break;
        }
    }
    is_color
}

fn shares(
    by_file: &[(PathBuf, Counts)],
    packages: &Packages,
    defined: &FxHashSet<(&Path, Name)>,
) -> FxHashMap<Name, Vec<Share>> {
    let mut by_package: FxHashMap<(&Path, Name), u32> = FxHashMap::default();
    for (file, counts) in by_file.iter().filter(|(_, counts)| !counts.is_empty()) {
        let package = packages.of(file);
        for (&name, count) in counts {
            *by_package.entry((package, name)).or_default() += count;
        }
    }
    let mut shares: FxHashMap<Name, Vec<Share>> = FxHashMap::default();
    for ((package, name), count) in by_package {
        let dependencies = packages.dependencies_of(package).iter().map(PathBuf::as_path);
        let suppliers = dependencies.chain([package]).filter(|own| defined.contains(&(*own, name)));
        shares
            .entry(name)
            .or_default()
            .push(Share { count, suppliers: suppliers.map(Path::to_owned).collect() });
    }
    shares
}

/// From version 3's configs and presets, and version 4's `@theme`.
fn tailwind_classes(own: &[PathBuf], survey: &Survey, read: impl Fn(&Path) -> String) -> Classes {
    let mut classes = Classes::default();
    let names_in =
        |value: &str| Vec::from_iter(var::references(value).map(|own| Name::of(own.name)));
    for config in own.iter().filter(|path| is_tailwind_config(path)) {
        for script::Entry { keys, text } in script::entries(&read(config)) {
            let value = text.unwrap_or_default();
            let is_group = |key: &String| key == "colors" || key.ends_with("Color");
            let inner = keys.iter().position(is_group).map_or(&keys[..], |at| &keys[at + 1..]);
            if value.contains(var::OPENING) {
                let color = inner.join("-").replace("-DEFAULT", "");
                classes.entry(color).or_default().extend(names_in(&value));
            }
        }
    }
    for definition in survey.files().flat_map(|(_, facts)| facts.definitions.iter()) {
        let is_in_at_rule = definition.context.is_outside_rules() && !definition.is_in_mixin;
        if let Some(color) = definition.name.strip_prefix("--color-").filter(|_| is_in_at_rule) {
            let mut names = names_in(definition.value);
            if names.is_empty() {
                names.push(Name::of(definition.name));
            }
            classes.entry(color.to_owned()).or_default().extend(names);
        }
    }
    classes
}

fn count_classes(text: &str, classes: &Classes, counts: &mut Counts) {
    const UTILITIES: [&str; 6] = ["bg", "text", "border", "ring", "fill", "stroke"];
    if classes.is_empty() {
        return;
    }
    for word in text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-') {
        let Some((utility, color)) = word.split_once('-') else { continue };
        for &name in
            classes.get(color).filter(|_| UTILITIES.contains(&utility)).into_iter().flatten()
        {
            *counts.entry(name).or_default() += 1;
        }
    }
}
