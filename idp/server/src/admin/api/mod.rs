//! The admin API's own routes.

mod clients;
mod keys;
mod overview;
mod settings;
mod users;

use keystead_core::users::PlatformRole;
use utoipa_axum::router::OpenApiRouter;

use crate::App;
use crate::accounts::roles::NewRole;
use crate::admin::{AdminError, sessions};
use crate::api::ApiError;
use crate::api::caller::Admin;
use crate::tenancy::lock_maker;

pub fn routes() -> OpenApiRouter<App> {
    let parts = [clients::routes, keys::routes, overview::routes, sessions::routes, settings::routes, users::routes];
    parts.into_iter().fold(OpenApiRouter::new(), |routes, part| routes.merge(part()))
}

/// To make an admin, the caller is looked up again, since they may have lost their session while the body came.
pub async fn new_role<'a>(app: &App, admin: &'a Admin, role: PlatformRole) -> Result<NewRole<'a>, ApiError> {
    if role == PlatformRole::User {
        return Ok(NewRole::User);
    }
    let recent = admin.recent_sign_in(app).await?;
    lock_maker(app, &mut *app.store.conn().await?, recent, None).await?;
    Ok(NewRole::Admin(recent))
}

impl From<AdminError> for ApiError {
    fn from(error: AdminError) -> Self {
        match error {
            AdminError::UndeclaredAlgorithm => {
                Self::not_found("no SigningKey declares this algorithm, so nothing can rotate it")
            }
            AdminError::FixedByConfiguration(variable) => {
                let remedy = format!("this is fixed by {variable}; change it there, or unset that");
                Self::conflict("FIXED_BY_CONFIGURATION", remedy)
            }
            AdminError::InvalidValue(problem) => Self::invalid_field("value", problem),
            AdminError::Fault(fault) => fault.into(),
        }
    }
}
