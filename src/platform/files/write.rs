//! Writes that leave a file either as it was or whole, whenever the process dies.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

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

fn describe(error: io::Error) -> String {
    format!("it cannot be written, and is unchanged: {error}")
}

/// Replaces a file's content if it is still `expected`. A symlink stays a symlink.
pub fn replace(path: &Path, expected: &[u8], bytes: &[u8]) -> Result<(), String> {
    let Some((staged, target)) = prepare(path, expected, bytes)? else { return Ok(()) };
    staged.persist(target).map_err(|error| describe(error.error))
}

pub struct Replacement<'a> {
    pub path: &'a Path,
    pub original: Vec<u8>,
    pub bytes: Vec<u8>,
}

/// Checks every file and writes its new content beside it, before the first is replaced.
pub fn replace_all(replacements: &[Replacement]) -> Result<()> {
    let failure = |path: &Path, cause: String, state: &str| {
        Error::failure(format!("{}: {cause}. {state}", crate::base::paths::display(path)))
    };
    let mut ready = Vec::new();
    for Replacement { path, original, bytes } in replacements {
        let own = prepare(path, original, bytes);
        ready.extend(own.map_err(|cause| failure(path, cause, "No file was changed."))?);
    }
    for (staged, target) in ready {
        let state = "The files before it were changed; undo that with git.";
        staged.persist(&target).map_err(|error| failure(&target, describe(error.error), state))?;
    }
    Ok(())
}

/// The new content in a file of its own, and the file that this is to replace.
fn prepare(
    path: &Path,
    expected: &[u8],
    bytes: &[u8],
) -> Result<Option<(TempPath, PathBuf)>, String> {
    let target = fs::canonicalize(path).map_err(describe)?;
    if fs::metadata(&target).map_err(describe)?.permissions().readonly() {
        return Err("it is read-only, and is unchanged; make it writable and run again".into());
    }
    let staged = stage(&target, bytes).map_err(describe)?;
    match fs::read(&target).map_err(describe)? {
        // Another run has just made the same fix.
        current if current == bytes => Ok(None),
        current if current != expected => {
            Err("it changed while huelint ran, and was left alone; run again".into())
        }
        _ => Ok(Some((staged.into_temp_path(), target))),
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
