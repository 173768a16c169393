//! The protocol over a pair of pipes, on Unix.
//!
//! Unlike a port, a pipe is closed to other programs. And the browser ends when the pipe does, so
//! it does not outlive even a huelint that is killed.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::connection::Connection;

/// The browser reads descriptor 3 and writes to 4. Safe Rust can only set 0 to 2, so a shell moves them.
const MOVE_DESCRIPTORS: &str = r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null"#;

pub fn spawn(
    program: &Path,
    flags: &[OsString],
    _profile: &Path,
    log: File,
) -> io::Result<(Child, Connection)> {
    let mut process = Command::new("/bin/sh")
        .args(["-c", MOVE_DESCRIPTORS])
        .arg(program)
        .arg("--remote-debugging-pipe")
        .args(flags)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(log)
        .spawn()?;
    let (mut input, output) =
        process.stdin.take().zip(process.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
    // Each message ends with a zero byte.
    let incoming = BufReader::with_capacity(1 << 16, output).split(0).map_while(Result::ok);
    let write = move |message: String| input.write_all((message + "\0").as_bytes());
    Ok((process, Connection::new(incoming, write)))
}
