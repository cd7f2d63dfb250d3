//! The route of the overview.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::admin::overview::{self, PeriodWish, PlatformOverview};
use crate::api::ApiState;
use crate::base::Base;
use crate::web::json::caller::Admin;
use crate::web::json::extract::Query;
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(show_overview))
}

/// Sign-ins over time, and whatever needs attention.
#[utoipa::path(get, path = "/admin/overview", tag = "admin", params(PeriodWish),
    responses((status = OK, body = PlatformOverview), (status = "default", body = ErrorBody)))]
async fn show_overview(
    base: State<Arc<Base>>,
    _: Admin,
    wish: Query<PeriodWish>,
) -> Result<Json<PlatformOverview>, ApiError> {
    Ok(Json(overview::gather(&base, wish.0.period).await?))
}
