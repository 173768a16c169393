//! The commands: they do the I/O, and leave the thinking to the modules that they call.

mod check;
mod inputs;
mod theme;

use clap::CommandFactory;

use crate::cli::{Cli, Command};
use crate::error::{Exit, Result};
use crate::terminal;

pub fn run(cli: Cli) -> Result<Exit> {
    terminal::choose_colors(cli.color, cli.no_color);
    match cli.command {
        None => check::run(&cli.check),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Theme(command)) => theme::run(command),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "huelint", &mut script);
            terminal::print(script).map(|()| Exit::Clean)
        }
    }
}
