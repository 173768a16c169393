//! The page's own text and background in each theme.
//!
//! They are those of the rules for `body` and `:root`. Many applications paint a wrapper instead,
//! or do it through a preprocessor. Then they are the theme's most used text and background.

use super::index::{Index, SelectorRef};
use super::limit::Holds;
use crate::base::color::Color;
use crate::model::role::Role;
use crate::model::survey::cascade::{Key, Slot};
use crate::model::survey::{Name, Survey};
use crate::model::theme::{REFERENCE, Theme, Token};

/// Both are opaque.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Page {
    pub text: Color,
    pub background: Color,
    /// False if nothing shows the page to turn light or dark with the theme, as when its token
    /// could not be evaluated there. The background is then what it should be, not what it is.
    pub follows_theme: bool,
    /// Nothing paints the page or uses a token as a background, so only a token's name speaks for it.
    pub is_guessed: bool,
}

/// A colour with less contrast than this against the theme's canvas can be its page. One with more
/// than `INK` can be its text. Anything between is an accent.
const PAPER: f64 = 2.5;
const INK: f64 = 6.0;
/// A colour with more chroma than this, in OKLCH, is an accent whatever its contrast.
const MOST_CHROMA: f32 = 0.07;

/// There is always one for the reference theme, even where there is no theme.
pub fn in_each_mode(index: &Index, theme: &Theme, survey: &Survey) -> Vec<Page> {
    let rules = index.find(Key::PAGE, theme, survey);
    let is_guessed = survey.uses_by_role(theme)[Role::Background as usize] == 0
        && !rules.iter().any(|&entry| index.rule(entry).sets(Slot::Background));
    let in_mode = |mode: usize| {
        let canvas = canvas(theme, mode);
        let ink = if canvas == Color::BLACK { Color::WHITE } else { Color::BLACK };
        let find = |slot, role, suits: &dyn Fn(Color) -> bool| {
            let by_rules = by_rules(index, rules, theme, slot, mode).find(|&color| suits(color));
            by_rules.or_else(|| most_used(theme, survey, role, mode, suits))
        };
        let found = find(Slot::Background, Role::Background, &|color| is_paper(color, theme, mode));
        let background = found.unwrap_or(canvas);
        let follows_theme = found.is_some() && !is_stuck(index, rules, theme, mode);
        let text = find(Slot::Text, Role::Text, &|color| {
            color.contrast_on(canvas) > INK && color.oklch().c < MOST_CHROMA
        });
        Page { text: text.unwrap_or(ink).over(background), background, follows_theme, is_guessed }
    };
    (0..theme.modes.len().max(1)).map(in_mode).collect()
}

fn canvas(theme: &Theme, mode: usize) -> Color {
    if theme.modes.is_empty() { Color::WHITE } else { theme.backdrop(mode) }
}

fn is_paper(color: Color, theme: &Theme, mode: usize) -> bool {
    color.alpha == 255
        && color.contrast_on(canvas(theme, mode)) < PAPER
        && color.oklch().c < MOST_CHROMA
}

/// The page is painted with a token that suits the reference theme, and nothing suits this one.
fn is_stuck(index: &Index, rules: &[SelectorRef], theme: &Theme, mode: usize) -> bool {
    let paints = rules.iter().flat_map(|&entry| index.rule(entry).winning(Slot::Background));
    let tokens = paints.filter(|own| matches!(own.paint, super::Paint::Variable { .. }));
    let mut usual = tokens.filter_map(|own| own.paint.color(theme, REFERENCE));
    usual.any(|color| is_paper(color, theme, REFERENCE))
        && !by_rules(index, rules, theme, Slot::Background, mode)
            .any(|color| is_paper(color, theme, mode))
}

/// Best first: the rules that use a token, and those for this theme, before any others.
fn by_rules(
    index: &Index,
    rules: &[SelectorRef],
    theme: &Theme,
    slot: Slot,
    mode: usize,
) -> impl Iterator<Item = Color> {
    let mut found = Vec::new();
    for &entry in rules {
        let Some(declared) = index.rule(entry).winning(slot).first() else { continue };
        let holds = index.holds(entry, mode);
        if let Some(color) = declared.paint.color(theme, mode).filter(|_| holds != Holds::No) {
            let is_token = matches!(declared.paint, super::Paint::Variable { .. });
            found.push((std::cmp::Reverse((is_token, holds)), color));
        }
    }
    found.sort_by_key(|(rank, _)| *rank);
    found.into_iter().map(|(_, color)| color)
}

fn most_used(
    theme: &Theme,
    survey: &Survey,
    role: Role,
    mode: usize,
    suits: &dyn Fn(Color) -> bool,
) -> Option<Color> {
    let rank = |token: &Token| {
        let uses = survey.tally(Name::of(&token.name)).map_or(0, |tally| tally.in_role(role));
        let follows_theme = token.paint(REFERENCE).is_some() && !token.is_same_in_every_mode();
        let is_named_so = Role::in_name(&token.name) == Some(role);
        // Of tokens that nothing uses, `--background` comes before `--card-background`.
        let brevity = std::cmp::Reverse(token.name.len());
        (uses > 0 || is_named_so).then_some((follows_theme, uses, brevity))
    };
    let suited = Vec::from_iter(theme.tokens.iter().filter_map(|token| {
        let color = token.paint(mode).filter(|&color| suits(color))?;
        Some((rank(token)?, color))
    }));
    let &((follows_theme, most_uses, _), first) = suited.iter().max()?;
    if role == Role::Text || most_uses == 0 {
        return Some(first);
    }
    // Rows and buttons outnumber the page that they lie on, and are further from the canvas.
    let common = suited
        .iter()
        .filter(|((follows, uses, _), _)| *follows == follows_theme && uses * 4 >= most_uses);
    let from_canvas = |color: &Color| color.contrast_on(canvas(theme, mode));
    common.map(|(_, color)| *color).min_by(|a, b| from_canvas(a).total_cmp(&from_canvas(b)))
}
