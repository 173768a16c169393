//! Reads what a run needs: the config, the theme's sources and the project's files.

pub mod baseline;
pub mod changes;
pub mod config;
mod defined;
pub mod discovery;
pub mod imports;
mod listing;
pub mod ownership;
pub mod page_sheets;
pub mod pages;
mod per_file;
pub mod project;
pub mod settle;
pub mod stylesheets;
pub mod survey;
pub mod tailwind;
pub mod theme;
