//! Connections and transactions.

use std::ops::{Deref, DerefMut};
use std::time::Duration;

use sqlx::pool::PoolConnection;
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{ConnectOptions, Connection, PgPool, Postgres};

use crate::Result;

const MOST_CONNECTIONS: u32 = 16;
const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(5);
/// A connection that was in use a moment ago is not worth a round trip to test.
const TEST_WHEN_IDLE_FOR: Duration = Duration::from_secs(1);

pub type Conn = sqlx::PgConnection;

/// A pool whose connections see every workspace; [`Store::begin_in`] narrows that.
#[derive(Clone, Debug)]
pub struct Store {
    pub(crate) pool: PgPool,
}

impl Store {
    pub async fn connect(url: &str) -> Result<Self> {
        let options = url.parse::<PgConnectOptions>()?.application_name("keystead").disable_statement_logging();
        // The pool would retry until its timeout, and then hide the cause.
        options.connect().await?.close().await?;
        let pool = PgPoolOptions::new()
            .max_connections(MOST_CONNECTIONS)
            .acquire_timeout(ACQUIRE_TIMEOUT)
            .test_before_acquire(false)
            .before_acquire(|conn, state| {
                Box::pin(async move {
                    if state.idle_for > TEST_WHEN_IDLE_FOR {
                        conn.ping().await?;
                    }
                    Ok(true)
                })
            })
            .after_connect(|conn, _| {
                Box::pin(async move {
                    let setup = "SET keystead.workspace = '*'; SET TimeZone = 'UTC'; SET client_min_messages = warning";
                    sqlx::raw_sql(setup).execute(conn).await.map(drop)
                })
            })
            .connect_lazy_with(options);
        Ok(Self { pool })
    }

    /// For single statements. Never wait for a second connection while holding one: that starves the pool.
    pub async fn conn(&self) -> Result<PoolConnection<Postgres>> {
        Ok(self.pool.acquire().await?)
    }

    pub async fn begin(&self) -> Result<Tx> {
        Ok(Tx(self.pool.begin().await?))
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
}

/// Rolls back unless committed.
pub struct Tx(sqlx::Transaction<'static, Postgres>);

impl Tx {
    pub async fn commit(self) -> Result<()> {
        Ok(self.0.commit().await?)
    }
}

impl Deref for Tx {
    type Target = Conn;

    fn deref(&self) -> &Conn {
        &self.0
    }
}

impl DerefMut for Tx {
    fn deref_mut(&mut self) -> &mut Conn {
        &mut self.0
    }
}
