//! The authorization endpoint (OpenID Connect Core §3.1.2).
//!
//! A request that must wait for the user travels in the URL, stamped against change, so that an anonymous visitor
//! costs no row and any replica can carry on.

mod flow;
mod pending;
mod reply;
mod request;

use std::sync::Arc;

use axum::extract::State;
use axum::http::Method;
use axum::response::IntoResponse;
use keystead_core::authorize::Answer;

use self::pending::Pending;
pub use self::pending::{awaited_workspace, awaits_fresh_sign_in};
pub use self::reply::Reply;
pub use self::request::{AuthorizationRequest, requested_resources, requested_scopes};
use super::detour::Arrival;
use super::error::Code;
use super::par;
use crate::tokens::TokenService;
use crate::web::html::{PageError, PageResult, UnboundSubmission, Visit};

pub const RESUME_PATH: &str = "/oidc/authorize/resume";

pub async fn start(
    State(tokens): State<Arc<TokenService>>,
    method: Method,
    arrival: Arrival,
    Visit(page, params): Visit,
) -> PageResult {
    let service = &page.identity;
    // Until the client and its redirect URI are known to be right, an error is a page (RFC 6749 §4.1.2.1).
    let invalid = |reason: &str| PageError::BadRequest(format!("invalid_request: {reason}"));
    let unknown_client = || invalid("client_id is missing, given twice, or names no client");
    let client = service.catalog.client(params.field("client_id")).ok_or_else(unknown_client)?;

    let request = if let Some(uri) = params.get("request_uri").filter(|uri| uri.starts_with(par::URI_PREFIX)) {
        par::take(service, &client.id, uri).await?.ok_or(PageError::Expired)?
    } else {
        let reply = Reply::read(&client, &params).map_err(invalid)?;
        let request = if client.settings.require_pushed_authorization {
            Err(Code::InvalidRequest.because("this client must push its requests to /oidc/par first"))
        } else {
            AuthorizationRequest::read(service, &client, &params, reply.clone())
        };
        match request {
            Ok(request) => request,
            Err(error) => return Ok(reply.refuse(&page, &arrival, &client, &error)),
        }
    };

    let page = page.speaking(request.ui_locales.as_deref());
    let principal = page.principal().await?;
    let pending = Pending::new(request, principal.as_ref(), page.identity.now());
    if method == Method::POST && principal.is_none() {
        // A browser withholds the cookie from another site's POST, but sends it with the GET that follows.
        return Ok(pending.return_to(&page).redirect().into_response());
    }
    flow::advance(&tokens, &page, &arrival, pending, principal, None).await
}

/// The user is back from signing in.
pub async fn resume(
    State(tokens): State<Arc<TokenService>>,
    arrival: Arrival,
    Visit(page, query): Visit,
) -> PageResult {
    flow::advance(&tokens, &page, &arrival, Pending::read(&page, &query)?, page.principal().await?, None).await
}

/// The user has answered the consent or account page. The request names who was asked, and anyone else is asked afresh.
pub async fn decide(
    State(tokens): State<Arc<TokenService>>,
    arrival: Arrival,
    UnboundSubmission(page, form): UnboundSubmission,
) -> PageResult {
    let answer = form.field("decision").parse().unwrap_or(Answer::Deny);
    // Only the consent page offers to decline, and it has said where that leads.
    let arrival = if answer == Answer::Deny { Arrival::default() } else { arrival };
    flow::advance(&tokens, &page, &arrival, Pending::read(&page, &form)?, page.principal().await?, Some(answer)).await
}
