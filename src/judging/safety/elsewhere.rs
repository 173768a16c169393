//! Another part of the project gives the token a value of its own, or depends on the literal.

use super::Placement;
use crate::base::paths;
use crate::base::text::{split_name, var};
use crate::judging::context::Context;
use crate::model::survey::{Definition, Note};
use crate::model::syntax::selector::{self, Selector};
use crate::model::theme::{REFERENCE, Reach, Token};
use crate::model::withheld::Withheld;
use std::path::Path;

use rustc_hash::FxHashSet;

/// A definition outside the theme that gives a token another value.
pub struct Redefinition {
    file: String,
    selectors: Vec<String>,
    /// It holds for every element, in the reference theme.
    is_global: bool,
}

pub fn redefinitions(context: &Context, token: &Token) -> Vec<Redefinition> {
    let theme = context.theme;
    let host = match &token.about.reach {
        Reach::Within(host) => &**host,
        _ => "",
    };
    let is_whole = |text: &String| {
        let is_mode = |label: &String| theme.modes.iter().any(|mode| mode.name == *label);
        Selector::parse(text).marks.iter().all(|mark| mark.text == host || is_mode(&mark.label))
    };
    let mut found = Vec::new();
    for (file, definition) in context.project.survey().definitions(&token.name) {
        if repeats_reference(context, token, definition) || is_apart(file, context.file) {
            continue;
        }
        let is_whole = definition.selectors.is_empty() || definition.selectors.iter().any(is_whole);
        if is_whole && context.project.is_theme_file(file) {
            continue;
        }
        // The theme's own value on the host hides one that is set further up.
        let is_hidden =
            !host.is_empty() && !definition.selectors.iter().any(|text| text.contains(host));
        if is_whole && is_hidden && !definition.is_limited {
            continue;
        }
        let is_global = is_whole && !definition.is_limited && !definition.is_in_mixin;
        let mut selectors = definition.selectors.clone();
        if !is_whole && !host.is_empty() {
            // Every rule is inside the host, so only the rest of `.embed .host` tells where it holds.
            selectors.iter_mut().for_each(|text| *text = without(text, host));
        }
        found.push(Redefinition { file: paths::slashed(file), selectors, is_global });
    }
    found
}

/// An example or a test restyles the application for its own page, which the application never loads.
fn is_apart(definer: &Path, checked: &Path) -> bool {
    const FOLDERS: [&str; 8] =
        ["example", "examples", "demo", "demos", "test", "tests", "fixtures", "stories"];
    let mut folders = definer.ancestors().skip(1);
    folders.any(|folder| {
        FOLDERS.iter().any(|name| folder.ends_with(name)) && !checked.starts_with(folder)
    })
}

fn without(selector: &str, class: &str) -> String {
    let mut places = selector
        .match_indices(class)
        .map(|(at, _)| (&selector[..at], &selector[at + class.len()..]));
    let whole = places.find(|(_, after)| split_name(after).0.is_empty());
    whole.map_or_else(|| selector.to_owned(), |(before, after)| [before, after].concat())
}

fn repeats_reference(context: &Context, token: &Token, definition: &Definition) -> bool {
    let Some(value) = token.value(REFERENCE) else { return false };
    value.css == definition.value
        || (value.color.is_some()
            && value.color == context.theme.color_of(&definition.value, REFERENCE))
}

pub fn check_redefinition(placement: &Placement) -> Option<Withheld> {
    let redefinitions = placement.redefinitions();
    let applies = |own: &&Redefinition| {
        own.is_global || selector::may_overlap(&own.selectors, &placement.selectors())
    };
    let file = redefinitions.iter().find(applies)?.file.clone();
    Some(Withheld::RedefinedIn { token: placement.token.name.clone(), file })
}

/// `--accent: var(--brand)` is a cycle wherever `--brand: var(--accent)` holds too.
pub fn check_cycle(placement: &Placement) -> Option<Withheld> {
    let property = placement.site.final_property();
    if !property.starts_with("--") {
        return None;
    }
    let survey = placement.context.project.survey();
    let (mut pending, mut seen) = (vec![&*placement.token.name], FxHashSet::default());
    while let Some(name) = pending.pop() {
        if name == property {
            return Some(Withheld::Cycle(placement.token.name.clone()));
        }
        for (_, definition) in survey.definitions(name) {
            pending.extend(
                var::references(&definition.value)
                    .map(|own| own.name)
                    .filter(|own| seen.insert(*own)),
            );
        }
    }
    None
}

/// `@container style(--tone: #fff)` compares text, and the token may spell its colour another way.
pub fn check_style_query(placement: &Placement) -> Option<Withheld> {
    let property = placement.site.final_property();
    let is_queried = property.starts_with("--")
        && placement.context.project.survey().notes(property).any(|note| *note == Note::Queried);
    is_queried.then_some(Withheld::StyleQuery)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn for_these_elements_or_for_all() {
        let case = |other| Case::css(".promo__link a { color: #111 }").beside("b.scss", other);
        for other in [
            ".promo { --ink: red }",
            "a { --ink: red }",
            "body { --ink: var(--x) }",
            ":root { --ink: #{$x} }",
        ] {
            case(other).gives(check_redefinition, "b.scss gives --ink another value");
        }
        for other in
            [".promotion { --ink: red }", ":root { --ink: #111111 }", ".dark { --ink: red }"]
        {
            case(other).passes(check_redefinition);
        }
        case("").beside("examples/pink.css", ":root { --ink: pink }").passes(check_redefinition);
    }

    #[test]
    fn a_cycle_through_other_files() {
        let case = || Case::css("a { --own: #111 }").beside("b.css", "a { --ink: var(--step) }");
        case().passes(check_cycle);
        case().beside("c.css", "a { --step: var(--own, red) }").gives(check_cycle, "cycle");
    }

    #[test]
    fn a_style_query() {
        let case = Case::css("a { --tone: #111 }");
        case.passes(check_style_query);
        case.beside("b.css", "@container style(--tone: #111) { b { top: 0 } }")
            .gives(check_style_query, "style query");
    }
}
