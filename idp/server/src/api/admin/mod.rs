//! The admin API's own routes.

mod clients;
mod keys;
mod overview;
mod providers;
mod sessions;
mod settings;
mod users;

use keystead_core::users::PlatformRole;
use utoipa_axum::router::OpenApiRouter;

use super::ApiState;
use crate::identity::IdentityService;
use crate::identity::accounts::roles::NewRole;
use crate::tenancy::lock_maker;
use crate::web::json::ApiError;
use crate::web::json::caller::Admin;

pub fn routes() -> OpenApiRouter<ApiState> {
    let parts = [
        clients::routes,
        keys::routes,
        overview::routes,
        providers::routes,
        sessions::routes,
        settings::routes,
        users::routes,
    ];
    parts.into_iter().fold(OpenApiRouter::new(), |routes, part| routes.merge(part()))
}

/// To make an admin, the caller is looked up again, since they may have lost their session while the body came.
pub async fn new_role<'a>(
    service: &IdentityService,
    admin: &'a Admin,
    role: PlatformRole,
) -> Result<NewRole<'a>, ApiError> {
    if role == PlatformRole::User {
        return Ok(NewRole::User);
    }
    let recent = admin.recent_sign_in(service).await?;
    lock_maker(service, &mut *service.store.conn().await?, recent, None).await?;
    Ok(NewRole::Admin(recent))
}
