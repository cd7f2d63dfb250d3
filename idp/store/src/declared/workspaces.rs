//! A declared workspace, with its domains, nodes and members.

use std::collections::{BTreeMap, BTreeSet};

use keystead_core::clock::Timestamp;
use keystead_core::workspaces::{MemberRole, Node, Workspace};

use crate::error::parse;
use crate::{Conn, Result};

/// Settings that cannot be read count as the defaults, which list no namespace.
pub async fn find(conn: &mut Conn, id: &str) -> Result<Option<Workspace>> {
    let row = sqlx::query!("SELECT id, name, status, settings, owner FROM workspaces WHERE id = $1", id);
    let Some(row) = row.fetch_optional(conn).await? else { return Ok(None) };
    Ok(Some(Workspace {
        id: row.id,
        name: row.name,
        status: parse(&row.status)?,
        settings: serde_json::from_value(row.settings).unwrap_or_default(),
        owner: row.owner.and_then(|owner| owner.parse().ok()),
    }))
}

/// As [`find`]. The row then stays as it is until the transaction ends.
pub async fn hold(conn: &mut Conn, id: &str) -> Result<Option<Workspace>> {
    sqlx::query!("SELECT id FROM workspaces WHERE id = $1 FOR NO KEY UPDATE", id).fetch_optional(&mut *conn).await?;
    find(conn, id).await
}

/// Once the row is there, its status is for [`crate::workspaces::lifecycle`] to change.
pub async fn put(conn: &mut Conn, workspace: &Workspace, now: Timestamp) -> Result<()> {
    sqlx::query!(
        "INSERT INTO workspaces (id, name, status, settings, owner, created_at) VALUES ($1, $2, $3, $4, $5, $6)
         ON CONFLICT (id) DO UPDATE SET name = $2, settings = $4, owner = $5",
        workspace.id,
        workspace.name,
        workspace.status.to_string(),
        serde_json::to_value(&workspace.settings)?,
        workspace.owner.as_ref().map(ToString::to_string),
        now,
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn domains(conn: &mut Conn, id: &str) -> Result<BTreeSet<String>> {
    let domains = sqlx::query_scalar!("SELECT domain FROM workspace_domains WHERE workspace_id = $1", id);
    Ok(domains.fetch_all(conn).await?.into_iter().collect())
}

/// Those of the `wanted` domains that another workspace holds, with its id. One whose resource is gone holds none.
pub async fn taken_domains(conn: &mut Conn, id: &str, wanted: &[String]) -> Result<BTreeMap<String, String>> {
    let rows = sqlx::query!(
        "SELECT domain, w.id FROM workspace_domains JOIN workspaces w ON w.id = workspace_id
         WHERE domain = ANY($2) AND w.id <> $1 AND NOT EXISTS (SELECT FROM declarations WHERE owner = w.owner AND kept)",
        id,
        wanted,
    );
    Ok(rows.fetch_all(conn).await?.into_iter().map(|row| (row.domain, row.id)).collect())
}

pub async fn set_domains(conn: &mut Conn, id: &str, domains: &[String]) -> Result<()> {
    sqlx::query!(
        "WITH dropped AS (DELETE FROM workspace_domains WHERE workspace_id = $1 AND domain <> ALL($2))
         INSERT INTO workspace_domains (domain, workspace_id) SELECT unnest($2::text[]), $1
         ON CONFLICT (domain) DO UPDATE SET workspace_id = $1 WHERE workspace_domains.workspace_id <> $1",
        id,
        domains,
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn nodes(conn: &mut Conn, id: &str) -> Result<Vec<Node>> {
    Ok(sqlx::query_as!(Node, "SELECT id, parent_id, node_type FROM nodes WHERE workspace_id = $1", id)
        .fetch_all(conn)
        .await?)
}

pub async fn node(conn: &mut Conn, workspace_id: &str, id: &str) -> Result<Option<Node>> {
    let node = sqlx::query_as!(
        Node,
        "SELECT id, parent_id, node_type FROM nodes WHERE workspace_id = $1 AND id = $2",
        workspace_id,
        id
    );
    Ok(node.fetch_optional(conn).await?)
}

/// Call it in a transaction: parents are checked at its end, so the order does not matter.
pub async fn change_nodes(conn: &mut Conn, id: &str, put: &[Node], remove: &[String]) -> Result<()> {
    let ids: Vec<_> = put.iter().map(|node| node.id.clone()).collect();
    let parents: Vec<_> = put.iter().map(|node| node.parent_id.clone()).collect();
    let types: Vec<_> = put.iter().map(|node| node.node_type.clone()).collect();
    sqlx::query!(
        "WITH removed AS (DELETE FROM nodes WHERE workspace_id = $1 AND id = ANY($5))
         INSERT INTO nodes (workspace_id, id, parent_id, node_type) SELECT $1, * FROM unnest($2::text[], $3::text[], $4::text[])
         ON CONFLICT (workspace_id, id) DO UPDATE SET parent_id = excluded.parent_id, node_type = excluded.node_type",
        id,
        &ids,
        &parents as &[Option<String>],
        &types,
        remove,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// The declared members by email, invited or joined. An invitation that an account could accept has no role, so that
/// it is declared again and becomes a membership.
pub async fn members(conn: &mut Conn, id: &str) -> Result<BTreeMap<String, Option<MemberRole>>> {
    let rows = sqlx::query!(
        r#"SELECT email AS "email!", m.role FROM members m JOIN users ON users.id = user_id
               WHERE workspace_id = $1 AND declared
           UNION ALL SELECT email, CASE WHEN NOT EXISTS (
               SELECT FROM users WHERE email = i.email AND email_verified_at IS NOT NULL
           ) THEN role END FROM invited_members i WHERE workspace_id = $1 AND declared"#,
        id,
    );
    let rows = rows.fetch_all(conn).await?.into_iter();
    rows.map(|row| Ok((row.email, row.role.as_deref().map(parse).transpose()?))).collect()
}

/// Makes a member of the account that has verified `email`, and returns its id; without one, invites the address.
pub async fn put_member(
    conn: &mut Conn,
    id: &str,
    email: &str,
    role: MemberRole,
    now: Timestamp,
) -> Result<Option<String>> {
    let user_id = sqlx::query_scalar!(
        "WITH account AS (SELECT id FROM users WHERE email = $2 AND email_verified_at IS NOT NULL),
         accepted AS (DELETE FROM invited_members WHERE workspace_id = $1 AND email = $2 AND EXISTS (SELECT FROM account)),
         invited AS (
             INSERT INTO invited_members (workspace_id, email, role, declared, created_at)
             SELECT $1, $2, $3, true, $4 WHERE NOT EXISTS (SELECT FROM account)
             ON CONFLICT (workspace_id, email) DO UPDATE SET role = $3, declared = true)
         INSERT INTO members (workspace_id, user_id, role, declared, created_at) SELECT $1, id, $3, true, $4 FROM account
         ON CONFLICT (workspace_id, user_id) DO UPDATE SET role = $3, declared = true
         RETURNING user_id",
        id,
        email,
        role.to_string(),
        now,
    );
    Ok(user_id.fetch_optional(conn).await?)
}

/// Returns the user's id, unless the address was only invited.
pub async fn remove_member(conn: &mut Conn, id: &str, email: &str) -> Result<Option<String>> {
    let user_id = sqlx::query_scalar!(
        "WITH uninvited AS (DELETE FROM invited_members WHERE workspace_id = $1 AND email = $2 AND declared)
         DELETE FROM members USING users WHERE workspace_id = $1 AND declared AND users.id = user_id AND email = $2
         RETURNING user_id",
        id,
        email,
    );
    Ok(user_id.fetch_optional(conn).await?)
}
