//! Whether a declaration can take `var()` without changing what browsers do with it.
//!
//! A browser accepts any declaration that holds `var()`. One that it drops today would then
//! override its own fallback, so only declarations known to be valid are fixed.

use std::sync::PoisonError;

use lightningcss::properties::{Property, PropertyId};
use lightningcss::stylesheet::ParserOptions;

use super::lexer::{Lexed, Lexeme, Lexer};
use super::{Content, Dialect, Kind, NodeId, Obstacle, Sheet, property, strictness};
use crate::base::color;
use crate::base::limits;
use crate::base::text::var;
use crate::base::text::{
    Span, collapse_whitespace, is_name_byte, lowercase, nests_deeper_than, split_top_level,
    strip_prefix_ignore_case,
};

/// At-rules whose blocks hold descriptors rather than properties.
const DESCRIPTOR_RULES: [&str; 8] = [
    "@property",
    "@font-face",
    "@font-palette-values",
    "@font-feature-values",
    "@counter-style",
    "@color-profile",
    "@page",
    "@view-transition",
];

/// Functions that are newer than `var()`, and so often have a fallback before them.
const RECENT_FUNCTIONS: [&str; 6] = [
    "color-mix(",
    "light-dark(",
    "contrast-color(",
    "conic-gradient(",
    "image-set(",
    "cross-fade(",
];

/// In Stylus any other word may be a variable.
const KEYWORDS: [&str; 12] = [
    "solid",
    "dashed",
    "dotted",
    "double",
    "none",
    "inset",
    "to",
    "top",
    "right",
    "bottom",
    "left",
    "transparent",
];

impl Sheet<'_> {
    /// Why no colour in this statement can become `var()`. Costly: ask only before a fix.
    pub fn declaration_obstacle(&self, id: NodeId) -> Option<Obstacle> {
        if let Some(obstacle) = self.ancestors(id).find_map(|block| self.block_obstacle(block)) {
            return Some(obstacle);
        }
        // What a script or a class yields was checked as it was found.
        if self.embedded.get(&id).is_some_and(|embedded| embedded.sites.is_some()) {
            return None;
        }
        let dialect = self.node(id).dialect;
        let tokens = || Lexer::new(self.text, self.node(id).value, dialect).collect::<Vec<_>>();
        if self.node(id).kind != Kind::Declaration {
            return self.lexical_obstacle(&tokens());
        }
        let name = self.property(id);
        if name.starts_with("--") {
            return None;
        }
        if let Some(obstacle) = property_obstacle(&name) {
            return Some(obstacle);
        }
        let bare = Span::of_slice(self.text, self.bare_value(id).0);
        let is_one_color = matches!(self.sites_of(id), [only] if only.span == bare);
        if is_one_color && accepts_lone_color(&name) {
            return None;
        }
        let tokens = tokens();
        if let Some(obstacle) = self.lexical_obstacle(&tokens) {
            return Some(obstacle);
        }
        let has_var = tokens
            .iter()
            .any(|token| [var::OPENING, "env(", "v-bind("].iter().any(|name| self.is(token, name)));
        if has_var {
            return None;
        }
        let may_be_dropped =
            self.uses_recent_syntax(id, &tokens) || self.has_unknown_direction(id, &tokens);
        if may_be_dropped && self.has_earlier_fallback(id) {
            return Some(Obstacle::GuardedByFallback);
        }
        let value = self.with_followed_colors(id, bare);
        let mut known = self.dropped.lock().unwrap_or_else(PoisonError::into_inner);
        let declaration = ([&name, ":", &value].concat(), dialect);
        let is_dropped =
            *known.entry(declaration).or_insert_with(|| is_dropped(&name, &value, dialect));
        is_dropped.then_some(Obstacle::Invalid)
    }

    fn is(&self, token: &Lexed, text: &str) -> bool {
        token.span.of(self.text).eq_ignore_ascii_case(text)
    }

    fn block_obstacle(&self, block: NodeId) -> Option<Obstacle> {
        let (node, head) = (self.node(block), self.head(block));
        match node.kind {
            Kind::AtRule => DESCRIPTOR_RULES
                .iter()
                .any(|rule| head.eq_ignore_ascii_case(rule))
                .then_some(Obstacle::Descriptor),
            Kind::Rule if head.starts_with(":export") => Some(Obstacle::Exported),
            // A hash that a Stylus function returns.
            Kind::Expression => Some(Obstacle::Computed),
            Kind::Rule if head.is_empty() && node.dialect == Dialect::Stylus => {
                Some(Obstacle::Computed)
            }
            Kind::Variable if node.dialect != Dialect::Less => Some(Obstacle::Variable),
            Kind::Root if node.dialect == Dialect::Attribute => {
                let is_quoted = self.text[..node.value.start].ends_with(['"', '\'']);
                (!is_quoted).then_some(Obstacle::UnquotedAttribute)
            }
            _ => None,
        }
    }

    /// What shows in the tokens alone, and so also in values that a preprocessor completes.
    fn lexical_obstacle(&self, tokens: &[Lexed]) -> Option<Obstacle> {
        tokens.iter().enumerate().find_map(|(index, token)| {
            let source = token.span.of(self.text);
            let next_is = |words: &[&str]| {
                tokens
                    .get(index + 1)
                    .is_some_and(|next| words.iter().any(|word| self.is(next, word)))
            };
            let is_word = matches!(token.lexeme, Lexeme::Ident | Lexeme::Function);
            match token.lexeme {
                Lexeme::Text if source.contains("\\9") => Some(Obstacle::Hack),
                Lexeme::Text | Lexeme::Variable | Lexeme::Interpolation => None,
                _ if source.contains('\\') => Some(Obstacle::Hack),
                Lexeme::Punctuation(b'!') if !next_is(&["important", "default", "global"]) => {
                    Some(Obstacle::Hack)
                }
                _ if is_word && is_vendor_word(source) => Some(Obstacle::VendorValue),
                Lexeme::Function if lowercase(source).ends_with("-gradient(") => {
                    next_is(&["top", "right", "bottom", "left", "center"])
                        .then_some(Obstacle::Invalid)
                }
                _ => None,
            }
        })
    }

    fn uses_recent_syntax(&self, id: NodeId, tokens: &[Lexed]) -> bool {
        let is_wide_gamut =
            self.sites_of(id).iter().any(|site| site.color().is_some_and(|color| !color.in_srgb()));
        is_wide_gamut
            || tokens.iter().any(|token| {
                ["from", "in"].iter().chain(&RECENT_FUNCTIONS).any(|word| self.is(token, word))
            })
    }

    /// Old mixins pass `top` to the prefixed gradient and the standard one alike, where it is invalid.
    fn has_unknown_direction(&self, id: NodeId, tokens: &[Lexed]) -> bool {
        tokens.windows(2).any(|pair| {
            self.is(&pair[0], "linear-gradient(")
                && matches!(pair[1].lexeme, Lexeme::Variable | Lexeme::Interpolation)
                && !self
                    .sites_of(id)
                    .iter()
                    .any(|site| site.span == pair[1].span && site.color().is_some())
        })
    }

    fn has_earlier_fallback(&self, id: NodeId) -> bool {
        let name = self.property(id);
        let overlaps = |other: &str| other.starts_with(&*name) || name.starts_with(other);
        self.neighbours(id).any(|other| other < id && overlaps(&self.property(other)))
    }

    /// The value with a plain colour in place of each variable that is known to be one.
    fn with_followed_colors(&self, id: NodeId, value: Span) -> String {
        let (mut text, mut copied) = (String::new(), value.start);
        for site in self.sites_of(id).iter().filter(|site| site.obstacle.is_none()) {
            if matches!(site.content, Content::Followed(_)) && site.span.start >= copied {
                text.extend([Span::new(copied, site.span.start).of(self.text), "red"]);
                copied = site.span.end;
            }
        }
        text + Span::new(copied, value.end).of(self.text)
    }
}

fn is_vendor_word(word: &str) -> bool {
    ["-webkit-", "-moz-", "-ms-", "-o-", "-khtml-"]
        .iter()
        .any(|prefix| strip_prefix_ignore_case(word, prefix).is_some())
}

/// Whether browsers ignore the declaration, as far as that shows before it is compiled.
fn is_dropped(name: &str, value: &str, dialect: Dialect) -> bool {
    let has_arithmetic = dialect.is_preprocessed()
        && (value.contains(['*', '+']) || value.contains(" / ") || value.contains(" - "));
    if !has_arithmetic && strictness::browsers_drop(name, &collapse_whitespace(value)) {
        return true;
    }
    let is_unfinished =
        dialect != Dialect::Css && (name.contains('{') || is_dynamic(value, dialect));
    !is_unfinished && !is_valid(name, value)
}

fn property_obstacle(name: &str) -> Option<Obstacle> {
    let is_explorer_only = name.starts_with("-ms-")
        || name.starts_with("mso-")
        || (name.starts_with("scrollbar-") && name != "scrollbar-color");
    let is_plain = name.contains('{') || name.bytes().all(is_name_byte);
    if is_explorer_only || !is_plain || name.starts_with('_') {
        return Some(Obstacle::Hack);
    }
    let is_known = property::takes_color(name)
        || name.contains('{')
        || name == "content"
        || !matches!(PropertyId::from(property::unprefixed(name)), PropertyId::Custom(_));
    (!is_known).then_some(Obstacle::UnknownProperty)
}

fn accepts_lone_color(name: &str) -> bool {
    property::takes_color(name) && !name.ends_with("shadow") && name != "scrollbar-color"
}

/// Whether the compiler or template has yet to fill in part of the value.
fn is_dynamic(value: &str, dialect: Dialect) -> bool {
    Lexer::whole(value, dialect).any(|token| {
        let source = token.span.of(value);
        match token.lexeme {
            Lexeme::Variable | Lexeme::Interpolation => true,
            _ if !dialect.is_preprocessed() => false,
            Lexeme::Open | Lexeme::Punctuation(b'+' | b'-' | b'*' | b'~') => true,
            Lexeme::Text => source.contains(['{', '@']),
            Lexeme::Function => {
                let name = source.trim_end_matches('(').to_ascii_lowercase();
                let takes_color = || {
                    value[token.span.end..]
                        .trim_start()
                        .starts_with(|c: char| c == '#' || c.is_alphabetic())
                };
                if color::is_notation(&name) {
                    name.starts_with("rgb") && takes_color()
                } else {
                    !property::is_runtime_function(&name) && name != "url"
                }
            }
            Lexeme::Ident if dialect == Dialect::Stylus => {
                !KEYWORDS.contains(&source) && color::Color::from_name(source).is_none()
            }
            _ => false,
        }
    }) || (dialect.is_preprocessed() && value.contains(" // "))
}

fn is_valid(name: &str, value: &str) -> bool {
    if nests_deeper_than(value, limits::VALUE_NESTING) {
        return false;
    }
    // lightningcss lacks some properties; each borrows the grammar of one that it has.
    let grammar = match property::unprefixed(name) {
        "scrollbar-color" => {
            let colors = split_top_level(value, b' ').into_iter().filter(|part| !part.is_empty());
            return colors.map(|part| parses_as("color", part)).eq([true, true]);
        }
        "content" => "list-style-image",
        "column-rule" | "row-rule" | "text-stroke" => "border",
        known if !matches!(PropertyId::from(known), PropertyId::Custom(_)) => known,
        _ => "color",
    };
    parses_as(grammar, &without_interpolation_method(value))
}

fn parses_as(grammar: &str, value: &str) -> bool {
    crate::base::guard::contain(|| {
        let parsed = Property::parse_string(grammar.into(), value, ParserOptions::default());
        parsed.is_ok_and(|parsed| !matches!(parsed, Property::Unparsed(_) | Property::Custom(_)))
    })
    .unwrap_or(false)
}

/// Drops a gradient's `in oklch longer hue`, which browsers take and lightningcss does not.
fn without_interpolation_method(value: &str) -> String {
    const SPACES: [&str; 10] =
        ["srgb", "srgb-linear", "display-p3", "lab", "oklab", "lch", "oklch", "hsl", "hwb", "xyz"];
    let mut pieces = value.split("-gradient(");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        plain.push_str("-gradient(");
        let (setting, stops) = piece.split_once(',').unwrap_or((piece, ""));
        let mut words: Vec<&str> = setting.split_whitespace().collect();
        let method = words.windows(2).position(|pair| pair[0] == "in" && SPACES.contains(&pair[1]));
        let Some(at) = method else {
            plain.push_str(piece);
            continue;
        };
        words.drain(at..at + if words.get(at + 3) == Some(&"hue") { 4 } else { 2 });
        plain.extend([words.join(" ").as_str(), if words.is_empty() { "" } else { "," }, stops]);
    }
    plain
}
