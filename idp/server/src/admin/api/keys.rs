//! The routes of signing keys.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::App;
use crate::admin::keys::{self, SigningKeys};
use crate::api::caller::Admin;
use crate::api::extract::Path;
use crate::api::paging::Paged;
use crate::api::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(list_signing_keys)).routes(routes!(request_key_rotation))
}

/// Each algorithm's published keys, and its next rotation.
#[utoipa::path(get, path = "/admin/keys", tag = "admin",
    responses((status = OK, body = Paged<SigningKeys>), (status = "default", body = ErrorBody)))]
async fn list_signing_keys(State(app): State<App>, _: Admin) -> Result<Json<Paged<SigningKeys>>, ApiError> {
    Ok(Json(Paged { items: keys::all(&mut *app.store.conn().await?, app.now()).await?, next: None }))
}

/// Ask the operator to rotate an algorithm's keys, with the usual notice and overlap.
#[utoipa::path(post, path = "/admin/keys/{algorithm}/rotate", tag = "admin",
    params(("algorithm" = String, Path, example = "ES256")),
    responses((status = ACCEPTED), (status = "default", body = ErrorBody)))]
async fn request_key_rotation(app: State<App>, admin: Admin, algorithm: Path<String>) -> Result<StatusCode, ApiError> {
    keys::rotate(&app, &admin.cause(), &algorithm.0).await?;
    Ok(StatusCode::ACCEPTED)
}
