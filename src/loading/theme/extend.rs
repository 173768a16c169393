//! Adds a colour to one of a theme's local files.

use std::path::{Path, PathBuf};

use jsonc_parser::cst::{CstInputValue, CstObject};
use serde_json::Value as Json;

use super::{Source, ThemeSpec};
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::base::text::encoding;
use crate::base::{document, limits};
use crate::loading::config::edit;
use crate::model::theme::formats::themeizer;
use crate::platform::files;

/// The file that new tokens go to: the last source that is a plain local file, or a folder.
pub fn target(spec: &ThemeSpec) -> Option<PathBuf> {
    spec.sources.iter().rev().filter(|source| source.url().is_none()).map(Source::path).find_map(
        |path| {
            if path.is_dir() {
                return (!path.join("$themes.json").exists())
                    .then(|| path.join("added.tokens.json"));
            }
            let text = files::read_text(&path, limits::THEME_BYTES).ok()?;
            let has_own_layout = |json: Json| {
                ["resolutionOrder", "$themes", "props", "meta"]
                    .iter()
                    .any(|key| json.get(key).is_some())
            };
            let is_editable = paths::has_extension(&path, &["css"])
                || document::parse_json(&text).is_ok_and(|json| !has_own_layout(json));
            is_editable.then_some(path)
        },
    )
}

/// `name` is plain: letters, digits and hyphens. The colour is the same in every theme.
pub fn add(path: &Path, name: &str, color: Color) -> Result<()> {
    let cannot = |cause: String| Error::cannot_write(path, cause);
    if paths::has_extension(path, &["css"]) {
        let bytes = files::read(path, limits::THEME_BYTES).map_err(cannot)?;
        let decoded = encoding::decode(&bytes).map_err(cannot)?;
        let rule = format!("\n:root {{\n  --{name}: {color};\n}}\n")
            .replace('\n', if decoded.text.contains("\r\n") { "\r\n" } else { "\n" });
        return files::replace(
            path,
            &bytes,
            &decoded.encode(&[&decoded.text, &*rule].concat()).map_err(cannot)?,
        )
        .map_err(cannot);
    }
    let text = files::read_text(path, limits::THEME_BYTES).unwrap_or_default();
    let json: Json = document::parse_json(&text).unwrap_or_default();
    if json.get(name).is_some() {
        return Err(cannot(format!("it has a `{name}` already; choose another name")));
    }
    let object = |members: &[(&str, &str)]| {
        CstInputValue::Object(
            members.iter().map(|&(key, value)| (key.into(), value.into())).collect(),
        )
    };
    let value = color.to_string();
    edit::update(path, "{}\n", |root: &CstObject| {
        if themeizer::is_like(&json) {
            let themes = document::members(&json).filter(|(_, group)| group["type"] != "shared");
            for list in
                themes.filter_map(|(theme, _)| root.object_value(theme)?.array_value("list"))
            {
                list.append(object(&[("name", name), ("type", "solid"), ("value", &value)]));
            }
        } else if text.contains("\"value\"") && !text.contains("$value") {
            // Style Dictionary drops one spelling when a build has both.
            root.append(name, object(&[("value", &value), ("type", "color")]));
        } else {
            root.append(name, object(&[("$type", "color"), ("$value", &value)]));
        }
    })
}
