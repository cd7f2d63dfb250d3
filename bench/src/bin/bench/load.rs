//! The load: prepared requests over kept connections. It is written on bare sockets, so that it outruns any server.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::net::SocketAddr;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use futures::future::try_join_all;
use serde_json::Value;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::work::Expected;

/// Of each round, the replies that are kept to be examined in full once the clock has stopped.
const SAMPLES: usize = 20;
const LONGEST_WAIT: Duration = Duration::from_secs(60);

pub struct Request {
    head: String,
    /// For a refresh, it ends with the token.
    body: String,
    wire: Vec<u8>,
}

impl Request {
    pub fn get(address: SocketAddr, path: &str) -> Self {
        let head = format!("GET {path} HTTP/1.1\r\nhost: {address}\r\n");
        Self { wire: format!("{head}\r\n").into(), head, body: String::new() }
    }

    /// `headers` are whole lines.
    pub fn post(address: SocketAddr, path: &str, headers: &str, body: String) -> Self {
        Self::with_body(format!("POST {path} HTTP/1.1\r\nhost: {address}\r\n{headers}"), body)
    }

    fn with_body(head: String, body: String) -> Self {
        Self { wire: format!("{head}content-length: {}\r\n\r\n{body}", body.len()).into(), head, body }
    }

    /// The next refresh of the chain, if the reply holds another refresh token than was sent.
    fn rotated(&self, reply: &str) -> Option<Self> {
        let (reply, (start, sent)) = (serde_json::from_str::<Value>(reply).ok()?, self.body.rsplit_once('=')?);
        let next = reply["refresh_token"].as_str().filter(|next| *next != sent && reply["id_token"].is_string())?;
        Some(Self::with_body(self.head.clone(), format!("{start}={next}")))
    }
}

pub struct Load {
    pub address: SocketAddr,
    pub connections: usize,
    /// Sent in a circle. Each is with one connection at a time.
    pub requests: VecDeque<Request>,
    pub expected: Expected,
    /// The length of each step of warming up.
    pub warm_up_step: Duration,
}

#[derive(Default)]
struct Tally {
    valid: usize,
    samples: Vec<String>,
    invalid: usize,
    last_invalid: String,
}

impl Load {
    /// Valid replies a second. Requests in flight at the end are awaited, and that time counts.
    pub async fn rate(&mut self, duration: Duration) -> Result<f64> {
        let streams = try_join_all((0..self.connections).map(|_| Connection::open(self.address))).await?;
        let (requests, tally) = (RefCell::new(&mut self.requests), RefCell::new(Tally::default()));
        let (expected, began) = (&self.expected, Instant::now());
        let callers = streams.into_iter().map(async |mut connection| {
            while began.elapsed() < duration {
                let request = requests.borrow_mut().pop_front().context("fewer requests than connections")?;
                let (status, reply) = connection.exchange(&request.wire).await?;
                let next = expected.rotates.then(|| request.rotated(reply)).flatten();
                let is_valid = status == 200 && reply.contains(&expected.marker) && next.is_some() == expected.rotates;
                tally.borrow_mut().count(is_valid, status, reply);
                requests.borrow_mut().push_back(next.unwrap_or(request));
            }
            anyhow::Ok(())
        });
        tokio::time::timeout(duration + LONGEST_WAIT, try_join_all(callers)).await.context("the server hangs")??;
        let (elapsed, tally) = (began.elapsed(), tally.into_inner());

        ensure!(tally.valid > 0, "no reply was valid: {}", tally.last_invalid);
        if tally.invalid > 0 {
            println!("  {} invalid replies were not counted, the last: {}", tally.invalid, tally.last_invalid);
        }
        tally.samples.iter().try_for_each(|reply| expected.examine(reply))?;
        Ok(tally.valid as f64 / elapsed.as_secs_f64())
    }

    /// The body of one reply.
    pub async fn sample(&self) -> Result<String> {
        let request = self.requests.front().context("no request")?;
        Ok(Connection::open(self.address).await?.exchange(&request.wire).await?.1.to_owned())
    }
}

impl Tally {
    fn count(&mut self, is_valid: bool, status: u16, reply: &str) {
        if !is_valid {
            self.invalid += 1;
            self.last_invalid = format!("{status} {reply:.200}");
            return;
        }
        self.valid += 1;
        if self.samples.len() < SAMPLES {
            self.samples.push(reply.to_owned());
        }
    }
}

struct Connection {
    stream: TcpStream,
    received: Vec<u8>,
    unchunked: Vec<u8>,
}

impl Connection {
    async fn open(address: SocketAddr) -> Result<Self> {
        let stream = TcpStream::connect(address).await?;
        stream.set_nodelay(true)?;
        Ok(Self { stream, received: Vec::with_capacity(32 * 1024), unchunked: Vec::new() })
    }

    async fn exchange(&mut self, request: &[u8]) -> Result<(u16, &str)> {
        self.stream.write_all(request).await?;
        self.received.clear();
        loop {
            if self.stream.read_buf(&mut self.received).await? == 0 {
                bail!("the server closed the connection");
            }
            let mut headers = [httparse::EMPTY_HEADER; 32];
            let mut head = httparse::Response::new(&mut headers);
            let httparse::Status::Complete(start) = head.parse(&self.received)? else { continue };
            let status = head.code.unwrap_or_default();
            match head.headers.iter().find(|header| header.name.eq_ignore_ascii_case("content-length")) {
                Some(length) if self.received.len() - start < str::from_utf8(length.value)?.parse()? => {}
                Some(_) => return Ok((status, str::from_utf8(&self.received[start..])?)),
                None if unchunk(&self.received[start..], &mut self.unchunked).is_none() => {}
                None => return Ok((status, str::from_utf8(&self.unchunked)?)),
            }
        }
    }
}

/// None until the last chunk has arrived.
fn unchunk(mut rest: &[u8], body: &mut Vec<u8>) -> Option<()> {
    body.clear();
    loop {
        let httparse::Status::Complete((start, size)) = httparse::parse_chunk_size(rest).ok()? else { return None };
        let end = start + usize::try_from(size).ok()?;
        body.extend(rest.get(start..end)?);
        rest = rest.get(end + "\r\n".len()..)?;
        if size == 0 {
            return Some(());
        }
    }
}
