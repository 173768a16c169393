//! A page's address, and what becomes of each request that the page makes.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value as Json, json};
use url::Url;

use super::Folder;
use crate::base::document::{members, text};
use crate::platform::remote::Headers;

/// What gets a page past its login.
#[derive(Clone, Default)]
pub struct Credentials {
    headers: Headers,
    cookies: Vec<(String, String)>,
    /// The longest first, since one may hold another.
    secrets: Vec<String>,
}

impl Credentials {
    pub fn add_header(&mut self, name: &str, value: &str) -> Result<(), String> {
        if name.eq_ignore_ascii_case("cookie") {
            return self.add_cookies(value);
        }
        self.headers.insert(name, value)?;
        // In `Bearer abc`, the last word is the secret.
        self.add_secret(value.split_whitespace().last().unwrap_or_default());
        Ok(())
    }

    /// From `name=value; other=value`.
    pub fn add_cookies(&mut self, list: &str) -> Result<(), String> {
        for cookie in list.split(';').filter(|cookie| !cookie.trim().is_empty()) {
            let (name, value) = (cookie.split_once('='))
                .filter(|_| !cookie.contains(char::is_control))
                .ok_or("write each cookie as NAME=VALUE, on one line")?;
            self.cookies.push((name.trim().to_owned(), value.trim().to_owned()));
            self.add_secret(value.trim());
        }
        Ok(())
    }

    /// Moves a `user:password@` out of the URL, where the page could read and show it.
    pub fn take_from(&mut self, url: &mut Url) -> Result<(), String> {
        if url.username().is_empty() && url.password().is_none() {
            return Ok(());
        }
        let [user, password] = [url.username(), url.password().unwrap_or_default()].map(|part| {
            percent_encoding::percent_decode_str(part).decode_utf8_lossy().into_owned()
        });
        // These fail only for a URL without a host.
        let _ = (url.set_username(""), url.set_password(None));
        self.add_secret(&password);
        let encoded = BASE64_STANDARD.encode(format!("{user}:{password}"));
        self.add_header("Authorization", &format!("Basic {encoded}"))
    }

    fn add_secret(&mut self, secret: &str) {
        // A value such as `1` is no secret, and is found in any text.
        if secret.len() > 3 {
            self.secrets.push(secret.to_owned());
            self.secrets.sort_by_key(|secret| std::cmp::Reverse(secret.len()));
        }
    }

    /// Text from the page without the secrets, which a page may well show.
    pub fn scrub(&self, text: &str) -> String {
        self.secrets.iter().fold(text.to_owned(), |text, secret| text.replace(secret, "***"))
    }
}

pub struct Site {
    pub url: Url,
    /// For a page on disk.
    pub folder: Option<Folder>,
    pub credentials: Credentials,
    /// Nothing is loaded from another origin.
    pub is_offline: bool,
}

impl Site {
    /// The settings of the tab's own, empty browser context.
    pub(super) fn context(&self) -> Json {
        if !self.is_offline {
            return json!({});
        }
        // WebSockets and workers are not intercepted. They get a proxy that has no address.
        let mut direct = "<-loopback>".to_owned();
        if let (None, Some(host)) = (&self.folder, self.url.host_str()) {
            direct += &format!(";{host}:{}", self.url.port_or_known_default().unwrap_or_default());
        }
        json!({ "proxyServer": "http://offline.invalid", "proxyBypassList": direct })
    }

    pub(super) fn cookies(&self) -> Vec<Json> {
        let url = self.url.origin().ascii_serialization();
        // The browser sends a cookie only to the scheme and port that it came from.
        let scheme = if self.url.scheme() == "https" { "Secure" } else { "NonSecure" };
        let port = self.url.port_or_known_default();
        let cookie = |(name, value): &(String, String)| json!({ "name": name, "value": value, "url": url, "path": "/", "sourceScheme": scheme, "sourcePort": port });
        self.credentials.cookies.iter().map(cookie).collect()
    }

    pub(super) fn intercepts(&self) -> bool {
        self.is_offline || self.folder.is_some() || self.credentials.headers.pairs().count() > 0
    }

    /// The call that lets a paused request go on, answers it or blocks it. Each step of a
    /// redirect is paused anew, so the headers do not follow one to another origin.
    pub(super) fn answer(&self, request: &Json) -> (&'static str, Json) {
        let url = Url::parse(text(&request["url"])).ok();
        let own = url.filter(|url| url.origin() == self.url.origin());
        match (own, &self.folder) {
            (None, _) if self.is_offline => {
                ("Fetch.failRequest", json!({ "errorReason": "BlockedByClient" }))
            }
            (None, _) => ("Fetch.continueRequest", json!({})),
            (Some(url), Some(folder)) => {
                let found = folder.read(&url);
                let status = if found.is_some() { 200 } else { 404 };
                let (content_type, bytes) = found.unwrap_or(("text/plain", Vec::new()));
                let response = json!({
                    "responseCode": status,
                    "responseHeaders": [{ "name": "Content-Type", "value": content_type }],
                    "body": BASE64_STANDARD.encode(bytes),
                });
                ("Fetch.fulfillRequest", response)
            }
            (Some(_), None) => {
                let added = || self.credentials.headers.pairs();
                let headers: Json = members(&request["headers"])
                    .map(|(name, value)| (name.as_str(), text(value)))
                    .filter(|(name, _)| !added().any(|(own, _)| own.eq_ignore_ascii_case(name)))
                    .chain(added())
                    .map(|(name, value)| json!({ "name": name, "value": value }))
                    .collect();
                ("Fetch.continueRequest", json!({ "headers": headers }))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_go_to_the_pages_origin_alone() {
        let mut url = Url::parse("http://ann:open%20sesame@localhost:3000/a").unwrap();
        let mut credentials = Credentials::default();
        credentials.take_from(&mut url).unwrap();
        assert_eq!(url.as_str(), "http://localhost:3000/a");
        assert_eq!(credentials.scrub("Hello, open sesame"), "Hello, ***");

        let mut site = Site { url, folder: None, credentials, is_offline: false };
        let answer = |site: &Site, url: &str| site.answer(&json!({ "url": url }));
        assert_eq!(
            answer(&site, "http://localhost:3000/b").1["headers"][0]["name"],
            "Authorization"
        );
        for other in ["http://localhost:3001/", "https://localhost:3000/", "http://example.com/"] {
            site.is_offline = false;
            assert_eq!(answer(&site, other), ("Fetch.continueRequest", json!({})));
            site.is_offline = true;
            assert_eq!(answer(&site, other).0, "Fetch.failRequest");
        }
    }
}
