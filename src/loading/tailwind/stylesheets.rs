//! The stylesheets that Tailwind 4 builds in one workspace, which are its configuration.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::{colors_of, config, note_variables, read, take, take_class};
use crate::base::color::Color;
use crate::base::text::{split_name, split_parenthesized, unquote, var};
use crate::base::{limits, paths};
use crate::loading::imports;
use crate::model::syntax::classes::{Tailwind, Value, utilities};
use crate::model::syntax::{self, Dialect, Import, Sheet, Syntax};
use crate::platform::files;

#[derive(Default)]
pub struct Build {
    /// The stylesheets that no other imports, and that lead to Tailwind.
    pub entries: Vec<PathBuf>,
    /// The entries and all that they load.
    pub files: IndexSet<PathBuf>,
    /// Those that every entry loads, and that have an `@theme` block which is not the theme's.
    pub naming_files: Vec<PathBuf>,
    /// Every entry loads the theme's `@theme` blocks.
    pub has_theme: bool,
    /// What each entry gives `prefix()`.
    pub prefixes: Vec<String>,
}

fn is_tailwinds(file: &Path) -> bool {
    file.parent().is_some_and(|folder| folder.ends_with("node_modules/tailwindcss"))
}

pub fn has_own_theme_block(file: &Path) -> bool {
    !is_tailwinds(file) && read(file).is_some_and(|text| text.contains("@theme"))
}

/// Parses the file only if it has one of the words.
fn with_sheet<T>(file: &Path, words: &[&str], work: impl FnOnce(&Sheet) -> T) -> Option<T> {
    let text = read(file).filter(|text| words.iter().any(|word| text.contains(word)))?;
    Some(work(&syntax::parse(&text, Syntax::of_any(file)).ok()?))
}

fn preludes<'a>(sheet: &'a Sheet, at_rule: &'a str) -> impl Iterator<Item = &'a str> {
    sheet.ids().filter(move |&id| sheet.head(id) == at_rule).map(|id| sheet.value(id))
}

fn resolved<'a>(from: &Path, targets: impl Iterator<Item = &'a str>) -> Vec<PathBuf> {
    let found = targets.filter_map(|target| imports::resolve(from, target, Dialect::Css));
    found.filter(|file| !is_tailwinds(file)).collect()
}

/// The file and all that it loads, if these are the targets of its own imports.
pub fn loaded_with(file: &Path, targets: &[&str]) -> IndexSet<PathBuf> {
    let mut loaded = IndexSet::from([file.to_owned()]);
    loaded.extend(resolved(file, targets.iter().copied()));
    let mut next = 1;
    while let Some(file) = loaded.get_index(next).filter(|_| next < limits::IMPORTS) {
        let inner = with_sheet(file, &["@import", "@reference"], |sheet| {
            let imports = preludes(sheet, "@import").chain(preludes(sheet, "@reference"));
            resolved(file, imports.map(|prelude| Import::parse(prelude).target))
        });
        loaded.extend(inner.unwrap_or_default());
        next += 1;
    }
    loaded
}

/// If the file puts Tailwind on the page, the prefix that it gives it.
fn prefix_in(file: &Path) -> Option<String> {
    with_sheet(file, &["tailwindcss"], |sheet| {
        let mut imports = preludes(sheet, "@import").map(Import::parse);
        let own = imports.find(|import| {
            import.target.split('/').next() == Some("tailwindcss") && !import.is_reference
        });
        own.map(|import| import.prefix.to_owned())
    })?
}

/// The stylesheets of a workspace that version 3 builds.
pub fn with_directives(folder: &Path, is_own: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let has_directive = |sheet: &Sheet| {
        preludes(sheet, "@tailwind").any(|layer| layer == "utilities")
            || preludes(sheet, "@import")
                .any(|own| Import::parse(own).target == "tailwindcss/utilities")
    };
    let mut found = files::project_files(folder, is_css);
    found.retain(|file| {
        is_own(file) && with_sheet(file, &["tailwind"], has_directive) == Some(true)
    });
    found
}

fn is_css(file: &Path) -> bool {
    paths::has_extension(file, &["css", "pcss", "postcss"])
}

impl Build {
    /// A workspace without an entry is taken to be built with the theme, by another.
    pub fn of(folder: &Path, is_own: impl Fn(&Path) -> bool, theme_files: &[PathBuf]) -> Self {
        let mut trees: Vec<IndexSet<PathBuf>> = Vec::new();
        for file in files::project_files(folder, is_css).iter().filter(|file| is_own(file)) {
            trees.extend(with_sheet(file, &["@import"], |sheet| {
                let imports = preludes(sheet, "@import").map(Import::parse);
                let imports = imports.filter(|import| !import.is_reference);
                loaded_with(file, &Vec::from_iter(imports.map(|import| import.target)))
            }));
        }
        let imported: IndexSet<&PathBuf> =
            trees.iter().flat_map(|tree| tree.iter().skip(1)).collect();
        let mut build = Self { has_theme: true, ..Self::default() };
        let mut built = Vec::new();
        for tree in trees.iter().filter(|tree| !imported.contains(&tree[0])) {
            let Some(prefix) = tree.iter().find_map(|file| prefix_in(file)) else { continue };
            built.push(tree);
            build.entries.push(tree[0].clone());
            build.prefixes.push(prefix);
            build.has_theme &= theme_files.iter().all(|theme| tree.contains(theme));
            build.files.extend(tree.iter().cloned());
        }
        let is_naming = |file: &&PathBuf| {
            built.iter().all(|tree| tree.contains(*file))
                && !theme_files.contains(file)
                && has_own_theme_block(file)
        };
        build.naming_files = build.files.iter().filter(is_naming).cloned().collect();
        build
    }

    /// Notes the classes to which these files give a meaning of their own.
    pub fn apply(&self, tailwind: &mut Tailwind, theme_files: &[PathBuf]) {
        if let [prefix, others @ ..] = &self.prefixes[..]
            && !prefix.is_empty()
            && others.iter().all(|other| other == prefix)
        {
            tailwind.variant_prefix = format!("{prefix}:");
        }
        let (mut entries, mut redefined) = (Vec::new(), Vec::new());
        for file in self.files.iter().chain(theme_files) {
            let words = ["@utility", "@theme", "@config", "variant", "--color-"];
            with_sheet(file, &words, |sheet| {
                preludes(sheet, "@utility").for_each(|class| take_class(tailwind, class));
                for target in preludes(sheet, "@config") {
                    let script = read(&file.with_file_name(unquote(target)));
                    config::apply_beside_css(tailwind, &script.unwrap_or_default());
                }
                // The first releases spelt it `@variant`.
                let variants = preludes(sheet, "@custom-variant")
                    .chain(preludes(sheet, "@variant").filter(|own| own.contains('(')));
                for (name, rest) in variants.map(split_name) {
                    if name == "dark" {
                        let selector = split_parenthesized(rest.trim()).map_or("", |own| own.0);
                        tailwind.is_dark_by_class = !selector.contains("prefers-");
                        let is_plain = selector.contains('&') && !selector.contains('@');
                        tailwind.dark_selector = Some(if is_plain { selector } else { "" }.into());
                    }
                }
                for &id in &sheet.definitions {
                    let (name, block) = (sheet.head(id).to_owned(), sheet.node(id).parent);
                    if sheet.head(block) != "@theme" {
                        redefined.push(name);
                    } else if !theme_files.contains(file) {
                        entries.push(ThemeEntry {
                            name,
                            value: sheet.value(id).to_owned(),
                            is_inline: sheet.value(block).contains("inline"),
                            is_everywhere: self.naming_files.contains(file),
                        });
                    }
                }
            });
        }
        apply_entries(tailwind, &entries);
        // A rule such as `.dark { --color-white: #111 }` changes what the classes paint with.
        for (scale, name) in redefined.iter().flat_map(|name| scales_of(name)) {
            let Some(colors) = colors_of(tailwind, scale) else { continue };
            if let Some(Value::BuiltIn(_) | Value::Fixed(_)) = colors.get(name) {
                colors.set(name, Value::Unknown);
            }
        }
    }
}

/// A declaration in an `@theme` block that is no part of huelint's theme.
struct ThemeEntry {
    name: String,
    value: String,
    is_inline: bool,
    /// Every entry of the workspace loads it.
    is_everywhere: bool,
}

impl ThemeEntry {
    fn color(&self) -> Value {
        match var::name_in(&self.value) {
            _ if !self.is_everywhere => Value::Unknown,
            Some(name) if self.is_inline => {
                Value::Variable { name: name.into(), takes_opacity: true }
            }
            _ => Color::parse(&self.value).map_or(Value::Unknown, Value::Fixed),
        }
    }
}

/// The order of the files is not worked out, so a name that is given two values has an unknown one.
fn apply_entries(tailwind: &mut Tailwind, entries: &[ThemeEntry]) {
    for entry in entries {
        if let Some(start) = entry.name.strip_suffix('*') {
            clear(tailwind, start);
            continue;
        }
        let variables = Vec::from_iter(var::references(&entry.value).map(|own| own.name.into()));
        for (scale, name) in scales_of(&entry.name) {
            take(tailwind, scale, name);
            note_variables(tailwind, scale, name, &variables);
            let Some(colors) = colors_of(tailwind, scale) else { continue };
            let value = entry.color();
            match colors.get(name) {
                None | Some(Value::BuiltIn(_)) => colors.set(name, value),
                Some(earlier) if *earlier == value => {}
                Some(_) => colors.set(name, Value::Unknown),
            }
        }
    }
}

/// Applies a reset such as `--color-gray-*: initial`, which is given without its `*`.
pub fn clear(tailwind: &mut Tailwind, start: &str) {
    if start == "--" {
        tailwind.colors.remove_group("");
        tailwind.scales.clear();
    }
    for (scale, group) in scales_of(start) {
        if let Some(colors) = colors_of(tailwind, scale) {
            colors.remove_group(group.trim_end_matches('-'));
        }
    }
}

/// Each scale that a variable of `@theme` may belong to, with its name there.
/// `--text-color-link` is `link` in `text-color`, and `color-link` in `text`.
pub fn scales_of(variable: &str) -> Vec<(&'static str, &str)> {
    let others = utilities::ALL.iter().flat_map(|utility| utility.other_scales).copied();
    let mut found = Vec::from_iter(variable.strip_prefix("--color-").map(|name| ("colors", name)));
    for scale in utilities::color_scales().chain(others) {
        let name = variable.trim_start_matches('-').strip_prefix(scale);
        if let Some(name) = name.and_then(|rest| rest.strip_prefix('-'))
            && !found.contains(&(scale, name))
        {
            found.push((scale, name));
        }
    }
    found
}
