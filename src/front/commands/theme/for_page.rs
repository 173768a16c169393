//! `huelint theme for-page`: all that `huelint/runtime` needs, so that it reads no format itself.
//!
//! The options come as JSON on standard input, since other users can read a command line.

use serde_json::{Value as Json, json};

use crate::base::document::{self, items, text};
use crate::base::error::{Error, Exit, Result};
use crate::base::limits;
use crate::front::cli::ThemeArgs;
use crate::loading::config::Config;
use crate::output::export;
use crate::platform::remote::DEFAULT_REVALIDATE;
use crate::platform::{files, terminal};

pub fn run(arguments: &ThemeArgs) -> Result<Exit> {
    let input = files::read_from(std::io::stdin(), 0, limits::THEME_BYTES).map_err(Error::usage)?;
    let options: Json =
        document::parse_json(&String::from_utf8_lossy(&input)).map_err(Error::usage)?;
    let mut flags = arguments.flags();
    flags.tokens.extend(items(&options["tokens"]).iter().map(|source| text(source).to_owned()));
    flags.headers = options.get("headers").map(Json::to_string);
    let mut config = Config::here(&flags)?;
    if let Some(minutes) = options.get("revalidate") {
        config.file.revalidate = Some(minutes.as_f64());
    }
    let spec = config.theme_spec()?;
    let theme = super::load_whole(&spec)?;

    let target =
        config.file.build.iter().find(|target| target.is_css()).cloned().unwrap_or_default();
    let built = export::build(&theme, &target)?;
    super::warn_skipped(&built.skipped);
    let switches =
        export::switches(&theme, &target)?.into_iter().filter(|own| !own.name.is_empty());
    let themes: Json = switches
        .map(|own| json!({ "name": own.name, "isDark": theme.looks_dark(own.mode) }))
        .collect();
    let files: Json =
        theme.files.iter().chain(&config.path).map(|path| path.to_string_lossy()).collect();
    let page = json!({
        "css": built.text,
        "themes": themes,
        "selector": target.selector_pattern(),
        "revalidateSeconds": spec.fetching.revalidate.unwrap_or(DEFAULT_REVALIDATE).as_secs_f64(),
        "files": files,
    });
    terminal::print(page.to_string())?;
    Ok(Exit::Clean)
}
