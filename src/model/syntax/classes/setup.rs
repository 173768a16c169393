//! What a project's Tailwind makes of a class.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::utilities::{self, Utility};
use crate::base::color::Color;
use crate::base::text::is_name_byte;

/// Finds out which Tailwind builds a file. Each workspace of a project may have its own.
pub trait Setups: Send + Sync {
    fn of(&self, file: &Path) -> Arc<Tailwind>;

    /// Whether `@apply` knows the theme's classes in a stylesheet of this file that has these
    /// targets of `@import` and `@reference`.
    fn applies_theme(&self, file: &Path, imports: &[&str]) -> bool;
}

/// One setup for every file.
#[cfg(test)]
impl Setups for Arc<Tailwind> {
    fn of(&self, _: &Path) -> Arc<Tailwind> {
        self.clone()
    }

    fn applies_theme(&self, _: &Path, _: &[&str]) -> bool {
        true
    }
}

#[derive(Default)]
pub struct Tailwind {
    /// Version 4 or later. Where the version is unknown, only what 3 and 4 both read is written.
    pub is_modern: bool,
    /// Version 3's `tw-`. Version 4's prefix is written like a variant.
    pub prefix: String,
    /// The theme's own colour for each variable that has one.
    pub named: FxHashMap<String, Named>,
    /// Classes that do not mean just the theme's colour of that name, such as `text-body` beside a
    /// font size `body`. `text-*` stands for all of a utility's classes.
    pub taken: FxHashSet<String>,
    /// The variables that a colour's name (`brand`) or one class (`text-link`) stands for.
    pub variables: FxHashMap<String, Vec<String>>,
    /// Its `prefix()` gives the variables in `@theme` other names than their tokens have.
    pub renames_variables: bool,
    /// The values of the built-in colours that are in use, such as `gray-500`.
    pub palette: FxHashMap<String, Color>,
    /// Whether the palette's classes are to be checked.
    pub checks_palette: bool,
    /// `dark:` follows a class or an attribute, and not the system's setting.
    pub is_dark_by_class: bool,
}

pub struct Named {
    /// `brand`, as in `bg-brand`.
    pub color: String,
    /// In version 3, whether `/50` works on it.
    pub takes_opacity: bool,
}

impl Tailwind {
    /// Whether a script is worth parsing for its classes.
    pub fn may_be_in(&self, text: &str) -> bool {
        let has = |sign: &str| memchr::memmem::find(text.as_bytes(), sign.as_bytes()).is_some();
        ["-[", "-(", ":#", ":rgb"].into_iter().any(has)
            || (self.checks_palette && ["bg-", "text-", "border-", "fill-"].into_iter().any(has))
    }

    /// Whether `UTILITY-COLOR` sets that colour of the theme and nothing else.
    /// The utility may have its prefix.
    pub fn means_only(&self, utility: &str, color: &str) -> bool {
        let Some(utility) = Utility::named(utility.strip_prefix(&self.prefix).unwrap_or(utility))
        else {
            return false;
        };
        let is_taken = |value: &str| self.taken.contains(&format!("{}-{value}", utility.name));
        color.bytes().all(is_name_byte)
            && !utility.has_built_in(color)
            && !is_taken(color)
            && !is_taken("*")
    }

    /// The variables that the classes in a text use. Like Tailwind, it takes any word for a class.
    pub fn variables_in<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a String> {
        let words = text.split(|c: char| c.is_ascii() && !is_name_byte(c as u8));
        let classes = words.filter_map(|word| utilities::split(word.strip_prefix(&self.prefix)?));
        classes.flat_map(|(utility, value)| {
            let utility = Utility::named(utility).map_or(utility, |utility| utility.name);
            let own = self.variables.get(&format!("{utility}-{value}"));
            own.or(self.variables.get(value)).into_iter().flatten()
        })
    }

    /// Whether a class's value, as in `bg-VALUE`, is a colour that has a name.
    pub(super) fn names_color(&self, value: &str) -> bool {
        let has_step = value.rsplit_once('-').is_some_and(|(_, step)| {
            step.parse::<u16>().is_ok_and(|step| step >= 50 && step % 50 == 0)
        });
        (has_step && !value.starts_with("opacity-"))
            || ["black", "white", "transparent", "current", "inherit"].contains(&value)
            || self.named.values().any(|named| named.color == value)
    }
}
