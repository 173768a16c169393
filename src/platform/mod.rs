//! Files, git, HTTP and the terminal.

pub mod cache;
pub mod child;
pub mod files;
pub mod remote;
pub mod terminal;
