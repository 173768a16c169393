//! Loads a project's preprocessed stylesheets and resolves the imports between them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::imports;
use crate::base::paths;
use crate::model::syntax::{self, Dialect, Kind, NodeId, Syntax};

pub type FileId = usize;

/// Gives a file's text, or `None` if there is no such file.
pub type ReadText<'a> = &'a (dyn Fn(&Path) -> Option<String> + Sync);

/// Gives the file that an import in another means, by the project's one resolver.
pub type Resolve<'a> = &'a dyn Fn(&Path, &str, Dialect) -> Option<PathBuf>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    File(FileId),
    /// One of Sass's own modules, or plain CSS. It sets no variable of the project's.
    Inert,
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
    /// How many of the first files are the project's. The rest came in through imports.
    own: usize,
    /// The project's files by the last part of their paths.
    by_name: FxHashMap<OsString, Vec<FileId>>,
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
fn read(path: &Path, syntax: Syntax, read_text: ReadText) -> Option<(SourceFile, Vec<Import>)> {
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
    pub fn load(paths: &[PathBuf], read_text: ReadText, resolve: Resolve) -> Self {
        let mut sources = Self::default();
        let mut pending = Vec::new();
        let loaded: Vec<_> =
            paths.par_iter().filter_map(|path| read(path, Syntax::of(path)?, read_text)).collect();
        for (file, found) in loaded {
            let name = file.path.file_name().unwrap_or_default().to_owned();
            let id = sources.add(file, found, &mut pending);
            sources.by_name.entry(name).or_default().push(id);
        }
        sources.own = sources.files.len();
        while let Some((file, found)) = pending.pop() {
            for import in found {
                let found = resolve(&sources.files[file].path, &import.specifier, import.dialect);
                let target = sources.target(file, &import, found, read_text, &mut pending);
                sources.files[file].imports.entry(import.node).or_default().push(target);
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

    /// `found` is the resolver's answer.
    fn target(
        &mut self,
        from: FileId,
        import: &Import,
        found: Option<PathBuf>,
        read_text: ReadText,
        pending: &mut Vec<(FileId, Vec<Import>)>,
    ) -> Target {
        let Import { specifier, dialect, .. } = import;
        if specifier.starts_with("sass:") {
            return Target::Inert;
        }
        // Any other answer rests on a load path or an alias, and holds only if it has no rival.
        let folder = self.files[from].path.parent().unwrap_or(Path::new(""));
        let beside = paths::normalize(&folder.join(specifier));
        let is_certain = found.as_ref().is_some_and(|found| {
            found.parent() == beside.parent()
                || found.parent() == Some(&beside)
                || specifier.starts_with("pkg:")
                || found.iter().any(|part| part == "node_modules")
        });
        let mut possible = if is_certain { Vec::new() } else { self.possible(from, import) };
        if let Some(path) = found {
            let syntax = match Syntax::of(&path) {
                // `@import (less) "a.css"`
                Some(Syntax::CSS) if *dialect == Dialect::Less => Syntax::Stylesheet(Dialect::Less),
                Some(Syntax::CSS) if possible.is_empty() => return Target::Inert,
                syntax => syntax.unwrap_or(Syntax::CSS),
            };
            let file = self.ids.get(&path).copied().or_else(|| {
                let (file, found) = read(&path, syntax, read_text)?;
                Some(self.add(file, found, pending))
            });
            possible.extend(file.filter(|file| !possible.contains(file)));
        }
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
    fn possible(&self, from: FileId, import: &Import) -> Vec<FileId> {
        let specifier = import.specifier.as_str();
        if let Some(wildcard) = specifier.find(['*', '{']) {
            let fixed = specifier[..wildcard].rsplit_once('/').map_or("", |(fixed, _)| fixed);
            let folder = paths::normalize(&self.files[from].path.with_file_name(fixed));
            let others = (0..self.own).filter(|&file| file != from);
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
        let mut possible = Vec::new();
        for ending in imports::candidates(Path::new(""), inner, import.dialect) {
            let namesakes = ending.file_name().and_then(|name| self.by_name.get(name));
            let fits = |&&file: &&FileId| file != from && self.files[file].path.ends_with(&ending);
            possible.extend(namesakes.into_iter().flatten().filter(fits));
        }
        possible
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
