//! Accounts whose password is still here, although a Keycloak broker is to hold it.

use keystead_core::clock::Timestamp;

use crate::{Conn, Result};

/// A finished account that has a password and no link to the broker, with its hash. No replica takes it again
/// before `retry_at`.
pub async fn claim(
    conn: &mut Conn,
    provider_id: &str,
    spared: &[String],
    now: Timestamp,
    retry_at: Timestamp,
) -> Result<Option<(String, String)>> {
    let row = sqlx::query!(
        r#"WITH due AS (
               SELECT u.id, p.hash FROM passwords p JOIN users u ON u.id = p.user_id
               WHERE u.status = 'active' AND u.email_verified_at IS NOT NULL AND u.email <> ALL($2)
                 AND NOT EXISTS (SELECT FROM identities WHERE user_id = u.id AND provider_id = $1)
                 AND NOT EXISTS (SELECT FROM broker_handovers WHERE user_id = u.id AND retry_at > $3)
               ORDER BY p.changed_at DESC LIMIT 1),
           claimed AS (
               INSERT INTO broker_handovers AS h SELECT id, $4 FROM due
               ON CONFLICT (user_id) DO UPDATE SET retry_at = $4 WHERE h.retry_at <= $3 RETURNING user_id)
           SELECT id AS "id!", hash AS "hash!" FROM due JOIN claimed ON user_id = id"#,
        provider_id,
        spared,
        now,
        retry_at,
    );
    Ok(row.fetch_optional(conn).await?.map(|row| (row.id, row.hash)))
}

/// Forgets the attempt, and the password if the broker now has it.
pub async fn complete(conn: &mut Conn, user_id: &str, password_moved: bool) -> Result<()> {
    sqlx::query!(
        "WITH moved AS (DELETE FROM passwords WHERE user_id = $1 AND $2) DELETE FROM broker_handovers WHERE user_id = $1",
        user_id,
        password_moved,
    )
    .execute(conn)
    .await?;
    Ok(())
}
