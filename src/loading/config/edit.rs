//! Changes JSON files that people wrote, keeping their comments, order and encoding.

use std::path::Path;

use jsonc_parser::cst::{CstInputValue, CstObject, CstRootNode};

use serde_json::{Value as Json, json};
use url::Url;

use super::{Config, VERSION};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::base::text::encoding;
use crate::base::text::words::NameStyle;
use crate::base::{document, limits};
use crate::loading::theme::Source;
use crate::model::settings::Preferred;
use crate::platform::files;

/// Edits the file's top-level object; a missing file starts as `initial`.
pub fn update(path: &Path, initial: &str, change: impl FnOnce(&CstObject)) -> Result<()> {
    let cannot = |cause: String| Error::cannot_write(path, cause);
    let exists = path.exists();
    let bytes = if exists {
        files::read(path, limits::THEME_BYTES).map_err(cannot)?
    } else {
        initial.into()
    };
    let decoded = encoding::decode(&bytes).map_err(cannot)?;
    let root = CstRootNode::parse(&decoded.text, &document::json_options())
        .map_err(|cause| cannot(cause.to_string()))?;
    change(&root.object_value().ok_or_else(|| cannot("it does not hold a JSON object".into()))?);
    let changed = decoded.encode(&root.to_string()).map_err(cannot)?;
    if exists {
        files::replace(path, &bytes, &changed).map_err(cannot)
    } else {
        files::create(path, &changed)
    }
}

pub fn set(object: &CstObject, key: &str, value: CstInputValue) {
    match object.get(key) {
        Some(property) => property.set_value(value),
        None => drop(object.append(key, value)),
    }
}

pub fn input(value: &Json) -> CstInputValue {
    match value {
        Json::Null => CstInputValue::Null,
        Json::Bool(flag) => CstInputValue::Bool(*flag),
        Json::Number(number) => CstInputValue::Number(number.to_string()),
        Json::String(text) => CstInputValue::String(text.clone()),
        Json::Array(items) => CstInputValue::Array(items.iter().map(input).collect()),
        Json::Object(members) => CstInputValue::Object(
            members.iter().map(|(key, value)| (key.clone(), input(value))).collect(),
        ),
    }
}

/// A first `huelint.json` with the theme that flags or Themeizer's settings give, and the
/// environment variables that it needs: a secret is never copied into it.
pub fn starter(config: &Config) -> (Json, Vec<String>) {
    let mut variables = Vec::new();
    let mut from_environment = |name: &str| {
        variables.push(format!("HUELINT_{}", NameStyle::Snake.join([name]).to_uppercase()));
        format!("${{{}}}", variables[variables.len() - 1])
    };
    let (written, base) = match config.flags.tokens.is_empty() {
        true => (config.file.tokens.all(), config.root.as_path()),
        false => (&config.flags.tokens[..], paths::current_dir()),
    };
    let mut tokens = Vec::new();
    for (index, text) in written.iter().enumerate() {
        let source = Source { text: text.clone(), base: base.to_owned() };
        tokens.push(match source.url() {
            Some(Ok(url)) if !may_hold_secret(&url) => text.clone(),
            Some(_) => from_environment(&format!(
                "theme url {}",
                if index == 0 { String::new() } else { index.to_string() }
            )),
            None => paths::slashed(&paths::relative(&source.path(), &config.root)),
        });
    }
    let mut json = json!({ "version": VERSION, "tokens": tokens });
    if let Some(theme) = config.flags.theme.as_ref().or(config.file.theme.as_ref()) {
        json["theme"] = theme.as_str().into();
    }
    let flag = config.flags.headers.as_ref().and_then(|text| document::parse_json(text).ok());
    for (name, _) in document::members(flag.as_ref().unwrap_or(&config.file.headers)) {
        json["headers"][name] = from_environment(name).into();
    }
    config.file.revalidate.into_iter().for_each(|minutes| json["revalidate"] = minutes.into());
    (json, variables)
}

/// True for `https://host/a?key=1`, `https://token@host/a` and `https://:token@host/a`.
fn may_hold_secret(url: &Url) -> bool {
    url.query().is_some() || !url.username().is_empty() || url.password().is_some()
}

/// Records that `color` means `token` for `key`: a role or a place.
pub fn prefer(config: &CstObject, color: Color, key: &str, token: &str) {
    let map = config.object_value_or_set("prefer");
    let names =
        map.properties().into_iter().filter_map(|property| property.name()?.decoded_value().ok());
    let written = names
        .into_iter()
        .find(|name| Color::parse(name) == Some(color))
        .unwrap_or_else(|| color.to_string());
    let for_any_use = map
        .get(&written)
        .and_then(|property| property.value()?.as_string_lit()?.decoded_value().ok());
    let entry = map.object_value_or_set(&written);
    if let Some(earlier) = for_any_use {
        set(&entry, Preferred::ANY, earlier.into());
    }
    set(&entry, key, token.into());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_query_a_user_or_a_password_may_be_a_secret() {
        let check = |url| may_hold_secret(&Url::parse(url).unwrap());
        assert!(check("https://a.example/t.json?key=1"));
        assert!(check("https://token@a.example/t.json"));
        assert!(check("https://:token@a.example/t.json"));
        assert!(!check("https://a.example/t@1.json"));
    }
}
