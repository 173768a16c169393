//! The command line, the commands and the language server.

pub mod cli;
pub mod commands;
pub mod examples;
pub mod lsp;
