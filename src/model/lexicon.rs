//! The words that huelint reads a meaning into: in classes, attributes, names, paths and comments.
//!
//! A word matches only whole and in any case, so `highlight` is not `light`, and `whenever` is not
//! `never`. A word may rank a token or withhold a fix. It never shows that a fix is safe.

pub mod parts;
pub mod paths;

use crate::base::text::words;
use crate::model::role::Role;
use crate::model::theme::Scheme;

const DARK: [&str; 5] = ["dark", "night", "darkmode", "darktheme", "nightmode"];
const LIGHT: [&str; 3] = ["light", "lightmode", "lighttheme"];
/// After one of these, `light` is the weight of a font.
const FONT: [&str; 5] = ["font", "fw", "weight", "extra", "ultra"];
const PRINT: [&str; 2] = ["print", "printable"];
/// `print-styles` is for paper, while `print-button` and `print-shop` are things on the screen.
const AFTER_PRINT: [&str; 12] = [
    "css", "scss", "sass", "less", "styl", "style", "styles", "only", "media", "layout", "view",
    "page",
];
/// These say that a class or an attribute picks a theme.
const SWITCHES: [&str; 5] = ["theme", "mode", "scheme", "skin", "appearance"];
/// Beside a switch, these are not the theme's name.
const FILLER: [&str; 4] = ["themed", "color", "data", "is"];
/// These leave the choice of a theme to a media query.
const AUTOMATIC: [&str; 2] = ["auto", "system"];
/// After a switch, as in `dark-mode-on` and `data-dark-mode="false"`.
const ON: [&str; 6] = ["true", "on", "yes", "1", "enabled", "active"];
const OFF: [&str; 5] = ["false", "off", "no", "0", "disabled"];
const MAIL: [&str; 9] = [
    "mail",
    "mails",
    "email",
    "emails",
    "mailer",
    "mailers",
    "mailing",
    "newsletter",
    "newsletters",
];
const ARTWORK: [&str; 6] = ["logo", "logos", "flag", "flags", "illustration", "illustrations"];
/// Small things that hold one short label and nothing else.
const CONTROLS: [&str; 9] =
    ["btn", "button", "submit", "badge", "label", "tag", "chip", "pill", "cta"];
const HIGHLIGHTS: [&str; 7] =
    ["mark", "selection", "highlight", "highlighted", "hll", "match", "target"];

/// In a comment, these say that a literal is meant to stay as it is.
const MEANT: [&str; 40] = [
    "always",
    "never",
    "hardcode",
    "hardcoded",
    "hardcoding",
    "hard code",
    "hard coded",
    "hard coding",
    "intentional",
    "intentionally",
    "deliberate",
    "deliberately",
    "on purpose",
    "regardless",
    "irrespective",
    "independent",
    "independently",
    "theme",
    "themes",
    "themed",
    "theming",
    "dark mode",
    "light mode",
    "darkmode",
    "both modes",
    "all modes",
    "fixed color",
    "fixed colour",
    "static color",
    "static colour",
    "must be",
    "must stay",
    "must remain",
    "should stay",
    "needs to be",
    "has to be",
    "not change",
    "keep",
    "same in",
    "not a variable",
];
/// A note to use a token some day says the opposite, and one for a linter says nothing.
const NOT_MEANT: [&str; 6] = ["todo", "fixme", "lint", "stylelint", "huelint", "eslint"];

fn is_among(word: &str, known: &[&str]) -> bool {
    known.iter().any(|own| word.eq_ignore_ascii_case(own))
}

/// Whether a name has any word for a theme or for print. Nearly all names in selectors have none.
pub fn may_limit(name: &str) -> bool {
    let lists: [&[&str]; 5] = [&DARK, &LIGHT, &PRINT, &SWITCHES, &AUTOMATIC];
    words::split(name).any(|word| lists.iter().any(|known| is_among(word, known)))
}

/// The scheme that a name speaks of: `btn-dark` gives dark, and `font-light` none.
pub fn scheme(name: &str) -> Option<Scheme> {
    let mut previous = "";
    for word in words::split(name) {
        if is_among(word, &DARK) {
            return Some(Scheme::Dark);
        }
        if is_among(word, &LIGHT) && !is_among(previous, &FONT) {
            return Some(Scheme::Light);
        }
        previous = word;
    }
    None
}

/// As `scheme`, for a name that is known to be a theme's. Anywhere else `day` is in a calendar.
pub fn scheme_of_theme(name: &str) -> Option<Scheme> {
    let is_day = || words::split(name).any(|word| is_among(word, &["day"]));
    scheme(name).or_else(|| is_day().then_some(Scheme::Light))
}

/// Whether a name such as `page--print` or `print.css` says that something is for paper.
pub fn is_for_print(name: &str) -> bool {
    let mut rest = words::split(name).skip_while(|word| !is_among(word, &PRINT));
    rest.next().is_some() && rest.next().is_none_or(|next| is_among(next, &AFTER_PRINT))
}

pub fn is_switch(word: &str) -> bool {
    is_among(word, &SWITCHES)
}

/// The one switch that is never about anything else.
pub fn says_theme(name: &str) -> bool {
    words::split(name).any(|word| is_among(word, &["theme"]))
}

pub fn is_filler(word: &str) -> bool {
    is_among(word, &FILLER)
}

pub fn is_automatic(word: &str) -> bool {
    is_among(word, &AUTOMATIC)
}

/// The scheme that a switch for `scheme` gives in this state: dark and `off` give light.
pub fn switched(scheme: Scheme, state: &str) -> Option<Scheme> {
    match scheme {
        _ if is_among(state, &ON) => Some(scheme),
        _ if !is_among(state, &OFF) => None,
        Scheme::Dark => Some(Scheme::Light),
        Scheme::Light => Some(Scheme::Dark),
    }
}

pub fn is_mail(word: &str) -> bool {
    is_among(word, &MAIL)
}

pub fn is_control(word: &str) -> bool {
    is_among(word, &CONTROLS)
}

pub fn is_highlight(word: &str) -> bool {
    is_among(word, &HIGHLIGHTS)
}

pub fn is_qr_code(word: &str) -> bool {
    is_among(word, &["qr", "qrcode", "barcode"])
}

pub fn is_artwork(word: &str) -> bool {
    is_among(word, &ARTWORK)
}

/// `word` is in lower case.
pub fn role(word: &str) -> Option<Role> {
    Some(match word {
        "text" | "txt" | "fg" | "fore" | "foreground" | "font" | "ink" => Role::Text,
        "bg" | "back" | "background" | "surface" | "fill" | "canvas" | "backdrop" => {
            Role::Background
        }
        "border" | "stroke" | "outline" | "divider" | "separator" | "ring" => Role::Border,
        "shadow" | "elevation" => Role::Shadow,
        "icon" => Role::Icon,
        _ => return None,
    })
}

/// Whether a comment says that the literal beside it should not follow the theme.
pub fn says_it_is_meant(comment: &str) -> bool {
    let plain = comment.to_lowercase().replace("n't", " not");
    let spaced = format!(" {} ", Vec::from_iter(words::split(&plain)).join(" "));
    let has = |phrase: &&str| spaced.contains(&format!(" {phrase} "));
    MEANT.iter().any(has) && !NOT_MEANT.iter().any(has)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_match_whole() {
        assert_eq!(scheme("isDark"), Some(Scheme::Dark));
        assert_eq!(scheme("btn-LIGHT"), Some(Scheme::Light));
        for plain in ["highlight", "lightbox", "font-light", "calendar-day", "darken"] {
            assert_eq!(scheme(plain), None, "{plain}");
        }
        assert!(["print", "page--print", "print-styles.css"].into_iter().all(is_for_print));
        assert!(!["print-shop", "print-button", "fingerprint"].into_iter().any(is_for_print));
        assert!(says_it_is_meant("/* Don't change: hard-coded. */"));
        assert!(!says_it_is_meant("/* Shown whenever the list is empty. */"));
    }
}
