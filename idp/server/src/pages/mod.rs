//! The pages for end users: signing in, registering, and their own account.

mod accounts;
mod home;
mod login;
mod mfa;
mod sso;

use std::sync::Arc;

use axum::Router;
use axum::extract::FromRef;
use axum::http::StatusCode;
use axum::response::Response;
use axum::routing::get;

use crate::identity::IdentityService;
use crate::machines::MachineService;
use crate::web::html::{Page, assets};

#[derive(Clone, FromRef)]
pub struct PagesState {
    pub identity: Arc<IdentityService>,
    pub machines: Arc<MachineService>,
}

pub fn routes(state: PagesState) -> Router {
    Router::new()
        .route("/", get(home::show))
        .route("/login", get(login::show).post(login::submit))
        .merge(assets::routes())
        .merge(accounts::routes())
        .merge(mfa::routes())
        .merge(sso::routes())
        .with_state(state)
}

pub async fn not_found(page: Page) -> Response {
    page.problem(StatusCode::NOT_FOUND, "problem.not_found", None)
}
