//! Combines layers into modes, and the modes' resolved tokens into a `Theme`.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde_json::Value as Json;

use super::raw::{Choice, Extension, Layer, MergedToken, Notation, RawToken, Reading, Tokens};
use super::resolve::{Entry, resolve};
use super::successors::find_successors;
use super::{Caveats, Mode, Scheme, Theme, Token, TokenKind};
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
    fn name(&self, token: &RawToken) -> Arc<str> {
        if let Some(name) = &token.name {
            return name.as_str().into();
        }
        let path = token.about.path.iter().map(String::as_str).filter(|part| *part != "$root");
        ["--", &self.style.join(std::iter::once(self.prefix.as_str()).chain(path))].concat().into()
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
    origins.into_iter().collect()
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
    for (index, mode, content) in &exports {
        let known = keys(content);
        let siblings = exports.iter().filter(|(_, _, other)| redefines(other, &known));
        let modes: Vec<Mode> = siblings.map(|(_, mode, _)| mode.clone()).collect();
        if modes.iter().any(|other| other != mode) {
            let axis = reading.axis_for(&modes);
            reading.layers[*index].when = Some(reading.choice(axis, mode.clone()));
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

type Merged<'a> = IndexMap<Cow<'a, str>, (MergedToken<'a>, &'a Layer), FxBuildHasher>;

fn merge<'a>(
    layers: impl Iterator<Item = &'a Layer>,
    naming: &Naming,
    warnings: &mut Vec<String>,
) -> Result<Vec<Entry<'a>>> {
    let (mut merged, mut extensions) = (Merged::default(), Vec::new());
    for layer in layers {
        extensions.extend(&layer.content.extensions);
        merged.reserve(layer.content.tokens.len());
        for token in &layer.content.tokens {
            if token.value.is_null() && token.notation == Notation::Css {
                merged.shift_remove(token.key.as_str());
                continue;
            }
            let mut next = MergedToken::Borrowed(token);
            if token.merges
                && token.value.is_object()
                && let Some((earlier, _)) = merged.get(token.key.as_str())
            {
                let value = deep_merge(&earlier.value, &token.value);
                next = MergedToken::Made(Box::new(RawToken { value, ..token.clone() }));
            }
            merged.insert(Cow::Borrowed(&token.key), (next, layer));
        }
    }
    apply_extensions(&mut merged, extensions, warnings);
    if merged.len() > limits::TOKENS {
        return Err(too_many_tokens());
    }
    let entry = |(raw, layer): (MergedToken<'a>, &Layer)| Entry {
        name: naming.name(&raw),
        raw,
        source: layer.source,
        is_shared: layer.when.is_none(),
    };
    Ok(merged.into_values().map(entry).collect())
}

fn too_many_tokens() -> Error {
    Error::config(format!(
        "the theme is past the limit of {} tokens or {} values in all its modes; load fewer files",
        limits::TOKENS,
        limits::TOKEN_VALUES
    ))
}

fn deep_merge(earlier: &Json, later: &Json) -> Json {
    let (Json::Object(earlier), Json::Object(members)) = (earlier, later) else {
        return later.clone();
    };
    let mut merged = earlier.clone();
    for (key, value) in members {
        let value = earlier.get(key).map_or_else(|| value.clone(), |old| deep_merge(old, value));
        merged.insert(key.clone(), value);
    }
    Json::Object(merged)
}

/// Copies each base group's tokens into the groups that extend it, bases first.
fn apply_extensions<'a>(
    merged: &mut Merged<'a>,
    mut pending: Vec<&Extension>,
    warnings: &mut Vec<String>,
) {
    let overlap = |a: &[String], b: &[String]| a.starts_with(b) || b.starts_with(a);
    let mut report = |extension: &Extension, problem: &str| {
        let Extension { group, base, origin } = extension;
        warnings.push(format!(
            "{origin}: {}: it extends {}, {problem}",
            group.join("."),
            base.join(".")
        ));
    };
    // Inner groups go first, so that what they inherit outranks what an outer group brings.
    pending.sort_by_key(|extension| std::cmp::Reverse(extension.group.len()));
    pending.truncate(limits::THEME_FILES);
    while let Some(ready) = (pending.iter())
        .position(|extension| !pending.iter().any(|other| overlap(&other.group, &extension.base)))
        .filter(|_| merged.len() <= limits::TOKENS)
    {
        let extension = pending.remove(ready);
        let inherit = |(token, layer): &(MergedToken, &'a Layer)| {
            // A `$ref` to one token leaves nothing of its path, and so copies that token.
            let path =
                [&extension.group, token.about.path.strip_prefix(&extension.base[..])?].concat();
            let mut copy = RawToken { key: path.join("."), name: None, ..RawToken::clone(token) };
            copy.about_mut().path = path;
            Some((copy, *layer))
        };
        let inherited: Vec<_> = merged.values().filter_map(inherit).collect();
        if inherited.is_empty() {
            report(extension, "which is not defined");
        }
        for (token, layer) in inherited {
            merged
                .entry(token.key.clone().into())
                .or_insert((MergedToken::Made(Box::new(token)), layer));
        }
    }
    pending.into_iter().for_each(|extension| report(extension, "which leads back to it"));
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
        let about = &entry.raw.about;
        let mut warn = |problem: &str| {
            theme.warnings.push(format!("{}: {}: {problem}", about.origin, about.path.join(".")));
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
                about: about.clone(),
                values,
                is_shared: true,
                successor: None,
                caveats: Caveats::default(),
                channels: None,
            });
            owners.push(None);
        }
        match owners[id] {
            Some(owner) if owner.source > entry.source => continue,
            Some(owner) if owner.source == entry.source => warn(&format!(
                "it has the CSS name {} like {} in {}, and replaces it; rename one of them",
                entry.name,
                owner.raw.about.path.join("."),
                owner.raw.about.origin
            )),
            _ => {}
        }
        owners[id] = Some(entry);
        let token = &mut theme.tokens[id];
        if mode == super::REFERENCE || token.kind == TokenKind::Other {
            (token.kind, token.about) = (kind, about.clone());
        }
        token.caveats.add(&caveats);
        token.is_shared &= entry.is_shared;
        token.values[mode] = Some(value);
    }
    Ok(())
}
