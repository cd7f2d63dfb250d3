//! The routes of service accounts: a workspace's own for its admins, and all for platform admins.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::machines::MachineService;
use crate::machines::rotation::Rotation;
use crate::machines::service_accounts::{IssuedAccount, Manager, NewAccount, ServiceAccount};
use crate::web::json::caller::{Account, Admin};
use crate::web::json::extract::{Body, Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(list_service_accounts, create_service_account))
        .routes(routes!(revoke_service_account))
        .routes(routes!(rotate_service_account))
        .routes(routes!(list_all_service_accounts, create_any_service_account))
        .routes(routes!(revoke_any_service_account))
        .routes(routes!(rotate_any_service_account))
}

fn of_workspace<'a>(caller: &'a Account, id: &'a str) -> Result<Manager<'a>, ApiError> {
    Ok(Manager::of_workspace(&caller.principal, caller.cause(), id)?)
}

fn of_platform(admin: &Admin) -> Result<Manager<'_>, ApiError> {
    Ok(Manager::of_platform(&admin.principal, admin.cause())?)
}

/// A workspace's service accounts, for its owners and admins.
#[utoipa::path(get, path = "/workspaces/{id}/service-accounts", tag = "machine credentials",
    params(("id" = String, Path), Paging),
    responses((status = OK, body = Paged<ServiceAccount>), (status = "default", body = ErrorBody)))]
async fn list_service_accounts(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path(id): Path<String>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ServiceAccount>>, ApiError> {
    Ok(Json(of_workspace(&caller, &id)?.list(&service, &paging).await?))
}

/// Make a service account for this workspace, within the scopes and audiences that the platform allows.
#[utoipa::path(post, path = "/workspaces/{id}/service-accounts", tag = "machine credentials",
    params(("id" = String, Path)), request_body = NewAccount,
    responses((status = CREATED, body = IssuedAccount), (status = "default", body = ErrorBody)))]
async fn create_service_account(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path(id): Path<String>,
    Body(wish): Body<NewAccount>,
) -> Result<(StatusCode, Json<IssuedAccount>), ApiError> {
    Ok((
        StatusCode::CREATED,
        Json(of_workspace(&caller, &id)?.create(&service, caller.recent_sign_in(&service).await?, wish).await?),
    ))
}

/// Remove a service account. Keystead stops accepting its tokens.
#[utoipa::path(delete, path = "/workspaces/{id}/service-accounts/{account}", tag = "machine credentials",
    params(("id" = String, Path), ("account" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_service_account(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path((id, account)): Path<(String, String)>,
) -> Result<StatusCode, ApiError> {
    of_workspace(&caller, &id)?.revoke(&service, &account).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Give a service account a new secret. The one before works until the overlap ends.
#[utoipa::path(post, path = "/workspaces/{id}/service-accounts/{account}/rotate", tag = "machine credentials",
    params(("id" = String, Path), ("account" = String, Path)), request_body = Rotation,
    responses((status = OK, body = IssuedAccount), (status = "default", body = ErrorBody)))]
async fn rotate_service_account(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path((id, account)): Path<(String, String)>,
    Body(rotation): Body<Rotation>,
) -> Result<Json<IssuedAccount>, ApiError> {
    Ok(Json(
        of_workspace(&caller, &id)?
            .rotate(&service, caller.recent_sign_in(&service).await?, &account, &rotation)
            .await?,
    ))
}

/// Every service account.
#[utoipa::path(get, path = "/admin/service-accounts", tag = "admin", params(Paging),
    responses((status = OK, body = Paged<ServiceAccount>), (status = "default", body = ErrorBody)))]
async fn list_all_service_accounts(
    State(service): State<Arc<MachineService>>,
    admin: Admin,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ServiceAccount>>, ApiError> {
    Ok(Json(of_platform(&admin)?.list(&service, &paging).await?))
}

/// Make a service account, for one workspace or for none.
#[utoipa::path(post, path = "/admin/service-accounts", tag = "admin", request_body = NewAccount,
    responses((status = CREATED, body = IssuedAccount), (status = "default", body = ErrorBody)))]
async fn create_any_service_account(
    State(service): State<Arc<MachineService>>,
    admin: Admin,
    Body(wish): Body<NewAccount>,
) -> Result<(StatusCode, Json<IssuedAccount>), ApiError> {
    Ok((
        StatusCode::CREATED,
        Json(of_platform(&admin)?.create(&service, admin.recent_sign_in(&service).await?, wish).await?),
    ))
}

/// Remove a service account. Keystead stops accepting its tokens.
#[utoipa::path(delete, path = "/admin/service-accounts/{account}", tag = "admin", params(("account" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_any_service_account(
    State(service): State<Arc<MachineService>>,
    admin: Admin,
    Path(account): Path<String>,
) -> Result<StatusCode, ApiError> {
    of_platform(&admin)?.revoke(&service, &account).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Give a service account a new secret. The one before works until the overlap ends.
#[utoipa::path(post, path = "/admin/service-accounts/{account}/rotate", tag = "admin",
    params(("account" = String, Path)), request_body = Rotation,
    responses((status = OK, body = IssuedAccount), (status = "default", body = ErrorBody)))]
async fn rotate_any_service_account(
    State(service): State<Arc<MachineService>>,
    admin: Admin,
    Path(account): Path<String>,
    Body(rotation): Body<Rotation>,
) -> Result<Json<IssuedAccount>, ApiError> {
    Ok(Json(of_platform(&admin)?.rotate(&service, admin.recent_sign_in(&service).await?, &account, &rotation).await?))
}
