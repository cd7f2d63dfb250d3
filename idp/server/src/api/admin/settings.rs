//! The routes of the settings that may change at run time.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::admin::settings::{self, Setting};
use crate::api::ApiState;
use crate::base::Base;
use crate::base::paging::Paged;
use crate::base::policy::SettingName;
use crate::web::json::caller::Admin;
use crate::web::json::extract::{Body, Path};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(list_settings)).routes(routes!(change_setting, reset_setting))
}

#[derive(Deserialize, ToSchema)]
struct SettingValue {
    #[schema(example = "waitlist")]
    value: String,
}

/// The settings that may change at run time.
#[utoipa::path(get, path = "/admin/settings", tag = "admin",
    responses((status = OK, body = Paged<Setting>), (status = "default", body = ErrorBody)))]
async fn list_settings(State(base): State<Arc<Base>>, _: Admin) -> Json<Paged<Setting>> {
    Json(Paged { items: settings::all(&base), next: None })
}

/// Change a setting on every replica.
#[utoipa::path(put, path = "/admin/settings/{name}", tag = "admin", params(("name" = SettingName, Path)),
    request_body = SettingValue, responses((status = OK, body = Setting), (status = "default", body = ErrorBody)))]
async fn change_setting(
    State(base): State<Arc<Base>>,
    admin: Admin,
    Path(name): Path<SettingName>,
    Body(body): Body<SettingValue>,
) -> Result<Json<Setting>, ApiError> {
    Ok(Json(settings::set(&base, &admin.cause(), name, Some(&body.value)).await?))
}

/// Put a setting back to its default.
#[utoipa::path(delete, path = "/admin/settings/{name}", tag = "admin", params(("name" = SettingName, Path)),
    responses((status = OK, body = Setting), (status = "default", body = ErrorBody)))]
async fn reset_setting(
    base: State<Arc<Base>>,
    admin: Admin,
    name: Path<SettingName>,
) -> Result<Json<Setting>, ApiError> {
    Ok(Json(settings::set(&base, &admin.cause(), name.0, None).await?))
}
