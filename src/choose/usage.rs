//! The evidence at the place where a colour is used.

use std::cell::OnceCell;

use super::role::Role;
use super::vocabulary::words_of;
use crate::syntax::{Sheet, Site};
use crate::text::{split_parenthesized, split_top_level};
use crate::theme::{Theme, TokenId};

pub struct Usage<'a> {
    pub property: &'a str,
    pub role: Option<Role>,
    /// A role that suits as well: a shadow without blur draws a border.
    pub second_role: Option<Role>,
    place: Option<(&'a Sheet<'a>, &'a Site)>,
    words: OnceCell<Vec<Vec<String>>>,
}

impl<'a> Usage<'a> {
    /// A use of which only the property is known.
    pub fn of_property(property: &'a str) -> Self {
        Self {
            property,
            role: Role::of_property(property),
            second_role: None,
            place: None,
            words: OnceCell::new(),
        }
    }

    pub fn at(sheet: &'a Sheet<'a>, site: &'a Site, property: &'a str) -> Self {
        let usage = Self { place: Some((sheet, site)), ..Self::of_property(property) };
        let is_ring = property.ends_with("box-shadow") && has_no_blur(sheet, site);
        Self { second_role: is_ring.then_some(Role::Border), ..usage }
    }

    pub fn selector(&self) -> String {
        self.place.map(|(sheet, site)| sheet.selector(site.node)).unwrap_or_default()
    }

    /// The words of each selector in the list, with those of the enclosing rules.
    pub fn words(&self) -> &[Vec<String>] {
        const MOST_SELECTORS: usize = 32;
        self.words.get_or_init(|| {
            let mut shared: Vec<String> = Vec::new();
            if self.property.starts_with("--") || self.property.starts_with("outline") {
                shared.extend(words_of(self.property));
            }
            let Some((sheet, site)) = self.place else { return vec![shared] };
            let mut selectors = sheet.selectors(site.node);
            let own = selectors.next().unwrap_or_default();
            shared.extend(selectors.flat_map(selector_words));
            let each = split_top_level(own, b',').into_iter().take(MOST_SELECTORS);
            each.map(|selector| [selector_words(selector), shared.clone()].concat()).collect()
        })
    }

    /// For each other colour in the block: its property, and the tokens that it is or may be.
    pub fn neighbours(&self, theme: &Theme) -> Vec<(Option<Role>, Vec<TokenId>)> {
        let Some((sheet, site)) = self.place else { return Vec::new() };
        let mut all = Vec::new();
        for id in sheet
            .neighbours(site.node)
            .filter(|&id| id != site.node && !sheet.head(id).starts_with("--"))
        {
            let role = Role::of_property(&sheet.property(id));
            let used = sheet
                .var_uses_of(id)
                .iter()
                .filter_map(|usage| theme.id(usage.name.of(sheet.text)));
            all.extend(
                used.take(4)
                    .filter(|&token| theme.tokens[token].color(0).is_some())
                    .map(|token| (role, vec![token])),
            );
            let literals = sheet.sites_of(id).iter().take(4).filter_map(Site::color);
            all.extend(literals.map(|color| (role, theme.with_color(color).to_vec())));
        }
        all
    }
}

/// What `:not()` excludes is no evidence for the element.
fn selector_words(selector: &str) -> Vec<String> {
    let (mut words, mut rest) = (Vec::new(), selector);
    while let Some(at) = rest.find(":not(") {
        words.extend(words_of(&rest[..at]));
        rest = split_parenthesized(&rest[at + 4..]).map_or("", |(_, after)| after);
    }
    words.extend(words_of(rest));
    words
}

fn has_no_blur(sheet: &Sheet, site: &Site) -> bool {
    const LONGEST_SHADOW_LIST: usize = 1024;
    let value = sheet.value(site.node);
    if value.len() > LONGEST_SHADOW_LIST {
        return false;
    }
    let holds_site =
        |layer: &&str| crate::text::Span::of_slice(sheet.text, layer).contains(site.span);
    let layer = split_top_level(value, b',').into_iter().find(holds_site).unwrap_or(value);
    let is_length =
        |part: &&str| part.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '.');
    let blur = split_top_level(layer, b' ').into_iter().filter(is_length).nth(2);
    blur.is_none_or(|blur| blur.trim_end_matches(char::is_alphabetic).parse() == Ok(0.0))
}
