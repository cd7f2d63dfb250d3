//! Closing and reopening workspaces, for platform admins. These reach beyond the workspace, to sessions and accounts.

use keystead_core::workspaces::Workspace;
use keystead_store::workspaces::lifecycle;
use keystead_store::{self as store, Tx};
use tracing::instrument;

use super::{TenancyError, TenantAccess};
use crate::identity::sign_in::RecentSignInOrKey;

#[instrument(name = "lifecycle.suspend", level = "trace", skip_all)]
pub async fn suspend(access: &TenantAccess) -> Result<Workspace, TenancyError> {
    let mut tx = access.begin_on_platform().await?;
    lifecycle::suspend(&mut tx, access.cause(), access.id()).await??;
    commit(tx, access).await
}

#[instrument(name = "lifecycle.reactivate", level = "trace", skip_all)]
pub async fn reactivate(access: &TenantAccess) -> Result<Workspace, TenancyError> {
    let mut tx = access.begin_on_platform().await?;
    lifecycle::reactivate(&mut tx, access.cause(), access.id()).await??;
    commit(tx, access).await
}

#[instrument(name = "lifecycle.terminate", level = "trace", skip_all)]
pub async fn terminate(access: &TenantAccess, _: RecentSignInOrKey) -> Result<Workspace, TenancyError> {
    let mut tx = access.begin_on_platform().await?;
    lifecycle::terminate(&mut tx, access.cause(), access.id()).await??;
    commit(tx, access).await
}

#[instrument(name = "lifecycle.purge", level = "trace", skip_all)]
pub async fn purge(access: &TenantAccess, _: RecentSignInOrKey) -> Result<(), TenancyError> {
    let mut tx = access.begin_on_platform().await?;
    lifecycle::purge(&mut tx, access.cause(), access.id()).await??;
    Ok(tx.commit().await?)
}

/// Returns the workspace as the transaction leaves it.
async fn commit(mut tx: Tx, access: &TenantAccess) -> Result<Workspace, TenancyError> {
    let workspace = store::workspaces::find(&mut tx, access.id()).await?.ok_or(access.tenant().not_found())?;
    tx.commit().await?;
    Ok(workspace)
}
