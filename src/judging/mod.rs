//! The rules, and the three questions that each finding answers. No I/O.
//!
//! Which token would the author write (`choose`)? May it go here (`safety`)? How is it written
//! (`write`)? `fix` puts the three answers together.

pub mod backdrop;
pub mod broken;
pub mod choose;
pub mod context;
pub mod fix;
pub mod lint;
mod memo;
pub mod rules;
pub mod safety;
pub mod verify;
pub mod write;
