//! The users and groups that a workspace's directory has pushed over SCIM.

pub mod accounts;
pub mod groups;
pub mod users;

use crate::{Conn, Result};

/// Which entries to read, in the order in which they were made.
#[derive(Clone, Copy, Default)]
pub struct Selection<'a> {
    pub id: Option<&'a str>,
    /// The user name or the group's name, in any case.
    pub key: Option<&'a str>,
    pub external_id: Option<&'a str>,
    pub offset: i64,
    pub limit: i64,
}

/// Makes the workspace's changes take turns until the transaction ends, so that no PATCH undoes another.
pub async fn lock(conn: &mut Conn, workspace_id: &str) -> Result<()> {
    sqlx::query!("SELECT pg_advisory_xact_lock(hashtext('scim'), hashtext($1))", workspace_id).execute(conn).await?;
    Ok(())
}
