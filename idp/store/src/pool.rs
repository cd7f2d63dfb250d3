//! Connections and transactions.

use std::ops::{Deref, DerefMut};
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use log::LevelFilter;
use sqlx::pool::PoolConnection;
use sqlx::postgres::{PgConnectOptions, PgPoolOptions, PgTransactionManager};
use sqlx::{ConnectOptions, Connection, PgPool, Postgres};
use sqlx_core::transaction::TransactionManager;
use tokio::time::timeout;
use tracing::Instrument;

use crate::pulse::Pulse;
use crate::{Error, Result};

const MOST_CONNECTIONS: u32 = 16;
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(5);
/// A connection that was in use a moment ago is not worth a round trip to test.
const TEST_WHEN_IDLE_FOR: Duration = Duration::from_secs(1);
const TEST_TIMEOUT: Duration = Duration::from_secs(2);
const RELEASE_TIMEOUT: Duration = Duration::from_secs(5);
const FIRST_CONNECT_TIMEOUT: Duration = Duration::from_secs(30);
/// The timeouts let the server free the locks of a process that vanished, which would otherwise stay for hours.
pub(crate) const SETUP: &str = "SET keystead.workspace = '*'; SET TimeZone = 'UTC'; SET client_min_messages = warning;
    SET idle_in_transaction_session_timeout = '30s'; SET lock_timeout = '30s';
    SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3";

pub type Conn = sqlx::PgConnection;

/// A pool whose connections see every workspace; [`Store::begin_in`] narrows that.
#[derive(Clone, Debug)]
pub struct Store {
    pub(crate) pool: PgPool,
    pub(crate) pulse: Arc<Pulse>,
}

impl Store {
    pub async fn connect(url: &str) -> Result<Self> {
        let options = url.parse::<PgConnectOptions>()?.application_name("keystead");
        // Traces are made from these events. They hold a statement's text, never its values.
        let options = options.log_statements(LevelFilter::Trace).log_slow_statements(LevelFilter::Off, Duration::MAX);
        // The pool would retry until its timeout, and then hide the cause.
        let first = timeout(FIRST_CONNECT_TIMEOUT, options.connect()).await;
        first.map_err(|_| Error::TimedOut(FIRST_CONNECT_TIMEOUT))??.close().await?;
        let pulse = Arc::<Pulse>::default();
        let watched = pulse.clone();
        let pool = PgPoolOptions::new()
            .max_connections(MOST_CONNECTIONS)
            .acquire_timeout(ACQUIRE_TIMEOUT)
            .test_before_acquire(false)
            .before_acquire(move |conn, state| {
                let is_trusted = !watched.broke_within(state.age);
                Box::pin(async move {
                    if is_trusted && state.idle_for > TEST_WHEN_IDLE_FOR {
                        timeout(TEST_TIMEOUT, conn.ping()).await.map_err(std::io::Error::from)??;
                    }
                    Ok(is_trusted)
                })
            })
            .after_connect(|conn, _| Box::pin(async move { sqlx::raw_sql(SETUP).execute(conn).await.map(drop) }))
            .connect_lazy_with(options);
        Ok(Self { pool, pulse })
    }

    /// For single statements. Never wait for a second connection while holding one: that starves the pool.
    pub async fn conn(&self) -> Result<Pooled> {
        self.require_reachable()?;
        self.acquire().await.map(Pooled).map_err(Error::NoConnection)
    }

    /// Boxed, since it may connect: that state would otherwise add 10 KB to every future that ever uses the database.
    fn acquire(&self) -> Pin<Box<dyn Future<Output = sqlx::Result<PoolConnection<Postgres>>> + Send>> {
        Box::pin(self.pool.acquire().instrument(tracing::trace_span!("pool.acquire")))
    }

    pub async fn begin(&self) -> Result<Tx> {
        let mut conn = self.conn().await?;
        PgTransactionManager::begin(&mut conn, None).await?;
        Ok(Tx { conn, is_open: true })
    }

    /// A transaction in which row-level security hides every other workspace.
    pub async fn begin_in(&self, workspace_id: &str) -> Result<Tx> {
        let mut tx = self.begin().await?;
        // '*' would lift the limit, and names no workspace.
        let visible = if workspace_id == "*" { "" } else { workspace_id };
        sqlx::query!("SELECT set_config('keystead.workspace', $1, true)", visible).fetch_one(&mut *tx).await?;
        Ok(tx)
    }

    pub async fn ping(&self) -> Result<()> {
        Ok(self.conn().await?.ping().await?)
    }

    pub async fn close(&self) {
        self.pool.close().await;
    }

    pub(crate) fn require_reachable(&self) -> Result<()> {
        if self.is_reachable() { Ok(()) } else { Err(Error::Unreachable) }
    }
}

/// A connection that goes back to the pool when dropped.
pub struct Pooled(PoolConnection<Postgres>);

impl Drop for Pooled {
    /// The pool would wait for ever for a silent connection's last answer, and be one place short from then on.
    fn drop(&mut self) {
        tokio::spawn(timeout(RELEASE_TIMEOUT, self.0.return_to_pool()));
    }
}

impl Deref for Pooled {
    type Target = Conn;

    fn deref(&self) -> &Conn {
        &self.0
    }
}

impl DerefMut for Pooled {
    fn deref_mut(&mut self) -> &mut Conn {
        &mut self.0
    }
}

/// Rolls back unless committed.
pub struct Tx {
    conn: Pooled,
    is_open: bool,
}

impl Tx {
    pub async fn commit(mut self) -> Result<()> {
        PgTransactionManager::commit(&mut self.conn).await?;
        self.is_open = false;
        Ok(())
    }
}

impl Drop for Tx {
    fn drop(&mut self) {
        if self.is_open {
            PgTransactionManager::start_rollback(&mut self.conn);
        }
    }
}

impl Deref for Tx {
    type Target = Conn;

    fn deref(&self) -> &Conn {
        &self.conn
    }
}

impl DerefMut for Tx {
    fn deref_mut(&mut self) -> &mut Conn {
        &mut self.conn
    }
}
