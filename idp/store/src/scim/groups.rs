//! A directory's groups.

use keystead_core::scim::Entry;

use super::Selection;
use crate::{Conn, Result};

pub async fn select(conn: &mut Conn, workspace_id: &str, selection: Selection<'_>) -> Result<Vec<Entry>> {
    let Selection { id, key, external_id, offset, limit } = selection;
    let entries = sqlx::query_as!(
        Entry,
        r#"SELECT id, created_at, updated_at, jsonb_strip_nulls(attributes || jsonb_build_object('members', (
               SELECT jsonb_agg(jsonb_build_object('value', scim_user_id) ORDER BY scim_user_id)
               FROM scim_group_members WHERE workspace_id = $1 AND group_id = g.id))) AS "attributes!"
           FROM scim_groups g
           WHERE workspace_id = $1 AND ($2::text IS NULL OR id = $2)
             AND ($3::text IS NULL OR lower(display_name) = lower($3))
             AND ($4::text IS NULL OR attributes ->> 'externalId' = $4)
           ORDER BY created_at, id OFFSET $5 LIMIT $6"#,
        workspace_id,
        id,
        key,
        external_id,
        offset,
        limit,
    );
    Ok(entries.fetch_all(conn).await?)
}

pub async fn count(conn: &mut Conn, workspace_id: &str) -> Result<i64> {
    let count =
        sqlx::query_scalar!(r#"SELECT count(*) AS "count!" FROM scim_groups WHERE workspace_id = $1"#, workspace_id);
    Ok(count.fetch_one(conn).await?)
}

/// Everything but its members.
pub async fn put(conn: &mut Conn, workspace_id: &str, entry: &Entry) -> Result<()> {
    sqlx::query!(
        "INSERT INTO scim_groups (workspace_id, id, display_name, attributes, created_at, updated_at)
         VALUES ($1, $2, $3::jsonb ->> 'displayName', $3::jsonb - 'members', $4, $5)
         ON CONFLICT (workspace_id, id) DO UPDATE
         SET display_name = excluded.display_name, attributes = excluded.attributes, updated_at = $5",
        workspace_id,
        entry.id,
        entry.attributes,
        entry.created_at,
        entry.updated_at,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Makes those of `member_ids` that name users the group's members. Returns the accounts of all who joined or left.
pub async fn set_members(conn: &mut Conn, workspace_id: &str, id: &str, member_ids: &[String]) -> Result<Vec<String>> {
    let moved = sqlx::query_scalar!(
        "WITH gone AS (
             DELETE FROM scim_group_members WHERE workspace_id = $1 AND group_id = $2 AND scim_user_id <> ALL($3)
             RETURNING scim_user_id),
         added AS (
             INSERT INTO scim_group_members (workspace_id, group_id, scim_user_id)
             SELECT $1, $2, id FROM scim_users WHERE workspace_id = $1 AND id = ANY($3) AND deleted_at IS NULL
             ON CONFLICT DO NOTHING RETURNING scim_user_id)
         SELECT user_id FROM scim_users WHERE workspace_id = $1 AND id IN (TABLE gone UNION TABLE added)",
        workspace_id,
        id,
        member_ids,
    );
    Ok(moved.fetch_all(conn).await?)
}

pub async fn delete(conn: &mut Conn, workspace_id: &str, id: &str) -> Result<()> {
    sqlx::query!("DELETE FROM scim_groups WHERE workspace_id = $1 AND id = $2", workspace_id, id).execute(conn).await?;
    Ok(())
}
