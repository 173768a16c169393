//! Tests of the real binary. They share one crate so that it is linked once.

mod agreement;
mod audit;
mod broken;
mod caching;
mod cases;
mod check;
mod choosing;
mod collapse;
mod config;
mod dark;
mod delivering;
mod discovery;
mod docs;
mod formats;
mod functions;
mod gate;
mod git;
mod layers;
mod lsp;
#[cfg(unix)]
mod migrate;
mod ownership;
mod reach;
mod reading;
mod remote;
mod rename;
mod reordering;
mod reports;
mod safety;
mod scripts;
mod support;
mod survey;
mod theme_commands;
mod verbose;
mod verify;
