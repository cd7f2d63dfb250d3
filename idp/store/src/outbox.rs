//! What each sink has yet to receive, and which replica is sending it.

use std::time::Duration;

use keystead_core::audit::Recorded;
use keystead_core::clock::Timestamp;
use sqlx::types::Json;

use crate::{Conn, Result};

pub struct Delivery {
    pub event: Recorded,
    /// How often it has failed.
    pub attempts: i32,
}

/// One replica's right to send to one sink. Its time is the database's, on which all replicas agree.
pub struct Lease {
    pub sink: String,
    pub holder: String,
    pub length: Duration,
}

/// Notes that these sinks are in a replica's settings now.
pub async fn register(conn: &mut Conn, sinks: &[String], now: Timestamp) -> Result<()> {
    sqlx::query!(
        "INSERT INTO sinks (name, configured_at) SELECT name, $2 FROM unnest($1::text[]) AS name ORDER BY name
         ON CONFLICT (name) DO UPDATE SET configured_at = $2",
        sinks,
        now,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Drops the sinks that no replica has had in its settings since `cutoff`, with what waited for them.
pub async fn forget_sinks(conn: &mut Conn, cutoff: Timestamp) -> Result<Vec<String>> {
    Ok(sqlx::query_scalar!("DELETE FROM sinks WHERE configured_at < $1 RETURNING name", cutoff).fetch_all(conn).await?)
}

/// Queues up to `batch` new events for every sink, and returns how many.
///
/// It waits for another replica's locks: skipping them would queue a later event before an earlier one.
pub async fn dispatch(conn: &mut Conn, now: Timestamp, batch: i64) -> Result<i64> {
    let count = sqlx::query_scalar!(
        r#"WITH new AS MATERIALIZED (
               SELECT position FROM events WHERE dispatched_at IS NULL ORDER BY position LIMIT $2 FOR NO KEY UPDATE),
           marked AS (
               UPDATE events SET dispatched_at = $1 WHERE position = ANY(ARRAY(SELECT position FROM new))
               RETURNING position, subject),
           queued AS (
               INSERT INTO deliveries (sink, position, subject) SELECT name, position, subject FROM sinks, marked)
           SELECT count(*) AS "count!" FROM marked"#,
        now,
        batch,
    );
    Ok(count.fetch_one(conn).await?)
}

/// When the oldest event that this sink has not acknowledged occurred.
pub async fn oldest_unsent(conn: &mut Conn, sink: &str) -> Result<Option<Timestamp>> {
    let oldest = sqlx::query_scalar!(
        "SELECT least(
             (SELECT occurred_at FROM events WHERE position = (SELECT min(position) FROM deliveries WHERE sink = $1)),
             (SELECT occurred_at FROM events WHERE dispatched_at IS NULL ORDER BY position LIMIT 1))",
        sink,
    );
    Ok(oldest.fetch_one(conn).await?)
}

/// Takes or renews the lease, if something is queued for the sink.
pub async fn claim(conn: &mut Conn, lease: &Lease) -> Result<bool> {
    let claimed = sqlx::query!(
        "UPDATE sinks SET holder = $2, held_until = now() + make_interval(secs => $3)
         WHERE name = $1 AND (holder IS NULL OR holder = $2 OR held_until < now())
           AND EXISTS (SELECT FROM deliveries WHERE sink = $1)",
        lease.sink,
        lease.holder,
        lease.length.as_secs_f64(),
    );
    Ok(claimed.execute(conn).await?.rows_affected() == 1)
}

pub async fn release(conn: &mut Conn, lease: &Lease) -> Result<()> {
    sqlx::query!("UPDATE sinks SET holder = NULL WHERE name = $1 AND holder = $2", lease.sink, lease.holder)
        .execute(conn)
        .await?;
    Ok(())
}

/// The stream's last sequence before a batch that may or may not have arrived.
pub async fn sent_after(conn: &mut Conn, sink: &str) -> Result<Option<i64>> {
    Ok(sqlx::query_scalar!("SELECT sent_after FROM sinks WHERE name = $1", sink).fetch_optional(conn).await?.flatten())
}

/// Returns false if the lease is lost.
pub async fn set_sent_after(conn: &mut Conn, lease: &Lease, sequence: Option<i64>) -> Result<bool> {
    let updated = sqlx::query!(
        "UPDATE sinks SET sent_after = $3 WHERE name = $1 AND holder = $2",
        lease.sink,
        lease.holder,
        sequence
    );
    Ok(updated.execute(conn).await?.rows_affected() == 1)
}

/// Oldest first, without those that wait for a retry: their own, or that of an earlier event about their subject.
pub async fn due(conn: &mut Conn, sink: &str, now: Timestamp, batch: i64) -> Result<Vec<Delivery>> {
    let rows = sqlx::query!(
        r#"SELECT (SELECT to_json(e) FROM events e WHERE e.position = d.position) AS "event!: Json<Recorded>", d.attempts
           FROM deliveries d
           WHERE d.sink = $1 AND NOT EXISTS (
               SELECT FROM deliveries w
               WHERE w.sink = $1 AND w.subject = d.subject AND w.position <= d.position AND w.retry_at > $2)
           ORDER BY d.position LIMIT $3"#,
        sink,
        now,
        batch,
    );
    Ok(rows
        .fetch_all(conn)
        .await?
        .into_iter()
        .map(|row| Delivery { event: row.event.0, attempts: row.attempts })
        .collect())
}

/// The names of the events among the `oldest` that are queued for this sink, each once.
pub async fn queued_names(conn: &mut Conn, sink: &str, oldest: i64) -> Result<Vec<String>> {
    let names = sqlx::query_scalar!(
        "SELECT DISTINCT name FROM events
         WHERE position = ANY(ARRAY(SELECT position FROM deliveries WHERE sink = $1 ORDER BY position LIMIT $2))",
        sink,
        oldest,
    );
    Ok(names.fetch_all(conn).await?)
}

pub async fn acknowledge(conn: &mut Conn, sink: &str, positions: &[i64]) -> Result<()> {
    sqlx::query!("DELETE FROM deliveries WHERE sink = $1 AND position = ANY($2)", sink, positions)
        .execute(conn)
        .await?;
    Ok(())
}

/// Acknowledges by event id, for what was found in the sink itself.
pub async fn acknowledge_ids(conn: &mut Conn, sink: &str, ids: &[String]) -> Result<()> {
    sqlx::query!(
        "DELETE FROM deliveries d USING events e WHERE d.sink = $1 AND e.position = d.position AND e.id = ANY($2)",
        sink,
        ids,
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn postpone(conn: &mut Conn, sink: &str, position: i64, retry_at: Timestamp) -> Result<()> {
    sqlx::query!(
        "UPDATE deliveries SET attempts = attempts + 1, retry_at = $3 WHERE sink = $1 AND position = $2",
        sink,
        position,
        retry_at,
    )
    .execute(conn)
    .await?;
    Ok(())
}
