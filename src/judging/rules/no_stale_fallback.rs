//! `no-stale-fallback`: a fallback colour that the token has in no theme.

use super::{Context, quoted};
use crate::base::color::Color;
use crate::model::finding::{Finding, Rule};
use crate::model::theme::REFERENCE;

pub fn check<'a>(context: &'a Context) -> impl Iterator<Item = Finding> + 'a {
    let (sheet, theme) = (context.sheet, context.theme);
    sheet.var_uses.iter().filter_map(move |usage| {
        let (span, token) = (usage.fallback?, theme.token(usage.name.of(sheet.text))?);
        let written = span.of(sheet.text);
        let (fallback, current) =
            (Color::parse(written).filter(|color| color.alpha > 0)?, token.color(REFERENCE)?);
        if (0..theme.modes.len()).any(|mode| token.color(mode) == Some(fallback)) {
            return None;
        }
        let message = format!(
            "The fallback {} is not the value of {} in any theme; it is now {current}",
            quoted(written),
            token.name
        );
        Some(Finding {
            color: Some(fallback),
            ..Finding::new(Rule::NoStaleFallback, span, usage.node, message)
        })
    })
}
