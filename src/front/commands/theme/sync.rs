//! `huelint theme pull` and `push`

use std::path::PathBuf;

use url::Url;

use crate::base::error::{Error, Exit, Result};
use crate::base::limits;
use crate::base::paths;
use crate::front::cli::ThemeArgs;
use crate::loading::config::{Config, Flags};
use crate::loading::theme::{self, Source, ThemeSpec};
use crate::model::theme::from_text;
use crate::model::theme::{Naming, Theme};
use crate::output::compare::changes::Changes;
use crate::output::compare::render;
use crate::output::export::{self, Format};
use crate::platform::terminal;
use crate::platform::{files, remote};

fn only_url(spec: &ThemeSpec) -> Result<Option<Url>> {
    let mut urls = spec.all_sources().filter_map(Source::url).collect::<Result<Vec<_>>>()?;
    if urls.len() > 1 {
        Err(Error::usage("the theme has several URLs; name one with --url"))
    } else {
        Ok(urls.pop())
    }
}

fn online_spec(config: &Config) -> Result<ThemeSpec> {
    let mut spec = ThemeSpec { reference: None, ..config.theme_spec()? };
    spec.fetching.must_be_current = true;
    if spec.fetching.offline {
        Err(Error::usage("this command needs the server, so it cannot go with --offline"))
    } else {
        Ok(spec)
    }
}

fn show_changes(old: &Theme, new: &Theme) -> Result<bool> {
    let changes = Changes::between(old, new);
    terminal::print(render::text(&changes, &[], terminal::stdout_paint()))?;
    Ok(!changes.is_empty())
}

pub fn pull(arguments: &ThemeArgs, output: Option<PathBuf>) -> Result<Exit> {
    let config = Config::here(&arguments.flags())?;
    let spec = online_spec(&config)?;
    let url = only_url(&spec)?
        .ok_or_else(|| Error::usage("the theme has no URL to pull from; pass --url"))?;
    let (mut text, mut extension) = theme::download(url.clone(), &spec)?;
    let read = |text: &str, name: &str| from_text(text, name, &spec.naming);
    // A document that refers to others would not work offline, so it is saved with them merged in.
    if read(&text, &format!("theme.{extension}")).is_err() {
        let whole = super::load_whole(&ThemeSpec {
            reference: None,
            ..config.spec_of(&[url.to_string()])?
        })?;
        let built = export::build_as(&whole, Format::Dtcg)?;
        super::warn_skipped(&built.skipped);
        (text, extension) = (built.text, "json");
    }
    let path = output
        .map_or_else(|| config.root.join(format!("huelint-theme.{extension}")), paths::absolute);
    let name = paths::display(&path);
    let fetched = read(&text, &name)
        .map_err(|error| Error::usage(format!("{error}; the theme needs a .{extension} file")))?;
    terminal::warn_all(&fetched.warnings);

    let earlier = match path.exists() {
        true => (files::read_text(&path, limits::THEME_BYTES).ok())
            .and_then(|earlier| read(&earlier, &name).ok())
            .filter(|earlier| !earlier.tokens.is_empty())
            .ok_or_else(|| {
                Error::failure(format!(
                    "{name} exists and is no theme; delete it, or pass another file with -o"
                ))
            })?,
        false => Theme::default(),
    };
    show_changes(&earlier, &fetched)?;
    files::save(&path, text.as_bytes())?;
    terminal::note(&format!("Saved {name}. Commit it, and check against it with --tokens {name}."));
    Ok(Exit::Clean)
}

pub fn push(arguments: &ThemeArgs, server: Option<String>, is_confirmed: bool) -> Result<Exit> {
    let mut flags = arguments.flags();
    let mut spec = online_spec(&Config::here(&flags)?)?;
    let named = match &server {
        Some(text) => Some(
            Source { text: text.clone(), base: PathBuf::new() }
                .url()
                .ok_or_else(|| Error::usage("the server must be an HTTP(S) URL"))??,
        ),
        None => only_url(&spec)?,
    };
    let configured = || {
        only_url(
            &Config::here(&Flags { tokens: Vec::new(), ..flags.clone() })
                .ok()?
                .theme_spec()
                .ok()?,
        )
        .ok()?
    };
    let url = named.or_else(configured).ok_or_else(|| {
        Error::usage("there is no server to push to; give its URL: huelint theme push URL")
    })?;
    // With the server among the sources, a header's missing secret is an error.
    flags.tokens.push(url.to_string());
    spec.fetching.headers = Config::here(&flags)?.theme_spec()?.fetching.headers;
    spec.sources.retain(|source| !matches!(source.url(), Some(Ok(own)) if own == url));
    if spec.all_sources().next().is_none() {
        return Err(Error::usage(
            "there are no local tokens to push; pass them with --tokens FILE",
        ));
    }

    let built = export::build_as(&super::load_whole(&spec)?, Format::Themeizer)?;
    super::warn_skipped(&built.skipped);
    let read = |text: &str| from_text(text, &remote::shown(&url), &Naming::default());
    let local = read(&built.text)?;
    if local.tokens.is_empty() {
        return Err(Error::config(
            "the tokens have no colours or gradients, so a push would empty the server's theme",
        ));
    }
    let published = remote::current(&url, &spec.fetching)?
        .map(|text| read(&text))
        .transpose()?
        .unwrap_or_default();
    if !show_changes(&published, &local)? {
        return Ok(Exit::Clean);
    }
    if !is_confirmed
        && !terminal::confirm(&format!("Replace the theme at {}?", remote::shown(&url)))?
    {
        terminal::note("Nothing was pushed.");
        return Ok(Exit::Clean);
    }
    remote::post(&url, &spec.fetching, &built.text)?;
    terminal::note(&format!("Pushed to {}.", remote::shown(&url)));
    Ok(Exit::Clean)
}
