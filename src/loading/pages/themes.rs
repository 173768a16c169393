//! How a page is switched to each theme: by the theme's own selector, or by its media query.

use serde::Serialize;

use crate::base::error::Result;
use crate::loading::config::Config;
use crate::model::theme::{Mode, REFERENCE, Theme, Token};
use crate::output::export::{self, Target};

/// As page.js takes it.
#[derive(Serialize)]
pub struct Switch {
    #[serde(skip)]
    pub mode: usize,
    pub name: String,
    selectors: Vec<String>,
    scheme: &'static str,
    /// The browser's `prefers-color-scheme`.
    #[serde(skip)]
    pub preference: &'static str,
    #[serde(skip)]
    pub turns_dark: bool,
    /// The tokens that differ from the reference's; for the reference, none.
    values: Vec<(String, String)>,
}

/// The reference theme comes first. A theme that changes only sizes is left out.
pub fn switches(config: &Config, theme: &Theme, adds_theme: bool) -> Result<Vec<Switch>> {
    let stated = &config.file.verify.switch;
    if let Some(name) = stated.keys().find(|name| Mode::find(&theme.modes, name).is_none()) {
        return Err(config.error(format!(
            "`verify.switch`: there is no theme `{name}`; `huelint theme list` shows them"
        )));
    }
    let target = config.file.build.iter().find(|target| target.is_css());
    let scheme_of = |mode| if theme.looks_dark(mode) { "dark" } else { "light" };
    let mut switches = Vec::new();
    for built in export::switches(theme, target.unwrap_or(&Target::default()))? {
        let mode = built.mode;
        let differs = |token: &&Token| token.value(mode) != token.value(REFERENCE);
        let changed: Vec<&Token> = theme.tokens.iter().filter(differs).collect();
        if mode != REFERENCE && changed.iter().all(|token| token.paint(mode).is_none()) {
            continue;
        }
        let written = scopes_of(theme, mode);
        let mut selectors: Vec<String> = written.iter().map(|own| own.0.to_owned()).collect();
        selectors.retain(|selector| selector.contains(['.', '[']));
        let is_by_query = written.iter().any(|own| own.1)
            || target.map_or(selectors.is_empty(), |target| target.prefers_color_scheme);
        if selectors.is_empty() || target.is_some() || adds_theme {
            selectors.push(built.selector);
        }
        if let Some((_, selector)) =
            stated.iter().find(|(name, _)| Mode::find(&theme.modes, name) == Some(mode))
        {
            selectors = vec![selector.clone()];
        }
        let value = |token: &&Token| Some((token.name.to_string(), token.value(mode)?.css.clone()));
        switches.push(Switch {
            mode,
            name: theme.modes[mode].name.clone(),
            selectors,
            scheme: scheme_of(mode),
            preference: scheme_of(if is_by_query { mode } else { REFERENCE }),
            turns_dark: theme.looks_dark(mode) && !theme.looks_dark(REFERENCE),
            values: changed.iter().filter_map(value).collect(),
        });
    }
    if switches.first().is_none_or(|first| first.mode != REFERENCE) {
        switches.insert(0, Switch::as_it_loads());
    }
    Ok(switches)
}

/// The selectors under which the theme's own CSS sets a mode, each with whether that is inside a
/// query for the system's setting. The config may call the mode `night` where the CSS says `dark`.
fn scopes_of(theme: &Theme, mode: usize) -> Vec<(&str, bool)> {
    let named = |name: &str| -> Vec<(&str, bool)> {
        let own = theme.provided.scopes.iter().filter(|own| own.theme.eq_ignore_ascii_case(name));
        own.map(|own| (own.selector.as_str(), own.is_by_preference)).collect()
    };
    let Mode { name, scheme } = &theme.modes[mode];
    match (named(name), scheme) {
        (found, Some(scheme)) if found.is_empty() => named(scheme.name()),
        (found, _) => found,
    }
}

impl Switch {
    /// For a project that has no theme yet.
    pub fn as_it_loads() -> Self {
        Self {
            mode: REFERENCE,
            name: Mode::UNNAMED.into(),
            selectors: Vec::new(),
            scheme: "light",
            preference: "light",
            turns_dark: false,
            values: Vec::new(),
        }
    }
}
