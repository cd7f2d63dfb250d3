//! The token endpoint (RFC 6749 §3.2). Each grant has its own file.

pub mod approval;
mod client_credentials;
pub mod code;
mod device_code;
mod exchange;
mod proof;
mod refresh;
mod upstream;

use axum::Json;
use keystead_core::clients::GrantType;
use keystead_core::issuer::paths;
use keystead_core::scopes::Scopes;
use serde::Serialize;

use super::authorize::requested_resources;
use super::client_auth::{ClientRequest, require_grant};
use super::error::{Code, OAuthError};
use crate::tokens::Narrowing;

#[derive(Serialize)]
pub struct TokenResponse {
    access_token: String,
    token_type: &'static str,
    expires_in: i64,
    #[serde(skip_serializing_if = "Scopes::is_empty")]
    scope: Scopes,
    #[serde(skip_serializing_if = "Option::is_none")]
    refresh_token: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    id_token: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    issued_token_type: Option<&'static str>,
}

pub async fn grant(request: ClientRequest) -> Result<Json<TokenResponse>, OAuthError> {
    let unsupported = |_| Code::UnsupportedGrantType.because("see grant_types_supported in the discovery document");
    let grant: GrantType = request.params.require("grant_type")?.parse().map_err(unsupported)?;
    require_grant(&request.client, grant)?;
    let proof = request.dpop_proof(paths::TOKEN)?;
    match &proof {
        Some(proof) => Box::pin(proof.require_unspent(&request.service)).await?,
        None if request.client.settings.require_dpop => {
            return Err(Code::InvalidDpopProof.because("this client must send a DPoP proof"));
        }
        None => {}
    }
    let dpop_key = proof.as_ref().map(|proof| proof.key.clone());
    let narrowing =
        Narrowing { scopes: None, resources: requested_resources(&request.client, &request.params)?, dpop_key };

    // The rarer grants are boxed, so that client credentials does not pay for the size of their futures.
    let tokens = match grant {
        GrantType::AuthorizationCode => Box::pin(code::redeem(&request, narrowing)).await?,
        GrantType::ClientCredentials => client_credentials::grant(&request, narrowing).await?,
        GrantType::DeviceCode => Box::pin(device_code::redeem(&request, narrowing)).await?,
        GrantType::RefreshToken => Box::pin(refresh::grant(&request, narrowing)).await?,
        GrantType::TokenExchange => Box::pin(exchange::grant(&request, narrowing)).await?,
    };
    if let Some(proof) = proof {
        Box::pin(proof.spend(&request.service)).await?;
    }
    request.service.client_uses.note(&request.client.id, request.service.now());
    request.service.metrics.tokens.with_label_values(&[<&str>::from(grant)]).inc();
    Ok(Json(TokenResponse {
        token_type: tokens.claims.scheme(),
        expires_in: tokens.expires_in(),
        access_token: tokens.access_token,
        scope: tokens.claims.scope,
        refresh_token: tokens.refresh_token,
        id_token: tokens.id_token,
        issued_token_type: (grant == GrantType::TokenExchange).then_some(exchange::ACCESS_TOKEN),
    }))
}
