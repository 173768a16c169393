//! Runs work that cannot be interrupted in a child process of this same program.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// The child's output, or `None` if it crashed or went past its limits.
pub fn run_self(command: &str, input: &[u8]) -> Result<Option<Vec<u8>>, String> {
    let cannot = |cause: std::io::Error| format!("a second process cannot be run: {cause}");
    let mut child = Command::new(std::env::current_exe().map_err(cannot)?)
        .arg(command)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .map_err(cannot)?;
    // The child reads all of its input before it writes, so neither side can block the other.
    let written = child.stdin.take().map_or(Ok(()), |mut stdin| stdin.write_all(input));
    let output = child.wait_with_output().map_err(cannot)?;
    written.map_err(cannot)?;
    Ok(output.status.success().then_some(output.stdout))
}

/// Ends this process once it has run for `time` or holds more than `bytes`.
pub fn limit_self(time: Duration, bytes: usize) {
    let start = Instant::now();
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(Duration::from_millis(20));
            let used = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
            if start.elapsed() > time || used > bytes {
                std::process::exit(1);
            }
        }
    });
}
