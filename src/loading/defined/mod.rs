//! Every custom property that a project may define: in styles, templates, scripts or packages.

pub mod installed;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::listing::Listing;
use super::per_file;
use crate::base::limits;
use crate::base::text::{split_name, var};
use crate::model::survey::{Name, Survey};
use crate::model::syntax::Syntax;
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
    pub fn read(listing: &Listing, survey: &Survey) -> Self {
        let may_define = |path: &&PathBuf| Syntax::is_readable(path);
        let own: Vec<PathBuf> = listing.paths().iter().filter(may_define).cloned().collect();
        // Only the project's own files are cached, since which others count depends on what is installed.
        let key = format!("defined {:?}", listing.root);
        let cache =
            (own.len() >= per_file::FEWEST_CACHED).then(|| Entry::of([key.as_str()])).flatten();
        let loaded = installed::loaded_by_project(&listing.root, survey, |_| true);
        let mut defined = Self::default();
        for (paths, cache) in [(own, cache), (installed::with_imports(loaded), None)] {
            for found in per_file::answers(&paths, cache, Stamp::of, InFile::read) {
                defined.names.extend(found.names);
                defined.patterns.extend(found.patterns);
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
}

impl InFile {
    fn read(path: &Path) -> Option<Self> {
        let text = files::read_text(path, limits::STYLESHEET_BYTES).ok()?;
        let mut own = Self::default();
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
