//! When the content of an at-rule applies.

use super::{NodeId, Sheet};
use crate::base::text::{collapse_whitespace, split_top_level};
use crate::model::lexicon;
use crate::model::theme::Scheme;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Condition {
    /// `dark` or `light`.
    pub scheme: Option<&'static str>,
    pub is_print: bool,
    /// It is for a setting that few people have on, such as high contrast.
    pub is_preference: bool,
    /// A query on the width, the gamut or the browser's support, as written.
    pub query: Option<String>,
}

const PREFERENCES: [&str; 4] = ["prefers-", "forced-colors", "inverted-colors", "high-contrast"];

impl Condition {
    /// Reads a list of media queries, such as `screen and (prefers-color-scheme: dark)`.
    pub fn of_media(list: &str) -> Self {
        let lower = collapse_whitespace(&list.to_ascii_lowercase());
        let queries = split_top_level(&lower, b',');
        let mut each: Vec<Self> = queries.into_iter().map(Self::of_query).collect();
        // Any query of a list is enough, and the screen is what counts.
        if each.contains(&Self::default()) {
            return Self::default();
        }
        let on_screen = each.iter().position(|condition| !condition.is_print);
        each.swap_remove(on_screen.unwrap_or(0))
    }

    fn of_query(query: &str) -> Self {
        let mut condition = Self::default();
        for term in query.split(" and ") {
            let is_negated = term.trim_start_matches('(').starts_with("not ");
            let term = term.trim_start_matches("only ").trim_start_matches("not ");
            let is_custom = term.starts_with("(--") || term.starts_with(['#', '$', '@']);
            if term.contains("prefers-color-scheme") || (is_custom && scheme_in(term).is_some()) {
                let is_dark = scheme_in(term) == Some("dark");
                // In `not all and (prefers-color-scheme: dark)` the word applies to the whole query.
                let is_negated = is_negated || query.starts_with("not all ");
                condition.scheme = Some(if is_dark != is_negated { "dark" } else { "light" });
            } else if matches!(term, "print" | "screen") {
                condition.is_print = (term == "print") != is_negated;
            } else if PREFERENCES.iter().any(|preference| term.contains(preference)) {
                condition.is_preference = !term.contains("no-preference") && !term.contains("none");
            } else if !matches!(term, "" | "all") {
                condition.query = Some(format!("@media {query}"));
            }
        }
        condition
    }

    /// The condition of a block inside a block with this one.
    pub fn and(self, inner: Self) -> Self {
        Self {
            scheme: inner.scheme.or(self.scheme),
            is_print: self.is_print || inner.is_print,
            is_preference: self.is_preference || inner.is_preference,
            query: inner.query.or(self.query),
        }
    }
}

fn scheme_in(text: &str) -> Option<&'static str> {
    lexicon::scheme(text).map(Scheme::name)
}

impl Sheet<'_> {
    /// The condition that an at-rule puts on its content.
    pub fn condition(&self, at_rule: NodeId) -> Condition {
        let (name, prelude) = (self.head(at_rule).to_ascii_lowercase(), self.value(at_rule));
        match name.as_str() {
            "@media" => Condition::of_media(prelude),
            "@layer" | "@theme" | "@scope" | "@at-root" => Condition::default(),
            "@variant" if prelude == "print" => Condition::of_media(prelude),
            "@variant" | "@container" if scheme_in(prelude).is_some() => {
                Condition { scheme: scheme_in(prelude), ..Condition::default() }
            }
            _ => {
                let query = collapse_whitespace(&format!("{name} {prelude}"));
                Condition { query: Some(query), ..Condition::default() }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn media_queries() {
        let of = Condition::of_media;
        for always in ["screen", "only screen", "not print", "print, screen", "ALL", ""] {
            assert_eq!(of(always), Condition::default(), "{always}");
        }
        assert_eq!(of("screen and (prefers-color-scheme:dark)").scheme, Some("dark"));
        assert_eq!(of("not all and (prefers-color-scheme: dark)").scheme, Some("light"));
        assert_eq!(of("not print and (--dark)").scheme, Some("dark"));
        assert!(of("only print").is_print && of("not screen").is_print);
        assert!(of("(forced-colors: active)").is_preference);
        assert_eq!(of("(width < 9em)").query.unwrap(), "@media (width < 9em)");
    }
}
