//! Small drawn pages for tests.

use crate::base::color::Color;
use crate::model::rendered::{Element, Fill, Rect, Rendering, Text};

pub fn hex(digits: &str) -> Color {
    Color::from_hex(digits).unwrap()
}

pub struct Page(pub Rendering);

impl Page {
    /// Element 0 is the root, with this background.
    pub fn new(background: &str) -> Self {
        let fill = Fill::Color(hex(background));
        let root =
            Element { rect: Some(Rect::EVERYWHERE), fill, opacity: 1.0, ..Element::default() };
        let size = Rect::new([0.0, 0.0, 800.0, 600.0]);
        Self(Rendering { elements: vec![root], texts: Vec::new(), canvas: Color::WHITE, size })
    }

    pub fn add(&mut self, parent: usize, fill: Fill, bounds: [f32; 4]) -> usize {
        let (index, rect) = (self.0.elements.len(), Some(Rect::new(bounds)));
        let (id, parent) = (index as u64, Some(parent));
        self.0.elements.push(Element {
            id,
            parent,
            rect,
            fill,
            opacity: 1.0,
            ..Element::default()
        });
        index
    }

    pub fn write(&mut self, element: usize, color: &str) {
        self.0.texts.push(Text {
            id: 1000 + element as u64,
            element,
            content: "Text".into(),
            rect: self.0.elements[element].rect.unwrap(),
            color: Some(hex(color)),
            property: "color",
            is_large: false,
            is_placeholder: false,
        });
    }
}
