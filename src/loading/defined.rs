//! Every custom property that a project may define: in styles, templates, scripts or packages.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::listing::Listing;
use super::{imports, per_file};
use crate::base::limits;
use crate::base::text::{split_name, var};
use crate::model::survey::Name;
use crate::model::syntax::{Dialect, Syntax};
use crate::platform::cache::{Entry, Stamp};
use crate::platform::files;

#[derive(Default)]
pub struct Defined {
    names: FxHashSet<Name>,
    patterns: FxHashSet<Pattern>,
}

/// The fixed beginning and end of a name that code builds, such as `--gap-#{$size}`.
type Pattern = (String, String);

impl Defined {
    pub fn read(listing: &Listing) -> Self {
        let mut defined = Self::default();
        let may_define = |path: &&PathBuf| Syntax::is_readable(path);
        let mut pending: Vec<PathBuf> =
            listing.paths().iter().filter(may_define).cloned().collect();
        // Only the project's own files are cached. Those of packages come in later rounds.
        let is_cached = pending.len() >= per_file::FEWEST_CACHED;
        let key = format!("defined {:?}", listing.root);
        let mut cache = is_cached.then(|| Entry::of([key.as_str()])).flatten();
        let mut installed = FxHashSet::default();
        while !pending.is_empty() {
            let paths = std::mem::take(&mut pending);
            let answers = per_file::answers(&paths, cache.take(), Stamp::of, InFile::read);
            let mut imports = Vec::new();
            for (path, own) in paths.iter().zip(answers) {
                defined.names.extend(own.names);
                defined.patterns.extend(own.patterns);
                imports.extend(own.imports.into_iter().map(|specifier| (path, specifier)));
            }
            let found = per_file::in_parallel(&imports, |(path, own)| installed_file(path, own));
            for path in found.into_iter().flatten() {
                if installed.len() < limits::THEME_FILES && installed.insert(path.clone()) {
                    pending.push(path);
                }
            }
        }
        defined
    }

    pub fn has(&self, name: &str) -> bool {
        let fits = |(start, end): &Pattern| name.starts_with(start) && name.ends_with(end);
        self.names.contains(&Name::of(name)) || self.patterns.iter().any(fits)
    }
}

#[derive(Default, Deserialize, Serialize)]
struct InFile {
    names: FxHashSet<Name>,
    patterns: FxHashSet<Pattern>,
    /// As written. Where they lead depends on what is installed, so that is never kept.
    imports: Vec<String>,
}

impl InFile {
    fn read(path: &Path) -> Option<Self> {
        let text = files::read_text(path, limits::STYLESHEET_BYTES).ok()?;
        let mut own = Self { imports: imports_in(path, &text), ..Self::default() };
        own.scan(&text);
        Some(own)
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
                None if is_set => {
                    self.names.insert(Name::of(name));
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

/// The imports of a stylesheet or a script that may lead into a package.
pub fn imports_in(path: &Path, text: &str) -> Vec<String> {
    let is_stylesheet = matches!(Syntax::of(path), Some(Syntax::Stylesheet(_)));
    let mut found = Vec::new();
    for keyword in ["import ", "@use ", "@forward ", "@reference ", "require("] {
        for at in memchr::memmem::find_iter(text.as_bytes(), keyword) {
            let rest = text[at + keyword.len()..].trim_start().trim_start_matches("url(");
            let Some(rest) = rest.strip_prefix(['"', '\'']) else { continue };
            let specifier = rest.split(['"', '\'', '\n']).next().unwrap_or_default();
            // A script's own relative imports are project files, which are read anyway.
            let is_own_script =
                !is_stylesheet && specifier.starts_with('.') && !specifier.contains("node_modules");
            // A URL leads to no package, and may hold a password that must stay out of the cache.
            if !is_own_script && !specifier.contains("//") {
                found.push(specifier.to_owned());
            }
        }
    }
    found
}

/// The stylesheet in `node_modules` that an import in the file at `path` leads to.
pub fn installed_file(path: &Path, specifier: &str) -> Option<PathBuf> {
    let dialect = match Syntax::of(path) {
        Some(Syntax::Stylesheet(dialect)) => dialect,
        _ if specifier.ends_with("css") => Dialect::Css,
        _ => Dialect::Scss,
    };
    imports::resolve(path, specifier, dialect)
        .filter(|found| found.iter().any(|part| part == "node_modules"))
}
