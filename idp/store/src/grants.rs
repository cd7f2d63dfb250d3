//! What agencies may do in workspaces. Call what writes in a transaction.

use keystead_core::agencies::{Grant, GrantScope, GrantStatus};
use keystead_core::events::Cause;
use keystead_core::events::agencies::{GrantApproved, GrantEnded, GrantNarrowed, GrantRequested};
use keystead_core::ids::IdKind;
use keystead_core::tenancy::{Refusal, Tenant};
use keystead_core::workspaces::WorkspaceStatus;

use crate::error::{parse_optional, refuse};
use crate::{Conn, Result, Verdict, agencies, events, members, workspaces};

const NOT_FOUND: Refusal = Refusal::NotFound("grant");

/// Asks for a scope. Asking again for the same changes nothing.
pub async fn request(
    conn: &mut Conn,
    cause: &Cause,
    agency_id: &str,
    workspace_id: &str,
    scope: GrantScope,
) -> Verdict<Grant> {
    refuse!(agencies::lock(conn, agency_id).await?);
    if refuse!(workspaces::lock(conn, workspace_id).await?).status != WorkspaceStatus::Active {
        return Ok(Err(Refusal::NotFound("workspace")));
    }
    let before = sqlx::query!(
        "SELECT id, scope, requested_scope FROM grants WHERE agency_id = $1 AND workspace_id = $2 FOR UPDATE",
        agency_id,
        workspace_id,
    );
    let (id, before) = match before.fetch_optional(&mut *conn).await? {
        Some(row) => (row.id, (parse_optional(row.scope)?, parse_optional(row.requested_scope)?)),
        None => (IdKind::Grant.generate(), (None, None)),
    };
    let (approved, requested) = scope.asked(before.0);
    if (approved, requested) != before {
        sqlx::query!(
            "INSERT INTO grants (id, agency_id, workspace_id, scope, requested_scope, created_at)
             VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (id) DO UPDATE SET scope = $4, requested_scope = $5",
            id,
            agency_id,
            workspace_id,
            approved.map(|scope| scope.to_string()),
            requested.map(|scope| scope.to_string()),
            cause.at,
        )
        .execute(&mut *conn)
        .await?;
        let (grant_id, agency_id, workspace_id) = (id.clone(), agency_id.into(), workspace_id.into());
        match requested {
            Some(_) => {
                events::record(conn, cause, &GrantRequested { grant_id, agency_id, workspace_id, scope }).await?
            }
            None => events::record(conn, cause, &GrantNarrowed { grant_id, agency_id, workspace_id, scope }).await?,
        }
    }
    find(conn, Tenant::Agency(agency_id), &id).await
}

/// The approver names the scope that they saw, so that an agency cannot raise it just before.
pub async fn approve(
    conn: &mut Conn,
    cause: &Cause,
    workspace_id: &str,
    id: &str,
    scope: GrantScope,
) -> Verdict<Grant> {
    let approved = sqlx::query_scalar!(
        "UPDATE grants SET scope = $3, requested_scope = NULL
         WHERE id = $1 AND workspace_id = $2 AND requested_scope = $3 RETURNING agency_id",
        id,
        workspace_id,
        scope.to_string(),
    );
    if let Some(agency_id) = approved.fetch_optional(&mut *conn).await? {
        let event = GrantApproved { grant_id: id.into(), agency_id, workspace_id: workspace_id.into(), scope };
        events::record(conn, cause, &event).await?;
    }
    let grant = refuse!(find(conn, Tenant::Workspace(workspace_id), id).await?);
    Ok(if grant.scope == Some(scope) { Ok(grant) } else { Err(Refusal::NotRequested) })
}

/// Either side can end a grant, or a request for one.
pub async fn end(conn: &mut Conn, cause: &Cause, side: Tenant<'_>, id: &str) -> Verdict<()> {
    Ok(if end_all(conn, cause, side, Some(id)).await? == 0 { Err(NOT_FOUND) } else { Ok(()) })
}

pub(crate) async fn end_all(conn: &mut Conn, cause: &Cause, side: Tenant<'_>, only: Option<&str>) -> Result<usize> {
    let (workspace_id, agency_id) = members::ids(side);
    let ended = sqlx::query_as!(
        GrantEnded,
        "DELETE FROM grants WHERE (workspace_id = $1 OR agency_id = $2) AND id = coalesce($3, id)
         RETURNING id AS grant_id, agency_id, workspace_id",
        workspace_id,
        agency_id,
        only,
    );
    let ended = ended.fetch_all(&mut *conn).await?;
    for event in &ended {
        events::record(conn, cause, event).await?;
    }
    Ok(ended.len())
}

/// One side's grants and requests, by id.
pub async fn list(conn: &mut Conn, side: Tenant<'_>, after: &str, limit: i64) -> Result<Vec<Grant>> {
    select(conn, side, None, false, after, limit).await
}

/// Those of an agency's grants that give access now, by id.
pub async fn active(conn: &mut Conn, agency_id: &str, after: &str, limit: i64) -> Result<Vec<Grant>> {
    select(conn, Tenant::Agency(agency_id), None, true, after, limit).await
}

async fn find(conn: &mut Conn, side: Tenant<'_>, id: &str) -> Verdict<Grant> {
    Ok(select(conn, side, Some(id), false, "", 1).await?.pop().ok_or(NOT_FOUND))
}

async fn select(
    conn: &mut Conn,
    side: Tenant<'_>,
    only: Option<&str>,
    only_active: bool,
    after: &str,
    limit: i64,
) -> Result<Vec<Grant>> {
    let (workspace_id, agency_id) = members::ids(side);
    let rows = sqlx::query!(
        "SELECT g.id, g.agency_id, a.name AS agency_name, g.workspace_id, w.name, g.scope, g.requested_scope
         FROM grants g JOIN agencies a ON a.id = g.agency_id JOIN workspaces w ON w.id = g.workspace_id
         WHERE (g.workspace_id = $1 OR g.agency_id = $2) AND g.id = coalesce($3, g.id) AND g.id > $5
           AND (NOT $4 OR g.scope IS NOT NULL AND w.status = 'active')
         ORDER BY g.id LIMIT $6",
        workspace_id,
        agency_id,
        only,
        only_active,
        after,
        limit,
    );
    let grants = rows.fetch_all(conn).await?.into_iter().map(|row| {
        Ok(Grant {
            id: row.id,
            agency_id: row.agency_id,
            agency_name: row.agency_name,
            workspace_id: row.workspace_id,
            workspace_name: row.scope.is_some().then_some(row.name),
            status: if row.scope.is_some() { GrantStatus::Active } else { GrantStatus::Pending },
            scope: parse_optional(row.scope)?,
            requested_scope: parse_optional(row.requested_scope)?,
        })
    });
    grants.collect()
}
