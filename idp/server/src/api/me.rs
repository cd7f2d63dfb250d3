//! The signed-in user.

use axum::Json;
use keystead_core::scopes;
use keystead_core::users::{PlatformRole, UserStatus};
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::ApiState;
use crate::web::json::ErrorBody;
use crate::web::json::caller::SignedIn;

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(me))
}

/// An application sees only what its scopes release: the address with `email`, the rest with `profile`.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Me {
    id: String,
    role: PlatformRole,
    status: UserStatus,
    email: Option<String>,
    email_verified: Option<bool>,
    name: Option<String>,
    first_surname: Option<String>,
    second_surname: Option<String>,
    locale: Option<String>,
}

/// The user whom the token is for.
#[utoipa::path(get, path = "/users/me", tag = "sessions",
    responses((status = OK, body = Me), (status = "default", body = ErrorBody)))]
async fn me(caller: SignedIn) -> Json<Me> {
    let released = |scope| caller.claims.scope.contains(scope) || caller.claims.scope.contains(scopes::ACCOUNT);
    let (email, profile) = (released(scopes::EMAIL), released(scopes::PROFILE));
    let (role, user) = (caller.principal.platform_role(), caller.principal.user);
    Json(Me {
        id: user.id,
        role,
        status: user.status,
        email: email.then_some(user.email),
        email_verified: email.then_some(user.email_verified_at.is_some()),
        name: profile.then_some(user.name),
        first_surname: user.first_surname.filter(|_| profile),
        second_surname: user.second_surname.filter(|_| profile),
        locale: user.locale.filter(|_| profile),
    })
}
