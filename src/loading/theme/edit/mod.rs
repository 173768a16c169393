//! Changes the text of a theme's sources for a codemod, which then reads the theme again to see
//! that it came out as meant.

pub mod added;
pub mod keys;
mod yaml;
