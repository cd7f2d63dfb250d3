//! Who holds a client id, and whose ServiceAccount tokens count.

use keystead_core::ownership::Owner;

use crate::{Conn, Result};

/// A row's id and owner, which can be read even if the rest of it is damaged.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub id: String,
    pub owner: Option<Owner>,
}

/// The client that `owner` holds, and the one with this `id`.
pub async fn claims(conn: &mut Conn, owner: &Owner, id: Option<&str>) -> Result<Vec<Claim>> {
    let rows =
        sqlx::query!("SELECT id, owner FROM clients WHERE owner = $1 OR id = $2 ORDER BY id", owner.to_string(), id);
    let rows = rows.fetch_all(conn).await?.into_iter();
    Ok(rows.map(|row| Claim { id: row.id, owner: row.owner.and_then(|owner| owner.parse().ok()) }).collect())
}

/// [`claims`], which then hold until the transaction ends.
pub async fn lock_claims(conn: &mut Conn, owner: &Owner, id: &str) -> Result<Vec<Claim>> {
    super::lock(conn, &format!("client:{id}")).await?;
    claims(conn, owner, Some(id)).await
}

/// Whether a client from outside `namespace`, or a platform admin's service account, has this among its audiences.
/// A workspace's service accounts do not count, or its admins could have another's client disabled.
pub async fn is_audience_elsewhere(conn: &mut Conn, audience: &str, namespace: &str) -> Result<bool> {
    let named = sqlx::query_scalar!(
        r#"SELECT EXISTS (
               SELECT FROM clients
               WHERE settings #> '{accessToken,audiences}' ? $1 AND split_part(owner, '/', 2) IS DISTINCT FROM $2
                 AND (owner IS NOT NULL OR workspace_id IS NULL)
           ) AS "named!""#,
        audience,
        namespace,
    );
    Ok(named.fetch_one(conn).await?)
}

/// Makes this the only cluster whose tokens count. Writes nothing if it already is.
pub async fn set_cluster_issuer(conn: &mut Conn, issuer: &str, jwks: &serde_json::Value) -> Result<()> {
    sqlx::query!(
        "WITH former AS (DELETE FROM cluster_issuers WHERE issuer <> $1)
         INSERT INTO cluster_issuers (issuer, jwks)
         SELECT $1, $2 WHERE NOT EXISTS (SELECT FROM cluster_issuers WHERE issuer = $1 AND jwks = $2)
         ON CONFLICT (issuer) DO UPDATE SET jwks = $2",
        issuer,
        jwks,
    )
    .execute(conn)
    .await?;
    Ok(())
}
