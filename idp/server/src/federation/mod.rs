//! Signing in through upstream providers.

mod accounts;
mod attempt;
mod broker;
mod choice;
mod error;
mod exchange;
mod health;
mod keycloak;
mod link;
mod mailbox;
mod membership;
mod oidc;
mod routing;
mod saml;
mod settings;
mod upstreams;

use axum::Router;
use axum::routing::{get, post};
pub use broker::{hand_over, remove_erased};
pub use error::{FederationError, UNAVAILABLE};
pub use exchange::{is_upstream_token, sign_in_with_token};
pub use health::check_due;
use keystead_core::issuer::paths;
pub use routing::{Choices, allows_local_sign_in, allows_registration, connect_link};
pub use settings::FederationSettings;
pub use upstreams::Upstreams;

use crate::App;

pub fn routes() -> Router<App> {
    Router::new()
        .route("/sso/route", post(routing::by_email))
        .route("/sso/start/{provider}", get(attempt::start).post(attempt::start))
        .route(paths::SSO_CALLBACK, get(oidc::callback))
        .route("/sso/callback/{provider}", get(oidc::callback))
        .route("/sso/saml/{provider}/metadata", get(saml::own_metadata))
        .route("/sso/saml/{provider}/acs", post(saml::consume))
        .route("/sso/finish", get(saml::finish))
        .route("/sso/link", get(link::show).post(link::confirm))
        .route("/sso/link/mail", post(link::send_mail))
        .route(choice::PATH, get(choice::show).post(choice::decide))
}
