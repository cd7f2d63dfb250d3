//! The routes of API keys and personal access tokens.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use keystead_core::api_keys::{ApiKey, KeyKind};
use keystead_store::api_keys::Among;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::ApiState;
use super::auth::ContextWish;
use crate::base::paging::{Paged, Paging};
use crate::machines::api_keys::{self, IssuedKey, NewKey};
use crate::machines::rotation::Rotation;
use crate::machines::{MachineService, Maker};
use crate::tokens::{TokenService, keys};
use crate::web;
use crate::web::json::caller::{Account, Admin};
use crate::web::json::extract::{Body, Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(list_api_keys, create_api_key))
        .routes(routes!(revoke_api_key))
        .routes(routes!(rotate_api_key))
        .routes(routes!(list_personal_tokens, create_personal_token))
        .routes(routes!(revoke_personal_token))
        .routes(routes!(rotate_personal_token))
        .routes(routes!(list_all_keys))
        .routes(routes!(revoke_any_key))
        .routes(routes!(exchange_key))
}

fn of_workspace<'a>(caller: &Account, id: &'a str) -> Result<Among<'a>, ApiError> {
    Ok(Among { kind: Some(KeyKind::Workspace), user_id: None, workspace_id: Some(caller.administered(id)?) })
}

fn own(caller: &Account) -> Among<'_> {
    let workspace_id = caller.principal.session.confined_to.as_deref();
    Among { kind: Some(KeyKind::Personal), user_id: Some(caller.user_id()), workspace_id }
}

async fn maker<'a>(service: &MachineService, caller: &'a Account) -> Result<Maker<'a>, ApiError> {
    Ok(Maker { recent: caller.recent_sign_in(service).await?, claims: &caller.claims, cause: caller.cause() })
}

async fn list(service: &MachineService, among: Among<'_>, paging: &Paging) -> Result<Json<Paged<ApiKey>>, ApiError> {
    let keys = keystead_store::api_keys::list(&mut *service.store.conn().await?, among, paging.after(), paging.fetch())
        .await?;
    Ok(Json(paging.page(keys, |key| key.id.clone())))
}

/// A workspace's API keys, for its owners and admins.
#[utoipa::path(get, path = "/workspaces/{id}/api-keys", tag = "machine credentials",
    params(("id" = String, Path), Paging),
    responses((status = OK, body = Paged<ApiKey>), (status = "default", body = ErrorBody)))]
async fn list_api_keys(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path(id): Path<String>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ApiKey>>, ApiError> {
    list(&service, of_workspace(&caller, &id)?, &paging).await
}

/// Make an API key, which acts for its maker in this workspace only.
#[utoipa::path(post, path = "/workspaces/{id}/api-keys", tag = "machine credentials",
    params(("id" = String, Path)), request_body = NewKey,
    responses((status = CREATED, body = IssuedKey), (status = "default", body = ErrorBody)))]
async fn create_api_key(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path(id): Path<String>,
    Body(wish): Body<NewKey>,
) -> Result<(StatusCode, Json<IssuedKey>), ApiError> {
    caller.administered(&id)?;
    if wish.workspace_id.as_ref().is_some_and(|named| *named != id) {
        return Err(ApiError::invalid_field("workspaceId", "leave it out: the path names the workspace"));
    }
    let wish = NewKey { workspace_id: Some(id), ..wish };
    let issued = api_keys::issue(&service, &maker(&service, &caller).await?, KeyKind::Workspace, wish).await?;
    Ok((StatusCode::CREATED, Json(issued)))
}

/// Revoke an API key, with the tokens that it was exchanged for.
#[utoipa::path(delete, path = "/workspaces/{id}/api-keys/{key}", tag = "machine credentials",
    params(("id" = String, Path), ("key" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_api_key(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path((id, key)): Path<(String, String)>,
) -> Result<StatusCode, ApiError> {
    api_keys::revoke(&service, &caller.cause(), of_workspace(&caller, &id)?, &key).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Replace an API key with one that acts for the caller. The old one works until the overlap ends.
#[utoipa::path(post, path = "/workspaces/{id}/api-keys/{key}/rotate", tag = "machine credentials",
    params(("id" = String, Path), ("key" = String, Path)), request_body = Rotation,
    responses((status = CREATED, body = IssuedKey), (status = "default", body = ErrorBody)))]
async fn rotate_api_key(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path((id, key)): Path<(String, String)>,
    Body(rotation): Body<Rotation>,
) -> Result<(StatusCode, Json<IssuedKey>), ApiError> {
    let among = of_workspace(&caller, &id)?;
    let issued = api_keys::rotate(&service, &maker(&service, &caller).await?, among, &key, &rotation).await?;
    Ok((StatusCode::CREATED, Json(issued)))
}

/// The user's personal access tokens.
#[utoipa::path(get, path = "/me/tokens", tag = "machine credentials", params(Paging),
    responses((status = OK, body = Paged<ApiKey>), (status = "default", body = ErrorBody)))]
async fn list_personal_tokens(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ApiKey>>, ApiError> {
    list(&service, own(&caller), &paging).await
}

/// Make a personal access token.
#[utoipa::path(post, path = "/me/tokens", tag = "machine credentials", request_body = NewKey,
    responses((status = CREATED, body = IssuedKey), (status = "default", body = ErrorBody)))]
async fn create_personal_token(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Body(wish): Body<NewKey>,
) -> Result<(StatusCode, Json<IssuedKey>), ApiError> {
    let issued = api_keys::issue(&service, &maker(&service, &caller).await?, KeyKind::Personal, wish).await?;
    Ok((StatusCode::CREATED, Json(issued)))
}

/// Revoke a personal access token, with the tokens that it was exchanged for.
#[utoipa::path(delete, path = "/me/tokens/{key}", tag = "machine credentials", params(("key" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_personal_token(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path(key): Path<String>,
) -> Result<StatusCode, ApiError> {
    api_keys::revoke(&service, &caller.cause(), own(&caller), &key).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Replace a personal access token. The old one works until the overlap ends.
#[utoipa::path(post, path = "/me/tokens/{key}/rotate", tag = "machine credentials",
    params(("key" = String, Path)), request_body = Rotation,
    responses((status = CREATED, body = IssuedKey), (status = "default", body = ErrorBody)))]
async fn rotate_personal_token(
    State(service): State<Arc<MachineService>>,
    caller: Account,
    Path(key): Path<String>,
    Body(rotation): Body<Rotation>,
) -> Result<(StatusCode, Json<IssuedKey>), ApiError> {
    let issued = api_keys::rotate(&service, &maker(&service, &caller).await?, own(&caller), &key, &rotation).await?;
    Ok((StatusCode::CREATED, Json(issued)))
}

#[derive(Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
struct KeyFilter {
    kind: Option<KeyKind>,
    user_id: Option<String>,
    workspace_id: Option<String>,
}

/// Every API key and personal access token.
#[utoipa::path(get, path = "/admin/api-keys", tag = "admin", params(KeyFilter, Paging),
    responses((status = OK, body = Paged<ApiKey>), (status = "default", body = ErrorBody)))]
async fn list_all_keys(
    State(service): State<Arc<MachineService>>,
    _: Admin,
    Query(filter): Query<KeyFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ApiKey>>, ApiError> {
    let among =
        Among { kind: filter.kind, user_id: filter.user_id.as_deref(), workspace_id: filter.workspace_id.as_deref() };
    list(&service, among, &paging).await
}

/// Revoke anyone's API key or personal access token.
#[utoipa::path(delete, path = "/admin/api-keys/{key}", tag = "admin", params(("key" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_any_key(
    State(service): State<Arc<MachineService>>,
    admin: Admin,
    Path(key): Path<String>,
) -> Result<StatusCode, ApiError> {
    api_keys::revoke(&service, &admin.cause(), Among::default(), &key).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct KeyToken {
    access_token: String,
    /// Seconds until it expires.
    expires_in: i64,
}

/// Exchange an API key or a personal access token, sent as Bearer, for a short-lived JWT.
#[utoipa::path(post, path = "/auth/token", tag = "machine credentials", params(ContextWish),
    responses((status = OK, body = KeyToken), (status = "default", body = ErrorBody)))]
async fn exchange_key(
    State(service): State<Arc<TokenService>>,
    headers: HeaderMap,
    Query(wish): Query<ContextWish>,
) -> Result<Json<KeyToken>, ApiError> {
    let secret = web::authorization(&headers, "Bearer").unwrap_or_default();
    let no_key = || ApiError::unauthorized("UNAUTHORIZED", "send a live API key or personal access token as Bearer");
    let tokens = keys::exchange(&service, secret, &wish.into()).await?.ok_or_else(no_key)?;
    Ok(Json(KeyToken { expires_in: tokens.expires_in(), access_token: tokens.access_token }))
}
