//! Parses JSON, JSONC, JSON5 and YAML into one value type, within limits.

use jsonc_parser::ParseOptions;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use crate::base::limits;

/// Errors give the place and the cause, and never quote the text: it may hold a secret.
pub fn parse(text: &str, file_name: &str) -> Result<Json, String> {
    // Parsed, a value takes many times the bytes of its text, so they are counted first.
    if memchr::memchr3_iter(b',', b'[', b'{', text.as_bytes()).count() > 2 * limits::DATA_NODES {
        return Err(format!(
            "it has more than the limit of {} values; split it",
            limits::DATA_NODES
        ));
    }
    let lower = file_name.to_ascii_lowercase();
    let looks_like_json = text.trim_start().starts_with(['{', '[', '/']);
    let is_yaml = lower.ends_with(".yml") || lower.ends_with(".yaml");
    let value = if is_yaml || (!looks_like_json && !lower.contains(".json")) {
        parse_yaml(text)?
    } else {
        serde_json::from_str(text).or_else(|_| parse_json(text))?
    };
    if nests_deeper_than(&value, limits::NESTING) {
        return Err(format!("it nests deeper than the limit of {}", limits::NESTING));
    }
    Ok(value)
}

pub fn json_options() -> ParseOptions {
    ParseOptions { allow_missing_commas: false, ..ParseOptions::default() }
}

/// JSON with comments and the rest of JSON5.
pub fn parse_json<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    jsonc_parser::parse_to_serde_value(&with_line_feeds(text), &json_options()).map_err(|error| {
        format!(
            "line {}, column {}: {}",
            error.line_display(),
            error.column_display(),
            error.kind()
        )
    })
}

/// A lone CR must end a `//` comment too.
fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn parse_yaml(text: &str) -> Result<Json, String> {
    let options = serde_saphyr::options! {
        with_snippet: false,
        strict_booleans: true,
        leading_zero_numbers_as_strings: true,
        duplicate_keys: serde_saphyr::DuplicateKeyPolicy::LastWins,
        budget: serde_saphyr::budget! {
            max_nodes: limits::DATA_NODES,
            max_events: 2 * limits::DATA_NODES,
            max_depth: limits::NESTING,
            max_total_scalar_bytes: limits::THEME_BYTES,
            enforce_alias_anchor_ratio: false,
        },
        alias_limits: serde_saphyr::alias_limits! { max_total_replayed_events: limits::DATA_NODES },
    };
    serde_saphyr::from_str_with_options(text, options)
        .map_err(|error| format!("invalid YAML: {}", error.without_snippet()))
}

fn nests_deeper_than(value: &Json, limit: usize) -> bool {
    let deeper = |child| limit == 0 || nests_deeper_than(child, limit - 1);
    match value {
        Json::Array(items) => items.iter().any(deeper),
        Json::Object(members) => members.values().any(deeper),
        _ => false,
    }
}

/// The members of an object; nothing for any other value.
pub fn members(value: &Json) -> impl Iterator<Item = (&String, &Json)> {
    value.as_object().into_iter().flatten()
}

/// The items of an array; nothing for any other value.
pub fn items(value: &Json) -> &[Json] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// A string; empty for any other value.
pub fn text(value: &Json) -> &str {
    value.as_str().unwrap_or_default()
}

/// The keys that a JSON pointer such as `#/a/b~1c` names.
pub fn pointer_keys(pointer: &str) -> Vec<String> {
    let fragment = pointer.split_once('#').map_or(pointer, |(_, fragment)| fragment);
    let path = percent_encoding::percent_decode_str(fragment).decode_utf8_lossy();
    // The standard's own examples leave out the first slash.

    let keys = path.strip_prefix('/').unwrap_or(&path).split('/').filter(|_| !path.is_empty());
    keys.map(|key| key.replace("~1", "/").replace("~0", "~")).collect()
}

pub fn descend<'a>(value: &'a Json, keys: &[String]) -> Option<&'a Json> {
    keys.iter().try_fold(value, |value, key| match value {
        Json::Array(items) => items.get(key.parse::<usize>().ok()?),
        _ => value.get(key),
    })
}

pub fn pretty(value: &Json) -> String {
    format!("{value:#}\n")
}
