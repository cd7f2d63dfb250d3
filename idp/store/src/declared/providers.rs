//! Turning a provider off.

use crate::{Conn, Result};

/// No new logins; users and links stay. The upstream secret goes, since nothing needs it any more.
pub async fn disable(conn: &mut Conn, id: &str) -> Result<()> {
    sqlx::query!("UPDATE providers SET enabled = false, sealed_client_secret = NULL WHERE id = $1", id)
        .execute(conn)
        .await?;
    Ok(())
}

/// Whether the provider is enabled, even if the rest of its row cannot be read.
pub async fn is_enabled(conn: &mut Conn, id: &str) -> Result<bool> {
    Ok(sqlx::query_scalar!("SELECT enabled FROM providers WHERE id = $1", id).fetch_optional(conn).await? == Some(true))
}
