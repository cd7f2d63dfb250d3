//! Workspaces and their nodes.

pub mod lifecycle;

use std::collections::HashMap;

use keystead_core::access::Role;
use keystead_core::events::Cause;
use keystead_core::events::workspaces::{WorkspaceCreated, WorkspaceUpdated};
use keystead_core::ids::IdKind;
use keystead_core::tenancy::{Refusal, Tenant, checked_name};
use keystead_core::workspaces::{Node, Workspace, WorkspaceSettings, WorkspaceStatus};

pub use crate::declared::workspaces::find;
use crate::declared::workspaces::{change_nodes, put};
use crate::error::{parse, parse_optional, refuse};
use crate::{Conn, Result, Verdict, events, members};

/// A workspace that no resource declares, with its first owner. Call it in a transaction.
pub async fn create(conn: &mut Conn, cause: &Cause, name: &str, owner_id: &str) -> Verdict<Workspace> {
    let workspace = Workspace {
        id: IdKind::Workspace.generate(),
        name: refuse!(checked_name(name)).into(),
        status: WorkspaceStatus::Active,
        settings: WorkspaceSettings::default(),
        owner: None,
    };
    put(conn, &workspace, cause.at).await?;
    change_nodes(conn, &workspace.id, &[Node::root(&workspace.id)], &[]).await?;
    events::record(conn, cause, &WorkspaceCreated { workspace_id: workspace.id.clone() }).await?;
    Ok(members::add(conn, cause, Tenant::Workspace(&workspace.id), owner_id, Role::Owner).await?.map(|()| workspace))
}

pub async fn rename(conn: &mut Conn, cause: &Cause, id: &str, name: &str) -> Verdict<Workspace> {
    let (workspace, name) = (refuse!(lock(conn, id).await?), refuse!(checked_name(name)));
    if let Some(owner) = workspace.owner {
        return Ok(Err(Refusal::Declared(owner)));
    }
    sqlx::query!("UPDATE workspaces SET name = $2 WHERE id = $1", id, name).execute(&mut *conn).await?;
    events::record(conn, cause, &WorkspaceUpdated { workspace_id: id.into() }).await?;
    Ok(Ok(Workspace { name: name.into(), ..workspace }))
}

/// Changes to a workspace's status, members, grants and assignments take turns behind this lock.
pub(crate) async fn lock(conn: &mut Conn, id: &str) -> Verdict<Workspace> {
    sqlx::query!("SELECT id FROM workspaces WHERE id = $1 FOR NO KEY UPDATE", id).fetch_optional(&mut *conn).await?;
    Ok(find(conn, id).await?.ok_or(Refusal::NotFound("workspace")))
}

/// Whether the workspace is active. If so, it stays so until the transaction ends.
pub async fn lock_active(conn: &mut Conn, id: &str) -> Result<bool> {
    Ok(lock(conn, id).await?.is_ok_and(|workspace| workspace.status == WorkspaceStatus::Active))
}

#[doc(hidden)]
pub use lock_active as hold_active;

/// Those whose id or name holds `search`, by id.
pub async fn list(conn: &mut Conn, search: &str, after: &str, limit: i64) -> Result<Vec<Workspace>> {
    let rows = sqlx::query!(
        "SELECT id, name, status, settings, owner FROM workspaces
         WHERE id > $2 AND strpos(lower(id || ' ' || name), lower($1)) > 0 ORDER BY id LIMIT $3",
        search,
        after,
        limit,
    );
    let workspaces = rows.fetch_all(conn).await?.into_iter().map(|row| {
        let (status, owner) = (parse(&row.status)?, parse_optional(row.owner)?);
        Ok(Workspace { id: row.id, name: row.name, status, settings: serde_json::from_value(row.settings)?, owner })
    });
    workspaces.collect()
}

pub async fn has_node(conn: &mut Conn, workspace_id: &str, node_id: &str) -> Result<bool> {
    let found = sqlx::query_scalar!("SELECT id FROM nodes WHERE workspace_id = $1 AND id = $2", workspace_id, node_id);
    Ok(found.fetch_optional(conn).await?.is_some())
}

pub async fn nodes(conn: &mut Conn, workspace_id: &str, after: &str, limit: i64) -> Result<Vec<Node>> {
    let nodes = sqlx::query_as!(
        Node,
        "SELECT id, parent_id, node_type FROM nodes WHERE workspace_id = $1 AND id > $2 ORDER BY id LIMIT $3",
        workspace_id,
        after,
        limit,
    );
    Ok(nodes.fetch_all(conn).await?)
}

/// The ids from the root down to the node, at one index lookup each; none if there is no such node.
pub async fn path(conn: &mut Conn, workspace_id: &str, node_id: &str) -> Result<Vec<String>> {
    // LIMIT keeps the planner from hashing the whole tree when its statistics are out of date.
    let rows = sqlx::query!(
        r#"WITH RECURSIVE path AS (
               SELECT id, parent_id FROM nodes WHERE workspace_id = $1 AND id = $2
               UNION SELECT above.* FROM path, LATERAL (
                   SELECT id, parent_id FROM nodes WHERE workspace_id = $1 AND id = path.parent_id LIMIT 1) above)
           SELECT id AS "id!", parent_id FROM path"#,
        workspace_id,
        node_id,
    );
    let mut parents: HashMap<_, _> = rows.fetch_all(conn).await?.into_iter().map(|it| (it.id, it.parent_id)).collect();
    let (mut path, mut next) = (Vec::new(), Some(node_id.to_owned()));
    while let Some((id, parent)) = next.and_then(|id| parents.remove_entry(&id)) {
        path.push(id);
        next = parent;
    }
    path.reverse();
    Ok(path)
}

/// The ids of those that are suspended or terminated.
pub async fn closed_ids(conn: &mut Conn) -> Result<Vec<String>> {
    Ok(sqlx::query_scalar!("SELECT id FROM workspaces WHERE status <> 'active'").fetch_all(conn).await?)
}
