//! The routes of the audit log: a workspace's own for its admins, and all of it for platform admins.

use axum::Json;
use axum::extract::State;
use axum::response::Response;
use keystead_core::audit::AuditEntry;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::AuditFilter;
use super::export::{self, Export};
use crate::App;
use crate::api::caller::{Account, Admin};
use crate::api::extract::{Path, Query};
use crate::api::paging::{Paged, Paging};
use crate::api::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(search_workspace_audit))
        .routes(routes!(export_workspace_audit))
        .routes(routes!(search_audit))
        .routes(routes!(export_audit))
}

/// A workspace's audit log, newest first, for its owners and admins.
#[utoipa::path(get, path = "/workspaces/{id}/audit", tag = "audit", params(("id" = String, Path), AuditFilter, Paging),
    responses((status = OK, body = Paged<AuditEntry>), (status = "default", body = ErrorBody)))]
async fn search_workspace_audit(
    State(app): State<App>,
    caller: Account,
    Path(id): Path<String>,
    Query(filter): Query<AuditFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<AuditEntry>>, ApiError> {
    Ok(Json(super::search(&app, &filter.within(Some(caller.administered(&id)?)), &paging).await?))
}

/// All that matches in a workspace's audit log, as a file.
#[utoipa::path(get, path = "/workspaces/{id}/audit/export", tag = "audit",
    params(("id" = String, Path), AuditFilter, Export),
    responses((status = OK, content((String = "application/x-ndjson"), (String = "text/csv"))),
        (status = "default", body = ErrorBody)))]
async fn export_workspace_audit(
    State(app): State<App>,
    caller: Account,
    Path(id): Path<String>,
    Query(filter): Query<AuditFilter>,
    Query(wish): Query<Export>,
) -> Result<Response, ApiError> {
    Ok(export::export(&app, &caller.cause(), filter.within(Some(caller.administered(&id)?)), wish.format).await?)
}

/// The audit log, newest first.
#[utoipa::path(get, path = "/admin/audit", tag = "admin", params(AuditFilter, Paging),
    responses((status = OK, body = Paged<AuditEntry>), (status = "default", body = ErrorBody)))]
async fn search_audit(
    State(app): State<App>,
    _: Admin,
    Query(filter): Query<AuditFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<AuditEntry>>, ApiError> {
    Ok(Json(super::search(&app, &filter.within(None), &paging).await?))
}

/// All that matches in the audit log, as a file.
#[utoipa::path(get, path = "/admin/audit/export", tag = "admin", params(AuditFilter, Export),
    responses((status = OK, content((String = "application/x-ndjson"), (String = "text/csv"))),
        (status = "default", body = ErrorBody)))]
async fn export_audit(
    State(app): State<App>,
    admin: Admin,
    Query(filter): Query<AuditFilter>,
    Query(wish): Query<Export>,
) -> Result<Response, ApiError> {
    Ok(export::export(&app, &admin.cause(), filter.within(None), wish.format).await?)
}
