//! Signing in through upstream providers.

mod accounts;
mod attempt;
mod error;
mod link;
mod oidc;
mod routing;
mod settings;
mod upstreams;

use axum::Router;
use axum::routing::{get, post};
use keystead_core::issuer::paths;
pub use routing::{Choices, allows_local_sign_in};
pub use settings::FederationSettings;
pub use upstreams::Upstreams;

use crate::App;

pub fn routes() -> Router<App> {
    Router::new()
        .route("/sso/route", post(routing::by_email))
        .route("/sso/start/{provider}", get(attempt::start).post(attempt::start))
        .route(paths::SSO_CALLBACK, get(oidc::callback))
        .route("/sso/callback/{provider}", get(oidc::callback))
        .route("/sso/link", get(link::show).post(link::confirm))
}
