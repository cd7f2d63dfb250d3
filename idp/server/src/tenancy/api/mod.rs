//! Workspaces and agencies over the JSON API, for their members and for platform admins.

mod agencies;
mod grants;
mod invitations;
mod lifecycle;
mod members;
pub mod prefix;
mod workspaces;

use keystead_core::access::MembershipKind::{Agency, Workspace};
use keystead_core::tenancy::Refusal;
use prefix::TenantPrefix;
use utoipa_axum::router::OpenApiRouter;

use crate::App;
use crate::api::ApiError;
use crate::tenancy::TenancyError;

pub fn routes() -> OpenApiRouter<App> {
    let shared = || members::routes().merge(invitations::of_tenant()).merge(grants::of_either_side());
    let workspace = || shared().merge(workspaces::of_one());
    let agency = || shared().merge(agencies::of_one());
    let admins_workspace = workspace().merge(members::for_admins()).merge(lifecycle::routes());
    OpenApiRouter::new()
        .merge(workspaces::routes())
        .merge(agencies::routes())
        .merge(invitations::of_user())
        .merge(TenantPrefix::Member(Workspace).nest(workspace().merge(grants::of_workspace())))
        .merge(TenantPrefix::Member(Agency).nest(agency().merge(grants::of_agency())))
        .merge(TenantPrefix::Admin(Workspace).nest(admins_workspace))
        .merge(TenantPrefix::Admin(Agency).nest(agency().merge(members::for_admins())))
}

impl From<TenancyError> for ApiError {
    fn from(error: TenancyError) -> Self {
        match error {
            TenancyError::Refused(refusal) => refusal.into(),
            TenancyError::InvalidEmail(problem) => Self::invalid_field("email", problem),
            TenancyError::Account(error) => error.into(),
            TenancyError::Fault(fault) => fault.into(),
        }
    }
}

impl From<Refusal> for ApiError {
    fn from(refusal: Refusal) -> Self {
        let message = refusal.to_string();
        match refusal {
            Refusal::NotFound(_) => Self::not_found(message),
            Refusal::RoleTooLow | Refusal::Confined => Self::forbidden("FORBIDDEN", message),
            Refusal::SecondFactorRequired => Self::forbidden("MFA_REQUIRED", message),
            Refusal::InvalidName => Self::invalid_field("name", message),
            Refusal::InvalidRole => Self::invalid_field("role", message),
            Refusal::Declared(_) => Self::conflict("DECLARED", message),
            Refusal::LastInCharge(_) => Self::conflict("LAST_OWNER", message),
            Refusal::AlreadyMember => Self::conflict("ALREADY_MEMBER", message),
            Refusal::NotRequested => Self::conflict("NOT_REQUESTED", message),
            Refusal::Terminated => Self::conflict("TERMINATED", message),
            Refusal::StillActive => Self::conflict("STILL_ACTIVE", message),
        }
    }
}
