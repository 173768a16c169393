//! Finds, fetches and opens a theme's sources, and hands each to its format's reader.

pub mod extend;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use url::Url;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::paths;
use crate::base::text::encoding;
use crate::model::theme::compose::{compose, layers_for};
use crate::model::theme::formats::{self, Content, Document, Location, Opener};
use crate::model::theme::raw::{Layer, Reading};
use crate::model::theme::{Mode, Naming, Theme};
use crate::platform::files;
use crate::platform::remote::{self, Fetching};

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
    let mut loader = Loader::new(spec);
    let mut reading = loader.read_all(&spec.sources, 0)?;
    if !spec.themes.is_empty() {
        let mut named = Reading::default();
        let axis = named.new_axis();
        for (name, sources) in &spec.themes {
            let when = Some(named.choice(axis, Mode::named(name)));
            let (layers, warnings) =
                layers_for(loader.read_all(sources, spec.sources.len())?, name)?;
            named.layers.extend(layers.into_iter().map(|layer| Layer { when, ..layer }));
            named.warnings.extend(warnings);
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
    Ok(theme)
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
    files: Vec<PathBuf>,
    warnings: Vec<String>,
    is_partial: bool,
    opened: usize,
    /// The files that are not Unicode, each with the code page that it was taken for.
    guessed: Vec<(Arc<str>, &'static str)>,
}

impl<'a> Loader<'a> {
    fn new(spec: &'a ThemeSpec) -> Self {
        Self {
            spec,
            files: Vec::new(),
            warnings: Vec::new(),
            is_partial: false,
            opened: 0,
            guessed: Vec::new(),
        }
    }

    fn fetch_source(&mut self, url: Url) -> Result<Document> {
        let Some(key) = remote::figma::file_key(&url) else { return self.fetch(url, true, true) };
        let json = remote::figma::fetch(&key, &self.spec.fetching, &mut self.warnings)?;
        let (name, location) =
            (remote::shown(&url).into(), Location::Remote { url, trusted: false });
        Ok(Document { name, location, content: Content::Data(json) })
    }

    fn read_all(&mut self, sources: &[Source], first_rank: usize) -> Result<Reading> {
        let mut all = Reading::default();
        for (index, source) in sources.iter().enumerate() {
            let mut reading = self.read(source)?;
            reading.layers.iter_mut().for_each(|layer| layer.source = first_rank + index);
            all.append(reading);
        }
        Ok(all)
    }

    fn read(&mut self, source: &Source) -> Result<Reading> {
        let path = source.path();
        let document = match source.url().transpose()? {
            Some(url) => self.fetch_source(url)?,
            None if path.is_dir() || (!path.exists() && paths::is_glob(&source.text)) => {
                return self.read_many(source);
            }
            None => self.open_file(&path)?,
        };
        formats::read(&document, self)
    }

    fn read_many(&mut self, source: &Source) -> Result<Reading> {
        let (root, mut paths) = files::list(&source.base, &source.text)?;
        let is_data = |path: &PathBuf| is_data_file(path);
        // Beside token files, CSS is their built output or a component's styles.
        if source.path().is_dir() && paths.iter().any(is_data) {
            paths.retain(is_data);
        }
        paths.retain(|path| is_data(path) || paths::has_extension(path, &["css"]));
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
        let bytes = files::read(path, limits::THEME_BYTES).map_err(bad)?;
        let decoded = encoding::decode(&bytes).map_err(bad)?;
        self.guessed.extend(decoded.legacy_encoding().map(|encoding| (name.clone(), encoding)));
        Document::parse(&decoded.text, name, Location::File(path.to_owned()))
    }

    /// A whole theme must look like one, so that an error page never replaces the last good copy.
    fn fetch(&mut self, url: Url, trusted: bool, is_whole_theme: bool) -> Result<Document> {
        self.count()?;
        let name: Arc<str> = remote::shown(&url).into();
        let location = Location::Remote { url: url.clone(), trusted };
        let accept = |text: &str| {
            let document = Document::parse(text, name.clone(), location.clone())
                .map_err(|error| error.message)?;
            if is_whole_theme && !formats::holds_tokens(&document) {
                return Err(format!("{name}: the reply holds no tokens"));
            }
            Ok(document)
        };
        remote::get(&url, trusted, &self.spec.fetching, &mut self.warnings, accept)
    }
}

impl Opener for Loader<'_> {
    fn open(&mut self, from: &Location, reference: &str) -> Result<Document> {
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
