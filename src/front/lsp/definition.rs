//! Where a token is defined. The model keeps no offsets, so its file is searched on demand.

use jsonc_parser::ast::{Object, Value};
use jsonc_parser::common::Ranged;
use lsp_types::{DefinitionParams, DefinitionResponse, Location};

use super::workspace::View;
use super::{convert, tokens};
use crate::base::paths;
use crate::base::text::{Lines, Span, is_name_byte};
use crate::base::{document, limits};
use crate::model::theme::Token;
use crate::platform::files;

/// A fetched theme has no file to go to.
pub fn of(view: &View, parameters: DefinitionParams) -> Option<DefinitionResponse> {
    let (_, token) = tokens::token_at(view, parameters.text_document_position_params.position)?;
    let theme_files = &view.project.theme().files;
    let origin = theme_files.iter().find(|path| paths::display(path) == *token.about.origin)?;
    // A compiled theme may define the token in a partial, or build its name in a loop.
    let texts: Vec<_> = (std::iter::once(origin).chain(theme_files))
        .filter_map(|path| Some((path, files::read_text(path, limits::THEME_BYTES).ok()?)))
        .collect();
    let search = |find: &dyn Fn(&str) -> Option<Span>| {
        texts.iter().find_map(|(path, text)| Some((*path, text, find(text)?)))
    };
    let (path, text, span) =
        search(&|text| in_json(text, &token.path()).or_else(|| in_text(text, token)))
            .or_else(|| search(&|text| built_name(text, &token.name)))
            .or_else(|| search(&|_| Some(Span::default())))?;
    let location = Location::new(convert::uri(path)?, convert::range(&Lines::new(text), span));
    Some(DefinitionResponse::Definition(location.into()))
}

fn in_json(text: &str, path: &[String]) -> Option<Span> {
    fn descend(object: &Object, path: &[String]) -> Option<Span> {
        let property = object.get(path.first()?)?;
        match (&property.value, &path[1..]) {
            (_, []) => Some(Span::new(property.name.start(), property.name.end())),
            (Value::Object(inner), rest) => descend(inner, rest),
            _ => None,
        }
    }
    let parsed =
        jsonc_parser::parse_to_ast(text, &Default::default(), &document::json_options()).ok()?;
    let Value::Object(root) = parsed.value? else { return None };
    // Tokens Studio's sets and Theo's `props` are not part of the path.
    let sets = root.properties.iter().filter_map(|property| property.value.as_object());
    std::iter::once(&root).chain(sets).find_map(|object| descend(object, path))
}

/// A custom property, a name in a list, or YAML keys one after another.
fn in_text(text: &str, token: &Token) -> Option<Span> {
    let key_from = |from: usize, key: &str| {
        let is_key = |at: &usize| {
            !text.as_bytes()[..*at].last().is_some_and(|&byte| is_name_byte(byte))
                && text[at + key.len()..].trim_start_matches(['"', '\'', ' ']).starts_with(':')
        };
        text[from..]
            .match_indices(key)
            .map(|(at, _)| from + at)
            .find(is_key)
            .map(|at| Span::new(at, at + key.len()))
    };
    let path = token.path();
    let listed = |skipped: usize| {
        let name = format!("\"{}\"", path.get(skipped..)?.join("/"));
        text.find(&name).map(|at| Span::new(at, at + name.len()))
    };
    key_from(0, &token.name)
        .or_else(|| path.iter().try_fold(Span::default(), |found, key| key_from(found.end, key)))
        .or_else(|| listed(0))
        .or_else(|| listed(1))
}

/// A declaration such as `--text-#{$name}` that could have built this name.
fn built_name(text: &str, name: &str) -> Option<Span> {
    let mut best: Option<(usize, Span)> = None;
    for (at, _) in text.match_indices("--") {
        let Some((written, _)) = text[at..].lines().next()?.split_once(':') else { continue };
        let (Some((start, _)), Some((_, end))) =
            (written.split_once("#{"), written.rsplit_once('}'))
        else {
            continue;
        };
        let fixed = start.len() + end.len();
        if name.starts_with(start)
            && name.ends_with(end)
            && best.is_none_or(|(most, _)| fixed > most)
        {
            best = Some((fixed, Span::new(at, at + written.len())));
        }
    }
    best.map(|(_, span)| span)
}
