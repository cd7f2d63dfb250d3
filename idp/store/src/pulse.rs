//! Noticing that the database is gone, so that work is refused at once rather than left waiting for it.
//!
//! A connection that dies in silence never says so, and a query on it never ends. One connection is therefore asked
//! for the time every second, and speaks for the others.

use std::convert::Infallible;
use std::pin::pin;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use chrono::TimeDelta;
use keystead_core::clock::Clock;
use sqlx::ConnectOptions;
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};

use crate::{Conn, Error, Result, Store};

const INTERVAL: Duration = Duration::from_secs(1);
const TIMEOUT: Duration = Duration::from_secs(3);
/// Longer than the pool waits, so that a database which is only slow to let anyone in never counts as gone.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// Work that was under way at a loss, but waits for no connection, ends within this.
const LAST_CHANCE: Duration = Duration::from_secs(1);

#[derive(Debug, Default)]
pub(crate) struct Pulse {
    is_down: AtomicBool,
    /// Connections from before this moment are not to be trusted.
    broke_at: Mutex<Option<Instant>>,
    loss: Notify,
    clock_lead_millis: AtomicI64,
}

impl Pulse {
    pub fn broke_within(&self, span: Duration) -> bool {
        self.broke_at.lock().unwrap_or_else(PoisonError::into_inner).is_some_and(|at| at.elapsed() < span)
    }

    fn distrust_connections(&self) {
        *self.broke_at.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
    }
}

impl Store {
    /// Watches the database for as long as it is polled. Without that, the store counts as always reachable.
    pub async fn watch(self) -> Infallible {
        let mut held = None;
        loop {
            let outcome = match held.take() {
                Some(conn) => self.examine(conn).await,
                None => self.examine_anew(CONNECT_TIMEOUT).await,
            };
            // Whoever refuses a further connection is there, and the pool's own may well work.
            let failure = outcome.as_ref().err().filter(|error| !is_refusal(error));
            match (failure, self.pulse.is_down.swap(failure.is_some(), Ordering::Relaxed)) {
                (Some(error), false) => {
                    tracing::warn!(%error, "the database is out of reach; what needs it is refused until it is back");
                    self.pulse.distrust_connections();
                    self.pulse.loss.notify_waiters();
                }
                (None, true) => tracing::info!("the database is back"),
                _ => {}
            }
            held = outcome.ok();
            sleep(INTERVAL).await;
        }
    }

    pub fn is_reachable(&self) -> bool {
        !self.pulse.is_down.load(Ordering::Relaxed)
    }

    /// How far the database's clock is ahead of this machine's. Added to the time, it gives one that replicas share.
    pub fn clock_lead(&self) -> TimeDelta {
        TimeDelta::milliseconds(self.pulse.clock_lead_millis.load(Ordering::Relaxed))
    }

    /// Runs `work`, but drops it if the connections that it may be waiting on are lost.
    pub async fn unless_lost<T>(&self, work: impl Future<Output = T>) -> Result<T> {
        let loss = self.pulse.loss.notified();
        tokio::select! {
            biased;
            outcome = work => Ok(outcome),
            () = async { loss.await; sleep(LAST_CHANCE).await } => Err(Error::Unreachable),
        }
    }

    /// Like [`unless_lost`](Self::unless_lost), with a `limit` for the case that one connection dies alone.
    pub async fn within<T, E: From<Error>>(
        &self,
        limit: Duration,
        work: impl Future<Output = Result<T, E>>,
    ) -> Result<T, E> {
        timeout(limit, self.unless_lost(Box::pin(work))).await.map_err(|_| Error::TimedOut(limit))??
    }

    /// Returns a connection that answers: this one, or else a new one.
    async fn examine(&self, mut conn: Conn) -> Result<Conn> {
        let mut answer = pin!(async move { self.ask(&mut conn).await.map(|()| conn) });
        let answer = match timeout(TIMEOUT, &mut answer).await {
            Ok(answer) => answer,
            // A busy server answers late, but before it has let a new connection in.
            Err(_) => tokio::select! {
                biased;
                answer = &mut answer => answer,
                fresh = self.examine_anew(TIMEOUT) => return self.replace_silent(fresh, answer).await,
            },
        };
        if answer.is_ok() {
            return answer;
        }
        self.pulse.distrust_connections();
        self.examine_anew(CONNECT_TIMEOUT).await
    }

    /// After a failover, or a firewall's restart, new connections work while the old ones stay silent.
    async fn replace_silent(&self, fresh: Result<Conn>, late: impl Future<Output = Result<Conn>>) -> Result<Conn> {
        if let Ok(Ok(conn)) = timeout(INTERVAL, late).await {
            return Ok(conn);
        }
        if fresh.as_ref().err().is_none_or(is_refusal) {
            tracing::warn!("the connections to the database fell silent, and are replaced");
            self.pulse.distrust_connections();
            self.pulse.loss.notify_waiters();
        }
        fresh
    }

    async fn examine_anew(&self, limit: Duration) -> Result<Conn> {
        let attempt = async {
            let mut conn = self.pool.connect_options().connect().await?;
            self.ask(&mut conn).await.map(|()| conn)
        };
        timeout(limit, attempt).await.map_err(|_| Error::TimedOut(limit))?
    }

    async fn ask(&self, conn: &mut Conn) -> Result<()> {
        let (clock, known) = (Clock::default(), &self.pulse.clock_lead_millis);
        let asked = clock.now();
        let answer = sqlx::query!(r#"SELECT clock_timestamp() AS "now!", pg_is_in_recovery() AS "is_standby!""#);
        let answer = answer.fetch_one(conn).await?;
        // Its clock was read somewhere within the round trip, so a slow one says little and changes nothing.
        let (least, most) = ((answer.now - clock.now()).num_milliseconds(), (answer.now - asked).num_milliseconds());
        known.store(known.load(Ordering::Relaxed).max(least).min(most), Ordering::Relaxed);
        if answer.is_standby { Err(Error::Standby) } else { Ok(()) }
    }
}

/// Whether the server runs and said no: it is full, say, or the password has changed.
fn is_refusal(error: &Error) -> bool {
    error.code().is_some_and(|code| !code.starts_with("57") && !code.starts_with("08"))
}
