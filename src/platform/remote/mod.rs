//! Fetches themes through a cache that outlives a server's bad day.

mod cache;
pub mod figma;
mod http;
mod proxy;

use std::time::Duration;

use url::Url;

use crate::base::error::{Error, Result};
pub use http::Headers;
use http::{Failure, Reply, Request};

#[derive(Clone, Debug, PartialEq)]
pub struct Fetching {
    pub headers: Headers,
    /// How long a copy is used without asking the server; `None` takes the source's default.
    pub revalidate: Option<Duration>,
    pub timeout: Duration,
    /// Use any cached copy and never the network.
    pub offline: bool,
    /// Fail rather than fall back on the cached copy.
    pub must_be_current: bool,
}

impl Default for Fetching {
    fn default() -> Self {
        Self {
            headers: Headers::default(),
            revalidate: None,
            timeout: Duration::from_secs(10),
            offline: false,
            must_be_current: false,
        }
    }
}

pub const DEFAULT_REVALIDATE: Duration = Duration::from_secs(60);

/// A URL without the parts that may hold a secret.
pub fn shown(url: &Url) -> String {
    format!("{}{}", url.origin().ascii_serialization(), url.path())
}

/// Fetches `url`. `accept` parses a body, given where redirects led, and only a body that it accepts is cached.
pub fn get<T>(
    url: &Url,
    sends_headers: bool,
    fetching: &Fetching,
    warnings: &mut Vec<String>,
    accept: impl Fn(&str, Option<&str>) -> Result<T, String>,
) -> Result<T> {
    let headers = if sends_headers { &fetching.headers } else { &Headers::default() };
    let request = Request { url, headers, timeout: fetching.timeout };
    through_cache(
        &request,
        DEFAULT_REVALIDATE,
        fetching,
        warnings,
        |etag| request.get(etag),
        accept,
    )
}

/// What the server has now, or `None` if nothing has been published there yet.
pub fn current(url: &Url, fetching: &Fetching) -> Result<Option<String>> {
    let request = Request { url, headers: &fetching.headers, timeout: fetching.timeout };
    match request.get(None) {
        Ok(Reply::Body { text, .. }) => Ok(Some(text)),
        Ok(Reply::Unchanged) | Err(Failure::Missing(_)) => Ok(None),
        Err(failure) => Err(Error::config(failure.into_cause())),
    }
}

pub fn post(url: &Url, fetching: &Fetching, json: &str) -> Result<()> {
    let request = Request { url, headers: &fetching.headers, timeout: fetching.timeout };
    request.post(json).map_err(|failure| Error::failure(failure.into_cause()))?;
    cache::Entry::of(&request).remove();
    Ok(())
}

fn through_cache<T>(
    request: &Request,
    default_revalidate: Duration,
    fetching: &Fetching,
    warnings: &mut Vec<String>,
    download: impl FnOnce(Option<&str>) -> Result<Reply, Failure>,
    accept: impl Fn(&str, Option<&str>) -> Result<T, String>,
) -> Result<T> {
    let entry = cache::Entry::of(request);
    let copy = entry
        .read()
        .and_then(|copy| Some((accept(&copy.body, copy.address.as_deref()).ok()?, copy)));
    let lifetime = fetching.revalidate.unwrap_or(default_revalidate);
    let copy = match copy {
        Some((parsed, copy))
            if fetching.offline || (copy.age() < lifetime && !fetching.must_be_current) =>
        {
            return Ok(parsed);
        }
        None if fetching.offline => {
            let url = shown(request.url);
            let message = format!("{url}: there is no cached copy; run once without --offline");
            return Err(Error { needs_network: true, ..Error::config(message) });
        }
        stale => stale,
    };

    let mut store = |body: &str, etag: Option<String>, address: Option<String>| {
        entry.end_pause();
        if let Err(cause) = entry.write(body, etag, address) {
            warnings.push(format!(
                "the theme cannot be cached: {cause}; set HUELINT_CACHE_DIR to a writable folder"
            ));
        }
    };
    let reply = match entry.paused_for() {
        Some(left) => Err(Failure::Unavailable(format!(
            "{}: the server asked for a pause, which ends in {} s",
            shown(request.url),
            left.as_secs() + 1
        ))),
        None => download(copy.as_ref().and_then(|(_, copy)| copy.etag.as_deref())),
    };
    let cause = match reply {
        Ok(Reply::Body { text, etag, address }) => match accept(&text, address.as_deref()) {
            Ok(parsed) => {
                store(&text, etag, address);
                return Ok(parsed);
            }
            Err(cause) => request.headers.scrub(&cause),
        },
        Ok(Reply::Unchanged) => match copy {
            Some((parsed, copy)) => {
                store(&copy.body, copy.etag, copy.address);
                return Ok(parsed);
            }
            None => format!("{}: the server answered 304 to a plain request", shown(request.url)),
        },
        Err(Failure::Refused(cause)) => return Err(Error::config(cause)),
        Err(Failure::Limited(cause, wait)) => {
            entry.pause(wait);
            cause
        }
        Err(failure) => failure.into_cause(),
    };
    match copy {
        _ if fetching.must_be_current => Err(Error::config(cause)),
        Some((parsed, copy)) => {
            warnings.push(format!(
                "{cause}; using the copy from {} minutes ago",
                copy.age().as_secs() / 60
            ));
            Ok(parsed)
        }
        None => Err(Error::config(format!(
            "{cause}, and there is no cached copy; check the URL and the connection, or commit a copy with `huelint theme pull`"
        ))),
    }
}
