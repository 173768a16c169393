//! Reads `tailwind.config.js` as text.
//!
//! ```text
//! theme: { extend: { colors: { body: 'var(--ink)' }, fontSize: { body: '15px' } } }
//! ```
//!
//! gives `--ink` the name `body`, and notes that `text-body` has another meaning.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::{take, take_class};
use crate::base::text::var;
use crate::base::text::words::kebab;
use crate::model::syntax::classes::{Named, Tailwind, utilities};
use crate::model::syntax::script::{self, Entry};

pub fn file_in(folder: &Path) -> Option<PathBuf> {
    let endings = ["js", "ts", "cjs", "mjs", "cts", "mts"].into_iter();
    endings
        .map(|ending| folder.join(format!("tailwind.config.{ending}")))
        .find(|file| file.is_file())
}

/// An entry under `theme`.
struct Themed<'a> {
    /// It is under `extend`, and adds to its section. Otherwise it replaces the section.
    extends: bool,
    /// Such as `font-size`.
    section: String,
    /// As in a class: `brand-500`. It ends in `*` if it may be any name that begins so.
    name: String,
    text: Option<&'a str>,
}

impl<'a> Themed<'a> {
    fn of(entry: &'a Entry) -> Option<Self> {
        let keys: Vec<&str> = entry.keys.iter().map(String::as_str).collect();
        let (extends, section, keys) = match &keys[..] {
            ["theme"] | ["theme", "extend"] => (true, "*", &[][..]),
            ["theme", "extend", section, keys @ ..] => (true, *section, keys),
            ["theme", section, keys @ ..] => (false, *section, keys),
            _ => return None,
        };
        let words = Vec::from_iter(keys.iter().copied().filter(|key| *key != "DEFAULT"));
        Some(Self {
            extends,
            section: if section == "*" { section.into() } else { kebab(section) },
            name: if keys.is_empty() { "*".into() } else { words.join("-") },
            text: entry.text.as_deref(),
        })
    }

    fn variables(&self) -> Vec<String> {
        var::references(self.text.unwrap_or_default()).map(|used| used.name.to_owned()).collect()
    }
}

/// Version 3's `prefix`, `darkMode` and colours, and the classes that mean something else.
pub fn apply(tailwind: &mut Tailwind, script: &str) {
    let entries = script::entries(script);
    for entry in &entries {
        match (&entry.keys[..], &entry.text) {
            ([key], Some(text)) if key == "prefix" => tailwind.prefix = text.clone(),
            ([key], Some(text)) if key == "darkMode" => tailwind.is_dark_by_class = text != "media",
            _ => {}
        }
    }
    let mut colors: Vec<Themed> = entries.iter().filter_map(Themed::of).collect();
    colors.retain(|entry| entry.section == "colors");
    // `extend` wins wherever it is written, and otherwise the later entry does.
    colors.sort_by_key(|entry| entry.extends);
    let mut winners: IndexMap<&str, &Themed> = IndexMap::new();
    for entry in &colors {
        match entry.name.strip_suffix('*') {
            Some(start) => winners.retain(|name, _| !name.starts_with(start.trim_end_matches('-'))),
            None => drop(winners.insert(&entry.name, entry)),
        }
        tailwind.palette.remove(&entry.name);
        tailwind.variables.entry(entry.name.clone()).or_default().extend(entry.variables());
    }
    for (name, entry) in winners {
        if let Some((variable, takes_opacity)) = entry.text.and_then(sole_variable) {
            let named = Named { color: name.to_owned(), takes_opacity };
            tailwind.named.entry(variable.to_owned()).or_insert(named);
        }
    }
    take_other_meanings(tailwind, &entries);
}

/// The same for a script that version 4 loads with `@config`. Its colours get no names here.
pub fn apply_beside_css(tailwind: &mut Tailwind, script: &str) {
    let entries = script::entries(script);
    for entry in entries.iter().filter_map(Themed::of).filter(|entry| entry.section == "colors") {
        tailwind.palette.remove(&entry.name);
        tailwind.variables.entry(entry.name.clone()).or_default().extend(entry.variables());
    }
    take_other_meanings(tailwind, &entries);
}

/// The variable in `var(--x)` or `hsl(var(--x) / <alpha-value>)`, and whether it takes an opacity.
fn sole_variable(value: &str) -> Option<(&str, bool)> {
    let [variable] = &Vec::from_iter(var::references(value))[..] else { return None };
    let rest = value[variable.span.end..].replace([' ', ')'], "");
    let is_sole = match &value[..variable.span.start] {
        "" => rest.is_empty(),
        "hsl(" | "rgb(" | "rgba(" | "hsla(" | "oklch(" => {
            ["", "/<alpha-value>", ",<alpha-value>"].contains(&rest.as_str())
        }
        _ => false,
    };
    is_sole.then_some((variable.name, !rest.is_empty()))
}

/// A part that cannot be read without running the script may give any name a meaning.
fn take_other_meanings(tailwind: &mut Tailwind, entries: &[Entry]) {
    for entry in entries {
        // A plugin's `addUtilities({ '.text-body': … })`.
        for class in entry.keys.iter().filter_map(|key| key.strip_prefix('.')) {
            take_class(tailwind, class);
        }
        let themed = Themed::of(entry);
        if entry.keys == ["presets"] || themed.as_ref().is_some_and(|own| own.section == "*") {
            tailwind.taken.extend(utilities::ALL.iter().map(|own| format!("{}-*", own.name)));
        }
        let Some(themed) = themed else { continue };
        let is_of_colors = themed.section.contains("color")
            || ["fill", "stroke"].contains(&themed.section.as_str());
        // Without `extend`, `textColor` takes the place of all the theme's colours.
        if themed.name.ends_with('*') || (is_of_colors && !themed.extends) {
            take(tailwind, &format!("{}-*", themed.section), &[]);
        }
        take(tailwind, &format!("{}-{}", themed.section, themed.name), &themed.variables());
    }
}
