//! Sessions. Those that are found may have ended: ask `Principal::is_live`.

use chrono::TimeDelta;
use keystead_core::access::Principal;
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::sessions::{SessionCreated, SessionRevoked};
use keystead_core::sessions::{EndReason, Session};
use sqlx::types::Json;

use crate::{Conn, Result, events, logout_notices};

/// For this long after it expires, a request under way or a replica whose clock is behind could extend a session.
const MAY_YET_BE_EXTENDED: TimeDelta = TimeDelta::minutes(5);

pub async fn create(conn: &mut Conn, cause: &Cause, session: &Session, cookie_hash: &[u8]) -> Result<()> {
    sqlx::query!(
        "INSERT INTO sessions (id, user_id, cookie_hash, amr, authenticated_at, confined_to, ip, user_agent, created_at,
                               last_seen_at, expires_at, provider_ids)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)",
        session.id,
        session.user_id,
        cookie_hash,
        &session.amr,
        session.authenticated_at,
        session.confined_to,
        session.ip,
        session.user_agent,
        session.created_at,
        session.last_seen_at,
        session.expires_at,
        &session.provider_ids,
    )
    .execute(&mut *conn)
    .await?;
    events::record(conn, cause, &SessionCreated { session_id: session.id.clone(), user_id: session.user_id.clone() })
        .await
}

/// The same user signed in again: the session goes on, under a new cookie. Returns false if it has ended meanwhile.
pub async fn reauthenticate(
    conn: &mut Conn,
    id: &str,
    cookie_hash: &[u8],
    amr: &[String],
    now: Timestamp,
) -> Result<bool> {
    let updated = sqlx::query!(
        "UPDATE sessions SET cookie_hash = $2, amr = $3, authenticated_at = $4 WHERE id = $1 AND ended_at IS NULL",
        id,
        cookie_hash,
        amr,
        now,
    );
    Ok(updated.execute(conn).await?.rows_affected() == 1)
}

pub async fn find(conn: &mut Conn, id: &str) -> Result<Option<Principal>> {
    let found = sqlx::query_scalar!(
        r#"SELECT principal AS "principal!: Json<Principal>" FROM principals WHERE session_id = $1"#,
        id
    );
    Ok(found.fetch_optional(conn).await?.map(|principal| principal.0))
}

pub async fn find_by_cookie(conn: &mut Conn, cookie_hash: &[u8]) -> Result<Option<Principal>> {
    let found = sqlx::query_scalar!(
        r#"SELECT principal AS "principal!: Json<Principal>" FROM principals WHERE cookie_hash = $1"#,
        cookie_hash,
    );
    Ok(found.fetch_optional(conn).await?.map(|principal| principal.0))
}

/// The session goes on under a new cookie. Its `authenticated_at` moves on by a microsecond: every approval repeats that
/// time, so those from before can be told from those after without comparing clocks.
pub async fn renew(conn: &mut Conn, id: &str, cookie_hash: &[u8]) -> Result<()> {
    sqlx::query!(
        "UPDATE sessions SET cookie_hash = $2, authenticated_at = authenticated_at + interval '1 microsecond',
                             renewed_at = authenticated_at + interval '1 microsecond'
         WHERE id = $1",
        id,
        cookie_hash,
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn touch(conn: &mut Conn, id: &str, now: Timestamp, expires_at: Timestamp) -> Result<()> {
    sqlx::query!("UPDATE sessions SET last_seen_at = $2, expires_at = $3 WHERE id = $1", id, now, expires_at)
        .execute(conn)
        .await?;
    Ok(())
}

/// The ids of a user's open sessions, the most recently used first; with `confined_to`, only of those so confined.
pub async fn open_ids(
    conn: &mut Conn,
    user_id: &str,
    confined_to: Option<&str>,
    now: Timestamp,
) -> Result<Vec<String>> {
    let ids = sqlx::query_scalar!(
        "SELECT id FROM sessions
         WHERE user_id = $1 AND ($2::text IS NULL OR confined_to = $2) AND ended_at IS NULL AND expires_at > $3
         ORDER BY last_seen_at DESC",
        user_id,
        confined_to,
        now,
    );
    Ok(ids.fetch_all(conn).await?)
}

/// A user's open sessions, the most recently used first.
pub async fn open(conn: &mut Conn, user_id: &str, now: Timestamp) -> Result<Vec<Session>> {
    let sessions = sqlx::query_scalar!(
        r#"SELECT to_json(s) AS "session!: Json<Session>" FROM sessions s
           WHERE user_id = $1 AND ended_at IS NULL AND expires_at > $2 ORDER BY last_seen_at DESC"#,
        user_id,
        now,
    );
    Ok(sessions.fetch_all(conn).await?.into_iter().map(|session| session.0).collect())
}

/// The one way that sessions end: it records the events and queues back-channel logout. Call it in a transaction.
pub async fn end(conn: &mut Conn, cause: &Cause, ids: &[String], reason: EndReason) -> Result<()> {
    if ids.is_empty() {
        return Ok(());
    }
    let ended = sqlx::query!(
        "UPDATE sessions SET ended_at = $2 WHERE id = ANY($1) AND ended_at IS NULL RETURNING id, user_id",
        ids,
        cause.at,
    );
    let mut ended_ids = Vec::new();
    for row in ended.fetch_all(&mut *conn).await? {
        events::record(conn, cause, &SessionRevoked { session_id: row.id.clone(), user_id: row.user_id, reason })
            .await?;
        ended_ids.push(row.id);
    }
    logout_notices::queue(conn, &ended_ids, cause.at).await
}

/// Ends those of a user's sessions that are confined to one workspace.
pub async fn end_all_confined(
    conn: &mut Conn,
    cause: &Cause,
    user_id: &str,
    workspace_id: &str,
    reason: EndReason,
) -> Result<()> {
    let ids = open_ids(conn, user_id, Some(workspace_id), cause.at - MAY_YET_BE_EXTENDED).await?;
    end(conn, cause, &ids, reason).await
}

/// Ends all of a user's sessions, or all but one.
pub async fn end_all(
    conn: &mut Conn,
    cause: &Cause,
    user_id: &str,
    except: Option<&str>,
    reason: EndReason,
) -> Result<()> {
    let mut ids = open_ids(conn, user_id, None, cause.at - MAY_YET_BE_EXTENDED).await?;
    ids.retain(|id| Some(id.as_str()) != except);
    end(conn, cause, &ids, reason).await
}

/// Removes up to `batch` sessions that were over before `cutoff`, with their tokens, and returns how many.
pub async fn sweep(conn: &mut Conn, cutoff: Timestamp, batch: i64) -> Result<u64> {
    let deleted = sqlx::query!(
        "DELETE FROM sessions WHERE id = ANY(ARRAY(
             SELECT id FROM sessions WHERE least(ended_at, expires_at) < $1 LIMIT $2 FOR UPDATE SKIP LOCKED))",
        cutoff,
        batch,
    );
    Ok(deleted.execute(conn).await?.rows_affected())
}
