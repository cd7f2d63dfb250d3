//! The routes that find users and set their platform role.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::users::PlatformRole;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::admin::users::{self, InspectedUser, ListedUser, UserFilter};
use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::identity::IdentityService;
use crate::web::json::caller::Admin;
use crate::web::json::extract::{Body, Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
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
    State(service): State<Arc<IdentityService>>,
    _: Admin,
    Query(filter): Query<UserFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ListedUser>>, ApiError> {
    Ok(Json(users::search(&service, &filter, &paging).await?))
}

/// One user, with their lock, second factors and memberships.
#[utoipa::path(get, path = "/admin/users/{id}", tag = "admin", params(("id" = String, Path)),
    responses((status = OK, body = InspectedUser), (status = "default", body = ErrorBody)))]
async fn inspect_user(
    State(service): State<Arc<IdentityService>>,
    _: Admin,
    Path(id): Path<String>,
) -> Result<Json<InspectedUser>, ApiError> {
    Ok(Json(users::inspect(&service, &id).await?))
}

/// Make an active user a platform admin, which needs a recent sign-in, or take that away from any but the last.
#[utoipa::path(put, path = "/admin/users/{id}/role", tag = "admin", params(("id" = String, Path)),
    request_body = PlatformRoleChange, responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn set_user_role(
    State(service): State<Arc<IdentityService>>,
    admin: Admin,
    Path(id): Path<String>,
    Body(body): Body<PlatformRoleChange>,
) -> Result<StatusCode, ApiError> {
    let role = super::new_role(&service, &admin, body.role).await?;
    users::set_role(&service, &admin.cause(), &id, role).await?;
    Ok(StatusCode::NO_CONTENT)
}
