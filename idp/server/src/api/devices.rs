//! The routes of devices: for their users, for admins, and for whoever verifies a certificate.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use keystead_store::devices::Among;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::machines::MachineService;
use crate::machines::devices::certificates::{self, OfflineBinding};
use crate::machines::devices::challenge::{self, Answer, Challenge};
use crate::machines::devices::{self, DeviceView, NewDevice, own};
use crate::web::json::caller::{Account, Admin};
use crate::web::json::extract::{Body, Path, Query};
use crate::web::json::{ApiError, ErrorBody};

const PEM: &str = "application/x-pem-file";

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(list_own_devices, register_device))
        .routes(routes!(challenge_device))
        .routes(routes!(revoke_own_device))
        .routes(routes!(bind_session))
        .routes(routes!(bind_for_offline))
        .routes(routes!(list_workspace_devices))
        .routes(routes!(trust_workspace_device, revoke_workspace_device))
        .routes(routes!(list_all_devices))
        .routes(routes!(trust_any_device, revoke_any_device))
        .routes(routes!(device_authorities))
        .routes(routes!(device_revocation_lists))
}

fn of_workspace<'a>(caller: &Account, id: &'a str) -> Result<Among<'a>, ApiError> {
    Ok(Among { user_id: None, workspace_id: Some(caller.administered(id)?) })
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Trust {
    /// Only a trusted device gets offline certificates.
    trusted: bool,
}

#[derive(Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
struct DeviceFilter {
    user_id: Option<String>,
    workspace_id: Option<String>,
}

/// The user's devices.
#[utoipa::path(get, path = "/me/devices", tag = "devices", params(Paging),
    responses((status = OK, body = Paged<DeviceView>), (status = "default", body = ErrorBody)))]
async fn list_own_devices(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<DeviceView>>, ApiError> {
    Ok(Json(devices::list(&service, own(&caller.principal), &paging).await?))
}

/// Get a challenge for a device to sign. It works once, in this session.
#[utoipa::path(post, path = "/me/devices/challenges", tag = "devices",
    responses((status = CREATED, body = Challenge), (status = "default", body = ErrorBody)))]
async fn challenge_device(
    State(service): State<Arc<MachineService>>,
    caller: Account,
) -> Result<(StatusCode, Json<Challenge>), ApiError> {
    Ok((StatusCode::CREATED, Json(challenge::issue(&service, caller.own_sign_in()?).await?)))
}

/// Register a device in the token's workspace, and bind this session to it unless it is bound already.
#[utoipa::path(post, path = "/me/devices", tag = "devices", request_body = NewDevice,
    responses((status = CREATED, body = DeviceView), (status = "default", body = ErrorBody)))]
async fn register_device(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Body(wish): Body<NewDevice>,
) -> Result<(StatusCode, Json<DeviceView>), ApiError> {
    let recent = caller.recent_sign_in(&service).await?;
    let device = devices::register(&service, &caller.cause(), recent, caller.claims.tid.as_deref(), wish).await?;
    Ok((StatusCode::CREATED, Json(device)))
}

/// Revoke one of the user's devices, with its sessions and certificates.
#[utoipa::path(delete, path = "/me/devices/{device}", tag = "devices", params(("device" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_own_device(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path(device): Path<String>,
) -> Result<StatusCode, ApiError> {
    devices::revoke(&service, &caller.cause(), own(&caller.principal), &device).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Bind this session to a device, so that it ends when the device is revoked.
#[utoipa::path(post, path = "/me/devices/{device}/session", tag = "devices",
    params(("device" = String, Path)), request_body = Answer,
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn bind_session(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path(device): Path<String>,
    Body(answer): Body<Answer>,
) -> Result<StatusCode, ApiError> {
    devices::bind_session(&service, &caller.cause(), caller.own_sign_in()?, &device, &answer).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Get an offline binding certificate for a trusted device.
#[utoipa::path(post, path = "/me/devices/{device}/certificates", tag = "devices",
    params(("device" = String, Path)), request_body = Answer,
    responses((status = CREATED, body = OfflineBinding), (status = "default", body = ErrorBody)))]
async fn bind_for_offline(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path(device): Path<String>,
    Body(answer): Body<Answer>,
) -> Result<(StatusCode, Json<OfflineBinding>), ApiError> {
    let binding = certificates::issue(&service, &caller.cause(), caller.own_sign_in()?, &device, &answer).await?;
    Ok((StatusCode::CREATED, Json(binding)))
}

/// A workspace's devices, for its owners and admins.
#[utoipa::path(get, path = "/workspaces/{id}/devices", tag = "devices", params(("id" = String, Path), Paging),
    responses((status = OK, body = Paged<DeviceView>), (status = "default", body = ErrorBody)))]
async fn list_workspace_devices(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path(id): Path<String>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<DeviceView>>, ApiError> {
    Ok(Json(devices::list(&service, of_workspace(&caller, &id)?, &paging).await?))
}

/// Trust one of a workspace's devices, or stop, which revokes its certificates.
#[utoipa::path(patch, path = "/workspaces/{id}/devices/{device}", tag = "devices",
    params(("id" = String, Path), ("device" = String, Path)), request_body = Trust,
    responses((status = OK, body = DeviceView), (status = "default", body = ErrorBody)))]
async fn trust_workspace_device(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path((id, device)): Path<(String, String)>,
    Body(trust): Body<Trust>,
) -> Result<Json<DeviceView>, ApiError> {
    Ok(Json(devices::set_trust(&service, &caller.cause(), of_workspace(&caller, &id)?, &device, trust.trusted).await?))
}

/// Revoke one of a workspace's devices, with its sessions and certificates.
#[utoipa::path(delete, path = "/workspaces/{id}/devices/{device}", tag = "devices",
    params(("id" = String, Path), ("device" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_workspace_device(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path((id, device)): Path<(String, String)>,
) -> Result<StatusCode, ApiError> {
    devices::revoke(&service, &caller.cause(), of_workspace(&caller, &id)?, &device).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Every device.
#[utoipa::path(get, path = "/admin/devices", tag = "admin", params(DeviceFilter, Paging),
    responses((status = OK, body = Paged<DeviceView>), (status = "default", body = ErrorBody)))]
async fn list_all_devices(
    State(service): State<Arc<MachineService>>,
    _: Admin,
    Query(filter): Query<DeviceFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<DeviceView>>, ApiError> {
    let among = Among { user_id: filter.user_id.as_deref(), workspace_id: filter.workspace_id.as_deref() };
    Ok(Json(devices::list(&service, among, &paging).await?))
}

/// Trust any device, or stop, which revokes its certificates.
#[utoipa::path(patch, path = "/admin/devices/{device}", tag = "admin",
    params(("device" = String, Path)), request_body = Trust,
    responses((status = OK, body = DeviceView), (status = "default", body = ErrorBody)))]
async fn trust_any_device(
    State(service): State<Arc<MachineService>>,
    admin: Admin,
    Path(device): Path<String>,
    Body(trust): Body<Trust>,
) -> Result<Json<DeviceView>, ApiError> {
    Ok(Json(devices::set_trust(&service, &admin.cause(), Among::default(), &device, trust.trusted).await?))
}

/// Revoke any device, with its sessions and certificates.
#[utoipa::path(delete, path = "/admin/devices/{device}", tag = "admin", params(("device" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_any_device(
    State(service): State<Arc<MachineService>>,
    admin: Admin,
    Path(device): Path<String>,
) -> Result<StatusCode, ApiError> {
    devices::revoke(&service, &admin.cause(), Among::default(), &device).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// The certificates of the device authorities. Needs no token.
#[utoipa::path(get, path = "/devices/ca.pem", tag = "devices",
    responses((status = OK, body = String, content_type = PEM), (status = "default", body = ErrorBody)))]
async fn device_authorities(State(service): State<Arc<MachineService>>) -> Result<impl IntoResponse, ApiError> {
    Ok(([(CONTENT_TYPE, PEM)], certificates::published_authorities(&service).await?))
}

/// Each device authority's revocation list. Needs no token.
#[utoipa::path(get, path = "/devices/crl.pem", tag = "devices",
    responses((status = OK, body = String, content_type = PEM), (status = "default", body = ErrorBody)))]
async fn device_revocation_lists(State(service): State<Arc<MachineService>>) -> Result<impl IntoResponse, ApiError> {
    Ok(([(CONTENT_TYPE, PEM)], certificates::revocation_lists(&service).await?))
}
