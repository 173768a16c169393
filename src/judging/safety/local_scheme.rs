//! A rule has its own `color-scheme`, which decides the value of a `light-dark()` token inside it.

use super::Placement;
use crate::judging::memo::Memo;
use crate::model::survey::{Definition, Survey};
use crate::model::syntax::selector::Elements;
use crate::model::withheld::Withheld;
use rustc_hash::FxHashSet;
use std::cell::OnceCell;
use std::sync::Arc;

#[derive(Default)]
struct SchemesCache(OnceCell<Arc<[Scheme]>>);

#[derive(Default)]
struct ProjectSchemesCache(Memo<(), Arc<[Scheme]>>);

struct Scheme {
    name: &'static str,
    elements: Elements,
}

fn schemes(survey: &Survey) -> Arc<[Scheme]> {
    let (mut schemes, mut seen) = (Vec::new(), FxHashSet::default());
    for (_, Definition { value, context, .. }) in survey
        .definitions("color-scheme")
        .filter(|(_, own)| seen.insert((own.value, own.context)) && !own.is_global())
    {
        if value.contains("dark") != value.contains("light") {
            let name = if value.contains("dark") { "dark" } else { "light" };
            schemes.push(Scheme { name, elements: Elements::of(context) });
        }
    }
    schemes.into()
}

pub fn check(placement: &Placement) -> Option<Withheld> {
    let Placement { context, token, .. } = *placement;
    let survey = context.project.survey();
    let all = context.cache::<SchemesCache>().0.get_or_init(|| {
        context.indexed.cache::<ProjectSchemesCache>().0.get(survey, (), || schemes(survey))
    });
    let found = all.iter().find(|scheme| scheme.elements.may_hold(&placement.block_context()))?;
    Some(Withheld::ForTheme { theme: found.name.into(), token: token.name.clone() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn in_the_rule_or_around_it() {
        Case::css(".terminal { color-scheme: dark; color: #111 }").gives(check, "dark");
        Case::css(".terminal a { color: #111 }")
            .beside("b.css", ".terminal { color-scheme: only dark }")
            .gives(check, "dark");
        Case::css(":root { color-scheme: dark } .a { color-scheme: light dark; color: #111 }")
            .passes(check);
    }
}
