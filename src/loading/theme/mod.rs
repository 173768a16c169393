//! Finds, fetches and opens a theme's sources, and hands each to its format's reader.

mod cached;
pub mod edit;
mod evaluate;
pub mod extend;
mod missing;
pub mod sass;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use url::Url;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::paths;
use crate::base::text::encoding;
use crate::loading::imports;
use crate::loading::stylesheets::Overlays;
use crate::model::syntax::{Dialect, Syntax};
use crate::model::theme::compose::{compose, narrow_to};
use crate::model::theme::formats::{self, Content, Document, Given, Location, Opener};
use crate::model::theme::raw::{Layer, Reading};
use crate::model::theme::{Mode, Naming, Theme, mistakes};
use crate::platform::files;
use crate::platform::remote::{self, Fetching};

/// What to tell someone whose theme is an object in a script.
pub const IN_SCRIPT: &str = "a theme in JavaScript cannot be read, since huelint runs no code; save the object with JSON.stringify() as a .json file and name that with --tokens, or name the CSS that defines its variables";

/// A file, folder, glob or URL, as the user wrote it.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub text: String,
    /// The folder that a relative path starts from.
    pub base: PathBuf,
}

impl Source {
    pub fn url(&self) -> Option<Result<Url>> {
        let lower = self.text.to_ascii_lowercase();
        (lower.starts_with("http://") || lower.starts_with("https://")).then(|| {
            Url::parse(&self.text)
                .map_err(|cause| Error::config(format!("the theme's URL is not valid: {cause}")))
        })
    }

    pub fn path(&self) -> PathBuf {
        paths::normalize(&self.base.join(&self.text))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ThemeSpec {
    pub sources: Vec<Source>,
    /// Named themes, each made of its own layers on top of `sources`.
    pub themes: IndexMap<String, Vec<Source>>,
    pub reference: Option<String>,
    pub naming: Naming,
    pub fetching: Fetching,
}

impl ThemeSpec {
    pub fn all_sources(&self) -> impl Iterator<Item = &Source> {
        self.sources.iter().chain(self.themes.values().flatten())
    }
}

pub fn is_data_file(path: &Path) -> bool {
    paths::has_extension(path, &["json", "jsonc", "json5", "tokens", "yaml", "yml"])
}

pub fn load(spec: &ThemeSpec) -> Result<Theme> {
    load_changed(spec, &Overlays::default())
}

/// The theme as it would be with this text in its files.
pub fn load_changed(spec: &ThemeSpec, overlays: &Overlays) -> Result<Theme> {
    let slot = cached::CachedTheme::of(spec).filter(|_| overlays.is_empty());
    if let Some(theme) = slot.as_ref().and_then(cached::CachedTheme::read) {
        return Ok(theme);
    }
    let mut loader = Loader { overlays: overlays.clone(), ..Loader::new(spec) };
    let mut reading = loader.read_all(&spec.sources, 0, Given::InOrder)?;
    if !spec.themes.is_empty() {
        let mut named = Reading::default();
        let axis = named.new_axis();
        for (name, sources) in &spec.themes {
            let when = Some(named.choice(axis, Mode::named(name)));
            let own = loader.read_all(sources, spec.sources.len(), Given::AsOneTheme)?;
            let own = narrow_to(own, name)?;
            named.layers.extend(own.layers.into_iter().map(|layer| Layer { when, ..layer }));
            named.warnings.extend(own.warnings);
            named.provided.extend(own.provided);
        }
        reading.root_mode = None;
        reading.append(named);
    }
    reading.warnings.splice(0..0, loader.warnings);
    let mut theme = compose(reading, &spec.naming, spec.reference.as_deref())?;
    if theme.tokens.is_empty() {
        let cause = theme.warnings.first().map_or_else(
            || {
                "check that the source is a token file in a format that docs/themes.md lists"
                    .to_owned()
            },
            String::clone,
        );
        let names: Vec<String> = spec.all_sources().map(describe).collect();
        return Err(Error::config(format!(
            "no tokens were found in {}: {cause}",
            names.join(", ")
        )));
    }
    // A wrong guess is harmless in a comment, but in a name it would be written into stylesheets.
    for (file, encoding) in &loader.guessed {
        if let Some(token) =
            theme.tokens.iter().find(|token| !token.name.is_ascii() && token.about.origin == *file)
        {
            return Err(Error::config(format!(
                "{file}: it is not UTF-8, so the name {} is only a guess at {encoding}; save the file as UTF-8",
                token.name
            )));
        }
    }
    theme.files = loader.files;
    theme.is_partial = loader.is_partial;
    if let Some(slot) = slot.filter(|_| !loader.has_looked_further && !theme.is_partial) {
        slot.write(&theme);
    }
    Ok(theme)
}

/// One file's tokens before references are filled in, and whether all of it could be evaluated.
pub fn read_alone(path: &Path) -> Result<(Reading, Vec<PathBuf>, bool)> {
    let mut spec = ThemeSpec::default();
    spec.fetching.offline = true;
    let mut loader = Loader::new(&spec);
    let document = loader.open_file(path)?;
    let reading = formats::read(&document, &mut loader)?;
    let is_whole = loader.warnings.is_empty() && reading.warnings.is_empty();
    Ok((reading, loader.files, is_whole))
}

fn describe(source: &Source) -> String {
    source.url().and_then(Result::ok).map_or_else(|| source.text.clone(), |url| remote::shown(&url))
}

/// The text of a fetched document, as a file would hold it, and that file's extension.
pub fn download(url: Url, spec: &ThemeSpec) -> Result<(String, &'static str)> {
    Ok(match Loader::new(spec).fetch_source(url)?.content {
        Content::Data(json) => (crate::base::document::pretty(&json), "json"),
        Content::Themeizer(groups) => {
            (crate::base::document::pretty(&serde_json::json!(groups)), "json")
        }
        Content::Stylesheet(text, _) => (text, "css"),
    })
}

struct Loader<'a> {
    spec: &'a ThemeSpec,
    overlays: Overlays,
    files: Vec<PathBuf>,
    warnings: Vec<String>,
    is_partial: bool,
    opened: usize,
    /// A source refers to another file, so the theme depends on more than its sources.
    has_looked_further: bool,
    /// The files that are not Unicode, each with the code page that it was taken for.
    guessed: Vec<(Arc<str>, &'static str)>,
}

impl<'a> Loader<'a> {
    fn new(spec: &'a ThemeSpec) -> Self {
        Self {
            spec,
            overlays: Overlays::default(),
            files: Vec::new(),
            warnings: Vec::new(),
            is_partial: false,
            opened: 0,
            has_looked_further: false,
            guessed: Vec::new(),
        }
    }

    fn fetch_source(&mut self, url: Url) -> Result<Document> {
        let Some(key) = remote::figma::file_key(&url) else { return self.fetch(url, true, true) };
        let (json, is_whole) = remote::figma::fetch(&key, &self.spec.fetching, &mut self.warnings)?;
        self.is_partial |= !is_whole;
        let (name, location) =
            (remote::shown(&url).into(), Location::Remote { url, trusted: false });
        Ok(Document { name, location, content: Content::Data(json) })
    }

    fn read_all(&mut self, sources: &[Source], first_rank: usize, given: Given) -> Result<Reading> {
        let mut all = Reading::default();
        // Stylesheets that follow one another share one cascade, so they are read together.
        let mut stylesheets: Vec<Document> = Vec::new();
        for (index, source) in sources.iter().enumerate() {
            let rank = first_rank + index;
            let document = self.open_source(source)?;
            if document.as_ref().is_some_and(Document::is_stylesheet) {
                stylesheets.extend(document);
                continue;
            }
            self.read_stylesheets(&std::mem::take(&mut stylesheets), rank, given, &mut all)?;
            let mut reading = match document {
                Some(document) => formats::read(&document, self)?,
                None => self.read_many(source)?,
            };
            reading.layers.iter_mut().for_each(|layer| layer.source = rank);
            all.append(reading);
        }
        self.read_stylesheets(&stylesheets, first_rank + sources.len(), given, &mut all)?;
        Ok(all)
    }

    /// `next_rank` is that of the source after these.
    fn read_stylesheets(
        &mut self,
        documents: &[Document],
        next_rank: usize,
        given: Given,
        all: &mut Reading,
    ) -> Result<()> {
        if documents.is_empty() {
            return Ok(());
        }
        let named: Vec<_> = documents.iter().map(|document| (&*document.name, document)).collect();
        let mut reading = formats::read_stylesheets(&named, given, self)?;
        reading.layers.iter_mut().for_each(|layer| layer.source += next_rank - documents.len());
        all.append(reading);
        Ok(())
    }

    /// `None` for a folder or a glob.
    fn open_source(&mut self, source: &Source) -> Result<Option<Document>> {
        let path = source.path();
        match source.url().transpose()? {
            Some(url) => self.fetch_source(url).map(Some),
            None if path.is_dir() || (!path.exists() && paths::is_glob(&source.text)) => Ok(None),
            None => self.open_file(&path).map(Some),
        }
    }

    fn read_many(&mut self, source: &Source) -> Result<Reading> {
        let (root, mut paths) = files::list(&source.base, &source.text)?;
        let is_data = |path: &PathBuf| is_data_file(path);
        // Beside token files, CSS is their built output or a component's styles.
        if source.path().is_dir() && paths.iter().any(is_data) {
            paths.retain(is_data);
        }
        // Sass and Less are read only where there is nothing else, since CSS may be their output.
        let is_plain = |path: &PathBuf| is_data(path) || paths::has_extension(path, &["css"]);
        if paths.iter().any(is_plain) {
            paths.retain(is_plain);
        } else {
            paths.retain(|path| matches!(Syntax::of(path), Some(Syntax::Stylesheet(_))));
        }
        paths.retain(|path| {
            !path.ends_with("package.json") && !path.ends_with(crate::loading::config::FILE_NAME)
        });
        if paths.is_empty() {
            return Err(Error::config(format!(
                "{}: no token files are there; check the path",
                source.text
            )));
        }
        let mut documents = Vec::new();
        for path in paths {
            match self.open_file(&path) {
                Ok(document) => {
                    let relative = paths::slashed(path.strip_prefix(&root).unwrap_or(&path));
                    documents.push((relative, document));
                }
                Err(error) if self.opened > limits::THEME_FILES => return Err(error),
                Err(error) => {
                    self.warnings.push(format!("{error}; the file is left out"));
                    self.is_partial = true;
                }
            }
        }
        formats::read_many(&documents, self)
    }

    fn count(&mut self) -> Result<()> {
        self.opened += 1;
        if self.opened > limits::THEME_FILES {
            let limit = limits::THEME_FILES;
            return Err(Error::config(format!(
                "the theme is past the limit of {limit} files; name a smaller folder"
            )));
        }
        Ok(())
    }

    fn open_file(&mut self, path: &Path) -> Result<Document> {
        self.count()?;
        self.files.push(path.to_owned());
        let name: Arc<str> = paths::display(path).into();
        let bad = |cause| Error::config(format!("{name}: {cause}"));
        let bytes = match self.overlays.get(path) {
            Some(text) => text.clone().into_bytes(),
            None => files::read(path, limits::THEME_BYTES).map_err(bad)?,
        };
        let decoded = encoding::decode(&bytes).map_err(bad)?;
        self.guessed.extend(decoded.legacy_encoding().map(|encoding| (name.clone(), encoding)));
        let location = Location::File(path.to_owned());
        let Some(syntax) = Syntax::of(path) else {
            let document = Document::parse(&decoded.text, name.clone(), location);
            if Syntax::is_script(path) && !document.as_ref().is_ok_and(formats::holds_tokens) {
                return Err(Error::config(format!("{name}: {IN_SCRIPT}")));
            }
            let document = document?;
            self.warnings.extend(mistakes::empty_dark_file(path, &document));
            return Ok(document);
        };
        let evaluated = evaluate::evaluate(path, &decoded.text, syntax, &self.overlays);
        self.files.extend(evaluated.files);
        self.warnings.extend(evaluated.warning);
        self.is_partial |= evaluated.is_partial;
        let content = Content::Stylesheet(evaluated.text, Syntax::Stylesheet(evaluated.dialect));
        Ok(Document { name, location, content })
    }

    /// A whole theme must look like one, so that an error page never replaces the last good copy.
    fn fetch(&mut self, url: Url, trusted: bool, is_whole_theme: bool) -> Result<Document> {
        self.count()?;
        let name: Arc<str> = remote::shown(&url).into();
        let accept = |text: &str, address: Option<&str>| {
            // The document's references start from where it really is.
            let home =
                address.and_then(|address| url.join(address).ok()).unwrap_or_else(|| url.clone());
            let location =
                Location::Remote { trusted: trusted && home.origin() == url.origin(), url: home };
            let document =
                Document::parse(text, name.clone(), location).map_err(|error| error.message)?;
            if is_whole_theme && !formats::holds_tokens(&document) {
                return Err(format!("{name}: the reply holds no tokens"));
            }
            Ok(document)
        };
        remote::get(&url, trusted, &self.spec.fetching, &mut self.warnings, accept)
    }
}

impl Opener for Loader<'_> {
    fn import(&mut self, from: &Location, target: &str) -> Result<Option<Document>> {
        self.has_looked_further = true;
        if let Location::File(file) = from {
            if let Some(found) = imports::resolve(file, target, Dialect::Css) {
                return self.open_file(&found).map(Some);
            }
            // In compiled Sass the path may be relative to a partial, or to the built file.
            if paths::has_extension(file, &["css"])
                && let Some(missing) = missing::import(file, target)
            {
                self.warnings.push(missing.warning);
                self.is_partial |= missing.is_partial;
            }
            return Ok(None);
        }
        formats::is_relative_css(target).then(|| self.open(from, target)).transpose()
    }

    fn open(&mut self, from: &Location, reference: &str) -> Result<Document> {
        self.has_looked_further = true;
        match from {
            Location::File(file) => {
                let source =
                    Source { text: reference.into(), base: file.parent().unwrap_or(file).into() };
                match source.url().transpose()? {
                    // Headers are for the sources that the user named, not for any host a file names.
                    Some(url) => {
                        let mut named =
                            self.spec.all_sources().filter_map(|named| named.url()?.ok());
                        let trusted = named.any(|named| named.origin() == url.origin());
                        self.fetch(url, trusted, false)
                    }
                    None => self.open_file(&source.path()),
                }
            }
            Location::Remote { url: base, trusted } => match base.join(reference) {
                Ok(url) if matches!(url.scheme(), "http" | "https") => {
                    let trusted = *trusted && url.origin() == base.origin();
                    self.fetch(url, trusted, false)
                }
                _ => Err(Error::config(format!(
                    "{}: a fetched theme may refer only to HTTP(S) URLs",
                    remote::shown(base)
                ))),
            },
        }
    }
}
