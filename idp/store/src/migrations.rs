//! Bringing the schema up to date.

use sqlx::migrate::Migrator;

use crate::pool::SETUP;
use crate::{Conn, Error, Result, Store};

const UNDEFINED_TABLE: &str = "42P01";

pub(crate) fn migrator() -> Migrator {
    let mut migrator = sqlx::migrate!();
    // During a rolling upgrade, the older release restarts on the newer schema.
    migrator.set_ignore_missing(true);
    migrator
}

/// However long another process takes to migrate, this one waits for it.
async fn migrate_patiently(conn: &mut Conn) -> Result<()> {
    sqlx::raw_sql("SET lock_timeout = 0").execute(&mut *conn).await?;
    // With `run`, the compiler cannot prove that this future is `Send`.
    migrator().run_direct(None, &mut *conn, false).await?;
    sqlx::raw_sql(SETUP).execute(conn).await?;
    Ok(())
}

impl Store {
    /// Safe from several processes at once: it runs under an advisory lock.
    pub async fn migrate(&self) -> Result<()> {
        let mut conn = self.pool.acquire().await.map_err(Error::NoConnection)?;
        let outcome = migrate_patiently(&mut conn).await;
        if outcome.is_err() {
            // It may still hold the lock.
            conn.close_on_drop();
        }
        outcome
    }

    /// For a role that may not change the schema.
    pub async fn require_migrated(&self) -> Result<()> {
        let applied = sqlx::query_scalar("SELECT version FROM _sqlx_migrations WHERE success");
        let applied: Vec<i64> = match applied.fetch_all(&self.pool).await.map_err(Error::from) {
            Err(error) if error.code().as_deref() == Some(UNDEFINED_TABLE) => Vec::new(),
            other => other?,
        };
        let missing = migrator().iter().map(|migration| migration.version).find(|version| !applied.contains(version));
        missing.map_or(Ok(()), |version| Err(Error::NotMigrated(version)))
    }
}
