//! The settings that apply to one stylesheet.

use globset::GlobSet;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::base::color::Color;
use crate::model::finding::{Rule, Severity};
use crate::model::role::Role;
use crate::model::syntax::{NodeId, Sheet};

/// No suggestion is made past this distance, so no fix can be either.
pub const LARGEST_TOLERANCE: f32 = 10.0;

#[derive(Clone, Debug)]
pub struct Settings {
    severities: [Severity; Rule::ALL.len()],
    pub allowed_properties: Vec<GlobSet>,
    pub allowed_colors: Vec<Color>,
    pub prefer: FxHashMap<Color, Preferred>,
    pub tolerance: f32,
    pub keep_fallback: bool,
    pub ignores_disables: bool,
    /// Whether findings carry the evidence for their token.
    pub explains: bool,
    /// The page gets its theme from `theme build`.
    pub builds_css: bool,
    /// `theme build` recolours the literals that are left in the pages' stylesheets.
    pub has_overrides: bool,
    /// For the audit: also those in files that cannot use `var()` at all.
    pub counts_every_literal: bool,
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
            explains: false,
            builds_css: false,
            has_overrides: false,
            counts_every_literal: false,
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

    /// The key for a statement: `.card a { color }`.
    pub fn place_in(sheet: &Sheet, id: NodeId, property: &str) -> String {
        Self::place(&sheet.selector(id), property)
    }

    /// The entry for the place, else for the role, else for any use.
    pub fn token_for(&self, sheet: &Sheet, id: NodeId, property: &str) -> Option<&str> {
        let has_places = self.0.keys().any(|key| key.ends_with('}'));
        if has_places && let Some(token) = self.0.get(&Self::place_in(sheet, id, property)) {
            return Some(token);
        }
        let role = Role::of_property(property).map_or("other", Role::name);
        self.0.get(role).or_else(|| self.0.get(Self::ANY)).map(String::as_str)
    }

    /// Whether a use of the token in this role may have been written from this entry.
    pub fn may_give(&self, token: &str, role: Role) -> bool {
        let is_other_role =
            |key: &str| key != role.name() && key != Self::ANY && !key.ends_with('}');
        self.0.iter().any(|(key, own)| own == token && !is_other_role(key))
    }

    pub fn tokens(&self) -> impl Iterator<Item = &String> {
        self.0.values()
    }

    pub fn insert(&mut self, key: &str, token: &str) -> Result<(), String> {
        let keys = || Role::ALL.map(Role::name).into_iter().chain(["other", Self::ANY]);
        if !key.ends_with('}') && !keys().any(|known| known == key) {
            let closest = crate::base::text::closest(key, keys()).unwrap_or(Self::ANY);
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
    let name = crate::base::text::as_call(written).map_or(written, |(_, inside)| inside.trim());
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
}
