//! The pages of a browser's trip to an upstream provider and back.

mod attempt;
mod choice;
mod choices;
mod link;
mod oidc;
mod outcome;
mod saml;

use axum::Router;
use axum::routing::{get, post};
use keystead_core::issuer::paths;

pub use self::choices::{Choices, connect_link};
use super::PagesState;

pub fn routes() -> Router<PagesState> {
    Router::new()
        .route("/sso/route", post(choices::by_email))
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
