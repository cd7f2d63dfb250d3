//! What users have allowed clients. A confined session has consents of its own, which count for no other.

use keystead_core::events::Cause;
use keystead_core::events::sessions::ConsentGranted;
use keystead_core::scopes::Scopes;
use keystead_core::sessions::Session;

use crate::{Conn, Result, events};

pub async fn covers(conn: &mut Conn, session: &Session, client_id: &str, scopes: &Scopes) -> Result<bool> {
    let found = sqlx::query_scalar!(
        "SELECT granted_at FROM consents WHERE user_id = $1 AND client_id = $2 AND confined_to = $3 AND scopes @> $4",
        session.user_id,
        client_id,
        session.confined_to.as_deref().unwrap_or_default(),
        scopes.as_slice(),
    );
    Ok(found.fetch_optional(conn).await?.is_some())
}

/// Adds to what was allowed before.
pub async fn grant(conn: &mut Conn, cause: &Cause, session: &Session, client_id: &str, scopes: &Scopes) -> Result<()> {
    sqlx::query!(
        "INSERT INTO consents AS c (user_id, client_id, confined_to, scopes, granted_at) VALUES ($1, $2, $3, $4, $5)
         ON CONFLICT (user_id, client_id, confined_to)
         DO UPDATE SET scopes = ARRAY(SELECT DISTINCT unnest(c.scopes || $4)), granted_at = $5",
        session.user_id,
        client_id,
        session.confined_to.as_deref().unwrap_or_default(),
        scopes.as_slice(),
        cause.at,
    )
    .execute(&mut *conn)
    .await?;
    let event =
        ConsentGranted { user_id: session.user_id.clone(), client_id: client_id.into(), scope: scopes.to_string() };
    events::record(conn, cause, &event).await
}
