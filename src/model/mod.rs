//! What huelint knows about a theme, a stylesheet and a project. No I/O.

pub mod finding;
pub mod graph;
pub mod lexicon;
pub mod rendered;
pub mod role;
pub mod settings;
pub mod survey;
pub mod syntax;
pub mod theme;
pub mod variables;
pub mod withheld;
