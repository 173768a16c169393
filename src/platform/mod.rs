//! Files, git, HTTP and the terminal.

pub mod files;
pub mod remote;
pub mod terminal;
