//! HTTP/1 connections: how many there may be, how long a client may take, and how they end.

mod progress;
mod socket;

use std::convert::Infallible;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::ConnectInfo;
use axum::http::{Request, StatusCode};
use axum::response::Response;
use axum::serve::Listener;
use futures::FutureExt;
use hyper::body::{Body as _, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::MissedTickBehavior;
use tokio_util::sync::CancellationToken;
use tower_service::Service;

use self::progress::{Progress, Stage};
use self::socket::{Socket, linger, refuse};
use super::body::BodyTimeout;

/// The request line and the headers together.
const LARGEST_HEAD: usize = 64 * 1024;
/// Past the limit of connections, this many at a time are told so. The rest wait in the kernel's queue.
const MOST_REFUSALS: usize = 256;
/// How long a connection may rest while there is little room for others.
const LONGEST_REST_IN_A_CROWD: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, clap::Args)]
#[command(next_help_heading = "Connections")]
#[group(id = "connections")]
pub struct Settings {
    /// Open connections to one replica; one more is answered with 503
    #[arg(long, env = "KEYSTEAD_MAX_CONNECTIONS", default_value_t = 4096, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub max_connections: u32,

    /// An idle connection is closed after this long; keep it longer than the idle time of the proxy in front
    #[arg(long, env = "KEYSTEAD_KEEP_ALIVE_TIMEOUT", default_value = "65m", value_parser = timeout, value_name = "DURATION")]
    pub keep_alive_timeout: Duration,

    /// How long a client may take over a request's headers, over its body, or to read more of a reply
    #[arg(long, env = "KEYSTEAD_SLOW_CLIENT_TIMEOUT", default_value = "20s", value_parser = timeout, value_name = "DURATION")]
    pub slow_client_timeout: Duration,
}

fn timeout(text: &str) -> Result<Duration, &'static str> {
    crate::base::settings::duration(text).map(|duration| duration.to_std().unwrap_or_default())
}

/// What answers the requests of a listener.
pub trait Routes: Send + Sync + 'static {
    fn answer(&self, request: Request<Body>) -> impl Future<Output = Response> + Send;
}

impl Routes for Router {
    fn answer(&self, request: Request<Body>) -> impl Future<Output = Response> + Send {
        self.clone().call(request).map(|Ok(response)| response)
    }
}

struct Server<R> {
    routes: R,
    settings: Settings,
    room: Arc<Semaphore>,
}

/// Serves until `closing` is cancelled and the requests in flight have been answered.
pub async fn serve(mut listener: TcpListener, routes: impl Routes, settings: Settings, closing: CancellationToken) {
    let room = Arc::new(Semaphore::new(settings.max_connections as usize));
    let (server, refusals) =
        (Arc::new(Server { routes, settings, room: room.clone() }), Arc::new(Semaphore::new(MOST_REFUSALS)));
    let accept = async {
        loop {
            // This `accept` waits out errors, such as a lack of file descriptors.
            let (stream, peer) = Listener::accept(&mut listener).await;
            if let Ok(place) = room.clone().try_acquire_owned() {
                let (server, closing) = (server.clone(), closing.child_token());
                tokio::spawn(async move {
                    server.converse(stream, peer, closing).await;
                    drop(place);
                });
            } else if let Ok(turn) = refusals.clone().acquire_owned().await {
                let reason = format!("this replica is at its limit of {} connections", settings.max_connections);
                tokio::spawn(async move {
                    refuse(stream, StatusCode::SERVICE_UNAVAILABLE, &reason).await;
                    drop(turn);
                });
            }
        }
    };
    closing.run_until_cancelled(accept).await;
    drop(listener);
    drop(room.acquire_many(settings.max_connections).await);
}

impl<R: Routes> Server<R> {
    async fn converse(&self, stream: TcpStream, peer: SocketAddr, closing: CancellationToken) {
        drop(stream.set_nodelay(true));
        let (progress, timeout) = (&Progress::default(), self.settings.slow_client_timeout);
        let answer = service_fn(|mut request: Request<Incoming>| {
            progress.enter(Stage::Answering);
            request.extensions_mut().insert(ConnectInfo(peer));
            if !request.body().is_end_stream() {
                request.extensions_mut().insert(BodyTimeout(timeout));
            }
            let reply = self.routes.answer(request.map(Body::new));
            async {
                let reply = reply.await;
                progress.enter(Stage::Resting);
                Ok::<_, Infallible>(reply)
            }
        });
        let mut connection = http1::Builder::new()
            .max_header_size(LARGEST_HEAD)
            .max_buf_size(2 * LARGEST_HEAD)
            .header_read_timeout(None)
            .serve_connection(TokioIo::new(Socket { stream, progress }), answer);

        // A look every second spares each request the setting of timers.
        let mut seconds = tokio::time::interval(Duration::from_secs(1));
        seconds.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let (mut closed, mut is_closing) = (std::pin::pin!(closing.cancelled()), false);
        loop {
            tokio::select! {
                biased;
                _ = &mut connection => break,
                () = &mut closed, if !is_closing => {
                    is_closing = true;
                    std::pin::Pin::new(&mut connection).graceful_shutdown();
                }
                _ = seconds.tick() => match progress.count_second() {
                    (Stage::Resting, waited) if waited >= self.longest_rest() => closing.cancel(),
                    (Stage::ReadingHead | Stage::Blocked, waited) if waited >= timeout => break,
                    _ => {}
                },
            }
        }

        let stream = connection.into_parts().io.into_inner().stream;
        match progress.count_second() {
            (Stage::HeadTooLarge, _) => {
                let reason = "the request line and headers are over the limit of 64 KiB, or of 100 headers";
                refuse(stream, StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE, reason).await;
            }
            (Stage::ReadingHead, waited) if waited >= timeout => {
                let reason = format!("the headers took longer than {}", humantime::format_duration(timeout));
                refuse(stream, StatusCode::REQUEST_TIMEOUT, &reason).await;
            }
            _ if is_closing => {}
            _ => linger(stream).await,
        }
    }

    fn longest_rest(&self) -> Duration {
        let is_crowded = self.room.available_permits() <= self.settings.max_connections as usize / 10;
        if is_crowded { LONGEST_REST_IN_A_CROWD } else { self.settings.keep_alive_timeout }
    }
}
