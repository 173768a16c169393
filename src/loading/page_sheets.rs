//! Reads the CSS that each page loads, as the load graph shows it.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::imports::Disk;
use super::listing::Listing;
use super::ownership::{Origin, Ownership};
use super::stylesheets::Overlays;
use super::survey;
use super::theme::sass;
use crate::base::error::{Error, Result};
use crate::base::text::{contains_ignore_case, escape};
use crate::base::{limits, paths};
use crate::model::graph::{self, How, Link, Loaded, Loads};
use crate::model::syntax::{self, Audience, Dialect, Reading, Sheet, Syntax};
use crate::output::dark::pages::{Page, PageSheet, Pages, SheetKind, Unread};
use crate::output::export::Overrides;
use crate::platform::files;

const COMPILE_IT: &str = "compile it, and list the CSS under `overrides.sheets`";

struct Reader<'a> {
    root: &'a Path,
    /// The built files, which must not be read back.
    outputs: &'a [PathBuf],
    pages: Pages,
    /// What each file brings onto a page: its imports and then itself.
    files: FxHashMap<PathBuf, Brought>,
    /// Many pages have the same `<style>`.
    inline: FxHashMap<String, usize>,
    /// How many imports lead to the file that is being read.
    depth: usize,
}

#[derive(Clone, Default)]
struct Brought {
    sheets: Vec<usize>,
    unread: Vec<Unread>,
    /// `None` until the built theme has come.
    after_theme: Option<Vec<usize>>,
}

/// `outputs` are absolute.
pub fn read(root: &Path, wanted: &Overrides, outputs: &[PathBuf]) -> Result<Pages> {
    let listing = Listing::of(root);
    let survey =
        survey::build(&listing, &Overlays::default(), &Reading::default(), &|_| true, None);
    let (graph, ownership) = (survey.graph(), Ownership::of(&listing, &survey));
    let globs = paths::glob_set(wanted.pages.iter().map(String::as_str)).map_err(Error::config)?;
    let is_page = |file: &Path| match ownership.whose(file) {
        _ if !wanted.pages.is_empty() => globs.is_match(file),
        Some(foreign) => matches!(foreign.origin, Origin::Built | Origin::Generated),
        None => true,
    };
    let mut reader = Reader {
        root,
        outputs,
        pages: Pages::default(),
        files: FxHashMap::default(),
        inline: FxHashMap::default(),
        depth: 0,
    };
    let mut everywhere = Brought::default();
    for path in &wanted.sheets {
        if !root.join(path).is_file() {
            let path = paths::slashed(path);
            return Err(Error::config(format!("`overrides.sheets`: there is no file {path}")));
        }
        everywhere.add(reader.file(&paths::normalize(&root.join(path)), &SheetKind::Bundled, None));
    }
    for document in graph.documents().filter(|file| is_page(file)) {
        let mut brought = everywhere.clone();
        for loaded in graph.stylesheets(document) {
            brought.add(reader.link(&loaded));
        }
        reader.page(document, brought);
    }
    if reader.pages.pages.is_empty() && !wanted.sheets.is_empty() {
        reader.page(Path::new(""), everywhere);
    }
    Ok(reader.pages)
}

impl Brought {
    fn add(&mut self, other: Self) {
        match (&mut self.after_theme, other.after_theme) {
            (_, Some(later)) => self.after_theme = Some(later),
            (Some(later), None) => later.extend(&other.sheets),
            (None, None) => {}
        }
        // A sheet that is loaded twice wins where it comes last.
        self.sheets.retain(|own| !other.sheets.contains(own));
        self.sheets.extend(other.sheets);
        self.unread.retain(|own| !other.unread.contains(own));
        self.unread.extend(other.unread);
    }

    fn unread(name: &str, why: &str) -> Self {
        Self { unread: vec![Unread { name: name.into(), why: why.into() }], ..Self::default() }
    }

    fn theme() -> Self {
        Self { after_theme: Some(Vec::new()), ..Self::default() }
    }
}

impl Reader<'_> {
    fn link(&mut self, loaded: &Loaded) -> Brought {
        let from = self.root.join(loaded.from);
        // A stylesheet's own imports are followed when that is read.
        if matches!(Syntax::of(&from), Some(Syntax::Stylesheet(_))) {
            return Brought::default();
        }
        let origin = match Path::new(&loaded.link.target).file_stem() {
            Some(stem) if loaded.link.how == How::Stylesheet => {
                SheetKind::Linked(stem.to_string_lossy().into_owned())
            }
            _ => SheetKind::Bundled,
        };
        self.follow(&from, loaded.link, loaded.file.map(|file| self.root.join(file)), &origin)
    }

    /// `known` is the project's file that the graph has found for the link.
    fn follow(
        &mut self,
        from: &Path,
        link: &Link,
        known: Option<PathBuf>,
        origin: &SheetKind,
    ) -> Brought {
        // Git may ignore the compiled file that a link names, and then the graph gives its source.
        let on_disk = graph::resolve(&Disk, from, &link.target, link.how);
        let is_output = |path: &PathBuf| path.file_name() == Path::new(&link.target).file_name();
        match on_disk.filter(|own| known.is_none() || paths::has_extension(own, &["css"])).or(known)
        {
            Some(path) => self.file(&path, origin, link.audience),
            None if self.outputs.iter().any(is_output) => Brought::theme(),
            None if link.audience.is_some() => Brought::default(),

            None if link.target.starts_with("data:") => Brought::default(),
            None if link.is_url() => Brought::unread(&link.target, "it is on another server"),
            None if link.target.is_empty() => {
                Brought::unread("a stylesheet", "a template names it")
            }
            None => Brought::unread(&link.target, "it was not found; install or build it"),
        }
    }

    fn file(&mut self, path: &Path, origin: &SheetKind, audience: Option<Audience>) -> Brought {
        if self.outputs.iter().any(|own| own == path) {
            return Brought::theme();
        }
        if let Some(known) = self.files.get(path) {
            return known.clone();
        }
        // An import that leads back here finds this.
        self.files.insert(path.to_owned(), Brought::default());
        // A CSS module's classes are renamed when it is built, so no selector here could match them.
        let is_module =
            path.file_stem().is_some_and(|stem| stem.to_string_lossy().ends_with(".module"));
        // Tailwind's own sheets are its compiler's input, and not what a page gets.
        let is_tailwinds =
            path.ancestors().any(|folder| folder.ends_with("node_modules/tailwindcss"));
        if is_module || is_tailwinds {
            return Brought::default();
        }
        let name = paths::relative(path, self.root);
        let mut brought = Brought::default();
        match self.css_of(path) {
            Err(why) => brought = Brought::unread(&paths::slashed(&name), &why),
            Ok((css, links)) => {
                self.depth += 1;
                for link in &links {
                    brought.add(self.follow(path, link, None, origin));
                }
                self.depth -= 1;
                let css = within(audience, css);
                self.pages.sheets.push(PageSheet { path: name, css, origin: origin.clone() });
                brought.add(Brought {
                    sheets: vec![self.pages.sheets.len() - 1],
                    ..Brought::default()
                });
            }
        }
        self.files.insert(path.to_owned(), brought.clone());
        brought
    }

    /// The file's CSS, and what that imports.
    fn css_of(&self, path: &Path) -> Result<(String, Vec<Link>), String> {
        if self.depth > limits::ALIAS_DEPTH {
            return Err(format!("it is imported more than {} levels deep", limits::ALIAS_DEPTH));
        }
        let text = files::read_text(path, limits::STYLESHEET_BYTES)?;
        let css = match Syntax::of_any(path) {
            Syntax::Stylesheet(Dialect::Css | Dialect::PostCss) => text,
            Syntax::Stylesheet(dialect) if dialect.is_sass() => {
                let (path, is_indented) = (path.to_owned(), dialect == Dialect::Sass);
                let request = sass::Request { path, text, is_indented, keeps_styles: true };
                let compiled = sass::compile(&request, &Overlays::default());
                let whole = compiled.and_then(|own| own.problem.map_or(Ok(own.css), Err));
                whole.map_err(|cause| format!("{cause}; {COMPILE_IT}"))?
            }
            _ => return Err(format!("huelint compiles only Sass; {COMPILE_IT}")),
        };
        let sheet = syntax::parse(&css, Syntax::CSS).map_err(|error| error.describe(&css))?;
        let links = Loads::of(&sheet, Path::new("sheet.css")).links;
        Ok((css, links))
    }

    /// Adds the page, with its own styles after all that it links to.
    fn page(&mut self, document: &Path, mut brought: Brought) {
        let text = files::read_text(&self.root.join(document), limits::STYLESHEET_BYTES);
        let text = text.unwrap_or_default();
        // A component's styles are scoped when it is built.
        let is_plain =
            matches!(Syntax::of(document), Some(Syntax::Markup(host)) if host.engine().is_some());
        let sheet = syntax::parse(&text, Syntax::of_any(document)).ok().filter(|_| is_plain);
        for (origin, css) in sheet.iter().flat_map(inline_styles) {
            let next = self.pages.sheets.len();
            let index = *self.inline.entry(css.clone()).or_insert(next);
            if index == next {
                self.pages.sheets.push(PageSheet { path: document.to_owned(), css, origin });
            }
            brought.sheets.push(index);
        }
        self.pages.pages.push(Page {
            path: document.to_owned(),
            sheets: brought.sheets,
            unread: brought.unread,
            after_theme: brought.after_theme.unwrap_or_default(),
            has_iframe: contains_ignore_case(&text, "<iframe"),
        });
    }
}

/// A page's `<style>` elements as one sheet, and its `style` attributes as another.
fn inline_styles(page: &Sheet) -> Vec<(SheetKind, String)> {
    let (mut elements, mut attributes) = (String::new(), String::new());
    for root in page.roots().filter(|&root| page.children(root).next().is_some()) {
        let text = page.value(root);
        match page.node(root).dialect {
            Dialect::Css => elements += &within(page.audience_around(root + 1), text.to_owned()),
            // With an entity or a template's code, the attribute is not what is written here.
            Dialect::Attribute if !text.contains(['{', '}', '<', '&']) => {
                let has_color = (root..page.node(root).end).any(|id| !page.sites_of(id).is_empty());
                if has_color {
                    attributes += &format!("[style={}] {{ {text} }}\n", escape::css_string(text));
                }
            }
            _ => {}
        }
    }
    let both = [(SheetKind::StyleElement, elements), (SheetKind::Attributes, attributes)];
    both.into_iter().filter(|(_, css)| !css.trim().is_empty()).collect()
}

/// The CSS inside the media query of the link that loads it.
fn within(audience: Option<Audience>, css: String) -> String {
    let query = match audience {
        None => return css,
        Some(Audience::Print) => "print",
        Some(Audience::Dark) => "(prefers-color-scheme: dark)",
        Some(Audience::Light) => "(prefers-color-scheme: light)",
    };
    format!("@media {query} {{\n{css}\n}}\n")
}
