//! When each mode applies in CSS: under which media query, and under which selector.
//!
//! With `"media": { "desktop": "all", "mobile": "(max-width: 600px)" }`, the mode `dark-mobile` is
//! `.theme-dark` inside that query, and a mode that is just `mobile` is `:root` inside it.

use rustc_hash::FxHashSet;

use super::Target;
use crate::base::error::{Error, Result};
use crate::base::text::{escape, is_name_byte, words};
use crate::model::theme::Theme;

pub struct Breakpoint {
    /// `None` for every width.
    pub query: Option<String>,
    pub themes: Vec<Switch>,
}

pub struct Switch {
    pub mode: usize,
    /// As it stands in a class or an attribute. Empty for a mode that is only a breakpoint.
    pub name: String,
    pub selector: String,
}

/// The themes that a page can choose among.
pub fn switches(theme: &Theme, target: &Target) -> Result<Vec<Switch>> {
    Ok(of(theme, target)?.into_iter().next().map_or_else(Vec::new, |first| first.themes))
}

/// The default first, then the queries in the config's order, so that a later one wins.
pub fn of(theme: &Theme, target: &Target) -> Result<Vec<Breakpoint>> {
    let pattern = target.selector_pattern();
    if !pattern.contains("{name}") {
        return Err(Error::usage("the selector needs {name} in it, as in [data-theme={name}]"));
    }
    let mut unplaced: Vec<usize> = (0..theme.modes.len()).collect();
    let (mut default, mut queried) = (Vec::new(), Vec::new());
    for (key, query) in &target.media {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || " ():,.<>=-/".contains(c);
        if !query.chars().all(is_plain)
            || query.contains("</")
            || query.matches('(').count() != query.matches(')').count()
        {
            return Err(Error::usage(format!(
                "`media`: `{query}` is no media query; write one such as (max-width: 600px)"
            )));
        }
        let mut own = Vec::new();
        unplaced.retain(|&mode| {
            without(&theme.modes[mode].name, key).map(|rest| own.push((mode, rest))).is_none()
        });
        match query.trim() {
            _ if own.is_empty() => {
                return Err(Error::usage(format!(
                    "`media`: no mode is called `{key}`; `huelint theme list` shows them"
                )));
            }
            "" | "all" => default.extend(own),
            query => queried.push((Some(query.to_owned()), own)),
        }
    }
    default.extend(unplaced.into_iter().map(|mode| (mode, theme.modes[mode].name.clone())));
    default.sort();
    let is_plain = target.media.is_empty();
    let groups = std::iter::once((None, default)).chain(queried);
    Ok(groups
        .map(|(query, modes)| Breakpoint { query, themes: named(modes, &pattern, is_plain) })
        .collect())
}

/// `dark-mobile` without `mobile` is `dark`. `None` if the name lacks that part.
fn without(name: &str, part: &str) -> Option<String> {
    let [name, part] = [name, part].map(|text| format!("-{}-", words::kebab(text)));
    name.contains(&part).then(|| name.replacen(&part, "-", 1).trim_matches('-').to_owned())
}

fn named(modes: Vec<(usize, String)>, pattern: &str, needs_name: bool) -> Vec<Switch> {
    let mut taken = FxHashSet::default();
    let switch = |(mode, written): (usize, String)| {
        let mut name =
            if written.bytes().all(is_name_byte) { written } else { words::kebab(&written) };
        while (name.is_empty() && needs_name) || !taken.insert(name.clone()) {
            name += &format!("-{mode}");
        }
        let escaped = escape::css_name(&name);
        // A leading digit would make an unquoted attribute value or a bare class invalid.
        let escaped = match escaped.as_bytes() {
            [digit @ b'0'..=b'9', ..] if !pattern.contains("-{name}") => {
                format!("\\{digit:06x}{}", &escaped[1..])
            }
            _ => escaped.into_owned(),
        };
        Switch { mode, selector: pattern.replace("{name}", &escaped), name }
    };
    modes.into_iter().map(switch).collect()
}
