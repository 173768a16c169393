//! Another part of the project gives the token a value of its own, or depends on the literal.

use super::Placement;
use crate::base::paths;
use crate::base::text::var;
use crate::judging::context::Context;
use crate::judging::memo::Memo;
use crate::model::graph::Entries;
use crate::model::survey::{Definition, File, Note};
use crate::model::syntax::selector::{Elements, Selector};
use crate::model::theme::{REFERENCE, Reach, Token, TokenId};
use crate::model::withheld::Withheld;
use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
struct EntriesCache(OnceCell<Option<Entries>>);

#[derive(Default)]
struct RedefinitionsCache(RefCell<FxHashMap<TokenId, Arc<[Redefinition]>>>);

#[derive(Default)]
struct ProjectRedefinitionsCache(Memo<TokenId, Arc<[Redefinition]>>);

/// A definition outside the theme that gives a token another value.
#[derive(Clone)]
pub struct Redefinition {
    file: File,
    entries: Option<Entries>,
    elements: Elements,
    /// It holds for every element, in the reference theme.
    is_global: bool,
}

/// The token's redefinitions that may be on one page with the file that is checked.
pub fn redefinitions(context: &Context, id: TokenId) -> Arc<[Redefinition]> {
    let mut known = context.cache::<RedefinitionsCache>().0.borrow_mut();
    known.entry(id).or_insert_with(|| reaching_file(context, id)).clone()
}

fn reaching_file(context: &Context, id: TokenId) -> Arc<[Redefinition]> {
    let work_out = || in_project(context, &context.theme.tokens[id]).into();
    let all = context.indexed.cache::<ProjectRedefinitionsCache>().0.get(
        context.project.survey(),
        id,
        work_out,
    );
    let reaches = |own: &&Redefinition| {
        let reach = context.project.reach();
        match (
            &own.entries,
            context.cache::<EntriesCache>().0.get_or_init(|| reach.entries(context.file)),
        ) {
            (Some(theirs), Some(ours)) => reach.may_meet(theirs, ours),
            _ => true,
        }
    };
    if all.iter().all(|own| reaches(&own)) {
        all
    } else {
        all.iter().filter(reaches).cloned().collect()
    }
}

fn in_project(context: &Context, token: &Token) -> Vec<Redefinition> {
    let theme = context.theme;
    let host = match &token.about.reach {
        Reach::Within(host) => &**host,
        _ => "",
    };
    let is_whole = |selector: &Selector| {
        let is_mode = |label: &String| theme.modes.iter().any(|mode| mode.name == *label);
        selector.scope().marks.iter().all(|mark| mark.text == host || is_mode(&mark.label))
    };
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for (file, definition) in context.project.survey().definitions(&token.name) {
        let Definition { context: block, is_limited, is_in_mixin, .. } = definition;
        let key = (file, block, is_limited, is_in_mixin);
        if seen.contains(&key) || repeats_reference(context, token, &definition) {
            continue;
        }
        let is_whole = block.is_outside_rules() || block.selectors().iter().any(is_whole);
        if is_whole && context.project.is_theme_file(file) {
            continue;
        }
        // The theme's own value on the host hides one that is set further up.
        let is_hidden = !host.is_empty() && !block.selectors().iter().any(|own| own.has(host));
        if is_whole && is_hidden && !definition.is_limited {
            continue;
        }
        let is_global = is_whole && !definition.is_limited && !definition.is_in_mixin;
        seen.insert(key);
        found.push(Redefinition {
            file: file.clone(),
            entries: context.project.reach().entries(file),
            elements: Elements::besides(block, if is_whole { "" } else { host }),
            is_global,
        });
    }
    found
}

fn repeats_reference(context: &Context, token: &Token, definition: &Definition) -> bool {
    let Some(value) = token.value(REFERENCE) else { return false };
    value.css == definition.value
        || (value.color.is_some()
            && value.color == context.theme.color_of(definition.value, REFERENCE))
}

pub fn check_redefinition(placement: &Placement) -> Option<Withheld> {
    let redefinitions = placement.redefinitions();
    let applies =
        |own: &&Redefinition| own.is_global || own.elements.may_hold(&placement.block_context());
    let file = paths::slashed(&redefinitions.iter().find(applies)?.file);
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
                var::references(definition.value)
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
    }

    #[test]
    fn only_on_pages_that_may_have_both() {
        let case = || {
            Case::css("a { color: #111 }")
                .beside("demo/pink.css", ":root { --ink: pink }")
                .beside("demo/index.html", "<html><link rel=stylesheet href=pink.css>")
        };
        case().gives(check_redefinition, "demo/pink.css");
        case()
            .beside("i.html", "<html><link rel=stylesheet href=a.css>")
            .passes(check_redefinition);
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
