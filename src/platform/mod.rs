//! Files, git, HTTP, a browser and the terminal.

pub mod browser;
pub mod cache;
pub mod child;
pub mod files;
pub mod remote;
pub mod terminal;
