//! Messages over standard input and output.
//!
//! lsp-server's own transport ends the session at the first message that is not valid JSON. An
//! editor's buffer may hold half of a surrogate pair, which JavaScript writes out as it is.

use std::io::{self, BufRead, Read};
use std::thread::JoinHandle;

use lsp_server::{Connection, Message};

/// The handle ends when the connection has been dropped and all its messages are written.
pub fn stdio() -> (Connection, JoinHandle<io::Result<()>>) {
    let (sender, outgoing) = crossbeam_channel::unbounded::<Message>();
    let (incoming, receiver) = crossbeam_channel::unbounded();
    std::thread::spawn(move || {
        while let Some(body) = read_body(&mut io::stdin().lock()) {
            let message = serde_json::from_slice(&body).or_else(|_| {
                serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body)))
            });
            if message.is_ok_and(|message| incoming.send(message).is_err()) {
                break;
            }
        }
    });
    let writer = std::thread::spawn(move || {
        outgoing.iter().try_for_each(|message| message.write(&mut io::stdout().lock()))
    });
    (Connection { sender, receiver }, writer)
}

/// `None` when the editor has gone.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = String::new();
        input.read_line(&mut line).ok().filter(|read| *read > 0)?;
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => {
                length = value.trim().parse().ok()
            }
            None if line.trim().is_empty() => break,
            _ => {}
        }
    }
    let mut body = Vec::new();
    input.take(length?).read_to_end(&mut body).ok()?;
    Some(body)
}

/// Puts U+FFFD in their place, which is one UTF-16 unit too, so that positions still hold.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (length, is_lone) = match unit(rest) {
            Some(0xD800..=0xDBFF) if matches!(unit(&rest[6..]), Some(0xDC00..=0xDFFF)) => {
                (12, false)
            }
            Some(0xD800..=0xDFFF) => (6, true),
            _ => (rest.ceil_char_boundary(2), false),
        };
        mended.push_str(if is_lone { "\\ufffd" } else { &rest[..length] });
        rest = &rest[length..];
    }
    mended + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_and_escaped_backslashes_stay() {
        assert_eq!(
            without_lone_surrogates(r"\ud83d a \ud83d\ude00 \\ud83d \ude00"),
            r"\ufffd a \ud83d\ude00 \\ud83d \ufffd"
        );
    }
}
