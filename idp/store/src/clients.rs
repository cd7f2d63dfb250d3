//! OAuth clients and the hashes of their secrets.

use std::collections::HashMap;

use keystead_core::clients::{Client, ClientSecret};
use keystead_core::clock::Timestamp;

use crate::error::parse_optional;
use crate::{Conn, Result};

/// The clients with these ids, or all. A row that cannot be read is left out, so it harms no other client.
pub async fn load(conn: &mut Conn, ids: Option<&[String]>) -> Result<Vec<Client>> {
    let rows = sqlx::query!(
        r#"SELECT c.id AS "id!", c.workspace_id, c.settings AS "settings!", c.owner,
                  s.hash AS "hash?", s.created_at AS "created_at?", s.expires_at
           FROM (SELECT * FROM clients WHERE $1::text[] IS NULL UNION ALL SELECT * FROM clients WHERE id = ANY($1)) c
           LEFT JOIN client_secrets s ON s.client_id = c.id
           ORDER BY c.id, s.created_at"#,
        ids,
    );
    let mut clients: Vec<Client> = Vec::new();
    for row in rows.fetch_all(conn).await? {
        let secret = row.hash.zip(row.created_at);
        let secret = secret.map(|(hash, created_at)| ClientSecret { hash, created_at, expires_at: row.expires_at });
        if let Some(client) = clients.last_mut().filter(|client| client.id == row.id) {
            client.secrets.extend(secret);
        } else if let (Ok(settings), Ok(owner)) = (serde_json::from_value(row.settings), parse_optional(row.owner)) {
            let secrets = secret.into_iter().collect();
            clients.push(Client { id: row.id, workspace_id: row.workspace_id, settings, secrets, owner });
        } else {
            tracing::error!(client_id = row.id, "the client's row is unreadable, so the client is refused");
        }
    }
    Ok(clients)
}

/// Makes the row, and its secrets, equal to `client`. Call it in a transaction.
pub async fn put(conn: &mut Conn, client: &Client, now: Timestamp) -> Result<()> {
    sqlx::query!(
        "INSERT INTO clients (id, workspace_id, settings, owner, created_at) VALUES ($1, $2, $3, $4, $5)
         ON CONFLICT (id) DO UPDATE SET workspace_id = $2, settings = $3, owner = $4",
        client.id,
        client.workspace_id,
        serde_json::to_value(&client.settings)?,
        client.owner.as_ref().map(ToString::to_string),
        now,
    )
    .execute(&mut *conn)
    .await?;
    sqlx::query!("DELETE FROM client_secrets WHERE client_id = $1", client.id).execute(&mut *conn).await?;
    for secret in &client.secrets {
        sqlx::query!(
            "INSERT INTO client_secrets (client_id, hash, created_at, expires_at) VALUES ($1, $2, $3, $4)",
            client.id,
            secret.hash,
            secret.created_at,
            secret.expires_at,
        )
        .execute(&mut *conn)
        .await?;
    }
    Ok(())
}

/// Its refresh tokens go with it.
pub async fn delete(conn: &mut Conn, id: &str) -> Result<()> {
    sqlx::query!("DELETE FROM clients WHERE id = $1", id).execute(conn).await?;
    Ok(())
}

/// The generation of those among these clients, or among all, whose tokens were ever revoked.
pub async fn generations(conn: &mut Conn, ids: Option<&[String]>) -> Result<HashMap<String, i64>> {
    let rows = sqlx::query!(
        r#"SELECT client_id AS "client_id!", generation AS "generation!"
           FROM client_revocations JOIN clients ON id = client_id WHERE $1::text[] IS NULL
           UNION ALL SELECT client_id, generation FROM client_revocations WHERE client_id = ANY($1)"#,
        ids,
    );
    Ok(rows.fetch_all(conn).await?.into_iter().map(|row| (row.client_id, row.generation)).collect())
}

/// Ends the access and refresh tokens that the client has got so far. Call it in a transaction.
pub async fn revoke_tokens(conn: &mut Conn, id: &str, now: Timestamp) -> Result<()> {
    // Waits for the authorizations that are being stored, so that the update below sees them.
    sqlx::query!("SELECT FROM clients WHERE id = $1 FOR UPDATE", id).execute(&mut *conn).await?;
    raise_generations(conn, Some(id), None, now).await?;
    sqlx::query!("UPDATE authorizations SET revoked_at = $2 WHERE client_id = $1 AND revoked_at IS NULL", id, now)
        .execute(conn)
        .await?;
    Ok(())
}

/// Ends the access tokens of one client, or of those bound to a workspace. Counting from the time keeps a restored
/// database from using a generation twice.
pub(crate) async fn raise_generations(
    conn: &mut Conn,
    id: Option<&str>,
    workspace_id: Option<&str>,
    now: Timestamp,
) -> Result<()> {
    sqlx::query!(
        "INSERT INTO client_revocations AS r SELECT id, $3 FROM clients WHERE id = $1 OR workspace_id = $2
         ON CONFLICT (client_id) DO UPDATE SET generation = greatest(r.generation + 1, excluded.generation)",
        id,
        workspace_id,
        now.timestamp(),
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Each cluster's ServiceAccount token issuer, with its JWKS.
pub async fn cluster_issuers(conn: &mut Conn) -> Result<Vec<(String, serde_json::Value)>> {
    let rows = sqlx::query!("SELECT issuer, jwks FROM cluster_issuers").fetch_all(conn).await?;
    Ok(rows.into_iter().map(|row| (row.issuer, row.jwks)).collect())
}
