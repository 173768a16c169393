//! The evidence at the place where a colour is used.

use std::cell::OnceCell;

use super::vocabulary::{is_floating, words_of};
use crate::base::text::{split_parenthesized, split_top_level};
use crate::model::role::Role;
use crate::model::syntax::{Sheet, Site};
use crate::model::theme::REFERENCE;
use crate::model::theme::{Theme, TokenId};

pub struct Usage<'a> {
    pub property: &'a str,
    /// Worked out on demand: most colours have one token, whose name has no role to compare with.
    roles: OnceCell<(Option<Role>, Option<Role>)>,
    sheet: &'a Sheet<'a>,
    site: &'a Site<'a>,
}

impl<'a> Usage<'a> {
    pub fn at(sheet: &'a Sheet<'a>, site: &'a Site, property: &'a str) -> Self {
        Self { property, sheet, site, roles: OnceCell::new() }
    }

    /// The property's role, and one that suits as well: a shadow without blur draws a border.
    pub fn roles(&self) -> (Option<Role>, Option<Role>) {
        *self.roles.get_or_init(|| {
            let is_ring =
                self.property.ends_with("box-shadow") && has_no_blur(self.sheet, self.site);
            (Role::of_property(self.property), is_ring.then_some(Role::Border))
        })
    }

    /// Each selector in the rule's list, with the enclosing rules'.
    pub fn selectors(&self) -> Vec<Selector> {
        const MOST_SELECTORS: usize = 32;
        const MOST_BYTES: usize = 2048;
        let mut shared = Selector::default();
        if self.property.starts_with("--") || self.property.starts_with("outline") {
            shared.add(self.property);
        }
        let Self { sheet, site, .. } = self;
        let leading = |list: &'a str| &list[..list.floor_char_boundary(MOST_BYTES)];
        let mut rules: Vec<&str> = sheet.selectors(site.node).map(leading).collect();
        rules.reverse();
        let own = rules.pop().unwrap_or_default();
        rules.into_iter().for_each(|outer| shared.add(outer));
        let with_shared = |text| {
            let mut selector = shared.clone();
            selector.add(text);
            selector
        };
        split_top_level(own, b',').into_iter().take(MOST_SELECTORS).map(with_shared).collect()
    }

    /// For each other colour in the block: its property, and the tokens that it is or may be.
    pub fn neighbours(&self, theme: &Theme) -> Vec<(Option<Role>, Vec<TokenId>)> {
        let Self { sheet, site, .. } = self;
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
                    .filter(|&token| theme.tokens[token].color(REFERENCE).is_some())
                    .map(|token| (role, vec![token])),
            );
            let literals = sheet.sites_of(id).iter().take(4).filter_map(Site::color);
            all.extend(literals.map(|color| (role, theme.with_color(color).to_vec())));
        }
        all
    }
}

#[derive(Clone, Default)]
pub struct Selector {
    words: Vec<String>,
    /// The words of each class or element that selects the styled element itself.
    pub names: Vec<Vec<String>>,
}

impl Selector {
    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    pub fn is_floating(&self) -> bool {
        self.words.iter().any(|word| is_floating(word))
    }

    fn add(&mut self, selector: &str) {
        // What `:not()` excludes is no evidence for the element.
        let (mut kept, mut rest) = (String::new(), selector);
        while let Some(at) = rest.find(":not(") {
            kept.push_str(&rest[..at]);
            rest = split_parenthesized(&rest[at + 4..]).map_or("", |(_, after)| after);
        }
        kept.push_str(rest);
        self.words.extend(words_of(&kept));

        let subject = kept.rsplit([' ', '>', '+', '~']).next().unwrap_or_default();
        if !subject.starts_with('&') {
            self.names.clear();
        }
        // In BEM, `card__title` and `card--wide` belong to the block `card`.
        let blocks = subject
            .split(['.', '#', ':', '['])
            .filter_map(|name| name.trim_start_matches('-').split("__").next()?.split("--").next());
        self.names.extend(blocks.map(|block| words_of(block).collect()));
    }
}

fn has_no_blur(sheet: &Sheet, site: &Site) -> bool {
    const LONGEST_SHADOW_LIST: usize = 1024;
    let value = sheet.value(site.node);
    if value.len() > LONGEST_SHADOW_LIST {
        return false;
    }
    let holds_site =
        |layer: &&str| crate::base::text::Span::of_slice(sheet.text, layer).contains(site.span);
    let layer = split_top_level(value, b',').into_iter().find(holds_site).unwrap_or(value);
    let is_length =
        |part: &&str| part.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '.');
    let blur = split_top_level(layer, b' ').into_iter().filter(is_length).nth(2);
    blur.is_none_or(|blur| blur.trim_end_matches(char::is_alphabetic).parse() == Ok(0.0))
}
