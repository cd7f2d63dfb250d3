//! Members whom a workspace has removed. A trigger on `members` records them, and forgets those who are added again.

use keystead_core::events::Cause;
use keystead_core::federation::Identity;
use keystead_core::users::User;
use keystead_core::workspaces::MemberRole;

use crate::error::parse_optional;
use crate::{Conn, Result};

/// Whether the account, the identity or the address of either was a removed member's.
pub async fn includes(conn: &mut Conn, workspace_id: &str, user: &User, identity: &Identity) -> Result<bool> {
    let found = sqlx::query_scalar!(
        r#"SELECT EXISTS (SELECT FROM removed_members WHERE workspace_id = $1 AND fingerprint IN (
               account_fingerprint($2), address_fingerprint($3), identity_fingerprint($4, $5), address_fingerprint($6)
           )) AS "found!""#,
        workspace_id,
        user.id,
        user.email,
        identity.issuer,
        identity.subject,
        identity.address().map(|email| email.to_string()),
    );
    Ok(found.fetch_one(conn).await?)
}

/// Spends the workspace's invitations to the verified addresses of the account and the identity, and returns the
/// lowest role on offer.
pub async fn take_invitation(
    conn: &mut Conn,
    cause: &Cause,
    workspace_id: &str,
    user: &User,
    identity: &Identity,
) -> Result<Option<MemberRole>> {
    let role = sqlx::query_scalar!(
        r#"WITH taken AS (
               DELETE FROM member_invitations
               WHERE group_id = $1 AND workspace_id = $1 AND email IN ($2, $3) AND expires_at > $4 RETURNING role)
           SELECT role AS "role!" FROM taken ORDER BY array_position('{member,admin,owner}'::text[], role) LIMIT 1"#,
        workspace_id,
        user.email_verified_at.map(|_| user.email.as_str()),
        identity.address().filter(|_| identity.email_verified).map(|email| email.to_string()),
        cause.at,
    );
    parse_optional(role.fetch_optional(conn).await?)
}
