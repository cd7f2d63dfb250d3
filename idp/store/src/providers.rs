//! Upstream identity providers.

use keystead_core::clock::Timestamp;
use keystead_core::providers::Provider;
use keystead_core::workspaces::MemberRole;

use crate::error::parse_optional;
use crate::{Conn, Result, declared};

/// A row that cannot be read is left out, so it harms no other provider.
pub async fn all(conn: &mut Conn) -> Result<Vec<Provider>> {
    let rows = sqlx::query!(
        "SELECT id, workspace_id, enabled, settings, sealed_client_secret, owner FROM providers ORDER BY id"
    );
    let mut providers = Vec::new();
    for row in rows.fetch_all(conn).await? {
        let (Ok(settings), Ok(owner)) = (serde_json::from_value(row.settings), parse_optional(row.owner)) else {
            tracing::error!(provider_id = row.id, "the provider's row is unreadable, so it is not offered");
            continue;
        };
        providers.push(Provider {
            id: row.id,
            workspace_id: row.workspace_id,
            enabled: row.enabled,
            settings,
            sealed_client_secret: row.sealed_client_secret,
            owner,
        });
    }
    Ok(providers)
}

pub async fn put(conn: &mut Conn, provider: &Provider, now: Timestamp) -> Result<()> {
    sqlx::query!(
        "INSERT INTO providers (id, workspace_id, enabled, settings, sealed_client_secret, owner, created_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7)
         ON CONFLICT (id) DO UPDATE
         SET workspace_id = $2, enabled = $3, settings = $4, sealed_client_secret = $5, owner = $6",
        provider.id,
        provider.workspace_id,
        provider.enabled,
        serde_json::to_value(&provider.settings)?,
        provider.sealed_client_secret,
        provider.owner.as_ref().map(ToString::to_string),
        now,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// The highest role that the provider may give or take away in its workspace. Nothing if it is off.
pub async fn highest_role(conn: &mut Conn, workspace_id: &str, id: &str) -> Result<Option<MemberRole>> {
    let workspace = declared::workspaces::find(conn, workspace_id).await?;
    // A replica may not have heard yet that the provider is off, as it is once its namespace is no longer listed.
    let is_enabled = declared::providers::is_enabled(conn, id).await?;
    Ok(workspace.filter(|_| is_enabled).map(|workspace| workspace.settings.highest_role_through(id)))
}
