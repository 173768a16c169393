//! DTCG resolver documents: sets and modifiers that say how token files combine.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use super::{Document, Opener, tree};
use crate::base::document::{descend, items, members, pointer_keys, text};
use crate::base::error::Result;
use crate::base::limits;
use crate::model::theme::Mode;
use crate::model::theme::raw::{Choice, Reading, Tokens};

pub fn read(document: &Document, opener: &mut dyn Opener) -> Result<Reading> {
    let mut resolver =
        Resolver { document, opener, reading: Reading::default(), files: FxHashMap::default() };
    for (index, entry) in items(&document.data()["resolutionOrder"]).iter().enumerate() {
        let name = entry["$ref"]
            .as_str()
            .map_or_else(|| format!("resolutionOrder[{index}]"), String::from);
        let (entry, _) = resolver.dereference(entry)?;
        match entry.get("contexts") {
            Some(_) => resolver.modifier(&name, &entry)?,
            None if entry["sources"].is_array() => resolver.sources(&entry["sources"], None, 0)?,
            None => {
                return Err(document.error(format!("{name} has neither `sources` nor `contexts`")));
            }
        }
    }
    Ok(resolver.reading)
}

struct Resolver<'a> {
    document: &'a Document,
    opener: &'a mut dyn Opener,
    reading: Reading,
    /// Many contexts name the same file.
    files: FxHashMap<String, Arc<Tokens>>,
}

impl Resolver<'_> {
    /// What an entry's `$ref` points at, with the keys beside it laid on top, and its file.
    fn dereference(&mut self, entry: &Json) -> Result<(Json, Arc<str>)> {
        let Some(reference) = entry["$ref"].as_str() else {
            return Ok((entry.clone(), self.document.name.clone()));
        };
        let (file, pointer) = reference.split_once('#').unwrap_or((reference, ""));
        let opened = (!file.is_empty())
            .then(|| self.opener.open(&self.document.location, file))
            .transpose()?;
        let source = opened.as_ref().unwrap_or(self.document);
        let Some(Json::Object(mut target)) =
            descend(source.data(), &pointer_keys(pointer)).cloned()
        else {
            return Err(self
                .document
                .error(format!("it refers to {reference}, which is not defined")));
        };
        target.extend(
            members(entry).filter(|(key, _)| *key != "$ref").map(|(k, v)| (k.clone(), v.clone())),
        );
        Ok((Json::Object(target), source.name.clone()))
    }

    fn modifier(&mut self, name: &str, modifier: &Json) -> Result<()> {
        let mut contexts: Vec<_> = members(&modifier["contexts"]).collect();
        if contexts.is_empty() {
            return Err(self
                .document
                .error(format!("{name} has no contexts; give it two or more")));
        }
        if let Some(default) = modifier.get("default").map(text) {
            let Some(position) =
                contexts.iter().position(|(context, _)| context.eq_ignore_ascii_case(default))
            else {
                return Err(self.document.error(format!(
                    "the default `{default}` of {name} is not one of its contexts"
                )));
            };
            contexts[..=position].rotate_right(1);
        }
        let axis = self.reading.new_axis();
        for (context, sources) in contexts {
            let when = self.reading.choice(axis, Mode::named(context));
            self.sources(sources, Some(when), 0)?;
        }
        Ok(())
    }

    fn sources(&mut self, sources: &Json, when: Option<Choice>, depth: usize) -> Result<()> {
        if depth > limits::ALIAS_DEPTH || self.reading.layers.len() > limits::THEME_FILES {
            return Err(self
                .document
                .error("its sets refer to each other in a cycle, or to too many others"));
        }
        for source in items(sources) {
            let key = source.to_string();
            if let Some(tokens) = self.files.get(&key) {
                self.reading.add(when, tokens.clone());
                continue;
            }
            let (json, origin) = self.dereference(source)?;
            if text(&source["$ref"]).contains("#/modifiers/") {
                return Err(self.document.error("only `resolutionOrder` may refer to a modifier"));
            }
            if json["sources"].is_array() {
                // An empty layer counts the visit, so that sets of empty sets meet the limit too.
                self.reading.add(when, Arc::default());
                self.sources(&json["sources"], when, depth + 1)?;
            } else {
                let tokens = Arc::new(tree::tokens(&json, &origin));
                self.files.insert(key, tokens.clone());
                self.reading.add(when, tokens);
            }
        }
        Ok(())
    }
}
