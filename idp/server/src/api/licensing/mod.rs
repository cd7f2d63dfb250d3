//! Licences over the JSON API.

mod assignments;
mod catalogue;
mod effective;
mod licensee;
mod limits;

use keystead_core::access::MembershipKind;
use utoipa_axum::router::OpenApiRouter;

use super::ApiState;
use super::tenancy::prefix::TenantPrefix;

pub fn routes() -> OpenApiRouter<ApiState> {
    catalogue::routes()
        .merge(effective::routes())
        .merge(limits::routes())
        .merge(TenantPrefix::Admin(MembershipKind::Workspace).nest(assignments::routes()))
}
