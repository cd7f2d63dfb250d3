//! Workspaces and their nodes.

use crate::{Conn, Result};

pub async fn has_node(conn: &mut Conn, workspace_id: &str, node_id: &str) -> Result<bool> {
    let found = sqlx::query_scalar!("SELECT id FROM nodes WHERE workspace_id = $1 AND id = $2", workspace_id, node_id);
    Ok(found.fetch_optional(conn).await?.is_some())
}

/// The ids of those that are suspended or terminated.
pub async fn closed_ids(conn: &mut Conn) -> Result<Vec<String>> {
    Ok(sqlx::query_scalar!("SELECT id FROM workspaces WHERE status <> 'active'").fetch_all(conn).await?)
}
