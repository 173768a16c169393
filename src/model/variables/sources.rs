//! Loads a project's preprocessed stylesheets and resolves the imports between them.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::imports;
use crate::base::paths;
use crate::model::syntax::{self, Dialect, Kind, NodeId, Syntax};

pub type FileId = usize;

/// Gives a file's text, or `None` if there is no such file.
pub type ReadText<'a> = &'a (dyn Fn(&Path) -> Option<String> + Sync);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    File(FileId),
    /// One of Sass's own modules.
    BuiltIn,
    Unknown,
}

pub struct SourceFile {
    pub path: PathBuf,
    pub text: String,
    pub syntax: Syntax,
    pub imports: FxHashMap<NodeId, Vec<Target>>,
}

impl SourceFile {
    pub fn is_partial(&self) -> bool {
        self.path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"_"))
    }
}

#[derive(Default)]
pub struct Sources {
    pub files: Vec<SourceFile>,
    pub unresolved: Vec<Unresolved>,
    ids: FxHashMap<PathBuf, FileId>,
}

/// An import that could not be resolved, or a dynamic one.
pub struct Unresolved {
    pub file: FileId,
    pub specifier: String,
    /// The files that it may mean.
    pub possible: Vec<FileId>,
}

struct Import {
    node: NodeId,
    dialect: Dialect,
    specifier: String,
    /// `meta.load-css()`, whose configuration is computed.
    is_dynamic: bool,
}

/// A file with its imports; `None` if it cannot be read or has nothing for a preprocessor.
fn read(path: &Path, read_text: ReadText) -> Option<(SourceFile, Vec<Import>)> {
    let syntax = Syntax::of(path)?;
    let text = read_text(path)?;
    let sheet = syntax::parse(&text, syntax).ok()?;
    sheet.roots().find(|&root| sheet.node(root).dialect.is_preprocessed())?;
    let mut found = Vec::new();
    for node in sheet.ids() {
        let (dialect, is_dynamic) =
            (sheet.node(node).dialect, sheet.node(node).kind == Kind::Include);
        let import =
            |specifier: &str| Import { node, dialect, specifier: specifier.into(), is_dynamic };
        found.extend(imports::specifiers(&sheet, node).into_iter().map(import));
    }
    Some((SourceFile { path: path.to_owned(), text, syntax, imports: FxHashMap::default() }, found))
}

impl Sources {
    /// Reads `paths` and all that they import.
    pub fn load(paths: &[PathBuf], read_text: ReadText) -> Self {
        let mut sources = Self::default();
        let mut pending = Vec::new();
        let loaded: Vec<_> = paths.par_iter().filter_map(|path| read(path, read_text)).collect();
        for (file, found) in loaded {
            sources.add(file, found, &mut pending);
        }
        let own = sources.files.len();
        while let Some((file, found)) = pending.pop() {
            for import in found {
                let targets = sources.resolve(file, &import, own, read_text, &mut pending);
                sources.files[file].imports.entry(import.node).or_default().push(targets);
            }
        }
        sources
    }

    fn add(
        &mut self,
        file: SourceFile,
        found: Vec<Import>,
        pending: &mut Vec<(FileId, Vec<Import>)>,
    ) -> FileId {
        let id = self.files.len();
        self.ids.insert(file.path.clone(), id);
        self.files.push(file);
        pending.push((id, found));
        id
    }

    /// The first `own` files are the project's; the rest came in through imports.
    fn resolve(
        &mut self,
        from: FileId,
        import: &Import,
        own: usize,
        read_text: ReadText,
        pending: &mut Vec<(FileId, Vec<Import>)>,
    ) -> Target {
        let Import { specifier, dialect, .. } = import;
        if specifier.starts_with("sass:") {
            return Target::BuiltIn;
        }
        let folder = self.files[from].path.parent().unwrap_or(Path::new("")).to_owned();
        let package = specifier.trim_start_matches("pkg:").trim_start_matches('~');
        let packages =
            folder.ancestors().filter(|_| !specifier.starts_with('.') && !package.starts_with('/'));
        let installed = packages
            .flat_map(|above| imports::candidates(&above.join("node_modules"), package, *dialect));
        let exact = imports::candidates(&folder, specifier, *dialect)
            .into_iter()
            .chain(installed)
            .find_map(|path| {
                self.ids.get(&path).copied().or_else(|| {
                    let (file, found) = read(&path, read_text)?;
                    Some(self.add(file, found, pending))
                })
            });
        let possible = exact.map_or_else(|| self.guess(from, import, own), |file| vec![file]);
        match possible[..] {
            [only] if !import.is_dynamic && !specifier.contains(['*', '{']) => Target::File(only),
            _ => {
                self.unresolved.push(Unresolved {
                    file: from,
                    specifier: specifier.clone(),
                    possible,
                });
                Target::Unknown
            }
        }
    }

    /// The project's files that a load path, an alias such as `@/`, or a pattern may reach.
    fn guess(&self, from: FileId, import: &Import, own: usize) -> Vec<FileId> {
        let others = (0..own).filter(|&file| file != from);
        let specifier = import.specifier.as_str();
        if let Some(wildcard) = specifier.find(['*', '{']) {
            let fixed = specifier[..wildcard].rsplit_once('/').map_or("", |(fixed, _)| fixed);
            let folder = paths::normalize(&self.files[from].path.with_file_name(fixed));
            return others.filter(|&file| self.files[file].path.starts_with(&folder)).collect();
        }
        let inner = match specifier.split_once('/') {
            Some((alias, rest)) if alias.is_empty() || alias.starts_with(['@', '~', '$', '#']) => {
                rest
            }
            _ => specifier.trim_start_matches('~'),
        };
        if inner.starts_with('.') {
            return Vec::new();
        }
        let endings = imports::candidates(Path::new(""), inner, import.dialect);
        others
            .filter(|&file| endings.iter().any(|ending| self.files[file].path.ends_with(ending)))
            .collect()
    }

    fn imports_of(&self, file: FileId) -> impl Iterator<Item = FileId> {
        self.files[file].imports.values().flatten().filter_map(|target| match target {
            Target::File(imported) => Some(*imported),
            _ => None,
        })
    }

    pub fn imported(&self) -> FxHashSet<FileId> {
        (0..self.files.len()).flat_map(|file| self.imports_of(file)).collect()
    }

    /// These files and all that they import, directly or not.
    pub fn with_imports(&self, files: &FxHashSet<FileId>) -> FxHashSet<FileId> {
        let (mut all, mut pending) = (files.clone(), files.iter().copied().collect::<Vec<_>>());
        while let Some(file) = pending.pop() {
            pending.extend(self.imports_of(file).filter(|&imported| all.insert(imported)));
        }
        all
    }
}
