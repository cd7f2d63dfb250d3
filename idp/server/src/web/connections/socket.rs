//! A connection's bytes: what their flow says about its progress, and the last of them.

use std::io::{self, ErrorKind};
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use axum::http::StatusCode;
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::timeout;

use super::progress::{Progress, Stage};

const LONGEST_FAREWELL: Duration = Duration::from_secs(2);

pub struct Socket<'a> {
    pub stream: TcpStream,
    pub progress: &'a Progress,
}

impl AsyncRead for Socket<'_> {
    fn poll_read(mut self: Pin<&mut Self>, context: &mut Context, buffer: &mut ReadBuf) -> Poll<io::Result<()>> {
        let before = buffer.filled().len();
        let outcome = Pin::new(&mut self.stream).poll_read(context, buffer);
        if buffer.filled().len() > before && self.progress.stage() == Stage::Resting {
            self.progress.enter(Stage::ReadingHead);
        }
        outcome
    }
}

impl AsyncWrite for Socket<'_> {
    fn poll_write(mut self: Pin<&mut Self>, context: &mut Context, bytes: &[u8]) -> Poll<io::Result<usize>> {
        let stage = self.progress.stage();
        // hyper answers these by itself, with no word about the limit.
        if stage == Stage::ReadingHead && (bytes.starts_with(b"HTTP/1.1 431") || bytes.starts_with(b"HTTP/1.1 414")) {
            self.progress.enter(Stage::HeadTooLarge);
            return Poll::Ready(Err(ErrorKind::InvalidData.into()));
        }
        let outcome = Pin::new(&mut self.stream).poll_write(context, bytes);
        match (stage, &outcome) {
            (Stage::Answering, _) | (Stage::Blocked, Poll::Pending) => {}
            (_, Poll::Pending) => self.progress.enter(Stage::Blocked),
            (_, Poll::Ready(_)) => self.progress.enter(Stage::Resting),
        }
        outcome
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}

/// Answers a client whose request never reaches a route, and closes the connection.
pub async fn refuse(mut stream: TcpStream, status: StatusCode, reason: &str) {
    let retry = if status == StatusCode::SERVICE_UNAVAILABLE { "retry-after: 5\r\n" } else { "" };
    let reply = format!(
        "HTTP/1.1 {status}\r\nconnection: close\r\ncontent-type: text/plain\r\ncontent-length: {}\r\n{retry}\r\n{reason}\n",
        reason.len() + 1
    );
    drop(timeout(LONGEST_FAREWELL, stream.write_all(reply.as_bytes())).await);
    linger(stream).await;
}

/// Closing with bytes unread would reset the connection, and the client might lose the reply (RFC 9112 §9.6).
pub async fn linger(mut stream: TcpStream) {
    drop(stream.shutdown().await);
    drop(timeout(LONGEST_FAREWELL, tokio::io::copy(&mut stream, &mut tokio::io::sink())).await);
}
