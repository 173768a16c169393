//! `huelint theme derive dark`

use std::path::Path;

use jsonc_parser::cst::{CstInputValue, CstObject};
use serde_json::json;

use crate::base::color::Color;
use crate::base::error::{Error, Exit, Result};
use crate::base::text::words::NameStyle;
use crate::base::text::{counted, var};
use crate::base::{document, paths};
use crate::front::cli::{FileArgs, ThemeArgs};
use crate::front::commands::audit::survey;
use crate::front::commands::init::from_styles::list_images;
use crate::judging::choose::Chooser;
use crate::loading::config::{self, Config, Flags, edit};
use crate::model::settings::variable_name;
use crate::model::theme::{DTCG_EXTENSION, Mode, REFERENCE, Theme, Token};
use crate::output::audit::FileSurvey;
use crate::output::compare::contrast::infer_pairs;
use crate::output::dark::derived_value;
use crate::output::dark::of_tokens::derive_missing;
use crate::platform::terminal::{self, note};

const FILE_NAME: &str = "dark.tokens.json";

pub fn run(arguments: &ThemeArgs) -> Result<Exit> {
    let (config, theme) = super::configured(arguments)?;
    if theme.looks_dark(REFERENCE) {
        return Err(Error::usage(
            "the reference theme is dark already; name a light one with --theme",
        ));
    }
    let own_config = config.path.clone().filter(|_| config.is_own);
    if own_config.is_some() && !arguments.tokens.is_empty() {
        return Err(Error::usage(
            "the dark theme is added to the config's tokens; leave out --tokens",
        ));
    }
    let files = FileArgs {
        paths: vec![config.root.clone()],
        allow_empty_input: true,
        ..FileArgs::default()
    };
    let survey = survey(&files, arguments.flags())?;
    let dark = Mode::find(&theme.modes, "dark");
    let derived =
        derive_missing(&theme, dark, &survey.files, &pairs(&config, &theme, &survey.files));
    if derived.values.is_empty() {
        note("Every colour with a known role has a dark value. Nothing was written.");
        return Ok(survey.exit);
    }

    let path = config.root.join(FILE_NAME);
    let mut added = 0;
    edit::update(&path, "{}\n", |root| {
        added = derived.values.iter().filter(|(token, color)| add(root, token, *color)).count();
    })?;
    let config_path = own_config.unwrap_or_else(|| config.root.join(config::FILE_NAME));
    let starter = edit::starter(&config).0;
    if !theme.files.contains(&path) {
        let sources = if config_path.exists() {
            json!(config.file.tokens.all())
        } else {
            starter["tokens"].clone()
        };
        edit::update(&config_path, &document::pretty(&starter), |root| {
            list_as_dark(root, &config, &theme, &sources, dark)
        })?;
    }
    note(&format!("Wrote {} to {}.", counted(added, "dark value"), paths::display(&path)));
    warn_if_not_read(&config_path, arguments, &derived.values)?;
    if !derived.without_role.is_empty() {
        let names: Vec<&str> =
            derived.without_role.iter().take(10).map(|token| &*token.name).collect();
        let count = counted(derived.without_role.len(), "colour");
        note(&format!(
            "Left as they are, since nothing tells their role: {count}, such as {}.",
            names.join(", ")
        ));
    }
    list_images(&survey.files);
    note(
        "Next: `huelint theme build` writes the CSS, and `huelint theme contrast` checks both themes.",
    );
    Ok(survey.exit)
}

/// The pairs that the config lists, that names announce, and that the stylesheets have.
fn pairs(config: &Config, theme: &Theme, files: &[FileSurvey]) -> Vec<[String; 2]> {
    let inferred = infer_pairs(theme, &Chooser::new(theme).prefix);
    let as_css = |written: &String| {
        if Color::parse(written).is_some() {
            written.clone()
        } else {
            var::write(&variable_name(written))
        }
    };
    let listed = config.file.contrast.pairs.iter().chain(&inferred);
    let listed = listed.map(|pair| [as_css(&pair.text), as_css(&pair.background)]);
    listed.chain(files.iter().flat_map(|file| file.pairs.iter().cloned())).collect()
}

/// Adds the token under the key that overrides it, unless the file has it already.
fn add(root: &CstObject, token: &Token, color: Color) -> bool {
    let is_from_stylesheet =
        crate::model::syntax::Syntax::is_known(Path::new(&*token.about.origin));
    let path =
        if is_from_stylesheet { vec![token.name.to_string()] } else { token.path().into_owned() };
    let Some((key, groups)) = path.split_last() else { return false };
    let group = groups.iter().fold(root.clone(), |group, name| group.object_value_or_set(name));
    if group.get(key).is_some() {
        return false;
    }
    let mut node = derived_value(color);
    if NameStyle::Kebab.join(path.iter().map(String::as_str)) != token.name[2..] {
        node["$extensions"][DTCG_EXTENSION]["name"] = json!(&*token.name);
    }
    group.append(key, edit::input(&node));
    true
}

fn list_as_dark(
    root: &CstObject,
    config: &Config,
    theme: &Theme,
    sources: &serde_json::Value,
    dark: Option<usize>,
) {
    let dark_name = dark.map_or("dark", |dark| &theme.modes[dark].name);
    let is_unnamed = matches!(&theme.modes[..], [only] if only.name == Mode::UNNAMED);
    let themes = root.object_value_or_set("themes");
    let mut layers = match config
        .file
        .themes
        .get(dark_name)
        .or(config.file.themes.get(&theme.modes[REFERENCE].name))
    {
        Some(own) => json!(own.all()),
        None if is_unnamed => {
            edit::set(&themes, "light", CstInputValue::Array(Vec::new()));
            json!([])
        }
        // The sources name their own themes, so each theme takes its own part of them.
        None => {
            theme
                .modes
                .iter()
                .for_each(|mode| edit::set(&themes, &mode.name, edit::input(sources)));
            edit::set(root, "tokens", CstInputValue::Array(Vec::new()));
            sources.clone()
        }
    };
    layers.as_array_mut().into_iter().for_each(|layers| layers.push(FILE_NAME.into()));
    edit::set(&themes, dark_name, edit::input(&layers));
}

fn warn_if_not_read(
    config_path: &Path,
    arguments: &ThemeArgs,
    values: &[(&Token, Color)],
) -> Result<()> {
    let flags =
        Flags { config: Some(config_path.to_owned()), tokens: Vec::new(), ..arguments.flags() };
    let theme = super::load(&Config::here(&flags)?.theme_spec()?)?;
    let dark = Mode::find(&theme.modes, "dark");
    for (token, color) in values {
        if theme.token(&token.name).zip(dark).and_then(|(token, dark)| token.color(dark))
            != Some(*color)
        {
            terminal::warn(&format!(
                "{} keeps another dark value than the derived {color}",
                token.name
            ));
        }
    }
    Ok(())
}
