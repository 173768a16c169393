//! The dark counterpart of one colour, in OKLCH. Hues are never changed.

use lightningcss::values::color::{OKLCH, SRGB};

use super::USUAL_GREY;
use crate::base::color::{AA, Color};
use crate::model::role::Role;

/// What white becomes. Browsers' own dark canvas is a little below it.
const DARKEST_SURFACE: f32 = 0.215;
/// Text from this lightness on cannot be meant for a light page.
const LIGHT_TEXT: f32 = 0.88;
/// Text from this lightness on is faint on a light page, and readable on a dark one as it is.
const PALE_TEXT: f32 = 0.72;
/// Below this chroma a colour reads as a grey.
const GREY: f32 = 0.05;

fn from_oklch(oklch: OKLCH) -> Color {
    Color::within_srgb(SRGB::from(OKLCH { l: oklch.l.clamp(0.0, 1.0), ..oklch }))
}

pub fn with_lightness(color: Color, l: f32) -> Color {
    from_oklch(OKLCH { l, ..color.oklch() }).with_alpha(color.alpha)
}

fn is_grey(color: Color) -> bool {
    color.oklch().c < GREY
}

/// A light grey or a pale tint, as opposed to a fill such as a button's, which keeps its colour.
pub fn is_surface(color: Color) -> bool {
    let OKLCH { l, c, .. } = color.oklch();
    (l >= 0.82 && c < 0.11) || (l >= 0.70 && c < GREY)
}

/// Translucent black, which darkens whatever is behind it a little.
pub fn is_wash(color: Color) -> bool {
    color.opacity() < 0.3 && is_grey(color) && color.oklch().l < 0.5
}

/// The further a surface is from white, the further it is from the dark page. The steps near white
/// are kept almost whole, since cards, stripes and hover states are told apart by them.
pub fn surface(color: Color) -> Color {
    let OKLCH { l, c, h, .. } = color.oklch();
    let depth = 1.0 - l;
    let lightness = DARKEST_SURFACE + 0.95 * depth.min(0.15) + 0.45 * (depth - 0.15).max(0.0);
    // A tint needs more chroma and a little more light to show its hue on a dark page.
    let chroma = (1.5 * c).min(0.055).max(0.55 * c);
    let lift = (c - 0.012).clamp(0.0, 0.03);
    from_oklch(OKLCH { l: lightness + lift, c: chroma, h, alpha: 1.0 }).with_alpha(color.alpha)
}

fn lightened_wash(color: Color) -> Color {
    let opacity = (color.opacity() * 100.0).round().max(3.0) / 100.0;
    Color::from_unit([1.0; 3], opacity)
}

pub fn background(color: Color) -> Color {
    if is_wash(color) {
        lightened_wash(color)
    } else if is_surface(color) && color.opacity() >= 0.6 {
        surface(color)
    } else {
        color
    }
}

/// A shadow has to be stronger to show on a dark page, and a white gloss must not glow.
pub fn shadow(color: Color) -> Color {
    if is_grey(color) && color.oklch().l < 0.5 {
        let opacity = (2.0 * color.opacity()).min(0.6).max(color.opacity());
        Color::from_unit([0.0; 3], (opacity * 100.0).round() / 100.0)
    } else {
        background(color)
    }
}

/// Whether text in this colour must be meant for a dark or coloured fill.
pub fn is_light_text(color: Color) -> bool {
    color.oklch().l >= LIGHT_TEXT
}

pub fn is_pale_text(color: Color) -> bool {
    color.oklch().l >= PALE_TEXT
}

/// Text on the page. The darkest becomes the lightest, so muted text stays muted.
pub fn text(color: Color) -> Color {
    if is_wash(color) {
        return lightened_wash(color);
    }
    let opaque = color.over(Color::WHITE);
    let l = opaque.oklch().l;
    if is_grey(opaque) {
        with_lightness(opaque, (1.03 - 0.46 * l).clamp(0.66, 0.95))
    } else {
        with_lightness(opaque, l.max((1.2 - l).min(0.86)))
    }
}

/// The nearest colour of the same hue, no darker, that reaches `ratio` on `background`.
pub fn lightened_for(color: Color, background: Color, ratio: f64) -> Color {
    let start = color.oklch().l;
    let steps = (0..=200_u8).map(|step| with_lightness(color, start + f32::from(step) / 200.0));
    let mut passing =
        std::iter::once(color).chain(steps).filter(|own| own.contrast_on(background) >= ratio);
    passing.next().unwrap_or(color)
}

/// What a colour becomes in a role, wherever it stands. All such text is light and all such fills
/// are dark, so any of the one can be read on any of the other.
pub fn turned(color: Color, role: Role) -> Color {
    match role {
        _ if color.alpha == 0 => color,
        Role::Text | Role::Icon if is_pale_text(color) => color,
        Role::Text | Role::Icon if is_wash(color) => lightened_wash(color),
        Role::Text | Role::Icon => lightened_for(text(color), surface(USUAL_GREY), AA),
        Role::Shadow => shadow(color),
        Role::Background | Role::Border if is_wash(color) => lightened_wash(color),
        // Fainter white than this is a gloss or a divider on a fill.
        Role::Background | Role::Border if is_surface(color) => {
            if color.opacity() < 0.35 {
                color
            } else {
                surface(color)
            }
        }
        Role::Background if is_bright(color) && color.opacity() > 0.3 => calmed(color),
        // A dark grey would melt into the surfaces, so it sinks below the page.
        Role::Background if is_near_black(color) && color.alpha == 255 => {
            with_lightness(color, 0.62 * color.oklch().l)
        }
        Role::Border if is_near_black(color) => with_lightness(color, 0.62 - 0.5 * color.oklch().l),
        Role::Background | Role::Border => color,
    }
}

fn is_near_black(color: Color) -> bool {
    let OKLCH { l, c, .. } = color.oklch();
    l < 0.3 && c < 0.03
}

/// Whether text in this colour is meant for a light ground, and so has to turn light on the page.
pub fn is_ink(color: Color) -> bool {
    color.oklch().l < 0.5 && color.opacity() >= 0.3
}

/// Whether a fill is so light that dark text is at home on it, as on yellow or a pale blue.
pub fn is_bright(fill: Color) -> bool {
    const BODY_TEXT: Color = Color { rgb: [0x22; 3], alpha: 255 };
    BODY_TEXT.contrast_on(fill.with_alpha(255)) >= AA
}

/// A bright fill, made dark enough for light text. A lighter one stays lighter, so that a hover
/// state still differs from rest.
fn calmed(fill: Color) -> Color {
    const LIGHT_BODY_TEXT: Color = Color { rgb: [0xe0; 3], alpha: 255 };
    let OKLCH { l, c, .. } = fill.oklch();
    // The paler it is, the nearer it comes to the surfaces.
    let base = if c < 0.11 { 0.40 } else { 0.455 };
    let start = base + 0.2 * (l - 0.65);
    // At one lightness, a lime is brighter than other hues, so some have to go further.
    let mut darker = (0..40_u8).map(|step| with_lightness(fill, start - f32::from(step) / 200.0));
    darker.find(|own| LIGHT_BODY_TEXT.contrast_on(own.with_alpha(255)) >= AA).unwrap_or(fill)
}

/// A marker's yellow, which stands out from the page by its chroma, since any text may lie on it.
pub fn highlight(color: Color) -> Color {
    from_oklch(OKLCH { l: 0.31, c: 0.066, ..color.oklch() }).with_alpha(color.alpha)
}
