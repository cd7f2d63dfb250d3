//! The JSON API under `/api/v1`. Handlers are registered with their OpenAPI description, which is also the route list.

mod access;
mod accounts;
mod admin;
mod api_keys;
mod audit;
pub mod auth;
mod devices;
mod document;
mod inbox;
mod licensing;
mod me;
mod mfa;
mod reference;
mod service_accounts;
mod tenancy;

use std::sync::Arc;

use axum::Router;
use axum::extract::FromRef;
use axum::http::StatusCode;
use axum::routing::{any, get};
use utoipa_axum::router::OpenApiRouter;

use crate::base::Base;
use crate::identity::IdentityService;
use crate::machines::MachineService;
use crate::tenancy::TenancyService;
use crate::tokens::TokenService;
use crate::web::cors::ApiOrigins;
use crate::web::json::PREFIX;
pub use crate::web::json::{ApiError, ErrorBody, Explanation, caller, extract, paging};

/// A handler extracts the one service that it needs.
#[derive(Clone, FromRef)]
pub struct ApiState {
    pub(crate) base: Arc<Base>,
    pub(crate) identity: Arc<IdentityService>,
    pub(crate) machines: Arc<MachineService>,
    pub(crate) tenancy: Arc<TenancyService>,
    pub(crate) tokens: Arc<TokenService>,
    pub(crate) origins: ApiOrigins,
}

fn documented() -> OpenApiRouter<ApiState> {
    let parts = [
        auth::routes,
        admin::routes,
        api_keys::routes,
        audit::routes,
        devices::routes,
        inbox::routes,
        service_accounts::routes,
        me::routes,
        accounts::routes,
        mfa::routes,
        access::routes,
        licensing::routes,
        tenancy::routes,
    ];
    parts.into_iter().fold(OpenApiRouter::new(), |routes, part| routes.merge(part()))
}

pub(crate) fn routes(state: ApiState) -> Router {
    let wrong_method = async || {
        ApiError::new(
            StatusCode::METHOD_NOT_ALLOWED,
            "METHOD_NOT_ALLOWED",
            "this route takes another method; see Allow",
        )
    };
    let described = Router::new().route("/openapi.json", get(document::serve)).route("/docs", get(reference::show));
    let unknown = any(async || ApiError::not_found("there is no such route"));
    Router::new()
        .nest(PREFIX, described.merge(documented()).method_not_allowed_fallback(wrong_method))
        .route("/api/", unknown.clone())
        .route("/api/{*unknown}", unknown)
        .with_state(state)
}

/// Every route of the API, with its parameters and replies.
pub fn openapi() -> utoipa::openapi::OpenApi {
    OpenApiRouter::new().nest(PREFIX, documented()).into_openapi()
}
