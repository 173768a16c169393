//! What a selector or at-rule says about the theme that it applies to.

use super::{Kind, NodeId, Sheet};
use crate::base::text::{as_call, split_name, split_parenthesized, split_top_level, unquote};

/// The elements that a selector puts custom properties on.
#[derive(Clone, Debug, PartialEq)]
pub enum Scope {
    /// `:root`, `html` and the like.
    Root,
    /// A class or attribute that names a theme, such as `.dark` or `[data-theme=sepia]`.
    Theme(String),
    /// Any other lone class, which may be a theme or a component.
    Class(String),
    Other,
}

/// Words of a theme selector that are not the theme's name.
const FILLER: [&str; 9] =
    ["theme", "themed", "mode", "scheme", "color", "data", "is", "appearance", "skin"];

pub fn scope(selector: &str) -> Scope {
    nested_scope(selector.trim(), 0)
}

fn nested_scope(selector: &str, depth: usize) -> Scope {
    let (mut rest, mut names, mut class) = (selector, Vec::<String>::new(), None);
    let mut add = |name: String| {
        if !name.is_empty() && name != "auto" && !names.contains(&name) {
            // `dark_dimmed` says all that `dark` does.
            names.retain(|known| !name.starts_with(known));
            names.push(name);
        }
    };
    while let Some(first) = rest.chars().next() {
        let sigil = usize::from(matches!(first, '.' | ':' | '&' | '*'));
        let (name, after) = split_name(&rest[sigil..]);
        rest = after;
        match (first, name.to_ascii_lowercase().as_str()) {
            ('&' | '*', "") | (':', "root") | (_, "html" | "body") => {}
            ('.', _) => match theme_in_class(name) {
                Some(theme) => add(theme),
                None => class = Some(name),
            },
            ('[', _) => {
                let Some((inside, after)) = rest[1..].split_once(']') else { return Scope::Other };
                let Some(theme) = theme_in_attribute(inside) else { return Scope::Other };
                add(theme);
                rest = after;
            }
            (':', pseudo @ ("host" | "where" | "is" | "not")) if depth < 4 => {
                let Some((inside, after)) = split_parenthesized(rest) else { continue };
                rest = after;
                match nested_scope(split_top_level(inside, b',')[0], depth + 1) {
                    _ if pseudo == "not" => {}
                    Scope::Root => {}
                    Scope::Theme(theme) | Scope::Class(theme) => add(theme),
                    Scope::Other => return Scope::Other,
                }
            }
            _ => return Scope::Other,
        }
    }
    match class {
        Some(class) if names.is_empty() => Scope::Class(class.to_owned()),
        Some(_) => Scope::Other,
        None if names.is_empty() => Scope::Root,
        None => Scope::Theme(names.join("-")),
    }
}

fn theme_in_class(class: &str) -> Option<String> {
    let class = class.to_lowercase();
    let words: Vec<&str> = class.split(['-', '_']).filter(|word| !word.is_empty()).collect();
    let marker =
        words.iter().position(|word| matches!(*word, "theme" | "mode" | "scheme" | "skin"));
    let named = |words: &[&str]| {
        words.iter().filter(|word| !FILLER.contains(word)).copied().collect::<Vec<_>>().join("-")
    };
    match marker {
        // The name follows the marker in `ds-theme-dark`, and comes before it in `dark-theme`.
        Some(at) => {
            [named(&words[at..]), named(&words[..at])].into_iter().find(|name| !name.is_empty())
        }
        None => Some(named(&words)).filter(|name| name == "dark" || name == "light"),
    }
}

fn theme_in_attribute(inside: &str) -> Option<String> {
    let (name, value) = inside.split_once('=').unwrap_or((inside, ""));
    let name = name.trim().trim_end_matches(['~', '|', '^', '$', '*']).to_ascii_lowercase();
    let value = unquote(value.trim().trim_end_matches(" i"));
    let is_flag = value.is_empty() || value == "true";
    if !name.starts_with("data-") && !FILLER.iter().any(|word| name.contains(word)) && !is_flag {
        return None;
    }
    if is_flag {
        theme_in_class(&name).or_else(|| name.contains("theme").then(String::new))
    } else {
        Some(value.to_lowercase())
    }
}

/// `dark` or `light`, if the at-rule's prelude asks for one.
pub fn preferred_scheme(prelude: &str) -> Option<&'static str> {
    let prelude = prelude.to_ascii_lowercase();
    let (before, after) = prelude.split_once("prefers-color-scheme")?;
    let is_dark = after.trim_start_matches([':', ' ']).starts_with("dark");
    Some(if is_dark != before.contains("not") { "dark" } else { "light" })
}

impl Sheet<'_> {
    /// Whether the statement's own rule selects the root element.
    pub fn is_on_root(&self, id: NodeId) -> bool {
        let selects_root = |selector: &str| {
            let selector =
                as_call(selector.trim_start_matches(':')).map_or(selector, |call| call.1);
            let name = split_name(selector.trim_start_matches(':')).0.to_ascii_lowercase();
            matches!(name.as_str(), "root" | "html") && split_top_level(selector, b' ').len() == 1
        };
        match self.selectors(id).find(|selector| !selector.starts_with('&')) {
            Some(list) => split_top_level(list, b',').into_iter().any(selects_root),
            // Outside any rule, as in Tailwind's `@theme`.
            None => self.node(self.node(id).parent).kind == Kind::AtRule,
        }
    }

    /// The themes that the enclosing selectors and media queries limit a statement to.
    pub fn named_themes(&self, id: NodeId) -> Vec<String> {
        let mut themes = Vec::new();
        for block in self.ancestors(id) {
            match self.node(block).kind {
                Kind::AtRule => {
                    themes.extend(preferred_scheme(self.value(block)).map(String::from))
                }
                Kind::Rule => themes.extend(themes_in_selector(self.head(block))),
                _ => {}
            }
        }
        themes
    }
}

fn themes_in_selector(selector: &str) -> impl Iterator<Item = String> {
    selector.match_indices(['.', '[']).filter_map(|(at, sigil)| {
        let rest = &selector[at + 1..];
        match sigil {
            _ if selector[..at].ends_with(":not(") => None,
            "." => theme_in_class(split_name(rest).0),
            _ => theme_in_attribute(&rest[..rest.find([']', '['])?]),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_usual_theme_selectors() {
        for selector in [
            ".dark",
            "html.dark",
            ".theme-dark",
            ".ds-theme--dark",
            "body.dark-mode",
            ":root[data-theme='dark']",
            "[data-color-mode=\"dark\"][data-dark-theme=\"dark\"]",
            ":where(.dark, .dark *)",
        ] {
            assert_eq!(scope(selector), Scope::Theme("dark".into()), "{selector}");
        }
        assert_eq!(scope(":root:not([data-theme=light])"), Scope::Root);
        assert_eq!(scope(".card"), Scope::Class("card".into()));
        assert_eq!(scope(".dark .card"), Scope::Other);
    }
}
