//! Finds an installed browser. Nothing is ever downloaded.

use std::env;
use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::base::paths;

const COMMANDS: [&str; 7] = [
    "google-chrome",
    "google-chrome-stable",
    "chromium",
    "chromium-browser",
    "chrome",
    "microsoft-edge",
    "msedge",
];

const ON_MACOS: [&str; 3] = ["Google Chrome", "Chromium", "Microsoft Edge"];

const ON_WINDOWS: [&str; 3] = [
    r"Google\Chrome\Application\chrome.exe",
    r"Chromium\Application\chrome.exe",
    r"Microsoft\Edge\Application\msedge.exe",
];

/// `named` is a path, or a command on the PATH.
pub fn program(named: Option<&Path>) -> Result<PathBuf> {
    let Some(named) = named else {
        let commands = COMMANDS.iter().find_map(|command| on_path(Path::new(command)));
        return commands.or_else(|| usual_places().into_iter().find(|path| path.is_file())).ok_or_else(|| {
            Error::failure(
                "no browser was found; install Chrome, Chromium or Edge (on Debian, `apt install chromium`), or name one with --browser",
            )
        });
    };
    let file = Some(paths::absolute(named)).filter(|path| path.is_file());
    on_path(named).or(file).ok_or_else(|| {
        Error::failure(format!(
            "--browser: there is no program {}; install Chrome, Chromium or Edge, and give its path",
            paths::display(named)
        ))
    })
}

fn on_path(command: &Path) -> Option<PathBuf> {
    if command.components().count() > 1 {
        return None;
    }
    let mut name = command.as_os_str().to_owned();
    name.push(env::consts::EXE_SUFFIX);
    let folders = env::var_os("PATH")?;
    // A relative entry would run a file of the project that is being checked.
    let folders = env::split_paths(&folders).filter(|folder| folder.is_absolute());
    folders.map(|folder| folder.join(&name)).find(|path| path.is_file())
}

fn usual_places() -> Vec<PathBuf> {
    let mut places = Vec::new();
    if cfg!(target_os = "macos") {
        for folder in std::iter::once(PathBuf::from("/")).chain(env::home_dir()) {
            let inside = |name| format!("Applications/{name}.app/Contents/MacOS/{name}");
            places.extend(ON_MACOS.map(|name| folder.join(inside(name))));
        }
    }
    if cfg!(windows) {
        let variables = ["ProgramFiles", "ProgramFiles(x86)", "LocalAppData"];
        for folder in variables.into_iter().filter_map(env::var_os) {
            places.extend(ON_WINDOWS.map(|inside| Path::new(&folder).join(inside)));
        }
    }
    places
}
