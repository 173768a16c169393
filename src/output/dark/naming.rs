//! Names each token for what its uses have in common. The first name that is free is taken:
//!
//! | Its uses | Name |
//! |-|-|
//! | the page, or plain links | `bg-default`, `text-link` |
//! | mostly through one variable, `$sidebar-bg` | `bg-sidebar` |
//! | most of all the places that say `danger` | `text-danger` |
//! | many unrelated places | `bg-subtle`, `border-default` |
//! | anything else, as `.toolbar .delete:hover` | `bg-toolbar-delete-hover` |

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};

use super::tokens::{LiteralUse, Planned};
use super::{class_names, shades};
use crate::base::text::words;
use crate::judging::choose::{is_meaning, is_state, words_of};
use crate::model::lexicon;
use crate::model::role::Role;
use crate::model::syntax::selector::{Compound, Part, Selector};
use crate::output::export::Identifiers;

const MOST_WORDS: usize = 4;
/// With uses in this many components, a colour belongs to none of them.
const FEWEST_FOR_A_GENERAL_NAME: usize = 3;

/// The commonest tokens come first, and so get the shortest names.
pub fn name_all(planned: &mut [Planned], mut names: Identifiers) {
    let mut meanings: IndexMap<(Role, String), usize> = IndexMap::new();
    for token in &*planned {
        for meaning in token.uses.iter().filter_map(meaning) {
            *meanings.entry((token.role, meaning)).or_default() += 1;
        }
    }
    let text = planned.iter().find(|own| own.is_for_page && own.role == Role::Text);
    let page_lightness = text.map_or(0.0, |text| text.light.oklch().l);
    // The first round gives out only the names that the site itself suggests, such as `text-link`.
    // Otherwise a commoner token could take one of them as its fallback.
    for takes_any in [false, true] {
        for token in planned.iter_mut().filter(|token| token.name.is_empty()) {
            let mut purposes = earned(token, &meanings);
            if takes_any {
                purposes = [by_look(token, page_lightness), by_place(token)].concat();
            }
            let prefix = match token.role {
                Role::Background => "bg",
                // It is the label of a fill that keeps its colour.
                Role::Text if !token.is_usual() => "text-on",
                role => role.name(),
            };
            let mut full = purposes.iter().map(|purpose| format!("{prefix}-{purpose}"));
            let last = full.clone().next_back().filter(|_| takes_any);
            if let Some(name) = full.find(|name| !names.has(name)).or(last) {
                token.name = names.next(&name);
            }
        }
    }
}

/// How often each key occurs, the commonest first.
fn tally(keys: impl Iterator<Item = String>) -> Vec<(String, usize)> {
    let mut counts: IndexMap<String, usize> = IndexMap::new();
    keys.for_each(|key| *counts.entry(key).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|(_, count)| Reverse(*count));
    counts
}

/// The names that the site itself gives the colour.
fn earned(token: &Planned, meanings: &IndexMap<(Role, String), usize>) -> Vec<String> {
    if token.is_for_page {
        return vec!["default".into(), "page".into()];
    }
    let mut names = Vec::new();
    for (selector, name) in [("a", "link"), ("a:hover", "link-hover")] {
        let is_it = |usage: &LiteralUse| {
            usage.literal.in_class.is_none()
                && usage.rule.selector.split(", ").any(|own| own == selector)
        };
        names.extend(
            (token.role == Role::Text && token.uses.iter().any(is_it)).then(|| name.into()),
        );
    }
    let is_most = |count: usize| 2 * count >= token.uses.len();
    let in_classes =
        tally(token.uses.iter().filter_map(|own| class_names::color_name(own.literal)));
    if let Some((name, _)) = in_classes.first().filter(|own| is_most(own.1)) {
        names.extend(class_names::purposes(name, token.light, token.role));
    }
    let variables = tally(token.uses.iter().filter_map(variable));
    names.extend(variables.into_iter().take(1).filter(|own| is_most(own.1)).map(|own| own.0));
    for (meaning, count) in tally(token.uses.iter().filter_map(self::meaning)) {
        let everywhere = meanings.get(&(token.role, meaning.clone())).copied().unwrap_or_default();
        let is_its_own = is_most(count) || meaning == "muted";
        names.extend((is_its_own && 2 * count > everywhere).then_some(meaning));
    }
    names
}

/// `sidebar` for a use of `$sidebar-bg`, and for the value of `--sidebar-bg`.
fn variable(usage: &LiteralUse) -> Option<String> {
    let spelling = &usage.literal.spelling;
    let name = match usage.declaration.is_custom() {
        _ if spelling.contains(['$', '@']) && !spelling.contains('(') => spelling,
        true => &usage.declaration.property,
        false => return None,
    };
    Some(telling_words(name).collect::<Vec<_>>().join("-")).filter(|name| !name.is_empty())
}

/// Such as `danger-hover`.
fn meaning(usage: &LiteralUse) -> Option<String> {
    let selector = usage.rule.context.selectors().first()?;
    let classes = selector.parts().filter(|part| matches!(part, Part::Class(_)));
    let mut words = classes.flat_map(|part| words_of(part.name()));
    let word = words.find(|word| is_meaning(word) && lexicon::scheme(word).is_none())?;
    let is_kept_ink =
        usage.literal.role == Some(Role::Text) && shades::is_light_text(usage.literal.color);
    let mut name = vec![word.into_owned()];
    name.extend(state(selector));
    (!is_kept_ink).then(|| name.join("-"))
}

fn state(selector: &Selector) -> Option<String> {
    let words = selector.parts().flat_map(|part| words_of(part.name()));
    words.filter(|word| is_state(word)).last().map(String::from)
}

/// Without those that the token's role says already, and those that would be read as a theme.
fn telling_words(name: &str) -> impl Iterator<Item = String> {
    words::split(name).map(str::to_lowercase).filter(|word| {
        word.is_ascii()
            && Role::of_word(word).is_none()
            && !matches!(word.as_str(), "color" | "colour" | "webkit" | "moz" | "ms")
    })
}

/// For a colour that is all over the site.
fn by_look(token: &Planned, page_lightness: f32) -> Vec<String> {
    let components = tally(token.uses.iter().map(|usage| usage.rule.context.component()));
    let is_general = components.len() >= FEWEST_FOR_A_GENERAL_NAME
        && 2 * components[0].1 <= token.uses.len()
        || components.iter().all(|(name, _)| name.is_empty());
    let (color, lightness) = (token.light, token.light.oklch().l);
    let names: &[&str] = match token.role {
        Role::Text if !token.is_usual() && is_general => &["bright"],
        Role::Text if !token.is_usual() => &[],
        Role::Text if lightness > 0.995 && color.alpha == 255 => &["on-fill"],
        _ if !is_general => return Vec::new(),
        _ if !color.is_neutral() => return vec!["accent".into(), color.family().into()],
        Role::Background if color.alpha < 255 => &["overlay"],
        Role::Background if lightness > 0.995 => &["surface"],
        Role::Background if shades::is_surface(color) => &["subtle", "muted"],
        Role::Background => &["inverse"],
        Role::Text | Role::Icon if lightness < page_lightness => &["strong"],
        Role::Text | Role::Icon => &["muted", "subtle"],
        Role::Border if lightness > 0.995 => &["inverse"],
        Role::Border if lightness > 0.91 => &["default", "subtle"],
        Role::Border => &["default", "strong"],
        Role::Shadow => &["default"],
    };
    names.iter().map(|name| (*name).to_owned()).collect()
}

/// Named for each of its places, the plainest in its commonest component first.
fn by_place(token: &Planned) -> Vec<String> {
    let components = tally(token.uses.iter().map(|usage| usage.rule.context.component()));
    let mut uses = token.uses.clone();
    uses.sort_by_cached_key(|usage| {
        let component = usage.rule.context.component();
        (components.iter().position(|(own, _)| *own == component), usage.rule.selector.len())
    });
    let mut names: IndexSet<String> = uses.iter().filter_map(place).collect();
    let family = token.light.family();
    match names.first().cloned() {
        Some(first) => {
            let gradient = uses.iter().any(|usage| usage.declaration.value.contains("gradient("));
            names.extend(gradient.then(|| format!("{first}-end")));
            names.insert(format!("{first}-{family}"));
        }
        None => drop(names.insert(token.light.palette_name())),
    }
    names.into_iter().collect()
}

/// `.toolbar li .delete:hover` gives `toolbar-delete-hover`, and `.note a` gives `note-link`.
fn place(usage: &LiteralUse) -> Option<String> {
    let context = &usage.rule.context;
    let Some(selector) = context.selectors().first() else {
        let words = Vec::from_iter(telling_words(context.names.first()?));
        return (!words.is_empty()).then(|| words.join("-"));
    };
    let named = |compound: &&Compound| compound.parts.iter().any(is_own_name);
    let outer = selector.compounds.iter().rev().skip(1).find(named);
    let mut words: IndexSet<String> = IndexSet::new();
    for compound in outer.into_iter().chain(selector.compounds.last()) {
        for part in &compound.parts {
            match part {
                Part::Element(name) if &**name == "a" && !named(&compound) => {
                    words.insert("link".into());
                }
                Part::Element(_) if named(&compound) => {}
                Part::PseudoElement(name) if matches!(&**name, "before" | "after") => {}
                Part::Attribute(inside) if !inside.starts_with("style=") => {
                    words.extend(telling_words(inside.rsplit('=').next().unwrap_or(inside)));
                }
                Part::Attribute(_) | Part::PseudoClass(_) => {}
                _ => words.extend(telling_words(part.name())),
            }
        }
    }
    let state = state(selector);
    let mut words: Vec<String> =
        words.into_iter().filter(|word| !words_of(word).any(|own| is_state(&own))).collect();
    words.drain(..words.len().saturating_sub(MOST_WORDS));
    words.extend(state);
    (!words.is_empty()).then(|| words.join("-"))
}

/// A class or an id that says more than a state, as `.active` does not.
fn is_own_name(part: &Part) -> bool {
    part.is_class_or_id() && !words_of(part.name()).all(|own| is_state(&own))
}
