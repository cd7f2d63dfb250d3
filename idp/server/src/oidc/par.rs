//! Pushed authorization requests (RFC 9126).

use axum::Json;
use axum::http::StatusCode;
use chrono::TimeDelta;
use keystead_core::issuer::paths;
use keystead_core::random;
use keystead_store as store;
use serde_json::{Value, json};

use super::authorize::{AuthorizationRequest, Reply};
use super::client_auth::ClientRequest;
use super::error::{Code, OAuthError};
use crate::base::Base;
use crate::base::fault::Fault;

pub const URI_PREFIX: &str = "urn:ietf:params:oauth:request_uri:";
const LIFETIME: TimeDelta = TimeDelta::seconds(90);

/// With the client inside, another client's visit spends nothing.
fn ticket(base: &Base, client_id: &str, request_uri: &str) -> Vec<u8> {
    base.vault().hash("pushed-request", format!("{client_id}\0{request_uri}"))
}

pub async fn push(request: ClientRequest) -> Result<(StatusCode, Json<Value>), OAuthError> {
    let ClientRequest { service, client, params, .. } = &request;
    if params.get("request_uri").is_some() {
        return Err(Code::InvalidRequest.because("a pushed request cannot hold a request_uri"));
    }
    let reply = Reply::read(client, params).map_err(|reason| Code::InvalidRequest.because(reason))?;
    let mut pushed = AuthorizationRequest::read(service, client, params, reply)?;
    request.limit_if_public().await?;
    if let Some(proof) = request.dpop_proof(paths::PAR)? {
        if *pushed.dpop_key.get_or_insert_with(|| proof.key.clone()) != proof.key {
            return Err(Code::InvalidDpopProof.because("dpop_jkt is not the key of the DPoP proof"));
        }
        proof.spend(service).await?;
    }

    let request_uri = format!("{URI_PREFIX}{}", random::token());
    let ticket = ticket(service, &client.id, &request_uri);
    store::tickets::issue(&mut *service.store.conn().await?, &ticket, &pushed, service.now() + LIFETIME).await?;
    Ok((StatusCode::CREATED, Json(json!({ "request_uri": request_uri, "expires_in": LIFETIME.num_seconds() }))))
}

pub async fn take(base: &Base, client_id: &str, request_uri: &str) -> Result<Option<AuthorizationRequest>, Fault> {
    Ok(store::tickets::spend(&mut *base.store.conn().await?, &ticket(base, client_id, request_uri), base.now()).await?)
}
