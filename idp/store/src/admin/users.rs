//! Finding users, and making them admins.

use std::collections::HashMap;

use keystead_core::events::Cause;
use keystead_core::events::admin::RoleChanged;
use keystead_core::users::{PlatformRole, User, UserStatus};
use sqlx::types::Json;

use crate::{Conn, Result, events};

/// What is unset does not narrow.
#[derive(Default)]
pub struct Filter<'a> {
    /// An id, or how the address or the name begins.
    pub search: &'a str,
    pub status: Option<UserStatus>,
    pub role: Option<PlatformRole>,
}

/// By address, without those who were erased. Call it in a transaction.
pub async fn search(conn: &mut Conn, filter: &Filter<'_>, after: &str, limit: i64) -> Result<Vec<User>> {
    super::plan_each_call(conn).await?;
    // Matches by name are gathered apart: mixed in, they would make the planner walk all addresses in order.
    let users = sqlx::query_scalar!(
        r#"WITH eligible AS NOT MATERIALIZED (
               SELECT id, email COLLATE "C", name FROM users
               WHERE email COLLATE "C" > $4 AND erased_at IS NULL
                 AND ($2::text IS NULL OR status = $2) AND ($3::text IS NULL OR role = $3)),
           named AS MATERIALIZED (
               SELECT id, email FROM eligible
               WHERE $1 <> '' AND (starts_with(lower(name) COLLATE "C", lower($1)) OR id = $1)),
           found AS (
               (SELECT id, email FROM eligible WHERE starts_with(email, lower($1)) ORDER BY email LIMIT $5)
               UNION (SELECT id, email FROM named ORDER BY email LIMIT $5))
           SELECT (SELECT to_json(u) FROM users u WHERE u.id = found.id) AS "user!: Json<User>"
           FROM found ORDER BY email LIMIT $5"#,
        filter.search,
        filter.status.map(|status| status.to_string()),
        filter.role.map(|role| role.to_string()),
        after,
        limit,
    );
    Ok(users.fetch_all(conn).await?.into_iter().map(|user| user.0).collect())
}

/// The addresses of those among `ids` that are users.
pub async fn emails(conn: &mut Conn, ids: &[String]) -> Result<HashMap<String, String>> {
    let rows = sqlx::query!("SELECT id, email FROM users WHERE id = ANY($1) AND erased_at IS NULL", ids);
    Ok(rows.fetch_all(conn).await?.into_iter().map(|row| (row.id, row.email)).collect())
}

pub async fn has_admin(conn: &mut Conn) -> Result<bool> {
    let admin = sqlx::query_scalar!("SELECT id FROM users WHERE role = 'admin' AND status = 'active' LIMIT 1");
    Ok(admin.fetch_optional(conn).await?.is_some())
}

pub async fn set_role(conn: &mut Conn, cause: &Cause, id: &str, role: PlatformRole) -> Result<()> {
    sqlx::query!("UPDATE users SET role = $2, updated_at = $3 WHERE id = $1", id, role.to_string(), cause.at)
        .execute(&mut *conn)
        .await?;
    events::record(conn, cause, &RoleChanged { user_id: id.into(), role }).await
}
