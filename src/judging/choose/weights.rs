//! What each kind of evidence is worth. docs/choosing-tokens.md lists them; change both together.

pub const SCOPE_SUITS: f32 = 8.0;
pub const ROLE_SUITS: f32 = 4.0;
pub const ROLE_RELATED: f32 = 3.0;
pub const ROLE_BORROWED: f32 = -3.5;
pub const ROLE_WRONG: f32 = -8.0;
pub const MEANING_MATCHES: f32 = 3.0;
pub const MEANING_UNMATCHED: f32 = -0.5;
pub const STATE_MATCHES: f32 = 2.5;
pub const STATE_UNMATCHED: f32 = -3.0;
pub const NAMED_BY_LOOK: f32 = -2.0;
pub const UNREADABLE_TEXT: f32 = -7.0;
