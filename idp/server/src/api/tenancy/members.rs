//! The routes of the members of a workspace or an agency.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::access::Role;
use keystead_core::tenancy::{Member, MemberInvitation};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::identity::IdentityService;
use crate::tenancy::{TenantAccess, invitations, members};
use crate::web::json::extract::{Body, Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(list_members, invite_member)).routes(routes!(change_member, remove_member))
}

pub fn for_admins() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(put_member))
}

#[derive(Deserialize, ToSchema)]
struct NewMember {
    #[schema(format = Email)]
    email: String,
    role: Role,
}

#[derive(Deserialize, ToSchema)]
struct MemberRoleChange {
    role: Role,
}

/// The members.
#[utoipa::path(get, path = "/members", params(("id" = String, Path), Paging),
    responses((status = OK, body = Paged<Member>), (status = "default", body = ErrorBody)))]
async fn list_members(access: TenantAccess, Query(paging): Query<Paging>) -> Result<Json<Paged<Member>>, ApiError> {
    Ok(Json(members::list(&access, &paging).await?))
}

/// Invite an address. Its holder becomes a member by accepting; the reply is the same with or without an account.
#[utoipa::path(post, path = "/members", params(("id" = String, Path)), request_body = NewMember,
    responses((status = ACCEPTED, body = MemberInvitation), (status = "default", body = ErrorBody)))]
async fn invite_member(
    State(service): State<Arc<IdentityService>>,
    access: TenantAccess,
    Body(body): Body<NewMember>,
) -> Result<(StatusCode, Json<MemberInvitation>), ApiError> {
    Ok((StatusCode::ACCEPTED, Json(invitations::invite(&service, &access, &body.email, body.role).await?)))
}

/// Make a user a member at once, or change their role.
#[utoipa::path(put, path = "/members/{user}", params(("id" = String, Path), ("user" = String, Path)),
    request_body = MemberRoleChange, responses((status = OK, body = Member), (status = "default", body = ErrorBody)))]
async fn put_member(
    access: TenantAccess,
    Path((_, user)): Path<(String, String)>,
    Body(body): Body<MemberRoleChange>,
) -> Result<Json<Member>, ApiError> {
    Ok(Json(members::put(&access, &user, body.role).await?))
}

/// Change a member's role. Only owners make and unmake owners.
#[utoipa::path(patch, path = "/members/{user}", params(("id" = String, Path), ("user" = String, Path)),
    request_body = MemberRoleChange, responses((status = OK, body = Member), (status = "default", body = ErrorBody)))]
async fn change_member(
    access: TenantAccess,
    Path((_, user)): Path<(String, String)>,
    Body(body): Body<MemberRoleChange>,
) -> Result<Json<Member>, ApiError> {
    Ok(Json(members::set_role(&access, &user, body.role).await?))
}

/// Remove a member, or leave.
#[utoipa::path(delete, path = "/members/{user}", params(("id" = String, Path), ("user" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn remove_member(access: TenantAccess, Path((_, user)): Path<(String, String)>) -> Result<StatusCode, ApiError> {
    members::remove(&access, &user).await?;
    Ok(StatusCode::NO_CONTENT)
}
