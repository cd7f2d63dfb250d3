//! API keys and personal access tokens. Call what changes them in a transaction.

use chrono::TimeDelta;
use keystead_core::access::Principal;
use keystead_core::api_keys::{ApiKey, KeyKind};
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::credentials::{ApiKeyIssued, ApiKeyRevoked, ApiKeyRotated};
use sqlx::types::Json;

use crate::{Conn, Result, events};

/// Keeps a busy key from writing on every request.
const LAST_USE_PRECISION: TimeDelta = TimeDelta::minutes(1);

/// Which keys a caller may see. What is unset does not narrow.
#[derive(Clone, Copy, Default)]
pub struct Among<'a> {
    pub kind: Option<KeyKind>,
    pub user_id: Option<&'a str>,
    pub workspace_id: Option<&'a str>,
}

impl Among<'_> {
    pub fn includes(&self, key: &ApiKey) -> bool {
        self.kind.is_none_or(|kind| kind == key.kind)
            && self.user_id.is_none_or(|id| id == key.user_id)
            && self.workspace_id.is_none_or(|id| Some(id) == key.workspace_id.as_deref())
    }
}

#[derive(Clone, Copy)]
pub enum Lookup<'a> {
    Hash(&'a [u8]),
    Id(&'a str),
}

pub async fn create(conn: &mut Conn, cause: &Cause, key: &ApiKey, hash: &[u8]) -> Result<()> {
    sqlx::query!(
        "INSERT INTO api_keys (id, kind, user_id, workspace_id, name, hash, hint, scopes, audiences, amr, created_at,
                               expires_at, provider_ids)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)",
        key.id,
        key.kind.to_string(),
        key.user_id,
        key.workspace_id,
        key.name,
        hash,
        key.hint,
        &key.scopes,
        &key.audiences,
        &key.amr,
        key.created_at,
        key.expires_at,
        &key.provider_ids,
    )
    .execute(&mut *conn)
    .await?;
    let event = ApiKeyIssued {
        key_id: key.id.clone(),
        kind: key.kind,
        user_id: key.user_id.clone(),
        workspace_id: key.workspace_id.clone(),
        scope: key.scopes.join(" "),
        expires_at: key.expires_at,
    };
    events::record(conn, cause, &event).await
}

/// A key, live or not, with its maker as they are now; nothing if there is a ticket under `unless_ticket`.
pub async fn find(
    conn: &mut Conn,
    lookup: Lookup<'_>,
    unless_ticket: Option<&[u8]>,
    now: Timestamp,
) -> Result<Option<(ApiKey, Principal)>> {
    let (hash, id) = match lookup {
        Lookup::Hash(hash) => (Some(hash), None),
        Lookup::Id(id) => (None, Some(id)),
    };
    let row = sqlx::query!(
        r#"SELECT to_json(k) AS "key!: Json<ApiKey>", to_json(u) AS "user!",
                  to_json(ARRAY(SELECT m FROM memberships m WHERE m.user_id = u.id ORDER BY m.created_at, m.id))
                      AS "memberships!"
           FROM api_keys k JOIN users u ON u.id = k.user_id
           WHERE (k.hash = $1 OR k.id = $2) AND NOT EXISTS (SELECT FROM tickets t WHERE t.hash = $3)"#,
        hash,
        id,
        unless_ticket,
    );
    let Some(row) = row.fetch_optional(conn).await? else { return Ok(None) };
    let principal = row.key.principal(serde_json::from_value(row.user)?, serde_json::from_value(row.memberships)?, now);
    Ok(Some((row.key.0, principal)))
}

/// Whether [`note_use`] would write anything.
pub fn is_use_news(key: &ApiKey, now: Timestamp) -> bool {
    key.last_used_at.is_none_or(|last| now - last >= LAST_USE_PRECISION)
}

pub async fn note_use(conn: &mut Conn, key: &ApiKey, now: Timestamp) -> Result<()> {
    if is_use_news(key, now) {
        sqlx::query!("UPDATE api_keys SET last_used_at = $2 WHERE id = $1", key.id, now).execute(conn).await?;
    }
    Ok(())
}

pub async fn list(conn: &mut Conn, among: Among<'_>, after: &str, limit: i64) -> Result<Vec<ApiKey>> {
    let keys = sqlx::query_scalar!(
        r#"SELECT to_json(k) AS "key!: Json<ApiKey>" FROM api_keys k
           WHERE ($1::text IS NULL OR kind = $1) AND ($2::text IS NULL OR user_id = $2)
             AND ($3::text IS NULL OR workspace_id = $3) AND id > $4
           ORDER BY id LIMIT $5"#,
        among.kind.map(|kind| kind.to_string()),
        among.user_id,
        among.workspace_id,
        after,
        limit,
    );
    Ok(keys.fetch_all(conn).await?.into_iter().map(|key| key.0).collect())
}

/// Reads a key, and holds it against others until the transaction ends.
pub async fn lock(conn: &mut Conn, id: &str) -> Result<Option<ApiKey>> {
    let key = sqlx::query_scalar!(
        r#"SELECT to_json(k) AS "key!: Json<ApiKey>" FROM api_keys k WHERE id = $1 FOR UPDATE"#,
        id
    );
    Ok(key.fetch_optional(conn).await?.map(|key| key.0))
}

/// Lets a locked key run out at `until`, or at its own expiry if that comes first.
pub async fn replace(conn: &mut Conn, cause: &Cause, key: &ApiKey, successor_id: &str, until: Timestamp) -> Result<()> {
    let until = key.expires_at.map_or(until, |end| end.min(until));
    sqlx::query!("UPDATE api_keys SET replaced_by = $2, expires_at = $3 WHERE id = $1", key.id, successor_id, until)
        .execute(&mut *conn)
        .await?;
    let event = ApiKeyRotated {
        key_id: key.id.clone(),
        workspace_id: key.workspace_id.clone(),
        replaced_by: successor_id.into(),
        overlap_ends_at: until,
    };
    events::record(conn, cause, &event).await
}

pub async fn revoke(conn: &mut Conn, cause: &Cause, id: &str) -> Result<()> {
    revoke_where(conn, cause, Some(id), None, None, "revoked").await
}

/// Every key that is confined to the workspace, personal ones too.
pub async fn revoke_in_workspace(conn: &mut Conn, cause: &Cause, workspace_id: &str) -> Result<()> {
    revoke_where(conn, cause, None, Some(workspace_id), None, "workspace_closed").await
}

/// Every key that acts as the user, since whoever made it may have been an intruder.
pub async fn revoke_after_reset(conn: &mut Conn, cause: &Cause, user_id: &str) -> Result<()> {
    revoke_where(conn, cause, None, None, Some(user_id), "account_reset").await
}

async fn revoke_where(
    conn: &mut Conn,
    cause: &Cause,
    id: Option<&str>,
    workspace_id: Option<&str>,
    user_id: Option<&str>,
    reason: &str,
) -> Result<()> {
    let revoked = sqlx::query!(
        "UPDATE api_keys SET revoked_at = $3 WHERE (id = $1 OR workspace_id = $2 OR user_id = $4) AND revoked_at IS NULL
         RETURNING id, kind, user_id, workspace_id",
        id,
        workspace_id,
        cause.at,
        user_id,
    );
    for key in revoked.fetch_all(&mut *conn).await? {
        let event = ApiKeyRevoked {
            key_id: key.id,
            kind: serde_json::from_value(key.kind.into())?,
            user_id: key.user_id,
            workspace_id: key.workspace_id,
            reason: reason.into(),
        };
        events::record(conn, cause, &event).await?;
    }
    Ok(())
}

/// Removes up to `batch` keys that were revoked or had expired before `cutoff`, and returns how many.
pub async fn sweep(conn: &mut Conn, cutoff: Timestamp, batch: i64) -> Result<u64> {
    let deleted = sqlx::query!(
        "DELETE FROM api_keys WHERE id = ANY(ARRAY(
             SELECT id FROM api_keys WHERE least(revoked_at, expires_at) < $1 LIMIT $2 FOR UPDATE SKIP LOCKED))",
        cutoff,
        batch,
    );
    Ok(deleted.execute(conn).await?.rows_affected())
}
