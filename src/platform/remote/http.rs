//! One HTTP exchange, with retries and redirects, that never shows or leaks a header's value.

use std::fmt;
use std::io::Read;
use std::time::{Duration, SystemTime};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value as Json;
use ureq::http::{self, HeaderName, HeaderValue};
use ureq::tls::{RootCerts, TlsConfig};
use url::Url;

use super::{proxy, shown};
use crate::base::limits;
use crate::base::text::encoding;

const ATTEMPTS: u32 = 3;
const FIRST_PAUSE: Duration = Duration::from_millis(200);
/// A commit hook should not sit out a longer `Retry-After`.
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
const REDIRECTS: usize = 5;

#[derive(Clone, Default, PartialEq)]
pub struct Headers(Vec<(String, String)>);

impl fmt::Debug for Headers {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.0.iter().map(|(name, _)| name)).finish()
    }
}

impl Headers {
    pub fn insert(&mut self, name: &str, value: &str) -> Result<(), String> {
        // A name that is not valid may be a value in the wrong place, so it is not shown either.
        HeaderName::try_from(name)
            .map_err(|_| "a header's name has a character that HTTP does not allow")?;
        HeaderValue::try_from(value.trim()).map_err(|_| {
            format!("the value of the header {name} has a line break or a control character")
        })?;
        self.0.retain(|(known, _)| !known.eq_ignore_ascii_case(name));
        self.0.push((name.to_owned(), value.trim().to_owned()));
        Ok(())
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// Removes the values from text that a server sent, since some echo a bad credential.
    pub fn scrub(&self, text: &str) -> String {
        let secrets = self
            .pairs()
            .flat_map(|(_, value)| std::iter::once(value).chain(value.split_whitespace().skip(1)));
        secrets
            .filter(|secret| secret.len() > 3)
            .fold(text.to_owned(), |text, secret| text.replace(secret, "***"))
    }
}

pub struct Request<'a> {
    pub url: &'a Url,
    pub headers: &'a Headers,
    pub timeout: Duration,
}

pub enum Reply {
    /// `address` is where redirects led, without the parts that may hold a secret.
    Body {
        text: String,
        etag: Option<String>,
        address: Option<String>,
    },
    Unchanged,
}

pub enum Failure {
    /// The credentials were turned down. No cached copy may hide this.
    Refused(String),
    Missing(String),
    Unavailable(String),
    /// The server wants no requests for a while, and may say how long.
    Limited(String, Option<Duration>),
}

impl Failure {
    pub fn into_cause(self) -> String {
        let (Self::Refused(cause)
        | Self::Missing(cause)
        | Self::Unavailable(cause)
        | Self::Limited(cause, _)) = self;
        cause
    }
}

type Response = http::Response<ureq::Body>;

fn header<'a>(response: &'a Response, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok()
}

fn retry_after(response: &Response) -> Option<Duration> {
    let value = header(response, "retry-after")?.trim();
    value.parse().map(Duration::from_secs).ok().or_else(|| {
        Some(
            httpdate::parse_http_date(value)
                .ok()?
                .duration_since(SystemTime::now())
                .unwrap_or_default(),
        )
    })
}

impl Request<'_> {
    pub fn get(&self, etag: Option<&str>) -> Result<Reply, Failure> {
        let mut attempt = 1;
        loop {
            let outcome = self.follow_redirects(etag);
            let backoff = FIRST_PAUSE * attempt;
            let pause = match &outcome {
                Ok(response)
                    if matches!(response.status().as_u16(), 408 | 429 | 500 | 502..=504) =>
                {
                    Some(retry_after(response).unwrap_or(backoff))
                }
                Err(ureq::Error::Io(_) | ureq::Error::ConnectionFailed) => Some(backoff),
                _ => None,
            };
            match pause.filter(|pause| attempt < ATTEMPTS && *pause <= LONGEST_PAUSE) {
                Some(pause) => std::thread::sleep(pause),
                None => return self.reply(outcome),
            }
            attempt += 1;
        }
    }

    /// Sent once and never redirected: a repeat could publish twice, or elsewhere.
    pub fn post(&self, json: &str) -> Result<(), Failure> {
        let request =
            self.builder(self.url, true).method("POST").header("content-type", "application/json");
        let sent = request
            .body(json)
            .map_err(ureq::Error::from)
            .and_then(|request| self.agent(self.url)?.run(request));
        self.reply(sent).map(drop)
    }

    fn agent(&self, url: &Url) -> Result<ureq::Agent, ureq::Error> {
        let proxy = proxy::for_url(url).map_err(|cause| ureq::Error::Other(cause.into()))?;
        // ring builds in seconds where aws-lc takes minutes. It has no post-quantum key exchange.
        #[allow(deprecated)]
        let provider = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(provider.into())
            .build();
        let config = ureq::Agent::config_builder()
            .proxy(proxy)
            .tls_config(tls)
            .user_agent(concat!("huelint/", env!("CARGO_PKG_VERSION")))
            .timeout_global(Some(self.timeout))
            .http_status_as_error(false)
            .max_redirects(0)
            .build();
        Ok(config.into())
    }

    fn builder(&self, url: &Url, with_headers: bool) -> http::request::Builder {
        let address = format!(
            "{}://{}",
            url.scheme(),
            &url[url::Position::BeforeHost..url::Position::AfterQuery]
        );
        let mut builder = http::Request::builder().uri(address);
        let has_own = with_headers
            && self.headers.pairs().any(|(name, _)| name.eq_ignore_ascii_case("authorization"));
        if let Some((user, password)) = proxy::credentials(url).filter(|_| !has_own) {
            let encoded = BASE64_STANDARD.encode(format!("{user}:{password}"));
            builder = builder.header("authorization", format!("Basic {encoded}"));
        }
        let headers = self.headers.pairs().filter(|_| with_headers);
        headers.fold(builder, |builder, (name, value)| builder.header(name, value))
    }

    /// Done here because the client would pass custom headers on to any host.
    fn follow_redirects(&self, etag: Option<&str>) -> Result<Response, ureq::Error> {
        let (mut url, mut at_home) = (self.url.clone(), true);
        for _ in 0..=REDIRECTS {
            let mut request = self.builder(&url, at_home);
            if let Some(etag) = etag {
                request = request.header("if-none-match", etag);
            }
            let mut response = self.agent(&url)?.run(request.body(())?)?;
            if !matches!(response.status().as_u16(), 301..=303 | 307 | 308) {
                if url != *self.url {
                    response.extensions_mut().insert(url);
                }
                return Ok(response);
            }
            let target = header(&response, "location").and_then(|location| url.join(location).ok());
            let is_secure_enough =
                |next: &Url| next.scheme() == "https" || next.scheme() == url.scheme();
            let next = target.filter(is_secure_enough).ok_or(ureq::Error::RedirectFailed)?;
            let is_upgrade =
                next.host() == url.host() && next.port().is_none() && url.port().is_none();
            at_home &= next.origin() == url.origin() || is_upgrade;
            url = next;
        }
        Err(ureq::Error::TooManyRedirects)
    }

    fn describe(&self, cause: impl fmt::Display) -> String {
        format!("{}: {}", shown(self.url), self.headers.scrub(&cause.to_string()))
    }

    fn reply(&self, outcome: Result<Response, ureq::Error>) -> Result<Reply, Failure> {
        let unavailable = |cause: &dyn fmt::Display| Failure::Unavailable(self.describe(cause));
        let mut response = outcome.map_err(|error| match error {
            ureq::Error::Timeout(_) => {
                unavailable(&format!("no answer came within {} s", self.timeout.as_secs_f32()))
            }
            ureq::Error::BadUri(_) | ureq::Error::Http(_) => unavailable(&"the URL is not valid"),
            ureq::Error::Other(cause) => unavailable(&cause),
            other => unavailable(&format!("the request failed ({other})")),
        })?;
        let status = response.status().as_u16();
        if status == 304 {
            return Ok(Reply::Unchanged);
        }
        let body = read_body(&mut response);
        // Themeizer's server and Figma explain errors in JSON, and the former even under a 200.
        let explanation: Json = (body.as_ref().ok().filter(|text| text.len() < 4096))
            .and_then(|text| serde_json::from_str(text).ok())
            .unwrap_or_default();
        let claimed = explanation["status"].as_u64().filter(|claimed| *claimed >= 400);
        let status = claimed.filter(|_| status < 300).unwrap_or(status.into());
        if status < 300 {
            let etag = header(&response, "etag").map(String::from);
            let address = response.extensions().get::<Url>().map(shown);
            return Ok(Reply::Body {
                text: body.map_err(|cause| unavailable(&cause))?,
                etag,
                address,
            });
        }
        let detail = ["error", "err", "message"].iter().find_map(|key| explanation[key].as_str());
        let detail = detail.map(|detail| format!(" ({detail})")).unwrap_or_default();
        let wait =
            retry_after(&response).map(|wait| format!(" and asks to wait {} s", wait.as_secs()));
        let cause = self
            .describe(format!("the server answered {status}{detail}{}", wait.unwrap_or_default()));
        Err(match status {
            401 | 403 | 407 => Failure::Refused(format!("{cause}; check the credentials")),
            429 => Failure::Limited(cause, retry_after(&response)),
            503 if let Some(wait) = retry_after(&response) => Failure::Limited(cause, Some(wait)),
            404 => Failure::Missing(cause),
            _ => Failure::Unavailable(cause),
        })
    }
}

fn read_body(response: &mut Response) -> Result<String, String> {
    // The limit is applied after decompression.
    let mut bytes = Vec::new();
    let mut reader = response.body_mut().as_reader().take(limits::THEME_BYTES as u64 + 1);
    reader.read_to_end(&mut bytes).map_err(|error| format!("the reply broke off ({error})"))?;
    if bytes.len() > limits::THEME_BYTES {
        return Err(limits::too_large(limits::THEME_BYTES));
    }
    Ok(encoding::decode(&bytes)?.text.into_owned())
}
