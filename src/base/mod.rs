//! Text, paths, colours, errors and limits. Nothing here knows what a theme or a rule is.

pub mod color;
pub mod document;
pub mod error;
pub mod guard;
pub mod limits;
pub mod paint;
pub mod parallel;
pub mod paths;
pub mod text;
