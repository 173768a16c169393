//! Compares a page as it is drawn in the reference theme and in another, for `theme verify`.

mod backdrop;
pub mod blame;
mod sighting;
pub mod suggest;
#[cfg(test)]
mod testing;

use rustc_hash::FxHashMap;

use crate::base::color::{AA, Color, READABLE};
use crate::model::rendered::{Fill, NodeId, Rect, Rendering};
pub use backdrop::Seen;
use backdrop::{Backdrops, Visibility};
pub use sighting::{Holder, Problem, Sighting, Traced, TracedText};

/// From the worst down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fault {
    Unreadable,
    LightPage,
    LightPatch,
    BelowAa,
}

/// A text and its background, or a fill and its surroundings, in both themes.
#[derive(Clone, Debug)]
pub struct Pair {
    /// In the other theme's rendering.
    pub element: usize,
    /// The same; `None` for a fill.
    pub text: Option<usize>,
    pub rect: Rect,
    pub reference: Seen,
    pub themed: Seen,
    pub fault: Option<Fault>,
}

#[derive(Default)]
pub struct Comparison {
    /// Every text that can be judged, and the fills that are at fault.
    pub pairs: Vec<Pair>,
    /// The texts that lie on an image or under a filter.
    pub unknown: Vec<NodeId>,
}

/// `turns_dark` says that the reference theme is light, and the other dark.
pub fn compare(reference: &Rendering, themed: &Rendering, turns_dark: bool) -> Comparison {
    let (before, after) = (Backdrops::new(reference), Backdrops::new(themed));
    let texts_before: FxHashMap<NodeId, _> =
        reference.texts.iter().map(|text| (text.id, text)).collect();
    let mut comparison = Comparison::default();
    for (index, text) in themed.texts.iter().enumerate() {
        let Some(earlier) = texts_before.get(&text.id) else { continue };
        // A script is fading it in or out, so the two drawings show different moments.
        if reference.elements[earlier.element].opacity != themed.elements[text.element].opacity
            && (earlier.color, reference.canvas) == (text.color, themed.canvas)
        {
            continue;
        }
        match (before.of_text(earlier), after.of_text(text)) {
            (Visibility::Known(reference), Visibility::Known(themed)) => {
                comparison.pairs.push(Pair {
                    element: text.element,
                    text: Some(index),
                    rect: text.rect,
                    reference,
                    themed,
                    fault: text_fault(reference.contrast(), themed.contrast(), text.is_large),
                })
            }
            (Visibility::Hidden, _) | (_, Visibility::Hidden) => {}
            _ => comparison.unknown.push(text.id),
        }
    }
    if turns_dark {
        comparison.pairs.extend(light_fills(&before, &after));
    }
    comparison
}

/// Text that slips just below a line, as from 3.05 to 2.95, looks no different and is no fault.
fn text_fault(reference: f64, themed: f64, is_large: bool) -> Option<Fault> {
    let falls_below = |line: f64| reference >= line && themed < line && themed < 0.9 * reference;
    if falls_below(READABLE) {
        Some(Fault::Unreadable)
    } else {
        (!is_large && falls_below(AA)).then_some(Fault::BelowAa)
    }
}

/// White, a light grey or a pale tint. A strong colour, such as a highlight's yellow, is meant.
pub fn is_light_surface(color: Color) -> bool {
    let oklch = color.oklch();
    oklch.l >= 0.82 && oklch.c < 0.11
}

fn light_fills(before: &Backdrops, after: &Backdrops) -> Vec<Pair> {
    // A switch's knob and a rule between sections are smaller than this.
    const LEAST_AREA: f32 = 1600.0;
    const LEAST_SIDE: f32 = 16.0;
    // A white button on a dark banner stands out in the reference theme too, and is meant to.
    const MOST_CONTRAST_BEFORE: f64 = 2.0;
    let page = after.page;
    let indexes_before: FxHashMap<NodeId, usize> =
        before.page.elements.iter().enumerate().map(|(index, own)| (own.id, index)).collect();
    // The last of the root and the body that paints the canvas; else the root, for the bare canvas.
    let paints_canvas = |&index: &usize| {
        let element = &page.elements[index];
        element.rect == Some(Rect::EVERYWHERE) && (index == 0 || element.fill != Fill::None)
    };
    // A page that has drawn nothing yet says nothing about its theme.
    let canvas = (0..page.elements.len()).rfind(paints_canvas).filter(|_| !page.texts.is_empty());
    let mut pairs = Vec::new();
    for (index, element) in page.elements.iter().enumerate() {
        let Some(rect) = element.rect.map(|rect| rect.within(page.size)) else { continue };
        let is_canvas = canvas == Some(index);
        let is_large = rect.area() >= LEAST_AREA && rect.width().min(rect.height()) >= LEAST_SIDE;
        if !is_canvas && (element.fill == Fill::None || !is_large) {
            continue;
        }
        let Visibility::Known(themed) = after.of_fill(index) else { continue };
        if !is_light_surface(themed.front) || is_covered(after, index, rect) {
            continue;
        }
        let earlier = indexes_before.get(&element.id).map(|&earlier| before.of_fill(earlier));
        let Some(Visibility::Known(reference)) = earlier else { continue };
        let fault = if is_canvas {
            Fault::LightPage
        } else if themed.contrast() >= AA && reference.contrast() < MOST_CONTRAST_BEFORE {
            Fault::LightPatch
        } else {
            continue;
        };
        pairs.push(Pair {
            element: index,
            text: None,
            rect,
            reference,
            themed,
            fault: Some(fault),
        });
    }
    pairs
}

/// Whether a later box hides most of it, as a picture does its frame or a QR code its margin.
fn is_covered(backdrops: &Backdrops, index: usize, rect: Rect) -> bool {
    let elements = &backdrops.page.elements;
    let is_later = |&other: &usize| (elements[other].layer, other) > (elements[index].layer, index);
    let hides = |other: usize| match elements[other].fill {
        Fill::Image => elements[other].parent == Some(index),
        Fill::Color(color) | Fill::Gradient(color) => {
            color.alpha == 255
                && !is_light_surface(color)
                && elements[other].rect.is_some_and(|own| rect.share_in(own) >= 0.95)
        }
        Fill::None => false,
    };
    backdrops.holding(rect, 0.5).filter(is_later).any(hides)
}

#[cfg(test)]
mod tests {
    use super::testing::{Page, hex};
    use super::*;

    /// Each theme is the page's background, a box's background, and the text in that box.
    fn faults(themes: [[&str; 3]; 2], size: f32) -> Vec<Fault> {
        let [light, dark] = themes.map(|[background, fill, text]| {
            let mut page = Page::new(background);
            let card = page.add(0, Fill::Color(hex(fill)), [0.0, 0.0, size, size]);
            page.write(card, text);
            page.0
        });
        compare(&light, &dark, true).pairs.iter().filter_map(|pair| pair.fault).collect()
    }

    #[test]
    fn only_what_the_theme_breaks_is_a_fault() {
        use Fault::*;
        for (light, dark, size, expected) in [
            (["fff", "eee", "111"], ["111", "222", "eee"], 100.0, &[][..]),
            (["fff", "eee", "111"], ["111", "222", "111"], 100.0, &[Unreadable]),
            (["fff", "eee", "111"], ["111", "222", "777"], 100.0, &[BelowAa]),
            (["fff", "eee", "ccc"], ["111", "222", "333"], 100.0, &[]),
            (["fff", "eee", "111"], ["111", "eee", "eee"], 100.0, &[Unreadable, LightPatch]),
            (["fff", "eee", "111"], ["111", "eee", "111"], 20.0, &[]),
            (["fff", "ffe066", "111"], ["111", "ffe066", "111"], 100.0, &[]),
            (["225", "fff", "111"], ["225", "fff", "111"], 100.0, &[]),
            (["fff", "eee", "111"], ["fff", "eee", "111"], 100.0, &[LightPage]),
        ] {
            assert_eq!(faults([light, dark], size), expected, "{light:?} to {dark:?}");
        }
    }
}
