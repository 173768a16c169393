//! Keeps what was worked out from files, for as long as those files and this binary stay the same.
//!
//! Nothing here can fail a run: a missing or damaged entry is worked out again.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use etcetera::BaseStrategy;
use serde::{Deserialize, Serialize};

use crate::base::text::digest;

/// A file can change twice within one tick of a file system's clock, and the coarsest has 2 seconds.
const SETTLING: Duration = Duration::from_secs(2);
const KEPT_FOR: Duration = Duration::from_secs(30 * 24 * 3600);

pub fn folder() -> Option<PathBuf> {
    let chosen =
        std::env::var_os("HUELINT_CACHE_DIR").filter(|path| !path.is_empty()).map(PathBuf::from);
    chosen.or_else(|| Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("huelint")))
}

/// Changes whenever a file does. It has the inode's time of change, which no program can set back.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub struct Stamp {
    pub size: u64,
    inode: u64,
    changed: SystemTime,
    modified: SystemTime,
}

impl Stamp {
    /// Take it before reading the file. `None` for one that changed just now, or is no plain file.
    pub fn of(path: &Path) -> Option<Self> {
        let is_settled = |stamp: &Self| stamp.changed.elapsed().is_ok_and(|age| age > SETTLING);
        Self::however_new(path).filter(is_settled)
    }

    #[cfg(unix)]
    fn however_new(path: &Path) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        let file = std::fs::metadata(path).ok().filter(std::fs::Metadata::is_file)?;
        let since_epoch =
            Duration::new(file.ctime().try_into().ok()?, file.ctime_nsec().try_into().ok()?);
        let changed = SystemTime::UNIX_EPOCH.checked_add(since_epoch)?;
        Some(Self { size: file.len(), inode: file.ino(), changed, modified: file.modified().ok()? })
    }

    /// Other systems show no such time, so nothing is kept there.
    #[cfg(not(unix))]
    fn however_new(_: &Path) -> Option<Self> {
        None
    }
}

pub struct Entry {
    path: PathBuf,
    binary: Stamp,
}

impl Entry {
    /// `key` has all that the content depends on, besides the files whose stamps are in it.
    pub fn of<'a>(key: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let program = std::env::current_exe().ok()?;
        let name = digest([digest(key).as_str(), &program.to_string_lossy()]);
        Some(Self {
            path: folder()?.join("derived").join(name),
            binary: Stamp::however_new(&program)?,
        })
    }

    /// What was written, in postcard's encoding.
    pub fn read(&self) -> Option<Vec<u8>> {
        let mut bytes = std::fs::read(&self.path).ok()?;
        let (content, checksum) = bytes.split_last_chunk()?;
        let binary = postcard::to_allocvec(&self.binary).ok()?;
        let length = content.strip_suffix(&binary[..])?.len();
        if crc32fast::hash(content).to_le_bytes() != *checksum {
            return None;
        }
        bytes.truncate(length);
        Some(bytes)
    }

    pub fn write(&self, content: &impl Serialize) {
        let Ok(mut bytes) = postcard::to_allocvec(&(content, self.binary)) else { return };
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        if !self.path.exists() {
            self.remove_old_neighbours();
        }
        // Without a cache the next run only takes longer.
        let _ = replace(Some(self.path.clone()), &bytes);
    }

    fn remove_old_neighbours(&self) {
        for entry in self
            .path
            .parent()
            .and_then(|folder| folder.read_dir().ok())
            .into_iter()
            .flatten()
            .flatten()
        {
            let age = entry
                .metadata()
                .and_then(|file| file.modified())
                .ok()
                .and_then(|time| time.elapsed().ok());
            if age.is_some_and(|age| age > KEPT_FOR) {
                let _ = std::fs::remove_file(entry.path());
            }
        }
    }
}

pub fn replace(path: Option<PathBuf>, bytes: &[u8]) -> io::Result<()> {
    let folder = path.as_deref().and_then(|path| path.parent());
    let (Some(path), Some(folder)) = (&path, folder) else {
        return Err(io::Error::other("there is no home folder"));
    };
    std::fs::create_dir_all(folder)?;
    // A temporary file is readable by its owner alone, which suits a private theme.
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    file.persist(path).map(drop).map_err(|error| error.error)
}
