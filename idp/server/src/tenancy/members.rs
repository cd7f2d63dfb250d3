//! The members of a workspace or an agency.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::access::Role;
use keystead_core::tenancy::{Member, MemberInvitation, Right};
use keystead_core::users::Email;
use keystead_store::{Tx, member_invitations, members};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::mandate::Mandate;
use crate::App;
use crate::abuse::limits;
use crate::api::extract::{Body, Path, Query};
use crate::api::paging::{Paged, Paging};
use crate::api::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(list_members, invite_member)).routes(routes!(change_member, remove_member))
}

pub fn for_admins() -> OpenApiRouter<App> {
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
async fn list_members(mandate: Mandate, Query(paging): Query<Paging>) -> Result<Json<Paged<Member>>, ApiError> {
    let mut tx = mandate.begin(Right::Belong).await?;
    let members = members::list(&mut tx, mandate.group(), paging.after(), paging.fetch()).await?;
    Ok(Json(paging.page(members, |member| member.user_id.clone())))
}

/// Invite an address. Its holder becomes a member by accepting; the reply is the same with or without an account.
#[utoipa::path(post, path = "/members", params(("id" = String, Path)), request_body = NewMember,
    responses((status = ACCEPTED, body = MemberInvitation), (status = "default", body = ErrorBody)))]
async fn invite_member(
    State(app): State<App>,
    mandate: Mandate,
    Body(body): Body<NewMember>,
) -> Result<(StatusCode, Json<MemberInvitation>), ApiError> {
    let mut tx = mandate.begin(Right::Administer).await?;
    let email: Email = body.email.parse().map_err(|error| ApiError::invalid_field("email", error))?;
    if !mandate.is_platform_admin {
        limits::count_invitation(&app, &mut tx, &mandate.cause.actor).await?;
    }
    let invitation =
        member_invitations::invite(&mut tx, &mandate.cause, mandate.group(), &email, body.role, mandate.role).await??;
    tx.commit().await?;
    Ok((StatusCode::ACCEPTED, Json(invitation)))
}

/// Make a user a member at once, or change their role.
#[utoipa::path(put, path = "/members/{user}", params(("id" = String, Path), ("user" = String, Path)),
    request_body = MemberRoleChange, responses((status = OK, body = Member), (status = "default", body = ErrorBody)))]
async fn put_member(
    mandate: Mandate,
    Path((_, user)): Path<(String, String)>,
    Body(body): Body<MemberRoleChange>,
) -> Result<Json<Member>, ApiError> {
    let mut tx = mandate.begin(Right::Administer).await?;
    members::add(&mut tx, &mandate.cause, mandate.group(), &user, body.role).await??;
    set_role(tx, &mandate, &user, body.role).await
}

/// Change a member's role. Only owners make and unmake owners.
#[utoipa::path(patch, path = "/members/{user}", params(("id" = String, Path), ("user" = String, Path)),
    request_body = MemberRoleChange, responses((status = OK, body = Member), (status = "default", body = ErrorBody)))]
async fn change_member(
    mandate: Mandate,
    Path((_, user)): Path<(String, String)>,
    Body(body): Body<MemberRoleChange>,
) -> Result<Json<Member>, ApiError> {
    set_role(mandate.begin(Right::Administer).await?, &mandate, &user, body.role).await
}

/// Remove a member, or leave.
#[utoipa::path(delete, path = "/members/{user}", params(("id" = String, Path), ("user" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn remove_member(mandate: Mandate, Path((_, user)): Path<(String, String)>) -> Result<StatusCode, ApiError> {
    let mut tx = mandate.begin(Right::Belong).await?;
    members::change(&mut tx, &mandate.cause, mandate.group(), &user, None, mandate.role).await??;
    tx.commit().await?;
    Ok(StatusCode::NO_CONTENT)
}

async fn set_role(mut tx: Tx, mandate: &Mandate, user_id: &str, role: Role) -> Result<Json<Member>, ApiError> {
    members::change(&mut tx, &mandate.cause, mandate.group(), user_id, Some(role), mandate.role).await??;
    let member = members::find(&mut tx, mandate.group(), user_id).await??;
    tx.commit().await?;
    Ok(Json(member))
}
