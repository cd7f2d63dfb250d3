//! What the IdP has found out about each provider.

use keystead_core::clock::Timestamp;
use keystead_core::providers::{Health, Provider};

use crate::{Conn, Result};

pub async fn all(conn: &mut Conn) -> Result<Vec<Health>> {
    let rows = sqlx::query_as!(
        Health,
        "SELECT provider_id, fingerprint, coalesce(problem, login_problem) AS problem, entity_id, checked_at
         FROM provider_health"
    );
    Ok(rows.fetch_all(conn).await?)
}

/// Whether this replica is the one to check the provider, which is due if last checked before `stale` or changed since.
pub async fn claim(conn: &mut Conn, provider: &Provider, stale: Timestamp, now: Timestamp) -> Result<bool> {
    let fingerprint = provider.fingerprint();
    sqlx::query!("DELETE FROM provider_health WHERE provider_id = $1 AND fingerprint <> $2", provider.id, fingerprint)
        .execute(&mut *conn)
        .await?;
    let claimed = sqlx::query!(
        "INSERT INTO provider_health AS h (provider_id, fingerprint, checked_at)
         SELECT id, $2, $4 FROM providers WHERE id = $1
         ON CONFLICT (provider_id) DO UPDATE SET checked_at = $4 WHERE h.checked_at < $3",
        provider.id,
        fingerprint,
        stale,
        now,
    );
    Ok(claimed.execute(conn).await?.rows_affected() == 1)
}

pub async fn report(
    conn: &mut Conn,
    provider: &Provider,
    problem: Option<&str>,
    entity_id: Option<&str>,
) -> Result<()> {
    sqlx::query!(
        "UPDATE provider_health SET problem = $3, entity_id = coalesce($4, entity_id)
         WHERE provider_id = $1 AND fingerprint = $2",
        provider.id,
        provider.fingerprint(),
        problem,
        entity_id,
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn report_login(conn: &mut Conn, provider: &Provider, problem: Option<&str>) -> Result<()> {
    sqlx::query!(
        "UPDATE provider_health SET login_problem = $3
         WHERE provider_id = $1 AND fingerprint = $2 AND login_problem IS DISTINCT FROM $3",
        provider.id,
        provider.fingerprint(),
        problem,
    )
    .execute(conn)
    .await?;
    Ok(())
}
