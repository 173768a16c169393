//! The markup around the style says that the theme's variables do not belong there.

use std::cell::OnceCell;

use super::Placement;
use crate::base::text::{contains_ignore_case, words};
use crate::judging::context::Context;
use crate::judging::memo::LastAnswer;
use crate::model::lexicon;
use crate::model::syntax::{Element, Host, Syntax};
use crate::model::withheld::Withheld;

#[derive(Default)]
struct MaskCache(LastAnswer<bool>);

#[derive(Default)]
struct MailCache(OnceCell<bool>);

#[derive(Default)]
struct HashCache(OnceCell<bool>);

/// Changing one byte of a style that is allowed by its hash makes the browser drop all of it.
pub fn check_hash(placement: &Placement) -> Option<Withheld> {
    is_hashed(placement.context).then_some(Withheld::HashedStyle)
}

pub fn is_hashed(context: &Context) -> bool {
    let sheet = context.sheet;
    let allows_by_hash = |meta: &Element| {
        let is_policy = meta
            .attribute("http-equiv", sheet.text)
            .is_some_and(|name| contains_ignore_case(name, "content-security-policy"));
        let policy = meta.attribute("content", sheet.text).unwrap_or_default().to_ascii_lowercase();
        let mut directives = policy.split(';').map(str::trim);
        is_policy
            && directives.any(|own| {
                (own.starts_with("style-src") || own.starts_with("default-src"))
                    && own.contains("'sha")
            })
    };
    *context.cache::<HashCache>().0.get_or_init(|| sheet.elements.iter().any(allows_by_hash))
}

pub fn check_mail(placement: &Placement) -> Option<Withheld> {
    let context = placement.context;
    context.cache::<MailCache>().0.get_or_init(|| is_mail(context)).then_some(Withheld::Mail)
}

/// In a mask, white means opaque and black means clear.
pub fn check_mask(placement: &Placement) -> Option<Withheld> {
    let Placement { sheet, site, .. } = *placement;
    let is_around = |element: &Element| element.name == "mask" && element.span.contains(site.span);
    let selects_mask = placement.context.cache::<MaskCache>().0.get(placement.block(), || {
        placement.block_context().selectors().iter().any(|own| own.has("mask"))
    });
    (selects_mask || sheet.elements.iter().any(is_around)).then_some(Withheld::Mask)
}

fn is_mail(context: &Context) -> bool {
    let is_name = lexicon::is_mail;
    let (file, text) = (context.file.with_extension(""), context.sheet.text);
    let mut parts = file.iter().map(|part| part.to_string_lossy());
    // A component or a stylesheet about mail, such as `email-field`, is on a page like any other.
    let by_path = match Syntax::of_any(context.file) {
        Syntax::Markup(Host::Html | Host::Template(_)) => {
            parts.any(|part| words::split(&part).any(is_name))
        }
        Syntax::Stylesheet(_) => parts.any(|part| is_name(part.trim_start_matches('_'))),
        _ => parts.any(|part| part == "emails"),
    };
    let signs = [
        "mso-",
        "[if mso",
        "[if gte mso",
        "urn:schemas-microsoft-com",
        "x-apple-disable-message",
        ".ExternalClass",
    ];
    by_path
        || signs.iter().any(|sign| memchr::memmem::find(text.as_bytes(), sign.as_bytes()).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    fn html(text: &'static str) -> Case {
        Case::named("a.html", text)
    }

    #[test]
    fn mail() {
        html("<td style='mso-padding-alt: 0; color: #111'>").gives(check_mail, "mail");
        Case::named("app/user_mailer/hello.html", "<p style='color: #111'>")
            .gives(check_mail, "mail");
        Case::named("css/_email.scss", "a { color: #111 }").gives(check_mail, "mail");
        Case::named("css/email-field.css", "a { color: #111 }").passes(check_mail);
    }

    #[test]
    fn a_hash_in_the_policy() {
        html("<meta http-equiv=Content-Security-Policy content=\"style-src 'sha256-x'\"><style>a { color: #111 }</style>").gives(check_hash, "hash");
        html("<meta http-equiv=Content-Security-Policy content=\"script-src 'sha256-x'\"><style>a { color: #111 }</style>").passes(check_hash);
    }

    #[test]
    fn a_mask() {
        html("<svg><mask><rect style='fill: #fff'/></mask></svg>").gives(check_mask, "mask");
        html("<svg><mask></mask><rect style='fill: #fff'/></svg>").passes(check_mask);
    }
}
