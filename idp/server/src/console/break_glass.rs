//! Signing in with the link that `keystead break-glass` prints. Looking at it spends nothing.

use askama::Template;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use keystead_core::sessions::methods;
use keystead_core::users::{PlatformRole, User};
use keystead_store as store;
use keystead_store::admin::break_glass;

use crate::identity::sign_in::{Proof, start_session};
use crate::web::cookies;
use crate::web::html::form::Outcome;
use crate::web::html::{Page, PageError, Submission, Visit};

pub const PATH: &str = "/admin/break-glass";

#[derive(Template)]
#[template(path = "console/break_glass.html")]
struct Confirmation<'a> {
    page: &'a Page,
    token: &'a str,
    email: &'a str,
    reason: &'a str,
}

pub async fn show(Visit(page, query): Visit) -> Outcome {
    let token = query.field("token");
    let (user, reason) = holder(&page, token).await?;
    Ok(page.render(StatusCode::OK, &Confirmation { page: &page, token, email: &user.email, reason: &reason }))
}

pub async fn sign_in(Submission(page, form): Submission) -> Outcome {
    let (service, token) = (&page.identity, form.field("token"));
    let (user, _) = holder(&page, token).await?;
    let mut tx = service.store.begin().await?;
    if !break_glass::spend(&mut tx, &page.requester.cause(&user.id), token).await? {
        return Err(PageError::Expired.into_response().into());
    }
    tx.commit().await?;
    let proof = Proof::local(user, vec![methods::BREAK_GLASS.into()]);
    // Always a new session, since its hour counts from when it began.
    let started = start_session(service, &page.requester, proof, None).await;
    let (_, secrets) = started.map_err(|error| page.stop(error, &page.here("/admin")))?;
    Ok((cookies::of_sign_in(service, secrets), Redirect::to(&page.link("/admin"))).into_response())
}

/// The admin whom a live link is for, if they still are one, and why it was made.
async fn holder(page: &Page, token: &str) -> Outcome<(User, String)> {
    let (conn, expired) = (&mut *page.identity.store.conn().await?, || PageError::Expired.into_response());
    let pass = break_glass::find(conn, token, page.identity.now()).await?.ok_or_else(expired)?;
    let user = store::users::find(conn, &pass.user_id).await?;
    Ok((user.filter(|user| user.is_active() && user.role == PlatformRole::Admin).ok_or_else(expired)?, pass.reason))
}
