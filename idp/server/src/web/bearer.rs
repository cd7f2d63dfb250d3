//! Access tokens as requests present them to our own routes (RFC 6750, RFC 9449 §7).

use axum::extract::OriginalUri;
use axum::http::request::Parts;
use keystead_core::access::ContextError;
use keystead_core::gate::Refusal;
use keystead_core::proofs::dpop::Request;
use keystead_core::tokens::{JWT_TOO_LONG, LONGEST_JWT};

use super::dpop::{DpopError, Proof};
use crate::base::fault::Fault;
use crate::tokens::{self, LiveToken, TokenService};
use crate::web;

pub enum BearerError {
    Missing,
    Invalid,
    TooLong,
    SecondFactorRequired,
    /// The token and its DPoP proof do not go together.
    Unproven(&'static str),
    Fault(Fault),
}

impl BearerError {
    pub fn message(&self) -> &'static str {
        match self {
            Self::Missing => "send an access token in the Authorization header",
            Self::Invalid => "the access token is invalid, expired or revoked; get a new one",
            Self::TooLong => JWT_TOO_LONG,
            Self::SecondFactorRequired => {
                "this token or key was made without a second factor that it now needs; sign in with one, and get another"
            }
            Self::Unproven(reason) => reason,
            Self::Fault(fault) => fault.report().1,
        }
    }

    /// The `WWW-Authenticate` header.
    pub fn challenge(&self) -> &'static str {
        match self {
            Self::Missing | Self::Fault(_) => r#"Bearer realm="keystead""#,
            Self::Invalid | Self::TooLong | Self::SecondFactorRequired => {
                r#"Bearer realm="keystead", error="invalid_token""#
            }
            Self::Unproven(_) => r#"DPoP realm="keystead", error="invalid_dpop_proof""#,
        }
    }
}

fn in_header(parts: &Parts) -> Option<&str> {
    web::authorization(&parts.headers, "DPoP").or_else(|| web::authorization(&parts.headers, "Bearer"))
}

async fn live(service: &TokenService, token: &str) -> Result<LiveToken, BearerError> {
    tokens::check(service, token).await.map_err(BearerError::Fault)?.map_err(|refusal| match refusal {
        Refusal::Context(ContextError::SecondFactorRequired) => BearerError::SecondFactorRequired,
        _ => BearerError::Invalid,
    })
}

/// The token as it is now, for a request that has passed [`authenticate`], which spent its DPoP proof.
pub async fn check_again(service: &TokenService, parts: &Parts) -> Result<LiveToken, BearerError> {
    live(service, in_header(parts).ok_or(BearerError::Missing)?).await
}

/// `in_form` is a token from the request's body, where an endpoint allows that.
pub async fn authenticate(
    service: &TokenService,
    parts: &Parts,
    in_form: Option<&str>,
) -> Result<LiveToken, BearerError> {
    let bound = web::authorization(&parts.headers, "DPoP");
    let presented = in_header(parts).or(in_form).ok_or(BearerError::Missing)?;
    if presented.len() > LONGEST_JWT {
        return Err(BearerError::TooLong);
    }
    let token = live(service, presented).await?;
    let key = match (&token.claims.cnf, bound) {
        (None, None) => return Ok(token),
        (None, Some(_)) => return Err(BearerError::Invalid),
        (Some(_), None) => return Err(BearerError::Unproven("this token is bound to a key; use the DPoP scheme")),
        (Some(confirmation), Some(_)) => &confirmation.jkt,
    };

    let path = parts.extensions.get::<OriginalUri>().map_or(&parts.uri, |original| &original.0).path();
    let url = service.issuer.url(service.route_of(path));
    let request = Request { method: parts.method.as_str(), url: &url, access_token: Some(presented) };
    let proof = Proof::read(service, &parts.headers, &request)?.filter(|proof| proof.key == *key);
    let proof = proof.ok_or(BearerError::Unproven("send a DPoP proof by the key that the token is bound to"))?;
    proof.spend(service).await?;
    Ok(token)
}

impl From<DpopError> for BearerError {
    fn from(error: DpopError) -> Self {
        match error {
            DpopError::Invalid(reason) => Self::Unproven(reason),
            DpopError::Fault(fault) => Self::Fault(fault),
        }
    }
}
