//! Turns paths and globs into a sorted list of files, minus what is ignored.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use globset::GlobSet;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use ignore::{WalkBuilder, WalkState};

use crate::base::error::{Error, Result};
use crate::base::paths::{
    absolute, current_dir, display, glob_set, is_glob, is_minified, normalize,
};

const IGNORE_FILE: &str = ".huelintignore";

/// The folder that a glob starts in, and the pattern for paths inside it.
fn split_glob(base: &Path, pattern: &str) -> Result<(PathBuf, GlobSet)> {
    let pattern = &if cfg!(windows) { pattern.replace('\\', "/") } else { pattern.to_owned() };
    let (mut folder, mut rest) = (base.to_owned(), pattern.as_str());
    // A folder that exists is taken as written, even one called `[id]`.
    while let Some((part, tail)) = rest.split_once('/')
        && (!is_glob(part) || folder.join(part).is_dir())
    {
        // The first part keeps its slash: `/` is the root, and `C:` alone is not the top of its drive.
        folder.push(if rest.len() == pattern.len() { &rest[..=part.len()] } else { part });
        rest = tail;
    }
    Ok((normalize(&folder), glob_set([rest]).map_err(Error::usage)?))
}

/// Every file in a folder or matching a glob, ignored by git or not, with the folder searched.
pub fn list(base: &Path, pattern: &str) -> Result<(PathBuf, Vec<PathBuf>)> {
    let folder = normalize(&base.join(pattern));
    let (root, glob) =
        if folder.is_dir() { split_glob(&folder, "**")? } else { split_glob(base, pattern)? };
    let walk = WalkBuilder::new(&root)
        .standard_filters(false)
        .hidden(true)
        .filter_entry(|entry| entry.file_name() != "node_modules")
        .build();
    let matches = |path: &PathBuf| {
        path.is_file() && path.strip_prefix(&root).is_ok_and(|inner| glob.is_match(inner))
    };
    let mut paths: Vec<PathBuf> =
        walk.flatten().map(ignore::DirEntry::into_path).filter(matches).collect();
    paths.sort();
    Ok((root, paths))
}

fn walker(root: &Path) -> WalkBuilder {
    let mut walker = WalkBuilder::new(root);
    walker.hidden(false).ignore(false).filter_entry(|entry| {
        !["node_modules", ".git", ".hg", ".svn"].iter().any(|name| entry.file_name() == *name)
    });
    // A .gitignore counts without a repository too; with one, only up to its root.
    walker.require_git(super::git::root_of(root).is_some());
    walker.git_global(super::git::may_ignore_everywhere());
    walker
}

/// The files of a project that git does not ignore. Those that huelint ignores still count:
/// they can define variables for the others.
pub fn project_files(root: &Path, wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let is_file = |entry: &ignore::DirEntry| {
        entry.file_type().is_some_and(|kind| kind.is_file()) || entry.path().is_file()
    };
    let entries =
        walker(root).build().flatten().filter(|entry| wanted(entry.path()) && is_file(entry));
    let mut paths: Vec<PathBuf> = entries.map(ignore::DirEntry::into_path).collect();
    paths.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    paths
}

/// Every file and link under `root`, whatever ignores it, except those in `node_modules` and `.git`.
pub fn every_file(root: &Path) -> Vec<PathBuf> {
    let entries =
        walker(root).standard_filters(false).sort_by_file_name(Ord::cmp).build().flatten();
    entries.map(ignore::DirEntry::into_path).filter(|path| !path.is_dir()).collect()
}

/// Ignore rules that hold for named files too, since a hook names every staged file.
pub struct Ignores {
    rules: Vec<Gitignore>,
    /// Whether ignore files of the default name count.
    has_defaults: bool,
}

impl Ignores {
    /// `files` replace the default ignore files, as in Stylelint.
    pub fn new(folder: &Path, files: &[PathBuf], patterns: &[String]) -> Result<Self> {
        let mut builder = GitignoreBuilder::new(folder);
        let defaults = [IGNORE_FILE, ".stylelintignore"].map(|name| folder.join(name));
        let present = defaults.iter().filter(|path| files.is_empty() && path.is_file());
        for file in files.iter().chain(present) {
            add_file(&mut builder, file)?;
        }
        for pattern in patterns {
            builder
                .add_line(None, pattern)
                .map_err(|error| Error::usage(format!("--ignore-pattern: {error}")))?;
        }
        let mut all = vec![builder.build().map_err(|error| Error::usage(error.to_string()))?];
        for above in folder
            .ancestors()
            .skip(1)
            .filter(|above| files.is_empty() && above.join(IGNORE_FILE).is_file())
        {
            let mut builder = GitignoreBuilder::new(above);
            add_file(&mut builder, &above.join(IGNORE_FILE))?;
            all.extend(builder.build());
        }
        Ok(Self { rules: all, has_defaults: files.is_empty() })
    }

    pub fn covers(&self, path: &Path) -> bool {
        self.rules.iter().any(|rules| is_ignored(rules, path))
    }

    /// Also asks the ignore files in the folders between the working folder and the file.
    pub fn covers_named(&self, path: &Path) -> bool {
        let mut folders =
            path.ancestors().skip(1).take_while(|folder| !current_dir().starts_with(folder));
        self.covers(path)
            || folders.any(|folder| {
                let file = folder.join(IGNORE_FILE);
                self.has_defaults && file.is_file() && is_ignored(&Gitignore::new(file).0, path)
            })
    }
}

pub fn is_ignored(rules: &Gitignore, path: &Path) -> bool {
    !rules.is_empty()
        && path.starts_with(rules.path())
        && rules.matched_path_or_any_parents(path, false).is_ignore()
}

fn add_file(builder: &mut GitignoreBuilder, file: &Path) -> Result<()> {
    let bad = |cause: String| Error::config(format!("{}: {cause}", display(file)));
    for line in
        super::read_text(file, crate::base::limits::THEME_BYTES).map_err(bad)?.split(['\n', '\r'])
    {
        builder.add_line(None, line).map_err(|error| bad(error.to_string()))?;
    }
    Ok(())
}

#[derive(Default)]
pub struct Found {
    /// Absolute, sorted and distinct.
    pub paths: Vec<PathBuf>,
    /// Paths that are missing or could not be walked.
    pub problems: Vec<String>,
    /// Globs and folders in which nothing was found.
    pub unmatched: Vec<String>,
}

/// Says whether a file is of a kind that the run checks.
pub type IsChecked<'a> = &'a (dyn Fn(&Path) -> bool + Sync);

pub fn find(arguments: &[PathBuf], ignores: &Ignores, is_checked: IsChecked) -> Result<Found> {
    let mut found = Found::default();
    let mut exclusions = Vec::new();
    for argument in arguments {
        let (path, text) = (absolute(argument), argument.to_string_lossy());
        let before = found.paths.len();
        match std::fs::metadata(&path) {
            Ok(metadata) if metadata.is_dir() => walk(&path, None, ignores, is_checked, &mut found),
            Ok(_) => {
                found
                    .paths
                    .extend((is_checked(&path) && !ignores.covers_named(&path)).then_some(path));
                continue;
            }
            Err(_) if text.starts_with('!') => {
                exclusions.push(split_glob(current_dir(), &text[1..])?);
                continue;
            }
            Err(_) if is_glob(&text) => {
                let (root, glob) = split_glob(current_dir(), &text)?;
                if root.is_dir() {
                    walk(&root, Some(&glob), ignores, is_checked, &mut found);
                }
            }
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {}
            Err(error) => found.problems.push(format!("{text}: it cannot be read: {error}")),
        }
        if found.paths.len() == before {
            found.unmatched.push(text.into_owned());
        }
    }
    found.paths.retain(|path| {
        !exclusions
            .iter()
            .any(|(root, glob)| path.strip_prefix(root).is_ok_and(|inner| glob.is_match(inner)))
    });
    found.paths.sort_unstable();
    found.paths.dedup();
    found.problems.sort();
    Ok(found)
}

fn walk(
    root: &Path,
    glob: Option<&GlobSet>,
    ignores: &Ignores,
    is_checked: IsChecked,
    found: &mut Found,
) {
    let (sender, receiver) = mpsc::channel();
    let mut walker = walker(root);
    if ignores.has_defaults {
        walker.add_custom_ignore_filename(IGNORE_FILE);
    }
    walker.build_parallel().run(|| {
        let sender = sender.clone();
        Box::new(move |entry| {
            let is_wanted = |entry: &ignore::DirEntry| {
                let path = entry.path();
                is_checked(path)
                    && !is_minified(path)
                    && glob.is_none_or(|glob| path.strip_prefix(root).is_ok_and(|inner| glob.is_match(inner)))
                    // Symlinks are not followed: they can loop, leave the project, or repeat a file.
                    && entry.file_type().is_some_and(|kind| kind.is_file())
                    && !ignores.covers(path)
            };
            if entry.as_ref().map_or(true, is_wanted) {
                // The receiver outlives the walk, so this cannot fail.
                let _ = sender.send(entry.map(ignore::DirEntry::into_path));
            }
            WalkState::Continue
        })
    });
    drop(sender);
    for entry in receiver {
        match entry {
            Ok(path) => found.paths.push(path),
            Err(error) if error.is_io() => found.problems.push(error.to_string()),
            // A pattern in a .gitignore that only git understands.
            Err(_) => {}
        }
    }
}

/// Whether a folder has such a file at all, even an ignored one.
pub fn holds_any(folder: &Path, is_checked: IsChecked) -> bool {
    let mut walker = walker(folder);
    walker.standard_filters(false).build().flatten().any(|entry| is_checked(entry.path()))
}
