//! Salesforce's Theo: props, aliases and imports.

use std::sync::Arc;

use serde_json::Value as Json;

use super::{Document, Opener};
use crate::base::document::{items, members, text};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::text::escape;
use crate::model::theme::raw::{RawToken, Reading};

pub fn is_like(json: &Json) -> bool {
    const KEYS: [&str; 6] = ["props", "imports", "aliases", "global", "meta", "propKeys"];
    let has_content =
        json.get("props").is_some() || json["imports"].is_array() || json["aliases"].is_object();
    has_content && members(json).all(|(key, _)| KEYS.contains(&key.as_str()))
}

pub fn read(document: &Document, opener: &mut dyn Opener) -> Result<Reading> {
    let mut tokens = Vec::new();
    collect(document, opener, &mut Vec::new(), 0, &mut tokens)?;
    Ok(Reading::shared(tokens))
}

fn collect(
    document: &Document,
    opener: &mut dyn Opener,
    seen: &mut Vec<Arc<str>>,
    depth: usize,
    tokens: &mut Vec<RawToken>,
) -> Result<()> {
    if depth > limits::ALIAS_DEPTH {
        return Err(document
            .error(format!("imports nest deeper than the limit of {}", limits::ALIAS_DEPTH)));
    }
    seen.push(document.name.clone());
    let json = document.data();
    for import in items(&json["imports"]) {
        let imported = opener.open(&document.location, text(import))?;
        if !seen.contains(&imported.name) {
            collect(&imported, opener, seen, depth + 1, tokens)?;
        }
    }
    // `{!NAME}` finds aliases only, so they get keys that no prop can have.
    for (name, alias) in members(&json["aliases"]) {
        let value = alias.get("value").unwrap_or(alias).clone();
        tokens.push(RawToken {
            is_hidden: true,
            ..RawToken::at(vec![format!("!{name}")], value, &document.name)
        });
    }
    let mapped = members(&json["props"]).map(|(name, prop)| (name.as_str(), prop));
    for (name, prop) in
        mapped.chain(items(&json["props"]).iter().map(|prop| (text(&prop["name"]), prop)))
    {
        let field = |key: &str| prop.get(key).unwrap_or(&json["global"][key]);
        let value = match (prop.get("value").unwrap_or(prop), text(field("type"))) {
            (Json::String(string), "string") if !string.contains("{!") => {
                escape::css_string(string).into()
            }
            (value, _) => value.clone(),
        };
        let mut token = RawToken::at(vec![name.to_owned()], value, &document.name);
        token.own_type = (field("type") == "color").then(|| "color".into());
        let about = token.about_mut();
        about.description = text(field("comment")).into();
        about.deprecation =
            (!matches!(field("deprecated"), Json::Null | Json::Bool(false))).then(String::new);
        tokens.push(token);
    }
    Ok(())
}
