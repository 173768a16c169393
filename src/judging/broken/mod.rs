//! Is it broken? Whether a colour that is fine in the reference theme is wrong in another.
//!
//! `#333` as text has a contrast of 12.6 on a white page, and of 1.5 once that page is `#111`.
//! Only a colour that stays the same can break, and only in a theme that swaps light and dark. Any
//! partner that the backdrop cannot work out, or beside which the colour is fine, keeps this quiet.

mod meant;
mod shape;

use super::backdrop::{Backdrop, Paint, Partner, Relation, Slot, blended};
use super::context::Context;
use crate::base::color::{Color, READABLE};
use crate::model::survey::cascade::Declared;
use crate::model::theme::{Mode, REFERENCE, Theme, TokenId};
pub use meant::frames_a_fill;
pub use shape::Shape;

/// A hue helps the eye more than WCAG's ratio shows, and brands keep theirs in every theme.
const READABLE_WITH_HUE: f64 = 2.5;
/// A coloured shape, such as the bar of a chart, needs less still.
const VISIBLE_SHAPE: f64 = 1.7;
/// Text that is only just readable has to lose more than a little: 3.1 to 2.9 is no news.
const KEPT_SHARE: f64 = 0.6;
/// The most contrast that a surface has with the page that it is a tint of. `#ddd` on white has 1.36.
const TINT: f64 = 1.45;
/// The same for a surface that passes for the page itself, as `#eee` does on white.
const PAGE_LIKE: f64 = 1.2;
/// The same for a hairline, such as `#bbb` on white.
const SUBTLE: f64 = 2.0;
/// Up to this contrast, a line cannot be seen at all.
const INVISIBLE: f64 = 1.03;
/// The least contrast at which such a surface or line stands out as no author meant it to.
const GLARING: f64 = 6.0;

/// How a colour is wrong, in the first theme in which it is.
#[derive(Clone, Copy, Debug)]
pub struct Breakage {
    pub mode: usize,
    pub fault: Fault,
    pub color: Color,
    /// What is behind it there; for `HidesText`, the text on it.
    pub partner: Color,
    pub contrast: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// Text or an icon.
    Unreadable,
    /// A surface.
    HidesText,
    /// A surface or a line.
    Glares,
}

/// One declared colour with its partners in each theme, so that other colours can be tried there.
pub struct PaintedPlace<'a> {
    theme: &'a Theme,
    declared: &'a Declared,
    shape: Shape<'a>,
    reference: Scene,
    /// The themes that swap light and dark, and in which nothing overrides the colour.
    others: Vec<Scene>,
}

struct Scene {
    mode: usize,
    behind: Vec<Partner>,
    /// For a surface, the text on it. For a line, what lies outside its element.
    beside: Vec<Partner>,
}

/// The themes that are dark where the reference is light, or the other way round. Where some only
/// say so in their names, the others are left out: novelties, which nobody keeps up, and
/// high-contrast themes, whose lines are meant to glare.
pub fn opposite_modes(theme: &Theme) -> impl Iterator<Item = usize> {
    // A bare `:root` is called light, even where it has the values of a dark reference.
    let differs = |mode| theme.tokens.iter().any(|own| own.paint(mode) != own.paint(REFERENCE));
    let is_opposite = move |mode: &usize| {
        theme.looks_dark(*mode) != theme.looks_dark(REFERENCE) && differs(*mode)
    };
    let all = (1..theme.modes.len()).filter(is_opposite);
    let is_usual = |mode: usize| {
        let Mode { name, scheme } = &theme.modes[mode];
        scheme.is_some() && !name.contains("contrast")
    };
    let has_usual = all.clone().any(is_usual);
    all.filter(move |&mode| is_usual(mode) || !has_usual)
}

impl<'a> PaintedPlace<'a> {
    /// The place with its breakage, if it has one.
    pub fn if_broken(context: &'a Context, declared: &'a Declared) -> Option<(Self, Breakage)> {
        let backdrop = context.backdrop();
        let (_, breakage) = Self::seen_by(context, backdrop, declared, |_| true)?;
        if meant::applies(context, declared, breakage.color) {
            return None;
        }
        let thorough = backdrop.thorough();
        Self::seen_by(context, thorough, declared, |_| true)
            .filter(|_| thorough.is_complete(declared.node))
    }

    /// The same, with no benefit of the doubt: partners that may not apply are left out, and names
    /// excuse nothing. It is for withholding a fix, where `if_broken` is for raising an alarm.
    pub fn if_perhaps_broken(
        context: &'a Context,
        declared: &'a Declared,
    ) -> Option<(Self, Breakage)> {
        Self::seen_by(context, context.backdrop(), declared, |partner| is_sure(&partner))
    }

    fn seen_by(
        context: &'a Context,
        backdrop: Backdrop,
        declared: &'a Declared,
        counts: fn(&Partner) -> bool,
    ) -> Option<(Self, Breakage)> {
        let (theme, id) = (context.theme, declared.node);
        let color = declared.paint.color(theme, REFERENCE).filter(|color| color.alpha > 0)?;
        let stays = |mode: &usize| declared.paint.color(theme, *mode) == Some(color);
        let could_break = |mode: &usize| {
            could_break(theme, declared.slot, color, *mode) || has_own_fill(backdrop, declared)
        };
        let modes = opposite_modes(theme).filter(stays).filter(could_break);
        let counted = |partners: Vec<Partner>| partners.into_iter().filter(counts).collect();
        let scene = |mode| Scene {
            mode,
            behind: counted(backdrop.behind(id, mode)),
            beside: match declared.slot {
                // Text inside a surface can only excuse it, so it waits for the thorough search.
                Slot::Background if backdrop.is_thorough() => {
                    [backdrop.text_on(id, mode), backdrop.text_inside(id, mode, |_, _| true)]
                        .concat()
                }
                Slot::Background => counted(backdrop.text_on(id, mode)),
                Slot::Border | Slot::Outline => counted(backdrop.outside(id, mode)),
                _ => Vec::new(),
            },
        };
        let mut modes = modes.filter(|&mode| backdrop.page(mode).follows_theme).peekable();
        if modes.peek().is_none() || backdrop.is_for_some_themes(id) {
            return None;
        }
        let others =
            Vec::from_iter(modes.filter(|&mode| !backdrop.is_overridden(id, mode)).map(scene));
        if others.is_empty() {
            return None;
        }
        let shape = Shape { sheet: context.sheet, id };
        let place = Self { theme, declared, shape, reference: scene(REFERENCE), others };
        let breakage = place.others.iter().find_map(|scene| place.breakage(scene, color, color))?;
        Some((place, breakage))
    }

    /// Whether the token would be right here, in the reference theme and in the others.
    pub fn is_cured_by(&self, token: TokenId) -> bool {
        let token = &self.theme.tokens[token];
        let is_right = |scene: &Scene| {
            // A value that could not be read, as from a package that is not installed, may be right.
            let Some(color) = token.paint(scene.mode) else { return scene.mode != REFERENCE };
            let behind = || scene.behind.iter().filter(is_sure).filter_map(|own| own.color);
            let is_quiet = |behind| color.contrast_on(behind) < GLARING;
            match self.declared.slot {
                Slot::Border | Slot::Outline => {
                    let sides = || behind().chain(colors(&scene.beside));
                    sides().any(is_quiet) && sides().any(|side| color.contrast_on(side) > INVISIBLE)
                }
                Slot::Background => behind().all(|behind| {
                    let surface = color.over(behind);
                    let is_fixed = |text: &&Partner| matches!(text.paint, Paint::Literal { .. });
                    let mut texts =
                        scene.beside.iter().filter(is_sure).filter(|text| !is_fixed(text));
                    let is_read = |text: Color| text.contrast_on(surface) >= READABLE;
                    is_quiet(behind) && texts.all(|text| text.color.is_none_or(is_read))
                }),
                _ => behind().all(|behind| color.contrast_on(behind) >= READABLE),
            }
        };
        is_right(&self.reference) && self.others.iter().all(is_right)
    }

    /// `usual` is the colour in the reference theme, and `color` the one in the scene's.
    fn breakage(&self, scene: &Scene, usual: Color, color: Color) -> Option<Breakage> {
        let found = |fault, (partner, contrast)| Breakage {
            mode: scene.mode,
            fault,
            color,
            partner,
            contrast,
        };
        let (reference, behind) = (&self.reference, &scene.behind);
        match self.declared.slot {
            Slot::Text | Slot::Fill | Slot::Stroke => {
                let before = sure_colors(&reference.behind).map(|own| usual.contrast_on(own));
                let before = before.min_by(f64::total_cmp).filter(|&ratio| ratio >= READABLE)?;
                let mut limit = lowest_readable(color, before);
                if self.declared.slot != Slot::Text && !color.is_neutral() {
                    limit = limit.min(VISIBLE_SHAPE);
                }
                let is_lost = |ratio: f64| ratio < limit;
                Some(found(Fault::Unreadable, against_all(color, behind, is_lost)?))
            }
            Slot::Border | Slot::Outline => {
                // A line in the very colour of the page is a gap or a shape, on something unknown.
                let is_subtle = |ratio: f64| ratio > INVISIBLE && ratio < SUBTLE;
                against_all(usual, &reference.beside, is_subtle)?;
                let is_own_fill =
                    |own: &Partner| own.relation == Relation::Element && !is_page_like(own);
                let fills = Vec::from_iter(behind.iter().filter(|own| is_own_fill(own)).cloned());
                let is_glaring = |ratio: f64| ratio >= GLARING;
                if !fills.is_empty() {
                    against_all(color, &fills, is_glaring)?;
                }
                let glare = against_all(color, &scene.beside, is_glaring)?;
                usual.is_neutral().then(|| found(Fault::Glares, glare))
            }
            Slot::Background => {
                self.surface(scene, usual, color).map(|(fault, clash)| found(fault, clash))
            }
            Slot::Inversion => None,
        }
    }

    fn surface(&self, scene: &Scene, usual: Color, color: Color) -> Option<(Fault, (Color, f64))> {
        let reference = &self.reference;
        let seen = |color, scene: &Scene| blended(color, sure_colors(&scene.behind).next());
        let (usual_seen, now_seen) = (seen(usual, reference)?, seen(color, scene)?);
        let hidden_text = || {
            let text = |scene: &'_ Scene| scene.beside.first().cloned();
            let (before, now) = (text(reference)?.color?, text(scene)?);
            let contrast = now.color?.contrast_on(now_seen);
            let limit = lowest_readable(now.color?, before.contrast_on(usual_seen));
            let is_lost = before.contrast_on(usual_seen) >= READABLE && contrast < limit;
            is_lost.then_some((now.relation, (now.color?, contrast)))
        };
        let hidden_text = hidden_text().filter(|_| self.shape.may_hold_text());
        let is_readable =
            |text: &Partner| text.color.is_none_or(|text| text.contrast_on(now_seen) >= READABLE);
        if let Some((Relation::Element, clash)) = hidden_text {
            return Some((Fault::HidesText, clash));
        }
        against_all(usual, &reference.behind, |ratio| ratio < TINT)?;
        let glare = against_all(color, &scene.behind, |ratio| ratio >= GLARING)?;
        match hidden_text.filter(|_| !scene.beside.iter().any(is_readable)) {
            Some((_, clash)) => Some((Fault::HidesText, clash)),
            None => {
                let limit = if self.shape.may_hold_text() { PAGE_LIKE } else { TINT };
                against_all(usual, &reference.behind, |ratio| ratio < limit)?;
                // A white button with dark text is a fill, while a white panel is a piece of the page.
                let has_label = scene.beside.iter().any(is_readable) && self.shape.is_chip();
                (is_grey(usual) && !has_label).then_some((Fault::Glares, glare))
            }
        }
    }
}

/// A quick test that spares most colours the search for their partners: no background is further
/// from a colour than black or white is.
fn could_break(theme: &Theme, slot: Slot, color: Color, mode: usize) -> bool {
    let canvas = theme.backdrop(mode);
    match slot {
        Slot::Text | Slot::Fill | Slot::Stroke => color.contrast_on(canvas) < 2.0 * READABLE,
        Slot::Background => color.contrast_on(canvas) >= GLARING,
        Slot::Border | Slot::Outline => color.is_neutral() && color.contrast_on(canvas) >= GLARING,
        Slot::Inversion => false,
    }
}

/// Text whose rule also sets a token as its background. That may turn light where the page turns dark.
fn has_own_fill(backdrop: Backdrop, declared: &Declared) -> bool {
    let rule = backdrop.rules_near(declared.node, 0).iter();
    let mut fills = rule.flat_map(|rule| rule.winning(Slot::Background));
    declared.slot == Slot::Text && fills.any(|own| matches!(own.paint, Paint::Variable { .. }))
}

/// The least contrast that text may be left with, if it had `before` in the reference theme.
pub fn lowest_readable(text: Color, before: f64) -> f64 {
    (before * KEPT_SHARE).min(if text.is_neutral() { READABLE } else { READABLE_WITH_HUE })
}

fn is_sure(partner: &&Partner) -> bool {
    !matches!(partner.relation, Relation::Perhaps | Relation::Descendant)
}

fn colors(partners: &[Partner]) -> impl Iterator<Item = Color> {
    partners.iter().filter_map(|own| own.color)
}

fn sure_colors(partners: &[Partner]) -> impl Iterator<Item = Color> {
    partners.iter().filter(is_sure).filter_map(|own| own.color)
}

/// True for a literal `#fff` or `#f5f5f5`. Such a background gets a finding of its own and will
/// turn dark, so it does not excuse a light border around it.
fn is_page_like(fill: &Partner) -> bool {
    let is_extreme = |color: Color| is_grey(color) && color.contrast_on(Color::WHITE) < PAGE_LIKE;
    matches!(fill.paint, Paint::Literal { color, .. } if is_extreme(color))
}

/// The first background with the colour's contrast on it, if that is `wrong` on every one of them.
fn against_all(
    color: Color,
    backgrounds: &[Partner],
    is_wrong: impl Fn(f64) -> bool,
) -> Option<(Color, f64)> {
    let is_wrong_on = |own: &Partner| own.color.is_some_and(|own| is_wrong(color.contrast_on(own)));
    let first = backgrounds.first()?.color?;
    backgrounds.iter().all(is_wrong_on).then(|| (first, color.contrast_on(first)))
}

/// Without a hue that anyone would notice, unlike the pale red of an alert.
fn is_grey(color: Color) -> bool {
    color.family() == "gray"
}
