//! Limits a selector to the dark theme, and leaves its specificity as it is.
//!
//! `a.more, .card > p` becomes `a:where(D, D *).more, :where(D, D *).card > p`, where `D` is the dark
//! theme's selector. The first form is for a selector that may begin at the root element.

use crate::base::error::{Error, Result};
use crate::base::text::{is_name_byte, split_top_level};
use crate::model::theme::{Scheme, Theme};
use crate::output::export::{self, Target};

/// One way in which a page comes to be dark.
#[derive(Clone)]
pub struct Guard {
    /// The selector of the element that has the theme.
    root: String,
    /// The query that the rules have to be put in.
    pub media: Option<&'static str>,
}

impl Guard {
    /// The theme's class, and the system's setting if the target follows that.
    pub fn all(theme: &Theme, target: &Target) -> Result<Vec<Self>> {
        let switches = export::switches(theme, target)?;
        let is_dark = |mode: usize| theme.modes[mode].scheme == Some(Scheme::Dark);
        let Some(dark) = switches.iter().skip(1).find(|own| is_dark(own.mode)) else {
            return Err(Error::config("overrides need a light reference theme and a dark one"));
        };
        let mut guards = vec![Self { root: dark.selector.clone(), media: None }];
        if target.prefers_color_scheme {
            let unchosen: String =
                switches.iter().map(|own| format!(":not({})", own.selector)).collect();
            let media = Some("(prefers-color-scheme: dark)");
            guards.push(Self { root: format!(":root{unchosen}"), media });
        }
        Ok(guards)
    }

    /// Only on pages that have an element like this one.
    pub fn with_element(&self, element: &str) -> Self {
        Self { root: format!("{}:has({element})", self.root), media: self.media }
    }

    pub fn selectors(&self, list: &str) -> String {
        let guard = format!(":where({0}, {0} *)", self.root);
        let guarded = |selector: &str| {
            let (element, rest) = selector.split_at(element_length(selector));
            [element, &guard, rest].concat()
        };
        Vec::from_iter(split_top_level(list, b',').into_iter().map(guarded)).join(",\n")
    }
}

/// The length of the element's name that a selector begins with, which nothing may come before.
fn element_length(selector: &str) -> usize {
    let mut is_escaped = false;
    let is_past_name = |byte: u8| {
        let is_in_name = is_escaped || is_name_byte(byte) || b"*|\\".contains(&byte);
        is_escaped = !is_escaped && byte == b'\\';
        !is_in_name
    };
    selector.bytes().position(is_past_name).unwrap_or(selector.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_guard_goes_after_the_first_elements_name() {
        let guard = Guard { root: ".d".into(), media: None };
        assert_eq!(
            guard.selectors(r"a.b,[c='x,y']>p, *::after, o\:p").replace(":where(.d, .d *)", "§"),
            "a§.b,\n§[c='x,y']>p,\n*§::after,\no\\:p§"
        );
    }
}
