//! What git knows: the repository's root, changed files and staged content.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::base::error::{Error, Result};
use crate::base::paths::{absolute, current_dir, relative, slashed};

pub fn root_of(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| folder.join(".git").exists())
}

/// The path from the repository's root, with links resolved.
pub fn path_in_repository(path: &Path) -> String {
    // On Windows a resolved path has a prefix that the working folder lacks.
    let resolved = if cfg!(windows) { None } else { std::fs::canonicalize(path).ok() };
    let root = root_of(current_dir()).unwrap_or(current_dir());
    slashed(&relative(resolved.as_deref().unwrap_or(path), root))
}

fn git<S: AsRef<std::ffi::OsStr>>(arguments: &[S]) -> Result<Vec<u8>> {
    let output = Command::new("git").args(arguments).output();
    let output = output
        .map_err(|cause| Error::failure(format!("git cannot be run: {cause}; install it")))?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    Err(Error::failure(format!(
        "git failed: {}",
        complaint.lines().next().unwrap_or("it gave no reason")
    )))
}

fn require_repository() -> Result<()> {
    git(&["rev-parse", "--git-dir"])
        .map(drop)
        .map_err(|error| Error::failure(format!("{error}; run this inside a git repository")))
}

fn paths(listing: &[u8]) -> impl Iterator<Item = PathBuf> {
    listing.split(|&byte| byte == 0).filter(|name| !name.is_empty()).map(|name| {
        #[cfg(unix)]
        let name: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(name);
        #[cfg(not(unix))]
        let name = String::from_utf8_lossy(name).into_owned();
        absolute(name)
    })
}

fn changed(against: &str) -> Result<Vec<u8>> {
    git(&["diff", "--name-only", "-z", "--relative", "--diff-filter=ACMRT", against, "--"])
}

/// The files under the working folder that the next commit adds or changes.
pub fn staged_files() -> Result<Vec<PathBuf>> {
    require_repository()?;
    Ok(paths(&changed("--cached")?).collect())
}

pub fn staged_content(path: &Path) -> Result<Vec<u8>> {
    let mut name = OsString::from(":0:./");
    let inner = relative(path, current_dir());
    name.push(if cfg!(windows) { slashed(&inner).into() } else { inner.into_os_string() });
    // With filters, line ends are those of the working tree.
    git(&["cat-file".into(), "--filters".into(), name])
}

/// The files that differ from the merge base with `reference`, new ones included.
pub fn files_since(reference: &str) -> Result<Vec<PathBuf>> {
    require_repository()?;
    let base = git(&["merge-base", "--end-of-options", reference, "HEAD"]).map_err(|_| {
        Error::failure(format!(
            "there is no merge base with `{reference}`; check the name, and in CI fetch the full history"
        ))
    })?;
    let tracked = changed(String::from_utf8_lossy(&base).trim())?;
    let untracked = git(&["ls-files", "-z", "--others", "--exclude-standard"])?;
    Ok(paths(&tracked).chain(paths(&untracked)).collect())
}

/// `false` outside a repository.
pub fn has_uncommitted_changes() -> bool {
    git(&["status", "--porcelain", "."]).is_ok_and(|status| !status.is_empty())
}
