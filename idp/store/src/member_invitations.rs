//! Offers to join a workspace or an agency. Making one never looks at accounts, so it cannot tell whether one exists.

use keystead_core::access::{MembershipKind, Principal, Role};
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::agencies::AgencyUpdated;
use keystead_core::events::workspaces::WorkspaceUpdated;
use keystead_core::ids::IdKind;
use keystead_core::membership;
use keystead_core::tenancy::{INVITATION_LIFETIME, MemberInvitation, Refusal, Tenant};
use keystead_core::users::Email;

use crate::error::{parse, refuse};
use crate::{Conn, Result, Verdict, events, members};

const NOT_FOUND: Refusal = Refusal::NotFound("invitation");

/// Inviting an address again renews its invitation. `by` is the role of whoever asks. Call it in a transaction.
pub async fn invite(
    conn: &mut Conn,
    cause: &Cause,
    tenant: Tenant<'_>,
    email: &Email,
    role: Role,
    by: Role,
) -> Verdict<MemberInvitation> {
    refuse!(membership::check_offer(tenant, by, role));
    refuse!(members::lock(conn, tenant).await?);
    let (workspace_id, agency_id) = members::ids(tenant);
    let id = sqlx::query_scalar!(
        "INSERT INTO member_invitations (id, workspace_id, agency_id, email, role, invited_by, expires_at)
         SELECT $1, $2, $3, $4, $5, $6, $7 WHERE NOT EXISTS (
             SELECT FROM (SELECT user_id FROM members WHERE workspace_id = $2
                          UNION ALL SELECT user_id FROM agency_members WHERE agency_id = $3) m
             JOIN users u ON u.id = m.user_id WHERE u.email = $4)
         ON CONFLICT (group_id, email) DO UPDATE SET role = $5, invited_by = $6, expires_at = $7
         RETURNING id",
        IdKind::Invitation.generate(),
        workspace_id,
        agency_id,
        email.as_str(),
        role.to_string(),
        cause.actor,
        cause.at + INVITATION_LIFETIME,
    );
    refuse!(id.fetch_optional(&mut *conn).await?.ok_or(Refusal::AlreadyMember));
    record(conn, cause, tenant).await?;
    Ok(select(conn, Some(tenant.id()), Some(email.as_str()), cause.at, "", 1).await?.pop().ok_or(NOT_FOUND))
}

pub async fn of_tenant(
    conn: &mut Conn,
    tenant: Tenant<'_>,
    now: Timestamp,
    after: &str,
    limit: i64,
) -> Result<Vec<MemberInvitation>> {
    select(conn, Some(tenant.id()), None, now, after, limit).await
}

#[doc(hidden)]
pub use of_tenant as of_group;

/// None for an address that is not verified, or in a confined session.
pub async fn of_user(
    conn: &mut Conn,
    principal: &Principal,
    now: Timestamp,
    after: &str,
    limit: i64,
) -> Result<Vec<MemberInvitation>> {
    let Some(email) = proven_email(principal) else { return Ok(Vec::new()) };
    select(conn, None, Some(email), now, after, limit).await
}

/// The invited user's answer. Call it in a transaction.
pub async fn answer(conn: &mut Conn, cause: &Cause, principal: &Principal, id: &str, accept: bool) -> Verdict<()> {
    let email = refuse!(proven_email(principal).ok_or(NOT_FOUND));
    let found = sqlx::query!(
        "SELECT group_id, agency_id FROM member_invitations WHERE id = $1 AND email = $2 AND expires_at > $3",
        id,
        email,
        cause.at,
    );
    let found = refuse!(found.fetch_optional(&mut *conn).await?.ok_or(NOT_FOUND));
    let tenant = Tenant::new(kind(&found.agency_id), &found.group_id);
    let role = refuse!(withdraw(conn, cause, tenant, id).await?);
    if accept { members::add(conn, cause, tenant, &principal.user.id, role).await } else { Ok(Ok(())) }
}

/// Returns the role that was on offer. Call it in a transaction.
pub async fn withdraw(conn: &mut Conn, cause: &Cause, tenant: Tenant<'_>, id: &str) -> Verdict<Role> {
    refuse!(members::lock(conn, tenant).await?);
    let role = sqlx::query_scalar!(
        "DELETE FROM member_invitations WHERE id = $1 AND group_id = $2 RETURNING role",
        id,
        tenant.id()
    );
    let role = refuse!(role.fetch_optional(&mut *conn).await?.ok_or(NOT_FOUND));
    record(conn, cause, tenant).await?;
    parse(&role).map(Ok)
}

/// Removes up to `batch` expired invitations, and returns how many.
pub async fn sweep(conn: &mut Conn, now: Timestamp, batch: i64) -> Result<u64> {
    let deleted = sqlx::query!(
        "DELETE FROM member_invitations WHERE id = ANY(ARRAY(
             SELECT id FROM member_invitations WHERE expires_at < $1 LIMIT $2 FOR UPDATE SKIP LOCKED))",
        now,
        batch,
    );
    Ok(deleted.execute(conn).await?.rows_affected())
}

fn proven_email(principal: &Principal) -> Option<&str> {
    let is_proven = principal.user.email_verified_at.is_some() && principal.require_unconfined().is_ok();
    is_proven.then_some(&principal.user.email)
}

fn kind(agency_id: &Option<String>) -> MembershipKind {
    if agency_id.is_some() { MembershipKind::Agency } else { MembershipKind::Workspace }
}

async fn select(
    conn: &mut Conn,
    group_id: Option<&str>,
    email: Option<&str>,
    now: Timestamp,
    after: &str,
    limit: i64,
) -> Result<Vec<MemberInvitation>> {
    let rows = sqlx::query!(
        r#"SELECT i.id, i.group_id, i.agency_id, coalesce(w.name, a.name) AS "name!", i.email, i.role, i.expires_at
           FROM member_invitations i
           LEFT JOIN workspaces w ON w.id = i.workspace_id LEFT JOIN agencies a ON a.id = i.agency_id
           WHERE (i.group_id = $1 OR i.email = $2) AND i.group_id = coalesce($1, i.group_id)
             AND i.email = coalesce($2, i.email) AND i.expires_at > $3 AND i.id > $4
           ORDER BY i.id LIMIT $5"#,
        group_id,
        email,
        now,
        after,
        limit,
    );
    let invitations = rows.fetch_all(conn).await?.into_iter().map(|row| {
        Ok(MemberInvitation {
            id: row.id,
            kind: kind(&row.agency_id),
            group_id: row.group_id,
            group_name: row.name,
            email: row.email,
            role: parse(&row.role)?,
            expires_at: row.expires_at,
        })
    });
    invitations.collect()
}

async fn record(conn: &mut Conn, cause: &Cause, tenant: Tenant<'_>) -> Result<()> {
    match tenant {
        Tenant::Workspace(id) => events::record(conn, cause, &WorkspaceUpdated { workspace_id: id.into() }).await,
        Tenant::Agency(id) => events::record(conn, cause, &AgencyUpdated { agency_id: id.into() }).await,
    }
}
