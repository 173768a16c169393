//! What lies behind a piece of a drawn page, and which colours reach the eye there.
//!
//! The layers behind a text are its ancestors, and any other box that is painted earlier and holds
//! the text: a hero's photo, or a `::before` that is stretched under a label.
//!
//! ```text
//! #000 text  on  rgb(255 255 255 / 50%)  on  #000   →   #000 on #808080
//! #fff text  on  nothing                 on  <img>  →   unknown
//! ```

use crate::base::color::Color;
use crate::model::rendered::{Element, Fill, Rect, Rendering, Text};

/// Anything fainter is not meant to be seen.
pub const LEAST_OPACITY: f32 = 0.05;
/// The share of a text that an ancestor, and any other box, must hold to count as behind it.
const IN_ANCESTOR: f32 = 0.3;
const IN_OTHER: f32 = 0.7;
/// Boxes are looked up by horizontal bands of the page, of this height.
const BAND: f32 = 128.0;
const MOST_BANDS: usize = 4096;

/// Two opaque colours, as they are seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Seen {
    pub front: Color,
    pub back: Color,
    /// The element that gives most of `back`; `None` for the browser's canvas.
    pub fill: Option<usize>,
}

impl Seen {
    pub fn contrast(&self) -> f64 {
        self.front.contrast_on(self.back)
    }
}

#[derive(Debug, PartialEq)]
pub enum Visibility {
    Hidden,
    /// It lies on an image, or a filter changes it.
    Unknown,
    Known(Seen),
}

pub struct Backdrops<'a> {
    pub page: &'a Rendering,
    /// For each band, the painted boxes that reach into it, each cut to the part that shows.
    bands: Vec<Vec<(usize, Rect)>>,
}

fn band_of(y: f32) -> usize {
    ((y / BAND) as usize).min(MOST_BANDS - 1)
}

impl<'a> Backdrops<'a> {
    pub fn new(page: &'a Rendering) -> Self {
        let mut bands = vec![Vec::new(); band_of(page.size.bottom) + 1];
        // For each element, the part of the page in which its children can show.
        let mut windows: Vec<Rect> = Vec::with_capacity(page.elements.len());
        for (index, element) in page.elements.iter().enumerate() {
            let outer = element.parent.map_or(Rect::EVERYWHERE, |parent| windows[parent]);
            let shown = element.rect.map(|rect| rect.within(outer));
            windows.push(shown.filter(|_| element.clips).unwrap_or(outer));
            // The box around an inline element's lines also holds text that is not in it.
            if let Some(shown) = shown.filter(|_| is_painted(element) && !element.is_inline) {
                let reached =
                    bands.iter_mut().take(band_of(shown.bottom) + 1).skip(band_of(shown.top));
                reached.for_each(|band| band.push((index, shown)));
            }
        }
        Self { page, bands }
    }

    /// The painted boxes that hold at least this share of the rectangle.
    pub fn holding(&self, rect: Rect, share: f32) -> impl Iterator<Item = usize> {
        let band = self.bands.get(band_of((rect.top + rect.bottom) / 2.0)).into_iter().flatten();
        band.filter(move |(_, shown)| rect.share_in(*shown) >= share).map(|(index, _)| *index)
    }

    pub fn of_text(&self, text: &Text) -> Visibility {
        match (self.layers(text.element, text.rect), text.color) {
            (None, _) => Visibility::Hidden,
            (Some(_), None) => Visibility::Unknown,
            (Some(layers), Some(color)) => self.blend(text.element, color, &layers),
        }
    }

    /// An element's own fill in front, and what surrounds it at the back.
    pub fn of_fill(&self, index: usize) -> Visibility {
        let element = &self.page.elements[index];
        let layers = element.rect.and_then(|rect| self.layers(index, rect.within(self.page.size)));
        let Some(mut layers) = layers else { return Visibility::Hidden };
        layers.retain(|&layer| layer != index);
        match element.fill {
            Fill::None => self.blend(index, Color::BLACK.with_alpha(0), &layers),
            Fill::Color(color) | Fill::Gradient(color) => self.blend(index, color, &layers),
            Fill::Image => Visibility::Unknown,
        }
    }

    /// The painted boxes behind a part of an element, the nearest first. `None` if it is not shown.
    fn layers(&self, owner: usize, own_rect: Rect) -> Option<Vec<usize>> {
        let elements = &self.page.elements;
        // Text for screen readers is squeezed into one pixel, or pushed off the page.
        let is_tiny = |rect: Rect| rect.width() <= 1.0 || rect.height() <= 1.0;
        if elements[owner].opacity < LEAST_OPACITY || is_tiny(own_rect) || own_rect.right <= 0.0 {
            return None;
        }
        let (mut layers, mut rect) = (Vec::new(), own_rect);
        for index in self.page.ancestry(owner) {
            let Some(bounds) = elements[index].rect else { continue };
            if elements[index].clips && is_tiny(bounds) {
                return None;
            }
            // What is scrolled out of a box will lie on that box once it is seen.
            if elements[index].clips && rect.share_in(bounds) < IN_ANCESTOR {
                rect = bounds;
            }
            if is_painted(&elements[index]) && rect.share_in(bounds) >= IN_ANCESTOR {
                layers.push(index);
            }
        }
        let is_behind = |&index: &usize| {
            let (layer, own_layer) = (elements[index].layer, elements[owner].layer);
            // Within one layer, every background is painted before any text, and a picture is not.
            layer < own_layer || (layer == own_layer && index < owner)
        };
        layers.extend(self.holding(rect, IN_OTHER).filter(is_behind));
        layers.sort_unstable_by_key(|&index| std::cmp::Reverse((elements[index].layer, index)));
        layers.dedup();
        Some(layers)
    }

    /// Puts each layer under both the colour and an empty spot beside it, until that spot is opaque.
    fn blend(&self, owner: usize, color: Color, layers: &[usize]) -> Visibility {
        let elements = &self.page.elements;
        if elements[owner].is_filtered {
            return Visibility::Unknown;
        }
        let (mut front, mut back) = (Stack::default(), Stack::default());
        front.put_on(color, 1.0);
        let (mut opacity, mut fill, mut largest_share) = (elements[owner].opacity, None, 0.0);
        for index in layers.iter().copied().map(Some).chain([None]) {
            let layer = index.map(|index| &elements[index]);
            let layer_opacity = layer.map_or(1.0, |layer| layer.opacity);
            // This layer is outside a translucent element, which fades all in it as one.
            if layer_opacity > opacity {
                front.fade(opacity / layer_opacity);
                back.fade(opacity / layer_opacity);
                opacity = layer_opacity;
            }
            if back.alpha > 0.97
                && (layer.is_some_and(|own| own.fill == Fill::Image || own.is_filtered))
            {
                continue;
            }
            let color = match layer.map(|layer| (layer.fill, layer.is_filtered)) {
                None => self.page.canvas,
                Some((Fill::Color(color) | Fill::Gradient(color), false)) => color,
                Some(_) => return Visibility::Unknown,
            };
            front.put_on(color, layer_opacity / opacity);
            let share = back.put_on(color, layer_opacity / opacity) * opacity;
            if share > largest_share {
                (fill, largest_share) = (index, share);
            }
        }
        Visibility::Known(Seen { front: front.color(), back: back.color(), fill })
    }
}

fn is_painted(element: &Element) -> bool {
    element.fill != Fill::None && element.opacity >= LEAST_OPACITY
}

/// Colours one below another, with the channels multiplied by the alpha.
#[derive(Default)]
struct Stack {
    rgb: [f32; 3],
    alpha: f32,
}

impl Stack {
    /// Gives the share of the result that the new colour has.
    fn put_on(&mut self, below: Color, opacity: f32) -> f32 {
        let share = (1.0 - self.alpha) * below.opacity() * opacity;
        for (channel, byte) in self.rgb.iter_mut().zip(below.bytes()) {
            *channel += share * f32::from(byte) / 255.0;
        }
        self.alpha += share;
        share
    }

    fn fade(&mut self, opacity: f32) {
        self.rgb = self.rgb.map(|channel| channel * opacity);
        self.alpha *= opacity;
    }

    fn color(&self) -> Color {
        Color::from_unit(self.rgb, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Page, hex};
    use super::*;

    fn seen(page: &Page) -> String {
        match Backdrops::new(&page.0).of_text(&page.0.texts[0]) {
            Visibility::Known(seen) => {
                format!("{} on {} of {:?}", seen.front, seen.back, seen.fill)
            }
            other => format!("{other:?}"),
        }
    }

    #[test]
    fn translucent_fills_and_opacity_are_blended() {
        let mut page = Page::new("000");
        let card = page.add(0, Fill::Color(hex("ffffffc0")), [0.0, 0.0, 200.0, 100.0]);
        page.write(card, "000");
        assert_eq!(seen(&page), "#000000 on #c0c0c0 of Some(1)");
        page.0.elements[card].fill = Fill::Color(hex("fff"));
        page.0.elements[card].opacity = 0.2;
        assert_eq!(seen(&page), "#000000 on #333333 of Some(0)");
    }

    #[test]
    fn a_picture_beside_the_ancestors_makes_it_unknown_unless_a_fill_hides_it() {
        let mut page = Page::new("fff");
        page.add(0, Fill::Image, [0.0, 0.0, 800.0, 400.0]);
        let caption = page.add(0, Fill::None, [10.0, 10.0, 200.0, 20.0]);
        page.write(caption, "fff");
        assert_eq!(seen(&page), "Unknown");
        page.0.elements[caption].fill = Fill::Color(hex("000"));
        assert_eq!(seen(&page), "#ffffff on #000000 of Some(2)");
    }

    #[test]
    fn text_outside_its_parent_lies_on_it_only_if_it_scrolls() {
        let mut page = Page::new("fff");
        let list = page.add(0, Fill::Color(hex("000")), [0.0, 0.0, 200.0, 100.0]);
        let item = page.add(list, Fill::None, [0.0, 300.0, 200.0, 20.0]);
        page.write(item, "888");
        assert_eq!(seen(&page), "#888888 on #ffffff of Some(0)");
        page.0.elements[list].clips = true;
        assert_eq!(seen(&page), "#888888 on #000000 of Some(1)");
        page.0.elements[list].rect = Some(Rect::new([0.0, 0.0, 1.0, 1.0]));
        assert_eq!(seen(&page), "Hidden");
    }
}
