//! Second factors, recovery codes, and sign-ins that wait for one.

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::accounts::{MfaEnrolled, MfaRemoved, MfaReset};
use keystead_core::mfa::FactorKind;
use keystead_core::providers::Source;

use crate::error::parse;
use crate::{Conn, Result, events, identities};

pub struct Factor {
    pub id: String,
    pub kind: FactorKind,
    pub label: String,
    pub sealed_secret: Vec<u8>,
    pub credential_id: Option<Vec<u8>>,
    pub counter: i64,
    pub created_at: Timestamp,
    pub last_used_at: Option<Timestamp>,
}

/// Oldest first.
pub async fn factors(conn: &mut Conn, user_id: &str) -> Result<Vec<Factor>> {
    let rows = sqlx::query!(
        "SELECT id, kind, label, sealed_secret, credential_id, counter, created_at, last_used_at
         FROM factors WHERE user_id = $1 ORDER BY created_at",
        user_id
    );
    let rows = rows.fetch_all(conn).await?.into_iter();
    rows.map(|row| {
        Ok(Factor {
            id: row.id,
            kind: parse(&row.kind)?,
            label: row.label,
            sealed_secret: row.sealed_secret,
            credential_id: row.credential_id,
            counter: row.counter,
            created_at: row.created_at,
            last_used_at: row.last_used_at,
        })
    })
    .collect()
}

pub async fn passkey_owner(conn: &mut Conn, credential_id: &[u8]) -> Result<Option<String>> {
    let owner = sqlx::query_scalar!("SELECT user_id FROM factors WHERE credential_id = $1", credential_id);
    Ok(owner.fetch_optional(conn).await?)
}

/// Returns false if the user has a factor of this kind that allows no second, or someone has this passkey.
pub async fn add(conn: &mut Conn, cause: &Cause, user_id: &str, factor: &Factor) -> Result<bool> {
    let inserted = sqlx::query!(
        "INSERT INTO factors (id, user_id, kind, label, sealed_secret, credential_id, counter, created_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING",
        factor.id,
        user_id,
        factor.kind.to_string(),
        factor.label,
        factor.sealed_secret,
        factor.credential_id,
        factor.counter,
        factor.created_at,
    );
    if inserted.execute(&mut *conn).await?.rows_affected() == 0 {
        return Ok(false);
    }
    events::record(conn, cause, &MfaEnrolled { user_id: user_id.into(), kind: factor.kind }).await?;
    Ok(true)
}

/// Returns false unless `counter` is past the last one. A factor that does not count stays at zero.
pub async fn record_use(conn: &mut Conn, id: &str, counter: i64, now: Timestamp) -> Result<bool> {
    let updated = sqlx::query!(
        "UPDATE factors SET counter = $2, last_used_at = $3 WHERE id = $1 AND (counter < $2 OR (counter = 0 AND $2 = 0))",
        id,
        counter,
        now,
    );
    Ok(updated.execute(conn).await?.rows_affected() == 1)
}

/// The recovery codes go with the last factor.
pub async fn remove(conn: &mut Conn, cause: &Cause, user_id: &str, factor: &Factor) -> Result<()> {
    sqlx::query!("DELETE FROM factors WHERE id = $1", factor.id).execute(&mut *conn).await?;
    sqlx::query!(
        "DELETE FROM recovery_codes WHERE user_id = $1 AND NOT EXISTS (SELECT FROM factors WHERE user_id = $1)",
        user_id
    )
    .execute(&mut *conn)
    .await?;
    events::record(conn, cause, &MfaRemoved { user_id: user_id.into(), kind: factor.kind }).await
}

pub async fn reset(conn: &mut Conn, cause: &Cause, user_id: &str) -> Result<()> {
    sqlx::query!(
        "WITH codes AS (DELETE FROM recovery_codes WHERE user_id = $1) DELETE FROM factors WHERE user_id = $1",
        user_id
    )
    .execute(&mut *conn)
    .await?;
    identities::suspend_after_reset(conn, cause, user_id).await?;
    events::record(conn, cause, &MfaReset { user_id: user_id.into() }).await
}

pub async fn replace_recovery_codes(conn: &mut Conn, user_id: &str, hashes: &[Vec<u8>]) -> Result<()> {
    sqlx::query!(
        "WITH old AS (DELETE FROM recovery_codes WHERE user_id = $1)
         INSERT INTO recovery_codes SELECT $1, unnest($2::bytea[])",
        user_id,
        hashes
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn spend_recovery_code(conn: &mut Conn, user_id: &str, hash: &[u8]) -> Result<bool> {
    let deleted = sqlx::query!("DELETE FROM recovery_codes WHERE user_id = $1 AND hash = $2", user_id, hash);
    Ok(deleted.execute(conn).await?.rows_affected() == 1)
}

pub async fn recovery_codes_left(conn: &mut Conn, user_id: &str) -> Result<i64> {
    let count = sqlx::query_scalar!(r#"SELECT count(*) AS "count!" FROM recovery_codes WHERE user_id = $1"#, user_id);
    Ok(count.fetch_one(conn).await?)
}

/// The session's holder has just proved a factor, by setting it up; if with a token, under this authorization.
pub async fn raise_session(
    conn: &mut Conn,
    session_id: &str,
    authorization_id: Option<&str>,
    amr: &[String],
) -> Result<()> {
    sqlx::query!(
        "WITH raised AS (UPDATE sessions SET amr = $3 WHERE id = $1)
         UPDATE authorizations SET terms = jsonb_set(terms, '{amr}', to_jsonb($3)) WHERE id = $2",
        session_id,
        authorization_id,
        amr,
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub struct PendingSignIn {
    pub hash: Vec<u8>,
    pub user_id: String,
    pub session_id: Option<String>,
    pub amr: Vec<String>,
    pub confined_to: Option<String>,
    pub source: Source,
    pub needs_strong_factor: bool,
    pub sms_code_hash: Option<Vec<u8>>,
    pub expires_at: Timestamp,
}

/// Also clears away the user's expired ones.
pub async fn begin_sign_in(conn: &mut Conn, pending: &PendingSignIn, now: Timestamp) -> Result<()> {
    sqlx::query!(
        "WITH expired AS (DELETE FROM pending_sign_ins WHERE user_id = $2 AND expires_at < $8)
         INSERT INTO pending_sign_ins (hash, user_id, session_id, amr, confined_to, needs_strong_factor, expires_at, source)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $9)",
        pending.hash,
        pending.user_id,
        pending.session_id,
        &pending.amr,
        pending.confined_to,
        pending.needs_strong_factor,
        pending.expires_at,
        now,
        serde_json::to_value(&pending.source)?,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// A step-up dies with its session, and is frozen with it.
pub async fn find_sign_in(conn: &mut Conn, hash: &[u8], now: Timestamp) -> Result<Option<PendingSignIn>> {
    let pending = sqlx::query!(
        "SELECT hash, user_id, session_id, amr, confined_to, needs_strong_factor, sms_code_hash, expires_at, source
         FROM pending_sign_ins p WHERE hash = $1 AND expires_at > $2
         AND NOT EXISTS (SELECT FROM sessions s WHERE s.id = p.session_id AND coalesce(s.ended_at, s.frozen_at) IS NOT NULL)",
        hash,
        now,
    );
    let Some(row) = pending.fetch_optional(conn).await? else { return Ok(None) };
    Ok(Some(PendingSignIn {
        hash: row.hash,
        user_id: row.user_id,
        session_id: row.session_id,
        amr: row.amr,
        confined_to: row.confined_to,
        source: serde_json::from_value(row.source)?,
        needs_strong_factor: row.needs_strong_factor,
        sms_code_hash: row.sms_code_hash,
        expires_at: row.expires_at,
    }))
}

pub async fn expect_sms_code(conn: &mut Conn, hash: &[u8], code_hash: &[u8]) -> Result<()> {
    sqlx::query!("UPDATE pending_sign_ins SET sms_code_hash = $2 WHERE hash = $1", hash, code_hash)
        .execute(conn)
        .await?;
    Ok(())
}

/// True for at most one of all who try.
pub async fn finish_sign_in(conn: &mut Conn, hash: &[u8]) -> Result<bool> {
    Ok(sqlx::query!("DELETE FROM pending_sign_ins WHERE hash = $1", hash).execute(conn).await?.rows_affected() == 1)
}
