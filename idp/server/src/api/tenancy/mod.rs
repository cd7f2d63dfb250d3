//! Workspaces and agencies over the JSON API, for their members and for platform admins.

mod agencies;
mod grants;
mod invitations;
mod lifecycle;
mod members;
pub mod prefix;
mod workspaces;

use keystead_core::access::MembershipKind::{Agency, Workspace};
use utoipa_axum::router::OpenApiRouter;

use self::prefix::TenantPrefix;
use super::ApiState;

pub fn routes() -> OpenApiRouter<ApiState> {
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
