//! When clients and providers were last used.

use std::collections::HashMap;

use keystead_core::clock::Timestamp;

use crate::{Conn, Result};

pub type Uses = HashMap<String, Timestamp>;

/// Clients that are gone are left out.
pub async fn record(conn: &mut Conn, uses: &Uses) -> Result<()> {
    let (ids, times): (Vec<_>, Vec<_>) = uses.iter().map(|(id, time)| (id.clone(), *time)).unzip();
    // In one order, so that replicas cannot deadlock.
    sqlx::query!(
        "INSERT INTO client_uses AS held
         SELECT c.id, used.at FROM unnest($1::text[], $2::timestamptz[]) AS used (id, at) JOIN clients c USING (id)
         ORDER BY c.id FOR KEY SHARE OF c
         ON CONFLICT (client_id) DO UPDATE SET last_used_at = greatest(held.last_used_at, excluded.last_used_at)",
        &ids,
        &times,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// A page of the clients' ids, in all workspaces or in one, each with its last use.
pub async fn of_clients(
    conn: &mut Conn,
    workspace_id: Option<&str>,
    after: &str,
    limit: i64,
) -> Result<Vec<(String, Option<Timestamp>)>> {
    let rows = sqlx::query!(
        "SELECT id, (SELECT last_used_at FROM client_uses WHERE client_id = id) FROM clients
         WHERE id > $2 AND ($1::text IS NULL OR workspace_id = $1) ORDER BY id LIMIT $3",
        workspace_id,
        after,
        limit,
    );
    Ok(rows.fetch_all(conn).await?.into_iter().map(|row| (row.id, row.last_used_at)).collect())
}

pub async fn of_providers(conn: &mut Conn) -> Result<Uses> {
    let rows = sqlx::query!(
        "SELECT id, (SELECT max(last_login_at) FROM identities WHERE provider_id = p.id) AS at FROM providers p"
    );
    Ok(rows.fetch_all(conn).await?.into_iter().filter_map(|row| Some((row.id, row.at?))).collect())
}
