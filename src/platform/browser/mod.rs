//! An installed Chrome, Chromium or Edge, run headless and driven by the DevTools protocol.
//!
//! `theme verify` needs some twenty of the protocol's calls, so they are sent as plain JSON. A crate
//! with bindings for all of them would compile the whole protocol for that.

mod connection;
mod find;
mod folder;
mod interrupt;
#[cfg(unix)]
mod pipe;
mod site;
#[cfg(not(unix))]
mod socket;
mod tab;

use std::ffi::OsString;
use std::path::Path;
use std::process::Child;
use std::time::{Duration, Instant};

use serde_json::json;
use tempfile::TempDir;

use crate::base::error::{Error, Result};
use crate::base::paths;
use connection::Connection;
pub use folder::Folder;
#[cfg(unix)]
use pipe::spawn;
pub use site::{Credentials, Site};
#[cfg(not(unix))]
use socket::spawn;
pub use tab::Tab;

const TIME_TO_START: Duration = Duration::from_secs(60);
const TIME_TO_CLOSE: Duration = Duration::from_secs(2);

const FLAGS: [&str; 15] = [
    "--headless",
    "--disable-gpu",
    "--hide-scrollbars",
    "--mute-audio",
    "--no-first-run",
    "--no-default-browser-check",
    // The browser makes no requests of its own, and does not ask for the user's key chain.
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-extensions",
    "--password-store=basic",
    "--use-mock-keychain",
    "--force-color-profile=srgb",
    // Otherwise a cookie goes to every port of its host, and not only to its origin.
    "--enable-features=EnablePortBoundCookies,EnableSchemeBoundCookies",
];

/// The process ends, and its profile is deleted, when this is dropped.
pub struct Browser {
    process: Child,
    connection: Connection,
    // Fields are dropped in order, and a signal must not end huelint before the profile is gone.
    _profile: TempDir,
    _signals: interrupt::Guard,
}

impl Browser {
    /// `sites` are all that it will be asked to open.
    pub fn start(program: Option<&Path>, sites: &[&Site]) -> Result<Self> {
        let program = find::program(program)?;
        let failed = |cause: String| {
            Error::failure(format!(
                "{}: the browser did not start: {cause}; name another with --browser",
                paths::display(&program)
            ))
        };
        let signals = interrupt::Guard::new();
        let profile = tempfile::Builder::new().prefix("huelint-browser-").tempdir();
        let profile = profile.map_err(|cause| failed(cause.to_string()))?;
        let log_path = profile.path().join("stderr.log");
        let log = std::fs::File::create(&log_path).map_err(|cause| failed(cause.to_string()))?;
        let (process, connection) =
            spawn(&program, &flags(profile.path(), sites), profile.path(), log)
                .map_err(|cause| failed(cause.to_string()))?;
        let mut browser = Self { process, connection, _profile: profile, _signals: signals };
        let deadline = Instant::now() + TIME_TO_START;
        match browser.connection.call("Browser.getVersion", json!({}), deadline) {
            Ok(_) => Ok(browser),
            Err(cause) => {
                let log = std::fs::read_to_string(log_path).unwrap_or_default();
                let mut lines = log.lines().filter(|line| !line.trim().is_empty());
                let reason =
                    lines.clone().find(|line| line.contains("FATAL")).or(lines.next_back());
                Err(failed(reason.map_or(cause, str::to_owned)))
            }
        }
    }

    /// A tab that shares nothing with any other. Its calls fail once `timeout` has passed.
    pub fn open<'a>(&'a mut self, site: &'a Site, timeout: Duration) -> Result<Tab<'a>, String> {
        Tab::open(&mut self.connection, site, timeout)
    }

    pub fn was_interrupted(&self) -> bool {
        interrupt::is_pending()
    }
}

fn flags(profile: &Path, sites: &[&Site]) -> Vec<OsString> {
    let mut flags: Vec<OsString> = FLAGS.map(OsString::from).into();
    let mut profile_flag = OsString::from("--user-data-dir=");
    profile_flag.push(profile);
    flags.push(profile_flag);
    // Chromium refuses to start as root with its sandbox. The new profile belongs to this user.
    #[cfg(unix)]
    if profile.metadata().is_ok_and(|own| std::os::unix::fs::MetadataExt::uid(&own) == 0) {
        flags.push("--no-sandbox".into());
    }
    let mut names = "--host-resolver-rules=MAP *.invalid ~NOTFOUND".to_owned();
    if sites.iter().all(|site| site.is_offline) {
        names += ", MAP * ~NOTFOUND";
        for site in sites.iter().filter(|site| site.folder.is_none()) {
            let host = site.url.host_str().unwrap_or_default();
            names += &format!(", EXCLUDE {}", host.trim_matches(['[', ']']));
        }
        flags.push("--force-webrtc-ip-handling-policy=disable_non_proxied_udp".into());
    }
    flags.extend([names.into(), "--no-startup-window".into()]);
    flags
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Asked to close, it waits for its own children, which would still write to the profile.
        let _ = self.connection.send(None, "Browser.close", json!({}));
        let deadline = Instant::now() + TIME_TO_CLOSE;
        while matches!(self.process.try_wait(), Ok(None)) && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(5));
        }
        // Both fail only if it has ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
