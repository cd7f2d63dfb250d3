//! The routes of grants, for agencies and for workspaces.

use axum::Json;
use axum::http::StatusCode;
use keystead_core::agencies::{Grant, GrantScope};
use keystead_core::tenancy::Right;
use keystead_store as store;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::tenancy::{TenantAccess, grants};
use crate::web::json::extract::{Body, Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn of_either_side() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(list_grants)).routes(routes!(end_grant))
}

pub fn of_agency() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(request_grant))
}

pub fn of_workspace() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(approve_grant))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct GrantRequest {
    workspace_id: String,
    scope: GrantScope,
}

#[derive(Deserialize, ToSchema)]
struct GrantApproval {
    /// The `requestedScope` that is being approved.
    scope: GrantScope,
}

/// The grants, and the requests that wait for approval.
#[utoipa::path(get, path = "/grants", params(("id" = String, Path), Paging),
    responses((status = OK, body = Paged<Grant>), (status = "default", body = ErrorBody)))]
async fn list_grants(access: TenantAccess, Query(paging): Query<Paging>) -> Result<Json<Paged<Grant>>, ApiError> {
    let mut tx = access.begin(Right::Belong).await?;
    let grants = store::grants::list(&mut tx, access.tenant(), paging.after(), paging.fetch()).await?;
    Ok(Json(paging.page(grants, |grant| grant.id.clone())))
}

/// Ask a workspace for access, or for more. A narrower scope takes effect at once; asking again changes nothing.
#[utoipa::path(post, path = "/grants", params(("id" = String, Path)), request_body = GrantRequest,
    responses((status = OK, body = Grant), (status = "default", body = ErrorBody)))]
async fn request_grant(access: TenantAccess, Body(body): Body<GrantRequest>) -> Result<Json<Grant>, ApiError> {
    Ok(Json(grants::request(&access, &body.workspace_id, body.scope).await?))
}

/// Approve what an agency asks for.
#[utoipa::path(post, path = "/grants/{grant}/approve", params(("id" = String, Path), ("grant" = String, Path)),
    request_body = GrantApproval, responses((status = OK, body = Grant), (status = "default", body = ErrorBody)))]
async fn approve_grant(
    access: TenantAccess,
    Path((_, id)): Path<(String, String)>,
    Body(body): Body<GrantApproval>,
) -> Result<Json<Grant>, ApiError> {
    Ok(Json(grants::approve(&access, &id, body.scope).await?))
}

/// End a grant, or turn down the request for one.
#[utoipa::path(delete, path = "/grants/{grant}", params(("id" = String, Path), ("grant" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn end_grant(access: TenantAccess, Path((_, id)): Path<(String, String)>) -> Result<StatusCode, ApiError> {
    grants::end(&access, &id).await?;
    Ok(StatusCode::NO_CONTENT)
}
