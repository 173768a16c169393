//! The folders of src/ are layers, and imports point only downwards.

use std::path::Path;

use crate::support::repository;

/// From the top down, each with whether it may do I/O.
const LAYERS: [(&str, bool); 7] = [
    ("front", true),
    ("loading", true),
    ("output", false),
    ("judging", false),
    ("model", false),
    ("platform", true),
    ("base", false),
];

const SIGNS_OF_IO: [&str; 8] = [
    "platform::",
    "std::fs",
    "std::process",
    "std::net",
    "stdout()",
    ".exists()",
    ".is_file()",
    ".is_dir()",
];

/// `judging/` asks `sheet.context(id)` about selectors, and never reads their text.
const SELECTOR_TEXT: [&str; 3] = [".selector(", "written_selectors", "Kind::Rule"];

/// `depth` is the number of modules between the file's own and its layer's.
fn faults(layer: usize, depth: usize, source: &str) -> Vec<String> {
    let mut banned: Vec<String> =
        LAYERS[..layer].iter().map(|(name, _)| format!("crate::{name}")).collect();
    // Either of these could reach a layer without spelling its path.
    banned.extend(["crate::{".to_owned(), "super::".repeat(depth + 1)]);
    if !LAYERS[layer].1 {
        banned.extend(SIGNS_OF_IO.map(String::from));
    }
    if LAYERS[layer].0 == "judging" {
        banned.extend(SELECTOR_TEXT.map(String::from));
    }
    let code = source.split("#[cfg(test)]\nmod tests").next().unwrap();
    banned.retain(|text| code.contains(text));
    banned
}

#[test]
fn no_layer_imports_from_above_and_pure_layers_do_no_io() {
    let (src, mut checked) = (repository("src"), 0);
    for entry in ignore::Walk::new(&src).flatten().filter(|entry| entry.path().is_file()) {
        let path = entry.path().strip_prefix(&src).unwrap();
        if ["lib.rs", "main.rs", "invariants.rs"].map(Path::new).contains(&path) {
            continue;
        }
        let layer = LAYERS.iter().position(|(name, _)| path.starts_with(name));
        let layer = layer.unwrap_or_else(|| panic!("{path:?} is in no layer"));
        let depth = path.iter().count() - 1 - usize::from(path.ends_with("mod.rs"));
        let source = std::fs::read_to_string(entry.path()).unwrap().replace('\r', "");
        assert_eq!(faults(layer, depth, &source), [""; 0], "in {path:?}");
        checked += 1;
    }
    assert!(checked > 100);
}

#[test]
fn the_layer_check_catches_an_upward_import() {
    assert_eq!(faults(4, 1, "use crate::judging::rules;"), ["crate::judging"]);
    assert_eq!(faults(4, 1, "use super::super::judging;"), ["super::super::"]);
    assert_eq!(faults(4, 1, "use crate::platform::files;"), ["platform::"]);
    assert!(faults(4, 1, "use crate::base::text; use super::theme;").is_empty());
}

#[test]
fn the_layer_check_catches_selector_text_in_judging() {
    assert_eq!(faults(3, 1, "sheet.selector(id)"), [".selector("]);
    assert!(faults(3, 1, "sheet.context(id).selectors()").is_empty());
    assert!(faults(4, 1, "sheet.selector(id)").is_empty());
}
