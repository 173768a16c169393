//! A page as a browser has drawn it, in one theme and one state: what `theme verify` judges.

pub mod cascade;
mod snapshot;
pub mod states;

use crate::base::color::Color;
pub use snapshot::STYLES;

/// The browser's number for a node. It stays the same in every theme and state.
pub type NodeId = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum State {
    Rest,
    Focus,
    Hover,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            Self::Rest => "rest",
            Self::Focus => "focus",
            Self::Hover => "hover",
        }
    }

    /// The words to put after a theme's name.
    pub fn as_clause(self) -> &'static str {
        match self {
            Self::Rest => "",
            Self::Focus => " when focused",
            Self::Hover => " when hovered",
        }
    }
}

/// In CSS pixels from the page's top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Rect {
    pub const EVERYWHERE: Self = Self { left: -1e9, top: -1e9, right: 1e9, bottom: 1e9 };

    pub fn new([left, top, width, height]: [f32; 4]) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub fn width(self) -> f32 {
        (self.right - self.left).max(0.0)
    }

    pub fn height(self) -> f32 {
        (self.bottom - self.top).max(0.0)
    }

    pub fn area(self) -> f32 {
        self.width() * self.height()
    }

    pub fn within(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    /// The share of this rectangle that lies in the other, from 0 to 1.
    pub fn share_in(self, other: Self) -> f32 {
        self.within(other).area() / self.area().max(1.0)
    }
}

/// What an element paints behind its content.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Fill {
    #[default]
    None,
    Color(Color),
    /// One whose stops are close enough for their mean to stand for them all.
    Gradient(Color),
    /// A picture, a video, a frame, or a gradient of very different colours.
    Image,
}

/// An element or a pseudo-element.
#[derive(Clone, Debug, Default)]
pub struct Element {
    pub id: NodeId,
    /// In the tree as it is drawn, so the parent of slotted content is its slot.
    pub parent: Option<usize>,
    /// Such as `a#home.tab` or `p.note::before`.
    pub label: String,
    /// In lower case. That of a pseudo-element is such as `::before`.
    pub tag: String,
    /// The `class` attribute.
    pub class: String,
    /// Equal for elements that have the same names and attributes all the way up to the root.
    pub lineage: u64,
    /// The same for names and classes alone, which the rows of a table share.
    pub kind: u64,
    pub is_pseudo: bool,
    pub takes_focus: bool,
    /// `None` if it has no box.
    pub rect: Option<Rect>,
    /// A higher layer is painted later.
    pub layer: u32,
    pub fill: Fill,
    /// Its own, times that of its ancestors.
    pub opacity: f32,
    pub is_inline: bool,
    /// It hides or scrolls what overflows it.
    pub clips: bool,
    /// A filter or a blend mode, on it or around it, changes its colours.
    pub is_filtered: bool,
}

/// A run of text, or the value of a form control.
#[derive(Clone, Debug)]
pub struct Text {
    pub id: NodeId,
    pub element: usize,
    pub content: String,
    /// Of its first line.
    pub rect: Rect,
    /// `None` where it is painted with an image.
    pub color: Option<Color>,
    /// The property that gives the colour.
    pub property: &'static str,
    /// WCAG asks less contrast of large text.
    pub is_large: bool,
    pub is_placeholder: bool,
}

pub struct Rendering {
    /// A parent comes before its children.
    pub elements: Vec<Element>,
    pub texts: Vec<Text>,
    /// What the browser shows where nothing is painted.
    pub canvas: Color,
    pub size: Rect,
}

impl Rendering {
    /// Gives the form control with these bounds a second text.
    pub fn add_placeholder(&mut self, control: Rect, color: Color) {
        // No node has a number this high.
        const PLACEHOLDER: NodeId = 1 << 62;
        let is_its_value = |text: &&Text| {
            text.id == self.elements[text.element].id
                && text.rect.share_in(control).min(control.share_in(text.rect)) > 0.9
        };
        let Some(value) = self.texts.iter().find(is_its_value).filter(|_| color.alpha > 0) else {
            return;
        };
        self.texts.push(Text {
            id: value.id | PLACEHOLDER,
            color: Some(color),
            property: "color",
            is_placeholder: true,
            ..value.clone()
        });
    }

    /// The element, then its parent, and so on up to the root.
    pub fn ancestry(&self, element: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(element), |&index| self.elements[index].parent)
    }
}
