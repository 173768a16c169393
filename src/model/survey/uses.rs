//! One use of a token, with as much of its rule as it takes to judge a choice there.

use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

use super::habits::Place;
use crate::base::color::Color;
use crate::base::text::{Span, split_top_level};
use crate::model::role::Role;
use crate::model::syntax::selector::BlockContext;
use crate::model::syntax::{Kind, NodeId, Sheet};

#[derive(Deserialize, Serialize)]
pub struct Use {
    pub place: Place,
    pub property: Box<str>,
    pub node: NodeId,
    pub is_ring: bool,
    pub surroundings: Arc<Surroundings>,
    /// Whether names alone would have picked this token here. Worked out on demand.
    #[serde(skip)]
    pub is_explained: OnceLock<bool>,
}

/// What a block's declarations share.
#[derive(Deserialize, Serialize)]
pub struct Surroundings {
    pub context: Arc<BlockContext>,
    /// Its colours, each with its declaration and role.
    pub colors: Vec<(NodeId, Option<Role>, Written)>,
}

#[derive(Deserialize, Serialize)]
pub enum Written {
    Literal(Color),
    Variable(Box<str>),
}

impl Surroundings {
    pub fn of(sheet: &Sheet, block: NodeId) -> Self {
        const MOST_STATEMENTS: usize = 96;
        const MOST_PER_VALUE: usize = 4;
        let mut colors = Vec::new();
        let first = block + 1;
        let end = sheet.node(block).end.min(first + MOST_STATEMENTS as NodeId);
        let is_own = |id: NodeId| {
            let node = sheet.node(id);
            node.parent == block
                && node.kind == Kind::Declaration
                && !sheet.head(id).starts_with("--")
        };
        let uses = &sheet.var_uses[sheet.var_uses.partition_point(|usage| usage.node < first)..];
        for uses in uses.chunk_by(|a, b| a.node == b.node).take_while(|uses| uses[0].node < end) {
            for usage in uses.iter().take(MOST_PER_VALUE).filter(|usage| is_own(usage.node)) {
                let role = Role::of_property(&sheet.property(usage.node));
                colors.push((
                    usage.node,
                    role,
                    Written::Variable(usage.name.of(sheet.text).into()),
                ));
            }
        }
        let sites = &sheet.sites[sheet.sites.partition_point(|site| site.node < first)..];
        for sites in sites.chunk_by(|a, b| a.node == b.node).take_while(|sites| sites[0].node < end)
        {
            for site in sites.iter().take(MOST_PER_VALUE).filter(|site| is_own(site.node)) {
                let role = Role::of_property(&site.property);
                colors.extend(site.color().map(|color| (site.node, role, Written::Literal(color))));
            }
        }
        Self { context: sheet.context_inside(block), colors }
    }
}

/// Whether the colour at `span` is in a shadow without blur, which draws a border.
pub fn is_ring(sheet: &Sheet, id: NodeId, span: Span, property: &str) -> bool {
    const LONGEST_SHADOW_LIST: usize = 1024;
    let value = sheet.value(id);
    if !property.ends_with("box-shadow") || value.len() > LONGEST_SHADOW_LIST {
        return false;
    }
    let holds_it = |layer: &&str| Span::of_slice(sheet.text, layer).contains(span);
    let layer = split_top_level(value, b',').into_iter().find(holds_it).unwrap_or(value);
    let is_length =
        |part: &&str| part.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '.');
    let blur = split_top_level(layer, b' ').into_iter().filter(is_length).nth(2);
    blur.is_none_or(|blur| blur.trim_end_matches(char::is_alphabetic).parse() == Ok(0.0))
}
