//! The limits in docs/limits.md, each at its figure and past it, and input that is not text.

mod authorization;
mod bodies;
mod connections;
mod deadlines;
mod events;
mod headers;
mod lists;
mod outbound;
mod stack;
mod text;
mod tokens;

use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::harness::Idp;

const TIMEOUT: Duration = Duration::from_secs(60);

/// A client that sends exactly the bytes it is given.
struct Wire(TcpStream);

impl Wire {
    async fn to(idp: &Idp) -> Self {
        Self(TcpStream::connect(idp.issuer.trim_start_matches("http://")).await.unwrap())
    }

    async fn send(mut self, bytes: impl AsRef<[u8]>) -> Self {
        self.0.write_all(bytes.as_ref()).await.unwrap();
        self
    }

    /// All that the server says until it closes the connection.
    async fn rest(mut self) -> String {
        let mut text = String::new();
        tokio::time::timeout(TIMEOUT, self.0.read_to_string(&mut text)).await.expect("still open").unwrap();
        text
    }

    /// Reads until the other side has said `end`.
    async fn past(mut self, end: &str) -> Self {
        let mut text = Vec::new();
        while !text.ends_with(end.as_bytes()) {
            assert_ne!(self.0.read_buf(&mut text).await.unwrap(), 0, "closed: {}", String::from_utf8_lossy(&text));
        }
        self
    }

    /// Asks for `/healthz`, and leaves the connection open.
    async fn after_a_request(self) -> Self {
        self.send("GET /healthz HTTP/1.1\r\n\r\n").await.past("\r\n\r\nok\n").await
    }
}

#[track_caller]
fn assert_reply(reply: &str, status: u16, words: &str) {
    assert!(reply.starts_with(&format!("HTTP/1.1 {status} ")) && reply.contains(words), "{reply}");
}
