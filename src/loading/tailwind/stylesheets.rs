//! The stylesheets that Tailwind 4 builds in one workspace, which are its configuration.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use super::{config, read, take, take_class};
use crate::base::text::unquote;
use crate::base::{limits, paths};
use crate::loading::imports;
use crate::model::syntax::classes::{Tailwind, utilities};
use crate::model::syntax::{self, Dialect, Import, Sheet, Syntax};
use crate::platform::files;

#[derive(Default)]
pub struct Build {
    /// The entries, which import Tailwind, and all that they load.
    pub files: IndexSet<PathBuf>,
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

impl Build {
    /// A workspace without an entry is taken to be built with the theme, by another.
    pub fn of(folder: &Path, is_own: impl Fn(&Path) -> bool, theme_files: &[PathBuf]) -> Self {
        let is_css = |file: &Path| paths::has_extension(file, &["css", "pcss", "postcss"]);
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
        for tree in trees.iter().filter(|tree| !imported.contains(&tree[0])) {
            let Some(prefix) = tree.iter().find_map(|file| prefix_in(file)) else { continue };
            build.prefixes.push(prefix);
            build.has_theme &= theme_files.iter().all(|theme| tree.contains(theme));
            build.files.extend(tree.iter().cloned());
        }
        build
    }

    /// Notes the classes to which these files give a meaning of their own.
    pub fn apply(&self, tailwind: &mut Tailwind, theme_files: &[PathBuf]) {
        for file in self.files.iter().chain(theme_files) {
            let words = ["@utility", "@theme", "@config", "@custom-variant"];
            with_sheet(file, &words, |sheet| {
                preludes(sheet, "@utility").for_each(|class| take_class(tailwind, class));
                for target in preludes(sheet, "@config") {
                    let script = read(&file.with_file_name(unquote(target)));
                    config::apply_beside_css(tailwind, &script.unwrap_or_default());
                }
                if let Some(dark) =
                    preludes(sheet, "@custom-variant").find(|variant| variant.starts_with("dark"))
                {
                    tailwind.is_dark_by_class = !dark.contains("prefers-");
                }
                if !theme_files.contains(file) {
                    take_theme_blocks(tailwind, sheet);
                }
            });
        }
    }
}

/// An `@theme` that is no part of huelint's theme may give a colour's name another value.
fn take_theme_blocks(tailwind: &mut Tailwind, sheet: &Sheet) {
    let blocks = sheet.ids().filter(|&id| sheet.head(id) == "@theme");
    for name in blocks.flat_map(|block| sheet.children(block)).map(|id| sheet.head(id)) {
        take(tailwind, name.trim_start_matches('-'), &[]);
        if let Some(color) = name.strip_prefix("--color-") {
            tailwind.palette.remove(color);
            for utility in &utilities::ALL {
                take_class(tailwind, &format!("{}-{color}", utility.name));
            }
        }
    }
}
