//! Token introspection (RFC 7662).

use axum::Json;
use keystead_core::api_keys::is_secret;
use keystead_core::authorizations::{Authorization, Standing};
use keystead_store as store;
use serde_json::{Value, json};

use super::client_auth::ClientRequest;
use super::error::{Code, OAuthError};
use crate::fault::Fault;
use crate::{sign_in, tokens};

pub async fn introspect(request: ClientRequest) -> Result<Json<Value>, OAuthError> {
    if request.client.is_public() {
        return Err(Code::InvalidClient.because("only a client with credentials may introspect"));
    }
    let token = request.params.require("token")?;
    let description = match Authorization::id_in(token) {
        Some(id) => describe_refresh_token(&request, &id, token).await?,
        None => describe_access_token(&request, token).await?,
    };
    Ok(Json(description.unwrap_or_else(|| json!({ "active": false }))))
}

/// Any client may ask: the answer tells it nothing that it cannot read in the token, but that the token still holds.
async fn describe_access_token(request: &ClientRequest, token: &str) -> Result<Option<Value>, Fault> {
    let Some(live) = tokens::check(&request.app, token).await? else { return Ok(None) };
    let mut description = serde_json::to_value(&live.claims)?;
    description["active"] = true.into();
    description["token_type"] = live.claims.scheme().into();
    // A key lasts longer than the token that it would be exchanged for.
    if let (Some(key), Some(claims)) = (live.key.filter(|_| is_secret(token)), description.as_object_mut()) {
        claims.retain(|claim, _| claim != "jti" && claim != "exp");
        claims.insert("iat".into(), key.created_at.timestamp().into());
        claims.extend(key.expires_at.map(|end| ("exp".into(), end.timestamp().into())));
    }
    Ok(Some(description))
}

/// Only for the client that holds it.
async fn describe_refresh_token(request: &ClientRequest, id: &str, token: &str) -> Result<Option<Value>, Fault> {
    let (app, lifetime) = (&request.app, request.app.settings.refresh_token_lifetime);
    let found = store::authorizations::find(&mut *app.store.conn().await?, id, None).await?;
    let live = found.filter(|(authorization, principal)| {
        authorization.client_id == request.client.id
            && authorization.standing(token, &app.vault(), lifetime, app.now()) == Standing::Current
            && sign_in::is_live(app, principal)
    });
    Ok(live.map(|(authorization, principal)| {
        json!({
            "active": true,
            "iss": app.issuer.as_str(),
            "sub": principal.user.id,
            "sid": principal.session.id,
            "client_id": authorization.client_id,
            "scope": authorization.terms.scopes,
            "iat": authorization.rotated_at.timestamp(),
            "exp": principal.session.expires_at.min(authorization.rotated_at + lifetime).timestamp(),
        })
    }))
}
