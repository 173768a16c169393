//! The file is on some page that does not have the theme, where `var()` would be undefined.

use std::cell::OnceCell;

use super::Placement;
use crate::base::paths;
use crate::judging::context::Context;
use crate::model::graph::{Ground, Loads};
use crate::model::withheld::Withheld;

#[derive(Default)]
struct UnreachedCache(OnceCell<Option<Withheld>>);

pub fn check(placement: &Placement) -> Option<Withheld> {
    reason(placement.context).cloned()
}

pub fn reason<'a>(context: &'a Context) -> Option<&'a Withheld> {
    let work_out = || {
        let (entry, ground) = match context.project.reach().ground(context.file) {
            Some((entry, ground)) => (&**entry, ground),
            None => (context.file, ground_outside_graph(context)),
        };
        let entry = if entry == context.file { "this file".into() } else { paths::slashed(entry) };
        (!ground.has_theme()).then_some(Withheld::Unreached { entry, ground })
    };
    context.cache::<UnreachedCache>().0.get_or_init(work_out).as_ref()
}

/// A file that git ignores, or that lies outside the project, has only itself to go by.
fn ground_outside_graph(context: &Context) -> Ground {
    let sheet = context.sheet;
    let is_token = |name| context.theme.id(name).is_some();
    let has_tokens = sheet.var_uses.iter().any(|usage| is_token(usage.name.of(sheet.text)))
        || sheet.definitions.iter().any(|&id| is_token(sheet.head(id)));
    match Loads::of(sheet, context.file).is_document && !has_tokens {
        true => Ground::UnknownLink,
        false => Ground::ComesWithStyles,
    }
}
