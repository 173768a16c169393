//! The settings that apply to one stylesheet.

use globset::GlobSet;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::file::{Override, Preference};
use crate::choose::{Role, Usage};
use crate::color::Color;
use crate::finding::{Rule, Severity};

/// No suggestion is made past this distance, so no fix can be either.
pub const LARGEST_TOLERANCE: f32 = 10.0;

#[derive(Clone, Debug)]
pub struct Settings {
    severities: [Severity; Rule::ALL.len()],
    allowed_properties: Vec<GlobSet>,
    pub allowed_colors: Vec<Color>,
    pub prefer: FxHashMap<Color, Preferred>,
    pub tolerance: f32,
    pub keep_fallback: bool,
    pub ignores_disables: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            severities: Rule::ALL.map(Rule::default_severity),
            allowed_properties: Vec::new(),
            allowed_colors: Vec::new(),
            prefer: FxHashMap::default(),
            tolerance: 0.0,
            keep_fallback: false,
            ignores_disables: false,
        }
    }
}

/// One colour's entry in the `prefer` map.
#[derive(Clone, Debug, Default)]
pub struct Preferred(IndexMap<String, String>);

impl Preferred {
    pub const ANY: &str = "any";

    /// The key for one place.
    pub fn place(selector: &str, property: &str) -> String {
        format!("{selector} {{ {property} }}").trim_start().to_owned()
    }

    pub fn token_for(&self, usage: &Usage) -> Option<&str> {
        let has_places = self.0.keys().any(|key| key.ends_with('}'));
        let at_place = has_places
            .then(|| self.0.get(&Self::place(&usage.selector(), usage.property)))
            .flatten();
        let in_role = || self.0.get(usage.roles().0.map_or("other", Role::name));
        at_place.or_else(in_role).or_else(|| self.0.get(Self::ANY)).map(String::as_str)
    }

    pub fn tokens(&self) -> impl Iterator<Item = &String> {
        self.0.values()
    }

    pub fn insert(&mut self, key: &str, token: &str) -> Result<(), String> {
        let keys = || Role::ALL.map(Role::name).into_iter().chain(["other", Self::ANY]);
        if !key.ends_with('}') && !keys().any(|known| known == key) {
            let closest = crate::text::closest(key, keys()).unwrap_or(Self::ANY);
            return Err(format!(
                "`prefer`: `{key}` is no role and no `selector {{ property }}`; did you mean `{closest}`?"
            ));
        }
        self.0.insert(key.to_owned(), variable_name(token));
        Ok(())
    }
}

/// `brand`, `--brand` and `var(--brand)` all mean `--brand`.
pub fn variable_name(written: &str) -> String {
    let name = crate::text::as_call(written).map_or(written, |(_, inside)| inside.trim());
    format!("--{}", name.strip_prefix("--").unwrap_or(name))
}

impl Settings {
    pub fn severity(&self, rule: Rule) -> Severity {
        self.severities[rule as usize]
    }

    pub fn set_severity(&mut self, rule: Rule, severity: Severity) {
        self.severities[rule as usize] = severity;
    }

    pub fn is_on(&self, rule: Rule) -> bool {
        self.severity(rule) != Severity::Off
    }

    pub fn allows_property(&self, property: &str) -> bool {
        self.allowed_properties.iter().any(|globs| globs.is_match(property))
    }

    pub(super) fn apply(&mut self, layer: &Override) -> Result<(), String> {
        let color = |key: &str, written: &str| {
            Color::parse(written).ok_or_else(|| format!("`{key}`: `{written}` is not a colour"))
        };
        layer.rules.iter().for_each(|(&rule, &severity)| self.set_severity(rule, severity));
        for written in layer.allow_colors.all() {
            self.allowed_colors.push(color("allowColors", written)?);
        }
        if !layer.allow_properties.all().is_empty() {
            let lower = |name: &String| {
                if name.starts_with("--") { name.clone() } else { name.to_lowercase() }
            };
            let names: Vec<String> = layer.allow_properties.all().iter().map(lower).collect();
            let globs = crate::files::glob_set(names.iter().map(String::as_str));
            self.allowed_properties
                .push(globs.map_err(|cause| format!("`allowProperties`: {cause}"))?);
        }
        for (written, preference) in &layer.prefer {
            let preferred = self.prefer.entry(color("prefer", written)?).or_default();
            match preference {
                Preference::Always(token) => preferred.insert(Preferred::ANY, token)?,
                Preference::ByUse(tokens) => {
                    tokens.iter().try_for_each(|(key, token)| preferred.insert(key, token))?
                }
            }
        }
        self.tolerance = layer.tolerance.unwrap_or(self.tolerance);
        self.keep_fallback = layer.keep_fallback.unwrap_or(self.keep_fallback);
        if !(0.0..=LARGEST_TOLERANCE).contains(&self.tolerance) {
            return Err(format!("`tolerance` must be from 0 to {LARGEST_TOLERANCE}"));
        }
        Ok(())
    }
}
