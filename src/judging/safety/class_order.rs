//! Of two classes for one property on an element, the one whose name sorts last wins. Beside
//! `bg-red-500`, `bg-white` wins, and `bg-default` in its place would lose.

use std::cmp::Ordering;

use super::Placement;
use crate::judging::context::Context;
use crate::judging::write::named_color;
use crate::model::role::Role;
use crate::model::survey::{self, Note};
use crate::model::syntax::classes::{Class, Tailwind, Value, utilities};
use crate::model::syntax::{Content, Obstacle};
use crate::model::withheld::Withheld;

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, sheet, site, token, .. } = *placement;
    let (class, tailwind) = (sheet.class(site.node)?, context.tailwind?);
    let rivals = class_rivals(context, class);
    if rivals.is_empty() {
        return None;
    }
    let withheld = Some(Withheld::Syntax(Obstacle::RivalClass));
    let (Some(named), Some(utility), Content::Palette(_)) =
        (named_color(context, class, token), &class.utility, site.content)
    else {
        return withheld;
    };
    let old = class.without_variants();
    let new = format!("{utility}-{}{}", named.color, &sheet.text[site.span.end..old.end]);
    let keeps_order = |rival: &&str| {
        let before = compare(tailwind, old.of(sheet.text), rival);
        let names = names_after_fixing(context, tailwind, rival);
        names.is_some_and(|names| names.iter().all(|name| compare(tailwind, &new, name) == before))
    };
    if rivals.iter().all(keeps_order) { None } else { withheld }
}

/// The classes that may set the same property on the same element, without their variants.
pub fn class_rivals<'a>(context: &'a Context, class: &Class) -> Vec<&'a str> {
    let in_file = class.rivals.iter().map(|rival| rival.of(context.sheet.text));
    in_file.chain(in_other_files(context, class)).collect()
}

/// A component's own classes meet those that are passed to it.
fn in_other_files<'a>(context: &'a Context, class: &Class) -> Vec<&'a str> {
    let (text, project) = (context.sheet.text, context.project);
    let mut others = Vec::new();
    for (component, is_passed) in survey::components_of(class, text, context.file) {
        others.extend(project.survey().notes(&component).filter_map(|note| match note {
            Note::OwnClass(other) if is_passed => Some(other),
            Note::PassedClass(other) if !is_passed => Some(other),
            _ => None,
        }));
    }
    let is_rival = |other: &&str| {
        let name = other.split('/').next().unwrap_or(other);
        let prefix = context.tailwind.map_or("", |tailwind| &tailwind.prefix);
        let utility = name.strip_prefix(prefix).and_then(utilities::split).map(|(own, _)| own);
        utility == class.utility.as_ref().and_then(|own| own.strip_prefix(prefix))
            && name != class.name.of(text)
    };
    let others = others.into_iter().filter_map(|other| other.strip_prefix(class.variants.of(text)));
    others.filter(is_rival).collect()
}

/// The names that a class may have once it too has been fixed, or has not.
/// `None` if one of them would have brackets.
fn names_after_fixing(context: &Context, tailwind: &Tailwind, class: &str) -> Option<Vec<String>> {
    let (name, opacity) = class.split_at(class.find('/').unwrap_or(class.len()));
    let (written, value) = utilities::split(name.strip_prefix(&tailwind.prefix)?)?;
    let utility = tailwind.utility(written).filter(|_| !class.contains(['[', '(']))?;
    let mut names = vec![class.to_owned()];
    let Some(&(Value::BuiltIn(color) | Value::Fixed(color))) = tailwind.color(utility, value)
    else {
        return Some(names);
    };
    let (theme, role) = (context.theme, Role::of_property(utility.property));
    let is_candidate = |id: &&usize| {
        let about = &theme.tokens[**id].about;
        about.derived.is_none() || about.roles.iter().flatten().any(|own| Some(*own) == role)
    };
    for &id in theme.with_color(color).iter().chain(theme.derived_with(color)).filter(is_candidate)
    {
        let named = tailwind.name_of(utility, &theme.tokens[id].name, Some(value))?;
        names.push(format!("{}{written}-{}{opacity}", tailwind.prefix, named.color));
    }
    Some(names)
}

/// Version 4 reads digits as numbers, so that `gray-50` comes before `gray-100`. Version 3 does not.
fn compare(tailwind: &Tailwind, one: &str, other: &str) -> Ordering {
    let padded = |name: &str| -> String {
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        let pad = |run: &[u8]| match String::from_utf8_lossy(run) {
            digits if run[0].is_ascii_digit() => format!("{digits:0>8}"),
            letters => letters.into_owned(),
        };
        runs.map(pad).collect()
    };
    if tailwind.is_modern { padded(one).cmp(&padded(other)) } else { one.cmp(other) }
}
