//! What stops a rename.

use super::refused;
use super::request::Request;
use crate::base::error::Result;
use crate::model::theme::{Theme, Token, Value};

/// The first theme in which the two differ.
fn first_difference(a: &Token, b: &Token) -> Option<usize> {
    let is_same = |mode: usize| match (a.value(mode), b.value(mode)) {
        // What is not resolved still has names in it, and those may be the ones that change.
        (Some(a), Some(b)) => a.same_as(b) || (a.css.contains("--") && b.css.contains("--")),
        (a, b) => a.is_none() && b.is_none(),
    };
    (0..a.values.len()).find(|&mode| !is_same(mode))
}

/// A merge must not change what people see.
pub fn same_values(request: &Request, theme: &Theme) -> Result<()> {
    let (Some(old), Some(new)) = (theme.token(&request.token.old), theme.token(&request.token.new))
    else {
        return Ok(());
    };
    let differs = |mode: &usize| match (old.value(*mode), new.value(*mode)) {
        (Some(old), Some(new)) => !old.same_as(new),
        (old, new) => old.is_some() != new.is_some(),
    };
    let Some(mode) = (0..theme.modes.len()).find(differs) else {
        return match old.caveats.condition.as_ref().or(new.caveats.condition.as_ref()) {
            Some(condition) => Err(refused(format!(
                "{} and {} may differ under {condition}; pass --force to merge them all the same",
                old.name, new.name
            ))),
            None => Ok(()),
        };
    };
    let shown = |token: &Token| token.value(mode).map_or("not defined".into(), Value::shown);
    Err(refused(format!(
        "in the theme `{}`, {} is {} and {} is {}; pass --force to merge them, with the values of {3}",
        theme.modes[mode].name,
        old.name,
        shown(old),
        new.name,
        shown(new)
    )))
}

/// Why a token's source cannot be changed.
pub fn foreign_source(token: &Token) -> Option<String> {
    let origin = &token.about.origin;
    match origin.contains("://") {
        true => Some(format!("its source, {origin}, is remote and cannot be edited")),
        false => origin
            .contains("node_modules/")
            .then(|| format!("its source, {origin}, is in an installed package")),
    }
}

/// The old name is gone, and every other token is what it was.
pub fn theme_is_as_meant(request: &Request, before: &Theme, after: &Theme) -> Result<(), String> {
    let old = &request.token.old;
    if let Some(token) = after.token(old) {
        match foreign_source(token) {
            // Its uses can still take the other token.
            Some(_) if request.merges => {}
            Some(cause) => {
                return Err(format!(
                    "{old}: {cause}; rename it there, and then run this again for its uses"
                ));
            }
            None => {
                return Err(format!(
                    "{}: {old} is not written out there, as when a loop or a prefix makes its name; rename it by hand, and then run this again for its uses",
                    token.about.origin
                ));
            }
        }
    }
    // After a forced merge, the old token's aliases have the other's values.
    let values_may_change = before
        .token(old)
        .zip(before.token(&request.token.new))
        .is_some_and(|(old, new)| !old.always_equals(new));
    for token in &before.tokens {
        let renamed = request.variables().find(|rename| rename.old == *token.name);
        let name = renamed.map_or(&*token.name, |rename| &rename.new);
        let Some(now) = after.token(name).filter(|_| before.modes == after.modes) else {
            return Err(format!(
                "the theme would lack {name} afterwards; rename {old} in its source by hand, and then run this again for its uses"
            ));
        };
        if let Some(mode) = first_difference(token, now)
            .filter(|_| !values_may_change || *token.name == request.token.new)
        {
            return Err(format!(
                "{name} would get another value in the theme `{}`; rename {old} in its source by hand, and then run this again for its uses",
                before.modes[mode].name
            ));
        }
    }
    Ok(())
}
