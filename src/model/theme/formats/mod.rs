//! One reader for each token format, and the detection that picks among them.

mod css;
mod figma;
mod resolver;
mod studio;
pub mod themeizer;
mod theo;
mod tree;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::Value as Json;
use url::Url;

use super::compose::redefines;
use super::raw::{Reading, Tokens};
use super::{Mode, Scheme, mistakes};
use crate::base::document;
use crate::base::error::{Error, Result};
use crate::model::syntax::Syntax;
pub use css::Given;
pub use css::read as read_stylesheets;

#[derive(Clone, Debug, PartialEq)]
pub enum Location {
    File(PathBuf),
    /// `trusted` is whether the user's headers go with the request.
    Remote {
        url: Url,
        trusted: bool,
    },
}

pub struct Document {
    /// As shown in messages.
    pub name: Arc<str>,
    pub location: Location,
    pub content: Content,
}

pub enum Content {
    Data(Json),
    Stylesheet(String, Syntax),
    Themeizer(themeizer::Groups),
}

/// Opens the documents that another refers to; readers do no I/O of their own.
pub trait Opener {
    fn open(&mut self, from: &Location, reference: &str) -> Result<Document>;

    /// The stylesheet that an `@import` names; `None` for a web font or a package that is missing.
    fn import(&mut self, from: &Location, target: &str) -> Result<Option<Document>> {
        is_relative_css(target).then(|| self.open(from, target)).transpose()
    }
}

/// Whether an `@import` can only mean a CSS file beside the one that holds it.
pub fn is_relative_css(target: &str) -> bool {
    (target.starts_with('.') || !target.contains('/')) && target.ends_with(".css")
}

impl Document {
    pub fn parse(text: &str, name: Arc<str>, location: Location) -> Result<Self> {
        let syntax = Syntax::of(Path::new(&*name))
            .filter(|syntax| matches!(syntax, Syntax::Stylesheet(_)))
            .or_else(|| css::is_like(text).then_some(Syntax::CSS));
        let content = match syntax {
            Some(syntax) => Content::Stylesheet(text.to_owned(), syntax),
            None if let Some(groups) = themeizer::parse(text) => Content::Themeizer(groups),
            None => match document::parse(text, &name) {
                Ok(json) if themeizer::is_like(&json) => {
                    Content::Themeizer(themeizer::from_json(&json))
                }
                Ok(json) => Content::Data(json),
                Err(cause) => return Err(Error::config(format!("{name}: {cause}"))),
            },
        };
        Ok(Self { name, location, content })
    }

    pub fn is_stylesheet(&self) -> bool {
        matches!(self.content, Content::Stylesheet(..))
    }

    /// Whether it belongs to a package from npm.
    fn is_installed(&self) -> bool {
        matches!(&self.location, Location::File(path) if path.iter().any(|part| part == "node_modules"))
    }

    fn data(&self) -> &Json {
        match &self.content {
            Content::Data(json) => json,
            _ => &Json::Null,
        }
    }

    fn error(&self, problem: impl std::fmt::Display) -> Error {
        Error::config(format!("{}: {problem}", self.name))
    }
}

#[derive(Clone, Copy)]
enum Format<'a> {
    Css,
    Themeizer(&'a themeizer::Groups),
    Resolver,
    Figma,
    Studio,
    Theo,
    Tree,
}

fn detect(document: &Document) -> Format<'_> {
    match &document.content {
        Content::Stylesheet(..) => Format::Css,
        Content::Themeizer(groups) => Format::Themeizer(groups),
        Content::Data(json) if json["resolutionOrder"].is_array() => Format::Resolver,
        Content::Data(json) if figma::is_like(json) => Format::Figma,
        Content::Data(json) if studio::is_like(json) => Format::Studio,
        Content::Data(json) if theo::is_like(json) => Format::Theo,
        Content::Data(_) => Format::Tree,
    }
}

pub fn holds_tokens(document: &Document) -> bool {
    match (detect(document), &document.content) {
        (_, Content::Stylesheet(text, _)) => css::is_like(text) || text.contains("@import"),
        (Format::Themeizer(groups), _) => groups.values().any(|group| !group.list.is_empty()),
        (Format::Tree, Content::Data(json)) => {
            !tree::tokens(json, &document.name).tokens.is_empty()
        }
        _ => true,
    }
}

pub fn read(document: &Document, opener: &mut dyn Opener) -> Result<Reading> {
    match detect(document) {
        Format::Tree if studio::has_unmarked_sets(document.data()) => Ok(studio::read(document)),
        format => read_as(format, document, opener),
    }
}

fn read_as(format: Format, document: &Document, opener: &mut dyn Opener) -> Result<Reading> {
    match format {
        Format::Css => css::read(&[(&document.name, document)], Given::InOrder, opener),
        Format::Themeizer(groups) => Ok(themeizer::read(groups, &document.name)),
        Format::Resolver => resolver::read(document, opener),
        Format::Figma => Ok(figma::read(document)),
        Format::Studio => Ok(studio::read(document)),
        Format::Theo => theo::read(document, opener),
        Format::Tree => Ok(tree::read(document)),
    }
}

/// The files of a folder or glob, each with its path inside that.
pub fn read_many(documents: &[(String, Document)], opener: &mut dyn Opener) -> Result<Reading> {
    if let Some(reading) = studio::read_folder(documents) {
        return Ok(reading);
    }
    if documents.iter().all(|(_, document)| document.is_stylesheet()) {
        let named: Vec<_> =
            documents.iter().map(|(path, document)| (path.as_str(), document)).collect();
        return css::read(&named, Given::AsFolder, opener);
    }
    // A resolver says how the files beside it combine.
    let has_resolver =
        documents.iter().any(|(_, document)| matches!(detect(document), Format::Resolver));
    let (mut plain, mut with_modes) = (Vec::new(), Vec::new());
    for (path, document) in documents {
        let format = detect(document);
        if has_resolver && !matches!(format, Format::Resolver) {
            continue;
        }
        let reading = read_as(format, document, opener)?;
        match &reading.layers[..] {
            [only]
                if reading.axes.is_empty()
                    && only.figma_mode.is_none()
                    && reading.warnings.is_empty() =>
            {
                plain.push((path.as_str(), only.content.clone(), reading.root_mode));
            }
            _ => with_modes.push(reading),
        }
    }
    let root_mode = plain.iter().find_map(|(.., root_mode)| root_mode.clone());
    let mut all =
        layers_by_name(plain.into_iter().map(|(path, content, _)| (path, content)).collect());
    all.root_mode = root_mode;
    with_modes.into_iter().for_each(|reading| all.append(reading));
    Ok(all)
}

/// Merges layers in order, except that one named dark which redefines others is a dark theme.
fn layers_by_name(layers: Vec<(&str, Arc<Tokens>)>) -> Reading {
    let keys = |in_dark: bool| -> FxHashSet<&str> {
        let chosen = layers
            .iter()
            .filter(|(name, _)| (Scheme::in_name(name) == Some(Scheme::Dark)) == in_dark);
        chosen.flat_map(|(_, content)| &content.tokens).map(|token| token.key.as_str()).collect()
    };
    let (dark_keys, other_keys) = (keys(true), keys(false));
    let (mut reading, mut themed) = (Reading::default(), Vec::new());
    for (name, content) in &layers {
        match Scheme::in_name(name) {
            Some(Scheme::Dark) if redefines(content, &other_keys) => {
                themed.push((Scheme::Dark, content))
            }
            Some(Scheme::Light) if redefines(content, &dark_keys) => {
                themed.push((Scheme::Light, content))
            }
            Some(Scheme::Dark) => {
                reading.warnings.extend(mistakes::not_a_dark_theme(content, &other_keys));
                reading.add(None, content.clone());
            }
            _ => reading.add(None, content.clone()),
        }
    }
    if !themed.is_empty() {
        let axis = reading.new_axis();
        let [light, dark] = ["light", "dark"].map(|name| reading.choice(axis, Mode::named(name)));
        for (scheme, content) in themed {
            reading.add(Some(if scheme == Scheme::Dark { dark } else { light }), content.clone());
        }
    }
    reading
}
