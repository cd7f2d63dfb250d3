//! The routes of the settings that may change at run time.

use axum::Json;
use axum::extract::State;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::App;
use crate::admin::settings::{self, Setting, SettingName};
use crate::api::caller::Admin;
use crate::api::extract::{Body, Path};
use crate::api::paging::Paged;
use crate::api::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<App> {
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
async fn list_settings(State(app): State<App>, _: Admin) -> Json<Paged<Setting>> {
    Json(Paged { items: settings::all(&app), next: None })
}

/// Change a setting on every replica.
#[utoipa::path(put, path = "/admin/settings/{name}", tag = "admin", params(("name" = SettingName, Path)),
    request_body = SettingValue, responses((status = OK, body = Setting), (status = "default", body = ErrorBody)))]
async fn change_setting(
    State(app): State<App>,
    admin: Admin,
    Path(name): Path<SettingName>,
    Body(body): Body<SettingValue>,
) -> Result<Json<Setting>, ApiError> {
    Ok(Json(settings::set(&app, &admin.cause(), name, Some(&body.value)).await?))
}

/// Put a setting back to its default.
#[utoipa::path(delete, path = "/admin/settings/{name}", tag = "admin", params(("name" = SettingName, Path)),
    responses((status = OK, body = Setting), (status = "default", body = ErrorBody)))]
async fn reset_setting(app: State<App>, admin: Admin, name: Path<SettingName>) -> Result<Json<Setting>, ApiError> {
    Ok(Json(settings::set(&app, &admin.cause(), name.0, None).await?))
}
