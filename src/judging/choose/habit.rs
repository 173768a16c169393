//! How the project already uses one token, seen from one place.

use super::weights;
use crate::model::role::{Fit, Role};
use crate::model::survey::{Place, Tally};

/// With this many uses and none in the role, the token is for other roles.
const FEWEST_TO_RULE_OUT: u32 = 3;
/// With this many uses in the role, the token has it, whatever its name says.
const FEWEST_TO_RULE_IN: u32 = 2;

/// A role that has fewer than one in this many of its uses is an exception.
const RAREST_ROLE: u32 = 8;

#[derive(Clone, Copy, Default)]
pub struct Habit {
    /// Its uses in every role.
    pub total: u32,
    /// Its uses in the place's role: anywhere, in this file, and in this component.
    pub in_role: u32,
    pub in_file: u32,
    pub in_component: u32,
    /// Its uses in a role that is nearly the same, as text and icons are.
    pub related: u32,
    /// The number of components that use it.
    pub spread: usize,
}

impl Habit {
    pub fn of(tally: Option<&Tally>, place: Option<Place>) -> Self {
        let (Some(tally), Some(place)) = (tally, place) else { return Self::default() };
        let related = Role::ALL.into_iter().filter(|other| other.fit(place.role) == Fit::Related);
        Self {
            total: tally.total(),
            in_role: tally.in_role(place.role),
            in_file: tally.in_file(place),
            in_component: tally.in_component(place),
            related: related.map(|other| tally.in_role(other)).sum(),
            spread: tally.spread(),
        }
    }

    pub fn score(self) -> f32 {
        if self.total == 0 {
            return 0.0;
        }
        let growth = |uses: f32| (uses / 2.0).ln_1p();
        weights::USED_IN_ROLE * growth(self.in_role as f32 + self.related as f32 / 4.0)
            + weights::USED_IN_FILE * growth(self.in_file as f32)
            + weights::USED_IN_COMPONENT * growth(self.in_component as f32)
    }

    pub fn is_for_other_roles(self) -> bool {
        self.total >= FEWEST_TO_RULE_OUT && self.in_role + self.related == 0
    }

    pub fn has_role(self) -> bool {
        self.in_role >= FEWEST_TO_RULE_IN && RAREST_ROLE * self.in_role >= self.total
    }

    /// It serves this role in several components, so it belongs to none of them.
    pub fn is_general(self) -> bool {
        self.has_role() && self.spread >= 2
    }
}
