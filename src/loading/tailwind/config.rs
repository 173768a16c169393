//! Reads `tailwind.config.js` as text.
//!
//! ```text
//! theme: { extend: { colors: { body: 'var(--ink)' }, fontSize: { body: '15px' } } }
//! ```
//!
//! gives `--ink` the name `body`, and notes that `text-body` has another meaning.

use std::path::{Path, PathBuf};

use super::{colors_of, note_variables, take, take_class};
use crate::base::color::Color;
use crate::base::text::var;
use crate::base::text::words::kebab;
use crate::model::syntax::classes::{Colors, Tailwind, Value, is_in_group, utilities};
use crate::model::syntax::script::{Entry, Table};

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
    /// Such as `font-size`. It is `*` if it may be any.
    section: String,
    /// As in a class: `brand-500`. For a spread or a computed key, the name of the group around it.
    name: String,
    /// It may stand for any names in its group.
    is_open: bool,
    /// Its key is `DEFAULT`, so it is one member of the group with its name.
    is_default: bool,
    text: Option<&'a str>,
    /// The group of Tailwind's palette that it is, as in `primary: colors.sky`.
    palette_group: Option<String>,
}

impl<'a> Themed<'a> {
    fn all_in(table: &'a Table) -> Vec<Self> {
        let mut all = Vec::new();
        for (index, entry) in table.entries.iter().enumerate() {
            let import = table.imports.iter().find(|(of, module, _)| {
                *of == index && module.trim_end_matches(".js") == "tailwindcss/colors"
            });
            all.extend(Self::of(entry, import.map(|(.., keys)| keys.join("-"))));
        }
        // `extend` wins wherever it is written, and otherwise the later entry does.
        all.sort_by_key(|entry| entry.extends);
        all
    }

    fn of(entry: &'a Entry, palette_group: Option<String>) -> Option<Self> {
        let keys: Vec<&str> = entry.keys.iter().map(String::as_str).collect();
        let (extends, section, keys) = match &keys[..] {
            ["theme"] | ["theme", "extend"] | ["presets"] => (false, "*", &[][..]),
            ["theme", "extend", section, keys @ ..] => (true, *section, keys),
            ["theme", section, keys @ ..] => (false, *section, keys),
            _ => return None,
        };
        let words = keys.iter().copied().take_while(|key| *key != "*");
        let is_open = keys.is_empty() || keys.contains(&"*");
        Some(Self {
            extends,
            section: if section == "*" { section.into() } else { kebab(section) },
            name: Vec::from_iter(words.filter(|key| *key != "DEFAULT")).join("-"),
            is_open,
            is_default: keys.last() == Some(&"DEFAULT"),
            text: entry.text.as_deref().filter(|_| !is_open),
            palette_group,
        })
    }

    fn variables(&self) -> Vec<String> {
        var::references(self.text.unwrap_or_default()).map(|used| used.name.to_owned()).collect()
    }

    /// `palette` is the installed one.
    fn set_in(&self, colors: &mut Colors, palette: &[(String, Color)]) {
        if let Some(text) = self.text {
            return colors.set(&self.name, value_of(text));
        }
        let Some(group) = self.palette_group.as_ref().filter(|_| !palette.is_empty()) else {
            return colors.forget_group(&self.name);
        };
        for (own, color) in palette.iter().filter(|(own, _)| is_in_group(own, group)) {
            let name = format!("{}-{}", self.name, own[group.len()..].trim_start_matches('-'));
            let name = name.trim_matches('-');
            let value = if name == own { Value::BuiltIn(*color) } else { Value::Fixed(*color) };
            colors.set(name, value);
        }
    }
}

/// Version 3's `prefix`, `darkMode` and colours, and the classes that mean something else.
pub fn apply(tailwind: &mut Tailwind, script: &str, palette: &[(String, Color)]) {
    let table = Table::of(script);
    for entry in &table.entries {
        match (&entry.keys[..], &entry.text) {
            ([key], Some(text)) if key == "prefix" => tailwind.prefix = text.clone(),
            ([key], Some(text)) if key == "darkMode" => tailwind.is_dark_by_class = text != "media",
            _ => {}
        }
    }
    tailwind.dark_selector = dark_selector(&table);
    let themed = Themed::all_in(&table);
    forget_replaced(tailwind, &themed);
    for entry in &themed {
        let displaced = displaced_by(tailwind, entry);
        if let Some(colors) = colors_of(tailwind, &entry.section) {
            displaced.iter().for_each(|name| colors.set(name, Value::Unknown));
            entry.set_in(colors, palette);
        }
    }
    take_other_meanings(tailwind, &table, &themed);
}

/// `darkMode: ['class', '.night']` gives `&:is(.night *)`.
fn dark_selector(table: &Table) -> Option<String> {
    let position = |key: &str| table.entries.iter().rposition(|entry| entry.keys == [key]);
    let Some(index) = position("darkMode") else {
        return position("presets").or(position("*")).map(|_| String::new());
    };
    let given = table.second_items.iter().find(|(of, _)| *of == index);
    let selector = given.map_or(Some(".dark"), |(_, selector)| selector.as_deref());
    match (table.entries[index].text.as_deref(), selector) {
        (Some("media"), _) => None,
        (Some("class"), Some(own)) => Some(format!("&:is({own} *)")),
        (Some("selector"), Some(own)) => Some(format!("&:where({own}, {own} *)")),
        _ => Some(String::new()),
    }
}

/// The same for a script that version 4 loads with `@config`. Which of the two has the last word
/// on a colour is not worked out, so the script's colours are unknown.
pub fn apply_beside_css(tailwind: &mut Tailwind, script: &str) {
    let table = Table::of(script);
    if dark_selector(&table).is_some() {
        tailwind.dark_selector = Some(String::new());
    }
    let themed = Themed::all_in(&table);
    for entry in &themed {
        if let Some(colors) = colors_of(tailwind, &entry.section) {
            match entry.text {
                Some(_) => colors.set(&entry.name, Value::Unknown),
                None => colors.forget_group(&entry.name),
            }
        }
    }
    take_other_meanings(tailwind, &table, &themed);
}

/// `red: '#f00'` takes the place of the whole group that has `red-600`.
fn displaced_by(tailwind: &Tailwind, entry: &Themed) -> Vec<String> {
    if entry.text.is_none() || entry.is_default {
        return Vec::new();
    }
    // Among the general colours, `primary` and `primary-dark` may well be two keys.
    let is_displaced = |(name, value): &(&str, &Value)| {
        is_in_group(name, &entry.name)
            && (entry.section != "colors" || matches!(value, Value::BuiltIn(_)))
    };
    tailwind.colors.iter().filter(is_displaced).map(|(name, _)| name.to_owned()).collect()
}

/// Without `extend`, `colors` takes the place of the palette, and `textColor` that of all colours.
fn forget_replaced(tailwind: &mut Tailwind, themed: &[Themed]) {
    for entry in themed.iter().filter(|entry| !entry.extends) {
        if entry.section == "colors" || entry.section == "*" {
            tailwind.colors.remove_group("");
        } else if let Some(colors) = colors_of(tailwind, &entry.section) {
            colors.forget_group("");
        }
    }
}

fn value_of(text: &str) -> Value {
    if let Some((name, takes_opacity)) = sole_variable(text) {
        return Value::Variable { name: name.into(), takes_opacity };
    }
    Color::parse(text).map_or(Value::Unknown, Value::Fixed)
}

/// The variable in `var(--x)`, `hsl(var(--x) / <alpha-value>)` or what `with_opacity` gives, and
/// whether it takes an opacity.
fn sole_variable(value: &str) -> Option<(&str, bool)> {
    let [variable] = &Vec::from_iter(var::references(value))[..] else { return None };
    let rest = value[variable.span.end..].replace([' ', ')'], "");
    let is_sole = match &value[..variable.span.start] {
        "" => rest.is_empty(),
        "hsl(" | "rgb(" | "rgba(" | "hsla(" | "oklch(" => {
            ["", "/<alpha-value>", ",<alpha-value>"].contains(&rest.as_str())
        }
        _ => value == with_opacity(variable.name),
    };
    is_sole.then_some((variable.name, !rest.is_empty()))
}

/// A config's value for a variable that holds a whole colour, on which `/50` still works.
pub fn with_opacity(variable: &str) -> String {
    format!("color-mix(in srgb, {} calc(<alpha-value> * 100%), transparent)", var::write(variable))
}

/// A part that cannot be read without running the script may give any name a meaning.
fn take_other_meanings(tailwind: &mut Tailwind, table: &Table, themed: &[Themed]) {
    // A plugin's `addUtilities({ '.text-body': … })`.
    let keys = table.entries.iter().flat_map(|entry| &entry.keys);
    keys.filter_map(|key| key.strip_prefix('.')).for_each(|class| take_class(tailwind, class));
    for entry in themed {
        if entry.section == "*" {
            tailwind.taken.extend(utilities::ALL.iter().map(|own| format!("{}-*", own.name)));
        }
        let name = if entry.is_open { "*" } else { &entry.name };
        take(tailwind, &entry.section, name);
        note_variables(tailwind, &entry.section, name, &entry.variables());
    }
}
