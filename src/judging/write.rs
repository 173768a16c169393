//! How is it written? The text that stands for a token at a site.

use super::context::Context;
use super::safety::class_rivals;
use crate::base::text::var;
use crate::model::survey::Note;
use crate::model::syntax::Site;
use crate::model::syntax::classes::{Class, Named};
use crate::model::theme::{REFERENCE, Token};

/// `opacity` is a percentage, for a literal that is the token's colour made translucent.
pub fn replacement(context: &Context, site: &Site, token: &Token, opacity: Option<f64>) -> String {
    let class = context.sheet.class(site.node);
    let variable = |fallback: &str| match context.settings.keep_fallback && class.is_none() {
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
    if let Some(class) = class {
        return in_class(context, class, token, &value);
    }
    if site.writing.needs_space { format!(" {value}") } else { value }
}

/// The theme's own class if it has one, else the form for the project's version of Tailwind.
fn in_class(context: &Context, class: &Class, token: &Token, value: &str) -> String {
    let is_plain = value == token.var() || token.channels.is_some() && !value.contains(['/', ',']);
    // A space would end the class.
    let value = value.replace(", ", ",").replace(' ', "_");
    let Some(utility) = &class.utility else { return value };
    if let Some(named) = named_color(context, class, token).filter(|_| is_plain) {
        return format!("{utility}-{}", named.color);
    }
    if !context.tailwind.is_some_and(|tailwind| tailwind.is_modern) || value != token.var() {
        return format!("{utility}-[color:{value}]");
    }
    // Without the hint, a variable would stand for the whole shadow.
    let hint = if utility.ends_with("shadow") { "color:" } else { "" };
    format!("{utility}-({hint}{})", token.name)
}

/// The token's name in classes, if a class of that name means just that colour here.
pub fn named_color<'a>(context: &'a Context, class: &Class, token: &Token) -> Option<Named<'a>> {
    let (tailwind, utility) = (context.tailwind?, class.utility.as_ref()?);
    let has_rival = !class_rivals(context, class).is_empty();
    let replaced = class.color_name(context.sheet.text).filter(|_| has_rival);
    let named = tailwind.name_of(tailwind.utility(utility)?, &token.name, replaced)?;
    let is_selected =
        || context.project.survey().selects_class(&format!("{utility}-{}", named.color));
    (class.knows_theme && !is_selected()).then_some(named)
}

/// Where a fix renames a class, makes a message name that class in place of the token's variable.
pub fn name_class(context: &Context, site: &Site, token: &Token, message: &mut String) {
    if context.sheet.class(site.node).is_some_and(|class| class.utility.is_some()) {
        *message = message.replacen(&token.shown(), &replacement(context, site, token, None), 1);
    }
}

/// The colour functions that the project puts around the token, as it spells them.
pub fn wrappers<'a>(context: &'a Context, token: &'a Token) -> impl Iterator<Item = &'a str> {
    context.project.survey().notes(&token.name).filter_map(|note| match note {
        Note::WrappedIn(function) => Some(function.as_str()),
        _ => None,
    })
}
