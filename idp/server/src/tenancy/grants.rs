//! Grants: an agency asks, a workspace approves, and either ends it.

use keystead_core::agencies::{Grant, GrantScope};
use keystead_core::tenancy::Right;
use keystead_store::grants;
use tracing::instrument;

use super::{TenancyError, TenantAccess};

#[instrument(name = "grants.request", level = "trace", skip_all)]
pub async fn request(agency: &TenantAccess, workspace_id: &str, scope: GrantScope) -> Result<Grant, TenancyError> {
    let mut tx = agency.begin(Right::Administer).await?;
    let grant = grants::request(&mut tx, agency.cause(), agency.id(), workspace_id, scope).await??;
    tx.commit().await?;
    Ok(grant)
}

/// `scope` is the one that the approver saw.
#[instrument(name = "grants.approve", level = "trace", skip_all)]
pub async fn approve(workspace: &TenantAccess, id: &str, scope: GrantScope) -> Result<Grant, TenancyError> {
    let mut tx = workspace.begin(Right::Administer).await?;
    let grant = grants::approve(&mut tx, workspace.cause(), workspace.id(), id, scope).await??;
    tx.commit().await?;
    Ok(grant)
}

/// Also turns down the request for one.
#[instrument(name = "grants.end", level = "trace", skip_all)]
pub async fn end(side: &TenantAccess, id: &str) -> Result<(), TenancyError> {
    let mut tx = side.begin(Right::Administer).await?;
    grants::end(&mut tx, side.cause(), side.tenant(), id).await??;
    Ok(tx.commit().await?)
}
