//! OAuth 2.1 and OpenID Connect.

mod authorize;
mod client_auth;
mod consent;
mod detour;
mod device;
pub mod discovery;
mod error;
mod introspect;
mod logout;
mod par;
mod revoke;
mod token;
mod userinfo;

use std::sync::Arc;

use axum::Router;
use axum::extract::FromRef;
use axum::routing::{get, post};
use keystead_core::issuer::paths;

pub use self::authorize::{awaited_workspace, awaits_fresh_sign_in};
use self::discovery::DocumentCache;
pub use self::error::OAuthError;
use crate::identity::IdentityService;
use crate::tokens::TokenService;

#[derive(Clone, FromRef)]
pub struct OidcState {
    pub(crate) identity: Arc<IdentityService>,
    pub(crate) tokens: Arc<TokenService>,
    pub(crate) documents: Arc<DocumentCache>,
}

/// What programs call.
pub fn endpoints(state: OidcState) -> Router {
    discovery::routes()
        .route(paths::DEVICE, post(device::start))
        .route(paths::INTROSPECT, post(introspect::introspect))
        .route(paths::PAR, post(par::push))
        .route(paths::REVOKE, post(revoke::revoke))
        .route(paths::TOKEN, post(token::grant))
        .route(paths::USERINFO, get(userinfo::userinfo).post(userinfo::userinfo))
        .with_state(state)
}

/// What browsers are sent to.
pub fn pages(state: OidcState) -> Router {
    Router::new()
        .route(paths::AUTHORIZE, get(authorize::start).post(authorize::start))
        .route(authorize::RESUME_PATH, get(authorize::resume).post(authorize::decide))
        .route(device::PAGE_PATH, get(device::page::show).post(device::page::decide))
        .route(paths::LOGOUT, get(logout::start).post(logout::start))
        .route(logout::CONFIRM_PATH, post(logout::confirm))
        .with_state(state)
}
