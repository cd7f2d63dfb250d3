//! The routes that list, revoke and freeze anyone's sessions.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::admin::sessions::{ListedSession, SessionAction, apply, list, revoke_all};
use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::identity::IdentityService;
use crate::web::json::caller::Admin;
use crate::web::json::extract::{Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(list_all_sessions))
        .routes(routes!(revoke_any_session))
        .routes(routes!(freeze_session))
        .routes(routes!(unfreeze_session))
        .routes(routes!(revoke_user_sessions))
}

#[derive(Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
struct SessionFilter {
    /// Only this user's.
    user_id: Option<String>,
}

/// Open sessions, newest first.
#[utoipa::path(get, path = "/admin/sessions", tag = "admin", params(SessionFilter, Paging),
    responses((status = OK, body = Paged<ListedSession>), (status = "default", body = ErrorBody)))]
async fn list_all_sessions(
    State(service): State<Arc<IdentityService>>,
    _: Admin,
    Query(filter): Query<SessionFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ListedSession>>, ApiError> {
    Ok(Json(list(&service, filter.user_id.as_deref(), &paging).await?))
}

/// End a session, with its tokens.
#[utoipa::path(delete, path = "/admin/sessions/{id}", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_any_session(
    service: State<Arc<IdentityService>>,
    admin: Admin,
    id: Path<String>,
) -> Result<StatusCode, ApiError> {
    apply(&service, &admin.cause(), &id.0, SessionAction::Revoke).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Pause a session: its cookie and tokens are refused until it is unfrozen.
#[utoipa::path(post, path = "/admin/sessions/{id}/freeze", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn freeze_session(
    service: State<Arc<IdentityService>>,
    admin: Admin,
    id: Path<String>,
) -> Result<StatusCode, ApiError> {
    apply(&service, &admin.cause(), &id.0, SessionAction::Freeze).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Let a frozen session go on.
#[utoipa::path(post, path = "/admin/sessions/{id}/unfreeze", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn unfreeze_session(
    service: State<Arc<IdentityService>>,
    admin: Admin,
    id: Path<String>,
) -> Result<StatusCode, ApiError> {
    apply(&service, &admin.cause(), &id.0, SessionAction::Unfreeze).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// End all of a user's sessions.
#[utoipa::path(delete, path = "/admin/users/{id}/sessions", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_user_sessions(
    service: State<Arc<IdentityService>>,
    admin: Admin,
    id: Path<String>,
) -> Result<StatusCode, ApiError> {
    revoke_all(&service, &admin.cause(), &id.0).await?;
    Ok(StatusCode::NO_CONTENT)
}
