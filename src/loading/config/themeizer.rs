//! The settings that a Themeizer user already has, read as a huelint config.

use std::path::{Path, PathBuf};

use serde_json::Value as Json;

use super::file::{ConfigFile, Strings};
use crate::base::document::{self, items};
use crate::base::limits;
use crate::model::finding::{Rule, Severity};
use crate::platform::files;

const RULE: &str = "themeizer/variables";
pub const ENVIRONMENT: &str = "THEMEIZER_OPTIONS";
const OWN_FILE: &str = "themeizer.config.json";
const SHARED_FILES: [&str; 5] =
    ["package.json", ".stylelintrc", ".stylelintrc.json", ".stylelintrc.yaml", ".stylelintrc.yml"];

/// The file in `folder` that has Themeizer settings.
pub fn find(folder: &Path) -> Option<PathBuf> {
    let has_rule = |path: &PathBuf| {
        files::read_text(path, limits::THEME_BYTES).is_ok_and(|text| text.contains(RULE))
    };
    let own = Some(folder.join(OWN_FILE)).filter(|path| path.is_file());
    own.or_else(|| SHARED_FILES.iter().map(|name| folder.join(name)).find(has_rule))
}

/// `None` if the text is not Themeizer's config or a Stylelint config with its rule.
pub fn parse(text: &str, file_name: &str) -> Option<Result<ConfigFile, String>> {
    let is_ours = file_name.ends_with(OWN_FILE) || text.contains(RULE);
    let json = match document::parse(text, file_name) {
        Ok(json) => json,
        Err(cause) => return is_ours.then_some(Err(cause)),
    };
    if file_name.ends_with(OWN_FILE) || json["url"].is_string() {
        return Some(convert(&[&json]));
    }
    let stylelint = json.get("stylelint").unwrap_or(&json);
    let configs = std::iter::once(stylelint).chain(items(&stylelint["overrides"]));
    let Some(rule) = configs.into_iter().find_map(|config| config["rules"].get(RULE)) else {
        return is_ours.then(|| Ok(ConfigFile::default()));
    };
    // Stylelint allows `options`, `[true, options]` and `[options, { severity }]`.
    Some(convert(&std::iter::once(rule).chain(items(rule)).collect::<Vec<_>>()))
}

pub fn from_environment() -> Option<Result<ConfigFile, String>> {
    let text = std::env::var(ENVIRONMENT).ok().filter(|text| !text.trim().is_empty())?;
    Some(document::parse_json(&text).and_then(|json| convert(&[&json])))
}

fn convert(objects: &[&Json]) -> Result<ConfigFile, String> {
    let option = |key: &str| objects.iter().find_map(|object| object.get(key));
    let text = |key: &str| match option(key) {
        None | Some(Json::Null) => Ok(None),
        Some(value) => value
            .as_str()
            .map(|text| Some(text.to_owned()))
            .ok_or(format!("`{key}` must be a string")),
    };
    let mut config = ConfigFile::default();
    config.tokens = text("url")?.map(Strings::One).unwrap_or_default();
    config.theme = text("theme")?.or(text("lookedTheme")?);
    config.headers = option("headers").cloned().unwrap_or_default();
    config.revalidate = match option("revalidate") {
        None => None,
        Some(Json::Null) => Some(None),
        Some(minutes) => {
            Some(Some(minutes.as_f64().ok_or("`revalidate` must be a number of minutes or null")?))
        }
    };
    if text("severity")?.as_deref() == Some("warning") {
        config.rules.insert(Rule::PreferVariable, Severity::Warning);
    }
    Ok(config)
}

/// Fills what a file leaves open from the environment, as Themeizer's tools do.
pub fn fill_from(config: &mut ConfigFile, environment: ConfigFile) {
    let has_same_source =
        config.tokens.all().is_empty() || config.tokens.all() == environment.tokens.all();
    if has_same_source {
        config.tokens = environment.tokens;
        if config.headers.is_null() {
            config.headers = environment.headers;
        }
    }
    config.theme = config.theme.take().or(environment.theme);
    config.revalidate = config.revalidate.or(environment.revalidate);
}
