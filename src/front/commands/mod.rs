//! The commands: they do the I/O, and leave the thinking to the modules that they call.

mod audit;
mod check;
mod init;
mod inputs;
mod migrate;
mod theme;

use clap::CommandFactory;

use crate::base::error::{Error, Exit, Result};
use crate::base::limits;
use crate::front::cli::{Cli, Command};
use crate::loading::theme::sass;
use crate::platform::{files, terminal};
pub use theme::verify::VerifyArgs;

pub fn run(cli: Cli) -> Result<Exit> {
    terminal::choose_colors(cli.color, cli.no_color);
    match cli.command {
        None => check::run(&cli.check),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Init(arguments)) => init::run(&arguments),
        Some(Command::Audit(arguments)) => audit::run(&arguments),
        Some(Command::Migrate(arguments)) => migrate::run(&arguments),
        Some(Command::Lsp { .. }) => crate::front::lsp::serve(),
        Some(Command::Theme(command)) => theme::run(command),
        Some(Command::CompileSassTheme) => {
            let request = files::read_from(std::io::stdin(), 0, limits::SASS_BYTES)
                .map_err(Error::failure)?;
            terminal::print(sass::serve(&request)).map(|()| Exit::Clean)
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "huelint", &mut script);
            terminal::print(script).map(|()| Exit::Clean)
        }
    }
}
