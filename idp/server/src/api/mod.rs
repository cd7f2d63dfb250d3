//! The JSON API under `/api/v1`. Handlers are registered with their OpenAPI description, which is also the route list.

pub mod auth;
pub mod caller;
mod document;
mod error;
pub mod extract;
mod me;
pub mod paging;
mod reference;

use axum::Router;
use axum::http::StatusCode;
use axum::routing::get;
pub use error::{ApiError, ErrorBody, Explanation};
use utoipa_axum::router::OpenApiRouter;

use crate::App;

const PREFIX: &str = "/api/v1";

fn documented() -> OpenApiRouter<App> {
    let mut routes = OpenApiRouter::new();
    routes = routes.merge(auth::routes());
    routes = routes.merge(crate::admin::api::routes());
    routes = routes.merge(crate::api_keys::api::routes());
    routes = routes.merge(crate::audit::api::routes());
    routes = routes.merge(crate::devices::api::routes());
    routes = routes.merge(crate::inbox::api::routes());
    routes = routes.merge(crate::service_accounts::api::routes());
    routes = routes.merge(me::routes());
    routes = routes.merge(crate::accounts::api::routes());
    routes = routes.merge(crate::mfa::api::routes());
    routes = routes.merge(crate::access::api::routes());
    routes = routes.merge(crate::licensing::api::routes());
    routes = routes.merge(crate::tenancy::api::routes());
    routes
}

pub(crate) fn routes() -> Router<App> {
    let wrong_method = async || {
        ApiError::new(
            StatusCode::METHOD_NOT_ALLOWED,
            "METHOD_NOT_ALLOWED",
            "this route takes another method; see Allow",
        )
    };
    let described = Router::new().route("/openapi.json", get(document::serve)).route("/docs", get(reference::show));
    Router::new().nest(PREFIX, described.merge(documented()).method_not_allowed_fallback(wrong_method))
}

/// Every route of the API, with its parameters and replies.
pub fn openapi() -> utoipa::openapi::OpenApi {
    OpenApiRouter::new().nest(PREFIX, documented()).into_openapi()
}
