//! The pages of registration, mailed links and self-service.

mod changes;
mod entrance;
mod legal;
mod links;
mod overview;
mod workspaces;

use axum::Router;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::response::{IntoResponse, Redirect};
use axum::routing::{get, post};
use keystead_core::access::Principal;

use super::PagesState;
use crate::identity::accounts::requests::Action;
use crate::identity::{AccountError, sign_in};
use crate::web::html::form::Outcome;
use crate::web::html::{Page, Submission, Visit};

pub fn routes() -> Router<PagesState> {
    let asking = |action| {
        get(async move |visit: Visit| entrance::ask_for_link(action, &visit))
            .post(async move |submission: Submission| entrance::send_link(action, submission).await)
    };
    Router::new()
        .route("/assets/brand.css", get(brand_styles))
        .route("/register", get(entrance::show_registration).post(entrance::register))
        .route(entrance::path_of(Action::Verification), asking(Action::Verification))
        .route(entrance::path_of(Action::PasswordReset), asking(Action::PasswordReset))
        .route(entrance::path_of(Action::MagicLink), asking(Action::MagicLink))
        .route("/verify", get(links::show).post(links::redeem))
        .route("/legal/{name}", get(legal::show).post(legal::accept))
        .route("/.well-known/change-password", get(async |page: Page| Redirect::to(&page.link("/me/password"))))
        .route("/me", get(overview::show))
        .route("/me/profile", get(changes::show_profile).post(changes::save_profile))
        .route("/me/password", get(changes::show_password).post(changes::save_password))
        .route("/me/email", get(changes::show_email).post(changes::save_email))
        .route("/me/sessions/revoke", post(changes::revoke_session))
        .route("/me/devices/revoke", post(changes::revoke_device))
        .route("/me/identities/unlink", post(changes::unlink))
        .route("/me/invitations", post(workspaces::answer_invitation))
        .route("/me/grants", post(workspaces::answer_grant))
        .route("/me/export", post(changes::export))
        .route("/me/delete", get(changes::show_deletion).post(changes::delete))
}

/// A sheet of its own, since the content security policy allows no inline style.
async fn brand_styles(page: Page) -> impl IntoResponse {
    let colour = page.identity.policy().brand.colour;
    let styles =
        format!(":root {{ --accent: {colour}; --on-accent: {}; --link: var(--text); }}\n", colour.text_on_it());
    ([(CONTENT_TYPE, "text/css; charset=utf-8"), (CACHE_CONTROL, "public, max-age=60")], styles)
}

impl Page {
    /// Who is signed in, or the way to the login page and back to `path`.
    pub async fn signed_in(&self, path: &str) -> Outcome<Principal> {
        self.principal().await?.ok_or_else(|| self.to_login(&self.here(path), None).into())
    }

    /// The same, for a sensitive change.
    pub async fn recently_signed_in(&self, path: &str) -> Outcome<Principal> {
        let principal = self.signed_in(path).await?;
        match sign_in::require_recent(&self.identity, &principal).await {
            Ok(_) => Ok(principal),
            Err(AccountError::RecentLoginRequired) => {
                Err(self.to_login(&self.here(path), Some(&principal.user.email)).into())
            }
            Err(error) => Err(self.stop(error, &self.here(path))),
        }
    }

    /// Back to the account's page after a change.
    pub fn saved(&self, outcome: Result<(), AccountError>) -> Outcome {
        outcome.map_err(|error| self.stop(error, &self.here("/me")))?;
        Ok(Redirect::to(&self.link_with("/me", &[("saved", "1")])).into_response())
    }
}
