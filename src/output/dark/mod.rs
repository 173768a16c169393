//! Derives a dark theme from a light one.
//!
//! For a site without tokens, `rules` reads its sources and its `pages`, `pairing` decides what each
//! colour becomes, `tokens` proposes tokens for the site's own colours, and `overrides` recolours
//! the rest. For a theme that a team already has, `of_tokens` gives each token a dark value.

mod class_names;
pub mod custom_properties;
pub mod guard;
mod naming;
pub mod of_tokens;
pub mod outcome;
pub mod overrides;
pub mod pages;
pub mod pairing;
pub mod rules;
pub mod shades;
pub mod tokens;

use serde_json::{Value as Json, json};

use crate::base::color::{AA, Color};
use crate::model::role::Role;
use crate::model::theme::DTCG_EXTENSION;
use crate::output::export::dtcg_color;

/// A pair with less contrast than this is a decoration, or no real pair.
const LEGIBLE: f64 = 1.5;
/// Text whose background is not known has to be readable on this, as on a table's stripe.
const USUAL_GREY: Color = Color { rgb: [0xe6; 3], alpha: 255 };
/// In CIEDE2000, the least difference at which two surfaces are seen to be two.
const DISTINCT: f32 = 1.6;

/// One colour in one role.
pub struct ColorInRole {
    pub light: Color,
    pub role: Role,
    pub uses: usize,
    /// For text its backgrounds, and for a background its text.
    pub partners: Vec<Color>,
    /// Some uses have no known partner.
    pub is_also_alone: bool,
}

/// The contrast that a pair has to have in the dark theme. `None` if it is no legible pair.
pub fn needed(text: Color, background: Color) -> Option<f64> {
    let ratio = text.contrast_on(background.over(Color::WHITE));
    (ratio >= LEGIBLE).then_some(ratio.min(AA))
}

/// A token for a dark file. While its value equals `derived`, no person has set it.
pub fn derived_value(color: Color) -> Json {
    let about = json!({ DTCG_EXTENSION: { "derived": color.to_string() } });
    json!({ "$type": "color", "$value": dtcg_color(color), "$extensions": about })
}

pub fn page() -> Color {
    shades::surface(Color::WHITE)
}

/// Whether a background has the same colour in both themes.
fn is_fill(background: Color) -> bool {
    background.alpha > 127 && shades::background(background) == background
}

/// The dark value of each paint.
pub fn derive(paints: &[ColorInRole]) -> Vec<Color> {
    let surfaces = commonest_backgrounds(paints, 4, shades::is_surface);
    let common: Vec<Color> = surfaces.into_iter().map(shades::surface).chain([page()]).collect();
    let dark_fills = commonest_backgrounds(paints, 5, |color| color.oklch().l < 0.42);
    let uses_as = |color: Color, role: Role| {
        paints
            .iter()
            .find(|paint| (paint.light, paint.role) == (color, role))
            .map_or(0, |paint| paint.uses)
    };
    let value = |paint: &ColorInRole| match paint.role {
        Role::Text | Role::Icon => text(paint, &dark_fills),
        Role::Shadow => shades::shadow(paint.light),
        // A border in the colour of text draws a caret or a rule, and has to turn light with it.
        Role::Border
            if is_dark_grey(paint.light)
                && uses_as(paint.light, Role::Text)
                    >= uses_as(paint.light, Role::Background).max(1) =>
        {
            shades::text(paint.light)
        }
        Role::Background if is_only_under_light_text(paint) => paint.light,
        Role::Background | Role::Border if is_fill(paint.light) => apart_from(paint.light, &common),
        Role::Background | Role::Border => shades::background(paint.light),
    };
    paints.iter().map(value).collect()
}

/// Opaque ones only, in their light values.
fn commonest_backgrounds(
    paints: &[ColorInRole],
    most: usize,
    is_wanted: fn(Color) -> bool,
) -> Vec<Color> {
    let is_opaque_background =
        |paint: &&ColorInRole| paint.role == Role::Background && paint.light.alpha == 255;
    let mut found: Vec<&ColorInRole> =
        paints.iter().filter(is_opaque_background).filter(|paint| is_wanted(paint.light)).collect();
    found.sort_by_key(|paint| std::cmp::Reverse(paint.uses));
    found.iter().take(most).map(|paint| paint.light).collect()
}

fn is_dark_grey(color: Color) -> bool {
    color.alpha == 255 && color.is_neutral() && color.oklch().l < 0.4
}

/// True for `rgb(0 0 0 / 10%)` that only ever has white text on it. White text means that it
/// darkens a button or a banner and not the page, so it keeps its colour.
fn is_only_under_light_text(paint: &ColorInRole) -> bool {
    let mut texts = paint.partners.iter();
    shades::is_wash(paint.light)
        && !paint.is_also_alone
        && texts.all(|&text| shades::is_light_text(text))
}

/// A dark fill is made a little darker where it would melt into the dark surfaces.
fn apart_from(fill: Color, surfaces: &[Color]) -> Color {
    let start = fill.oklch().l;
    let darker =
        (1..20_u8).map(|step| shades::with_lightness(fill, start - f32::from(step) / 100.0));
    let is_apart =
        |color: &Color| surfaces.iter().all(|surface| surface.distance(*color) >= DISTINCT);
    std::iter::once(fill).chain(darker).find(is_apart).unwrap_or(fill)
}

fn text(paint: &ColorInRole, dark_fills: &[Color]) -> Color {
    let legible =
        paint.partners.iter().filter(|&&background| needed(paint.light, background).is_some());
    let (fills, surfaces): (Vec<Color>, Vec<Color>) =
        legible.partition(|&&background| is_fill(background));
    let is_only_on_fills = !fills.is_empty() && surfaces.is_empty() && !paint.is_also_alone;
    let is_for_fills =
        shades::is_pale_text(paint.light) && (!fills.is_empty() || paint.light.alpha < 255);
    if shades::is_light_text(paint.light) || is_only_on_fills || is_for_fills {
        return paint.light;
    }
    let mut dark = shades::text(paint.light);
    for background in
        surfaces.into_iter().chain([USUAL_GREY]).filter(|_| !shades::is_wash(paint.light))
    {
        dark = shades::lightened_for(dark, shades::background(background).over(page()), AA);
    }
    // Pale text may well lie on a dark sidebar, though no stylesheet shows it.
    for &fill in dark_fills.iter().filter(|_| shades::is_pale_text(paint.light)) {
        dark = shades::lightened_for(dark, fill, needed(paint.light, fill).unwrap_or_default());
    }
    dark
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dark(role: Role, lights: &[&str]) -> Vec<Color> {
        let paint = |light: &&str| ColorInRole {
            light: Color::parse(light).unwrap(),
            role,
            uses: 1,
            partners: Vec::new(),
            is_also_alone: true,
        };
        derive(&lights.iter().map(paint).collect::<Vec<_>>())
    }

    #[test]
    fn surfaces_keep_their_order_and_their_distance() {
        let surfaces = dark(Role::Background, &["#fff", "#f5f5f5", "#e9ecef", "#ddd", "#bbb"]);
        assert!(surfaces[4].oklch().l < 0.45);
        for pair in surfaces.windows(2) {
            assert!(
                pair[0].oklch().l < pair[1].oklch().l && pair[0].distance(pair[1]) > 1.0,
                "{pair:?}"
            );
        }
    }

    #[test]
    fn muted_text_stays_muted_and_reaches_aa() {
        let ratios: Vec<f64> = dark(Role::Text, &["#111", "#555", "#888", "#aaa"])
            .iter()
            .map(|text| text.contrast_on(page()))
            .collect();
        assert!(
            ratios.is_sorted_by(|a, b| a > b) && ratios[3] >= AA && ratios[0] > 1.8 * ratios[2],
            "{ratios:?}"
        );
    }

    #[test]
    fn fills_stay_and_hues_are_kept() {
        let fills = ["#007bff", "#ffc107", "#343a40", "#00000080"];
        assert_eq!(dark(Role::Background, &fills), fills.map(|fill| Color::parse(fill).unwrap()));
        for light in ["#155724", "#007bff", "#a94442"] {
            let (before, after) =
                (Color::parse(light).unwrap().oklch(), dark(Role::Text, &[light])[0].oklch());
            assert!((before.h - after.h).abs() < 8.0 && after.c > 0.6 * before.c, "{light}");
        }
    }
}
