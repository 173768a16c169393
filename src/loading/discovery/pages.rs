//! What the load graph says about a theme: which files share a page, and which theme pages start in.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::skins::is_special;
use super::uses::Uses;
use crate::base::text::escape;
use crate::base::{limits, paths};
use crate::model::graph::Graph;
use crate::model::syntax::Syntax;
use crate::model::syntax::selector::BlockContext;
use crate::model::theme::Theme;
use crate::platform::files;

/// Whether both files are bundled, and nothing leads to the two of them. Links in pages do not
/// show that, since a template often computes the theme's.
pub fn are_apart(a: &Path, b: &Path, graph: &Graph) -> bool {
    let (above_a, above_b) = (with_importers(a, graph), with_importers(b, graph));
    let is_bundled = |files: &FxHashSet<&Path>| files.iter().any(|file| Syntax::is_script(file));
    is_bundled(&above_a) && is_bundled(&above_b) && above_a.is_disjoint(&above_b)
}

/// The file, and all that lead to it.
fn with_importers<'a>(file: &'a Path, graph: &'a Graph) -> FxHashSet<&'a Path> {
    let (mut found, mut pending) = (FxHashSet::from_iter([file]), vec![file]);
    while let Some(file) = pending.pop() {
        let importers = graph.importers(file).map(|(importer, _)| &**importer);
        pending.extend(importers.filter(|importer| found.insert(importer)));
    }
    found
}

/// The theme that most pages which load it have written on them, as in `<html class="dark">`.
pub fn stated_mode(root: &Path, theme: &Theme, uses: &Uses) -> Option<usize> {
    let graph = uses.survey.graph();
    let sources = Vec::from_iter(theme.files.iter().map(|file| paths::relative(file, root)));
    let above = FxHashSet::from_iter(sources.iter().flat_map(|file| with_importers(file, graph)));
    let pages = graph
        .documents()
        .filter(|page| above.contains(&***page) && uses.by_file.contains_key(&***page));
    let read = |page: &Path| files::read_text(&root.join(page), limits::STYLESHEET_BYTES);
    let stated = Vec::from_iter(pages.map(|page| themes_on_page(&read(page).unwrap_or_default())));
    theme.modes.iter().position(|mode| {
        let count = stated.iter().filter(|names| names.contains(&mode.name)).count();
        !is_special(&mode.name) && 2 * count > stated.len()
    })
}

/// The themes that the plain attributes of `<html>` and `<body>` name.
fn themes_on_page(text: &str) -> Vec<String> {
    const OF_CODE: [char; 7] = ['{', '<', '$', '%', '@', '(', '?'];
    // What is written there then only stands in until a script has asked the browser.
    if text.contains("prefers-color-scheme") {
        return Vec::new();
    }
    let mut selectors = Vec::new();
    for opening in ["<html ", "<body "] {
        // A template may choose between two start tags.
        let [_, rest] = Vec::from_iter(text.split(opening))[..] else { continue };
        let pieces = Vec::from_iter(rest.split('>').next().unwrap_or(rest).split(['"', '\'']));
        for pair in pieces.chunks_exact(2).take_while(|pair| !pair[0].contains(OF_CODE)) {
            let name = pair[0].split_whitespace().last().and_then(|own| own.strip_suffix('='));
            let name = match name {
                Some("class" | "className") => "class",
                Some(name) if name.starts_with("data-") => name,
                _ => continue,
            };
            for word in pair[1].split_whitespace().filter(|_| !pair[1].contains(OF_CODE)) {
                selectors.push(format!("[{name}={}]", escape::css_string(word)));
            }
        }
    }
    selectors
        .iter()
        .flat_map(|selector| BlockContext::of_list(selector).themes().to_vec())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_always_written_counts() {
        for (text, expected) in [
            (r#"<html lang="en" class="h-full dark">"#, "dark"),
            (r#"<html lang="en"><body data-theme='dim'>"#, "dim"),
            (r#"<html className="dark" suppressHydrationWarning>"#, "dark"),
            (r#"<html class="{% if night %} dark {% endif %}">"#, ""),
            (r#"<html {% if night %} class="dark" {% endif %}>"#, ""),
            (r#"{% if night %}<html class="dark">{% else %}<html lang="en">{% endif %}"#, ""),
            (r#"<html :class="dark"><p class="dark">"#, ""),
            (r#"<html class="dark"><script>matchMedia("(prefers-color-scheme: dark)")"#, ""),
        ] {
            assert_eq!(themes_on_page(text).join(" "), expected, "{text}");
        }
    }
}
