//! The SCIM 2.0 server. A request's token decides which workspace it is about.

mod directory;
mod discovery;
mod groups;
mod listing;
mod resources;
mod users;
mod wire;

use std::sync::Arc;

use axum::http::StatusCode;
use axum::routing::{any, get, post};
use axum::{Extension, Router};

use self::resources::Kind;
pub use self::wire::ScimError;
use crate::tokens::TokenService;

pub const BASE: &str = "/scim/v2";
/// Okta replaces a group with all of its members in one request.
const LARGEST_BODY: usize = 4 * 1024 * 1024;

pub fn routes(service: Arc<TokenService>) -> Router {
    let of_kind = |kind: Kind| {
        let one = get(resources::show).put(resources::replace).patch(resources::patch).delete(resources::delete);
        Router::new()
            .route(&kind.endpoint(), get(listing::by_query).post(resources::create))
            .route(&format!("{}/.search", kind.endpoint()), post(listing::by_body))
            .route(&format!("{}/{{id}}", kind.endpoint()), one)
            .layer(Extension(kind))
    };
    let routes = Router::new()
        .merge(of_kind(Kind::User))
        .merge(of_kind(Kind::Group))
        .route("/.search", post(listing::across_kinds))
        .route("/ServiceProviderConfig", get(discovery::configuration))
        .route("/ResourceTypes", get(discovery::resource_types))
        .route("/ResourceTypes/{id}", get(discovery::resource_types))
        .route("/Schemas", get(discovery::schemas))
        .route("/Schemas/{id}", get(discovery::schemas))
        .method_not_allowed_fallback(async || {
            ScimError::new(StatusCode::METHOD_NOT_ALLOWED, "this endpoint does not take that method")
        })
        .route("/{*unknown}", any(async || ScimError::not_found()));
    Router::new().nest(BASE, routes).with_state(service)
}
