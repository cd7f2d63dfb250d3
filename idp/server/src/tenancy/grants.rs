//! Grants: an agency asks, a workspace approves, and either ends it.

use axum::Json;
use axum::http::StatusCode;
use keystead_core::agencies::{Grant, GrantScope};
use keystead_core::tenancy::Right;
use keystead_store::grants;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::mandate::Mandate;
use crate::App;
use crate::api::extract::{Body, Path, Query};
use crate::api::paging::{Paged, Paging};
use crate::api::{ApiError, ErrorBody};

pub fn of_either_side() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(list_grants)).routes(routes!(end_grant))
}

pub fn of_agency() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(request_grant))
}

pub fn of_workspace() -> OpenApiRouter<App> {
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
async fn list_grants(mandate: Mandate, Query(paging): Query<Paging>) -> Result<Json<Paged<Grant>>, ApiError> {
    let mut tx = mandate.begin(Right::Belong).await?;
    let grants = grants::list(&mut tx, mandate.group(), paging.after(), paging.fetch()).await?;
    Ok(Json(paging.page(grants, |grant| grant.id.clone())))
}

/// Ask a workspace for access, or for more. A narrower scope takes effect at once; asking again changes nothing.
#[utoipa::path(post, path = "/grants", params(("id" = String, Path)), request_body = GrantRequest,
    responses((status = OK, body = Grant), (status = "default", body = ErrorBody)))]
async fn request_grant(mandate: Mandate, Body(body): Body<GrantRequest>) -> Result<Json<Grant>, ApiError> {
    let mut tx = mandate.begin(Right::Administer).await?;
    let grant = grants::request(&mut tx, &mandate.cause, &mandate.id, &body.workspace_id, body.scope).await??;
    tx.commit().await?;
    Ok(Json(grant))
}

/// Approve what an agency asks for.
#[utoipa::path(post, path = "/grants/{grant}/approve", params(("id" = String, Path), ("grant" = String, Path)),
    request_body = GrantApproval, responses((status = OK, body = Grant), (status = "default", body = ErrorBody)))]
async fn approve_grant(
    mandate: Mandate,
    Path((_, id)): Path<(String, String)>,
    Body(body): Body<GrantApproval>,
) -> Result<Json<Grant>, ApiError> {
    let mut tx = mandate.begin(Right::Administer).await?;
    let grant = grants::approve(&mut tx, &mandate.cause, &mandate.id, &id, body.scope).await??;
    tx.commit().await?;
    Ok(Json(grant))
}

/// End a grant, or turn down the request for one.
#[utoipa::path(delete, path = "/grants/{grant}", params(("id" = String, Path), ("grant" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn end_grant(mandate: Mandate, Path((_, id)): Path<(String, String)>) -> Result<StatusCode, ApiError> {
    let mut tx = mandate.begin(Right::Administer).await?;
    grants::end(&mut tx, &mandate.cause, mandate.group(), &id).await??;
    tx.commit().await?;
    Ok(StatusCode::NO_CONTENT)
}
