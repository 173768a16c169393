//! One page in the browser: loading it, calling into it, and keeping up with its events.

use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};
use url::Url;

use super::Site;
use super::connection::{Connection, result_of};
use crate::base::document::text;

/// A page counts as loaded when it has asked for nothing for this long.
const QUIET: Duration = Duration::from_millis(150);
/// How long images and a script's own requests are waited for. Some never end.
const PATIENCE: Duration = Duration::from_secs(5);

pub struct Tab<'a> {
    connection: &'a mut Connection,
    site: &'a Site,
    context: Json,
    session: String,
    /// The id of the tab, and of its top frame.
    frame: String,
    timeout: Duration,
    deadline: Instant,
    /// The type and URL of each request that is under way.
    pending: FxHashMap<String, (String, String)>,
    last_request: Instant,
    parsed_at: Option<Instant>,
    status: u64,
    /// Where redirects led.
    pub url: Url,
    /// The protocol's `CSSStyleSheetHeader` for each stylesheet's id.
    pub sheets: FxHashMap<String, Json>,
    /// The stylesheets that the page asked for and did not get.
    pub missing_sheets: Vec<Url>,
}

impl<'a> Tab<'a> {
    pub(super) fn open(
        connection: &'a mut Connection,
        site: &'a Site,
        timeout: Duration,
    ) -> Result<Self, String> {
        let deadline = Instant::now() + super::TIME_TO_START;
        let mut call = |method, params| connection.call(method, params, deadline);
        let context =
            call("Target.createBrowserContext", site.context())?["browserContextId"].take();
        call(
            "Browser.setDownloadBehavior",
            json!({ "behavior": "deny", "browserContextId": context }),
        )?;
        let target = call(
            "Target.createTarget",
            json!({ "url": "about:blank", "browserContextId": context }),
        )?;
        let attached = call(
            "Target.attachToTarget",
            json!({ "targetId": target["targetId"], "flatten": true }),
        )?;
        Ok(Self {
            connection,
            site,
            context,
            session: text(&attached["sessionId"]).to_owned(),
            frame: text(&target["targetId"]).to_owned(),
            timeout,
            deadline,
            pending: FxHashMap::default(),
            last_request: Instant::now(),
            parsed_at: None,
            status: 0,
            url: site.url.clone(),
            sheets: FxHashMap::default(),
            missing_sheets: Vec::new(),
        })
    }

    /// Loads the page, and waits until it has stopped asking for more. The timeout starts here.
    pub fn load(&mut self) -> Result<(), String> {
        self.call("Page.enable", json!({}))?;
        self.call("Network.enable", json!({}))?;
        // A service worker would answer requests in the site's place.
        self.call("Network.setBypassServiceWorker", json!({ "bypass": true }))?;
        if self.site.intercepts() {
            self.call("Fetch.enable", json!({}))?;
        }
        if self.call_each("Network.setCookie", self.site.cookies())?.iter().any(Result::is_err) {
            return Err(
                "the browser refuses one of the cookies; check their names and values".into()
            );
        }
        self.deadline = Instant::now() + self.timeout;
        let navigation = self.call("Page.navigate", json!({ "url": self.site.url.as_str() }))?;
        let mut error = navigation["errorText"].as_str();
        // The browser's own page for an error has nothing to wait for, but its status tells more.
        error = error.filter(|_| self.status < 400);
        match error {
            Some("net::ERR_BLOCKED_BY_CLIENT") => {
                return Err("it leads to another origin, which --offline blocks".into());
            }
            Some(error) => {
                return Err(format!(
                    "it cannot be loaded ({error}); check the address, and that its server runs"
                ));
            }
            None => {}
        }
        while self.status < 400 && !self.is_settled() {
            self.next_answer()?;
        }
        match self.status {
            status @ (401 | 403) => {
                Err(format!("the server answers {status}; pass --cookie or --header"))
            }
            status @ 400.. => Err(format!("the server answers {status}; check the address")),
            _ => Ok(()),
        }
    }

    fn is_settled(&self) -> bool {
        let Some(parsed_at) = self.parsed_at else { return false };
        let awaits_styles = self.pending.values().any(|(kind, _)| kind == "Stylesheet");
        (self.pending.is_empty() && self.last_request.elapsed() > QUIET)
            || (!awaits_styles && parsed_at.elapsed() > PATIENCE)
    }

    pub fn frame(&self) -> &str {
        &self.frame
    }

    pub fn call(&mut self, method: &str, params: Json) -> Result<Json, String> {
        self.call_each(method, vec![params])?.swap_remove(0)
    }

    /// Sends all the calls before it waits for any. The outer error ends the page; an inner one
    /// is about one call, such as for an element that a script has just removed.
    pub fn call_each(
        &mut self,
        method: &str,
        calls: Vec<Json>,
    ) -> Result<Vec<Result<Json, String>>, String> {
        let mut results = vec![Ok(Json::Null); calls.len()];
        let mut awaited = FxHashMap::default();
        for (index, params) in calls.into_iter().enumerate() {
            awaited.insert(self.connection.send(Some(&self.session), method, params)?, index);
        }
        while !awaited.is_empty() {
            if let Some(answer) = self.next_answer()?
                && let Some(index) = answer["id"].as_u64().and_then(|id| awaited.remove(&id))
            {
                results[index] = result_of(answer);
            }
        }
        Ok(results)
    }

    /// Waits a moment for a message, and deals with it if it is an event.
    fn next_answer(&mut self) -> Result<Option<Json>, String> {
        if Instant::now() > self.deadline {
            let seconds = self.timeout.as_secs_f64();
            return Err(format!("it timed out after {seconds} s; allow more with --timeout"));
        }
        match self.connection.receive()? {
            Some(message) if message.get("id").is_some() => Ok(Some(message)),
            Some(event) if event["sessionId"] == self.session => {
                self.on_event(text(&event["method"]), &event["params"]).map(|()| None)
            }
            _ => Ok(None),
        }
    }

    fn on_event(&mut self, name: &str, event: &Json) -> Result<(), String> {
        let request = text(&event["requestId"]);
        match name {
            "Fetch.requestPaused" => {
                let (method, mut params) = self.site.answer(&event["request"]);
                params["requestId"] = request.into();
                self.connection.send(Some(&self.session), method, params)?;
            }
            "Page.javascriptDialogOpening" => {
                let dismiss = json!({ "accept": false });
                self.connection.send(
                    Some(&self.session),
                    "Page.handleJavaScriptDialog",
                    dismiss,
                )?;
            }
            "Page.frameNavigated" if event["frame"]["id"] == self.frame => {
                self.parsed_at = None;
                self.pending.retain(|id, _| event["frame"]["loaderId"] == *id);
                self.url = Url::parse(text(&event["frame"]["url"])).unwrap_or(self.url.clone());
            }
            "Page.domContentEventFired" => {
                (self.parsed_at, self.last_request) = (Some(Instant::now()), Instant::now());
            }
            // A frame may finish loading in another process, unseen from here.
            "Network.requestWillBeSent" if event["frameId"] == self.frame => {
                let [kind, url] = [&event["type"], &event["request"]["url"]].map(text);
                if !matches!(kind, "EventSource" | "Media") {
                    self.pending.insert(request.to_owned(), (kind.to_owned(), url.to_owned()));
                }
            }
            "Network.responseReceived" if event["frameId"] == self.frame => {
                let status = event["response"]["status"].as_u64().unwrap_or_default();
                if event["type"] == "Document" {
                    self.status = status;
                } else if status >= 400 {
                    self.finish(request, false);
                }
            }
            "Network.loadingFinished" => self.finish(request, true),
            "Network.loadingFailed" => self.finish(request, false),
            "CSS.styleSheetAdded" => {
                let header = &event["header"];
                self.sheets.insert(text(&header["styleSheetId"]).to_owned(), header.clone());
            }
            "Inspector.targetCrashed" => return Err("it crashed the browser's tab".into()),
            _ => {}
        }
        Ok(())
    }

    fn finish(&mut self, request: &str, has_succeeded: bool) {
        let Some((kind, url)) = self.pending.remove(request) else { return };
        self.last_request = Instant::now();
        if kind == "Stylesheet" && !has_succeeded {
            self.missing_sheets.extend(Url::parse(&url));
        }
    }
}

impl Drop for Tab<'_> {
    fn drop(&mut self) {
        // This also stops a script that never ends. If it fails, the browser is gone already.
        let context = json!({ "browserContextId": self.context });
        let _ = self.connection.send(None, "Target.disposeBrowserContext", context);
    }
}
