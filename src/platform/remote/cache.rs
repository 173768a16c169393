//! The last good copy of each fetched theme: one file each, replaced atomically, so that
//! parallel runs need no lock.

use std::io;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::http::Request;
use crate::platform::cache::{folder, replace};

/// A copy in another version is fetched again.
const VERSION: u32 = 1;

/// The first line of a cache file; the body follows it.
#[derive(Serialize, Deserialize)]
pub struct Copy {
    version: u32,
    fetched: SystemTime,
    pub etag: Option<String>,
    /// Where redirects led.
    #[serde(default)]
    pub address: Option<String>,
    #[serde(skip)]
    pub body: String,
}

impl Copy {
    /// A copy from the future, after a change of clock, counts as old.
    pub fn age(&self) -> Duration {
        self.fetched.elapsed().unwrap_or(Duration::from_secs(u32::MAX.into()))
    }
}

pub struct Entry(Option<PathBuf>);

impl Entry {
    /// The headers are hashed into the name, so other credentials never see this copy.
    pub fn of(request: &Request) -> Self {
        let headers = request.headers.pairs().flat_map(|(name, value)| [name, value]);
        let name = crate::base::text::digest(std::iter::once(request.url.as_str()).chain(headers));
        Self(folder().map(|folder| folder.join(name)))
    }

    pub fn read(&self) -> Option<Copy> {
        let mut text = std::fs::read_to_string(self.0.as_ref()?).ok()?;
        let header_length = text.find('\n')? + 1;
        let copy: Copy = serde_json::from_str(&text[..header_length]).ok()?;
        text.drain(..header_length);
        (copy.version == VERSION).then_some(Copy { body: text, ..copy })
    }

    pub fn write(
        &self,
        body: &str,
        etag: Option<String>,
        address: Option<String>,
    ) -> io::Result<()> {
        let header = Copy {
            version: VERSION,
            fetched: SystemTime::now(),
            etag,
            address,
            body: String::new(),
        };
        replace(self.0.clone(), format!("{}\n{body}", serde_json::to_string(&header)?).as_bytes())
    }

    fn pause_file(&self) -> Option<PathBuf> {
        Some(self.0.as_ref()?.with_extension("pause"))
    }

    fn last_pause(&self) -> Option<Pause> {
        serde_json::from_str(&std::fs::read_to_string(self.pause_file()?).ok()?).ok()
    }

    /// How much longer the server has asked to be left alone.
    pub fn paused_for(&self) -> Option<Duration> {
        let Pause { start, length } = self.last_pause()?;
        length.checked_sub(start.elapsed().ok()?)
    }

    /// Where the server names no time, each pause is twice as long as the last.
    pub fn pause(&self, asked: Option<Duration>) {
        const FIRST: Duration = Duration::from_secs(60);
        const LONGEST_GUESS: Duration = Duration::from_secs(3600);
        let doubled = self
            .last_pause()
            .map_or(FIRST, |last| last.length.saturating_mul(2).clamp(FIRST, LONGEST_GUESS));
        let pause = Pause { start: SystemTime::now(), length: asked.unwrap_or(doubled) };
        // Without a cache the next run only asks too early.
        let _ =
            serde_json::to_string(&pause).map(|text| replace(self.pause_file(), text.as_bytes()));
    }

    pub fn end_pause(&self) {
        let _ = self.pause_file().map(std::fs::remove_file);
    }

    pub fn remove(&self) {
        // A copy that stays is only stale until it is revalidated.
        let _ = self.0.as_ref().map(std::fs::remove_file);
    }
}

#[derive(Serialize, Deserialize)]
struct Pause {
    start: SystemTime,
    length: Duration,
}
