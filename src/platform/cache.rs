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
/// For all entries together. Each new set of token names adds one for each project.
const MOST_BYTES: u64 = 64 << 20;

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
        if let Some(folder) = self.path.parent().filter(|_| !self.path.exists()) {
            make_room(folder, MOST_BYTES.saturating_sub(bytes.len() as u64));
        }
        // Without a cache the next run only takes longer.
        let _ = replace(Some(self.path.clone()), &bytes);
    }
}

/// Removes the entries that are stale, and the oldest of the rest until `room` bytes hold them.
fn make_room(folder: &Path, mut room: u64) {
    let mut entries = Vec::new();
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let Ok(file) = entry.metadata() else { continue };
        let age = file.modified().ok().and_then(|time| time.elapsed().ok());
        entries.push((age.unwrap_or_default(), file.len(), entry.path()));
    }
    entries.sort();
    for (age, size, path) in entries {
        if age > KEPT_FOR || size > room {
            let _ = std::fs::remove_file(path);
        }
        room = room.saturating_sub(size);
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_newest_entries_that_fit_are_kept() {
        let left_with = |room| {
            let folder = tempfile::tempdir().unwrap();
            for days in [1, 2, 3, 40] {
                let mut file = std::fs::File::create(folder.path().join(days.to_string())).unwrap();
                file.write_all(&[0; 10]).unwrap();
                file.set_modified(SystemTime::now() - Duration::from_secs(days * 24 * 3600))
                    .unwrap();
            }
            make_room(folder.path(), room);
            ["1", "2", "3", "40"].map(|name| folder.path().join(name).exists())
        };
        assert_eq!(left_with(25), [true, true, false, false]);
        assert_eq!(left_with(1000), [true, true, true, false]);
    }
}
