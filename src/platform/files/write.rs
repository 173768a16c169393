//! Writes that leave a file either as it was or whole, whenever the process dies.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::base::error::{Error, Result};

fn stage(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".huelint-").suffix(".tmp");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(path.parent().unwrap_or(Path::new(".")))?;
    if let Ok(original) = fs::metadata(path) {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away; anyone else keeps it, as an editor would.
            let _ = fchown(file.as_file(), Some(original.uid()), Some(original.gid()));
        }
        file.as_file().set_permissions(original.permissions())?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_data()?;
    Ok(file)
}

/// Replaces a file's content if it is still `expected`. A symlink stays a symlink.
pub fn replace(path: &Path, expected: &[u8], bytes: &[u8]) -> Result<(), String> {
    let describe = |error: io::Error| format!("it cannot be written, and is unchanged: {error}");
    let target = fs::canonicalize(path).map_err(describe)?;
    if fs::metadata(&target).map_err(describe)?.permissions().readonly() {
        return Err("it is read-only, and is unchanged; make it writable and run again".into());
    }
    let staged = stage(&target, bytes).map_err(describe)?;
    match fs::read(&target).map_err(describe)? {
        // Another run has just made the same fix.
        current if current == bytes => Ok(()),
        current if current != expected => {
            Err("it changed while huelint ran, and was left alone; run again".into())
        }
        _ => staged.persist(&target).map(drop).map_err(|error| describe(error.error)),
    }
}

fn with_folder(path: &Path, write: impl FnOnce(&Path) -> io::Result<()>) -> Result<()> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| crate::base::paths::absolute(path));
    let folder = target.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| write(&target)).map_err(|cause| Error::cannot_write(path, cause))
}

/// Writes a file of ours, unless it already has this content.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    with_folder(path, |target| match fs::metadata(target) {
        // A device or a pipe, such as /dev/null, must not be renamed over.
        Ok(existing) if !existing.is_file() => fs::write(target, bytes),
        Ok(_) if fs::read(target).is_ok_and(|current| current == bytes) => Ok(()),
        _ => stage(target, bytes)?.persist(target).map(drop).map_err(|error| error.error),
    })
}

/// Writes a new file, and never over an existing one.
pub fn create(path: &Path, bytes: &[u8]) -> Result<()> {
    with_folder(path, |target| {
        stage(target, bytes)?.persist_noclobber(target).map(drop).map_err(|error| error.error)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_since_it_was_read_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.css");
        fs::write(&path, "edited meanwhile").unwrap();
        assert!(replace(&path, b"as read", b"fixed").unwrap_err().contains("changed"));
        assert_eq!(fs::read(&path).unwrap(), b"edited meanwhile");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
