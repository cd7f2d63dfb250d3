//! The members of a workspace or an agency.

use keystead_core::access::Role;
use keystead_core::tenancy::{Member, Right};
use keystead_store::{Tx, members};
use tracing::instrument;

use super::{TenancyError, TenantAccess};
use crate::base::paging::{Paged, Paging};

#[instrument(name = "members.list", level = "trace", skip_all)]
pub async fn list(access: &TenantAccess, paging: &Paging) -> Result<Paged<Member>, TenancyError> {
    let mut tx = access.begin(Right::Belong).await?;
    let members = members::list(&mut tx, access.tenant(), paging.after(), paging.fetch()).await?;
    Ok(paging.page(members, |member| member.user_id.clone()))
}

/// Makes a member without their consent, which only a platform admin may, or changes a member's role.
#[instrument(name = "members.put", level = "trace", skip_all)]
pub async fn put(access: &TenantAccess, user_id: &str, role: Role) -> Result<Member, TenancyError> {
    access.require_platform_admin()?;
    let mut tx = access.begin(Right::Administer).await?;
    members::add(&mut tx, access.cause(), access.tenant(), user_id, role).await??;
    assign(tx, access, user_id, role).await
}

#[instrument(name = "members.set_role", level = "trace", skip_all)]
pub async fn set_role(access: &TenantAccess, user_id: &str, role: Role) -> Result<Member, TenancyError> {
    assign(access.begin(Right::Administer).await?, access, user_id, role).await
}

/// Any member may remove themselves.
#[instrument(name = "members.remove", level = "trace", skip_all)]
pub async fn remove(access: &TenantAccess, user_id: &str) -> Result<(), TenancyError> {
    let mut tx = access.begin(Right::Belong).await?;
    members::change(&mut tx, access.cause(), access.tenant(), user_id, None, access.role()).await??;
    Ok(tx.commit().await?)
}

async fn assign(mut tx: Tx, access: &TenantAccess, user_id: &str, role: Role) -> Result<Member, TenancyError> {
    members::change(&mut tx, access.cause(), access.tenant(), user_id, Some(role), access.role()).await??;
    let member = members::find(&mut tx, access.tenant(), user_id).await??;
    tx.commit().await?;
    Ok(member)
}
