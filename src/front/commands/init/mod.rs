//! `huelint init`

pub mod from_styles;
mod search;

use std::path::Path;

use serde_json::json;

use crate::base::document;
use crate::base::error::{Error, Exit, Result};
use crate::base::paths;
use crate::base::text::counted;
use crate::front::cli::InitArgs;
use crate::front::commands::theme::list::describe_origin;
use crate::loading::config::{self, Config, Flags, edit, themeizer};
use crate::loading::discovery::{Discovery, Proposal};
use crate::loading::theme;
use crate::model::finding::{Rule, Severity};
use crate::model::theme::Theme;
use crate::platform::files;
use crate::platform::terminal::{self, Progress};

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
    let flags = Flags { tokens: arguments.tokens.clone(), ..Flags::default() };
    let mut config = Config::load(themeizer::find(here), here, &flags)?;
    config.root = here.to_owned();
    let asks = !arguments.yes && terminal::is_interactive();
    let (mut json, variables) = edit::starter(&config);
    let progress = Progress::start();
    let mut discovery = Discovery::of(here);
    drop(progress);
    let mut proposal = Proposal::default();
    let spec = if config.has_theme() {
        config.theme_spec()?
    } else {
        proposal = search::run(&discovery, asks)?;
        json["tokens"] = json!(proposal.tokens);
        if !proposal.themes.is_empty() {
            json["themes"] = json!(proposal.themes);
        }
        if let Some(name) = &proposal.theme {
            json["theme"] = json!(name);
        }
        proposal.spec(here)
    };
    let mut theme = Theme::default();
    // A server is not asked here: it may need the very variables that are named below.
    if spec.all_sources().all(|source| source.url().is_none()) {
        theme = theme::load(&spec)?;
        terminal::warn_all(&theme.warnings);
        describe(&theme);
        discovery.set_theme(&theme, &proposal.unrelated);
    }
    let ignore = search::ignore(&discovery, &proposal);
    if !ignore.is_empty() && json.get("ignore").is_none() {
        json["ignore"] = json!(ignore);
    }
    for (key, is_used) in [
        ("scripts", discovery.has_styles_in_scripts()),
        ("templates", discovery.has_templates()),
        ("tailwind", discovery.uses_tailwind(&theme)),
    ] {
        if is_used {
            json[key] = true.into();
        }
    }
    json["rules"][Rule::NoBrokenTheme.name()] = Severity::Error.name().into();
    let text = document::pretty(&json);
    text.lines().for_each(|line| terminal::note(&format!("  {line}")));
    if asks && !terminal::confirm(&format!("Write this to {}?", config::FILE_NAME))? {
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

fn describe(theme: &Theme) {
    const MOST_SHOWN: usize = 5;
    let (tokens, themes) =
        (counted(theme.tokens.len(), "token"), counted(theme.modes.len(), "theme"));
    terminal::note(&format!("Found {tokens} in {themes}."));
    for (mode, origins) in theme.modes.iter().zip(&theme.origins).take(MOST_SHOWN) {
        terminal::note(&format!("  {}", describe_origin(&mode.name, origins)));
    }
    if theme.modes.len() > MOST_SHOWN {
        terminal::note("  `huelint theme list` shows the others.");
    }
}

pub fn mention_secrets(variables: &[String]) {
    if !variables.is_empty() {
        terminal::note(&format!(
            "Secrets were not copied into it. Set them in the environment: {}.",
            variables.join(", ")
        ));
    }
}
