//! Custom properties that a page has although they are no tokens.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Provided {
    /// Defined by a package that the theme imports, by its accents, or only under a query.
    pub names: FxHashSet<String>,
    pub tailwind: Option<Tailwind>,
    /// Whether a class or an attribute alone switches the dark theme on, or a media query alone.
    pub is_dark_by_class: Option<bool>,
    /// Where the theme's stylesheets set each named theme.
    pub scopes: Vec<ThemeScope>,
}

/// `@media (prefers-color-scheme: dark) { :root { … } }` is a scope of `dark`, by preference.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct ThemeScope {
    pub theme: String,
    pub selector: String,
    pub is_by_preference: bool,
}

/// A theme that Tailwind 4 builds.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Tailwind {
    /// `tw` for `prefix(tw)`.
    pub prefix: String,
    /// The beginnings of the names that `--color-*: initial` and the like have removed.
    pub cleared: Vec<String>,
    /// For each name in `@theme`, the variable that its classes hold: itself, or an inline alias.
    pub classes: FxHashMap<String, String>,
    /// For each name in `@theme`, such as `--color-brand`, the variables that its classes use.
    pub variables: FxHashMap<String, Vec<String>>,
    /// The variables that are written to the page only if Tailwind sees a use of them.
    pub on_demand: FxHashSet<String>,
    /// `@custom-variant dark` replaces the media query.
    pub has_own_dark: bool,
}

const HUES: [&str; 26] = [
    "red", "orange", "amber", "yellow", "lime", "green", "emerald", "teal", "cyan", "sky", "blue",
    "indigo", "violet", "purple", "fuchsia", "pink", "rose", "slate", "gray", "zinc", "neutral",
    "stone", "mauve", "olive", "mist", "taupe",
];
const STEPS: [&str; 11] =
    ["50", "100", "200", "300", "400", "500", "600", "700", "800", "900", "950"];
/// The namespaces of Tailwind's default theme that hold no colours.
const OTHER_NAMESPACES: [&str; 17] = [
    "font",
    "spacing",
    "breakpoint",
    "container",
    "text",
    "tracking",
    "leading",
    "radius",
    "shadow",
    "inset",
    "drop",
    "ease",
    "animate",
    "blur",
    "perspective",
    "aspect",
    "default",
];

impl Provided {
    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
            || self.tailwind.as_ref().is_some_and(|own| own.has_built_in(name))
    }

    pub fn extend(&mut self, other: Self) {
        self.names.extend(other.names);
        self.scopes.extend(other.scopes);
        self.is_dark_by_class = self.is_dark_by_class.or(other.is_dark_by_class);
        self.tailwind = self.tailwind.take().or(other.tailwind);
    }
}

impl Tailwind {
    pub fn prefixed(&self, name: &str) -> String {
        if self.prefix.is_empty() {
            name.to_owned()
        } else {
            format!("--{}{}", self.prefix, &name[1..])
        }
    }

    pub fn has_built_in(&self, name: &str) -> bool {
        let Some(bare) = name.strip_prefix(&self.prefixed("--")) else { return false };
        if self.cleared.iter().any(|start| bare.starts_with(&start[2..])) {
            return false;
        }
        match bare.split('-').collect::<Vec<_>>()[..] {
            ["color", "black" | "white"] => true,
            ["color", hue, step] => HUES.contains(&hue) && STEPS.contains(&step),
            // `--text-sm` is Tailwind's, but `--text-bodyy` is a typo for a token.
            ["text" | "shadow", size, ..] => ["xs", "sm", "md", "lg", "xl", "base", "shadow"]
                .iter()
                .any(|end| size.ends_with(end)),
            [namespace, ..] => OTHER_NAMESPACES.contains(&namespace),
            [] => false,
        }
    }
}
