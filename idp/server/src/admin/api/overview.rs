//! The route of the overview.

use axum::Json;
use axum::extract::State;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::App;
use crate::admin::overview::{self, PeriodWish, PlatformOverview};
use crate::api::caller::Admin;
use crate::api::extract::Query;
use crate::api::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(show_overview))
}

/// Sign-ins over time, and whatever needs attention.
#[utoipa::path(get, path = "/admin/overview", tag = "admin", params(PeriodWish),
    responses((status = OK, body = PlatformOverview), (status = "default", body = ErrorBody)))]
async fn show_overview(app: State<App>, _: Admin, wish: Query<PeriodWish>) -> Result<Json<PlatformOverview>, ApiError> {
    Ok(Json(overview::gather(&app, wish.0.period).await?))
}
