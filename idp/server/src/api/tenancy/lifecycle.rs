//! The routes that close and reopen workspaces, for platform admins.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::prefix::TenantCaller;
use super::workspaces::WorkspaceView;
use crate::api::ApiState;
use crate::identity::IdentityService;
use crate::tenancy::{TenantAccess, lifecycle};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(suspend))
        .routes(routes!(reactivate))
        .routes(routes!(terminate))
        .routes(routes!(purge))
}

/// Suspend a workspace: its sessions end, and nobody enters it.
#[utoipa::path(post, path = "/suspend", params(("id" = String, Path)),
    responses((status = OK, body = WorkspaceView), (status = "default", body = ErrorBody)))]
async fn suspend(access: TenantAccess) -> Result<Json<WorkspaceView>, ApiError> {
    Ok(Json(WorkspaceView::new(lifecycle::suspend(&access).await?, None)))
}

/// Lift a suspension. A workspace whose resource was deleted stays suspended until that is applied again.
#[utoipa::path(post, path = "/reactivate", params(("id" = String, Path)),
    responses((status = OK, body = WorkspaceView), (status = "default", body = ErrorBody)))]
async fn reactivate(access: TenantAccess) -> Result<Json<WorkspaceView>, ApiError> {
    Ok(Json(WorkspaceView::new(lifecycle::reactivate(&access).await?, None)))
}

/// Terminate a workspace for good. Members who belong nowhere else are deactivated.
/// Needs a recent sign-in, or a personal access token.
#[utoipa::path(post, path = "/terminate", params(("id" = String, Path)),
    responses((status = OK, body = WorkspaceView), (status = "default", body = ErrorBody)))]
async fn terminate(
    State(service): State<Arc<IdentityService>>,
    admin: TenantCaller,
) -> Result<Json<WorkspaceView>, ApiError> {
    let workspace = lifecycle::terminate(&admin.access, admin.caller.recent_sign_in_or_key(&service).await?).await?;
    Ok(Json(WorkspaceView::new(workspace, None)))
}

/// Terminate and remove a workspace that is not active and has no resource, with all that it holds.
/// Needs a recent sign-in, or a personal access token.
#[utoipa::path(post, path = "/purge", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn purge(State(service): State<Arc<IdentityService>>, admin: TenantCaller) -> Result<StatusCode, ApiError> {
    lifecycle::purge(&admin.access, admin.caller.recent_sign_in_or_key(&service).await?).await?;
    Ok(StatusCode::NO_CONTENT)
}
