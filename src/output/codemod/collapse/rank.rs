//! Which of two declarations wins, as far as that is known.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::model::syntax::NodeId;

/// What one class adds to a selector's specificity.
pub const CLASS: u32 = 1 << 10;

#[derive(Clone)]
pub struct Rank {
    pub specificity: u32,
    /// The most that it may be once it is built, as inside a mixin.
    pub ceiling: u32,
    pub file: usize,
    pub offset: usize,
    /// False if it is built to another place than where it is written.
    pub is_in_place: bool,
    pub layer: Rc<str>,
    /// A component's `<style>`, which adds to the specificity of all of its rules.
    pub scope: Option<NodeId>,
}

/// Which stylesheets are loaded together, from the load graph.
#[derive(Default)]
pub struct Pages {
    /// For each file, its place in the order of each page that loads it.
    places: FxHashMap<usize, FxHashMap<usize, usize>>,
    /// For a page, a stylesheet that it loads and that cannot be read.
    unread: FxHashMap<usize, String>,
    count: usize,
}

impl Pages {
    /// Adds a page, or another file that nothing loads, with its stylesheets in order.
    pub fn add(&mut self, files: &[usize], unread: Option<String>) {
        for (place, &file) in files.iter().enumerate() {
            self.places.entry(file).or_default().insert(self.count, place);
        }
        self.unread.extend(unread.map(|name| (self.count, name)));
        self.count += 1;
    }

    fn of(&self, file: usize) -> impl Iterator<Item = (&usize, &usize)> {
        self.places.get(&file).into_iter().flatten()
    }

    /// A file that nothing is seen to load may be on any page.
    pub fn unread_beside(&self, file: usize) -> Option<&String> {
        match self.places.contains_key(&file) {
            true => self.of(file).filter_map(|(page, _)| self.unread.get(page)).min(),
            false => self.unread.values().min(),
        }
    }

    pub fn are_always_together(&self, a: usize, b: usize) -> bool {
        let has_all_pages_of = |own: usize, other: usize| {
            self.of(other)
                .all(|(page, _)| self.places.get(&own).is_some_and(|own| own.contains_key(page)))
        };
        has_all_pages_of(a, b) && has_all_pages_of(b, a)
    }

    /// Known if some page loads both, and all that do agree.
    fn order(&self, a: usize, b: usize) -> Option<Ordering> {
        let others = self.places.get(&b)?;
        let mut orders = self.of(a).filter_map(|(page, place)| Some(place.cmp(others.get(page)?)));
        let first = orders.next()?;
        orders.all(|order| order == first).then_some(first)
    }
}

impl Rank {
    pub fn surely_beats(&self, other: &Self, pages: &Pages) -> bool {
        let shares_scope =
            other.scope.is_none() || (self.file, self.scope) == (other.file, other.scope);
        // A framework adds a class or an attribute to each compound, and few selectors have more.
        let ceiling = other.ceiling.saturating_add(if shares_scope { 0 } else { 4 * CLASS });
        self.specificity > ceiling || (self.specificity == ceiling && self.is_later(other, pages))
    }

    fn is_later(&self, other: &Self, pages: &Pages) -> bool {
        if !self.is_in_place || !other.is_in_place || self.layer != other.layer {
            return false;
        }
        match self.file == other.file {
            true => self.offset > other.offset,
            false => pages.order(self.file, other.file) == Some(Ordering::Greater),
        }
    }

    /// Whether nothing from another file can rank between the two.
    pub fn is_next_to(&self, other: &Self) -> bool {
        (self.file, self.ceiling, self.specificity)
            == (other.file, other.specificity, other.ceiling)
            && self.is_in_place
            && other.is_in_place
    }
}
