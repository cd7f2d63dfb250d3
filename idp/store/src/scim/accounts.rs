//! What a directory may do to the accounts behind its users.

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::sessions::EndReason;
use keystead_core::users::Email;

use crate::{Conn, Result, authorizations, sessions};

/// The account that the workspace already knows under this address: a member's, a deleted entry's, or a login's.
pub async fn known(conn: &mut Conn, workspace_id: &str, email: &Email) -> Result<Option<String>> {
    let found = sqlx::query_scalar!(
        r#"SELECT id AS "id!" FROM (
               SELECT u.id, 1 AS rank FROM users u JOIN members m ON m.user_id = u.id
               WHERE m.workspace_id = $1 AND u.email = $2 AND u.email_verified_at IS NOT NULL
               UNION ALL SELECT user_id, 2 FROM scim_users s
               WHERE workspace_id = $1 AND email = $2
                 AND EXISTS (SELECT FROM stand_in_accounts a WHERE a.workspace_id = $1 AND a.user_id = s.user_id)
               UNION ALL SELECT user_id, 3 FROM identities WHERE workspace_id = $1 AND email = $2 AND email_verified
           ) found ORDER BY rank LIMIT 1"#,
        workspace_id,
        email.as_str(),
    );
    Ok(found.fetch_optional(conn).await?)
}

/// Whether the account is the workspace's alone: by its domain or for having no address, and with no place elsewhere.
pub async fn is_owned(conn: &mut Conn, workspace_id: &str, user_id: &str) -> Result<bool> {
    let owned = sqlx::query_scalar!(
        "SELECT id FROM users u WHERE id = $2 AND role <> 'admin' AND status <> 'deleted'
           AND (split_part(email, '@', 2) IN (SELECT domain FROM workspace_domains WHERE workspace_id = $1)
                OR EXISTS (SELECT FROM stand_in_accounts WHERE workspace_id = $1 AND user_id = $2))
           AND NOT EXISTS (SELECT FROM members WHERE user_id = $2 AND workspace_id <> $1)
           AND NOT EXISTS (SELECT FROM agency_members WHERE user_id = $2)",
        workspace_id,
        user_id,
    );
    Ok(owned.fetch_optional(conn).await?.is_some())
}

/// Whether the account can be entered by something that the workspace does not control, apart from its mailbox.
pub async fn has_own_credential(conn: &mut Conn, workspace_id: &str, user_id: &str, now: Timestamp) -> Result<bool> {
    let found = sqlx::query_scalar!(
        r#"SELECT EXISTS (SELECT FROM passwords WHERE user_id = $2)
               OR EXISTS (SELECT FROM factors WHERE user_id = $2)
               OR EXISTS (SELECT FROM identities WHERE user_id = $2 AND workspace_id IS DISTINCT FROM $1)
               OR EXISTS (SELECT FROM api_keys WHERE user_id = $2 AND workspace_id IS DISTINCT FROM $1
                            AND revoked_at IS NULL AND (expires_at IS NULL OR expires_at > $3)) AS "found!""#,
        workspace_id,
        user_id,
        now,
    );
    Ok(found.fetch_one(conn).await?)
}

/// Ends the sessions that the workspace's providers started, and the tokens that any other got for the workspace.
pub async fn shut_out(conn: &mut Conn, cause: &Cause, workspace_id: &str, user_id: &str) -> Result<()> {
    let confined =
        sqlx::query_scalar!("SELECT id FROM sessions WHERE user_id = $2 AND confined_to = $1", workspace_id, user_id);
    let confined = confined.fetch_all(&mut *conn).await?;
    sessions::end(conn, cause, &confined, EndReason::Revoked).await?;
    let granted = sqlx::query_scalar!(
        "SELECT a.id FROM authorizations a JOIN sessions s ON s.id = a.session_id
         WHERE s.user_id = $2 AND s.ended_at IS NULL AND a.workspace_id = $1 AND a.revoked_at IS NULL",
        workspace_id,
        user_id,
    );
    for id in granted.fetch_all(&mut *conn).await? {
        authorizations::revoke(conn, cause, &id, "revoked").await?;
    }
    Ok(())
}
