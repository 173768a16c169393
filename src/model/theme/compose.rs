//! Combines layers into modes, and the modes' resolved tokens into a `Theme`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value as Json;

use super::merge::{merge, too_many_tokens};
use super::raw::{Choice, Layer, RawToken, Reading, Tokens};
use super::resolve::{Entry, resolve};
use super::successors::find_successors;
use super::{Caveats, Mode, Scheme, Theme, Token, TokenKind, mistakes};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::text::words::NameStyle;

/// How generated names are spelt.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Naming {
    pub prefix: String,
    pub style: NameStyle,
}

impl Naming {
    pub(super) fn name(&self, token: &RawToken) -> Arc<str> {
        if let Some(name) = &token.name {
            return name.as_str().into();
        }
        self.of_path(&token.path).into()
    }

    pub fn of_path(&self, path: &[String]) -> String {
        let path = path.iter().map(String::as_str).filter(|part| *part != "$root");
        ["--", &self.style.join(std::iter::once(self.prefix.as_str()).chain(path))].concat()
    }
}

/// A mode, and the option that it takes on each axis.
type Combination = (Mode, Vec<usize>);

pub fn compose(mut reading: Reading, naming: &Naming, reference: Option<&str>) -> Result<Theme> {
    let mut combinations = combinations(&mut reading)?;
    let modes: Vec<Mode> = combinations.iter().map(|(mode, _)| mode.clone()).collect();
    combinations[..=Mode::reference(&modes, reference)?].rotate_right(1);

    let mut theme = Theme { warnings: std::mem::take(&mut reading.warnings), ..Theme::default() };
    theme.modes = combinations.iter().map(|(mode, _)| mode.clone()).collect();
    theme.origins = combinations.iter().map(|(_, options)| origins(&reading, options)).collect();
    theme.provided = std::mem::take(&mut reading.provided);
    let mut bytes_left = limits::RESOLVED_BYTES;
    for (index, (mode, options)) in combinations.iter().enumerate() {
        let entries = merge(layers_of(&reading, options), naming, &mut theme.warnings)?;
        add_mode(&mut theme, index, mode.scheme, &entries, &mut bytes_left)?;
    }
    theme.warnings.extend(mistakes::find(&reading, &theme));
    let mut seen = FxHashSet::default();
    theme.warnings.retain(|warning| seen.insert(warning.clone()));
    find_successors(&mut theme);
    theme.index_colors();
    Ok(theme)
}

/// Keeps only the one mode that best fits `name`, for a theme that the config composes.
pub fn narrow_to(mut reading: Reading, name: &str) -> Result<Reading> {
    let (modes, options): (Vec<_>, Vec<_>) = combinations(&mut reading)?.into_iter().unzip();
    let by_scheme = || Mode::find(&modes, Scheme::in_name(name)?.name());
    let chosen = Mode::find(&modes, name).or_else(by_scheme).unwrap_or(0);
    let layers =
        layers_of(&reading, &options[chosen]).map(|layer| Layer { when: None, ..layer.clone() });
    Ok(Reading { layers: layers.collect(), axes: Vec::new(), ..reading })
}

/// Where a mode's own layers are written, or the shared ones if it has none.
fn origins(reading: &Reading, options: &[usize]) -> Vec<String> {
    let has_own = layers_of(reading, options).any(|layer| layer.when.is_some());
    let mut origins = indexmap::IndexSet::new();
    for layer in layers_of(reading, options).filter(|layer| layer.when.is_some() == has_own) {
        let first = layer.content.tokens.iter().find(|token| !token.is_hidden);
        let file =
            first.map(|token| token.about.origin.to_string()).filter(|file| !file.is_empty());
        origins.extend(file.map(|file| layer.place.clone().unwrap_or(file)));
    }
    // "a.css" says nothing beside "a.css at :root".
    let is_bare = |file: &String| origins.iter().any(|own| own.starts_with(&format!("{file} at ")));
    origins.iter().filter(|origin| !is_bare(origin)).cloned().collect()
}

fn layers_of<'a>(reading: &'a Reading, options: &[usize]) -> impl Iterator<Item = &'a Layer> {
    let applies = |when: Choice| options[when.axis] == when.option;
    reading.layers.iter().filter(move |layer| layer.when.is_none_or(applies))
}

fn combinations(reading: &mut Reading) -> Result<Vec<Combination>> {
    place_figma_exports(reading);
    add_root_mode(reading);
    let count =
        reading.axes.iter().fold(1usize, |count, axis| count.saturating_mul(axis.len().max(1)));
    if count > limits::THEME_COMBINATIONS {
        return Err(Error::config(format!(
            "the theme has {count} combinations of modes, and the limit is {}; \
             name the ones you use under `themes` in huelint.json",
            limits::THEME_COMBINATIONS
        )));
    }
    let mut all = vec![(Mode { name: String::new(), scheme: None }, Vec::new())];
    for axis in &reading.axes {
        if axis.is_empty() {
            all.iter_mut().for_each(|(_, options)| options.push(0));
            continue;
        }
        let extend = |(mode, options): Combination| {
            axis.iter().enumerate().map(move |(index, option)| {
                let joint = if mode.name.is_empty() { "" } else { "-" };
                let name = [&mode.name, joint, &option.name].concat();
                (
                    Mode { name, scheme: mode.scheme.or(option.scheme) },
                    [&options[..], &[index]].concat(),
                )
            })
        };
        all = all.into_iter().flat_map(extend).collect();
    }
    if let [(only, _)] = &mut all[..]
        && only.name.is_empty()
    {
        only.name = Mode::UNNAMED.into();
    }
    Ok(all)
}

fn keys(tokens: &Tokens) -> FxHashSet<&str> {
    tokens.tokens.iter().map(|token| token.key.as_str()).collect()
}

/// Whether most of `layer` gives new values to tokens that are `known`.
pub fn redefines(layer: &Tokens, known: &FxHashSet<&str>) -> bool {
    let again = layer.tokens.iter().filter(|token| known.contains(token.key.as_str())).count();
    again > 0 && 2 * again >= layer.tokens.len()
}

/// Exports that define the same tokens are the modes of one collection.
fn place_figma_exports(reading: &mut Reading) {
    let exports: Vec<(usize, Mode, Arc<Tokens>)> = (reading.layers.iter_mut().enumerate())
        .filter_map(|(index, layer)| {
            Some((index, Mode::named(&layer.figma_mode.take()?), layer.content.clone()))
        })
        .collect();
    // The first export of each collection, with its axis and all its modes.
    let mut defaults: Vec<(usize, usize, Vec<Mode>)> = Vec::new();
    for (index, mode, content) in &exports {
        let known = keys(content);
        let siblings: Vec<_> =
            exports.iter().filter(|(_, _, other)| redefines(other, &known)).collect();
        let modes: Vec<Mode> = siblings.iter().map(|(_, mode, _)| mode.clone()).collect();
        if modes.iter().all(|other| other == mode) {
            continue;
        }
        let axis = reading.axis_like(&modes).unwrap_or_else(|| reading.new_axis());
        for sibling in &modes {
            reading.choice(axis, sibling.clone());
        }
        reading.layers[*index].when = Some(reading.choice(axis, mode.clone()));
        if siblings.first().is_some_and(|(first, ..)| first == index) {
            defaults.push((*index, axis, modes));
        }
    }
    // An export does not say which mode is the default, so the first stands in for a missing one.
    for (first, axis, modes) in defaults {
        for option in 0..reading.axes[axis].len().min(limits::THEME_COMBINATIONS + 1) {
            let name = &reading.axes[axis][option].name;
            if !modes.iter().any(|mode| mode.name.eq_ignore_ascii_case(name)) {
                let when = Some(Choice { axis, option });
                reading.layers.push(Layer { when, ..reading.layers[first].clone() });
            }
        }
    }
}

/// `:root` beside `.dark` is a theme of its own, unless a named theme already stands for it.
fn add_root_mode(reading: &mut Reading) {
    let (Some(root), Some(axis)) = (reading.root_mode.take(), reading.axes.first()) else { return };
    let has = |name: &str| axis.iter().any(|mode| mode.name.eq_ignore_ascii_case(name));
    let shared: FxHashMap<&str, &Json> =
        (reading.layers.iter().filter(|layer| layer.when.is_none()))
            .flat_map(|layer| &layer.content.tokens)
            .map(|token| (token.key.as_str(), &token.value))
            .collect();
    // For each named theme and each of the root's tokens that it sets: whether to another value.
    let changes: Vec<Vec<bool>> = (0..axis.len().min(limits::THEME_COMBINATIONS + 1))
        .map(|option| {
            let own = reading
                .layers
                .iter()
                .filter(|layer| layer.when == Some(Choice { axis: 0, option }));
            let tokens = own.flat_map(|layer| &layer.content.tokens);
            tokens
                .filter_map(|token| Some(**shared.get(token.key.as_str())? != token.value))
                .collect()
        })
        .collect();
    let stands_for_root = |(mode, changes): (&Mode, &Vec<bool>)| {
        !changes.contains(&true)
            && mode.scheme.map_or(!changes.is_empty(), |scheme| Some(scheme) == root.scheme)
    };
    let is_only_shared = !changes.iter().flatten().any(|changed| *changed)
        && axis.iter().any(|mode| mode.scheme != Some(Scheme::Dark));
    if shared.is_empty()
        || axis.is_empty()
        || is_only_shared
        || axis.iter().zip(&changes).any(stands_for_root)
        || (has("light") && has("dark"))
    {
        return;
    }
    let mode = if has(&root.name) { Mode::named(Mode::UNNAMED) } else { root };
    reading.axes[0].insert(0, mode);
    let choices = reading.layers.iter_mut().filter_map(|layer| layer.when.as_mut());
    choices.filter(|when| when.axis == 0).for_each(|when| when.option += 1);
}

fn add_mode(
    theme: &mut Theme,
    mode: usize,
    scheme: Option<Scheme>,
    entries: &[Entry],
    bytes_left: &mut usize,
) -> Result<()> {
    let resolved = resolve(entries, scheme, bytes_left)?;
    theme.by_name.reserve(entries.len().saturating_sub(theme.tokens.len()));
    let mut owners: Vec<Option<&Entry>> = vec![None; theme.tokens.len()];
    for (entry, result) in entries.iter().zip(resolved).filter(|(entry, _)| !entry.raw.is_hidden) {
        let (path, about) = (&entry.raw.path, &entry.raw.about);
        let mut warn = |problem: &str| {
            theme.warnings.push(format!("{}: {}: {problem}", about.origin, path.join(".")));
        };
        let (kind, value, caveats) = match result {
            Ok(_) if &*entry.name == "--" => {
                warn("its name has no letter or digit; rename it");
                continue;
            }
            Ok(resolved) => resolved,
            Err(problem) => {
                warn(&format!("{problem}; the token is left out"));
                continue;
            }
        };
        let id = *theme.by_name.entry(entry.name.clone()).or_insert(theme.tokens.len());
        if id == theme.tokens.len() {
            if (id + 1) * theme.modes.len() > limits::TOKEN_VALUES {
                return Err(too_many_tokens());
            }
            let (name, values) = (entry.name.clone(), vec![None; theme.modes.len()]);
            theme.tokens.push(Token {
                name,
                kind,
                path: None,
                about: about.clone(),
                values,
                is_shared: true,
                successor: None,
                caveats: Caveats::default(),
                channels: None,
            });
            theme.tokens[id].set_path(path);
            owners.push(None);
        }
        match owners[id] {
            Some(owner) if owner.source > entry.source => continue,
            Some(owner) if owner.source == entry.source => warn(&format!(
                "it has the CSS name {} like {} in {}, and replaces it; rename one of them",
                entry.name,
                owner.raw.path.join("."),
                owner.raw.about.origin
            )),
            _ => {}
        }
        let token = &mut theme.tokens[id];
        token.caveats.has_namesake |= owners[id].is_some_and(|owner| owner.source == entry.source);
        owners[id] = Some(entry);
        if mode == super::REFERENCE || token.kind == TokenKind::Other {
            (token.kind, token.about) = (kind, about.clone());
            token.set_path(path);
        }
        token.caveats.add(&caveats);
        token.is_shared &= entry.is_shared;
        token.values[mode] = Some(value);
    }
    Ok(())
}
