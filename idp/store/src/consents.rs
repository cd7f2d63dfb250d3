//! What users have allowed clients.

use keystead_core::events::Cause;
use keystead_core::events::sessions::ConsentGranted;
use keystead_core::scopes::Scopes;

use crate::{Conn, Result, events};

pub async fn find(conn: &mut Conn, user_id: &str, client_id: &str) -> Result<Option<Scopes>> {
    let scopes =
        sqlx::query_scalar!("SELECT scopes FROM consents WHERE user_id = $1 AND client_id = $2", user_id, client_id);
    Ok(scopes.fetch_optional(conn).await?.map(Scopes::from_iter))
}

/// Adds to what was allowed before.
pub async fn grant(conn: &mut Conn, cause: &Cause, user_id: &str, client_id: &str, scopes: &Scopes) -> Result<()> {
    sqlx::query!(
        "INSERT INTO consents AS c (user_id, client_id, scopes, granted_at) VALUES ($1, $2, $3, $4)
         ON CONFLICT (user_id, client_id) DO UPDATE SET scopes = ARRAY(SELECT DISTINCT unnest(c.scopes || $3)), granted_at = $4",
        user_id,
        client_id,
        scopes.as_slice(),
        cause.at,
    )
    .execute(&mut *conn)
    .await?;
    let event = ConsentGranted { user_id: user_id.into(), client_id: client_id.into(), scope: scopes.to_string() };
    events::record(conn, cause, &event).await
}
