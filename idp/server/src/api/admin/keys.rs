//! The routes of signing keys.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::admin::keys::{self, SigningKeys};
use crate::api::ApiState;
use crate::base::Base;
use crate::base::paging::Paged;
use crate::web::json::caller::Admin;
use crate::web::json::extract::Path;
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(list_signing_keys)).routes(routes!(request_key_rotation))
}

/// Each algorithm's published keys, and its next rotation.
#[utoipa::path(get, path = "/admin/keys", tag = "admin",
    responses((status = OK, body = Paged<SigningKeys>), (status = "default", body = ErrorBody)))]
async fn list_signing_keys(State(base): State<Arc<Base>>, _: Admin) -> Result<Json<Paged<SigningKeys>>, ApiError> {
    Ok(Json(Paged { items: keys::all(&mut *base.store.conn().await?, base.now()).await?, next: None }))
}

/// Ask the operator to rotate an algorithm's keys, with the usual notice and overlap.
#[utoipa::path(post, path = "/admin/keys/{algorithm}/rotate", tag = "admin",
    params(("algorithm" = String, Path, example = "ES256")),
    responses((status = ACCEPTED), (status = "default", body = ErrorBody)))]
async fn request_key_rotation(
    base: State<Arc<Base>>,
    admin: Admin,
    algorithm: Path<String>,
) -> Result<StatusCode, ApiError> {
    keys::rotate(&base, &admin.cause(), &algorithm.0).await?;
    Ok(StatusCode::ACCEPTED)
}
