//! Making, finding, naming and removing agencies.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::access::{MembershipKind, Role};
use keystead_core::agencies::{Agency, Grant};
use keystead_core::tenancy::{Right, Tenant};
use keystead_store as store;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::workspaces::{OwnTenant, Search, TenantName};
use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::identity::IdentityService;
use crate::tenancy::TenantAccess;
use crate::web::json::caller::{Account, Admin};
use crate::web::json::extract::{Body, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(list_agencies, create_agency))
        .routes(routes!(list_customer_workspaces))
        .routes(routes!(admin_list_agencies))
}

pub fn of_one() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(read, rename, delete))
}

/// The caller's agencies.
#[utoipa::path(get, path = "/agencies", tag = "agencies", params(Paging),
    responses((status = OK, body = Paged<OwnTenant>), (status = "default", body = ErrorBody)))]
async fn list_agencies(caller: Account, Query(paging): Query<Paging>) -> Json<Paged<OwnTenant>> {
    let own = caller.principal.memberships().filter(|it| it.kind == MembershipKind::Agency).cloned();
    Json(paging.page_of(own.map(|it| OwnTenant { id: it.id, name: it.name, role: it.role }), |agency| &agency.id))
}

/// Make an agency. The caller becomes its admin.
#[utoipa::path(post, path = "/agencies", tag = "agencies", request_body = TenantName,
    responses((status = CREATED, body = OwnTenant), (status = "default", body = ErrorBody)))]
async fn create_agency(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Body(body): Body<TenantName>,
) -> Result<(StatusCode, Json<OwnTenant>), ApiError> {
    caller.principal.require_unconfined()?;
    let mut tx = service.store.begin().await?;
    let Agency { id, name } = store::agencies::create(&mut tx, &caller.cause(), &body.name, caller.user_id()).await??;
    tx.commit().await?;
    Ok((StatusCode::CREATED, Json(OwnTenant { id, name, role: Role::Admin })))
}

/// The active grants of the agency in which the token acts.
#[utoipa::path(get, path = "/agency/workspaces", tag = "agencies", params(Paging),
    responses((status = OK, body = Paged<Grant>), (status = "default", body = ErrorBody)))]
async fn list_customer_workspaces(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<Grant>>, ApiError> {
    let remedy = "this route needs a token that acts in an agency; refresh with agency_id";
    let id = caller.claims.agency_id.as_deref().ok_or_else(|| ApiError::forbidden("AGENCY_REQUIRED", remedy))?;
    caller.principal.authorize(Tenant::Agency(id), Right::Read)?;
    let grants = store::grants::active(&mut *service.store.conn().await?, id, paging.after(), paging.fetch()).await?;
    Ok(Json(paging.page(grants, |grant| grant.id.clone())))
}

/// Every agency.
#[utoipa::path(get, path = "/admin/agencies", tag = "admin", params(Search, Paging),
    responses((status = OK, body = Paged<Agency>), (status = "default", body = ErrorBody)))]
async fn admin_list_agencies(
    State(service): State<Arc<IdentityService>>,
    _: Admin,
    Query(search): Query<Search>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<Agency>>, ApiError> {
    let found =
        store::agencies::list(&mut *service.store.conn().await?, &search.q, paging.after(), paging.fetch()).await?;
    Ok(Json(paging.page(found, |agency| agency.id.clone())))
}

/// One agency.
#[utoipa::path(get, path = "/", params(("id" = String, Path)),
    responses((status = OK, body = Agency), (status = "default", body = ErrorBody)))]
async fn read(access: TenantAccess) -> Result<Json<Agency>, ApiError> {
    Ok(Json(store::agencies::find(&mut *access.begin(Right::Read).await?, access.id()).await??))
}

/// Rename an agency.
#[utoipa::path(patch, path = "/", params(("id" = String, Path)), request_body = TenantName,
    responses((status = OK, body = Agency), (status = "default", body = ErrorBody)))]
async fn rename(access: TenantAccess, Body(body): Body<TenantName>) -> Result<Json<Agency>, ApiError> {
    let mut tx = access.begin(Right::Administer).await?;
    let agency = store::agencies::rename(&mut tx, access.cause(), access.id(), &body.name).await??;
    tx.commit().await?;
    Ok(Json(agency))
}

/// Remove an agency, with its memberships and grants.
#[utoipa::path(delete, path = "/", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn delete(access: TenantAccess) -> Result<StatusCode, ApiError> {
    let mut tx = access.begin(Right::Administer).await?;
    store::agencies::delete(&mut tx, access.cause(), access.id()).await??;
    tx.commit().await?;
    Ok(StatusCode::NO_CONTENT)
}
