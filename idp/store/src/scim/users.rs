//! A directory's users.

use keystead_core::clock::Timestamp;
use keystead_core::scim::{self, Entry};

use super::Selection;
use crate::{Conn, Result};

pub async fn select(conn: &mut Conn, workspace_id: &str, selection: Selection<'_>) -> Result<Vec<Entry>> {
    let Selection { id, key, external_id, offset, limit } = selection;
    let entries = sqlx::query_as!(
        Entry,
        "SELECT id, attributes, created_at, updated_at FROM scim_users
         WHERE workspace_id = $1 AND deleted_at IS NULL AND ($2::text IS NULL OR id = $2)
           AND ($3::text IS NULL OR lower(user_name) = lower($3))
           AND ($4::text IS NULL OR attributes ->> 'externalId' = $4)
         ORDER BY created_at, id OFFSET $5 LIMIT $6",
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
    let count = sqlx::query_scalar!(
        r#"SELECT count(*) AS "count!" FROM scim_users WHERE workspace_id = $1 AND deleted_at IS NULL"#,
        workspace_id,
    );
    Ok(count.fetch_one(conn).await?)
}

/// In place of a deleted entry for the same account, if there is one. Returns false if there is a live one.
pub async fn create(conn: &mut Conn, workspace_id: &str, entry: &Entry, user_id: &str) -> Result<bool> {
    let inserted = sqlx::query!(
        "INSERT INTO scim_users AS s (workspace_id, id, user_id, user_name, active, attributes, created_at, updated_at)
         VALUES ($1, $2, $3, $4::jsonb ->> 'userName', true, $4, $5, $5)
         ON CONFLICT (user_id, workspace_id) DO UPDATE
         SET id = $2, user_name = excluded.user_name, active = true, created_at = $5, deleted_at = NULL
         WHERE s.deleted_at IS NOT NULL",
        workspace_id,
        entry.id,
        user_id,
        entry.attributes,
        entry.created_at,
    );
    Ok(inserted.execute(conn).await?.rows_affected() == 1)
}

/// Returns the account's id, and whether the entry is active: one that does not say stays as it was.
pub async fn update(conn: &mut Conn, workspace_id: &str, entry: &Entry) -> Result<(String, bool)> {
    let row = sqlx::query!(
        "UPDATE scim_users
         SET attributes = $3, user_name = $3::jsonb ->> 'userName', email = $4, active = coalesce($5, active),
             updated_at = $6
         WHERE workspace_id = $1 AND id = $2 RETURNING user_id, active",
        workspace_id,
        entry.id,
        entry.attributes,
        scim::address(&entry.attributes).map(|email| email.to_string()),
        entry.attributes["active"].as_bool(),
        entry.updated_at,
    );
    let row = row.fetch_one(conn).await?;
    Ok((row.user_id, row.active))
}

/// Keeps only what stops the user from coming back through a login.
pub async fn delete(conn: &mut Conn, workspace_id: &str, id: &str, now: Timestamp) -> Result<()> {
    sqlx::query!(
        "WITH ungrouped AS (DELETE FROM scim_group_members WHERE workspace_id = $1 AND scim_user_id = $2)
         UPDATE scim_users SET deleted_at = $3, active = false, attributes = '{}' WHERE workspace_id = $1 AND id = $2",
        workspace_id,
        id,
        now,
    )
    .execute(conn)
    .await?;
    Ok(())
}
