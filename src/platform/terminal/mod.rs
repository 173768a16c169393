//! The standard streams: colours, messages, questions and progress.

mod colors;
mod progress;
mod stdout;

use std::io::{self, IsTerminal, Write};

use crate::base::error::{Error, Result};
use crate::base::paint::{BAD, CAUTION};
use crate::base::text::escape;
pub use colors::{choose_colors, stderr_paint, stdout_paint};
pub use progress::Progress;
pub use stdout::print;

/// Prints a line on stderr. It is escaped, since most quote a file or a server.
pub fn note(message: &str) {
    say(String::new(), message);
}

pub fn warn(message: &str) {
    say(stderr_paint().styled(CAUTION, "warning: "), message);
}

pub fn error(message: &str) {
    say(stderr_paint().styled(BAD, "error: "), message);
}

fn say(label: String, message: &str) {
    let line = format!("{label}{}\n", escape::log_line(message));
    // With stderr closed there is nobody left to tell.
    let _ = progress::suspend(|| anstream::stderr().write_all(line.as_bytes()));
}

/// Shows a theme's warnings, but not so many that they bury the report.
pub fn warn_all<'a>(warnings: impl IntoIterator<Item = &'a String>) {
    const MOST_SHOWN: usize = 10;
    let mut warnings = warnings.into_iter();
    warnings.by_ref().take(MOST_SHOWN).for_each(|warning| warn(warning));
    match warnings.count() {
        0 => {}
        rest => warn(&format!("and {rest} more; `huelint theme list` shows them all")),
    }
}

/// Writes a finished report to stderr, for when stdout carries something else.
pub fn print_aside(output: &[u8]) {
    let _ = progress::suspend(|| anstream::stderr().write_all(output));
}

pub fn is_interactive() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Asks a yes-or-no question; without a terminal, says to pass `--yes`.
pub fn confirm(question: &str) -> Result<bool> {
    if !is_interactive() {
        return Err(Error::usage("there is no terminal to ask on; pass --yes to go ahead"));
    }
    print_aside(format!("{} [y/N] ", escape::terminal(question)).as_bytes());
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}

/// Asks for one of `count` numbered options, and gives its index. Enter takes the first.
pub fn pick(question: &str, count: usize) -> Result<usize> {
    loop {
        print_aside(format!("{} [1-{count}, Enter for 1] ", escape::terminal(question)).as_bytes());
        let mut answer = String::new();
        io::stdin().read_line(&mut answer)?;
        match answer.trim().parse() {
            _ if answer.trim().is_empty() => return Ok(0),
            Ok(number @ 1..) if number <= count => return Ok(number - 1),
            _ => {}
        }
    }
}
