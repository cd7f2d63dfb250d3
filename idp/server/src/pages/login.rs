//! The hosted sign-in page.

use askama::Template;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use super::{Page, PageResult, ReturnTo, Submission, Visit};
use crate::http::Params;
use crate::sign_in::{self, SignInError};

#[derive(Template)]
#[template(path = "login.html")]
struct Login<'a> {
    page: &'a Page,
    return_to: ReturnTo,
    email: &'a str,
    error: Option<&'a str>,
}

fn return_to(page: &Page, params: &Params) -> ReturnTo {
    ReturnTo::new(&page.app.issuer, params.field("return_to"))
}

pub async fn show(Visit(page, query): Visit) -> Response {
    let login =
        Login { page: &page, return_to: return_to(&page, &query), email: query.field("login_hint"), error: None };
    page.render(StatusCode::OK, &login)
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
        Err(SignInError::Fault(fault)) => return Err(fault.into()),
    };
    Ok(page.render(status, &Login { page: &page, return_to, email, error: Some(page.t(message)) }))
}
