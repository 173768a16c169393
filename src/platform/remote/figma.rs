//! Gathers a Figma file's variables and styles from the REST API into one cached document.

use std::time::Duration;

use serde_json::{Value as Json, json};
use url::Url;

use super::cache::Entry;
use super::http::{Failure, Headers, Reply, Request};
use super::{Fetching, through_cache};
use crate::base::document::{items, members, text};
use crate::base::error::{Error, Result};

/// Figma's rate limits are too tight for the usual minute.
const DEFAULT_REVALIDATE: Duration = Duration::from_secs(3600);
const VARIABLES: &str = "variables/local";
/// Keeps the URL of a request for nodes short enough.
const NODES_PER_REQUEST: usize = 200;

/// The keys in a figma.com link. They are the same unless it is to a branch.
pub struct Keys {
    file: String,
    branch: String,
}

pub fn file_key(url: &Url) -> Option<Keys> {
    url.host_str().filter(|host| matches!(*host, "figma.com" | "www.figma.com"))?;
    let (file, branch) = match url.path_segments()?.collect::<Vec<_>>()[..] {
        ["file" | "design", file, "branch", branch, ..] => (file, branch),
        ["file" | "design", file, ..] => (file, file),
        _ => return None,
    };
    Some(Keys { file: file.to_owned(), branch: branch.to_owned() })
}

/// Reads one file's endpoints.
struct Reader<'a> {
    /// For the branch's folder of endpoints.
    request: Request<'a>,
    keys: &'a Keys,
    /// Some seats get a few reads a month, so a reply that is younger than this is not asked for again.
    lifetime: Duration,
}

/// The document, and whether it is whole.
pub fn fetch(keys: &Keys, fetching: &Fetching, warnings: &mut Vec<String>) -> Result<(Json, bool)> {
    let token = std::env::var("FIGMA_TOKEN").ok().filter(|token| !token.is_empty());
    let token = token.ok_or_else(|| {
        Error::config("reading a Figma file needs a personal access token in FIGMA_TOKEN")
    })?;
    let mut headers = Headers::default();
    headers.insert("X-Figma-Token", &token).map_err(Error::config)?;
    let api = std::env::var("FIGMA_API_URL").unwrap_or_else(|_| "https://api.figma.com".into());
    let url = Url::parse(&format!("{}/v1/files/{}/", api.trim_end_matches('/'), keys.branch))
        .map_err(|cause| Error::config(format!("FIGMA_API_URL is not a valid URL: {cause}")))?;

    let request = Request { url: &url, headers: &headers, timeout: fetching.timeout };
    let lifetime = fetching.revalidate.unwrap_or(DEFAULT_REVALIDATE);
    let file = Reader {
        request,
        keys,
        lifetime: if fetching.must_be_current { Duration::ZERO } else { lifetime },
    };
    let is_refused = std::cell::Cell::new(false);
    let download = |_: Option<&str>| {
        let gathered = gather(&file)
            .inspect_err(|failure| is_refused.set(matches!(failure, Failure::Refused(_))));
        Ok(Reply::Body { text: gathered?.to_string(), etag: None, address: None })
    };
    let accept = |text: &str, _: Option<&str>| {
        serde_json::from_str::<Json>(text).map_err(|error| error.to_string())
    };
    let error = match through_cache(
        &file.request,
        DEFAULT_REVALIDATE,
        fetching,
        warnings,
        download,
        accept,
    ) {
        Ok(document) => {
            warnings.extend(
                items(&document["refusals"]).iter().map(|refusal| text(refusal).to_owned()),
            );
            return Ok((document, true));
        }
        Err(error) if is_refused.get() || error.needs_network || fetching.must_be_current => {
            return Err(error);
        }
        Err(error) => error,
    };
    // The variables may have come through before the limit was met.
    let kept = url
        .join(VARIABLES)
        .ok()
        .and_then(|url| Entry::of(&Request { url: &url, ..file.request }).read());
    let variables = kept
        .and_then(|copy| serde_json::from_str::<Json>(&copy.body).ok())
        .ok_or_else(|| error.clone())?;
    warnings.push(format!("only Figma's variables were read, and not its styles: {error}"));
    Ok((variables, false))
}

/// A plan or a token's scopes may allow only one of variables and styles; that is a warning.
fn gather(file: &Reader) -> Result<Json, Failure> {
    let mut document = json!({ "meta": {}, "nodes": {}, "refusals": [] });
    let variables = match get(file, VARIABLES, "variables") {
        Err(limit @ Failure::Limited(..)) => return Err(limit),
        reply => reply,
    };
    let (variables, styles) = match (variables, styles(file)) {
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
fn styles(file: &Reader) -> Result<(Json, Json), Failure> {
    // Styles are published from the main file, and their endpoint takes no branch.
    let styles =
        get(file, &format!("../{}/styles", file.keys.file), "styles")?["meta"]["styles"].take();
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

fn get(file: &Reader, endpoint: &str, expected_key: &str) -> Result<Json, Failure> {
    let unexpected = || {
        Failure::Unavailable(format!(
            "{}: the reply has no `{expected_key}`",
            super::shown(file.request.url)
        ))
    };
    let url = file.request.url.join(endpoint).map_err(|_| unexpected())?;
    let request = Request { url: &url, ..file.request };
    let entry = Entry::of(&request);
    let kept = entry.read().filter(|copy| copy.age() < file.lifetime);
    if let Some(json) = kept.and_then(|copy| serde_json::from_str(&copy.body).ok()) {
        return Ok(json);
    }
    let Reply::Body { text, .. } = request.get(None)? else { return Err(unexpected()) };
    let json: Json = serde_json::from_str(&text).map_err(|_| unexpected())?;
    json.get("meta").unwrap_or(&json).get(expected_key).ok_or_else(unexpected)?;
    // If this cannot be cached, neither can the whole, and that is reported.
    let _ = entry.write(&text, None, None);
    Ok(json)
}
