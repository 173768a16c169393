//! Gathers a Figma file's variables and styles from the REST API into one cached document.

use std::time::Duration;

use serde_json::{Value as Json, json};
use url::Url;

use super::http::{Failure, Headers, Reply, Request};
use super::{Fetching, through_cache};
use crate::base::document::{items, members, text};
use crate::base::error::{Error, Result};

/// Figma's rate limits are too tight for the usual minute.
const DEFAULT_REVALIDATE: Duration = Duration::from_secs(3600);
/// Keeps the URL of a request for nodes short enough.
const NODES_PER_REQUEST: usize = 200;

/// The file's or branch's key in a figma.com link.
pub fn file_key(url: &Url) -> Option<String> {
    url.host_str().filter(|host| matches!(*host, "figma.com" | "www.figma.com"))?;
    match url.path_segments()?.collect::<Vec<_>>()[..] {
        ["file" | "design", _, "branch", key, ..] | ["file" | "design", key, ..] => {
            Some(key.to_owned())
        }
        _ => None,
    }
}

pub fn fetch(key: &str, fetching: &Fetching, warnings: &mut Vec<String>) -> Result<Json> {
    let token = std::env::var("FIGMA_TOKEN").ok().filter(|token| !token.is_empty());
    let token = token.ok_or_else(|| {
        Error::config("reading a Figma file needs a personal access token in FIGMA_TOKEN")
    })?;
    let mut headers = Headers::default();
    headers.insert("X-Figma-Token", &token).map_err(Error::config)?;
    let api = std::env::var("FIGMA_API_URL").unwrap_or_else(|_| "https://api.figma.com".into());
    let url = Url::parse(&format!("{}/v1/files/{key}/", api.trim_end_matches('/')))
        .map_err(|cause| Error::config(format!("FIGMA_API_URL is not a valid URL: {cause}")))?;

    let file = Request { url: &url, headers: &headers, timeout: fetching.timeout };
    let download =
        |_: Option<&str>| Ok(Reply::Body { text: gather(&file)?.to_string(), etag: None });
    let accept = |text: &str| serde_json::from_str::<Json>(text).map_err(|error| error.to_string());
    let document = through_cache(&file, DEFAULT_REVALIDATE, fetching, warnings, download, accept)?;
    warnings.extend(items(&document["refusals"]).iter().map(|refusal| text(refusal).to_owned()));
    Ok(document)
}

/// A plan or a token's scopes may allow only one of variables and styles; that is a warning.
fn gather(file: &Request) -> Result<Json, Failure> {
    let mut document = json!({ "meta": {}, "nodes": {}, "refusals": [] });
    let (variables, styles) = match (get(file, "variables/local", "variables"), styles(file)) {
        (Err(Failure::Refused(cause)), Ok(styles)) if !items(&styles.0).is_empty() => {
            let note = "Figma gives variables only to Enterprise members with the scope file_variables:read, so only styles were read";
            document["refusals"] = json!([format!("{cause}. {note}")]);
            (Json::Null, styles)
        }
        (Ok(variables), Err(Failure::Refused(cause) | Failure::Missing(cause))) => {
            document["refusals"] = json!([format!("{cause}. Only variables were read")]);
            (variables, (json!([]), json!({})))
        }
        (variables, styles) => (variables?, styles?),
    };
    for key in ["variables", "variableCollections"] {
        document["meta"][key] = variables["meta"][key].clone();
    }
    (document["meta"]["styles"], document["nodes"]) = styles;
    Ok(document)
}

/// The published styles, and the nodes that hold their values.
fn styles(file: &Request) -> Result<(Json, Json), Failure> {
    let styles = get(file, "styles", "styles")?["meta"]["styles"].take();
    let painted = items(&styles)
        .iter()
        .filter(|style| matches!(text(&style["style_type"]), "FILL" | "EFFECT"));
    let ids: Vec<&str> = painted.map(|style| text(&style["node_id"])).collect();
    let mut nodes = serde_json::Map::new();
    for batch in ids.chunks(NODES_PER_REQUEST) {
        let reply = get(file, &format!("nodes?ids={}", batch.join(",")), "nodes")?;
        nodes.extend(members(&reply["nodes"]).map(|(id, node)| (id.clone(), node.clone())));
    }
    Ok((styles, nodes.into()))
}

fn get(file: &Request, endpoint: &str, expected_key: &str) -> Result<Json, Failure> {
    let unexpected = || {
        Failure::Unavailable(format!(
            "{}: the reply has no `{expected_key}`",
            super::shown(file.url)
        ))
    };
    let url = file.url.join(endpoint).map_err(|_| unexpected())?;
    let Reply::Body { text, .. } = (Request { url: &url, ..*file }).get(None)? else {
        return Err(unexpected());
    };
    let json: Json = serde_json::from_str(&text).map_err(|_| unexpected())?;
    json.get("meta").unwrap_or(&json).get(expected_key).ok_or_else(unexpected)?;
    Ok(json)
}
