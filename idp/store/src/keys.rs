//! Signing keys.

use chrono::TimeDelta;
use keystead_core::keys::{KeyTimes, StoredKey};

use crate::error::{parse, parse_optional};
use crate::{Conn, Result};

pub async fn all(conn: &mut Conn) -> Result<Vec<StoredKey>> {
    let rows = sqlx::query!(
        "SELECT kid, algorithm, public_key, sealed_private_key, published_at, signs_from, signs_until, expires_at,
                publish_ahead_seconds, lineage_started_at, owner
         FROM signing_keys ORDER BY published_at, kid"
    );
    let mut keys = Vec::new();
    for row in rows.fetch_all(conn).await? {
        keys.push(StoredKey {
            kid: row.kid,
            algorithm: parse(&row.algorithm)?,
            public_key: serde_json::from_value(row.public_key)?,
            sealed_private_key: row.sealed_private_key,
            times: KeyTimes {
                published_at: row.published_at,
                signs_from: row.signs_from,
                signs_until: row.signs_until,
                expires_at: row.expires_at,
            },
            publish_ahead: TimeDelta::seconds(row.publish_ahead_seconds),
            lineage_started_at: row.lineage_started_at,
            owner: parse_optional(row.owner)?,
        });
    }
    Ok(keys)
}

pub async fn put(conn: &mut Conn, key: &StoredKey) -> Result<()> {
    sqlx::query!(
        "INSERT INTO signing_keys (kid, algorithm, public_key, sealed_private_key, published_at, signs_from,
                                   signs_until, expires_at, publish_ahead_seconds, lineage_started_at, owner)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
         ON CONFLICT (kid) DO UPDATE SET algorithm = $2, public_key = $3, sealed_private_key = $4, published_at = $5,
             signs_from = $6, signs_until = $7, expires_at = $8, publish_ahead_seconds = $9, lineage_started_at = $10,
             owner = $11",
        key.kid,
        key.algorithm.to_string(),
        serde_json::to_value(&key.public_key)?,
        key.sealed_private_key,
        key.times.published_at,
        key.times.signs_from,
        key.times.signs_until,
        key.times.expires_at,
        key.publish_ahead.num_seconds(),
        key.lineage_started_at,
        key.owner.as_ref().map(ToString::to_string),
    )
    .execute(conn)
    .await?;
    Ok(())
}
