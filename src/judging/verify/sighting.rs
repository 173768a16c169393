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
