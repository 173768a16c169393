//! What a project's Tailwind makes of a class.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::colors::{Colors, Value};
use super::utilities::{self, Utility};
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
    /// Version 3's `tw-`.
    pub prefix: String,
    /// Version 4's `tw:`, which is written like a variant.
    pub variant_prefix: String,
    /// The colours that every utility takes.
    pub colors: Colors,
    /// The colours that some utilities take first, by scale, such as `text-color`.
    pub scales: FxHashMap<&'static str, Colors>,
    /// Classes that set something else too, such as `text-body` beside a font size `body`.
    /// `text-*` stands for all of a utility's classes.
    pub taken: FxHashSet<String>,
    /// The variables that a colour's name (`brand`) or one class (`text-link`) stands for.
    pub variables: FxHashMap<String, Vec<String>>,
    /// Its `prefix()` gives the variables in `@theme` other names than their tokens have.
    pub renames_variables: bool,
    /// The package is installed, so that its palette is known beyond black and white.
    pub has_palette: bool,
    /// The palette's classes are reported or counted in this run.
    pub checks_palette: bool,
    /// `dark:` follows a class or an attribute, and not the system's setting.
    pub is_dark_by_class: bool,
    /// What `dark:` makes of a selector `&`. `None` for the system's setting, and empty if unknown.
    pub dark_selector: Option<String>,
}

/// How a class names a variable.
pub struct Named<'a> {
    /// `brand`, as in `bg-brand`.
    pub color: &'a str,
    /// In version 3, whether `/50` works on it.
    pub takes_opacity: bool,
}

const KEEPS_ORDER: &str = "-themed";

/// A token's second name, for a class that has a rival. Tailwind sorts `bg-gray-50-themed` where it
/// sorted `bg-gray-50`, so the same class wins as before.
pub fn order_keeping_name(replaced: &str) -> String {
    format!("{replaced}{KEEPS_ORDER}")
}

fn has_any(text: &str, signs: &[&str]) -> bool {
    signs.iter().any(|sign| memchr::memmem::find(text.as_bytes(), sign.as_bytes()).is_some())
}

/// Whether a script may have a class such as `bg-[#fff]`.
pub fn may_have_arbitrary(text: &str) -> bool {
    has_any(text, &["-[", "-(", ":#", ":rgb"])
}

/// Whether a script may have a class such as `bg-white`.
pub fn may_have_named(text: &str) -> bool {
    has_any(text, &["bg-", "text-", "border-", "fill-", "stroke-", "ring-", "divide-", "from-"])
}

impl Tailwind {
    /// The utility of this name, which may have its prefix.
    pub fn utility(&self, name: &str) -> Option<&'static Utility> {
        Utility::named(name.strip_prefix(&self.prefix).unwrap_or(name))
    }

    /// The colour in `UTILITY-NAME`. `None` if no such colour is known to exist.
    pub fn color(&self, utility: &Utility, name: &str) -> Option<&Value> {
        let in_scale = |scale: &str| self.scales.get(scale)?.get(name);
        if let Some(own) = utility.own_colors(self.is_modern).and_then(in_scale) {
            return Some(own);
        }
        let mut doubtful = utility.doubtful_colors(self.is_modern).iter();
        if doubtful.any(|scale| in_scale(scale).is_some()) {
            return Some(&Value::Unknown);
        }
        self.colors.get(name)
    }

    /// Whether `UTILITY-NAME` may set something other than a colour.
    pub fn has_other_meaning(&self, utility: &Utility, name: &str) -> bool {
        let is_taken = |value: &str| self.taken.contains(&format!("{}-{value}", utility.name));
        !name.bytes().all(is_name_byte)
            || utility.has_built_in(name)
            || is_taken(name)
            || is_taken("*")
    }

    /// The name with which the utility sets just this variable's colour, and nothing else.
    /// `beside_rival` is the name that it replaces, if that class has a rival.
    pub fn name_of(
        &self,
        utility: &Utility,
        variable: &str,
        beside_rival: Option<&str>,
    ) -> Option<Named<'_>> {
        let own = utility.own_colors(self.is_modern).and_then(|scale| self.scales.get(scale));
        let names = own.into_iter().chain([&self.colors]).flat_map(|own| own.names_of(variable));
        let mut names = Vec::from_iter(names.filter(|name| !self.has_other_meaning(utility, name)));
        let keeping = beside_rival.map(order_keeping_name);
        names.sort_by_key(|name| (Some(*name) != keeping.as_deref(), name.ends_with(KEEPS_ORDER)));
        for color in names {
            if let Some(Value::Variable { name, takes_opacity }) = self.color(utility, color)
                && **name == *variable
            {
                return Some(Named { color, takes_opacity: *takes_opacity });
            }
        }
        None
    }

    /// The words in a text that could be classes for colours, each as a utility and a value.
    /// Like Tailwind, it takes any word for a class.
    pub fn words_in<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (&'static str, &'a str)> {
        let words = text.split(|c: char| c.is_ascii() && !is_name_byte(c as u8));
        words.filter_map(|word| {
            let (utility, value) = utilities::split(word.strip_prefix(&self.prefix)?)?;
            Some((Utility::named(utility)?.name, value))
        })
    }

    /// The variables that the classes in a text use.
    pub fn variables_in<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a String> {
        self.words_in(text).flat_map(|(utility, value)| {
            let own = self.variables.get(&format!("{utility}-{value}"));
            own.or(self.variables.get(value)).into_iter().flatten()
        })
    }

    /// What a class such as `bg-VALUE` paints with. `None` if it sets no colour.
    pub(super) fn value(&self, utility: &str, value: &str) -> Option<Value> {
        if ["transparent", "current", "inherit"].contains(&value) {
            return Some(Value::Keyword);
        }
        let utility = Utility::named(utility).filter(|utility| !utility.has_built_in(value))?;
        let has_step = value.rsplit_once('-').is_some_and(|(_, step)| {
            step.parse::<u16>().is_ok_and(|step| step >= 50 && step % 50 == 0)
        });
        let is_usual_name = has_step || ["black", "white"].contains(&value);
        match self.color(utility, value) {
            // The project's own utility of this name would be lost with the class.
            Some(Value::BuiltIn(_) | Value::Fixed(_))
                if self.taken.contains(&format!("{}-{value}", utility.name)) =>
            {
                Some(Value::Unknown)
            }
            Some(known) => Some(known.clone()),
            None => is_usual_name.then_some(Value::Unknown),
        }
    }
}
