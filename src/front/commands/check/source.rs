//! Where the text to check comes from: the disk, git's index or standard input.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::paths;
use crate::base::text::encoding;
use crate::front::cli::CheckArgs;
use crate::front::commands::inputs::Inputs;
use crate::loading::project::Workload;
use crate::loading::stylesheets::Overlays;
use crate::model::syntax::Syntax;
use crate::platform::files::{self, git};

pub enum Source {
    Disk,
    /// With the staged content of the files that have unstaged changes too.
    Staged(FxHashMap<PathBuf, Vec<u8>>),
    Stdin(Vec<u8>),
}

impl Source {
    pub fn select(arguments: &CheckArgs) -> Result<(Self, Inputs)> {
        let only = |paths| Inputs { paths, has_failures: false };
        let is_dash = arguments.files.paths == [Path::new("-")];
        if arguments.stdin
            || is_dash
            || (arguments.stdin_filename.is_some() && arguments.files.paths.is_empty())
        {
            let bytes = files::read_from(std::io::stdin(), 0, limits::STYLESHEET_BYTES);
            let bytes =
                bytes.map_err(|cause| Error::failure(format!("standard input: {cause}")))?;
            let path = paths::absolute(
                arguments.stdin_filename.as_deref().unwrap_or(Path::new("<stdin>")),
            );
            let is_supported = arguments.stdin_filename.is_none() || Syntax::is_readable(&path);
            let is_checked = is_supported && !arguments.files.ignores()?.covers(&path);
            return Ok((
                Self::Stdin(bytes),
                only(is_checked.then_some(path).into_iter().collect()),
            ));
        }
        if arguments.stdin_filename.is_some() {
            return Err(Error::usage(
                "--stdin-filename is for standard input, and cannot go with paths",
            ));
        }
        match &arguments.since {
            Some(reference) => {
                Ok((Self::Disk, only(within_scope(git::files_since(reference)?, arguments)?)))
            }
            None if arguments.staged => {
                let mut staged = git::staged_files()?;
                let paths =
                    within_scope(staged.iter().map(|file| file.path.clone()).collect(), arguments)?;
                staged.retain(|file| {
                    file.has_unstaged_changes && paths.binary_search(&file.path).is_ok()
                });
                let contents = git::staged_contents(&staged)?;
                let partly = staged.into_iter().map(|file| file.path).zip(contents).collect();
                Ok((Self::Staged(partly), only(paths)))
            }
            None => Ok((Self::Disk, arguments.files.find()?)),
        }
    }

    pub fn read(&self, path: &Path) -> Result<Cow<'_, [u8]>, String> {
        match self {
            Self::Staged(partly) if let Some(bytes) = partly.get(path) => {
                let fits = bytes.len() <= limits::STYLESHEET_BYTES;
                if fits {
                    Ok(Cow::Borrowed(bytes))
                } else {
                    Err(limits::too_large(limits::STYLESHEET_BYTES))
                }
            }
            Self::Disk | Self::Staged(_) => {
                files::read(path, limits::STYLESHEET_BYTES).map(Cow::Owned)
            }
            Self::Stdin(bytes) => Ok(Cow::Borrowed(bytes)),
        }
    }

    /// The text that the survey and the variable index must see in place of what is on disk.
    pub fn overlays(&self, workload: &Workload) -> Overlays {
        let differs = |path: &&PathBuf| match self {
            Self::Disk => false,
            Self::Staged(partly) => partly.contains_key(*path),
            Self::Stdin(_) => true,
        };
        let text = |path: &PathBuf| {
            Some((path.clone(), encoding::decode(&self.read(path).ok()?).ok()?.text.into_owned()))
        };
        workload.files.iter().map(|(path, _)| path).filter(differs).filter_map(text).collect()
    }
}

/// The changed files that a walk of the given paths would check too.
fn within_scope(mut changed: Vec<PathBuf>, arguments: &CheckArgs) -> Result<Vec<PathBuf>> {
    let (roots, ignores) = (arguments.files.roots(), arguments.files.ignores()?);
    let is_pattern = |root: &PathBuf| {
        !root.exists()
            && (paths::is_glob(&root.to_string_lossy()) || root.to_string_lossy().starts_with('!'))
    };
    if roots.iter().any(is_pattern) {
        let matching = files::find(&roots, &ignores, &Syntax::is_readable)?.paths;
        changed.retain(|path| matching.binary_search(path).is_ok());
    } else {
        let roots: Vec<PathBuf> = roots.iter().map(paths::absolute).collect();
        changed.retain(|path| {
            let is_walked =
                !paths::is_minified(path) && !path.iter().any(|part| part == "node_modules");
            let is_wanted =
                roots.iter().any(|root| path == root || (is_walked && path.starts_with(root)));
            is_wanted
                && Syntax::is_readable(path)
                && !path.is_symlink()
                && !ignores.covers_named(path)
        });
    }
    changed.sort();
    changed.dedup();
    Ok(changed)
}
