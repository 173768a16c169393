//! The colours that have a name in Tailwind's classes.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::color::Color;

/// What a class paints with, before its opacity.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// One of Tailwind's own colours, as the installed package has it: `bg-gray-100`.
    BuiltIn(Color),
    /// Any other colour that is the same in every theme: `bg-[#eee]`, or `bg-brand` if Tailwind's
    /// config gives `brand` a literal that is no token.
    Fixed(Color),
    /// `bg-(--card)`, or `bg-card` if the config makes that `var(--card)`.
    Variable {
        name: Arc<str>,
        /// In version 3, whether `/50` works on it.
        takes_opacity: bool,
    },
    /// `transparent`, `current` or `inherit`.
    Keyword,
    Unknown,
}

/// One scale of colours by name, such as `gray-100`.
#[derive(Default)]
pub struct Colors {
    values: IndexMap<String, Value, FxBuildHasher>,
    /// The beginnings of the names that may be there too, with a value that cannot be read.
    unread: Vec<String>,
}

impl Colors {
    pub fn get(&self, name: &str) -> Option<&Value> {
        let is_unread = || self.unread.iter().any(|start| is_in_group(name, start));
        self.values.get(name).or_else(|| is_unread().then_some(&Value::Unknown))
    }

    pub fn set(&mut self, name: &str, value: Value) {
        self.values.insert(name.to_owned(), value);
    }

    /// Takes away `gray` and every `gray-…`. An empty name takes away all.
    pub fn remove_group(&mut self, group: &str) {
        self.values.retain(|name, _| !is_in_group(name, group));
    }

    /// The same for a group that has been replaced with something that cannot be read.
    pub fn forget_group(&mut self, group: &str) {
        self.remove_group(group);
        self.unread.push(group.to_owned());
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.values.iter().map(|(name, value)| (name.as_str(), value))
    }

    pub(super) fn names_of(&self, variable: &str) -> Vec<&str> {
        let is_it =
            |value: &Value| matches!(value, Value::Variable { name, .. } if **name == *variable);
        self.iter().filter(|(_, value)| is_it(value)).map(|(name, _)| name).collect()
    }
}

/// `gray` and `gray-100` are in the group `gray`, and `grayish` is not. All are in the empty group.
pub fn is_in_group(name: &str, group: &str) -> bool {
    let rest = name.strip_prefix(group);
    group.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
}
