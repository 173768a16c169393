//! The file system: bounded reads, atomic writes and the walk for stylesheets.

pub mod git;
mod walk;
mod write;

use std::io::{self, Read};
use std::path::Path;

pub use walk::{Ignores, every_file, find, holds_any, is_ignored, list, project_files};
pub use write::{Replacement, create, replace, replace_all, save};

use crate::base::limits;
use crate::base::text::encoding;

pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, String> {
    let describe = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => "there is no such file; check the path".to_owned(),
        _ => format!("it cannot be read: {error}"),
    };
    let file = std::fs::File::open(path).map_err(describe)?;
    let size = file.metadata().map_err(describe)?.len();
    if size > limit as u64 {
        return Err(limits::too_large(limit));
    }
    read_from(file, size as usize, limit)
}

pub fn read_from(reader: impl Read, expected: usize, limit: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::with_capacity(expected + 1);
    reader
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| format!("it cannot be read: {error}"))?;
    if bytes.len() > limit { Err(limits::too_large(limit)) } else { Ok(bytes) }
}

pub fn read_text(path: &Path, limit: usize) -> Result<String, String> {
    Ok(encoding::decode(&read(path, limit)?)?.text.into_owned())
}
