//! What each kind of evidence is worth. docs/choosing-tokens.md lists them; change both together.

/// The lead that the best token needs over every token that differs from it in some theme.
pub const CLEAR_LEAD: f32 = 2.0;
/// The same, over a token whose name has no role, and over one that lacks only the state.
pub const LEAD_BY_ROLE_ALONE: f32 = 5.0;
pub const LEAD_BY_STATE_ALONE: f32 = 3.5;

// The project's own uses. Each of these is multiplied by ln(1 + uses / 2), so that the fortieth
// use adds less than the third, and a single one settles nothing.
pub const USED_IN_ROLE: f32 = 2.0;
pub const USED_IN_FILE: f32 = 1.5;
pub const USED_IN_COMPONENT: f32 = 1.0;

pub const SCOPE_SUITS: f32 = 8.0;
pub const ROLE_SUITS: f32 = 4.0;
pub const ROLE_RELATED: f32 = 3.0;
pub const ROLE_BORROWED: f32 = -3.5;
pub const ROLE_WRONG: f32 = -8.0;

pub const COMPONENT_NAMED: f32 = 3.0;
pub const COMPONENT_MENTIONED: f32 = 0.5;
pub const COMPONENT_PARTLY_MENTIONED: f32 = -0.5;
pub const COMPONENT_FOREIGN: f32 = -3.0;
pub const MEANING_MATCHES: f32 = 3.0;
pub const MEANING_UNMATCHED: f32 = -0.5;
pub const STATE_MATCHES: f32 = 2.5;
pub const STATE_UNMATCHED: f32 = -3.0;

pub const SURFACE_IS_BACKGROUND: f32 = 3.0;
pub const SURFACE_IN_SELECTOR: f32 = 2.5;
pub const SURFACE_UNMATCHED: f32 = -0.5;
pub const WORD_OF_NEIGHBOUR: f32 = 1.0;

pub const NAMED_BY_LOOK: f32 = -2.0;
pub const CHANNELS: f32 = -2.5;
pub const INLINED: f32 = -1.0;
pub const UNREADABLE_TEXT: f32 = -7.0;
