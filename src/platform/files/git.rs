//! What git knows: the repository's root, changed files and staged content.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::base::error::{Error, Result};
use crate::base::paths::{absolute, current_dir, relative, slashed};
use crate::base::text::contains_ignore_case;

pub fn root_of(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| folder.join(".git").exists())
}

/// Whether the user may have an ignore file for all repositories. To look for it, the `ignore`
/// crate compiles a regular expression, which takes a tenth of a run over one file.
pub fn may_ignore_everywhere() -> bool {
    let Some(home) = std::env::home_dir() else { return true };
    let named = |variable| std::env::var_os(variable).filter(|path| !path.is_empty());
    let folder = named("XDG_CONFIG_HOME").map_or(home.join(".config"), PathBuf::from).join("git");
    let mut configs = vec![home.join(".gitconfig"), folder.join("config"), "/etc/gitconfig".into()];
    configs.extend(named("GIT_CONFIG_GLOBAL").map(PathBuf::from));
    configs.extend(named("GIT_CONFIG_SYSTEM").map(PathBuf::from));
    let names_one = |config: &PathBuf| {
        let bytes = std::fs::read(config).unwrap_or_default();
        contains_ignore_case(&String::from_utf8_lossy(&bytes), "excludesfile")
    };
    folder.join("ignore").exists() || configs.iter().any(names_one)
}

/// The path from the repository's root, with links resolved.
pub fn path_in_repository(path: &Path) -> String {
    // On Windows a resolved path has a prefix that the working folder lacks.
    let resolved = if cfg!(windows) { None } else { std::fs::canonicalize(path).ok() };
    let root = root_of(current_dir()).unwrap_or(current_dir());
    slashed(&relative(resolved.as_deref().unwrap_or(path), root))
}

/// The top of the working tree. Hooks in a linked worktree get `GIT_DIR` alone, and git then takes
/// whatever folder it runs in for the top. So it always runs here.
fn top() -> PathBuf {
    let named =
        std::env::var_os("GIT_WORK_TREE").map(PathBuf::from).filter(|path| path.is_absolute());
    named.unwrap_or_else(|| root_of(current_dir()).unwrap_or(current_dir()).to_owned())
}

fn git(arguments: &[&str], input: &[u8]) -> Result<Vec<u8>> {
    let cannot =
        |cause: std::io::Error| Error::failure(format!("git cannot be run: {cause}; install it"));
    let mut child = Command::new("git")
        .arg("--no-optional-locks")
        .args(arguments)
        .current_dir(top())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(cannot)?;
    let stdin = child.stdin.take();
    let output = std::thread::scope(|scope| {
        // git answers while it reads, so writing must not hold up the reading of its answers.
        if let Some(mut stdin) = stdin.filter(|_| !input.is_empty()) {
            scope.spawn(move || stdin.write_all(input));
        }
        child.wait_with_output()
    });
    let output = output.map_err(cannot)?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    let remedy =
        if root_of(current_dir()).is_none() { "; run this inside a git repository" } else { "" };
    Err(Error::failure(format!(
        "git failed: {}{remedy}",
        complaint.lines().next().unwrap_or("it gave no reason")
    )))
}

fn path_in(top: &Path, name: &[u8]) -> PathBuf {
    #[cfg(unix)]
    let name: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(name);
    #[cfg(not(unix))]
    let name = String::from_utf8_lossy(name).into_owned();
    absolute(top.join(name))
}

pub struct Staged {
    pub path: PathBuf,
    /// Without any, the file on disk is the staged one, with the line ends that git gives it.
    pub has_unstaged_changes: bool,
    object: String,
}

/// The regular files that the next commit adds or changes, but for those outside a sparse checkout.
pub fn staged_files() -> Result<Vec<Staged>> {
    let arguments = [
        "status",
        "--porcelain=v2",
        "-z",
        "--no-renames",
        "--untracked-files=no",
        "--ignore-submodules",
    ];
    let (top, mut staged) = (top(), Vec::new());
    for record in git(&arguments, &[])?.split(|&byte| byte == 0) {
        let fields: Vec<&[u8]> = record.splitn(9, |&byte| byte == b' ').collect();
        let [b"1", [in_index, in_tree], _, _, mode, _, _, object, name] = fields[..] else {
            continue;
        };
        let (path, has_unstaged_changes) = (path_in(&top, name), *in_tree != b'.');
        let is_regular = mode.starts_with(b"100");
        if b"AMT".contains(in_index) && is_regular && (has_unstaged_changes || path.is_file()) {
            staged.push(Staged {
                path,
                has_unstaged_changes,
                object: String::from_utf8_lossy(object).into_owned(),
            });
        }
    }
    Ok(staged)
}

/// Reads them all through one process.
pub fn staged_contents(files: &[Staged]) -> Result<Vec<Vec<u8>>> {
    if files.is_empty() {
        return Ok(Vec::new());
    }
    let request: String = files.iter().flat_map(|file| [&file.object, "\n"]).collect();
    let output = git(&["cat-file", "--batch=%(objectsize)"], request.as_bytes())?;
    let (mut rest, mut contents) = (&output[..], Vec::new());
    for file in files {
        let next = || {
            let (size, after) = rest.split_at(memchr::memchr(b'\n', rest)?);
            let (content, after) =
                after[1..].split_at_checked(str::from_utf8(size).ok()?.parse().ok()?)?;
            Some((content, after.get(1..)?))
        };
        let Some((content, after)) = next() else {
            return Err(Error::failure(format!(
                "git has no staged content for {}; stage it again",
                slashed(&file.path)
            )));
        };
        contents.push(content.to_vec());
        rest = after;
    }
    Ok(contents)
}

/// The files that differ from the merge base with `reference`, new ones included.
pub fn files_since(reference: &str) -> Result<Vec<PathBuf>> {
    let untracked = git(&["ls-files", "-z", "--others", "--exclude-standard"], &[])?;
    let base = git(&["merge-base", "--end-of-options", reference, "HEAD"], &[]).map_err(|_| {
        Error::failure(format!(
            "there is no merge base with `{reference}`; check the name, and in CI fetch the full history"
        ))
    })?;
    let base = String::from_utf8_lossy(&base);
    let changed =
        git(&["diff", "--name-only", "-z", "--diff-filter=ACMRT", base.trim(), "--"], &[])?;
    let (top, listing) = (top(), [changed, untracked].concat());
    let paths = listing.split(|&byte| byte == 0).map(|name| path_in(&top, name));
    // A submodule is a folder, and a file outside a sparse checkout is not there at all.
    Ok(paths.filter(|path| path.is_file()).collect())
}

/// In the working folder; `false` outside a repository.
pub fn has_uncommitted_changes() -> bool {
    let here = format!(":(literal){}", slashed(current_dir()));
    git(&["status", "--porcelain", "--", &here], &[]).is_ok_and(|status| !status.is_empty())
}
