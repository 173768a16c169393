//! Names the themes that are each a file, and picks the reference among them.

use std::path::Path;

use super::candidates::Candidate;
use crate::base::text::words;
use crate::model::lexicon::paths::{PLAIN, SPECIAL};
use crate::model::theme::Scheme;

pub fn is_special(name: &str) -> bool {
    words::split(name).any(|word| SPECIAL.iter().any(|own| word.eq_ignore_ascii_case(own)))
}

fn is_plain(name: &str) -> bool {
    words::split(name).all(|word| PLAIN.contains(&word) || Scheme::in_name(word).is_some())
}

fn words_of(path: &Path) -> Vec<String> {
    words::split(&path.with_extension("").to_string_lossy()).map(str::to_lowercase).collect()
}

/// The words of a path that not all of the others have, as one name.
pub fn distinct_name(path: &Path, others: &[&Candidate]) -> String {
    let mut words = words_of(path);
    words.retain(|word| !others.iter().all(|other| words_of(&other.path).contains(word)));
    words.retain(|word| !["theme", "themes", "skin", "skins", "index"].contains(&word.as_str()));
    words.dedup();
    words.join("-")
}

/// What sets a file apart from the others, without the folders where its own name is enough.
pub fn short_name(member: &Candidate, all: &[&Candidate]) -> String {
    let file = Path::new(member.path.file_name().unwrap_or_default());
    let is_shared = all.iter().any(|other| other.path != member.path && other.path.ends_with(file));
    let name = distinct_name(file, all);
    if is_shared || name.is_empty() { distinct_name(&member.path, all) } else { name }
}

/// Whether the application is dark until this light theme is put on top.
fn lies_beneath(name: &str, dark: &Candidate, light: &Candidate) -> bool {
    let is_called_dark = Scheme::in_name(name) == Some(Scheme::Dark);
    let is_base = is_plain(name)
        || (light.is_among_themes() && !dark.is_among_themes())
        || (dark.covers(light) && !light.covers(dark));
    light.imports(dark) || (is_base && !is_called_dark && !dark.imports(light))
}

/// The reference comes first, and is called `light` or `dark`.
pub fn named<'a>(members: &[&'a Candidate]) -> Vec<(String, &'a Candidate)> {
    let mut themes: Vec<(String, &Candidate)> =
        members.iter().map(|&member| (short_name(member, members), member)).collect();
    let light = themes.iter().find(|(name, _)| name == "light").map(|(_, member)| *member);
    let is_dark = |(name, member): &(String, &Candidate)| {
        let by_values = member.looks_dark || light.is_some_and(|light| member.inverts(light));
        Scheme::in_name(name).map_or(by_values, |scheme| scheme == Scheme::Dark)
    };
    themes.sort_by_cached_key(|theme| {
        let name = &theme.0;
        (
            is_special(name),
            name != "light",
            is_dark(theme),
            !is_plain(name),
            name.len(),
            name.clone(),
        )
    });
    let is_default = |theme: &(String, &Candidate)| {
        is_dark(theme) && lies_beneath(&theme.0, theme.1, themes[0].1)
    };
    let default = themes.iter().position(is_default).filter(|_| !is_dark(&themes[0]));
    themes[..=default.unwrap_or(0)].rotate_right(1);
    let mut taken: Vec<String> = Vec::new();
    for (index, theme) in themes.iter_mut().enumerate() {
        let scheme = if is_dark(theme) { "dark" } else { "light" };
        let name = &mut theme.0;
        let is_only_scheme = is_plain(name) && !taken.iter().any(|own| own == scheme);
        if (index == 0 && (scheme == "light" || default.is_some())) || is_only_scheme {
            scheme.clone_into(name);
        } else if name.is_empty() {
            "default".clone_into(name);
        }
        if taken.contains(name) {
            *name = format!("{name}-{}", index + 1);
        }
        taken.push(name.clone());
    }
    themes
}
