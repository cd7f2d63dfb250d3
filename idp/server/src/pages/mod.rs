//! Server-rendered pages, and what they share.

mod assets;
mod error;
pub mod form;
mod home;
pub mod login;
mod page;
mod return_to;
mod submission;

use axum::Router;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
pub use error::{PageError, PageResult, explain_errors};
pub use page::{Page, Visit};
pub use return_to::ReturnTo;
pub use submission::{Submission, UnboundSubmission};

use crate::App;
use crate::api::ApiError;

pub fn routes() -> Router<App> {
    let mut routes = Router::new().route("/", get(home::show));
    routes = routes.merge(assets::routes());
    routes = routes.merge(crate::accounts::pages::routes());
    routes = routes.merge(crate::mfa::pages::routes());
    routes = routes.merge(crate::federation::routes());
    routes = routes.route("/login", get(login::show).post(login::submit));
    routes
}

pub async fn not_found(uri: axum::http::Uri, page: Page) -> Response {
    if page.app.route_of(uri.path()).starts_with("/api/") {
        return ApiError::not_found("there is no such route").into_response();
    }
    page.problem(StatusCode::NOT_FOUND, "problem.not_found", None)
}
