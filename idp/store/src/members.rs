//! The members of workspaces and agencies. Call what writes in a transaction.

use keystead_core::access::{Membership, Role};
use keystead_core::events::Cause;
use keystead_core::events::agencies::AgencyMemberChanged;
use keystead_core::events::workspaces::MemberChanged;
use keystead_core::membership::{self, Facts, Step};
use keystead_core::tenancy::{Member, Refusal, Tenant};
use keystead_core::users::UserStatus;
use keystead_core::workspaces::WorkspaceStatus;
use sqlx::types::Json;

use crate::error::{parse, parse_optional, refuse};
use crate::{Conn, Result, Verdict, agencies, events, users, workspaces};

/// The workspace's id and the agency's, of which one is set.
pub(crate) fn ids(tenant: Tenant<'_>) -> (Option<&str>, Option<&str>) {
    match tenant {
        Tenant::Workspace(id) => (Some(id), None),
        Tenant::Agency(id) => (None, Some(id)),
    }
}

pub async fn list(conn: &mut Conn, tenant: Tenant<'_>, after: &str, limit: i64) -> Result<Vec<Member>> {
    select(conn, tenant, None, after, limit).await
}

pub async fn find(conn: &mut Conn, tenant: Tenant<'_>, user_id: &str) -> Verdict<Member> {
    Ok(select(conn, tenant, Some(user_id), "", 1).await?.pop().ok_or(Refusal::NotFound("member")))
}

async fn select(
    conn: &mut Conn,
    tenant: Tenant<'_>,
    only: Option<&str>,
    after: &str,
    limit: i64,
) -> Result<Vec<Member>> {
    let (workspace_id, agency_id) = ids(tenant);
    let rows = sqlx::query!(
        r#"SELECT u.id, u.email, u.name, m.role AS "role!", m.declared AS "declared!"
           FROM (SELECT user_id, role, declared FROM members WHERE workspace_id = $1
                 UNION ALL SELECT user_id, role, false FROM agency_members WHERE agency_id = $2) m
           JOIN users u ON u.id = m.user_id
           WHERE ($3::text IS NULL OR m.user_id = $3) AND m.user_id > $4 ORDER BY m.user_id LIMIT $5"#,
        workspace_id,
        agency_id,
        only,
        after,
        limit,
    );
    let members = rows.fetch_all(conn).await?.into_iter().map(|row| {
        Ok(Member {
            user_id: row.id,
            email: row.email,
            name: row.name,
            role: parse(&row.role)?,
            declared: row.declared,
        })
    });
    members.collect()
}

/// Everywhere that a user can act, whatever their sessions reach.
pub async fn of_user(conn: &mut Conn, user_id: &str) -> Result<Vec<Membership>> {
    let rows = sqlx::query_scalar!(
        r#"SELECT to_json(m) AS "membership!: Json<Membership>" FROM memberships m WHERE user_id = $1
           ORDER BY created_at, id"#,
        user_id,
    );
    Ok(rows.fetch_all(conn).await?.into_iter().map(|membership| membership.0).collect())
}

/// Makes a member at once, so the user must have agreed, or a platform admin decided. A member keeps their role.
pub async fn add(conn: &mut Conn, cause: &Cause, tenant: Tenant<'_>, user_id: &str, role: Role) -> Verdict<()> {
    refuse!(tenant.check_role(role));
    refuse!(lock(conn, tenant).await?);
    let user = users::find(conn, user_id).await?.filter(|user| user.status != UserStatus::Deleted);
    refuse!(user.ok_or(Refusal::NotFound("user")));
    if find(conn, tenant, user_id).await?.is_err() {
        write(conn, cause, tenant, user_id, Some(role)).await?;
    }
    Ok(Ok(()))
}

/// Gives a member another role, or with none removes them. `by` is the role of whoever asks.
pub async fn change(
    conn: &mut Conn,
    cause: &Cause,
    tenant: Tenant<'_>,
    user_id: &str,
    role: Option<Role>,
    by: Role,
) -> Verdict<()> {
    refuse!(lock(conn, tenant).await?);
    let member = refuse!(find(conn, tenant, user_id).await?);
    let workspace = if member.declared { workspaces::find(conn, tenant.id()).await? } else { None };
    let facts = Facts {
        tenant,
        by,
        is_own: cause.actor == user_id,
        current: member.role,
        wanted: role,
        declared_by: workspace.and_then(|workspace| workspace.owner),
        is_last_in_charge: member.role == tenant.role_in_charge() && count(conn, tenant, member.role).await? == 1,
    };
    match refuse!(membership::decide(facts)) {
        Step::Keep => {}
        Step::Assign(role) => write(conn, cause, tenant, user_id, Some(role)).await?,
        Step::Remove => write(conn, cause, tenant, user_id, None).await?,
    }
    Ok(Ok(()))
}

/// Whether a workspace or an agency has nobody else in charge. That holds until the transaction ends.
pub async fn is_last_in_charge(conn: &mut Conn, user_id: &str) -> Result<bool> {
    let tenants = sqlx::query!(
        r#"SELECT workspace_id AS "id!", false AS "is_agency!" FROM members WHERE user_id = $1 AND role = 'owner'
           UNION ALL SELECT agency_id, true FROM agency_members WHERE user_id = $1 AND role = 'admin' ORDER BY 1"#,
        user_id
    );
    for row in tenants.fetch_all(&mut *conn).await? {
        let tenant = if row.is_agency { Tenant::Agency(&row.id) } else { Tenant::Workspace(&row.id) };
        if lock(conn, tenant).await?.is_ok() && count(conn, tenant, tenant.role_in_charge()).await? == 1 {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Refuses unless the user still has `role`, which then cannot change until the transaction ends.
pub async fn lock_role(conn: &mut Conn, tenant: Tenant<'_>, user_id: &str, role: Role) -> Verdict<()> {
    refuse!(lock(conn, tenant).await?);
    let member = refuse!(find(conn, tenant, user_id).await?.map_err(|_| tenant.not_found()));
    // An owner acts as an admin through a provider that may make no owner.
    let has_role = member.role == role || (member.role, role) == (Role::Owner, Role::Admin);
    Ok(if has_role { Ok(()) } else { Err(Refusal::RoleTooLow) })
}

#[doc(hidden)]
pub use lock_role as hold_role;

/// Makes changes to the tenant take turns, and returns its name.
pub(crate) async fn lock(conn: &mut Conn, tenant: Tenant<'_>) -> Verdict<String> {
    Ok(match tenant {
        Tenant::Workspace(id) => workspaces::lock(conn, id).await?.and_then(|workspace| match workspace.status {
            WorkspaceStatus::Terminated => Err(Refusal::Terminated),
            WorkspaceStatus::Active | WorkspaceStatus::Suspended => Ok(workspace.name),
        }),
        Tenant::Agency(id) => agencies::lock(conn, id).await?.map(|agency| agency.name),
    })
}

async fn count(conn: &mut Conn, tenant: Tenant<'_>, role: Role) -> Result<i64> {
    let (workspace_id, agency_id) = ids(tenant);
    let count = sqlx::query_scalar!(
        r#"SELECT (SELECT count(*) FROM members WHERE workspace_id = $1 AND role = $3)
                + (SELECT count(*) FROM agency_members WHERE agency_id = $2 AND role = $3) AS "count!""#,
        workspace_id,
        agency_id,
        role.to_string(),
    );
    Ok(count.fetch_one(conn).await?)
}

async fn write(conn: &mut Conn, cause: &Cause, tenant: Tenant<'_>, user_id: &str, role: Option<Role>) -> Result<()> {
    let name = role.map(|role| role.to_string());
    let statement = match (tenant, &name) {
        (Tenant::Workspace(id), Some(role)) => sqlx::query!(
            "INSERT INTO members (workspace_id, user_id, role, created_at) VALUES ($1, $2, $3, $4)
             ON CONFLICT (workspace_id, user_id) DO UPDATE SET role = $3",
            id,
            user_id,
            role,
            cause.at,
        ),
        (Tenant::Agency(id), Some(role)) => sqlx::query!(
            "INSERT INTO agency_members (agency_id, user_id, role, created_at) VALUES ($1, $2, $3, $4)
             ON CONFLICT (agency_id, user_id) DO UPDATE SET role = $3",
            id,
            user_id,
            role,
            cause.at,
        ),
        (Tenant::Workspace(id), None) => {
            sqlx::query!("DELETE FROM members WHERE workspace_id = $1 AND user_id = $2", id, user_id)
        }
        (Tenant::Agency(id), None) => {
            sqlx::query!("DELETE FROM agency_members WHERE agency_id = $1 AND user_id = $2", id, user_id)
        }
    };
    statement.execute(&mut *conn).await?;
    let user_id = user_id.into();
    match tenant {
        Tenant::Workspace(id) => {
            let event = MemberChanged { workspace_id: id.into(), user_id, role: parse_optional(name)? };
            events::record(conn, cause, &event).await
        }
        Tenant::Agency(id) => {
            events::record(conn, cause, &AgencyMemberChanged { agency_id: id.into(), user_id, role }).await
        }
    }
}
