//! The hosted sign-in page.

use askama::Template;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use super::{Page, PageResult, ReturnTo, Submission, Visit};
use crate::federation::Choices;
use crate::http::Params;
use crate::sign_in::{self, SignInError};

#[derive(Template)]
#[template(path = "login.html")]
struct Login<'a> {
    page: &'a Page,
    return_to: ReturnTo,
    email: &'a str,
    error: Option<&'a str>,
    sso: Choices,
}

fn return_to(page: &Page, params: &Params) -> ReturnTo {
    ReturnTo::new(&page.app.issuer, params.field("return_to"))
}

pub async fn show(Visit(page, query): Visit) -> Response {
    let (email, return_to) = (query.field("login_hint"), return_to(&page, &query));
    let sso = Choices::new(&page, &return_to, email, query.field("method") == "password");
    page.render(StatusCode::OK, &Login { page: &page, return_to, email, error: None, sso })
}

pub async fn submit(Submission(page, form): Submission) -> PageResult {
    let (email, return_to) = (form.field("email"), return_to(&page, &form));
    let outcome = async {
        let proof = sign_in::check_password(&page.app, &page.requester, email, form.field("password")).await?;
        sign_in::start_session(&page.app, &page.requester, proof, page.principal().await?.as_ref()).await
    };
    let (status, message) = match outcome.await {
        Ok((_, cookie)) => return Ok((cookie, return_to.redirect()).into_response()),
        Err(SignInError::WrongCredentials) => (StatusCode::UNAUTHORIZED, "login.wrong_credentials"),
        Err(SignInError::AccountInactive) => (StatusCode::FORBIDDEN, "login.account_inactive"),
        Err(SignInError::SsoRequired) => (StatusCode::FORBIDDEN, "sso.required"),
        Err(SignInError::Fault(fault)) => return Err(fault.into()),
    };
    let sso = Choices::new(&page, &return_to, email, false);
    Ok(page.render(status, &Login { page: &page, return_to, email, error: Some(page.t(message)), sso }))
}
