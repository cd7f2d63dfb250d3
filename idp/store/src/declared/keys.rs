//! Each algorithm's ring of keys, and how long the tokens that they signed may live.

use chrono::TimeDelta;
use keystead_core::clients::DEFAULT_TOKEN_LIFETIME;
use keystead_core::clock::Timestamp;
use keystead_core::keys::{Algorithm, KeyTimes, StoredKey};
use keystead_core::ownership::Owner;

use crate::{Conn, Result};

#[derive(Clone, Debug)]
pub struct RingRow {
    pub owner: Owner,
    pub kept: bool,
    pub revision: i64,
    pub record: serde_json::Value,
}

#[derive(Clone, Debug, Default)]
pub struct StoredRing {
    /// Zero if there is no row.
    pub revision: i64,
    pub row: Option<RingRow>,
    pub keys: Vec<StoredKey>,
    /// Some of its rows could not be read, and are left out.
    pub damaged: bool,
}

pub async fn ring(conn: &mut Conn, algorithm: Algorithm) -> Result<StoredRing> {
    let name = algorithm.to_string();
    let row = sqlx::query!("SELECT owner, kept, revision, record FROM key_rings WHERE algorithm = $1", name);
    let row = row.fetch_optional(&mut *conn).await?;
    let rows = sqlx::query!(
        "SELECT kid, public_key, sealed_private_key, published_at, signs_from, signs_until, expires_at,
                publish_ahead_seconds, lineage_started_at, owner
         FROM signing_keys WHERE algorithm = $1",
        name,
    );
    let rows = rows.fetch_all(conn).await?;
    let count = rows.len();
    let keys = rows.into_iter().filter_map(|key| {
        let (published_at, signs_from) = (key.published_at, key.signs_from);
        Some(StoredKey {
            kid: key.kid,
            algorithm,
            public_key: serde_json::from_value(key.public_key).ok()?,
            sealed_private_key: key.sealed_private_key,
            times: KeyTimes { published_at, signs_from, signs_until: key.signs_until, expires_at: key.expires_at },
            publish_ahead: TimeDelta::try_seconds(key.publish_ahead_seconds)?,
            lineage_started_at: key.lineage_started_at,
            owner: key.owner.and_then(|owner| owner.parse().ok()),
        })
    });
    let keys: Vec<_> = keys.collect();
    let revision = row.as_ref().map_or(0, |row| row.revision);
    let row = row
        .and_then(|row| Some(RingRow { owner: row.owner.parse().ok()?, kept: row.kept, revision, record: row.record }));
    Ok(StoredRing { revision, row, damaged: keys.len() != count, keys })
}

/// Makes the ring equal to `row` and `keys`, or removes it if there are no keys. Returns false, having changed
/// nothing, if it is no longer at the revision that was `read`. Call it in a transaction.
pub async fn replace_ring(
    conn: &mut Conn,
    algorithm: Algorithm,
    read: i64,
    row: &RingRow,
    keys: &[StoredKey],
) -> Result<bool> {
    let name = algorithm.to_string();
    super::lock(conn, &format!("keys:{name}")).await?;
    let revision = sqlx::query_scalar!("SELECT revision FROM key_rings WHERE algorithm = $1", name);
    if revision.fetch_optional(&mut *conn).await?.unwrap_or(0) != read {
        return Ok(false);
    }
    sqlx::query!("DELETE FROM signing_keys WHERE algorithm = $1", name).execute(&mut *conn).await?;
    sqlx::query!("DELETE FROM key_rings WHERE algorithm = $1", name).execute(&mut *conn).await?;
    for key in keys {
        crate::keys::put(conn, key).await?;
    }
    if !keys.is_empty() {
        let RingRow { owner, kept, revision, record } = row;
        sqlx::query!(
            "INSERT INTO key_rings VALUES ($1, $2, $3, $4, $5)",
            name,
            owner.to_string(),
            kept,
            revision,
            record
        )
        .execute(conn)
        .await?;
    }
    Ok(true)
}

/// Tokens of this length are issued still, or were until some time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenLifetime {
    pub length: TimeDelta,
    pub until: Option<Timestamp>,
}

/// The lifetimes of the tokens that keys of `algorithm` may have signed. An ID token lasts as long as its access
/// token, but takes the default algorithm whatever the client's.
pub async fn token_lifetimes(conn: &mut Conn, algorithm: Algorithm) -> Result<Vec<TokenLifetime>> {
    let rows = sqlx::query!(
        r#"SELECT max(token_lifetime(settings)) AS seconds, NULL::timestamptz AS until FROM clients
               WHERE coalesce(settings #>> '{accessToken,algorithm}', $1) = $1
                  OR (settings -> 'grantTypes' ?| '{authorization_code,device_code}')
           UNION ALL SELECT seconds, ended_at FROM former_token_lifetimes
           UNION ALL SELECT $2, max(rotated_at) FROM authorizations WHERE client_id IS NULL HAVING count(*) > 0"#,
        algorithm.to_string(),
        DEFAULT_TOKEN_LIFETIME.num_seconds(),
    );
    let rows = rows.fetch_all(conn).await?.into_iter();
    Ok(rows
        .filter_map(|row| Some(TokenLifetime { length: TimeDelta::try_seconds(row.seconds?)?, until: row.until }))
        .collect())
}

/// Whether some client's tokens can be signed with no other algorithm.
pub async fn is_demanded(conn: &mut Conn, algorithm: Algorithm) -> Result<bool> {
    let demanded = sqlx::query_scalar!(
        r#"SELECT EXISTS (SELECT FROM clients WHERE settings #>> '{accessToken,algorithm}' = $1) AS "demanded!""#,
        algorithm.to_string(),
    );
    Ok(demanded.fetch_one(conn).await?)
}

/// Whether a key of `algorithm` signs, with no end in sight.
pub async fn can_sign(conn: &mut Conn, algorithm: Algorithm) -> Result<bool> {
    let found = sqlx::query_scalar!(
        r#"SELECT EXISTS (
               SELECT FROM signing_keys WHERE algorithm = $1 AND signs_from IS NOT NULL AND signs_until IS NULL
           ) AS "found!""#,
        algorithm.to_string(),
    );
    Ok(found.fetch_one(conn).await?)
}
