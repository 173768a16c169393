//! huelint finds literal colours in stylesheets, matches them against a theme, and rewrites them
//! to `var()`. The command line is its interface; docs/architecture.md maps the modules.

#![forbid(unsafe_code)]

mod base;
mod front;
#[cfg(any(test, fuzzing))]
pub mod invariants;
mod judging;
mod loading;
mod model;
mod output;
mod platform;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use base::error::Exit;
use base::guard;
use front::{cli, commands, examples};
use platform::terminal;

/// Runs the command line. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    guard::silence_contained_panics();
    let exit = match cli::Cli::try_parse_from(arguments) {
        Ok(cli) => {
            let done = if examples::are_wanted(&cli) {
                examples::dump(&cli.check)
            } else {
                commands::run(cli)
            };
            done.unwrap_or_else(|error| {
                terminal::error(&error.message);
                error.exit
            })
        }
        Err(usage) => {
            // With the stream closed there is nobody left to tell.
            let _ = usage.print();
            if usage.use_stderr() { Exit::Usage } else { Exit::Clean }
        }
    };
    ExitCode::from(exit as u8)
}
