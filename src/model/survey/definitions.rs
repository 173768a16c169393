//! The custom properties, and the `color-scheme`s, that one file sets.
//!
//! A theme's file has thousands, so they share one string and each block's selectors.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::habits::Name;
use crate::model::syntax::selector::BlockContext;

#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub context: &'a BlockContext,
    /// It is only for print or for some theme.
    pub is_limited: bool,
    pub is_in_mixin: bool,
}

impl Definition<'_> {
    pub fn is_global(&self) -> bool {
        !self.is_in_mixin && self.context.is_global()
    }
}

#[derive(Deserialize, Serialize)]
pub struct Block {
    pub context: Arc<BlockContext>,
    pub is_limited: bool,
    pub is_in_mixin: bool,
}

#[derive(Default, Deserialize, Serialize)]
pub struct Definitions {
    /// Each name and its value, one after the other.
    text: String,
    blocks: Vec<Block>,
    /// In source order: where its name and its value end in `text`, and its block.
    entries: Vec<[u32; 3]>,
}

impl Definitions {
    pub fn start_block(&mut self, block: Block) {
        self.blocks.push(block);
    }

    /// Adds to the block that was started last.
    pub fn add(&mut self, name: &str, value: &str) {
        self.text.extend([name, value]);
        let end = self.text.len();
        self.entries
            .push([end - value.len(), end, self.blocks.len() - 1].map(|number| number as u32));
    }

    pub fn get(&self, position: usize) -> Definition<'_> {
        let start = position.checked_sub(1).map_or(0, |before| self.entries[before][1] as usize);
        let [name_end, end, block] = self.entries[position].map(|number| number as usize);
        let Block { context, is_limited, is_in_mixin } = &self.blocks[block];
        Definition {
            name: &self.text[start..name_end],
            value: &self.text[name_end..end],
            context,
            is_limited: *is_limited,
            is_in_mixin: *is_in_mixin,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Definition<'_>> {
        (0..self.entries.len()).map(|position| self.get(position))
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.iter().map(|definition| Name::of(definition.name))
    }
}
