//! Every custom property that a project may define: in styles, templates, scripts or packages.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::imports;
use super::survey::in_parallel;
use crate::base::text::{split_name, var};
use crate::base::{limits, paths};
use crate::model::syntax::{Dialect, Syntax};
use crate::platform::files;

const SCRIPTS: [&str; 12] =
    ["js", "jsx", "mjs", "ts", "tsx", "mts", "php", "erb", "twig", "liquid", "njk", "hbs"];

#[derive(Default)]
pub struct Defined {
    names: FxHashSet<String>,
    /// The fixed beginning and end of each name that code builds, such as `--gap-#{$size}`.
    patterns: FxHashSet<(String, String)>,
}

impl Defined {
    pub fn read(root: &Path) -> Self {
        let mut defined = Self::default();
        let mut pending = files::project_files(root, |path| {
            Syntax::is_known(path) || paths::has_extension(path, &SCRIPTS)
        });
        let mut installed = FxHashSet::default();
        while !pending.is_empty() {
            let read = |path: &PathBuf| {
                let (text, mut own) = (
                    files::read_text(path, limits::STYLESHEET_BYTES).unwrap_or_default(),
                    Self::default(),
                );
                own.scan(&text);
                (own, installed_imports(path, &text))
            };
            for (own, imports) in in_parallel(&std::mem::take(&mut pending), read) {
                defined.names.extend(own.names);
                defined.patterns.extend(own.patterns);
                let is_new = |path: &PathBuf| {
                    installed.len() < limits::THEME_FILES && installed.insert(path.clone())
                };
                pending.extend(imports.into_iter().filter(is_new));
            }
        }
        defined
    }

    pub fn has(&self, name: &str) -> bool {
        let fits = |(start, end): &(String, String)| name.starts_with(start) && name.ends_with(end);
        self.names.contains(name) || self.patterns.iter().any(fits)
    }

    fn scan(&mut self, text: &str) {
        let mut end = 0;
        for start in memchr::memmem::find_iter(text.as_bytes(), b"--") {
            let before = text[..start].trim_end();
            if start < end || var::is_open_at_end(before) {
                continue;
            }
            let (name, mut after) = split_name(&text[start..]);
            end = start + name.len();
            let mut ending = None;
            while let Some(rest) = after_interpolation(after) {
                let (piece, rest) = split_name(rest);
                (ending, after) = (Some(piece), rest);
            }
            let is_set = after.trim_start().starts_with([':', '"', '\'', '`', '='])
                || before.ends_with("@property");
            match ending {
                // `--#{$name}` could be anything, and would hide every typo.
                Some(ending) if is_set && name.len() + ending.len() > "--".len() + 1 => {
                    self.patterns.insert((name.to_owned(), ending.to_owned()));
                }
                None if is_set && !self.names.contains(name) => {
                    self.names.insert(name.to_owned());
                }
                _ => {}
            }
        }
    }
}

/// The text after the `#{…}`, `@{…}`, `${…}` or `{…}` that `text` begins with.
fn after_interpolation(text: &str) -> Option<&str> {
    const LONGEST: usize = 200;
    let inside = text.strip_prefix(['#', '@', '$']).unwrap_or(text).strip_prefix('{')?;
    let end = inside.bytes().take(LONGEST).position(|byte| byte == b'}')?;
    Some(&inside[end + 1..])
}

/// The stylesheets in `node_modules` that a stylesheet or a script imports.
fn installed_imports(path: &Path, text: &str) -> Vec<PathBuf> {
    let dialect = match Syntax::of(path) {
        Some(Syntax::Stylesheet(dialect)) => Some(dialect),
        _ => None,
    };
    let mut found = Vec::new();
    for keyword in ["import ", "@use ", "@forward ", "@reference ", "require("] {
        for at in memchr::memmem::find_iter(text.as_bytes(), keyword) {
            let rest = text[at + keyword.len()..].trim_start().trim_start_matches("url(");
            let Some(rest) = rest.strip_prefix(['"', '\'']) else { continue };
            let specifier = rest.split(['"', '\'', '\n']).next().unwrap_or_default();
            // A script's own relative imports are project files, which are read anyway.
            if dialect.is_none()
                && specifier.starts_with('.')
                && !specifier.contains("node_modules")
            {
                continue;
            }
            let dialect = dialect.unwrap_or(if specifier.ends_with("css") {
                Dialect::Css
            } else {
                Dialect::Scss
            });
            found.extend(imports::resolve(path, specifier, dialect));
        }
    }
    found.retain(|path| path.iter().any(|part| part == "node_modules"));
    found
}
