//! Keystead's own keys towards each SAML provider.

use keystead_core::clock::Timestamp;
use keystead_core::federation::saml::ServiceKey;

use crate::{Conn, Result};

/// Newest first, expired ones too.
pub async fn list(conn: &mut Conn, provider_id: &str) -> Result<Vec<ServiceKey>> {
    let keys = sqlx::query_as!(
        ServiceKey,
        "SELECT certificate, sealed_private_key, signs_from, expires_at FROM saml_keys
         WHERE provider_id = $1 ORDER BY signs_from DESC",
        provider_id,
    );
    Ok(keys.fetch_all(conn).await?)
}

/// Adds the next key, and sets the end of the one that it follows.
pub async fn add(conn: &mut Conn, provider_id: &str, key: &ServiceKey, earlier_expire_at: Timestamp) -> Result<()> {
    sqlx::query!(
        "WITH ended AS (UPDATE saml_keys SET expires_at = $5 WHERE provider_id = $1 AND expires_at IS NULL)
         INSERT INTO saml_keys (provider_id, certificate, sealed_private_key, signs_from) VALUES ($1, $2, $3, $4)",
        provider_id,
        key.certificate,
        key.sealed_private_key,
        key.signs_from,
        earlier_expire_at,
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn remove_expired(conn: &mut Conn, provider_id: &str, now: Timestamp) -> Result<()> {
    sqlx::query!("DELETE FROM saml_keys WHERE provider_id = $1 AND expires_at <= $2", provider_id, now)
        .execute(conn)
        .await?;
    Ok(())
}
