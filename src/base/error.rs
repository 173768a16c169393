//! Errors that end a command, and the exit code that each maps to.

use std::fmt;
use std::io;
use std::path::Path;

/// Stylelint's exit codes, so that scripts written for it keep working.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Clean = 0,
    Failure = 1,
    Problems = 2,
    Usage = 64,
    Config = 78,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub exit: Exit,
    pub message: String,
    /// An offline load found no cached copy, so the same load may work with the network.
    pub needs_network: bool,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    fn new(exit: Exit, message: String) -> Self {
        Self { exit, message, needs_network: false }
    }

    pub fn failure(message: impl Into<String>) -> Self {
        Self::new(Exit::Failure, message.into())
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(Exit::Usage, message.into())
    }

    /// A bad config or theme.
    pub fn config(message: impl Into<String>) -> Self {
        Self::new(Exit::Config, message.into())
    }

    pub fn cannot_write(path: &Path, cause: impl fmt::Display) -> Self {
        Self::failure(format!("{}: cannot be written: {cause}", crate::base::paths::display(path)))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::failure(format!("cannot write the output: {error}"))
    }
}
