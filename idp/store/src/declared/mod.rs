//! The operator's view of the database: the rows that resources declare, and what it remembers about each resource.

pub mod clients;
pub mod keys;
pub mod modules;
pub mod providers;
mod rehearsal;
pub mod workspaces;

use keystead_core::ownership::Owner;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Conn, Result};

/// The rows of one resource, taken together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Holding {
    pub owner: Owner,
    /// The resource was deleted, and its deletion rules kept these rows.
    pub kept: bool,
    /// Changes when any of the rows is written or removed, by anyone.
    pub version: i64,
}

pub async fn holdings(conn: &mut Conn) -> Result<Vec<Holding>> {
    let rows = sqlx::query!(
        r#"SELECT owner AS "owner!", bool_or(kept) AS "kept!", sum(written::text::bigint)::bigint AS "version!"
           FROM (
               SELECT owner, kept, xmin AS written FROM declarations
               UNION ALL SELECT owner, kept AND NOT EXISTS (SELECT FROM key_rings WHERE owner = r.owner AND NOT kept), xmin
                   FROM key_rings r
               UNION ALL SELECT owner, false, q.xmin FROM rotation_requests q JOIN key_rings USING (algorithm)
               UNION ALL SELECT owner, false, xmin FROM signing_keys
               UNION ALL SELECT owner, false, xmin FROM clients
               UNION ALL SELECT owner, false, s.xmin FROM client_secrets s JOIN clients c ON c.id = s.client_id
               UNION ALL SELECT owner, false, xmin FROM providers WHERE enabled
               UNION ALL SELECT owner, false, xmin FROM modules WHERE retired_at IS NULL
               UNION ALL SELECT owner, false, xmin FROM assignments WHERE withdrawn_at IS NULL
               UNION ALL SELECT owner, false, gauge.xmin FROM assignments a JOIN (
                   SELECT assignment_id, xmin FROM seats
                   UNION ALL SELECT t.assignment_id, t.xmin FROM usage_totals t JOIN assignments a ON a.id = t.assignment_id
                       WHERE to_jsonb(t.used) > a.limits -> 'usage' -> t.metric
               ) gauge ON gauge.assignment_id = a.id WHERE withdrawn_at IS NULL
               UNION ALL SELECT owner, false, part.xmin FROM workspaces w JOIN (
                   SELECT id AS workspace_id, xmin FROM workspaces
                   UNION ALL SELECT workspace_id, xmin FROM workspace_domains
                   UNION ALL SELECT workspace_id, xmin FROM nodes
                   UNION ALL SELECT workspace_id, xmin FROM members WHERE declared
                   UNION ALL SELECT workspace_id, xmin FROM invited_members WHERE declared
               ) part ON part.workspace_id = w.id
           ) held
           WHERE owner IS NOT NULL GROUP BY owner"#
    );
    let rows = rows.fetch_all(conn).await?.into_iter();
    let holdings =
        rows.filter_map(|row| Some(Holding { owner: row.owner.parse().ok()?, kept: row.kept, version: row.version }));
    Ok(holdings.collect())
}

/// What the operator remembers about a resource besides its rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declaration<Record> {
    pub kept: bool,
    pub record: Record,
}

/// A record that cannot be read counts as missing, so that it is written anew.
pub async fn declaration<R: DeserializeOwned>(conn: &mut Conn, owner: &Owner) -> Result<Option<Declaration<R>>> {
    let row = sqlx::query!("SELECT kept, record FROM declarations WHERE owner = $1", owner.to_string());
    let row = row.fetch_optional(conn).await?;
    Ok(row.and_then(|row| Some(Declaration { kept: row.kept, record: serde_json::from_value(row.record).ok()? })))
}

pub async fn remember(conn: &mut Conn, owner: &Owner, declaration: &Declaration<impl Serialize>) -> Result<()> {
    sqlx::query!(
        "INSERT INTO declarations VALUES ($1, $2, $3) ON CONFLICT (owner) DO UPDATE SET kept = $2, record = $3",
        owner.to_string(),
        declaration.kept,
        serde_json::to_value(&declaration.record)?,
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn forget(conn: &mut Conn, owner: &Owner) -> Result<()> {
    sqlx::query!("DELETE FROM declarations WHERE owner = $1", owner.to_string()).execute(conn).await?;
    Ok(())
}

/// For a kind that has nothing else to remember: whether its rows outlive a deleted resource.
pub async fn is_kept(conn: &mut Conn, owner: &Owner) -> Result<bool> {
    Ok(declaration::<serde_json::Value>(conn, owner).await?.is_some_and(|declaration| declaration.kept))
}

pub async fn keep(conn: &mut Conn, owner: &Owner) -> Result<()> {
    remember(conn, owner, &Declaration { kept: true, record: () }).await
}

/// Makes other transactions that lock the same `name` wait for this one, even if no row has that name yet.
async fn lock(conn: &mut Conn, name: &str) -> Result<()> {
    sqlx::query!("SELECT true AS locked FROM pg_advisory_xact_lock(hashtextextended($1, 0))", name)
        .fetch_one(conn)
        .await?;
    Ok(())
}
