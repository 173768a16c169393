//! DTCG resolver documents: sets and modifiers that say how token files combine.

use std::rc::Rc;
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use super::{Document, Location, Opener, tree};
use crate::base::document::{descend, items, members, pointer_keys, text};
use crate::base::error::Result;
use crate::base::limits;
use crate::model::theme::Mode;
use crate::model::theme::raw::{Choice, Reading, Tokens};

pub fn read(document: &Document, opener: &mut dyn Opener) -> Result<Reading> {
    let (reading, files) = Default::default();
    let mut resolver = Resolver { document, opener, reading, files };
    for (index, entry) in items(&document.data()["resolutionOrder"]).iter().enumerate() {
        let name = entry["$ref"]
            .as_str()
            .map_or_else(|| format!("resolutionOrder[{index}]"), String::from);
        let (entry, home) = resolver.dereference(entry, &None)?;
        match entry.get("contexts") {
            Some(_) => resolver.modifier(&name, &entry, &home)?,
            None if entry["sources"].is_array() => {
                resolver.sources(&entry["sources"], &home, None, 0)?
            }
            None => {
                return Err(document.error(format!("{name} has neither `sources` nor `contexts`")));
            }
        }
    }
    Ok(resolver.reading)
}

/// The file that holds an entry, and that its references start from. `None` is the resolver.
type Home = Option<Rc<Document>>;

struct Resolver<'a> {
    document: &'a Document,
    opener: &'a mut dyn Opener,
    reading: Reading,
    /// Many contexts name the same file. The key is the source, and the file that holds it.
    files: FxHashMap<(String, Arc<str>), Arc<Tokens>>,
}

impl Resolver<'_> {
    /// What an entry's `$ref` leads to, with the keys beside it laid on top, and that value's file.
    fn dereference(&mut self, entry: &Json, home: &Home) -> Result<(Json, Home)> {
        let (mut entry, mut home) = (entry.clone(), home.clone());
        for _ in 0..limits::ALIAS_DEPTH {
            let Some(reference) = entry["$ref"].as_str() else { return Ok((entry, home)) };
            let (file, pointer) = reference.split_once('#').unwrap_or((reference, ""));
            let holder = home.clone();
            let holder = holder.as_deref().unwrap_or(self.document);
            if !file.is_empty() {
                let is_local =
                    matches!(holder.location, Location::File(_)) && !file.contains("://");
                let file = if is_local {
                    percent_decode_str(file).decode_utf8_lossy()
                } else {
                    file.into()
                };
                home = Some(Rc::new(self.opener.open(&holder.location, &file)?));
            }
            let source = home.as_deref().unwrap_or(self.document);
            let Some(Json::Object(mut target)) =
                descend(source.data(), &pointer_keys(pointer)).cloned()
            else {
                return Err(holder.error(format!("it refers to {reference}, which is not defined")));
            };
            let beside = members(&entry).filter(|(key, _)| *key != "$ref");
            target.extend(beside.map(|(key, value)| (key.clone(), value.clone())));
            entry = Json::Object(target);
        }
        Err(self.document.error("its references form a cycle"))
    }

    fn name_of(&self, home: &Home) -> Arc<str> {
        home.as_deref().unwrap_or(self.document).name.clone()
    }

    fn modifier(&mut self, name: &str, modifier: &Json, home: &Home) -> Result<()> {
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
            self.sources(sources, home, Some(when), 0)?;
        }
        Ok(())
    }

    fn sources(
        &mut self,
        sources: &Json,
        home: &Home,
        when: Option<Choice>,
        depth: usize,
    ) -> Result<()> {
        if depth > limits::ALIAS_DEPTH || self.reading.layers.len() > limits::THEME_FILES {
            return Err(self
                .document
                .error("its sets refer to each other in a cycle, or to too many others"));
        }
        for source in items(sources) {
            let key = (source.to_string(), self.name_of(home));
            if let Some(tokens) = self.files.get(&key) {
                self.reading.add(when, tokens.clone());
                continue;
            }
            let (json, inner_home) = self.dereference(source, home)?;
            if text(&source["$ref"]).contains("#/modifiers/") {
                return Err(self.document.error("only `resolutionOrder` may refer to a modifier"));
            }
            if json["sources"].is_array() {
                // An empty layer counts the visit, so that sets of empty sets meet the limit too.
                self.reading.add(when, Arc::default());
                self.sources(&json["sources"], &inner_home, when, depth + 1)?;
            } else {
                let tokens = Arc::new(tree::tokens(&json, &self.name_of(&inner_home)));
                self.files.insert(key, tokens.clone());
                self.reading.add(when, tokens);
            }
        }
        Ok(())
    }
}
