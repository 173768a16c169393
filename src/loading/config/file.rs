//! The shape of `huelint.json`. The doc comments here are the descriptions in its JSON Schema.

use indexmap::IndexMap;
use serde::{Deserialize, Deserializer};
use serde_json::Value as Json;

use super::spelling;
use crate::base::text::words::NameStyle;
use crate::model::finding::{Rule, Severity};
use crate::output::compare::contrast::{Level, Pair};
use crate::output::export::Target;

pub const VERSION: u64 = 1;

/// Configuration for huelint. Paths are relative to this file.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[cfg_attr(test, schemars(title = "huelint.json"))]
pub struct ConfigFile {
    /// The JSON Schema, for editors.
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    /// The version of this format.
    #[serde(rename = "version")]
    #[cfg_attr(test, schemars(range(min = 1, max = 1)))]
    _version: Option<u64>,
    /// Files, folders, globs or URLs that hold the theme. A later one wins.
    pub tokens: Strings,
    /// Named themes, each with its own layers on top of `tokens`.
    pub themes: IndexMap<String, Strings>,
    /// The theme whose values literals are compared with.
    pub theme: Option<String>,
    /// Goes before every generated variable name.
    pub prefix: String,
    /// How generated variable names are spelt.
    pub name_style: NameStyle,
    /// HTTP headers for the theme's URLs. `${NAME}` is read from the environment.
    #[cfg_attr(test, schemars(with = "Option<IndexMap<String, String>>"))]
    pub headers: Json,
    /// Minutes until a fetched theme is checked again; null means never.
    #[serde(deserialize_with = "present")]
    #[cfg_attr(test, schemars(with = "Option<f64>"))]
    pub revalidate: Option<Option<f64>>,
    /// Seconds to wait for the theme's server.
    pub timeout: Option<f64>,
    /// Files to skip, in .gitignore syntax.
    pub ignore: Strings,
    /// The severity of each rule.
    pub rules: IndexMap<Rule, Severity>,
    /// Colours that are never reported, in any notation.
    pub allow_colors: Strings,
    /// Properties whose colours are never reported; `*` is a wildcard.
    pub allow_properties: Strings,
    /// The token for a colour: one name, or names by role or by `selector { property }`.
    pub prefer: IndexMap<String, Preference>,
    /// Fix a colour to a token that is at most this far away (CIEDE2000).
    pub tolerance: Option<f32>,
    /// Keep the literal as the fallback: `var(--brand, #2457d6)`.
    pub keep_fallback: Option<bool>,
    /// Rewrite uses of Sass, Less and Stylus variables that are provably one colour.
    pub follow_variables: bool,
    /// Globs for the Sass, Less and Stylus files that are compiled. By default, all that could be.
    pub entries: Strings,
    /// Also check JavaScript and TypeScript: style templates, style objects and inline SVG.
    pub scripts: bool,
    /// Also check Tailwind's classes with arbitrary colours, such as `bg-[#2457d6]`.
    pub tailwind: bool,
    /// Also check the styles in server templates, such as ERB, Twig, Jinja, Blade and PHP.
    pub templates: bool,
    /// Files that are only ever on pages with the theme, in .gitignore syntax; `!` says the opposite.
    pub reach: Strings,
    /// Settings for some files only. A later entry wins.
    pub overrides: Vec<Override>,
    /// The files that `huelint theme build` writes.
    pub build: Vec<Target>,
    /// The pairs that `huelint theme contrast` checks.
    pub contrast: Contrast,
    /// The pages that `huelint theme verify` opens.
    pub verify: Verify,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Override {
    /// Globs for the files that this applies to.
    pub files: Strings,
    #[serde(default)]
    pub rules: IndexMap<Rule, Severity>,
    /// Added to the top-level list.
    #[serde(default)]
    pub allow_colors: Strings,
    /// Added to the top-level list.
    #[serde(default)]
    pub allow_properties: Strings,
    #[serde(default)]
    pub prefer: IndexMap<String, Preference>,
    pub tolerance: Option<f32>,
    pub keep_fallback: Option<bool>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Contrast {
    pub level: Level,
    /// Without any, pairs are inferred from the tokens' names.
    pub pairs: Vec<Pair>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Verify {
    /// URLs, HTML files, folders or globs.
    pub pages: Strings,
    /// HTTP headers for those URLs' origins. `${NAME}` is read from the environment.
    pub headers: IndexMap<String, String>,
    /// Cookies for those URLs' origins. `${NAME}` is read from the environment.
    pub cookies: IndexMap<String, String>,
    /// For a theme, the selector that turns it on, where the theme's own CSS does not say.
    pub switch: IndexMap<String, String>,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged, expecting = "expected a token's name, or an object of names by role")]
pub enum Preference {
    Always(String),
    ByUse(IndexMap<String, String>),
}

/// One string or a list of them.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged, expecting = "expected a string or a list of strings")]
pub enum Strings {
    One(String),
    Many(Vec<String>),
}

impl Default for Strings {
    fn default() -> Self {
        Self::Many(Vec::new())
    }
}

impl Strings {
    pub fn all(&self) -> &[String] {
        match self {
            Self::One(one) => std::slice::from_ref(one),
            Self::Many(many) => many,
        }
    }
}

/// Tells a key that is null from one that is absent.
fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Option<f64>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

impl ConfigFile {
    /// The settings that an override can change, as they are for every file.
    pub fn top_level(&self) -> Override {
        Override {
            files: Strings::default(),
            rules: self.rules.clone(),
            allow_colors: self.allow_colors.clone(),
            allow_properties: self.allow_properties.clone(),
            prefer: self.prefer.clone(),
            tolerance: self.tolerance,
            keep_fallback: self.keep_fallback,
        }
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        let json: Json = crate::base::document::parse_json(text)?;
        if !json.is_object() {
            return Err("it must hold one JSON object; `huelint init` writes an example".into());
        }
        if let Some(version) = json.get("version").filter(|version| **version != VERSION) {
            let is_later = version.as_u64().is_some_and(|number| number > VERSION);
            let remedy = if is_later {
                "upgrade huelint"
            } else {
                "write it as a whole number without quotes"
            };
            return Err(format!(
                "its version is {version}, and this huelint reads version {VERSION}; {remedy}"
            ));
        }
        crate::base::document::parse_json(text).map_err(|cause| {
            match spelling::first_unknown(&json) {
                Some(unknown) => unknown.describe(text),
                None => cause,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_published_schema_is_current() {
        let generator = schemars::generate::SchemaSettings::draft07().into_generator();
        let schema = crate::base::document::pretty(
            generator.into_root_schema_for::<ConfigFile>().as_value(),
        );
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/huelint.schema.json");
        if std::env::var_os("UPDATE_SCHEMA").is_some() {
            std::fs::write(path, &schema).unwrap();
        }
        assert!(
            std::fs::read_to_string(path).unwrap().replace('\r', "") == schema,
            "run UPDATE_SCHEMA=1 cargo test"
        );
    }
}
