//! Where a user enters a device's code and answers for it.

use std::sync::Arc;

use askama::Template;
use axum::extract;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use chrono::TimeDelta;
use keystead_core::access::{ContextError, Principal};
use keystead_core::authorizations::Terms;
use keystead_store as store;

use super::{DeviceRequest, PAGE_PATH, State, canonical, user_ticket};
use crate::base::ReturnTo;
use crate::identity::{mfa, sign_in};
use crate::oidc::consent::Consent;
use crate::oidc::token::approval::Approval;
use crate::tokens::{self, GrantError, TokenService};
use crate::web::html::{Page, PageError, PageResult, Submission, Visit};

/// §5.1: the code is short, so guesses must be few.
const MOST_WRONG_CODES: i32 = 10;
const GUESSING_WINDOW: TimeDelta = TimeDelta::minutes(15);

#[derive(Template)]
#[template(path = "device.html")]
struct EnterCode<'a> {
    page: &'a Page,
    typed: &'a str,
    error: Option<&'a str>,
}

pub async fn show(tokens: extract::State<Arc<TokenService>>, Visit(page, query): Visit) -> PageResult {
    answer(&tokens, &page, query.field("user_code"), None).await
}

pub async fn decide(tokens: extract::State<Arc<TokenService>>, Submission(page, form): Submission) -> PageResult {
    answer(&tokens, &page, form.field("user_code"), Some(form.field("decision") == "allow")).await
}

async fn answer(service: &TokenService, page: &Page, typed: &str, allowed: Option<bool>) -> PageResult {
    let here = ReturnTo::new(&service.issuer, &page.link_with(PAGE_PATH, &[("user_code", typed)]));
    let Some(principal) = page.principal().await? else { return Ok(page.to_login(&here, None)) };
    if typed.is_empty() {
        return Ok(page.render(StatusCode::OK, &EnterCode { page, typed, error: None }));
    }
    let user_code = canonical(typed);
    let hash = match look_up(page, &principal, typed, &user_code).await? {
        Ok(hash) => hash,
        Err(retry) => return Ok(retry),
    };

    let mut tx = service.store.begin().await?;
    let mut request: DeviceRequest =
        store::tickets::peek(&mut tx, &hash, service.now()).await?.ok_or(PageError::Expired)?;
    let client = service.catalog.client(&request.client_id).ok_or(PageError::Expired)?;
    let context = principal.starting_context(&request.context, client.workspace_id.as_deref());
    let required = match tokens::admit(service, &mut tx, &principal, &client, &context).await {
        Ok(()) => false,
        Err(GrantError::Context(ContextError::SecondFactorRequired)) => true,
        Err(GrantError::Context(error)) => {
            return Ok(page.problem(StatusCode::FORBIDDEN, "device.no_access", Some(&error.to_string())));
        }
        Err(GrantError::Fault(fault)) => return Err(fault.into()),
        Err(GrantError::Dead(_) | GrantError::WiderScope | GrantError::WiderResource) => {
            return Err(PageError::Expired);
        }
    };
    if let Some(need) = mfa::unmet_need(&mut tx, &principal, &request.scopes, required, false).await? {
        drop(tx);
        return Ok(page.stop(mfa::step_up(service, &principal, need).await, &here).into_response());
    }

    // §5.4: always asked, even for a client that skips consent, since the link may come from someone else's device.
    let Some(allowed) = allowed else {
        let consent = Consent {
            page,
            client: &client,
            email: &principal.user.email,
            scopes: &request.scopes,
            destination: None,
            user_code: Some(&user_code),
            action: PAGE_PATH,
            subject: ("user_code", &user_code),
        };
        return Ok(page.render(StatusCode::OK, &consent));
    };
    let spent = store::tickets::spend::<Vec<u8>>(&mut tx, &user_ticket(service, &user_code), service.now()).await?;
    spent.ok_or(PageError::Expired)?;
    let terms =
        Terms { resources: request.resources.clone(), ..Terms::new(&principal.session, request.scopes.clone()) };
    request.state =
        if allowed { State::Approved(Approval::new(&principal, context, terms, None).into()) } else { State::Denied };
    store::tickets::rewrite(&mut tx, &hash, &request).await?;
    sign_in::keep_alive(service, &mut tx, &principal).await?;
    tx.commit().await?;
    Ok(page.notice(if allowed { "device.allowed" } else { "device.denied" }))
}

/// The hash of the device's ticket, or the page that asks for the code again.
async fn look_up(
    page: &Page,
    principal: &Principal,
    typed: &str,
    user_code: &str,
) -> Result<Result<Vec<u8>, Response>, PageError> {
    let (service, now) = (&page.identity, page.identity.now());
    let again =
        |status, message| Ok(Err(page.render(status, &EnterCode { page, typed, error: Some(page.t(message)) })));
    let guesses = service.vault().hash("user-code-guesses", &principal.user.id);
    let mut conn = service.store.conn().await?;
    if store::counters::add(&mut conn, &guesses, GUESSING_WINDOW, now).await?.count > MOST_WRONG_CODES {
        return again(StatusCode::TOO_MANY_REQUESTS, "device.too_many");
    }
    let Some(hash) = store::tickets::peek(&mut conn, &user_ticket(service, user_code), now).await? else {
        return again(StatusCode::BAD_REQUEST, "device.wrong_code");
    };
    store::counters::forgive(&mut conn, &guesses).await?;
    Ok(Ok(hash))
}
