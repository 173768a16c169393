//! What the site's and its frameworks' custom properties hold, and the roles that they are used in.
//!
//! ```text
//! :root { --main: #333; --ink: var(--main) }     --ink is text
//! p { color: var(--ink) }                        --main is text and a background
//! nav { background: var(--main) }
//! ```

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::{Declaration, Rule};
use crate::base::color::{Color, is_notation};
use crate::base::limits;
use crate::base::text::{as_call, var};
use crate::model::role::Role;
use crate::model::syntax::Audience;
use crate::model::theme::{REFERENCE, Theme, channels};

pub struct CustomProperties<'a> {
    theme: &'a Theme,
    /// The values that each has in the light theme, without repeats. The theme's are not among them.
    values: FxHashMap<&'a str, Vec<&'a str>>,
    /// Only for those that hold a colour somewhere in their value.
    roles: FxHashMap<&'a str, BTreeSet<Role>>,
}

impl<'a> CustomProperties<'a> {
    pub fn of(rules: &[&'a Rule], theme: &'a Theme) -> Self {
        let mut values: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        let mut definitions: Vec<&Declaration> = Vec::new();
        for rule in rules {
            let own = rule.declarations.iter().filter(|own| own.is_custom());
            for definition in own.filter(|own| theme.id(&own.property).is_none()) {
                let known = values.entry(&definition.property).or_default();
                let is_light = matches!(rule.audience, None | Some(Audience::Light));
                if is_light && !known.contains(&&*definition.value) {
                    known.push(&definition.value);
                }
                definitions.push(definition);
            }
        }
        let with_color = holding_colors(&definitions, theme);
        let mut roles: FxHashMap<&str, BTreeSet<Role>> =
            with_color.into_iter().map(|name| (name, BTreeSet::new())).collect();
        let uses = rules.iter().flat_map(|rule| &rule.declarations).filter(|own| !own.is_custom());
        for declaration in uses {
            let Some(role) = Role::of_property(&declaration.property) else { continue };
            for name in declaration.reads() {
                if let Some(known) = roles.get_mut(name) {
                    known.insert(role_in_use(name, role));
                }
            }
        }
        pass_on(&mut roles, &definitions);
        // One that no stylesheet reads may be read by a script or a component, as its name says.
        for (name, known) in roles.iter_mut().filter(|(_, known)| known.is_empty()) {
            known.extend(Role::in_name(name));
        }
        pass_on(&mut roles, &definitions);
        Self { theme, values, roles }
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.values.keys().copied()
    }

    pub fn roles(&self, name: &str) -> impl Iterator<Item = Role> {
        self.roles.get(name).into_iter().flatten().copied()
    }

    /// The role whose dark value the property itself gets: its only one, or the one that it is named for.
    pub fn main_role(&self, name: &str) -> Option<Role> {
        let roles = self.roles.get(name)?;
        match roles.len() {
            1 => roles.first().copied(),
            _ => Role::in_name(name).filter(|role| roles.contains(role)),
        }
    }

    /// The property that holds its dark value in any other role: `--main--text` for `--main`.
    pub fn twin(&self, name: &str, role: Role) -> Option<String> {
        let role = role_in_use(name, role);
        let is_needed = self.roles.get(name)?.contains(&role) && self.main_role(name) != Some(role);
        is_needed.then(|| format!("{name}--{}", role.name()))
    }

    /// Whether a piece of a shorthand is a colour, as `var(--line)` may be in `1px solid var(--line)`.
    pub fn is_color(&self, piece: &str) -> bool {
        self.is_color_within(piece, &mut limits::FOLLOWED_VALUES.clone())
    }

    fn is_color_within(&self, piece: &str, budget: &mut usize) -> bool {
        let Some(left) = budget.checked_sub(1) else { return false };
        *budget = left;
        let Some((function, arguments)) = as_call(piece) else {
            return Color::parse(piece).is_some() || piece.eq_ignore_ascii_case("currentcolor");
        };
        let Some(name) = var::name_in(piece) else {
            return is_notation(function) || matches!(function, "color-mix" | "light-dark");
        };
        if let Some(token) = self.theme.token(name) {
            return token.color(REFERENCE).is_some();
        }
        let fallback = arguments.split_once(',').map(|(_, fallback)| fallback.trim());
        let values = self.values.get(name).into_iter().flatten().copied().chain(fallback);
        let mut values =
            values.filter(|own| !matches!(*own, "" | "initial" | "inherit")).peekable();
        values.peek().is_some() && values.all(|value| self.is_color_within(value, budget))
    }

    /// The value with each `var()` filled in, if each has only one value in the whole light theme.
    pub fn filled_in(&self, value: &str) -> Option<String> {
        let mut value = value.to_owned();
        for _ in 0..limits::ALIAS_DEPTH {
            let Some(reference) = var::references(&value).next() else { return Some(value) };
            let (span, token) = (reference.span, self.theme.token(reference.name));
            let only = match (token, self.values.get(reference.name).map(Vec::as_slice)) {
                (Some(token), _) => token.value(REFERENCE)?.css.as_str(),
                (None, Some([only])) => only,
                _ => return None,
            };
            value.replace_range(span.start..span.end, only);
        }
        None
    }
}

/// A table may paint its stripes with an inset shadow, in a variable that is named for a background.
fn role_in_use(name: &str, role: Role) -> Role {
    let is_painted = role == Role::Shadow && Role::in_name(name) == Some(Role::Background);
    if is_painted { Role::Background } else { role }
}

fn holding_colors<'a>(definitions: &[&'a Declaration], theme: &Theme) -> FxHashSet<&'a str> {
    let has_own = |definition: &&&Declaration| {
        let value = &definition.value;
        !definition.literals.is_empty()
            || Color::from_name(value).is_some()
            || channels::parse(value).is_some()
            || value.split_once('(').is_some_and(|(function, _)| is_notation(function))
            || value.contains("data:image/svg")
            || definition.reads().any(|name| theme.id(name).is_some())
    };
    let mut names: FxHashSet<&str> =
        definitions.iter().filter(has_own).map(|own| own.property.as_str()).collect();
    for _ in 0..limits::ALIAS_DEPTH {
        let before = names.len();
        for definition in definitions {
            if definition.reads().any(|name| names.contains(name)) {
                names.insert(&definition.property);
            }
        }
        if names.len() == before {
            break;
        }
    }
    names
}

/// With `--ink: var(--main)`, `--main` has every role that `--ink` has.
fn pass_on(roles: &mut FxHashMap<&str, BTreeSet<Role>>, definitions: &[&Declaration]) {
    for _ in 0..limits::ALIAS_DEPTH {
        let mut has_grown = false;
        for definition in definitions {
            let own = roles.get(definition.property.as_str()).cloned().unwrap_or_default();
            for name in definition.reads() {
                let Some(known) = roles.get_mut(name) else { continue };
                own.iter().for_each(|&role| has_grown |= known.insert(role_in_use(name, role)));
            }
        }
        if !has_grown {
            break;
        }
    }
}
