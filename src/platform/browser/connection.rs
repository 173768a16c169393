//! Numbered calls out, answers and events in.
//!
//! ```text
//! → {"id":7,"sessionId":"A1","method":"Page.navigate","params":{"url":"…"}}
//! ← {"sessionId":"A1","method":"Page.loadEventFired","params":{…}}
//! ← {"id":7,"result":{"frameId":"…"}}
//! ```

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use super::interrupt;
use crate::base::document::text;

const GONE: &str = "the browser has ended";

pub struct Connection {
    write: Box<dyn FnMut(String) -> io::Result<()>>,
    incoming: Receiver<Json>,
    last_id: u64,
}

impl Connection {
    pub fn new(
        messages: impl Iterator<Item = Vec<u8>> + Send + 'static,
        write: impl FnMut(String) -> io::Result<()> + 'static,
    ) -> Self {
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || messages.filter_map(parse).try_for_each(|one| sender.send(one)));
        Self { write: Box::new(write), incoming, last_id: 0 }
    }

    /// Gives the number that the answer will have.
    pub fn send(
        &mut self,
        session: Option<&str>,
        method: &str,
        params: Json,
    ) -> Result<u64, String> {
        self.last_id += 1;
        let mut call = json!({ "id": self.last_id, "method": method });
        call["params"] = params;
        if let Some(session) = session {
            call["sessionId"] = session.into();
        }
        (self.write)(call.to_string()).map_err(|_| GONE)?;
        Ok(self.last_id)
    }

    /// The next message, or `None` if none comes within a moment.
    pub fn receive(&mut self) -> Result<Option<Json>, String> {
        if interrupt::is_pending() {
            return Err("interrupted".into());
        }
        match self.incoming.recv_timeout(Duration::from_millis(20)) {
            Ok(message) => Ok(Some(message)),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(GONE.into()),
        }
    }

    /// A call to the browser itself, while no tab is open to care about events.
    pub fn call(&mut self, method: &str, params: Json, deadline: Instant) -> Result<Json, String> {
        let id = self.send(None, method, params)?;
        while Instant::now() < deadline {
            if let Some(message) = self.receive()?.filter(|message| message["id"] == id) {
                return result_of(message);
            }
        }
        Err("the browser does not answer".into())
    }
}

pub fn result_of(mut answer: Json) -> Result<Json, String> {
    match answer.get("error") {
        Some(error) => Err(format!("the browser says: {}", text(&error["message"]))),
        None => Ok(answer["result"].take()),
    }
}

/// A page's text can hold half of a UTF-16 pair, which no Rust string can. In such a message,
/// every half becomes the replacement character.
fn parse(mut message: Vec<u8>) -> Option<Json> {
    if let Ok(json) = serde_json::from_slice(&message) {
        return Some(json);
    }
    for at in 0..message.len().saturating_sub(5) {
        if let [b'\\', b'u', b'd' | b'D', b'8'..=b'9' | b'a'..=b'f' | b'A'..=b'F', ..] =
            message[at..]
        {
            message[at + 2..at + 6].copy_from_slice(b"fffd");
        }
    }
    serde_json::from_str(&String::from_utf8_lossy(&message)).ok()
}

#[cfg(test)]
mod tests {
    #[test]
    fn half_an_emoji_does_not_lose_the_message() {
        assert_eq!(super::parse(br#""a\ud83d b""#.to_vec()), Some("a\u{fffd} b".into()));
    }
}
