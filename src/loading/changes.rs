//! What a codemod means to do to a project's files. Nothing is written until all of it is known.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::config::{self, Config, Flags};
use super::defined::installed;
use super::listing::Listing;
use super::stylesheets::Overlays;
use super::survey;
use super::theme::Source;
use crate::base::error::{Error, Result};
use crate::base::text::encoding;
use crate::base::{limits, paths};
use crate::model::syntax::Reading;
use crate::model::theme::Theme;
use crate::output::codemod::rename::Language;
use crate::output::diff;
use crate::platform::files::{self, Replacement};

#[derive(Clone, Default)]
pub struct Changes {
    /// Each file's text before and after.
    files: BTreeMap<PathBuf, (String, String)>,
}

pub fn refusal(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::failure(format!("{}: {cause}. No file was changed.", paths::display(path)))
}

impl Changes {
    /// The file's text with the changes so far.
    pub fn read(&self, path: &Path) -> Result<String> {
        match self.files.get(path) {
            Some((_, after)) => Ok(after.clone()),
            None => files::read_text(path, limits::STYLESHEET_BYTES)
                .map_err(|cause| refusal(path, cause)),
        }
    }

    /// `before` is the text that `after` was made from.
    pub fn set(&mut self, path: &Path, before: &str, after: String) {
        let original = self.files.remove(path).map_or_else(|| before.to_owned(), |(own, _)| own);
        if original != after {
            self.files.insert(path.to_owned(), (original, after));
        }
    }

    pub fn edit(
        &mut self,
        path: &Path,
        change: impl FnOnce(&str) -> Result<String, String>,
    ) -> Result<()> {
        let before = self.read(path)?;
        let after = change(&before).map_err(|cause| refusal(path, cause))?;
        self.set(path, &before, after);
        Ok(())
    }

    /// Adds the changes to other files.
    pub fn extend(&mut self, other: Self) {
        self.files.extend(other.files);
    }

    pub fn paths(&self) -> impl ExactSizeIterator<Item = &PathBuf> {
        self.files.keys()
    }

    pub fn overlays(&self) -> Overlays {
        self.files.iter().map(|(path, (_, after))| (path.clone(), after.clone())).collect()
    }

    /// Writes every file, or none if one of them cannot be written. Gives each file's diff.
    pub fn finish(&self, writes: bool) -> Result<Vec<Vec<u8>>> {
        let (mut replacements, mut diffs) = (Vec::new(), Vec::new());
        for (path, (before, after)) in &self.files {
            let refuse = |cause: String| refusal(path, cause);
            let original = files::read(path, limits::STYLESHEET_BYTES).map_err(refuse)?;
            let decoded = encoding::decode(&original).map_err(refuse)?;
            if decoded.text != *before {
                return Err(refuse("it changed while huelint ran; run again".into()));
            }
            let bytes = decoded.encode(after).map_err(refuse)?;
            let name = paths::relative(path, paths::current_dir());
            // git takes UTF-16 for binary, so that diff can only be for reading.
            diffs.push(match decoded.is_utf16() {
                true => diff::unified(&name, before.as_bytes(), after.as_bytes()),
                false => diff::unified(&name, &original, &bytes),
            });
            replacements.push(Replacement { path, original, bytes });
        }
        if writes {
            files::replace_all(&replacements)?;
        }
        Ok(diffs)
    }
}

/// Every file that may use the theme: all that git does not ignore, and the theme's own. Those that
/// huelint does not check count too, since they are on the same pages.
pub fn files_using(config: &Config, theme: &Theme) -> Vec<PathBuf> {
    let mut all = files::project_files(&config.root, |_| true);
    let shares_theme = |path: &Path| {
        let spec = Config::load(Some(path.to_owned()), &config.root, &Flags::default())
            .and_then(|own| own.theme_spec());
        let is_shared =
            |source: &Source| theme.files.iter().any(|file| file.starts_with(source.path()));
        spec.is_ok_and(|spec| spec.all_sources().any(is_shared))
    };
    // A folder with a config and a theme of its own is another project.
    let inner = all
        .iter()
        .filter(|path| path.ends_with(config::FILE_NAME) && path.parent() != Some(&config.root));
    let others = Vec::from_iter(
        inner.filter(|path| !shares_theme(path)).map(|path| path.with_file_name("")),
    );
    all.retain(|path| !others.iter().any(|other| path.starts_with(other)));
    all.extend(editable_files(theme));
    all.sort();
    all.dedup();
    all
}

/// The packages' stylesheets that the project loads.
pub fn installed_stylesheets(config: &Config) -> Vec<PathBuf> {
    let (listing, reading) = (Listing::of(&config.root), Reading::default());
    let survey = survey::build(&listing, &Overlays::default(), &reading, &|_| true, None);
    installed::with_imports(installed::loaded_by_project(&config.root, &survey, |_| true))
}

/// The theme's files, without those of installed packages.
pub fn editable_files(theme: &Theme) -> Vec<PathBuf> {
    let mut own = theme.files.clone();
    own.retain(|path| !path.iter().any(|part| part == "node_modules"));
    own.sort();
    own.dedup();
    own
}

/// `None` for an image or the like. A stylesheet or a script that cannot be read is an error, since
/// it may use the theme.
pub fn text_of(path: &Path) -> Result<Option<String>> {
    let is_source = Language::of(path) != Language::Other;
    let text = files::read(path, limits::STYLESHEET_BYTES).and_then(|bytes| {
        if !is_source && memchr::memchr(0, &bytes).is_some() {
            return Err("it is binary".into());
        }
        Ok(encoding::decode(&bytes)?.text.into_owned())
    });
    match text {
        Err(cause) if is_source => Err(refusal(path, cause)),
        text => Ok(text.ok()),
    }
}
