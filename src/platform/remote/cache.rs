//! The last good copy of each fetched theme: one file each, replaced atomically, so that
//! parallel runs need no lock.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use etcetera::BaseStrategy;
use serde::{Deserialize, Serialize};

use super::http::Request;

/// A copy in another version is fetched again.
const VERSION: u32 = 1;

/// The first line of a cache file; the body follows it.
#[derive(Serialize, Deserialize)]
pub struct Copy {
    version: u32,
    fetched: SystemTime,
    pub etag: Option<String>,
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

fn folder() -> Option<PathBuf> {
    let chosen =
        std::env::var_os("HUELINT_CACHE_DIR").filter(|path| !path.is_empty()).map(PathBuf::from);
    chosen.or_else(|| Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("huelint")))
}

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

    pub fn write(&self, body: &str, etag: Option<String>) -> io::Result<()> {
        let (path, folder) = (self.0.as_ref().and_then(|path| Some((path, path.parent()?))))
            .ok_or_else(|| io::Error::other("there is no home folder"))?;
        std::fs::create_dir_all(folder)?;
        let header =
            Copy { version: VERSION, fetched: SystemTime::now(), etag, body: String::new() };
        // A temporary file is readable by its owner alone, which suits a private theme.
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(format!("{}\n{body}", serde_json::to_string(&header)?).as_bytes())?;
        file.persist(path).map(drop).map_err(|error| error.error)
    }

    pub fn remove(&self) {
        // A copy that stays is only stale until it is revalidated.
        let _ = self.0.as_ref().map(std::fs::remove_file);
    }
}
