//! The pages that a sign-in leads on to.

use axum::response::{IntoResponse, Redirect, Response};
use keystead_core::sessions::methods;

use super::Page;
use crate::base::ReturnTo;
use crate::identity::mfa::{Challenge, ceremony};
use crate::identity::sign_in::{Proof, start_session};
use crate::identity::{AccountError, accounts};
use crate::web::cookies::{self, SetCookie};

/// What pages call to turn a proof into a session: it leads on to the second factor, or to `return_to`.
pub async fn finish_sign_in(page: &Page, proof: Proof, return_to: &ReturnTo) -> Result<Response, AccountError> {
    let (service, by_password) = (&page.identity, proof.methods.iter().any(|method| method == methods::PASSWORD));
    let (principal, secrets) =
        match start_session(service, &page.requester, proof, page.principal().await?.as_ref()).await {
            Err(AccountError::MfaRequired(challenge)) => return Ok(ask_for_factor(page, challenge, return_to)),
            started => started?,
        };
    let next = match by_password && accounts::is_password_due(service, &principal.user.id).await? {
        true => page.link_with("/me/password", &[("reminder", "1"), ("return_to", &return_to.to_string())]),
        false => return_to.to_string(),
    };
    Ok((cookies::of_sign_in(service, secrets), Redirect::to(&next)).into_response())
}

pub const FACTOR_PATH: &str = "/login/second-factor";

pub const FACTOR_COOKIE: &str = "id-second-factor";

/// Sends the browser to answer a challenge.
pub fn ask_for_factor(page: &Page, challenge: Challenge, return_to: &ReturnTo) -> Response {
    let cookie = SetCookie::new(&page.identity, FACTOR_COOKIE, challenge.token, Some(ceremony::LIFETIME));
    (cookie, Redirect::to(&page.link_with(FACTOR_PATH, &[("return_to", &return_to.to_string())]))).into_response()
}
