//! The protocol over a WebSocket on loopback, where a child cannot be given pipes of its own.

use std::io;
use std::net::{Ipv4Addr, TcpStream};

use tungstenite::protocol::{Role, WebSocketConfig};
use tungstenite::{Message, WebSocket};

use super::connection::Connection;

#[cfg(not(unix))]
pub fn spawn(
    program: &std::path::Path,
    flags: &[std::ffi::OsString],
    profile: &std::path::Path,
    log: std::fs::File,
) -> io::Result<(std::process::Child, Connection)> {
    use std::process::{Command, Stdio};
    use std::time::{Duration, Instant};

    let mut process = Command::new(program)
        .arg("--remote-debugging-port=0")
        .args(flags)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(log)
        .spawn()?;
    let deadline = Instant::now() + super::TIME_TO_START;
    loop {
        match std::fs::read_to_string(profile.join("DevToolsActivePort"))
            .and_then(|text| connect(&text))
        {
            Ok(connection) => return Ok((process, connection)),
            Err(cause)
                if Instant::now() > deadline
                    || super::interrupt::is_pending()
                    || !matches!(process.try_wait(), Ok(None)) =>
            {
                let _ = process.kill();
                let _ = process.wait();
                return Err(cause);
            }
            Err(_) => std::thread::sleep(Duration::from_millis(20)),
        }
    }
}

/// `announced` is what the browser writes into its profile: a port, and on the next line a path.
fn connect(announced: &str) -> io::Result<Connection> {
    let (port, path) = announced.trim().split_once('\n').ok_or(io::ErrorKind::InvalidData)?;
    let port: u16 = port.trim().parse().map_err(io::Error::other)?;
    let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
    stream.set_nodelay(true)?;
    // The browser sends no pings, so the half that reads never has to write.
    let mut writer = WebSocket::from_raw_socket(stream.try_clone()?, Role::Client, None);
    let any_size = WebSocketConfig::default().max_message_size(None).max_frame_size(None);
    let address = format!("ws://127.0.0.1:{port}{path}");
    let (mut reader, _) = tungstenite::client::client_with_config(address, stream, Some(any_size))
        .map_err(|cause| io::Error::other(cause.to_string()))?;
    let incoming = std::iter::from_fn(move || Some(reader.read().ok()?.into_data().to_vec()));
    let write = move |text: String| writer.send(Message::text(text)).map_err(io::Error::other);
    Ok(Connection::new(incoming, write))
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, Instant};

    use serde_json::{Value as Json, json};

    use super::*;

    #[test]
    fn a_call_gets_its_answer() {
        let listener = std::net::TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        let announced = format!("{}\n/devtools/browser/1", listener.local_addr().unwrap().port());
        std::thread::spawn(move || {
            let mut socket = tungstenite::accept(listener.accept().unwrap().0).unwrap();
            let call: Json = serde_json::from_slice(&socket.read().unwrap().into_data()).unwrap();
            let answer = json!({ "id": call["id"], "result": call["method"] });
            socket.send(Message::text(answer.to_string())).unwrap();
        });
        let deadline = Instant::now() + Duration::from_secs(60);
        let answer = connect(&announced).unwrap().call("Browser.getVersion", json!({}), deadline);
        assert_eq!(answer, Ok("Browser.getVersion".into()));
    }
}
