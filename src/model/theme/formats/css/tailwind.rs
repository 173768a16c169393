//! What Tailwind 4 does to the variables in `@theme` before they reach the page.

use rustc_hash::FxHashSet;

use super::blocks::Collected;
use crate::base::text::var;

/// The cascade layers that `@import "tailwindcss"` declares, weakest first.
pub const LAYERS: [&str; 4] = ["theme", "base", "components", "utilities"];

pub fn is_import(target: &str) -> bool {
    matches!(target, "tailwindcss" | "tailwindcss/theme" | "tailwindcss/theme.css")
}

/// The words after `@theme`.
#[derive(Clone, Copy)]
pub struct Options {
    /// Classes hold the value itself, and not the variable.
    pub is_inline: bool,
    /// The variables are never written to the page.
    is_reference: bool,
    /// The variables are written to the page even if nothing uses them.
    is_static: bool,
    /// Any other block overrides it, as for Tailwind's own palette.
    is_default: bool,
}

impl Options {
    pub fn parse(prelude: &str) -> Self {
        let has = |option: &str| prelude.split_whitespace().any(|word| word == option);
        Self {
            is_inline: has("inline"),
            is_reference: has("reference"),
            is_static: has("static"),
            is_default: has("default"),
        }
    }
}

/// Applies the resets and the prefix, and notes which names have classes.
pub fn apply(found: &mut Collected) {
    if found.blocks.iter().any(|block| block.tailwind.is_some()) {
        found.tailwind.get_or_insert_default();
    }
    let mut tailwind = found.tailwind.take();
    // A reset clears what comes before it, so the blocks are read backwards.
    let (mut cleared, mut unset) = (Vec::<String>::new(), FxHashSet::default());
    for block in found.blocks.iter_mut().rev() {
        let (Some(options), Some(tailwind)) = (block.tailwind, &mut tailwind) else {
            block.declarations.retain(|declaration| !declaration.name.ends_with('*'));
            continue;
        };
        block.is_foreign |= options.is_reference;
        let mut kept = Vec::new();
        for mut declaration in block.declarations.drain(..).rev() {
            let name = declaration.name.clone();
            if let Some(namespace) = name.strip_suffix('*') {
                cleared.push(namespace.to_owned());
                continue;
            }
            if declaration.value == "initial" {
                unset.insert(name);
                continue;
            }
            if unset.contains(&name) || cleared.iter().any(|start| name.starts_with(start)) {
                continue;
            }
            declaration.name = tailwind.prefixed(&name);
            let alias = var::name_in(&declaration.value);
            let variable = alias.filter(|_| options.is_inline).unwrap_or(&declaration.name);
            // Of two definitions of one name, only the later makes the class.
            // Tailwind's own palette is no part of the theme, and its classes keep their values.
            if !(options.is_default && block.is_foreign) {
                tailwind.classes.entry(name.clone()).or_insert_with(|| variable.to_owned());
            }
            let used = var::references(&declaration.value).map(|used| used.name.to_owned());
            let used = used.chain([declaration.name.clone()]).collect();
            tailwind.variables.entry(name.clone()).or_insert(used);
            // `--x: var(--x)` only tells Tailwind about a variable that is defined elsewhere.
            if alias != Some(&declaration.name) {
                if !options.is_static {
                    tailwind.on_demand.insert(declaration.name.clone());
                }
                kept.push(declaration);
            }
        }
        kept.reverse();
        block.declarations = kept;
    }
    if let Some(tailwind) = &mut tailwind {
        tailwind.cleared = cleared;
        // What an ordinary rule of the theme uses is always there.
        let ordinary = found.blocks.iter().filter(|block| block.tailwind.is_none());
        for declaration in ordinary.flat_map(|block| &block.declarations) {
            for used in var::references(&declaration.value) {
                tailwind.on_demand.remove(used.name);
            }
        }
    }
    found.tailwind = tailwind;
}
