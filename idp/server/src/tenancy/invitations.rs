//! Inviting someone to a workspace or an agency, and their answer.

use keystead_core::access::{Principal, Role};
use keystead_core::events::Cause;
use keystead_core::tenancy::{MemberInvitation, Right};
use keystead_store::member_invitations;
use tracing::instrument;

use super::{TenancyError, TenantAccess};
use crate::base::paging::{Paged, Paging};
use crate::identity::IdentityService;
use crate::identity::abuse::limits;

#[instrument(name = "invitations.list", level = "trace", skip_all)]
pub async fn list(access: &TenantAccess, paging: &Paging) -> Result<Paged<MemberInvitation>, TenancyError> {
    let mut tx = access.begin(Right::Administer).await?;
    let now = access.cause().at;
    let open = member_invitations::of_tenant(&mut tx, access.tenant(), now, paging.after(), paging.fetch()).await?;
    Ok(paging.page(open, |invitation| invitation.id.clone()))
}

#[instrument(name = "invitations.invite", level = "trace", skip_all)]
pub async fn invite(
    service: &IdentityService,
    access: &TenantAccess,
    email: &str,
    role: Role,
) -> Result<MemberInvitation, TenancyError> {
    let cause = access.cause();
    let mut tx = access.begin(Right::Administer).await?;
    let email = email.parse().map_err(TenancyError::InvalidEmail)?;
    if !access.is_platform_admin() {
        limits::count_invitation(service, &mut tx, &cause.actor).await?;
    }
    let invitation = member_invitations::invite(&mut tx, cause, access.tenant(), &email, role, access.role()).await??;
    tx.commit().await?;
    Ok(invitation)
}

#[instrument(name = "invitations.withdraw", level = "trace", skip_all)]
pub async fn withdraw(access: &TenantAccess, id: &str) -> Result<(), TenancyError> {
    let mut tx = access.begin(Right::Administer).await?;
    member_invitations::withdraw(&mut tx, access.cause(), access.tenant(), id).await??;
    Ok(tx.commit().await?)
}

#[instrument(name = "invitations.answer", level = "trace", skip_all)]
pub async fn answer(
    service: &IdentityService,
    cause: &Cause,
    invited: &Principal,
    id: &str,
    accept: bool,
) -> Result<(), TenancyError> {
    let mut tx = service.store.begin().await?;
    member_invitations::answer(&mut tx, cause, invited, id, accept).await??;
    Ok(tx.commit().await?)
}
