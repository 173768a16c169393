//! What to make of an `@import` in a theme's CSS that leads to no file.
//!
//! ```text
//! @import "../node_modules/reset/reset.css";   a package: warn, and go on
//! @import "./dark.css";                        the theme's own: it may hold a whole theme
//! ```

use std::path::Path;

use crate::base::{limits, paths};
use crate::model::graph::{Manifest, split_package};
use crate::model::theme::formats;
use crate::platform::files;

pub struct Missing {
    pub warning: String,
    /// Any token may have values that were not seen.
    pub is_partial: bool,
}

/// `None` for a web font's URL, and for Tailwind, which is understood without its files.
pub fn import(from: &Path, target: &str) -> Option<Missing> {
    let package = package_of(from, target);
    let is_url = target.contains("//") || target.starts_with("data:");
    if is_url || package == Some("tailwindcss") {
        return None;
    }
    let file = paths::display(from);
    let warning = match package {
        Some(package) => format!(
            "{file}: what it imports from {package} was not found, and is left out; if that holds tokens, install your packages"
        ),
        None => format!(
            "{file}: its import {target} was not found, and is left out; correct the path, or build that file first"
        ),
    };
    Some(Missing { warning, is_partial: package.is_none() && formats::is_relative_css(target) })
}

/// `@kit/colors` for `~@kit/colors/all.css` and for `../node_modules/@kit/colors/all.css`.
fn package_of<'a>(from: &Path, target: &'a str) -> Option<&'a str> {
    // `normalize.css` is a package, and `dark.css` a file.
    let is_file = !target.contains("node_modules/")
        && formats::is_relative_css(target)
        && !is_dependency(from, target);
    let (name, _) = split_package(target).filter(|_| !is_file)?;
    // `@/styles/a.css` begins with an alias for the project's own sources.
    (!name.starts_with("@/")).then_some(name)
}

fn is_dependency(from: &Path, name: &str) -> bool {
    from.ancestors().skip(1).any(|folder| {
        let text = files::read_text(&folder.join("package.json"), limits::THEME_BYTES);
        Manifest::parse(&text.unwrap_or_default()).dependencies.iter().any(|own| own == name)
    })
}
