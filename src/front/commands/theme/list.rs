//! `huelint theme list`

use crate::base::error::{Exit, Result};
use crate::base::paint::{CAUTION, Paint};
use crate::base::text::{counted, escape};
use crate::front::cli::{TextOrJson, ThemeArgs};
use crate::loading::config::Config;
use crate::model::theme::REFERENCE;
use crate::model::theme::Theme;
use crate::output::export;
use crate::output::report::human::values_by_theme;
use crate::platform::terminal;

pub fn run(arguments: &ThemeArgs, format: TextOrJson) -> Result<Exit> {
    let theme = super::load(&Config::here(&arguments.flags())?.theme_spec()?)?;
    theme.warnings.iter().for_each(|warning| terminal::warn(warning));
    terminal::print(match format {
        TextOrJson::Json => export::list_as_json(&theme),
        TextOrJson::String => table(&theme, terminal::stdout_paint()),
    })?;
    Ok(Exit::Clean)
}

/// `dark: from theme.css at .dark`
pub fn describe_origin(mode: &str, origins: &[String]) -> String {
    const MOST_SHOWN: usize = 3;
    let mut shown = origins[..origins.len().min(MOST_SHOWN)].join(", ");
    if origins.len() > MOST_SHOWN {
        shown += &format!(" and {} more", origins.len() - MOST_SHOWN);
    }
    format!("{mode}: from {shown}")
}

fn table(theme: &Theme, paint: Paint) -> String {
    const WIDEST_NAME: usize = 48;
    let width = theme
        .tokens
        .iter()
        .map(|token| token.name.chars().count())
        .max()
        .unwrap_or(0)
        .min(WIDEST_NAME);
    let mut output = String::new();
    for token in &theme.tokens {
        let values = match token.value(REFERENCE).filter(|_| token.is_same_in_every_mode()) {
            Some(value) => paint.swatch(value.color) + &escape::terminal(&value.shown()),
            None => values_by_theme(theme, token, paint, usize::MAX),
        };
        let mark = if token.is_deprecated() {
            paint.styled(CAUTION, "  deprecated")
        } else {
            String::new()
        };
        output += &format!("{:width$}  {values}{mark}\n", escape::terminal(&token.name));
    }
    let modes: Vec<&str> = theme.modes.iter().map(|mode| mode.name.as_str()).collect();
    let (tokens, themes) = (counted(theme.tokens.len(), "token"), counted(modes.len(), "theme"));
    output += &format!("\n{tokens} in {themes}: {}\n", escape::terminal(&modes.join(", ")));
    for (mode, origins) in modes.iter().zip(&theme.origins) {
        output += &format!("  {}\n", escape::terminal(&describe_origin(mode, origins)));
    }
    output
}
