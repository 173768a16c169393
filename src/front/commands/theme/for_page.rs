//! `huelint theme for-page`: all that `huelint/runtime` needs, so that it reads no format itself.
//!
//! The options come as JSON on standard input, since other users can read a command line.
//! With `"filesOnly": true` the answer is only where the theme lies, for a bundler to watch or ship.

use std::path::PathBuf;

use serde_json::{Value as Json, json};

use crate::base::document::{self, items, text};
use crate::base::error::{Error, Exit, Result};
use crate::base::{limits, paths};
use crate::front::cli::ThemeArgs;
use crate::loading::config::Config;
use crate::loading::tailwind;
use crate::loading::theme::{self, ThemeSpec};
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
    if options["filesOnly"] == true {
        terminal::print(local_files(&config, spec).to_string())?;
        return Ok(Exit::Clean);
    }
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
    let uses_tailwind = config.reads_classes()
        || [&config.root, paths::current_dir()]
            .iter()
            .any(|folder| tailwind::is_used(folder, &theme));
    let page = json!({
        "css": built.text,
        "themes": themes,
        "selector": target.selector_pattern(),
        "revalidateSeconds": spec.fetching.revalidate.unwrap_or(DEFAULT_REVALIDATE).as_secs_f64(),
        "files": listed(theme.files.iter().chain(&config.path)),
        "usesTailwind": uses_tailwind,
    });
    terminal::print(page.to_string())?;
    Ok(Exit::Clean)
}

/// The theme's files, and the folders in which a new file would join it. No server is asked.
fn local_files(config: &Config, mut spec: ThemeSpec) -> Json {
    spec.sources.retain(|source| source.url().is_none());
    for sources in spec.themes.values_mut() {
        sources.retain(|source| source.url().is_none());
    }
    (spec.reference, spec.fetching.offline) = (None, true);
    // The local part alone may be no theme. The files that the config names count even then.
    let mut found = theme::load(&spec).map(|theme| theme.files).unwrap_or_default();
    let mut folders = Vec::new();
    for source in spec.all_sources() {
        if source.path().is_file() {
            found.push(source.path());
        } else if let Ok((folder, inside)) = files::list(&source.base, &source.text) {
            found.extend(inside.into_iter().filter(|path| theme::is_data_file(path)));
            folders.push(folder);
        }
    }
    found.extend(config.path.clone());
    found.sort();
    found.dedup();
    json!({ "files": listed(found.iter()), "folders": listed(folders.iter()) })
}

fn listed<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Json {
    paths.map(|path| path.to_string_lossy()).collect()
}
