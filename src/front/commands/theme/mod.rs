//! `huelint theme …`

pub mod build;
mod codemod;
mod collapse;
mod contrast;
mod derive;
mod diff;
mod for_page;
pub mod list;
mod rename;
mod sync;
pub mod verify;

use crate::base::error::{Error, Exit, Result};
use crate::front::cli::{ThemeArgs, ThemeCommand};
use crate::loading::config::Config;

use crate::loading::theme::{self, ThemeSpec};
use crate::model::theme::Theme;
use crate::platform::terminal::{self, Progress};

pub fn run(command: ThemeCommand) -> Result<Exit> {
    match command {
        ThemeCommand::List { formatter, theme } => list::run(&theme, formatter),
        ThemeCommand::Build(arguments) => build::run(&arguments),
        ThemeCommand::Derive { theme, .. } => derive::run(&theme),
        ThemeCommand::Collapse(arguments) => collapse::run(&arguments),
        ThemeCommand::Rename(arguments) => rename::run(&arguments),
        ThemeCommand::Diff(arguments) => diff::run(&arguments),
        ThemeCommand::Contrast { level, formatter, theme } => {
            contrast::run(&theme, level, formatter)
        }
        ThemeCommand::Verify(arguments) => verify::run(&arguments),
        ThemeCommand::ForPage { theme } => for_page::run(&theme),
        ThemeCommand::Pull { output_file, theme } => sync::pull(&theme, output_file),
        ThemeCommand::Push { server, yes, theme } => sync::push(&theme, server, yes),
    }
}

fn load(spec: &ThemeSpec) -> Result<Theme> {
    let _progress = Progress::start();
    theme::load(spec)
}

/// For commands whose result would silently lack the tokens of a file that could not be read.
fn load_whole(spec: &ThemeSpec) -> Result<Theme> {
    let theme = load(spec)?;
    terminal::warn_all(&theme.warnings);
    if theme.is_partial {
        Err(Error::config("a file of the theme could not be read; mend it first"))
    } else {
        Ok(theme)
    }
}

fn warn_skipped(skipped: &[String]) {
    skipped.iter().for_each(|token| terminal::warn(token));
}

fn configured(arguments: &ThemeArgs) -> Result<(Config, Theme)> {
    let config = Config::here(&arguments.flags())?;
    let theme = load_whole(&config.theme_spec()?)?;
    Ok((config, theme))
}
