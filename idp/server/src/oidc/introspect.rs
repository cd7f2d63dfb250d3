//! Token introspection (RFC 7662).

use axum::Json;
use axum::response::{IntoResponse, Response};
use keystead_core::api_keys::is_secret;
use keystead_core::authorizations::{Authorization, Standing};
use keystead_core::gate::Grant;
use keystead_core::tokens::AccessClaims;
use keystead_store as store;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::client_auth::ClientRequest;
use super::error::{Code, OAuthError};
use crate::base::fault::Fault;
use crate::tokens::{self, Narrowing};

#[derive(Serialize)]
struct Active<'a> {
    active: bool,
    token_type: &'static str,
    #[serde(flatten)]
    claims: &'a AccessClaims,
}

pub async fn introspect(request: ClientRequest) -> Result<Response, OAuthError> {
    if request.client.is_public() {
        return Err(Code::InvalidClient.because("only a client with credentials may introspect"));
    }
    let token = request.params.require("token")?;
    let description = match Authorization::id_in(token) {
        Some(id) => Box::pin(describe_refresh_token(&request, &id, token)).await?.map(|it| Json(it).into_response()),
        None => describe_access_token(&request, token).await?,
    };
    Ok(description.unwrap_or_else(|| Json(json!({ "active": false })).into_response()))
}

/// Any client may ask: the answer has the claims that it can read in the token, as they hold now.
async fn describe_access_token(request: &ClientRequest, token: &str) -> Result<Option<Response>, Fault> {
    let Ok(live) = tokens::check(&request.service, token).await? else { return Ok(None) };
    let description = Active { active: true, token_type: live.claims.scheme(), claims: &live.claims };
    let Some(key) = live.key.filter(|_| is_secret(token)) else { return Ok(Some(Json(description).into_response())) };

    // A key lasts longer than the token that it would be exchanged for.
    let mut claims: Map<String, Value> = serde_json::from_value(serde_json::to_value(description)?)?;
    claims.retain(|claim, _| claim != "jti" && claim != "exp");
    claims.insert("iat".into(), key.created_at.timestamp().into());
    claims.extend(key.expires_at.map(|end| ("exp".into(), end.timestamp().into())));
    Ok(Some(Json(claims).into_response()))
}

/// Only for the client that holds it. It is active if a refresh with it would be granted.
async fn describe_refresh_token(request: &ClientRequest, id: &str, token: &str) -> Result<Option<Value>, Fault> {
    let service = &request.service;
    let lifetime = service.refresh_token_lifetime;
    let found = store::authorizations::find(&mut *service.store.conn().await?, id).await?;
    let current = found.filter(|(authorization, _)| {
        authorization.client_id == request.client.id
            && authorization.standing(token, &service.vault(), lifetime, service.now()) == Standing::Current
    });
    let Some((authorization, principal)) = &current else { return Ok(None) };
    let user =
        tokens::user_facts(service, principal, authorization.terms.scopes.as_slice(), &authorization.context).await?;
    let grant = Grant::Authorization { user, authorization, narrowing: &Narrowing::default() };
    Ok(tokens::decide(service, &request.served(), grant).ok().map(|claims| {
        json!({
            "active": true,
            "iss": claims.iss,
            "sub": claims.sub,
            "sid": claims.sid,
            "client_id": claims.client_id,
            "scope": claims.scope,
            "iat": authorization.rotated_at.timestamp(),
            "exp": principal.session.expires_at.min(authorization.rotated_at + lifetime).timestamp(),
        })
    }))
}
