//! Links between accounts and upstream identities, and the memberships that follow from them.

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::providers::{IdentityLinked, IdentitySuspended, IdentityUnlinked};
use keystead_core::federation::linking::{LinkState, Origin};
use keystead_core::federation::{Identity, groups};
use keystead_core::providers::Provider;
use keystead_core::users::{Email, User};
use sqlx::types::Json;

use crate::error::parse_optional;
use crate::{Conn, Result, events, scim, users};

/// A way in to an account, as its user sees it.
#[derive(Clone, Debug)]
pub struct Link {
    pub provider_id: String,
    pub provider_name: String,
    pub issuer: String,
    pub subject: String,
    /// The address that the provider last gave.
    pub email: Option<String>,
    pub created_at: Timestamp,
    pub last_login_at: Timestamp,
    /// It signs nobody in until its user confirms it.
    pub needs_confirmation: bool,
}

pub async fn list(conn: &mut Conn, user_id: &str) -> Result<Vec<Link>> {
    let rows = sqlx::query!(
        r#"SELECT i.provider_id, coalesce(p.settings ->> 'displayName', p.id) AS "provider_name!", i.issuer, i.subject,
                  i.email, i.created_at, i.last_login_at, i.workspace_id, i.origin, i.suspended_at
           FROM identities i JOIN providers p ON p.id = i.provider_id WHERE i.user_id = $1 ORDER BY i.created_at"#,
        user_id,
    );
    let mut links = Vec::new();
    for row in rows.fetch_all(&mut *conn).await? {
        let origin = parse_optional(row.origin)?;
        links.push(Link {
            needs_confirmation: row.suspended_at.is_some()
                || is_doubtful(conn, origin, row.workspace_id.as_deref(), user_id).await?,
            provider_id: row.provider_id,
            provider_name: row.provider_name,
            issuer: row.issuer,
            subject: row.subject,
            email: row.email,
            created_at: row.created_at,
            last_login_at: row.last_login_at,
        });
    }
    Ok(links)
}

/// An earlier release let a workspace's provider link itself to accounts that the workspace does not own.
async fn is_doubtful(
    conn: &mut Conn,
    origin: Option<Origin>,
    workspace_id: Option<&str>,
    user_id: &str,
) -> Result<bool> {
    match (origin, workspace_id) {
        (None, Some(workspace_id)) => Ok(!scim::accounts::is_owned(conn, workspace_id, user_id).await?),
        _ => Ok(false),
    }
}

/// Stops the links that someone who held the user's credentials may have made. The caller ends the user's sessions.
pub async fn suspend_after_reset(conn: &mut Conn, cause: &Cause, user_id: &str) -> Result<()> {
    // By `updated_at`, a login that is under way finds out.
    let suspended = sqlx::query_scalar!(
        "WITH touched AS (UPDATE users SET updated_at = $2 WHERE id = $1)
         UPDATE identities SET suspended_at = $2
         WHERE user_id = $1 AND suspended_at IS NULL AND (origin IS NULL OR origin = 'user') RETURNING provider_id",
        user_id,
        cause.at,
    );
    for provider_id in suspended.fetch_all(&mut *conn).await? {
        events::record(conn, cause, &IdentitySuspended { user_id: user_id.into(), provider_id }).await?;
    }
    Ok(())
}

/// Removes the user's links to a provider. Returns false if there was none.
pub async fn unlink(conn: &mut Conn, cause: &Cause, user_id: &str, provider_id: &str) -> Result<bool> {
    bar_removed(conn, user_id, Some(provider_id)).await?;
    let removed = sqlx::query_scalar!(
        "DELETE FROM identities WHERE user_id = $1 AND provider_id = $2 RETURNING workspace_id",
        user_id,
        provider_id,
    );
    let removed = removed.fetch_all(&mut *conn).await?;
    for workspace_id in removed.iter().flatten() {
        refresh_groups(conn, workspace_id, &[user_id.to_owned()]).await?;
    }
    if !removed.is_empty() {
        let event = IdentityUnlinked { user_id: user_id.into(), provider_id: provider_id.into() };
        events::record(conn, cause, &event).await?;
    }
    Ok(!removed.is_empty())
}

/// Remembers the identities by which the user came into workspaces that they have been removed from. Call it before a
/// link ends, since only the link tells their next login from a first one. Those of the provider `unlinked` are
/// remembered in any case: the user may be removed later.
pub(crate) async fn bar_removed(conn: &mut Conn, user_id: &str, unlinked: Option<&str>) -> Result<()> {
    sqlx::query!(
        "INSERT INTO barred_identities SELECT workspace_id, known
         FROM identities i, unnest(ARRAY[identity_fingerprint(issuer, subject), address_fingerprint(email)]) known
         WHERE user_id = $1 AND workspace_id IS NOT NULL AND known IS NOT NULL
           AND (provider_id = $2 OR NOT EXISTS (SELECT FROM members WHERE workspace_id = i.workspace_id AND user_id = $1))
         ON CONFLICT DO NOTHING",
        user_id,
        unlinked,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Returns whether the identity or its address was barred. A login that is refused rolls this back.
pub async fn lift_bar(conn: &mut Conn, workspace_id: &str, identity: &Identity) -> Result<bool> {
    let lifted = sqlx::query!(
        "DELETE FROM barred_identities
         WHERE workspace_id = $1 AND fingerprint IN (identity_fingerprint($2, $3), address_fingerprint($4))",
        workspace_id,
        identity.issuer,
        identity.subject,
        identity.address().map(|email| email.to_string()),
    );
    Ok(lifted.execute(conn).await?.rows_affected() > 0)
}

/// The linked account, whatever the link's state. It locks as [`lock_link`] does.
pub async fn lock(conn: &mut Conn, provider: &Provider, identity: &Identity) -> Result<Option<User>> {
    Ok(lock_link(conn, provider, identity).await?.map(|link| link.user))
}

/// Other logins of the identity wait for this transaction, so two first ones make one account.
pub async fn lock_link(conn: &mut Conn, provider: &Provider, identity: &Identity) -> Result<Option<LinkState>> {
    sqlx::query!("SELECT pg_advisory_xact_lock(hashtext($1), hashtext($2))", provider.id, identity.subject)
        .execute(&mut *conn)
        .await?;
    let row = sqlx::query!(
        r#"SELECT to_json(u) AS "user!: Json<User>", origin, suspended_at FROM identities i JOIN users u ON u.id = i.user_id
           WHERE provider_id = $1 AND issuer = $2 AND subject = $3 AND workspace_id IS NOT DISTINCT FROM $4"#,
        provider.id,
        identity.issuer,
        identity.subject,
        provider.workspace_id,
    );
    let Some(row) = row.fetch_optional(&mut *conn).await? else { return Ok(None) };
    let user = row.user.0;
    let origin = parse_optional(row.origin)?;
    let needs_confirmation =
        row.suspended_at.is_some() || is_doubtful(conn, origin, provider.workspace_id.as_deref(), &user.id).await?;
    Ok(Some(LinkState { user, origin, needs_confirmation }))
}

/// Makes a link that its user has confirmed.
pub async fn link(
    conn: &mut Conn,
    cause: &Cause,
    provider: &Provider,
    identity: &Identity,
    user_id: &str,
) -> Result<()> {
    link_as(conn, cause, provider, identity, user_id, Origin::User).await
}

/// Makes the link, or renews one that needed confirmation.
pub async fn link_as(
    conn: &mut Conn,
    cause: &Cause,
    provider: &Provider,
    identity: &Identity,
    user_id: &str,
    origin: Origin,
) -> Result<()> {
    sqlx::query!(
        "INSERT INTO identities (provider_id, issuer, subject, user_id, workspace_id, created_at, last_login_at, origin)
         VALUES ($1, $2, $3, $4, $5, $6, $6, $7)
         ON CONFLICT (provider_id, issuer, subject)
         DO UPDATE SET user_id = $4, workspace_id = $5, created_at = $6, groups = '{}', origin = $7, suspended_at = NULL",
        provider.id,
        identity.issuer,
        identity.subject,
        user_id,
        provider.workspace_id,
        cause.at,
        origin.to_string(),
    )
    .execute(&mut *conn)
    .await?;
    events::record(conn, cause, &IdentityLinked { user_id: user_id.into(), provider_id: provider.id.clone() }).await
}

pub async fn note_login(conn: &mut Conn, provider_id: &str, identity: &Identity, now: Timestamp) -> Result<()> {
    let groups = identity.groups.as_deref().map(groups::to_keep);
    sqlx::query!(
        "UPDATE identities SET email = $4, email_verified = $7, groups = coalesce($5, groups), last_login_at = $6
         WHERE provider_id = $1 AND issuer = $2 AND subject = $3",
        provider_id,
        identity.issuer,
        identity.subject,
        identity.address().map(|email| email.to_string()),
        groups.as_deref(),
        now,
        identity.email_verified,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// The workspace that owns the address's domain.
pub async fn domain_owner(conn: &mut Conn, email: &Email) -> Result<Option<String>> {
    let owner = sqlx::query_scalar!("SELECT workspace_id FROM workspace_domains WHERE domain = $1", email.domain());
    Ok(owner.fetch_optional(conn).await?)
}

/// Gives an unfinished registration to the address's proven owner. Whoever began it may be someone else, so a
/// password chosen before the address was verified goes.
pub async fn finish_registration(conn: &mut Conn, cause: &Cause, user_id: &str) -> Result<()> {
    sqlx::query!(
        "WITH unproven AS (
             DELETE FROM passwords p USING users u WHERE u.id = $1 AND p.user_id = u.id AND u.email_verified_at IS NULL)
         UPDATE users SET status = 'active', email_verified_at = coalesce(email_verified_at, $2), waitlisted_at = NULL,
                          updated_at = $2
         WHERE id = $1 AND status IN ('created', 'awaiting_password')",
        user_id,
        cause.at,
    )
    .execute(&mut *conn)
    .await?;
    users::accept_memberships(conn, cause, user_id).await
}

/// Sets members' groups to all that the workspace's providers and directory give. Returns how many are members.
pub async fn refresh_groups(conn: &mut Conn, workspace_id: &str, user_ids: &[String]) -> Result<u64> {
    let updated = sqlx::query!(
        "UPDATE members m SET groups = ARRAY(
             SELECT unnest(groups) FROM identities WHERE workspace_id = $1 AND user_id = m.user_id
             UNION
             SELECT g.display_name FROM scim_users u
             JOIN scim_group_members x ON x.workspace_id = $1 AND x.scim_user_id = u.id
             JOIN scim_groups g ON g.workspace_id = $1 AND g.id = x.group_id
             WHERE u.workspace_id = $1 AND u.user_id = m.user_id
             ORDER BY 1)
         WHERE workspace_id = $1 AND user_id = ANY($2)",
        workspace_id,
        user_ids,
    );
    Ok(updated.execute(conn).await?.rows_affected())
}

/// The account that the workspace's directory made for an address that it could not claim. Never anyone's own
/// account: the directory can write any address into any of its entries.
pub async fn provisioned(conn: &mut Conn, workspace_id: &str, email: &Email) -> Result<Option<User>> {
    let user = sqlx::query_scalar!(
        r#"SELECT to_json(u) AS "user!: Json<User>" FROM scim_users s JOIN users u ON u.id = s.user_id
           JOIN stand_in_accounts a ON a.workspace_id = s.workspace_id AND a.user_id = s.user_id
           WHERE s.workspace_id = $1 AND s.email = $2 ORDER BY s.deleted_at DESC, s.created_at LIMIT 1"#,
        workspace_id,
        email.as_str(),
    );
    Ok(user.fetch_optional(conn).await?.map(|user| user.0))
}

/// Whether the workspace's directory has deactivated or deleted the user. It cannot until this transaction ends.
pub async fn is_deprovisioned(conn: &mut Conn, workspace_id: &str, user_id: &str) -> Result<bool> {
    let active = sqlx::query_scalar!(
        "SELECT active FROM scim_users WHERE workspace_id = $1 AND user_id = $2 FOR SHARE",
        workspace_id,
        user_id,
    );
    Ok(active.fetch_optional(conn).await? == Some(false))
}
