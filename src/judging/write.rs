//! How is it written? The text that stands for a token at a site.

use super::context::Context;
use crate::base::text::var;
use crate::model::survey::Note;
use crate::model::syntax::Site;
use crate::model::theme::{REFERENCE, Token};

/// `opacity` is a percentage, for a literal that is the token's colour made translucent.
pub fn replacement(context: &Context, site: &Site, token: &Token, opacity: Option<f64>) -> String {
    let variable = |fallback: &str| match context.settings.keep_fallback {
        true => var::write_with_fallback(&token.name, fallback),
        false => token.var(),
    };
    let value = match (&token.channels, opacity) {
        (Some((form, _)), _) => {
            // Older Sass compilers need `RGB()` in capitals, so the project's spelling is kept.
            let mut spellings = wrappers(context, token);
            let function = spellings.find(|own| own.eq_ignore_ascii_case(form.function));
            let channels = variable(token.value(REFERENCE).map_or("", |value| &value.css));
            let opacity = opacity.map(|percent| (percent * 10.0).round() / 1000.0);
            form.wrap(function.unwrap_or(form.function), &channels, opacity)
        }
        (None, Some(percent)) => {
            format!("color-mix(in srgb, {} {percent}%, transparent)", token.var())
        }
        (None, None) => variable(site.span.of(context.sheet.text)),
    };
    if site.writing.needs_space { format!(" {value}") } else { value }
}

/// The colour functions that the project puts around the token, as it spells them.
pub fn wrappers<'a>(context: &'a Context, token: &'a Token) -> impl Iterator<Item = &'a str> {
    context.project.survey().notes(&token.name).filter_map(|note| match note {
        Note::WrappedIn(function) => Some(function.as_str()),
        _ => None,
    })
}
