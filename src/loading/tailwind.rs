//! Finds out how a project has set up Tailwind, without running any of its code.

use std::path::{Path, PathBuf};

use serde_json::Value as Json;

use crate::base::color::Color;
use crate::base::text::var;
use crate::base::{document, limits};
use crate::model::syntax::classes::{Named, Tailwind};
use crate::model::syntax::{self, Syntax, script};
use crate::model::theme::Theme;
use crate::platform::files;

fn read(path: &Path) -> Option<String> {
    files::read_text(path, limits::THEME_BYTES).ok()
}

fn manifest(folder: &Path) -> Json {
    read(&folder.join("package.json"))
        .and_then(|text| document::parse_json(&text).ok())
        .unwrap_or_default()
}

/// The range of versions that the project's package.json asks for.
pub fn dependency(root: &Path, package: &str) -> Option<String> {
    let manifest = manifest(root);
    let mut lists = ["dependencies", "devDependencies", "peerDependencies"].into_iter();
    lists.find_map(|list| manifest[list][package].as_str()).map(String::from)
}

fn installed(root: &Path) -> Option<PathBuf> {
    root.ancestors()
        .map(|above| above.join("node_modules/tailwindcss"))
        .find(|folder| folder.is_dir())
}

fn config_file(root: &Path) -> Option<String> {
    let endings = ["js", "ts", "cjs", "mjs", "cts", "mts"];
    endings.iter().find_map(|ending| read(&root.join(format!("tailwind.config.{ending}"))))
}

pub fn is_used(root: &Path, theme: &Theme) -> bool {
    theme.provided.tailwind.is_some()
        || dependency(root, "tailwindcss").is_some()
        || config_file(root).is_some()
}

pub fn setup(root: &Path, theme: &Theme, checks_palette: bool) -> Tailwind {
    let package = installed(root);
    let version = package
        .as_deref()
        .and_then(|folder| manifest(folder)["version"].as_str().map(String::from));
    let major = version.or_else(|| dependency(root, "tailwindcss")).and_then(|range| {
        range
            .split(|c: char| !c.is_ascii_digit())
            .find(|digits| !digits.is_empty())?
            .parse::<u32>()
            .ok()
    });
    let in_css = theme.provided.tailwind.as_ref();
    let mut tailwind = Tailwind {
        is_modern: major.map_or(in_css.is_some(), |major| major >= 4),
        checks_palette,
        ..Tailwind::default()
    };
    tailwind.palette.extend([("black".into(), Color::BLACK), ("white".into(), Color::WHITE)]);
    if let Some(package) = package.filter(|_| checks_palette) {
        tailwind.palette.extend(palette(&package));
    }
    if let Some(css) = in_css.filter(|_| tailwind.is_modern) {
        tailwind.is_dark_by_class = css.has_own_dark;
        tailwind
            .palette
            .retain(|name, _| css.has_built_in(&css.prefixed(&format!("--color-{name}"))));
        for (variable, color) in &css.classes {
            tailwind.palette.remove(color);
            tailwind
                .named
                .insert(variable.clone(), Named { color: color.clone(), takes_opacity: true });
        }
    } else if !tailwind.is_modern {
        apply_config(&mut tailwind, &config_file(root).unwrap_or_default());
    }
    tailwind
}

/// Version 3's `prefix`, `darkMode`, and the colours that are one variable.
fn apply_config(tailwind: &mut Tailwind, config: &str) {
    for (path, value) in script::strings_by_key(config) {
        let path: Vec<&str> = path.iter().map(String::as_str).collect();
        let keys = match &path[..] {
            ["prefix"] => {
                tailwind.prefix = value;
                continue;
            }
            ["darkMode"] => {
                tailwind.is_dark_by_class = value != "media";
                continue;
            }
            ["theme", "colors", keys @ ..] | ["theme", "extend", "colors", keys @ ..] => keys,
            _ => continue,
        };
        let color =
            keys.iter().copied().filter(|key| *key != "DEFAULT").collect::<Vec<_>>().join("-");
        tailwind.palette.remove(&color);
        let [variable] = &Vec::from_iter(var::references(&value))[..] else { continue };
        let rest = value[variable.span.end..].replace([' ', ')'], "");
        let is_wrapped =
            ["hsl(", "rgb(", "rgba(", "hsla(", "oklch("].contains(&&value[..variable.span.start]);
        if (variable.span.start == 0 && rest.is_empty())
            || (is_wrapped && ["", "/<alpha-value>", ",<alpha-value>"].contains(&rest.as_str()))
        {
            let named = Named { color, takes_opacity: !rest.is_empty() };
            tailwind.named.entry(variable.name.to_owned()).or_insert(named);
        }
    }
}

/// The values differ between versions, so they are read from the one that is installed.
fn palette(package: &Path) -> Vec<(String, Color)> {
    let mut colors = Vec::new();
    let css = read(&package.join("theme.css")).unwrap_or_default();
    for sheet in syntax::parse(&css, Syntax::CSS).iter() {
        for &id in &sheet.definitions {
            colors.extend(
                sheet
                    .head(id)
                    .strip_prefix("--color-")
                    .map(String::from)
                    .zip(Color::parse(sheet.value(id))),
            );
        }
    }
    let table =
        script::strings_by_key(&read(&package.join("src/public/colors.js")).unwrap_or_default());
    colors.extend(
        table.into_iter().filter_map(|(path, value)| Some((path.join("-"), Color::parse(&value)?))),
    );
    colors
}
