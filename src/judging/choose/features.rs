//! A set of named features, and the macro that turns the table in `weights.rs` into them.

use super::weights::{Feature, TABLE};
use crate::model::finding::Reason;

/// Each row is a feature's name, its weight, and the words that explain it.
macro_rules! features {
    ($($name:ident $weight:literal $meaning:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Feature { $($name),* }

        pub const TABLE: &[(Feature, f32, &str)] = &[$((Feature::$name, $weight, $meaning)),*];
    };
}
pub(super) use features;

/// One bit for each row of the table.
#[derive(Clone, Copy, Default)]
pub struct Features(u128);

impl Features {
    pub fn set(&mut self, feature: Feature, applies: bool) {
        self.0 |= u128::from(applies) << feature as u32;
    }

    pub fn add(&mut self, others: Self) {
        self.0 |= others.0;
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 == 1
    }

    /// In the table's order.
    pub fn rows(self) -> impl Iterator<Item = &'static (Feature, f32, &'static str)> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let row = TABLE.get(left.trailing_zeros() as usize)?;
            left &= left - 1;
            Some(row)
        })
    }

    /// The feature that best explains a choice: a match of names before the role.
    pub fn reason(self) -> Reason {
        use Feature::*;
        const TELLING: [Feature; 9] = [
            ComponentNamed,
            MeaningMatches,
            StateMatches,
            SurfaceIsBackground,
            WordOfNeighbour,
            Stated,
            RoleSuits,
            RoleRelated,
            ComponentMentioned,
        ];
        let found = TELLING.into_iter().find(|&feature| self.has(feature));
        Reason::Because(
            found.map_or("the most general token with this value", |feature| {
                TABLE[feature as usize].2
            }),
        )
    }

    /// About how many words of the token's name the place does not account for.
    pub fn stray_words(self) -> usize {
        use Feature::*;
        const STRAY: [Feature; 9] = [
            ComponentPartly,
            ComponentForeign,
            ComponentsForeign,
            ComponentsMany,
            MeaningUnmatched,
            MeaningsUnmatched,
            StateUnmatched,
            Numbered,
            NamedByLook,
        ];
        STRAY.into_iter().filter(|&feature| self.has(feature)).count()
    }

    pub fn score(self) -> f32 {
        self.rows().map(|(_, weight, _)| weight).sum()
    }
}
