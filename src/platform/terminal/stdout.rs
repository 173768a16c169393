//! Writes reports and other results to standard output.

use std::io::{self, Write};

use super::progress;
use crate::base::error::Result;

/// What a pipe holds by default.
#[cfg(unix)]
const PIPE_BYTES: usize = 64 * 1024;

/// A reader that has gone, as `head` does, is no error and stops no fix.
pub fn print(output: impl AsRef<[u8]>) -> Result<()> {
    #[cfg(target_os = "linux")]
    widen_pipe(output.as_ref().len());
    match progress::suspend(|| write(output.as_ref())) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn write(output: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    // `Stdout` searches all that it is given for a line break, and a JSON report has none.
    #[cfg(unix)]
    if output.len() > PIPE_BYTES
        && let Ok(unbuffered) = std::os::fd::AsFd::as_fd(&stdout).try_clone_to_owned()
    {
        return std::fs::File::from(unbuffered).write_all(output);
    }
    stdout.write_all(output).and_then(|()| stdout.flush())
}

/// With a large report, the writing thread would mostly wait for the pipe's reader.
#[cfg(target_os = "linux")]
fn widen_pipe(length: usize) {
    static ONCE: std::sync::Once = std::sync::Once::new();
    if length > PIPE_BYTES {
        // This fails where the output is no pipe, and nothing is lost then.
        ONCE.call_once(|| _ = rustix::pipe::fcntl_setpipe_size(io::stdout(), 1024 * 1024));
    }
}
