//! Everyone's sessions.

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::admin::{SessionFrozen, SessionUnfrozen};
use keystead_core::sessions::Session;
use sqlx::types::Json;

use crate::{Conn, Result, events};

/// Open sessions with their users' addresses, newest first, from before a start time and id. Call it in a transaction.
pub async fn list(
    conn: &mut Conn,
    user_id: Option<&str>,
    now: Timestamp,
    before: Option<(Timestamp, &str)>,
    limit: i64,
) -> Result<Vec<(Session, String)>> {
    super::plan_each_call(conn).await?;
    let (started, id) = before.unzip();
    let rows = sqlx::query!(
        r#"SELECT to_json(s) AS "session!: Json<Session>", (SELECT email FROM users WHERE id = user_id) AS "email!"
           FROM sessions s
           WHERE ended_at IS NULL AND expires_at > $2 AND ($1::text IS NULL OR user_id = $1)
             AND ($3::timestamptz IS NULL OR (created_at, id) < ($3, $4))
           ORDER BY created_at DESC, id DESC LIMIT $5"#,
        user_id,
        now,
        started,
        id,
        limit,
    );
    Ok(rows.fetch_all(conn).await?.into_iter().map(|row| (row.session.0, row.email)).collect())
}

/// Reads an open session, and holds it against other changes until the transaction ends.
pub async fn lock(conn: &mut Conn, id: &str, now: Timestamp) -> Result<Option<Session>> {
    let session = sqlx::query_scalar!(
        r#"SELECT to_json(s) AS "session!: Json<Session>" FROM sessions s
           WHERE id = $1 AND ended_at IS NULL AND expires_at > $2 FOR NO KEY UPDATE"#,
        id,
        now,
    );
    Ok(session.fetch_optional(conn).await?.map(|session| session.0))
}

pub async fn set_frozen(conn: &mut Conn, cause: &Cause, session: Session, frozen: bool) -> Result<()> {
    let (session_id, user_id) = (session.id, session.user_id);
    sqlx::query!("UPDATE sessions SET frozen_at = $2 WHERE id = $1", session_id, frozen.then_some(cause.at))
        .execute(&mut *conn)
        .await?;
    match frozen {
        true => events::record(conn, cause, &SessionFrozen { session_id, user_id }).await,
        false => events::record(conn, cause, &SessionUnfrozen { session_id, user_id }).await,
    }
}
