//! Turns findings and themes into text: reports, diffs, audits and built themes. No I/O.

pub mod audit;
pub mod baseline;
pub mod codemod;
pub mod compare;
pub mod dark;
pub mod diff;
pub mod export;
pub mod report;
pub mod verify;
