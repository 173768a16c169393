//! Reads the theme, and every file that may hold a pair, a rival, or an element.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::base::error::{Error, Result};
use crate::base::{limits, paths};
use crate::front::cli::CollapseArgs;
use crate::judging::context::ProjectFacts;
use crate::loading::changes::{self, refusal};
use crate::loading::config::Config;
use crate::loading::imports::Disk;
use crate::loading::project::Project;
use crate::loading::stylesheets::Overlays;
use crate::loading::theme::edit::added::{FirstBlocks, NewToken};
use crate::loading::{tailwind, theme};
use crate::model::graph::{self, Link, Loads};
use crate::model::syntax::{self, Syntax};
use crate::model::theme::{Mode, REFERENCE, Scheme, Theme};
use crate::output::codemod::collapse::{Elements, Pages, Source, Switches, dark_variant};
use crate::output::codemod::edited;
use crate::output::codemod::rename::Language;
use crate::output::export::{self, Target};
use crate::platform::{files, terminal};

/// It gives a theme its dark mode until the real tokens are known, and is never written.
pub const PLACEHOLDER: &str = "--huelint-placeholder";

/// The config, which reads classes wherever Tailwind is used.
pub fn config(arguments: &CollapseArgs) -> Result<Config> {
    let mut config = Config::here(&arguments.files.flags(arguments.theme.flags()))?;
    config.flags.tailwind |= tailwind::is_used(&config.root, &Theme::default());
    Ok(config)
}

/// A project whose dark theme is only `dark:` classes gets its first blocks of tokens.
pub fn open(arguments: &CollapseArgs) -> Result<(Project, Option<FirstBlocks>)> {
    let config = config(arguments)?;
    let spec = config.theme_spec()?;
    let loaded = super::super::load_whole(&spec);
    let blocks = match &loaded {
        Ok(theme) if theme.modes.len() > 1 => None,
        _ => first_blocks(&config, spec.sources.iter().map(|source| source.path()).collect()),
    };
    let Some(blocks) = blocks else {
        let theme = loaded?;
        if theme.modes.len() == 1 {
            return Err(Error::config(
                "there is only one theme, so no token can have a pair's two colours; add the other theme's source to the config",
            ));
        }
        return Ok((Project::new(config, theme), None));
    };
    let text = files::read_text(&blocks.file, limits::THEME_BYTES)
        .map_err(|cause| refusal(&blocks.file, cause))?;
    let values = vec!["#fefdfc".to_owned(), "#010203".to_owned()];
    let token =
        NewToken { name: PLACEHOLDER.into(), colors: Vec::new(), values, is_for_classes: false };
    let overlays =
        Overlays::from_iter([(blocks.file.clone(), edited(&text, blocks.edits(&text, &[token])))]);
    let theme = theme::load_changed(&spec, &overlays)?;
    match theme.modes.len() == 2 && !theme.is_partial {
        true => Ok((Project::new(config, theme), Some(blocks))),
        false => Ok((Project::new(config, loaded?), None)),
    }
}

fn first_blocks(config: &Config, sources: Vec<PathBuf>) -> Option<FirstBlocks> {
    let file = sources
        .into_iter()
        .rfind(|file| FirstBlocks::can_hold(file))
        .filter(|_| config.reads_classes())?;
    let tailwind = tailwind::setups(&config.root, &Theme::default(), false).of(&file);
    let dark = match dark_variant(&tailwind)? {
        (_, Some(_)) => vec!["@media (prefers-color-scheme: dark)".to_owned(), ":root".to_owned()],
        (selector, None) => {
            vec![selector.compounds.first()?.parts.iter().map(ToString::to_string).collect()]
        }
    };
    Some(FirstBlocks { file, dark })
}

/// From the theme's own stylesheets, or else from what `theme build` writes.
pub fn switches(project: &Project) -> Result<Switches> {
    let (theme, mut switches) = (project.theme(), Switches::default());
    let scheme = |mode: usize| if theme.looks_dark(mode) { Scheme::Dark } else { Scheme::Light };
    let target = project.config.file.build.iter().find(|target| target.is_css());
    if target.is_none() {
        for scope in &theme.provided.scopes {
            let Some(mode) = Mode::find(&theme.modes, &scope.theme) else { continue };
            switches.add(mode, &scope.selector, scope.is_by_preference.then(|| scheme(mode)));
        }
    }
    if switches.all.is_empty()
        && (target.is_some() || theme.files.iter().all(|file| !Syntax::is_known(file)))
    {
        let default = Target::default();
        let target = target.unwrap_or(&default);
        let all = export::switches(theme, target)?;
        let unchosen: String = all.iter().map(|own| format!(":not({})", own.selector)).collect();
        for own in &all {
            switches.add(own.mode, &own.selector, None);
            if target.prefers_color_scheme
                && own.mode != REFERENCE
                && theme.modes[own.mode].scheme.is_some()
            {
                switches.add(own.mode, &format!(":root{unchosen}"), Some(scheme(own.mode)));
            }
        }
    }
    Ok(switches)
}

#[derive(Default)]
pub struct Texts {
    /// The files that are parsed, each with its text and whether it may be changed.
    files: IndexMap<PathBuf, (String, bool)>,
    pub elements: Elements,
    pub pages: Pages,
}

/// Only the `wanted` files are changed, but all count.
pub fn read(project: &mut Project, wanted: &[PathBuf]) -> Result<Texts> {
    let (config, mut texts) = (&project.config, Texts::default());
    let wanted = FxHashSet::from_iter(wanted);
    let graph = project.survey().graph().clone();
    for path in changes::files_using(config, project.theme()) {
        let is_parsed = Syntax::is_readable(&path)
            && (config.reads_classes() || config.reads_scripts() || !Syntax::is_script(&path));
        // Built CSS repeats its source, which is read.
        if graph.source_of(&paths::relative(&path, &config.root)).is_some() {
            continue;
        }
        let Some(text) = changes::text_of(&path)? else { continue };
        let is_bundle = paths::is_minified(&path) && Language::of(&path) != Language::Stylesheet;
        if Language::of(&path) == Language::Code || paths::has_extension(&path, &MAKE_MARKUP) {
            texts.elements.add(&path, &text);
        }
        if is_parsed && !is_bundle {
            let is_editable =
                wanted.contains(&path) && !config.skips(&path) && config.checks_kind(&path);
            texts.files.insert(path, (text, is_editable));
        }
    }
    texts.add_pages(project);
    let editable =
        Vec::from_iter(texts.files.iter().filter(|(_, own)| own.1).map(|(path, _)| path.as_path()));
    project.index_variables(editable.into_iter(), &Overlays::default());
    Ok(texts)
}

/// Files of other languages that may hold markup, or a class in a string.
const MAKE_MARKUP: [&str; 16] = [
    "clj", "cljs", "cs", "elm", "ex", "go", "jade", "java", "json", "kt", "md", "py", "rb", "rs",
    "yaml", "yml",
];
/// Tailwind's own rules are known, and these hosts and packages have only `@font-face`.
const HAVE_NO_RIVALS: [&str; 6] = [
    "sass:",
    "tailwindcss",
    "tw-animate-css",
    "fonts.googleapis.com",
    "fonts.bunny.net",
    "@fontsource",
];

impl Texts {
    pub fn path(&self, file: usize) -> &Path {
        self.files.get_index(file).map_or(Path::new(""), |(path, _)| path)
    }

    pub fn text_of(&self, path: &Path) -> Option<&str> {
        self.files.get(path).map(|(text, _)| text.as_str())
    }

    /// Each file that nothing loads stands for a page.
    fn add_pages(&mut self, project: &Project) {
        let (root, graph) = (&project.config.root, project.survey().graph());
        let mut entries = Vec::from_iter(files::project_files(root, Syntax::is_readable));
        entries.retain(|path| graph.importers(&paths::relative(path, root)).next().is_none());
        for entry in entries {
            let (mut loaded, mut unread) = (Vec::new(), None);
            for own in graph.stylesheets(&paths::relative(&entry, root)) {
                let file = own.file.map(|file| graph.source_of(file).unwrap_or(file));
                match file.and_then(|file| self.files.get_full_mut(&root.join(file))) {
                    Some((index, _, (_, is_editable))) => {
                        // A link's own media query is not seen in the file.
                        *is_editable &= own.link.audience.is_none();
                        loaded.push(index);
                    }
                    None => {
                        self.add_foreign(&root.join(own.from), own.link, &mut loaded, &mut unread)
                    }
                }
            }
            if !loaded.is_empty() || unread.is_some() {
                loaded.extend(self.files.get_index_of(&entry));
                self.pages.add(&loaded, unread);
            }
        }
    }

    /// Adds a stylesheet that is installed or that git ignores, after those that it imports.
    fn add_foreign(
        &mut self,
        from: &Path,
        link: &Link,
        loaded: &mut Vec<usize>,
        unread: &mut Option<String>,
    ) {
        if HAVE_NO_RIVALS.iter().any(|name| link.target.contains(name)) {
            return;
        }
        let path = graph::resolve(&Disk, from, &link.target, link.how)
            .filter(|_| loaded.len() < limits::THEME_FILES);
        let read = |path: PathBuf| match self.files.get(&path) {
            Some((text, _)) => Some((text.clone(), path)),
            None => Some((files::read_text(&path, limits::STYLESHEET_BYTES).ok()?, path)),
        };
        let Some((text, path)) = path.and_then(read) else {
            unread.get_or_insert(if link.target.is_empty() {
                "a stylesheet that a template names".into()
            } else {
                link.target.clone()
            });
            return;
        };
        let links =
            syntax::parse(&text, Syntax::of_any(&path)).map(|sheet| Loads::of(&sheet, &path).links);
        let entry = self.files.entry(path.clone());
        let index = entry.index();
        entry.or_insert((text, false));
        if loaded.contains(&index) {
            return;
        }
        // It is listed first to end a cycle, and then moved behind its imports.
        loaded.push(index);
        for link in links.unwrap_or_default() {
            self.add_foreign(&path, &link, loaded, unread);
        }
        loaded.retain(|own| *own != index);
        loaded.push(index);
    }

    pub fn parse(&self, project: &Project) -> Result<Vec<Source<'_>>> {
        let mut sources = Vec::new();
        for (path, (text, is_editable)) in &self.files {
            let sheet =
                project.with_linter(path, Syntax::of_any(path), false, |linter| linter.parse(text));
            let sheet = sheet.map_err(|cause| refusal(path, cause))?;
            if let Some(warning) = sheet.warning.as_ref().filter(|_| *is_editable) {
                terminal::warn(&format!("{}: {warning}", paths::display(path)));
            }
            sources.push(Source {
                path: paths::relative(path, &project.config.root),
                sheet,
                is_editable: *is_editable,
            });
        }
        Ok(sources)
    }
}
