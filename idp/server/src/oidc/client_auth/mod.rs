//! Client authentication (RFC 6749 §2.3), which comes before anything that a request could spend.

mod assertion;

use std::sync::Arc;

use axum::extract::{FromRequest, Request};
use axum::http::HeaderMap;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use keystead_core::clients::{Client, GrantType, ServedClient};
use keystead_core::events::Cause;
use keystead_core::scopes::Scopes;

use super::OidcState;
use super::error::{Code, OAuthError};
use crate::base::Requester;
use crate::base::fault::Fault;
use crate::identity::abuse::limits;
use crate::tokens::TokenService;
use crate::web::{self, Params};

/// A form from a client that has proved itself, or from a public one, which cannot.
pub struct ClientRequest {
    pub service: Arc<TokenService>,
    pub client: Arc<Client>,
    /// The client's, when it proved itself.
    generation: i64,
    pub params: Params,
    pub headers: HeaderMap,
    pub requester: Requester,
}

impl FromRequest<OidcState> for ClientRequest {
    type Rejection = OAuthError;

    async fn from_request(request: Request, state: &OidcState) -> Result<Self, OAuthError> {
        let service = &state.tokens;
        let (parts, body) = request.into_parts();
        let params = Params::read(&parts, body).await?;
        params.refuse_repeats()?;
        if service.catalog.is_stale(service.now()) {
            return Err(Fault::Unavailable("the database has been out of reach for over an hour").into());
        }
        let ServedClient { client, generation } = authenticate(service, &parts.headers, &params).await?;
        if params.get("client_id").is_some_and(|id| id != client.id) {
            return Err(Code::InvalidClient.because("client_id names another client than the credentials do"));
        }
        let requester = Requester::new(&parts, service);
        Ok(Self { service: service.clone(), client, generation, params, requester, headers: parts.headers })
    }
}

impl ClientRequest {
    pub fn served(&self) -> ServedClient {
        ServedClient { client: self.client.clone(), generation: self.generation }
    }

    pub fn cause(&self) -> Cause {
        self.requester.cause(&self.client.id)
    }

    pub fn scopes(&self) -> Option<Scopes> {
        self.params.get("scope").map(Scopes::from)
    }

    /// Call it before storing anything: a public client's id is no secret.
    pub async fn limit_if_public(&self) -> Result<(), OAuthError> {
        if !self.client.is_public() {
            return Ok(());
        }
        let wait = limits::count_public_start(&self.service, &self.requester).await?;
        wait.map_or(Ok(()), |wait| Err(OAuthError::RateLimited(wait)))
    }
}

pub fn require_grant(client: &Client, grant: GrantType) -> Result<(), OAuthError> {
    let refusal = || Code::UnauthorizedClient.because(format!("the client may not use {grant}; see its grantTypes"));
    client.allows(grant).then_some(()).ok_or_else(refusal)
}

async fn authenticate(
    service: &TokenService,
    headers: &HeaderMap,
    params: &Params,
) -> Result<ServedClient, OAuthError> {
    let wrong = || Code::InvalidClient.because("the client is unknown, or its credentials are missing or wrong");
    match (web::authorization(headers, "Basic"), params.get("client_secret"), params.get("client_assertion")) {
        (None, None, Some(token)) => Box::pin(assertion::authenticate(service, params, token)).await,
        (None, secret, None) => {
            with_secret(service, params.field("client_id"), secret.unwrap_or_default()).ok_or_else(wrong)
        }
        (Some(basic), None, None) => with_basic(service, basic).ok_or_else(wrong),
        _ => Err(Code::InvalidRequest.because("use one way to authenticate the client, not several")),
    }
}

fn with_secret(service: &TokenService, id: &str, secret: &str) -> Option<ServedClient> {
    service.catalog.served(id).filter(|ServedClient { client, .. }| match secret {
        "" => client.is_public(),
        secret => client.accepts_secret(&service.vault(), secret, service.now()),
    })
}

/// The RFC has both parts form-encoded, as Go and Spring send them; curl and Authlib do not encode.
fn with_basic(service: &TokenService, credentials: &str) -> Option<ServedClient> {
    let decoded = String::from_utf8(BASE64_STANDARD.decode(credentials).ok()?).ok()?;
    let (id, secret) = decoded.split_once(':')?;
    let unescape = |text: &str| {
        Some(percent_encoding::percent_decode_str(&text.replace('+', " ")).decode_utf8().ok()?.into_owned())
    };
    with_secret(service, id, secret).or_else(|| with_secret(service, &unescape(id)?, &unescape(secret)?))
}
