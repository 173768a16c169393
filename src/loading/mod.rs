//! Reads what a run needs: the config, the theme's sources and the project's files.

pub mod baseline;
pub mod config;
pub mod project;
pub mod stylesheets;
pub mod theme;
