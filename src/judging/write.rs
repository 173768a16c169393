//! How is it written? The text that stands for a token at a site.

use super::context::Context;
use crate::base::text::var;
use crate::model::syntax::Site;
use crate::model::theme::Token;

/// `opacity` is a percentage, for a literal that is the token's colour made translucent.
pub fn replacement(context: &Context, site: &Site, token: &Token, opacity: Option<f64>) -> String {
    let value = match opacity {
        Some(percent) => format!("color-mix(in srgb, {} {percent}%, transparent)", token.var()),
        None if context.settings.keep_fallback => {
            var::write_with_fallback(&token.name, site.span.of(context.sheet.text))
        }
        None => token.var(),
    };
    if site.writing.needs_space { format!(" {value}") } else { value }
}
