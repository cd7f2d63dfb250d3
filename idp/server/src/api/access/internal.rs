//! What other services may ask, with `keystead:internal`.

use std::sync::Arc;

use axum::Json;
use axum::extract::{FromRequestParts, State};
use axum::http::request::Parts;
use keystead_core::events::Cause;
use keystead_core::network::is_within;
use keystead_core::scopes;
use keystead_core::tenancy::Refusal;
use keystead_core::users::{PlatformRole, UserStatus};
use keystead_store as store;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::ApiState;
use crate::tenancy::TenancyService;
use crate::tenancy::roles::Belonging;
use crate::web::json::caller::Caller;
use crate::web::json::extract::Path;
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(internal_user))
}

/// A client's own token with `keystead:internal`, from an allowed address.
pub struct Internal {
    /// Set for a client that is bound to a workspace, and reaches no other.
    workspace_id: Option<String>,
    pub cause: Cause,
}

impl Internal {
    pub fn new(service: &TenancyService, caller: Caller) -> Result<Self, ApiError> {
        caller.require_scope(scopes::INTERNAL)?;
        let client = service.catalog.client(&caller.claims.client_id).filter(|_| caller.principal.is_none());
        let remedy = "this route needs a client's own token; use the client credentials grant";
        let client = client.ok_or_else(|| ApiError::forbidden("CLIENT_REQUIRED", remedy))?;
        let allowed = &service.internal_allow;
        if !allowed.is_empty() && !is_within(caller.requester.ip, allowed) {
            return Err(ApiError::forbidden("ADDRESS_NOT_ALLOWED", "this address is not in KEYSTEAD_INTERNAL_ALLOW"));
        }
        let workspace_id = client.workspace_id.clone().or(caller.claims.tid);
        Ok(Self { workspace_id, cause: caller.requester.cause(&client.id) })
    }

    pub fn reaches(&self, workspace_id: &str) -> bool {
        self.workspace_id.as_ref().is_none_or(|own| own == workspace_id)
    }
}

impl FromRequestParts<ApiState> for Internal {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &ApiState) -> Result<Self, ApiError> {
        Self::new(&state.tenancy, Caller::from_request_parts(parts, state).await?)
    }
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct InternalUser {
    id: String,
    email: String,
    email_verified: bool,
    name: String,
    first_surname: Option<String>,
    second_surname: Option<String>,
    locale: Option<String>,
    role: PlatformRole,
    status: UserStatus,
    memberships: Vec<Belonging>,
}

/// A user, with their memberships. A client bound to a workspace sees only its users, and only that membership.
#[utoipa::path(get, path = "/internal/users/{id}", tag = "internal", params(("id" = String, Path)),
    responses((status = OK, body = InternalUser), (status = "default", body = ErrorBody)))]
async fn internal_user(
    State(service): State<Arc<TenancyService>>,
    caller: Internal,
    Path(id): Path<String>,
) -> Result<Json<InternalUser>, ApiError> {
    const UNKNOWN: Refusal = Refusal::NotFound("user");
    let user = store::users::find(&mut *service.store.conn().await?, &id).await?;
    let user = user.filter(|user| user.status != UserStatus::Deleted).ok_or(UNKNOWN)?;
    let mut memberships = match &service.tenant_service {
        Some(outside) => outside.memberships(&id).await?,
        None => store::members::of_user(&mut *service.store.conn().await?, &id).await?.iter().map(Into::into).collect(),
    };
    if let Some(own) = &caller.workspace_id {
        memberships.retain(|membership| membership.is_in_workspace(own));
        memberships.first().ok_or(UNKNOWN)?;
    }
    Ok(Json(InternalUser {
        id: user.id,
        email: user.email,
        email_verified: user.email_verified_at.is_some(),
        name: user.name,
        first_surname: user.first_surname,
        second_surname: user.second_surname,
        locale: user.locale,
        role: user.role,
        status: user.status,
        memberships,
    }))
}
