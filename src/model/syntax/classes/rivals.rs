//! Classes for one property that meet on an element although they are written apart.
//!
//! ```text
//! <a class="bg-white" :class="{ 'bg-sky-50': on }">
//! const tones = { ok: 'bg-lime-50' };  <a className={`bg-white ${tones[status]}`} />
//! ```
//!
//! Tailwind sorts such classes by name, and the last one wins, so a fix may change the winner.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Class;
use crate::base::limits;
use crate::base::text::Span;
use crate::model::syntax::{Content, NodeId, Obstacle, Sheet};

/// A variable or a function whose value becomes part of an element's classes.
pub struct Join {
    pub element: Span,
    pub name: Span,
}

pub fn find(sheet: &mut Sheet, joins: &[Join]) {
    let text = sheet.text;
    let mut elements: IndexMap<Span, Vec<(NodeId, &Class)>> = IndexMap::new();
    let mut held: FxHashMap<&str, Vec<(NodeId, &Class)>> = FxHashMap::default();
    for (id, class) in sheet.classes() {
        match class.held_in {
            Some(name) => held.entry(name.of(text)).or_default().push((id, class)),
            None => elements.entry(class.element).or_default().push((id, class)),
        }
    }
    for join in joins {
        let members = elements.entry(join.element).or_default();
        if members.len() <= limits::CLASSES {
            members.extend(held.get(join.name.of(text)).into_iter().flatten());
        }
    }
    let (mut found, mut crowded) = (Vec::new(), Vec::new());
    for members in elements.values() {
        if members.len() > limits::CLASSES {
            crowded.extend(members.iter().map(|(id, _)| *id));
            continue;
        }
        for (id, class) in members {
            let rivals = members.iter().filter(|(_, other)| are_rivals(class, other, text));
            found.extend(rivals.map(|(_, other)| (*id, Some(other.without_variants()))));
        }
    }
    for (id, rival) in found.into_iter().chain(crowded.into_iter().map(|id| (id, None))) {
        add(sheet, id, rival);
    }
}

/// Those of one expression have been compared already, and a variable holds one string at a time.
fn are_rivals(one: &Class, other: &Class, text: &str) -> bool {
    let holder = |class: &Class| class.held_in.map(|name| name.of(text));
    one.first_list != other.first_list
        && (holder(one).is_none() || holder(one) != holder(other))
        && one.utility.is_some()
        && one.utility == other.utility
        && one.variants.of(text) == other.variants.of(text)
        && one.name.of(text) != other.name.of(text)
}

/// `None` for rivals that are too many to be known. A colour in brackets is never fixed beside a
/// rival, since its place in the order differs between releases. For a named one, `safety` decides.
pub(super) fn add(sheet: &mut Sheet, id: NodeId, rival: Option<Span>) {
    let Some(embedded) = sheet.embedded.get_mut(&id) else { return };
    if let Some(class) = &mut embedded.class {
        class.has_rival = true;
        class.rivals.extend(rival);
    }
    for site in embedded.sites.iter_mut().flatten() {
        if rival.is_none() || !matches!(site.content, Content::Palette(_)) {
            site.obstacle = site.obstacle.or(Some(Obstacle::RivalClass));
        }
    }
}
