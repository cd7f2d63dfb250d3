//! The SAML routes: our metadata, the way to the provider, and the way back.

use askama::Template;
use axum::extract::{Path, Request};
use axum::http::header::CONTENT_TYPE;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Redirect, Response};
use keystead_core::federation::saml::ServiceProvider;
use keystead_core::random;

use super::attempt::{Attempt, Stage};
use super::outcome::answer;
use crate::identity::federation::saml::{Answer, SignedRequest, identify, live_keys};
use crate::web::Params;
use crate::web::html::{Page, PageError, PageResult, Visit};

/// Assertions with many groups outgrow the limit of other forms.
const LARGEST_RESPONSE: usize = 512 * 1024;

#[derive(Template)]
#[template(path = "form_post.html")]
struct PostBinding<'a> {
    page: &'a Page,
    action: &'a str,
    fields: [(&'a str, &'a str); 2],
}

pub async fn own_metadata(page: Page, Path(id): Path<String>) -> PageResult {
    let Some(provider) = page.identity.catalog.provider(&id).filter(|provider| provider.saml().is_some()) else {
        return Ok(page.problem(StatusCode::NOT_FOUND, "problem.not_found", None));
    };
    let xml = ServiceProvider::new(&page.identity.issuer, &id).metadata(&live_keys(&page.identity, &provider).await?);
    Ok(([(CONTENT_TYPE, "application/samlmetadata+xml")], xml).into_response())
}

/// A POST from another site brings no `SameSite=Lax` cookie, so the browser is recognised one redirect later.
pub async fn consume(page: Page, Path(id): Path<String>, request: Request) -> PageResult {
    let service = &page.identity;
    let refused = |cause: &str| Ok(page.problem(StatusCode::BAD_REQUEST, "sso.rejected", Some(cause)));
    let (parts, body) = request.into_parts();
    let fields = Params::from_body(&parts, body, LARGEST_RESPONSE).await;
    let form = match fields.map(|form| (form.owned("SAMLResponse"), form.owned("RelayState"))) {
        Ok((Some(response), Some(relay_state))) => Answer { response, relay_state },
        Ok(_) => return refused("a response needs SAMLResponse and RelayState, and must answer a login begun here"),
        Err(error) => return refused(&error.to_string()),
    };
    let (mut attempt, provider) = Attempt::find(service, Stage::AtProvider, &form.relay_state).await?;
    let settings = provider.saml().filter(|_| provider.id == id).ok_or(PageError::Expired)?;
    Attempt::spend(service, Stage::AtProvider, &form.relay_state).await?;
    let outcome = async {
        attempt.identity = Some(identify(service, &provider, settings, form).await?);
        let ticket = random::token();
        attempt.keep(service, Stage::Vouched, &ticket).await?;
        Ok(Redirect::to(&page.link_with("/sso/finish", &[("ticket", &ticket)])).into_response())
    };
    answer(&page, &provider, outcome.await).await
}

pub async fn finish(headers: HeaderMap, Visit(page, query): Visit) -> PageResult {
    let (mut attempt, provider) =
        Attempt::resume(&page.identity, &headers, Stage::Vouched, query.field("ticket")).await?;
    Attempt::spend(&page.identity, Stage::Vouched, query.field("ticket")).await?;
    let identity = attempt.identity.take().ok_or(PageError::Expired)?;
    answer(&page, &provider, attempt.conclude(&page, &provider, identity).await).await
}

pub fn depart(page: &Page, request: SignedRequest, state: &str) -> Response {
    match request {
        SignedRequest::Redirect(url) => Redirect::to(url.as_str()).into_response(),
        SignedRequest::Post { action, value } => {
            let fields = [("SAMLRequest", value.as_str()), ("RelayState", state)];
            page.render(StatusCode::OK, &PostBinding { page, action: action.as_str(), fields })
        }
    }
}
