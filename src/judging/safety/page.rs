//! The markup around the style says that the theme's variables do not belong there.

use super::Placement;
use crate::base::text::{contains_ignore_case, words};
use crate::judging::context::Context;
use crate::model::lexicon;
use crate::model::syntax::{Element, Host, Sheet, Syntax};
use crate::model::withheld::Withheld;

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
    *context.safety.is_hashed.get_or_init(|| sheet.elements.iter().any(allows_by_hash))
}

pub fn check(placement: &Placement) -> Option<Withheld> {
    let context = placement.context;
    let reason = context.safety.page.get_or_init(|| {
        if is_mail(context) {
            Some(Withheld::Mail)
        } else {
            loads_nothing(context).then_some(Withheld::BarePage)
        }
    });
    reason.clone()
}

/// In a mask, white means opaque and black means clear.
pub fn check_mask(placement: &Placement) -> Option<Withheld> {
    let Placement { sheet, site, .. } = *placement;
    let is_around = |element: &Element| element.name == "mask" && element.span.contains(site.span);
    let selects_mask = placement.context.safety.selects_mask.get(placement.block(), || {
        placement.block_context().selectors().iter().any(|own| own.has("mask"))
    });
    (selects_mask || sheet.elements.iter().any(is_around)).then_some(Withheld::Mask)
}

fn is_mail(context: &Context) -> bool {
    let is_name = lexicon::is_mail;
    let (file, text) = (context.file.with_extension(""), context.sheet.text);
    let mut parts = file.iter().map(|part| part.to_string_lossy());
    // A component or a stylesheet about mail, such as `email-field`, is on a page like any other.
    let by_path = match Syntax::of(context.file) {
        Some(Syntax::Markup(Host::Html)) => parts.any(|part| words::split(&part).any(is_name)),
        Some(Syntax::Stylesheet(_)) => parts.any(|part| is_name(part.trim_start_matches('_'))),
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

/// A whole page with no stylesheet, no script, and no template tag that could bring one in.
fn loads_nothing(context: &Context) -> bool {
    let Sheet { text, elements, .. } = context.sheet;
    let is_whole = Syntax::of(context.file) == Some(Syntax::Markup(Host::Html))
        && (elements.iter().any(|element| matches!(element.name.as_str(), "html" | "head"))
            || contains_ignore_case(text, "<!doctype"));
    if !is_whole {
        return false;
    }
    let loads = |element: &Element| match element.name.as_str() {
        "script" => true,
        "link" => element
            .attribute("rel", text)
            .is_some_and(|rel| contains_ignore_case(rel, "stylesheet")),
        "meta" => element.attribute("data-type", text) == Some("themeizer"),
        _ => false,
    };
    let has_tokens = context
        .sheet
        .definitions
        .iter()
        .any(|&id| context.theme.id(context.sheet.head(id)).is_some());
    let includes =
        ["@import", "{{", "{%", "<%", "<?", "<!--#"].iter().any(|sign| text.contains(sign));
    !(has_tokens || includes || elements.iter().any(loads))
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
        html("<td style='mso-padding-alt: 0; color: #111'>").gives(check, "mail");
        Case::named("app/user_mailer/hello.html", "<p style='color: #111'>").gives(check, "mail");
        Case::named("css/_email.scss", "a { color: #111 }").gives(check, "mail");
        Case::named("css/email-field.css", "a { color: #111 }").passes(check);
    }

    #[test]
    fn a_page_that_loads_nothing() {
        html("<!doctype html><link rel=icon href=a.png><p style='color: #111'>")
            .gives(check, "loads no");
        html("<html><link rel=stylesheet href=a.css><p style='color: #111'>").passes(check);
        html("<html>{% include 'head' %}<p style='color: #111'>").passes(check);
        html("<p style='color: #111'>").passes(check);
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
