//! Invitations that wait for an answer, as their two sides see them.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::tenancy::MemberInvitation;
use keystead_store::member_invitations;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::identity::IdentityService;
use crate::tenancy::{TenantAccess, invitations};
use crate::web::json::caller::Account;
use crate::web::json::extract::{Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn of_tenant() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(list_invitations)).routes(routes!(withdraw_invitation))
}

pub fn of_user() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(list_my_invitations))
        .routes(routes!(accept_my_invitation))
        .routes(routes!(decline_my_invitation))
}

/// The open invitations.
#[utoipa::path(get, path = "/invitations", params(("id" = String, Path), Paging),
    responses((status = OK, body = Paged<MemberInvitation>), (status = "default", body = ErrorBody)))]
async fn list_invitations(
    access: TenantAccess,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<MemberInvitation>>, ApiError> {
    Ok(Json(invitations::list(&access, &paging).await?))
}

/// Withdraw an invitation.
#[utoipa::path(delete, path = "/invitations/{invitation}", params(("id" = String, Path), ("invitation" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn withdraw_invitation(
    access: TenantAccess,
    Path((_, id)): Path<(String, String)>,
) -> Result<StatusCode, ApiError> {
    invitations::withdraw(&access, &id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// What the caller's verified address is invited to.
#[utoipa::path(get, path = "/me/invitations", tag = "workspaces", params(Paging),
    responses((status = OK, body = Paged<MemberInvitation>), (status = "default", body = ErrorBody)))]
async fn list_my_invitations(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<MemberInvitation>>, ApiError> {
    let conn = &mut *service.store.conn().await?;
    let open =
        member_invitations::of_user(conn, &caller.principal, service.now(), paging.after(), paging.fetch()).await?;
    Ok(Json(paging.page(open, |invitation| invitation.id.clone())))
}

/// Accept an invitation, and become a member.
#[utoipa::path(post, path = "/me/invitations/{invitation}/accept", tag = "workspaces",
    params(("invitation" = String, Path)), responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn accept_my_invitation(
    service: State<Arc<IdentityService>>,
    caller: Account,
    id: Path<String>,
) -> Result<StatusCode, ApiError> {
    answer(&service, &caller, &id.0, true).await
}

/// Decline an invitation.
#[utoipa::path(delete, path = "/me/invitations/{invitation}", tag = "workspaces",
    params(("invitation" = String, Path)), responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn decline_my_invitation(
    service: State<Arc<IdentityService>>,
    caller: Account,
    id: Path<String>,
) -> Result<StatusCode, ApiError> {
    answer(&service, &caller, &id.0, false).await
}

async fn answer(service: &IdentityService, caller: &Account, id: &str, accept: bool) -> Result<StatusCode, ApiError> {
    invitations::answer(service, &caller.cause(), &caller.principal, id, accept).await?;
    Ok(StatusCode::NO_CONTENT)
}
