//! How often the project uses a token, and where.

use serde::{Deserialize, Serialize};
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{File, Survey, Use};
use crate::base::color::Color;
use crate::model::role::Role;
use crate::model::syntax::selector::bem_block;
use crate::model::syntax::{NodeId, Sheet};

/// A name as its hash, so that comparing and counting allocate nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize, Serialize)]
pub struct Name(u64);

impl Name {
    pub fn of(text: &str) -> Self {
        Self(FxBuildHasher.hash_one(text))
    }
}

/// Where a colour stands, in the terms that uses are counted in.
#[derive(Clone, Copy, Deserialize, Serialize)]
pub struct Place {
    pub role: Role,
    pub file: Name,
    /// The first class of its selector, without a BEM element or modifier.
    pub component: Name,
}

impl Place {
    pub fn at(sheet: &Sheet, id: NodeId, property: &str, file: Name) -> Option<Self> {
        Some(Self {
            role: Role::of_property(property)?,
            file,
            component: Self::component(sheet, id),
        })
    }

    pub fn component(sheet: &Sheet, id: NodeId) -> Name {
        Name::of(bem_block(&sheet.context(id).component()))
    }
}

/// Some of one token's uses, counted.
#[derive(Default)]
pub struct Tally {
    by_role: [u32; Role::ALL.len()],
    by_file: FxHashMap<(Role, Name), u32>,
    by_component: FxHashMap<(Role, Name), u32>,
}

impl Tally {
    pub fn add(&mut self, Place { role, file, component }: Place) {
        self.by_role[role as usize] += 1;
        *self.by_file.entry((role, file)).or_default() += 1;
        *self.by_component.entry((role, component)).or_default() += 1;
    }

    pub fn total(&self) -> u32 {
        self.by_role.iter().sum()
    }

    pub fn in_role(&self, role: Role) -> u32 {
        self.by_role[role as usize]
    }

    pub fn in_file(&self, place: Place) -> u32 {
        self.by_file.get(&(place.role, place.file)).copied().unwrap_or(0)
    }

    pub fn in_component(&self, place: Place) -> u32 {
        self.by_component.get(&(place.role, place.component)).copied().unwrap_or(0)
    }
}

impl Survey {
    /// Each use of a token, with its file.
    pub fn uses_of(&self, token: Name) -> impl Iterator<Item = (&File, &Use)> {
        let files = self.uses.get(&token).into_iter().flat_map(|uses| &uses.files);
        files.flat_map(move |file| self.files[file].uses[&token].iter().map(move |own| (file, own)))
    }

    /// Each colour that is written as a literal, with how often it is in some role.
    pub fn literal_colors(&self) -> impl Iterator<Item = (Color, u32)> {
        self.literals.iter().map(|(&(color, _), &count)| (color, count)).filter(|own| own.1 > 0)
    }
}
