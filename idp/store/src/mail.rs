//! The queue of mail. Messages are sealed, since they hold live links.

use keystead_core::clock::Timestamp;

use crate::{Conn, Result};

pub struct Queued {
    pub id: String,
    pub kind: String,
    pub user_id: Option<String>,
    pub sealed_message: Vec<u8>,
    /// Including the one that is starting.
    pub attempts: i32,
    pub expires_at: Timestamp,
}

pub async fn queue(conn: &mut Conn, mail: &Queued, now: Timestamp) -> Result<()> {
    sqlx::query!(
        "INSERT INTO mail_queue (id, kind, user_id, sealed_message, due_at, expires_at) VALUES ($1, $2, $3, $4, $5, $6)",
        mail.id,
        mail.kind,
        mail.user_id,
        mail.sealed_message,
        now,
        mail.expires_at,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Takes the message that has been due longest, untried ones first. It is kept from others until `lease_end`, so a
/// crash loses none.
pub async fn claim(conn: &mut Conn, now: Timestamp, lease_end: Timestamp) -> Result<Option<Queued>> {
    let mail = sqlx::query_as!(
        Queued,
        "UPDATE mail_queue SET attempts = attempts + 1, due_at = $2
         WHERE id = (SELECT id FROM mail_queue WHERE due_at <= $1 ORDER BY attempts > 0, due_at
                     LIMIT 1 FOR UPDATE SKIP LOCKED)
         RETURNING id, kind, user_id, sealed_message, attempts, expires_at",
        now,
        lease_end,
    );
    Ok(mail.fetch_optional(conn).await?)
}

pub async fn postpone(conn: &mut Conn, id: &str, until: Timestamp) -> Result<()> {
    sqlx::query!("UPDATE mail_queue SET due_at = $2 WHERE id = $1", id, until).execute(conn).await?;
    Ok(())
}

pub async fn note_failure(conn: &mut Conn, id: &str, cause: &str) -> Result<()> {
    sqlx::query!("UPDATE mail_queue SET last_failure = $2 WHERE id = $1", id, cause).execute(conn).await?;
    Ok(())
}

/// The most frequent reason why the queued messages were not taken.
pub async fn usual_failure(conn: &mut Conn) -> Result<Option<String>> {
    let cause = sqlx::query_scalar!("SELECT mode() WITHIN GROUP (ORDER BY last_failure) FROM mail_queue");
    Ok(cause.fetch_one(conn).await?)
}

/// Leaves no message due before `until`.
pub async fn postpone_all(conn: &mut Conn, until: Timestamp) -> Result<()> {
    sqlx::query!(
        "UPDATE mail_queue SET due_at = $1 WHERE id IN (SELECT id FROM mail_queue WHERE due_at < $1 FOR UPDATE SKIP LOCKED)",
        until
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn remove(conn: &mut Conn, id: &str) -> Result<()> {
    sqlx::query!("DELETE FROM mail_queue WHERE id = $1", id).execute(conn).await?;
    Ok(())
}
