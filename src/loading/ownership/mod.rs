//! Whose file is it: the authors' own, or vendored, built, generated, a fixture or a highlighter's?
//!
//! `content` and `names` each look at one file. The rest of the project can then overrule them,
//! since to take an own file for someone else's hides real findings:
//!
//! ```text
//! vendor/picker.css        nothing but literals           vendored, by its folder
//! vendor/overrides.css     uses the project's variables   own
//! test/banner.css          main.css imports it            own
//! kit/_buttons.less        only a vendored file does      vendored
//! css/site.css             beside scss/site.scss          built
//! ```

mod content;
pub mod names;

use std::fmt;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::listing::Listing;
use crate::base::text::var;
use crate::base::{document, limits, paths};
use crate::model::graph::Link;
use crate::model::survey::Survey;
use crate::model::syntax::Syntax;
use crate::platform::files;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Vendored,
    Built,
    Generated,
    Fixture,
    Highlighter,
    /// Only discovery can tell this, since it depends on which theme is the project's.
    OtherApp,
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Vendored => "vendored",
            Self::Built => "built",
            Self::Generated => "generated",
            Self::Fixture => "tests or fixtures",
            Self::Highlighter => "a highlighter's theme",
            Self::OtherApp => "another app",
        })
    }
}

/// The files that one reason holds for.
#[derive(Clone, Debug, PartialEq)]
pub enum Scope {
    File,
    Folder(PathBuf),
    /// All that are named like `a.test.js`.
    Infix(&'static str),
}

/// Why a file is not the authors' own.
#[derive(Clone, Debug)]
pub struct Foreign {
    pub origin: Origin,
    pub why: String,
    pub scope: Scope,
    /// It holds even if the file uses the project's variables.
    pub is_certain: bool,
}

impl Foreign {
    fn file(origin: Origin, why: impl Into<String>) -> Self {
        Self { origin, why: why.into(), scope: Scope::File, is_certain: origin != Origin::Vendored }
    }
}

/// The judgement on each of a project's files. Paths are from its root.
#[derive(Default)]
pub struct Ownership {
    foreign: FxHashMap<PathBuf, Foreign>,
}

impl Ownership {
    pub fn of(listing: &Listing, survey: &Survey) -> Self {
        let root = listing.root.as_path();
        let readable = listing.paths().iter().filter(|path| Syntax::is_readable(path));
        let all: Vec<PathBuf> = readable.map(|own| paths::relative(own, root)).collect();
        let project = OtherFiles::new(root, &all, survey);
        let judge =
            |path: &PathBuf| Some((path.clone(), project.judge(path, &project.read(path))?));
        let mut ownership = Self { foreign: all.par_iter().filter_map(judge).collect() };
        ownership.add_folders_of_libraries(&all);
        ownership.add_parts_of_libraries(&all, survey);
        let is_own = |(path, foreign): &(&PathBuf, &Foreign)| {
            ownership.is_overruled(path, foreign, &project)
        };
        let own: Vec<PathBuf> =
            ownership.foreign.iter().filter(is_own).map(|(path, _)| path.clone()).collect();
        for path in own {
            ownership.foreign.remove(&path);
        }
        ownership
    }

    /// `None` for a file of the authors' own.
    pub fn whose(&self, path: &Path) -> Option<&Foreign> {
        self.foreign.get(path)
    }

    pub fn is_own(&self, path: &Path) -> bool {
        self.whose(path).is_none()
    }

    /// Gives all in a folder a reason that only the caller knows. `own` lists the authors' files.
    pub fn set_folder<'a>(
        &mut self,
        folder: &Path,
        own: impl Iterator<Item = &'a Path>,
        foreign: &Foreign,
    ) {
        let known = self.foreign.keys().cloned();
        let inside: Vec<PathBuf> =
            known.chain(own.map(Path::to_owned)).filter(|path| path.starts_with(folder)).collect();
        self.foreign.extend(inside.into_iter().map(|path| (path, foreign.clone())));
    }

    /// A folder that is called after the library in it is a copy of that. In a large one, a few
    /// patches do not make the files the authors' own.
    fn add_folders_of_libraries(&mut self, all: &[PathBuf]) {
        const FEWEST_IN_LARGE: usize = 20;
        let mut libraries: Vec<(PathBuf, Foreign)> = Vec::new();
        for (path, foreign) in all.iter().filter_map(|path| Some((path, self.whose(path)?))) {
            if let Scope::Folder(folder) = &foreign.scope
                && names::judge(path).is_none()
            {
                libraries.push((folder.clone(), foreign.clone()));
            }
        }
        for (folder, mut foreign) in libraries {
            let inside = || all.iter().filter(|path| path.starts_with(&folder));
            foreign.is_certain = inside().count() >= FEWEST_IN_LARGE;
            self.foreign.extend(inside().map(|path| (path.clone(), foreign.clone())));
        }
    }

    /// Only a library's entry has its banner. So `kit/_buttons.less` is vendored too if nothing but
    /// the vendored `kit/kit.less` imports it.
    fn add_parts_of_libraries(&mut self, all: &[PathBuf], survey: &Survey) {
        for _ in 0..limits::ALIAS_DEPTH {
            let before = self.foreign.len();
            for path in all {
                if !self.is_own(path) {
                    continue;
                }
                let library = |importer: &Path| {
                    let foreign =
                        self.whose(importer).filter(|own| own.origin == Origin::Vendored)?;
                    path.starts_with(importer.parent()?).then(|| foreign.clone())
                };
                let libraries: Option<Vec<Foreign>> =
                    survey.importers(path).map(|(importer, _)| library(importer)).collect();
                if let Some(foreign) = libraries.and_then(|mut all| all.pop()) {
                    self.foreign.insert(path.clone(), foreign);
                }
            }
            if self.foreign.len() == before {
                return;
            }
        }
    }

    fn is_overruled(&self, path: &Path, foreign: &Foreign, project: &OtherFiles) -> bool {
        if foreign.is_certain {
            return false;
        }
        if foreign.origin == Origin::Fixture {
            // The setup of the tests imports their scripts, and a link's file may be only a guess.
            let is_meant = |link: &Link| match &foreign.scope {
                Scope::Folder(folder) => spells_out(link, folder),
                _ => true,
            };
            let mut importers = project.survey.importers(path);
            return !Syntax::is_script(path)
                && importers.any(|(importer, link)| self.is_own(importer) && is_meant(link));
        }
        let text = project.read(path);
        let is_the_project_s = |name: &str| {
            let definers = || project.survey.definitions(name).map(|(file, _)| &**file);
            definers().all(|file| file != path) && definers().any(|file| self.is_own(file))
        };
        // A library offers its settings as variables with a fallback.
        var::references(&text).any(|own| !own.has_fallback && is_the_project_s(own.name))
    }
}

/// Whether a link has the folder's name in it.
pub fn spells_out(link: &Link, folder: &Path) -> bool {
    link.target.split('/').any(|name| folder.ends_with(name) && !name.is_empty())
}

/// What the judgement of one file needs to know about the others.
struct OtherFiles<'a> {
    root: &'a Path,
    survey: &'a Survey,
    /// The Sass, Less and Stylus files.
    sources: Vec<&'a Path>,
    /// What the project is called, since its own files may have banners too.
    names: Vec<String>,
}

impl<'a> OtherFiles<'a> {
    fn new(root: &'a Path, all: &'a [PathBuf], survey: &'a Survey) -> Self {
        let is_source =
            |path: &&Path| paths::has_extension(path, &["scss", "sass", "less", "styl", "pcss"]);
        let sources = all.iter().map(PathBuf::as_path).filter(is_source).collect();
        let mut project = Self { root, survey, sources, names: Vec::new() };
        let mut names = vec![root.file_name().unwrap_or_default().to_string_lossy().into_owned()];
        for manifest in ["package.json", "composer.json"] {
            let json =
                document::parse_json::<serde_json::Value>(&project.read(Path::new(manifest)));
            names.extend(
                document::text(&json.unwrap_or_default()["name"]).split('/').map(String::from),
            );
        }
        project.names = names.iter().map(|name| content::letters(name)).collect();
        project
    }

    fn read(&self, path: &Path) -> String {
        files::read_text(&self.root.join(path), limits::STYLESHEET_BYTES).unwrap_or_default()
    }

    /// A folder's name gives the shorter `ignore`, so it is kept where the content agrees.
    fn judge(&self, path: &Path, text: &str) -> Option<Foreign> {
        match (names::judge(path), self.by_content(path, text)) {
            (Some(named), Some(read)) => {
                Some(Foreign { is_certain: named.is_certain || read.is_certain, ..named })
            }
            (named, read) => named.or(read),
        }
    }

    fn by_content(&self, path: &Path, text: &str) -> Option<Foreign> {
        let header = content::header(text);
        if content::says_generated(&header) {
            return Some(Foreign::file(Origin::Generated, "its header says so"));
        }
        let is_css = paths::has_extension(path, &["css"]);
        if is_css && let Some(source) = self.source_of(path, text, &header) {
            return Some(Foreign::file(Origin::Built, format!("from {}", paths::slashed(source))));
        }
        if is_css && let Some(source) = self.mirrored(path, text) {
            let why = format!("for right-to-left text from {}", paths::slashed(&source));
            return Some(Foreign::file(Origin::Built, why));
        }
        if is_css && header.contains("! tailwindcss v") {
            return Some(Foreign::file(Origin::Built, "by Tailwind"));
        }
        if let Some(library) = content::library_in_banner(&header, path)
            && !self.names.contains(&library)
        {
            let mut foreign =
                Foreign::file(Origin::Vendored, format!("by the licence banner of {library}"));
            let folder = path.parent()?;
            if content::letters(&folder.file_name().unwrap_or_default().to_string_lossy())
                == library
            {
                foreign.scope = Scope::Folder(folder.to_owned());
            }
            return Some(foreign);
        }
        let is_script = paths::has_extension(path, &["js", "mjs"]);
        if (is_css || is_script) && (paths::is_minified(path) || content::is_minified(text)) {
            return Some(Foreign::file(Origin::Built, "it is minified"));
        }
        if is_script && content::has_source_map(text) {
            return Some(Foreign::file(Origin::Built, "it has a source map"));
        }
        let syntax = Syntax::of(path).filter(|own| matches!(own, Syntax::Stylesheet(_)))?;
        content::is_highlighter_theme(text, syntax)
            .then(|| Foreign::file(Origin::Highlighter, "by its selectors"))
    }

    /// The file that this CSS is compiled from. A source map alone does not tell, since people go
    /// on editing CSS whose sources are lost.
    fn source_of(&self, path: &Path, css: &str, header: &str) -> Option<&'a Path> {
        let is_namesake = |source: &&Path| {
            source.file_stem() == path.file_stem()
                && self
                    .survey
                    .importers(source)
                    .all(|(importer, _)| !self.sources.contains(&&**importer))
                && self.survey.importers(path).all(|(importer, _)| **importer != **source)
        };
        self.sources.iter().copied().filter(is_namesake).find(|source| {
            let text = self.with_partials(source);
            let banner = content::header(&text);
            let has_its_banner =
                banner.len() > 40 && banner.lines().take(3).eq(header.lines().take(3));
            // A variable that the sources lack was put in by hand.
            let is_edited =
                var::references(css).any(|own| !own.has_fallback && !text.contains(own.name));
            content::has_source_map(css)
                || (!is_edited && (has_its_banner || content::has_classes_of(&text, css)))
        })
    }

    /// The `site.css` that `site.rtl.css` is a flipped copy of. A few overrides are no copy.
    fn mirrored(&self, path: &Path, css: &str) -> Option<PathBuf> {
        let stem =
            path.file_stem()?.to_str()?.strip_suffix("rtl")?.strip_suffix(['.', '-', '_'])?;
        let source = path.with_file_name(format!("{stem}.css"));
        let text = self.read(&source);
        (content::has_classes_of(&text, css) && content::has_classes_of(css, &text))
            .then_some(source)
    }

    /// The text of a source, and then of all that it imports.
    fn with_partials(&self, source: &Path) -> String {
        let (mut text, mut pending, mut others) =
            (String::new(), vec![source], self.sources.clone());
        while let Some(file) = pending.pop() {
            text += &self.read(file);
            let is_imported = |other: &mut &Path| {
                self.survey.importers(other).any(|(importer, _)| **importer == *file)
            };
            pending.extend(others.extract_if(.., is_imported));
        }
        text
    }
}
