//! Fills in the references between the tokens of one mode.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use super::raw::{MergedToken, Notation, RawToken};
use super::{Caveats, Scheme, TokenKind, Value, modifier, render};
use crate::base::document;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::text::var;
use crate::base::text::{split_parenthesized, split_top_level};

/// A token of one mode, after overriding and before resolving.
pub struct Entry<'a> {
    pub raw: MergedToken<'a>,
    pub name: Arc<str>,
    pub source: usize,
    pub is_shared: bool,
}

type Outcome<T> = std::result::Result<T, String>;

struct Resolved<'a> {
    /// The source's own structure, which a `$ref` may point into.
    json: Cow<'a, Json>,
    kind: TokenKind,
    value: Value,
    /// Roughly the bytes that a copy takes.
    weight: usize,
}

enum State<'a> {
    Waiting,
    Resolving,
    Done(Outcome<Resolved<'a>>),
}

struct Resolver<'a> {
    entries: &'a [Entry<'a>],
    by_key: OnceCell<FxHashMap<&'a str, usize>>,
    by_name: OnceCell<FxHashMap<&'a str, usize>>,
    states: Vec<State<'a>>,
    scheme: Option<Scheme>,
    /// The entries being resolved, outermost first, and the bytes each has copied.
    chain: Vec<(usize, usize)>,
    /// For each entry, its own caveats and those of all that it refers to.
    caveats: Vec<Caveats>,
}

pub fn resolve<'a>(
    entries: &'a [Entry<'a>],
    scheme: Option<Scheme>,
    bytes_left: &mut usize,
) -> Result<impl Iterator<Item = Outcome<(TokenKind, Value, Caveats)>> + use<'a>> {
    let mut resolver = Resolver {
        entries,
        by_key: OnceCell::new(),
        by_name: OnceCell::new(),
        states: entries.iter().map(|_| State::Waiting).collect(),
        scheme,
        chain: Vec::new(),
        caveats: entries.iter().map(|entry| entry.raw.caveats.clone()).collect(),
    };
    for index in 0..entries.len() {
        let weight = resolver.entry(index).map_or(0, |resolved| resolved.weight);
        *bytes_left = bytes_left.checked_sub(weight).ok_or_else(|| {
            Error::config(format!(
                "with its references filled in, the theme is too big: {}",
                limits::too_large(limits::RESOLVED_BYTES)
            ))
        })?;
    }
    Ok(resolver.states.into_iter().zip(resolver.caveats).map(|(state, caveats)| match state {
        State::Done(outcome) => outcome.map(|resolved| (resolved.kind, resolved.value, caveats)),
        State::Waiting | State::Resolving => Err(too_deep()),
    }))
}

fn too_deep() -> String {
    format!("its aliases are nested deeper than the limit of {}", limits::ALIAS_DEPTH)
}

fn weigh(json: &Json) -> usize {
    const NODE: usize = 32;
    NODE + match json {
        Json::String(text) => text.len(),
        Json::Array(items) => items.iter().map(weigh).sum(),
        Json::Object(members) => members.iter().map(|(key, value)| key.len() + weigh(value)).sum(),
        _ => 0,
    }
}

/// The key in a string that is one `{reference}` and nothing else.
fn whole_reference(text: &str) -> Option<&str> {
    text.trim().strip_prefix('{')?.strip_suffix('}').filter(|key| is_key(key))
}

fn is_key(text: &str) -> bool {
    !text.is_empty() && !text.contains(['{', '}', ':', ';', '"'])
}

impl<'a> Resolver<'a> {
    fn entry(&mut self, index: usize) -> Outcome<&Resolved<'a>> {
        if let State::Waiting = self.states[index] {
            if self.chain.len() > limits::ALIAS_DEPTH {
                return Err(too_deep());
            }
            self.states[index] = State::Resolving;
            self.chain.push((index, 0));
            let outcome = self.evaluate(index);
            self.chain.pop();
            self.states[index] = State::Done(outcome);
        }
        match &self.states[index] {
            State::Done(outcome) => outcome.as_ref().map_err(String::clone),
            _ => {
                let cycle = self.chain.iter().map(|link| link.0).skip_while(|&link| link != index);
                let paths: Vec<String> = cycle
                    .chain([index])
                    .map(|link| self.entries[link].raw.path.join("."))
                    .collect();
                Err(format!("its references form a cycle: {}", paths.join(" → ")))
            }
        }
    }

    /// Resolves a token that the current one copies from, counting the copy against the limit.
    fn target(&mut self, index: usize) -> Outcome<&Resolved<'a>> {
        let weight = self.entry(index)?.weight;
        if let Some((current, copied)) = self.chain.last_mut() {
            let inherited = self.caveats[index].clone();
            self.caveats[*current].add(&inherited);
            *copied += weight;
            if *copied > limits::TOKEN_VALUE_BYTES {
                let limit = limits::TOKEN_VALUE_BYTES / 1024;
                return Err(format!("its references expand past the limit of {limit} KiB"));
            }
        }
        self.entry(index)
    }

    fn key(&self, key: &str) -> Option<usize> {
        let keys = || self.entries.iter().enumerate().map(|(i, entry)| (entry.raw.key.as_str(), i));
        self.by_key.get_or_init(|| keys().collect()).get(key).copied()
    }

    fn name(&self, name: &str) -> Option<usize> {
        let names = || self.entries.iter().enumerate().map(|(i, entry)| (&*entry.name, i));
        self.by_name.get_or_init(|| names().collect()).get(name).copied()
    }

    fn reference(&self, key: &str) -> Outcome<usize> {
        let key = key.trim();
        self.key(key)
            .or_else(|| self.key(key.strip_suffix(".value").or(key.strip_suffix(".$value"))?))
            .or_else(|| self.key(&format!("{key}.$root")))
            .ok_or_else(|| format!("it refers to {{{key}}}, which is not defined"))
    }

    /// The token that a `$ref` points at, and the keys left over to look up in its value.
    fn pointer(&self, pointer: &str) -> Outcome<(usize, Vec<String>)> {
        let keys = document::pointer_keys(pointer.split_once('#').map_or("", |(_, part)| part));
        let (path, inner) =
            keys.split_at(keys.iter().position(|key| key == "$value").unwrap_or(keys.len()));
        let index = self
            .key(&path.join("."))
            .ok_or_else(|| format!("it refers to {pointer}, which is not defined"))?;
        Ok((index, inner.get(1..).unwrap_or_default().to_vec()))
    }

    /// The token that the value is a plain alias of.
    fn alias(&self, index: usize) -> Outcome<Option<usize>> {
        let raw = &self.entries[index].raw;
        if let Some(original) = raw.copied_from.as_ref().and_then(|key| self.key(key)) {
            return Ok(Some(original).filter(|&original| original != index));
        }
        match (&raw.value, raw.notation) {
            (_, Notation::Literal) => Ok(None),
            (Json::String(text), _) if let Some(name) = var::name_in(text) => Ok(self.name(name)),
            (_, Notation::Css) => Ok(None),
            (Json::String(text), _) => {
                whole_reference(text).map(|key| self.reference(key)).transpose()
            }
            (value, _) => {
                match value["$ref"].as_str().map(|pointer| self.pointer(pointer)).transpose()? {
                    Some((target, inner)) if inner.is_empty() => Ok(Some(target)),
                    _ => Ok(None),
                }
            }
        }
    }

    fn evaluate(&mut self, index: usize) -> Outcome<Resolved<'a>> {
        let entries = self.entries;
        let raw: &'a RawToken = &entries[index].raw;
        let mut resolved = match self.alias(index)? {
            Some(target) => {
                let Resolved { json, kind, value, weight } = self.target(target)?;
                let alias = (!entries[target].raw.is_hidden).then(|| entries[target].name.clone());
                let (kind, value) = match render::declared_kind(raw.own_type.as_deref()) {
                    Some(own)
                        if own != *kind && (own != TokenKind::Other || value.color.is_some()) =>
                    {
                        render::render(json, raw)?
                    }
                    _ => (*kind, Value { alias, ..value.clone() }),
                };
                Resolved { json: json.clone(), kind, value, weight: *weight }
            }
            None => {
                let json = self.fill(&raw.value, raw.notation)?;
                let (kind, value) = render::render(&json, raw)?;
                Resolved { weight: weigh(&json).max(value.css.len()), json, kind, value }
            }
        };
        if let Some(modify) = &raw.modifier {
            let base = resolved.value.color.ok_or("it has a colour modifier but is no colour")?;
            let color = modifier::apply(base, &*self.fill(modify, raw.notation)?)?;
            resolved.value =
                Value { css: color.to_string(), color: Some(color), alias: None, parts: None };
            resolved.json = Cow::Owned(color.to_string().into());
        }
        Ok(resolved)
    }

    fn fill(&mut self, value: &'a Json, notation: Notation) -> Outcome<Cow<'a, Json>> {
        Ok(Cow::Owned(match value {
            _ if notation == Notation::Literal => return Ok(Cow::Borrowed(value)),
            Json::String(text) if notation != Notation::Css && text.contains('{') => {
                match whole_reference(text) {
                    Some(key) => return Ok(self.target(self.reference(key)?)?.json.clone()),
                    None => self.fill_braces(text)?.into(),
                }
            }
            Json::String(text) if text.contains(var::OPENING) || text.contains("light-dark(") => {
                self.fill_functions(text, notation, 0)?.into()
            }
            Json::Array(items) => {
                let filled =
                    items.iter().map(|item| self.fill(item, notation).map(Cow::into_owned));
                filled.collect::<Outcome<_>>()?
            }
            Json::Object(members) => match value["$ref"].as_str() {
                Some(pointer) => {
                    let (target, inner) = self.pointer(pointer)?;
                    let part = document::descend(&self.target(target)?.json, &inner);
                    part.ok_or_else(|| format!("it refers to {pointer}, which is not defined"))?
                        .clone()
                }
                None => (members.iter())
                    .map(|(key, member)| {
                        Ok((key.clone(), self.fill(member, notation)?.into_owned()))
                    })
                    .collect::<Outcome<_>>()?,
            },
            _ => return Ok(Cow::Borrowed(value)),
        }))
    }

    fn fill_braces(&mut self, text: &str) -> Outcome<String> {
        let mut pieces = text.split('{');
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match piece.split_once('}').filter(|(key, _)| is_key(key)) {
                Some((key, rest)) => {
                    filled.extend([&self.target(self.reference(key)?)?.value.css, rest])
                }
                None => filled.extend(["{", piece]),
            }
        }
        Ok(filled)
    }

    /// Substitutes `var()` and picks the branch of `light-dark()`.
    fn fill_functions(&mut self, text: &str, notation: Notation, depth: usize) -> Outcome<String> {
        if depth > limits::VALUE_NESTING {
            return Err(too_deep());
        }
        let (mut filled, mut rest) = (String::new(), text);
        while let Some(open) = rest.find('(') {
            let function =
                ["var", "light-dark"].into_iter().find(|name| rest[..open].ends_with(name));
            let Some(function) = function else {
                filled.push_str(&rest[..=open]);
                rest = &rest[open + 1..];
                continue;
            };
            let Some((arguments, after)) = split_parenthesized(&rest[open..]) else { break };
            filled.push_str(&rest[..open - function.len()]);
            let first = split_top_level(arguments, b',')[0];
            let second =
                arguments.trim_start()[first.len()..].trim_start().strip_prefix(',').map(str::trim);
            filled += &match (function, self.name(first), second) {
                ("light-dark", _, Some(dark)) if self.scheme == Some(Scheme::Dark) => {
                    self.fill_functions(dark, notation, depth + 1)?
                }
                ("light-dark", ..) => self.fill_functions(first, notation, depth + 1)?,
                (_, Some(target), _) => self.target(target)?.value.css.clone(),
                (_, None, Some(fallback)) => self.fill_functions(fallback, notation, depth + 1)?,
                _ if notation == Notation::Css => {
                    return Err(format!("it refers to {first}, which is not defined"));
                }
                _ => var::shown(arguments),
            };
            rest = after;
        }
        Ok(filled + rest)
    }
}
