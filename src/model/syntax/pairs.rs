//! Which text colour lies on which background, as far as one stylesheet shows.
//!
//! A rule that sets only one of the two takes the other from the nearest rule around it, or from
//! the rule whose selector its own begins with: `.note a:hover` tries `.note a`, then `.note`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::selector::{Compound, Part, Selector};
use super::{Kind, NodeId, Sheet};
use crate::base::text::contains_ignore_case;

/// Each is a declaration, or a call of a mixin whose arguments end up in those properties.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pair {
    pub text: NodeId,
    pub background: NodeId,
}

#[derive(Clone, Copy, Default)]
struct Colors {
    text: Option<NodeId>,
    background: Option<NodeId>,
}

impl Colors {
    fn is_some(self) -> bool {
        self.text.or(self.background).is_some()
    }

    fn or(self, outer: Self) -> Self {
        Self { text: self.text.or(outer.text), background: self.background.or(outer.background) }
    }
}

pub fn find(sheet: &Sheet) -> Vec<Pair> {
    let mut blocks: Vec<(NodeId, Colors)> = Vec::new();
    let mut positions: FxHashMap<NodeId, usize> = FxHashMap::default();
    for id in sheet.ids() {
        let own = colors_of(sheet, id);
        if own.is_some() {
            let block = sheet.node(id).parent;
            let position = *positions.entry(block).or_insert(blocks.len());
            if position == blocks.len() {
                blocks.push((block, own));
            }
            // A later declaration wins.
            blocks[position].1 = own.or(blocks[position].1);
        }
    }
    let contexts = Vec::from_iter(blocks.iter().map(|&(block, _)| sheet.context_inside(block)));
    let mut by_selector: FxHashMap<&[Compound], Colors> = FxHashMap::default();
    for ((block, colors), context) in blocks.iter().zip(&contexts) {
        // What a rule for print or for one scheme sets says nothing about the usual page.
        if sheet.audience_around(*block).is_none() {
            for selector in context.selectors() {
                let known = by_selector.entry(&selector.compounds).or_default();
                *known = colors.or(*known);
            }
        }
    }

    let (mut pairs, mut seen) = (Vec::new(), FxHashSet::default());
    for (&(block, own), context) in blocks.iter().zip(&contexts) {
        let selectors = context.selectors();
        let mut nested = own;
        for above in sheet.ancestors(block) {
            nested =
                positions.get(&above).map_or(nested, |&position| nested.or(blocks[position].1));
        }
        let mut add = |colors: Colors| {
            if let (Some(text), Some(background)) = (colors.text, colors.background)
                && seen.insert((text, background))
            {
                pairs.push(Pair { text, background });
            }
        };
        if selectors.is_empty() {
            add(nested);
        }
        for selector in selectors {
            let mut colors = own;
            let mut outer = selector.clone();
            while !outer.compounds.is_empty()
                && (colors.text.is_none() || colors.background.is_none())
            {
                colors =
                    by_selector.get(&*outer.compounds).map_or(colors, |known| colors.or(*known));
                remove_last_part(&mut outer);
            }
            add(colors.or(nested));
        }
    }
    pairs
}

/// `.a .b:hover` gives `.a .b`, which gives `.a`. `.a__b` gives `.a` too.
fn remove_last_part(selector: &mut Selector) {
    let Some(compound) = selector.compounds.last_mut() else { return };
    if let Some(Part::Class(class)) = compound.parts.pop()
        && let Some(joint) = class.rfind("__").max(class.rfind("--")).filter(|&at| at > 0)
    {
        compound.parts.push(Part::Class(class[..joint].into()));
    }
    if compound.parts.is_empty() {
        selector.compounds.pop();
    }
}

fn colors_of(sheet: &Sheet, id: NodeId) -> Colors {
    let in_property = |property: &str| match property {
        "color" => Colors { text: Some(id), background: None },
        "background-image" if !contains_ignore_case(sheet.value(id), "gradient(") => {
            Colors::default()
        }
        "background" | "background-color" | "background-image" => {
            Colors { text: None, background: Some(id) }
        }
        _ => Colors::default(),
    };
    let mut colors = Colors::default();
    match sheet.node(id).kind {
        Kind::Declaration => {
            let own = in_property(&sheet.property(id));
            if own.is_some() && !shows_through(sheet.bare_value(id).0) {
                colors = own;
            }
        }
        Kind::Include => {
            for property in sheet.sites_of(id).iter().flat_map(|site| &site.destinations) {
                colors = colors.or(in_property(property));
            }
        }
        _ => {}
    }
    colors
}

fn shows_through(value: &str) -> bool {
    ["none", "transparent", "inherit", "initial", "unset", "currentcolor", "0", "0 0"]
        .iter()
        .any(|word| value.eq_ignore_ascii_case(word))
}

/// The literal colours and the `var()`s in a declaration, each as CSS.
pub fn colors_in(sheet: &Sheet, id: NodeId) -> Vec<String> {
    let literals =
        sheet.sites_of(id).iter().filter_map(|site| site.color()).filter(|color| color.alpha > 0);
    let variables = sheet
        .var_uses_of(id)
        .iter()
        .map(|usage| crate::base::text::var::write(usage.name.of(sheet.text)));
    literals.map(|color| color.to_string()).chain(variables).collect()
}
