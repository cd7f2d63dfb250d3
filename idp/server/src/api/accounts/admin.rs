//! What platform admins do to accounts.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::clock::Timestamp;
use keystead_core::users::{PlatformRole, User};
use keystead_store as store;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::ApiState;
use crate::api::admin::new_role;
use crate::base::paging::{Paged, Paging};
use crate::identity::IdentityService;
use crate::identity::accounts::admin;
use crate::identity::accounts::profile::Profile;
use crate::web::json::caller::Admin;
use crate::web::json::extract::{Body, Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(invite_user))
        .routes(routes!(list_waitlist))
        .routes(routes!(approve_user))
        .routes(routes!(suspend_user))
        .routes(routes!(reactivate_user))
        .routes(routes!(deactivate_user))
        .routes(routes!(unlock_user))
        .routes(routes!(reset_user_mfa))
        .routes(routes!(erase_user))
}

#[derive(Deserialize, ToSchema)]
struct UserInvitation {
    email: String,
    /// By default, the address up to its @.
    name: Option<String>,
    /// `user` by default.
    role: Option<PlatformRole>,
    /// `en` or `es`: the language of the invitation.
    locale: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct InvitedUser {
    user_id: String,
}

/// Invite someone, in any registration mode. The link lasts 7 days, and inviting again replaces it.
/// Inviting an admin needs a recent sign-in.
#[utoipa::path(post, path = "/admin/invitations", tag = "admin", request_body = UserInvitation,
    responses((status = CREATED, body = InvitedUser), (status = "default", body = ErrorBody)))]
async fn invite_user(
    State(service): State<Arc<IdentityService>>,
    caller: Admin,
    Body(body): Body<UserInvitation>,
) -> Result<(StatusCode, Json<InvitedUser>), ApiError> {
    let role = new_role(&service, &caller, body.role.unwrap_or(PlatformRole::User)).await?;
    let profile = Profile { name: body.name, locale: body.locale, ..Profile::default() };
    let user_id = admin::invite(&service, &caller.cause(), &body.email, role, &profile).await?;
    Ok((StatusCode::CREATED, Json(InvitedUser { user_id })))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct WaitingUser {
    id: String,
    email: String,
    name: String,
    #[schema(value_type = String, format = DateTime)]
    created_at: Timestamp,
}

/// Those who have verified their address and wait to be let in.
#[utoipa::path(get, path = "/admin/waitlist", tag = "admin", params(Paging),
    responses((status = OK, body = Paged<WaitingUser>), (status = "default", body = ErrorBody)))]
async fn list_waitlist(
    State(service): State<Arc<IdentityService>>,
    _: Admin,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<WaitingUser>>, ApiError> {
    let users = store::accounts::waitlist(&mut *service.store.conn().await?, paging.after(), paging.fetch()).await?;
    let waiting =
        users.into_iter().map(|User { id, email, name, created_at, .. }| WaitingUser { id, email, name, created_at });
    Ok(Json(paging.page(waiting.collect(), |user| user.id.clone())))
}

/// Declares routes that do one thing to the user in their path.
macro_rules! actions {
    ($(#[doc = $doc:tt] $handler:ident: $method:ident $path:tt => $action:ident)+) => {$(
        #[doc = $doc]
        #[utoipa::path($method, path = $path, tag = "admin", params(("id" = String, Path)),
            responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
        async fn $handler(State(service): State<Arc<IdentityService>>, caller: Admin, Path(id): Path<String>) -> Result<StatusCode, ApiError> {
            admin::$action(&service, &caller.cause(), &id).await?;
            Ok(StatusCode::NO_CONTENT)
        }
    )+};
}

actions! {
    /// Let a user in from the waitlist.
    approve_user: post "/admin/users/{id}/approve" => approve
    /// Bar a user from signing in, and end their sessions.
    suspend_user: post "/admin/users/{id}/suspend" => suspend
    /// Undo a suspension or a deactivation.
    reactivate_user: post "/admin/users/{id}/reactivate" => reactivate
    /// Close an account, and keep its data.
    deactivate_user: post "/admin/users/{id}/deactivate" => deactivate
    /// Lift the lock that wrong passwords or codes brought.
    unlock_user: post "/admin/users/{id}/unlock" => unlock
}

/// Remove a user's second factors, and end their sessions. Needs a recent sign-in.
#[utoipa::path(post, path = "/admin/users/{id}/reset-mfa", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn reset_user_mfa(
    State(service): State<Arc<IdentityService>>,
    caller: Admin,
    Path(id): Path<String>,
) -> Result<StatusCode, ApiError> {
    admin::reset_mfa(&service, &caller.cause(), &id, caller.recent_sign_in(&service).await?).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Remove a user's personal data, for good. Needs a recent sign-in, or a personal access token.
#[utoipa::path(delete, path = "/admin/users/{id}", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn erase_user(
    State(service): State<Arc<IdentityService>>,
    caller: Admin,
    Path(id): Path<String>,
) -> Result<StatusCode, ApiError> {
    admin::erase(&service, &caller.cause(), &id, caller.recent_sign_in_or_key(&service).await?).await?;
    Ok(StatusCode::NO_CONTENT)
}
