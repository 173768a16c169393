//! The token for a pair: the one that the theme has, or a new one and its name.

use indexmap::IndexMap;

use super::{Left, Pair};
use crate::base::color::Color;
use crate::judging::choose;
use crate::judging::context::Context;
use crate::judging::safety::{self, Placement};
use crate::judging::write;
use crate::model::role::{Fit, Role};
use crate::model::syntax::{Content, Site};
use crate::model::theme::{REFERENCE, Token};

/// What takes the place of a pair's colour.
pub struct Written {
    /// Empty where the override only repeats the colour, which then needs no token.
    pub token: String,
    pub text: String,
}

/// Icons share the tokens of text, and a property without a role those of backgrounds.
fn role_of(pair: &Pair) -> Role {
    match pair.role {
        Some(Role::Icon) => Role::Text,
        role => role.unwrap_or(Role::Background),
    }
}

/// `context` is that of the pair's file.
pub fn write(context: &Context, pair: &Pair) -> Result<Written, Left> {
    let (theme, sheet) = (context.theme, context.sheet);
    let has_colors = |token: &Token| {
        pair.colors.iter().enumerate().all(|(mode, &color)| token.paint(mode) == Some(color))
    };
    let own = pair.token.as_deref().and_then(|name| theme.token(name));
    if let Some(token) = own.filter(|token| has_colors(token)) {
        return Ok(Written {
            token: token.name.to_string(),
            text: pair.span.of(sheet.text).to_owned(),
        });
    }
    let color = *pair.colors.first().ok_or(Left::NoToken)?;
    if pair.token.is_none() && pair.colors.iter().all(|own| *own == color) {
        return Ok(Written { token: String::new(), text: pair.span.of(sheet.text).to_owned() });
    }
    let site = sheet.sites_of(pair.node).first().cloned();
    let mut site =
        site.unwrap_or_else(|| Site::new(sheet, pair.span, pair.node, Content::Color(color)));
    site.writing.needs_space &= sheet.class(pair.node).is_none();

    let roles = |token: &Token| {
        token.about.roles.clone().or_else(|| Some(vec![Role::in_name(&token.name)?]))
    };
    let suits = |token: &Token| {
        roles(token).is_none_or(|all| all.iter().any(|own| own.fit(role_of(pair)) >= Fit::Related))
    };
    let mut candidates = theme.with_color(color).to_vec();
    candidates.retain(|&id| {
        let token = &theme.tokens[id];
        has_colors(token)
            && suits(token)
            && !token.is_deprecated()
            && !token.about.is_inlined
            && !token.caveats.is_redefined
    });
    let mut left = Left::NoToken;
    while let Some(choice) = choose::among(context, &site, &candidates) {
        let placement = Placement::new(context, &site, choice.best());
        let token = placement.token;
        match safety::forbids(&placement).or_else(|| safety::changes_rendering(&placement)) {
            Some(reason) => left = Left::Withheld(reason.to_string()),
            None => {
                let text = write::replacement(context, &site, token, None);
                return Ok(Written { token: token.name.to_string(), text });
            }
        }
        candidates.retain(|&id| id != choice.best());
    }
    Err(left)
}

/// Pairs with the same colours in the same role, which one new token can stand for.
pub struct Kind {
    pub role: Role,
    pub colors: Vec<Color>,
    /// By their indexes.
    pub pairs: Vec<usize>,
    is_for_hover: bool,
}

/// The most common first.
pub fn kinds(pairs: &[Pair], indexes: impl Iterator<Item = usize>) -> Vec<Kind> {
    let mut kinds: IndexMap<(Role, &[Color]), Kind> = IndexMap::new();
    for index in indexes {
        let (pair, role) = (&pairs[index], role_of(&pairs[index]));
        let new =
            || Kind { role, colors: pair.colors.clone(), pairs: Vec::new(), is_for_hover: true };
        let kind = kinds.entry((role, &pair.colors)).or_insert_with(new);
        kind.pairs.push(index);
        kind.is_for_hover &= pair.is_for_hover;
    }
    let mut kinds = Vec::from_iter(kinds.into_values());
    kinds.sort_by_key(|kind| std::cmp::Reverse(kind.pairs.len()));
    kinds
}

/// For each role, the words for greys by how far their lightness lies from the page's.
const TEXTS: [(f32, &str); 5] =
    [(0.15, "inverse"), (0.35, "subtle"), (0.5, "muted"), (0.7, "secondary"), (1.0, "")];
const SURFACES: [(f32, &str); 5] =
    [(0.005, ""), (0.025, "subtle"), (0.05, "muted"), (0.4, "strong"), (1.0, "inverse")];
const LINES: [(f32, &str); 3] = [(0.05, "subtle"), (0.1, ""), (1.0, "strong")];

const GRAYS: [&str; 6] = ["gray", "grey", "neutral", "slate", "stone", "zinc"];

impl Kind {
    /// The word for its role, in a theme that has no pattern of its own.
    pub fn noun(&self) -> &'static str {
        match self.role {
            Role::Text | Role::Icon => "foreground",
            Role::Background => "surface",
            Role::Border => "divider",
            Role::Shadow => "shadow",
        }
    }

    /// What tells it from the role's other tokens, such as `muted` or `red-subtle-hover`. It is empty
    /// for the usual one.
    /// `hue` is the project's own name for the colour's family, such as `primary`.
    pub fn purpose(&self, hue: Option<&str>, is_reference_dark: bool) -> String {
        let color = self.colors[REFERENCE];
        let (lightness, opacity) = (color.oklch().l, color.opacity());
        let distance = opacity * if is_reference_dark { lightness - 0.2 } else { 1.0 - lightness };
        let steps: &[(f32, &str)] = match self.role {
            Role::Text | Role::Icon => &TEXTS,
            Role::Background => &SURFACES,
            Role::Border | Role::Shadow => &LINES,
        };
        let step = steps.iter().find(|(end, _)| distance <= *end).map_or("", |(_, word)| word);
        // Greys such as Tailwind's slate have a little blue in them.
        let is_gray = color.family() == "gray"
            || (color.oklch().c < 0.05 && color.family() == "blue" && lightness < 0.9);
        // The palest step of `error` is no grey, although it looks like one.
        let is_gray = is_gray && hue.is_none_or(|own| GRAYS.iter().any(|gray| own.contains(gray)));
        let (hue, step) = match is_gray {
            true if opacity < 1.0 && self.role == Role::Background => ("", "overlay"),
            true => ("", step),
            false => (hue.unwrap_or(color.family()), if distance < 0.2 { "subtle" } else { "" }),
        };
        let words = [hue, step, if self.is_for_hover { "hover" } else { "" }];
        Vec::from_iter(words.into_iter().filter(|word| !word.is_empty())).join("-")
    }
}
