//! Writes down which themes there are, and which is the reference, where the files alone would be
//! read otherwise.
//!
//! ```text
//! vars.css   :root { … } .dark { … }       "themes": { "light": ["vars.css"], "dark": ["vars.css"],
//! moss.css   .dark { … }                               "dark-moss": ["vars.css", "moss.css"] }
//!
//! site.css   :root { dark } .light { … }   "theme": "default"
//! ```

use std::path::Path;

use indexmap::IndexMap;

use super::Proposal;
use super::candidates::Candidate;
use super::skins::is_special;
use crate::loading::theme;
use crate::model::theme::{Mode, REFERENCE, Theme};

pub fn arrange(proposal: &mut Proposal, members: &[&Candidate], root: &Path) {
    let shared = Proposal { tokens: proposal.tokens.clone(), ..Proposal::default() };
    let shared = theme::load(&shared.spec(root)).ok().filter(|theme| theme.modes.len() > 1);
    let has_own_reference = proposal.themes.first().is_some_and(|(_, layers)| !layers.is_empty());
    let mut reference = proposal.themes.keys().next().cloned();
    if let Some(shared) = shared {
        if !has_own_reference {
            reference = Some(shared.modes[default_mode(&shared, members)].name.clone());
        }
        let whole: Vec<&Mode> =
            shared.modes.iter().filter(|mode| !is_fragment(mode, &shared.modes)).collect();
        if !proposal.themes.is_empty() || whole.len() < shared.modes.len() {
            spell_out(proposal, &whole);
        }
        if proposal.themes.is_empty() {
            proposal.theme = reference.filter(|name| *name != shared.modes[REFERENCE].name);
            return;
        }
    }
    let modes: Vec<Mode> = proposal.themes.keys().map(|name| Mode::named(name)).collect();
    let usual = modes.get(Mode::find(&modes, "light").unwrap_or(0));
    proposal.theme = reference.filter(|name| {
        proposal.themes.contains_key(name) && usual.is_some_and(|mode| mode.name != *name)
    });
}

/// The theme that people see before they choose one: that whose values are on `:root`.
fn default_mode(theme: &Theme, members: &[&Candidate]) -> usize {
    let modes = || (0..theme.modes.len()).filter(|&mode| !is_special(&theme.modes[mode].name));
    let size =
        |mode: usize| theme.tokens.iter().filter(|token| token.value(mode).is_some()).count();
    let usual =
        modes().find(|&mode| mode == REFERENCE || !theme.looks_dark(mode)).unwrap_or(REFERENCE);
    // The reader gives `:root` this name when `.light` changes it.
    let root = modes().find(|&mode| theme.modes[mode].name == Mode::UNNAMED);
    if let Some(root) = root.filter(|&root| 5 * size(root) >= 4 * size(usual)) {
        return root;
    }
    // Of the colours that a theme sets: how many differ from those on `:root`, and how many there are.
    let changes = |mode: usize| -> (usize, usize) {
        let name = &theme.modes[mode].name;
        let pairs = members.iter().flat_map(|own| members.iter().map(move |base| (own, base)));
        let set = members.iter().filter_map(|own| Some(own.by_theme.get(name)?.len()));
        (pairs.map(|(own, base)| own.changes_in(name, base)).sum(), set.sum())
    };
    let (changed, set) = changes(usual);
    let is_on_root = |&mode: &usize| {
        let (own_changed, own_set) = changes(mode);
        (theme.looks_dark(mode) || 2 * own_set >= set) && 4 * own_changed < changed
    };
    let on_root = modes().filter(is_on_root).min_by_key(|&mode| changes(mode).0);
    on_root.filter(|_| 2 * changed >= set).unwrap_or(usual)
}

/// `candy` beside `candy-light` and `candy-dark` only holds what those share.
fn is_fragment(mode: &Mode, all: &[Mode]) -> bool {
    let has_side = |side: &&str| {
        let names = [format!("{}-{side}", mode.name), format!("{side}-{}", mode.name)];
        all.iter().any(|other| names.contains(&other.name))
    };
    ["light", "dark"].iter().all(has_side)
}

/// Moves the shared files from `tokens` into each entry of `themes`. Left in `tokens`, their light
/// and dark would be combined with every entry. Under `themes`, a file gives only the theme that
/// the entry's name asks for.
fn spell_out(proposal: &mut Proposal, modes: &[&Mode]) {
    let shared = std::mem::take(&mut proposal.tokens);
    let mut own = std::mem::take(&mut proposal.themes);
    let usual = own.values().next().cloned().unwrap_or_default();
    own.retain(|_, layers| !layers.is_empty());
    let mut themes: IndexMap<String, Vec<String>> = IndexMap::new();
    for mode in modes {
        themes.insert(mode.name.clone(), [&shared[..], &usual].concat());
    }
    for (name, layers) in own {
        themes.insert(name, [&shared[..], &layers].concat());
    }
    proposal.themes = themes;
}
