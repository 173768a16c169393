//! The parts of CSS's `@import url(dark.css) layer(theme) (prefers-color-scheme: dark)`.

use super::Condition;
use crate::base::text::{as_call, split_top_level, unquote};

#[derive(Default)]
pub struct Import<'a> {
    pub target: &'a str,
    /// Empty for a layer without a name.
    pub layer: Option<&'a str>,
    pub condition: Condition,
    /// Tailwind's `prefix(tw)`, which goes before the names of its variables.
    pub prefix: &'a str,
    /// Tailwind's `reference`, which makes a file's theme known without putting it on the page.
    pub is_reference: bool,
}

impl<'a> Import<'a> {
    pub fn parse(prelude: &'a str) -> Self {
        let mut parts = split_top_level(prelude, b' ').into_iter().filter(|part| !part.is_empty());
        let target = parts.next().unwrap_or_default();
        let target = unquote(as_call(target).map_or(target, |(_, inside)| inside.trim()));
        let mut import = Self { target, ..Self::default() };
        let mut media = Vec::new();
        for part in parts {
            match as_call(part).unwrap_or((part, "")) {
                ("layer", name) => import.layer = Some(name.trim()),
                ("supports", _) => import.condition.query = Some(format!("@import … {part}")),
                ("prefix", prefix) => import.prefix = prefix.trim(),
                ("reference", _) | ("theme", "reference") => import.is_reference = true,
                ("theme" | "source" | "important", _) => {}
                _ => media.push(part),
            }
        }
        import.condition = import.condition.and(Condition::of_media(&media.join(" ")));
        import
    }
}
