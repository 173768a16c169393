//! `huelint init`

mod discover;
mod from_styles;

use std::path::Path;

use crate::base::document;
use crate::base::error::{Error, Exit, Result};
use crate::base::paths;
use crate::base::text::counted;
use crate::front::cli::InitArgs;
use crate::loading::config::{self, Config, Flags, edit, themeizer};
use crate::loading::theme;
use crate::platform::{files, terminal};

pub fn run(arguments: &InitArgs) -> Result<Exit> {
    let path = paths::absolute(config::FILE_NAME);
    if path.symlink_metadata().is_ok() {
        return Err(Error::failure(format!(
            "{} exists already, and is never overwritten; edit it, or delete it first",
            config::FILE_NAME
        )));
    }
    if arguments.from_styles {
        from_styles::run(arguments, &path)
    } else {
        from_tokens(arguments, &path)
    }
}

fn from_tokens(arguments: &InitArgs, path: &Path) -> Result<Exit> {
    let here = paths::current_dir();
    let load =
        |tokens| Config::load(themeizer::find(here), here, &Flags { tokens, ..Flags::default() });
    let mut config = load(arguments.tokens.clone())?;
    if !config.has_theme() {
        config = load(discover::token_sources(here))?;
    }
    if !config.has_theme() {
        return Err(Error::failure(
            "no token files or Themeizer settings were found; name them with --tokens, or run `huelint init --from-styles`",
        ));
    }
    config.root = here.to_owned();
    let spec = config.theme_spec()?;
    // A server is not asked here: it may need the very variables that are named below.
    if spec.all_sources().all(|source| source.url().is_none()) {
        let theme = theme::load(&spec)?;
        terminal::warn_all(&theme.warnings);
        terminal::note(&format!(
            "Found {} in {}.",
            counted(theme.tokens.len(), "token"),
            counted(theme.modes.len(), "theme")
        ));
    }
    let (json, variables) = edit::starter(&config);
    let text = document::pretty(&json);
    text.lines().for_each(|line| terminal::note(&format!("  {line}")));
    if !arguments.yes
        && terminal::is_interactive()
        && !terminal::confirm(&format!("Write this to {}?", config::FILE_NAME))?
    {
        return Ok(Exit::Clean);
    }
    files::create(path, text.as_bytes())?;
    terminal::note(&format!(
        "Wrote {}. Next: `huelint --diff` shows what `huelint --fix` would change.",
        config::FILE_NAME
    ));
    mention_secrets(&variables);
    Ok(Exit::Clean)
}

pub fn mention_secrets(variables: &[String]) {
    if !variables.is_empty() {
        terminal::note(&format!(
            "Secrets were not copied into it. Set them in the environment: {}.",
            variables.join(", ")
        ));
    }
}
