//! The routes that find users and set their platform role.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::users::PlatformRole;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::App;
use crate::admin::users::{self, InspectedUser, ListedUser, UserFilter};
use crate::api::caller::Admin;
use crate::api::extract::{Body, Path, Query};
use crate::api::paging::{Paged, Paging};
use crate::api::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(search_users)).routes(routes!(inspect_user)).routes(routes!(set_user_role))
}

#[derive(Deserialize, ToSchema)]
struct PlatformRoleChange {
    role: PlatformRole,
}

/// Users, by address.
#[utoipa::path(get, path = "/admin/users", tag = "admin", params(UserFilter, Paging),
    responses((status = OK, body = Paged<ListedUser>), (status = "default", body = ErrorBody)))]
async fn search_users(
    State(app): State<App>,
    _: Admin,
    Query(filter): Query<UserFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ListedUser>>, ApiError> {
    Ok(Json(users::search(&app, &filter, &paging).await?))
}

/// One user, with their lock, second factors and memberships.
#[utoipa::path(get, path = "/admin/users/{id}", tag = "admin", params(("id" = String, Path)),
    responses((status = OK, body = InspectedUser), (status = "default", body = ErrorBody)))]
async fn inspect_user(
    State(app): State<App>,
    _: Admin,
    Path(id): Path<String>,
) -> Result<Json<InspectedUser>, ApiError> {
    Ok(Json(users::inspect(&app, &id).await?))
}

/// Make an active user a platform admin, which needs a recent sign-in, or take that away from any but the last.
#[utoipa::path(put, path = "/admin/users/{id}/role", tag = "admin", params(("id" = String, Path)),
    request_body = PlatformRoleChange, responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn set_user_role(
    State(app): State<App>,
    admin: Admin,
    Path(id): Path<String>,
    Body(body): Body<PlatformRoleChange>,
) -> Result<StatusCode, ApiError> {
    let role = super::new_role(&app, &admin, body.role).await?;
    users::set_role(&app, &admin.cause(), &id, role).await?;
    Ok(StatusCode::NO_CONTENT)
}
