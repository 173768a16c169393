//! One problem on one element of a page.

use std::rc::Rc;

use super::blame::Side;
use super::{Fault, Pair};
use crate::model::rendered::cascade::Declaration;
use crate::model::rendered::{Rect, State};

#[derive(Clone, Debug)]
pub enum Problem {
    Colors {
        fault: Fault,
        pair: Pair,
        side: Side,
    },
    Undefined {
        name: String,
    },
    /// Since `--save`.
    Changed {
        property: &'static str,
        before: String,
        after: String,
    },
}

#[derive(Clone, Debug)]
pub struct Sighting {
    pub problem: Problem,
    pub mode: usize,
    pub state: State,
    /// Tells the element from the others of its page that have a problem of this kind.
    pub element: u64,
    /// The element as a selector, and the start of its text.
    pub label: String,
    pub rect: Option<Rect>,
    /// `None` where the browser's own styles apply.
    pub culprit: Option<Rc<Declaration>>,
}

/// Where the two colours of a pair come from.
#[derive(Debug)]
pub struct Traced {
    /// The one at fault.
    pub side: Side,
    pub text: Option<TracedText>,
    /// `None` for the browser's canvas.
    pub fill: Option<Holder>,
}

#[derive(Debug)]
pub struct TracedText {
    /// The declaration that gives the colour, however far up. `None` for the browser's own.
    pub source: Option<Rc<Declaration>>,
    /// The same, or what that is the override of.
    pub original: Option<Rc<Declaration>>,
    /// It is declared outside the element with the fill.
    pub only_inherits: bool,
    /// The element with the source, or the one with the fill if that is nearer.
    pub holder: Holder,
    /// An ancestor that marks the place, where the fill is on none.
    pub stand_in: Option<Holder>,
    /// How much the text is faded, and its fill is not.
    pub opacity: f32,
}

/// An element on which a rule could set a colour. A pseudo-element counts as its element.
#[derive(Debug)]
pub struct Holder {
    pub tag: String,
    pub class: String,
    /// The number of its ancestors.
    pub depth: usize,
    pub property: &'static str,
    /// What such a rule would have to beat. `None` for the browser's own styles.
    pub winner: Option<Rc<Declaration>>,
    /// The same, or what that is the override of.
    pub original: Option<Rc<Declaration>>,
}

impl Traced {
    pub fn culprit(&self) -> Option<Rc<Declaration>> {
        match self.side {
            Side::Text => self.text.as_ref()?.original.clone(),
            Side::Fill => self.fill.as_ref()?.original.clone(),
        }
    }
}
