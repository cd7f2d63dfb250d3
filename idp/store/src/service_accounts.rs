//! Service accounts: the clients that were made by API. Call what changes them in a transaction.

use keystead_core::clients::Client;
use keystead_core::events::Cause;
use keystead_core::events::credentials::ServiceAccountRevoked;
use keystead_core::ids::IdKind;

use crate::{Conn, Result, clients, events};

/// Those of one workspace, or all.
pub async fn list(conn: &mut Conn, workspace_id: Option<&str>, after: &str, limit: i64) -> Result<Vec<Client>> {
    let ids = sqlx::query_scalar!(
        "SELECT id FROM clients WHERE starts_with(id, $1) AND ($2::text IS NULL OR workspace_id = $2) AND id > $3
         ORDER BY id LIMIT $4",
        IdKind::Client.prefix(),
        workspace_id,
        after,
        limit,
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    clients::load(conn, Some(&ids)).await
}

/// Reads one, and holds it against others until the transaction ends.
pub async fn lock(conn: &mut Conn, workspace_id: Option<&str>, id: &str) -> Result<Option<Client>> {
    let ids = sqlx::query_scalar!(
        "SELECT id FROM clients WHERE starts_with(id, $1) AND ($2::text IS NULL OR workspace_id = $2) AND id = $3
         FOR UPDATE",
        IdKind::Client.prefix(),
        workspace_id,
        id,
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    Ok(clients::load(conn, Some(&ids)).await?.pop())
}

pub async fn count(conn: &mut Conn, workspace_id: &str) -> Result<i64> {
    let count = sqlx::query_scalar!(
        r#"SELECT count(*) AS "count!" FROM clients WHERE starts_with(id, $1) AND workspace_id = $2"#,
        IdKind::Client.prefix(),
        workspace_id,
    );
    Ok(count.fetch_one(conn).await?)
}

pub async fn revoke(conn: &mut Conn, cause: &Cause, id: &str) -> Result<()> {
    revoke_where(conn, cause, Some(id), None, "revoked").await
}

pub async fn revoke_in_workspace(conn: &mut Conn, cause: &Cause, workspace_id: &str) -> Result<()> {
    revoke_where(conn, cause, None, Some(workspace_id), "workspace_closed").await
}

pub(crate) async fn revoke_where(
    conn: &mut Conn,
    cause: &Cause,
    id: Option<&str>,
    workspace_id: Option<&str>,
    reason: &str,
) -> Result<()> {
    let removed = sqlx::query!(
        "DELETE FROM clients WHERE starts_with(id, $1) AND (id = $2 OR workspace_id = $3) RETURNING id, workspace_id",
        IdKind::Client.prefix(),
        id,
        workspace_id,
    );
    for row in removed.fetch_all(&mut *conn).await? {
        let event = ServiceAccountRevoked { client_id: row.id, workspace_id: row.workspace_id, reason: reason.into() };
        events::record(conn, cause, &event).await?;
    }
    Ok(())
}
