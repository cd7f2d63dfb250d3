//! The routes of the audit log: a workspace's own for its admins, and all of it for platform admins.

use std::sync::Arc;

use axum::Json;
use axum::body::Body;
use axum::extract::State;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use keystead_core::audit::AuditEntry;
use keystead_core::events::Cause;
use keystead_store::audit::Filter;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::ApiState;
use crate::base::Base;
use crate::base::paging::{Paged, Paging};
use crate::events::audit::export::{self, Format};
use crate::events::audit::{self, AuditFilter};
use crate::web::json::caller::{Account, Admin};
use crate::web::json::extract::{Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(search_workspace_audit))
        .routes(routes!(export_workspace_audit))
        .routes(routes!(search_audit))
        .routes(routes!(export_audit))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Export {
    /// `jsonl` by default.
    #[serde(default)]
    #[param(inline)]
    format: Format,
}

/// A workspace's audit log, newest first, for its owners and admins.
#[utoipa::path(get, path = "/workspaces/{id}/audit", tag = "audit", params(("id" = String, Path), AuditFilter, Paging),
    responses((status = OK, body = Paged<AuditEntry>), (status = "default", body = ErrorBody)))]
async fn search_workspace_audit(
    State(base): State<Arc<Base>>,
    caller: Account,
    Path(id): Path<String>,
    Query(filter): Query<AuditFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<AuditEntry>>, ApiError> {
    Ok(Json(audit::search(&base, &filter.within(Some(caller.administered(&id)?)), &paging).await?))
}

/// All that matches in a workspace's audit log, as a file.
#[utoipa::path(get, path = "/workspaces/{id}/audit/export", tag = "audit",
    params(("id" = String, Path), AuditFilter, Export),
    responses((status = OK, content((String = "application/x-ndjson"), (String = "text/csv"))),
        (status = "default", body = ErrorBody)))]
async fn export_workspace_audit(
    State(base): State<Arc<Base>>,
    caller: Account,
    Path(id): Path<String>,
    Query(filter): Query<AuditFilter>,
    Query(wish): Query<Export>,
) -> Result<Response, ApiError> {
    download(&base, &caller.cause(), filter.within(Some(caller.administered(&id)?)), wish.format).await
}

/// The audit log, newest first.
#[utoipa::path(get, path = "/admin/audit", tag = "admin", params(AuditFilter, Paging),
    responses((status = OK, body = Paged<AuditEntry>), (status = "default", body = ErrorBody)))]
async fn search_audit(
    State(base): State<Arc<Base>>,
    _: Admin,
    Query(filter): Query<AuditFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<AuditEntry>>, ApiError> {
    Ok(Json(audit::search(&base, &filter.within(None), &paging).await?))
}

/// All that matches in the audit log, as a file.
#[utoipa::path(get, path = "/admin/audit/export", tag = "admin", params(AuditFilter, Export),
    responses((status = OK, content((String = "application/x-ndjson"), (String = "text/csv"))),
        (status = "default", body = ErrorBody)))]
async fn export_audit(
    State(base): State<Arc<Base>>,
    admin: Admin,
    Query(filter): Query<AuditFilter>,
    Query(wish): Query<Export>,
) -> Result<Response, ApiError> {
    download(&base, &admin.cause(), filter.within(None), wish.format).await
}

async fn download(base: &Arc<Base>, cause: &Cause, filter: Filter, format: Format) -> Result<Response, ApiError> {
    let content_type = match format {
        Format::Jsonl => "application/x-ndjson",
        Format::Csv => "text/csv; charset=utf-8",
    };
    let headers = [
        (CONTENT_TYPE, content_type.to_owned()),
        (CONTENT_DISPOSITION, format!(r#"attachment; filename="audit.{format}""#)),
    ];
    Ok((headers, Body::from_stream(export::export(base, cause, filter, format).await?)).into_response())
}
