//! Suspending, reactivating, terminating and purging: the operator, the API and the inbox all come here.
//!
//! Call these in a transaction that sees every workspace. A repeated call changes nothing and records nothing.

use keystead_core::events::Cause;
use keystead_core::events::accounts::UserDeactivated;
use keystead_core::events::workspaces::{MemberChanged, WorkspacePurged, WorkspaceStatusChanged};
use keystead_core::sessions::EndReason;
use keystead_core::tenancy::{Refusal, Tenant};
use keystead_core::workspaces::{Workspace, WorkspaceStatus};

use super::lock;
use crate::error::refuse;
use crate::{Conn, Result, Verdict, api_keys, declared, devices, events, grants, service_accounts, sessions};

/// Lasts until [`reactivate`], whatever happens to the workspace's resource.
pub async fn suspend(conn: &mut Conn, cause: &Cause, id: &str) -> Verdict<()> {
    set_hold(conn, cause, id, true).await
}

/// A workspace whose resource was deleted stays suspended until that is applied again.
pub async fn reactivate(conn: &mut Conn, cause: &Cause, id: &str) -> Verdict<()> {
    set_hold(conn, cause, id, false).await
}

async fn set_hold(conn: &mut Conn, cause: &Cause, id: &str, on_hold: bool) -> Verdict<()> {
    if refuse!(lock(conn, id).await?).status == WorkspaceStatus::Terminated {
        return Ok(Err(Refusal::Terminated));
    }
    let hold = sqlx::query!("UPDATE workspaces SET on_hold = $2 WHERE id = $1 AND on_hold <> $2", id, on_hold);
    hold.execute(&mut *conn).await?;
    settle(conn, cause, id).await
}

pub async fn is_on_hold(conn: &mut Conn, id: &str) -> Result<bool> {
    Ok(sqlx::query_scalar!("SELECT on_hold FROM workspaces WHERE id = $1", id).fetch_optional(conn).await?
        == Some(true))
}

/// Brings the status in line: a workspace is active unless it is on hold or its resource was deleted.
pub async fn settle(conn: &mut Conn, cause: &Cause, id: &str) -> Verdict<()> {
    let workspace = refuse!(lock(conn, id).await?);
    let closed = is_on_hold(conn, id).await? || resource_is_gone(conn, &workspace).await?;
    match (workspace.status, closed) {
        (WorkspaceStatus::Active, true) => close(conn, cause, id, WorkspaceStatus::Suspended).await?,
        (WorkspaceStatus::Suspended, false) => set_status(conn, cause, id, WorkspaceStatus::Active).await?,
        _ => {}
    }
    Ok(Ok(()))
}

pub async fn terminate(conn: &mut Conn, cause: &Cause, id: &str) -> Verdict<()> {
    if refuse!(lock(conn, id).await?).status == WorkspaceStatus::Terminated {
        return Ok(Ok(()));
    }
    close(conn, cause, id, WorkspaceStatus::Terminated).await?;
    api_keys::revoke_in_workspace(conn, cause, id).await?;
    service_accounts::revoke_in_workspace(conn, cause, id).await?;
    grants::end_all(conn, cause, Tenant::Workspace(id), None).await?;
    let members = sqlx::query_scalar!(
        "WITH declared AS (DELETE FROM invited_members WHERE workspace_id = $1),
              offered AS (DELETE FROM member_invitations WHERE workspace_id = $1)
         DELETE FROM members WHERE workspace_id = $1 RETURNING user_id",
        id,
    );
    let members = members.fetch_all(&mut *conn).await?;
    for user_id in members.iter().cloned() {
        events::record(conn, cause, &MemberChanged { workspace_id: id.into(), user_id, role: None }).await?;
    }
    deactivate_homeless(conn, cause, &members).await.map(Ok)
}

/// Removes a workspace with all that it holds, terminating it first. Its events stay, as the audit log.
pub async fn purge(conn: &mut Conn, cause: &Cause, id: &str) -> Verdict<()> {
    let workspace = refuse!(lock(conn, id).await?);
    if workspace.status == WorkspaceStatus::Active {
        return Ok(Err(Refusal::StillActive));
    }
    if let Some(owner) = &workspace.owner {
        // The operator would make it anew, empty and active.
        if !resource_is_gone(conn, &workspace).await? {
            return Ok(Err(Refusal::Declared(owner.clone())));
        }
        declared::forget(conn, owner).await?;
    }
    refuse!(terminate(conn, cause, id).await?);
    sqlx::query!("DELETE FROM workspaces WHERE id = $1", id).execute(&mut *conn).await?;
    events::record(conn, cause, &WorkspacePurged { workspace_id: id.into() }).await.map(Ok)
}

async fn resource_is_gone(conn: &mut Conn, workspace: &Workspace) -> Result<bool> {
    let Some(owner) = &workspace.owner else { return Ok(false) };
    declared::is_kept(conn, owner).await
}

/// What suspension and termination both do. The operator runs this too: `operator-role.sql` must allow it.
async fn close(conn: &mut Conn, cause: &Cause, id: &str, status: WorkspaceStatus) -> Result<()> {
    set_status(conn, cause, id, status).await?;
    let open = sqlx::query_scalar!(
        r#"SELECT id AS "id!" FROM sessions WHERE confined_to = $1 AND ended_at IS NULL
           UNION SELECT session_id FROM authorizations WHERE workspace_id = $1 AND revoked_at IS NULL"#,
        id,
    );
    let open = open.fetch_all(&mut *conn).await?;
    crate::clients::raise_generations(conn, None, Some(id), cause.at).await?;
    devices::revoke_in_workspace(conn, cause, id).await?;
    sessions::end(conn, cause, &open, EndReason::WorkspaceClosed).await
}

async fn set_status(conn: &mut Conn, cause: &Cause, id: &str, status: WorkspaceStatus) -> Result<()> {
    sqlx::query!("UPDATE workspaces SET status = $2 WHERE id = $1", id, status.to_string()).execute(&mut *conn).await?;
    events::record(conn, cause, &WorkspaceStatusChanged { workspace_id: id.into(), status }).await
}

/// A platform admin belongs to the platform, and a member of a suspended workspace still belongs there.
async fn deactivate_homeless(conn: &mut Conn, cause: &Cause, user_ids: &[String]) -> Result<()> {
    let homeless = sqlx::query_scalar!(
        "UPDATE users u SET status = 'suspended', updated_at = $2
         WHERE id = ANY($1) AND role <> 'admin' AND status NOT IN ('suspended', 'deleted')
           AND NOT EXISTS (SELECT FROM members WHERE user_id = u.id)
           AND NOT EXISTS (SELECT FROM agency_members WHERE user_id = u.id)
         RETURNING id",
        user_ids,
        cause.at,
    );
    for user_id in homeless.fetch_all(&mut *conn).await? {
        sessions::end_all(conn, cause, &user_id, None, EndReason::AccountClosed).await?;
        events::record(conn, cause, &UserDeactivated { user_id }).await?;
    }
    Ok(())
}
