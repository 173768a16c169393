//! Finds a misspelt key or name in a config, and the one that was most likely meant.
//!
//! serde would list every key that it expects, and give the place of the whole object. The
//! published schema knows the same keys, so a config that serde refuses is compared with that.

use serde_json::Value as Json;

use crate::base::document::{items, members, text};
use crate::base::text::{Lines, closest};
use crate::model::finding::Rule;

const SCHEMA: &str = include_str!("../../../docs/huelint.schema.json");

pub struct Unknown {
    /// `key`, `name` or `rule`.
    kind: &'static str,
    typed: String,
    meant: String,
}

impl Unknown {
    pub fn describe(&self, config: &str) -> String {
        let Self { kind, typed, meant } = self;
        let offset = config.find(&format!("\"{typed}\"")).or_else(|| config.find(typed));
        let line = Lines::new(config).line(offset.unwrap_or(0));
        format!("line {line}: unknown {kind} `{typed}`; did you mean `{meant}`?")
    }
}

pub fn first_unknown(config: &Json) -> Option<Unknown> {
    let schema: Json = serde_json::from_str(SCHEMA).ok()?;
    search(config, &schema, &schema)
}

fn search(value: &Json, schema: &Json, root: &Json) -> Option<Unknown> {
    // A described or optional type is wrapped, and a named one is a reference.
    if let Some(inner) = schema.get("allOf").or(schema.get("anyOf")) {
        return search(value, &inner[0], root);
    }
    if let Some(pointer) = schema["$ref"].as_str() {
        return search(value, root.pointer(pointer.trim_start_matches('#'))?, root);
    }
    match value {
        Json::String(name) => {
            let described = items(&schema["oneOf"]).iter().map(|option| &option["const"]);
            unknown(
                "name",
                name,
                items(&schema["enum"]).iter().chain(described).map(text).collect(),
            )
        }
        Json::Array(list) => list.iter().find_map(|item| search(item, &schema["items"], root)),
        _ => members(value).find_map(|(key, member)| match schema["properties"].get(key) {
            Some(property) if key == "rules" => unknown_rule(member, property, root),
            Some(property) => search(member, property, root),
            None if schema["additionalProperties"] == false => {
                let known = members(&schema["properties"]).map(|(key, _)| key.as_str());
                unknown("key", key, known.collect())
            }
            None => None,
        }),
    }
}

/// The schema leaves the names of the rules open.
fn unknown_rule(rules: &Json, schema: &Json, root: &Json) -> Option<Unknown> {
    members(rules).find_map(|(name, severity)| {
        unknown("rule", name, Rule::ALL.map(Rule::name).into())
            .or_else(|| search(severity, &schema["additionalProperties"], root))
    })
}

fn unknown(kind: &'static str, typed: &str, known: Vec<&str>) -> Option<Unknown> {
    // `warn` is Stylelint's and ESLint's habit, and is accepted without being in the schema.
    if known.contains(&typed) || (typed == "warn" && known.contains(&"warning")) {
        return None;
    }
    Some(Unknown { kind, typed: typed.to_owned(), meant: closest(typed, known)?.to_owned() })
}
