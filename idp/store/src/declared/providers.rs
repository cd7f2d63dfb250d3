//! Turning a provider off, and what the operator remembers of its revocations.

use keystead_core::events::Cause;
use keystead_core::events::providers::ProviderDisabled;
use keystead_core::providers::RevocationReason;

use crate::{Conn, Result, events, sources};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Revocations {
    pub count: i32,
    /// The last value of `keystead.dev/revoke` that was answered.
    pub answered: Option<String>,
}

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

/// Nothing if the provider has no row.
pub async fn revocations(conn: &mut Conn, id: &str) -> Result<Option<Revocations>> {
    let found = sqlx::query_as!(
        Revocations,
        "SELECT revocations AS count, revoked_for AS answered FROM providers WHERE id = $1",
        id
    );
    Ok(found.fetch_optional(conn).await?)
}

pub async fn note_answered(conn: &mut Conn, id: &str, request: &str) -> Result<()> {
    sqlx::query!("UPDATE providers SET revoked_for = $2 WHERE id = $1", id, request).execute(conn).await?;
    Ok(())
}

/// Whether the provider has a row for another workspace than this one, even if the rest of it cannot be read.
pub async fn serves_another(conn: &mut Conn, id: &str, workspace_id: Option<&str>) -> Result<bool> {
    let found = sqlx::query_scalar!(
        "SELECT id FROM providers WHERE id = $1 AND workspace_id IS DISTINCT FROM $2",
        id,
        workspace_id
    );
    Ok(found.fetch_optional(conn).await?.is_some())
}

/// The ids of the workspace's providers from these namespaces, with those whose resources are gone.
pub async fn of_namespaces(conn: &mut Conn, workspace_id: &str, namespaces: &[String]) -> Result<Vec<String>> {
    let ids = sqlx::query_scalar!(
        "SELECT id FROM providers WHERE workspace_id = $1 AND split_part(id, '.', 1) = ANY($2) ORDER BY id",
        workspace_id,
        namespaces,
    );
    Ok(ids.fetch_all(conn).await?)
}

/// Revokes and turns off a provider whose namespace its workspace no longer lists. Call it in a transaction.
pub async fn take_back(conn: &mut Conn, cause: &Cause, id: &str) -> Result<()> {
    sources::revoke(conn, cause, id, RevocationReason::NamespaceTakenBack).await?;
    if is_enabled(conn, id).await? {
        disable(conn, id).await?;
        events::record(conn, cause, &ProviderDisabled { provider_id: id.into() }).await?;
    }
    Ok(())
}
