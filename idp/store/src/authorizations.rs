//! Authorizations: refresh-token chains, and the revocation of the access tokens issued along them.

use keystead_core::access::{Context, Principal};
use keystead_core::authorizations::Authorization;
use keystead_core::clients::BUILT_IN_ID;
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::sessions::{AuthorizationCreated, AuthorizationRevoked};
use sqlx::types::Json;

use crate::{Conn, Result, events};

/// Whether nothing has taken a new authorization's ground away since it was approved: the session goes on, its password
/// was not changed, and the client is still in `generation`. Holds the session's row until the transaction ends.
pub async fn may_begin(conn: &mut Conn, authorization: &Authorization, generation: i64) -> Result<bool> {
    // A statement of its own, so that the next one sees the revocation that this one waited for.
    sqlx::query!("SELECT FROM clients WHERE id = $1 FOR KEY SHARE", authorization.client_id)
        .execute(&mut *conn)
        .await?;
    let held = sqlx::query_scalar!(
        "SELECT id FROM sessions
         WHERE id = $1 AND ended_at IS NULL AND (renewed_at IS NULL OR renewed_at <= $2 OR authenticated_at = $2)
           AND NOT EXISTS (SELECT FROM client_revocations WHERE client_id = $3 AND generation > $4)
         FOR SHARE",
        authorization.session_id,
        authorization.terms.authenticated_at,
        authorization.client_id,
        generation,
    );
    Ok(held.fetch_optional(conn).await?.is_some())
}

/// Whether it is not revoked. It then stays so until the transaction ends.
pub async fn lock_live(conn: &mut Conn, id: &str) -> Result<bool> {
    let live = sqlx::query_scalar!("SELECT id FROM authorizations WHERE id = $1 AND revoked_at IS NULL FOR SHARE", id);
    Ok(live.fetch_optional(conn).await?.is_some())
}

pub async fn create(conn: &mut Conn, cause: &Cause, authorization: &Authorization, user_id: &str) -> Result<()> {
    let Authorization { id, session_id, client_id, context, terms, .. } = authorization;
    sqlx::query!(
        "INSERT INTO authorizations (id, session_id, client_id, workspace_id, agency_id, node_id, terms, salt, generation,
                                     rotated_at, created_at, for_cookie)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $10, false)",
        id,
        session_id,
        Some(client_id).filter(|id| *id != BUILT_IN_ID),
        context.workspace_id,
        context.agency_id,
        context.node_id,
        serde_json::to_value(terms)?,
        authorization.salt,
        authorization.generation,
        authorization.rotated_at,
    )
    .execute(&mut *conn)
    .await?;
    let event = AuthorizationCreated {
        authorization_id: id.clone(),
        session_id: session_id.clone(),
        user_id: user_id.into(),
        client_id: client_id.clone(),
        workspace_id: context.workspace_id.clone(),
        scope: terms.scopes.to_string(),
    };
    events::record(conn, cause, &event).await
}

/// The authorization with its user, in one round trip.
pub async fn find(conn: &mut Conn, id: &str) -> Result<Option<(Authorization, Principal)>> {
    let row = sqlx::query!(
        r#"SELECT a.session_id, a.client_id, a.workspace_id, a.agency_id, a.node_id, a.terms, a.salt, a.generation,
                  a.rotated_at, a.revoked_at, p.principal AS "principal!: Json<Principal>"
           FROM authorizations a JOIN principals p USING (session_id)
           WHERE a.id = $1"#,
        id,
    );
    let Some(row) = row.fetch_optional(conn).await? else { return Ok(None) };
    let authorization = Authorization {
        id: id.to_owned(),
        session_id: row.session_id,
        client_id: row.client_id.unwrap_or_else(|| BUILT_IN_ID.into()),
        context: Context { workspace_id: row.workspace_id, agency_id: row.agency_id, node_id: row.node_id },
        terms: serde_json::from_value(row.terms)?,
        salt: row.salt,
        generation: row.generation,
        rotated_at: row.rotated_at,
        revoked: row.revoked_at.is_some(),
    };
    let principal = row.principal.0.as_of(&authorization.terms);
    Ok(Some((authorization, principal)))
}

/// The built-in client's newest chain in a session, since its last sign-in or step-up.
pub async fn built_in_id(conn: &mut Conn, session_id: &str) -> Result<Option<String>> {
    let id = sqlx::query_scalar!(
        "SELECT a.id FROM authorizations a JOIN sessions s ON s.id = a.session_id
         WHERE s.id = $1 AND a.client_id IS NULL AND a.revoked_at IS NULL AND a.terms -> 'amr' = to_jsonb(s.amr)
           AND (a.terms ->> 'authenticatedAt')::timestamptz = s.authenticated_at
         ORDER BY a.created_at DESC LIMIT 1",
        session_id,
    );
    Ok(id.fetch_optional(conn).await?)
}

/// Lets whoever has the session's cookie take up this chain of the built-in client.
pub async fn share_with_cookie(conn: &mut Conn, id: &str) -> Result<()> {
    sqlx::query!("UPDATE authorizations SET for_cookie = true WHERE id = $1", id).execute(conn).await?;
    Ok(())
}

/// Where the chain acts, unless it is [shared](share_with_cookie).
pub async fn context_if_unshared(conn: &mut Conn, id: &str) -> Result<Option<Context>> {
    let context = sqlx::query_as!(
        Context,
        "SELECT workspace_id, agency_id, node_id FROM authorizations WHERE id = $1 AND NOT for_cookie",
        id
    );
    Ok(context.fetch_optional(conn).await?)
}

/// Stores the chain's new state, and the session's use, unless the chain has moved on from `from_generation` or the
/// session has ended. It locks the session before the chain, as a password change does.
pub async fn advance(
    conn: &mut Conn,
    next: &Authorization,
    from_generation: i32,
    now: Timestamp,
    session_expires_at: Timestamp,
) -> Result<bool> {
    let touched = sqlx::query!(
        "WITH held AS (SELECT id FROM sessions WHERE id = $10 AND ended_at IS NULL FOR NO KEY UPDATE),
         advanced AS (
             UPDATE authorizations SET generation = $3, rotated_at = $4, workspace_id = $5, agency_id = $6, node_id = $7
             WHERE id = $1 AND generation = $2 AND revoked_at IS NULL AND session_id = (SELECT id FROM held)
             RETURNING session_id)
         UPDATE sessions SET last_seen_at = $8, expires_at = $9 FROM advanced WHERE id = advanced.session_id",
        next.id,
        from_generation,
        next.generation,
        next.rotated_at,
        next.context.workspace_id,
        next.context.agency_id,
        next.context.node_id,
        now,
        session_expires_at,
        next.session_id,
    );
    Ok(touched.execute(conn).await?.rows_affected() == 1)
}

/// Call it in a transaction.
pub async fn revoke(conn: &mut Conn, cause: &Cause, id: &str, reason: &str) -> Result<()> {
    let revoked = sqlx::query!(
        "UPDATE authorizations SET revoked_at = $2 WHERE id = $1 AND revoked_at IS NULL RETURNING session_id, client_id",
        id,
        cause.at,
    );
    let Some(row) = revoked.fetch_optional(&mut *conn).await? else { return Ok(()) };
    let event = AuthorizationRevoked {
        authorization_id: id.into(),
        session_id: row.session_id,
        client_id: row.client_id.unwrap_or_else(|| BUILT_IN_ID.into()),
        reason: reason.into(),
    };
    events::record(conn, cause, &event).await
}

/// Revokes a session's authorizations. The one to `keep` stays, unless a copy of the cookie could have taken it up.
/// Call it in a transaction.
pub async fn revoke_in_session(
    conn: &mut Conn,
    cause: &Cause,
    session_id: &str,
    keep: Option<&str>,
    reason: &str,
) -> Result<()> {
    let ids = sqlx::query_scalar!(
        "SELECT id FROM authorizations
         WHERE session_id = $1 AND revoked_at IS NULL AND (id IS DISTINCT FROM $2 OR (client_id IS NULL AND for_cookie))
         ORDER BY id",
        session_id,
        keep,
    );
    for id in ids.fetch_all(&mut *conn).await? {
        revoke(conn, cause, &id, reason).await?;
    }
    Ok(())
}
