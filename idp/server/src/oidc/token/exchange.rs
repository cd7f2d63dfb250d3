//! Token exchange (RFC 8693). The new token can never do more than the one given for it.

use keystead_core::random;
use keystead_core::scopes::{self, Scopes};
use keystead_core::tokens::{AccessClaims, Actor, Audience, Confirmation};

use crate::oidc::client_auth::ClientRequest;
use crate::oidc::error::{Code, OAuthError};
use crate::tokens::{self, Narrowing, Tokens};

pub const ACCESS_TOKEN: &str = "urn:ietf:params:oauth:token-type:access_token";
const JWT: &str = "urn:ietf:params:oauth:token-type:jwt";
const LONGEST_DELEGATION: usize = 5;

/// §2.2.2 has one code for every token that is not accepted.
fn refused(description: impl Into<std::borrow::Cow<'static, str>>) -> OAuthError {
    Code::InvalidRequest.because(description)
}

pub async fn grant(request: &ClientRequest, narrowing: Narrowing) -> Result<Tokens, OAuthError> {
    let ClientRequest { app, client, params, .. } = request;
    if params.get("requested_token_type").is_some_and(|wanted| wanted != ACCESS_TOKEN) {
        return Err(refused("only an access token can be requested"));
    }
    if crate::federation::is_upstream_token(app, params.field("subject_token")) {
        return super::upstream::grant(request, narrowing).await;
    }
    let subject = presented(request, "subject_token", &narrowing).await?;
    let is_addressed =
        subject.aud.contains(&client.id) || client.audiences().iter().any(|own| subject.aud.contains(own));
    if subject.client_id != client.id && !is_addressed {
        return Err(refused("subject_token was not issued to this client, nor for one of its audiences"));
    }
    if client.workspace_id.is_some() && client.workspace_id != subject.tid {
        return Err(refused("subject_token is for another workspace than this client's"));
    }

    let act = Actor { sub: actor(request, &narrowing).await?, act: subject.act.clone().map(Box::new) };
    if std::iter::successors(Some(&act), |actor| actor.act.as_deref()).count() > LONGEST_DELEGATION {
        return Err(refused("subject_token has been exchanged five times already"));
    }
    let now = app.now();
    let claims = AccessClaims {
        scope: narrowed_scopes(request, &subject)?,
        aud: narrowed_audience(request, &subject)?,
        exp: subject.exp.min((now + client.token_lifetime()).timestamp()),
        iat: now.timestamp(),
        jti: random::token(),
        client_id: client.id.clone(),
        cnf: narrowing.dpop_key.map(|jkt| Confirmation { jkt }),
        act: Some(act),
        ..subject
    };
    Ok(tokens::sign_access_token(app, client, claims).await?)
}

async fn presented(request: &ClientRequest, name: &str, narrowing: &Narrowing) -> Result<AccessClaims, OAuthError> {
    let token = request.params.require(name)?;
    if ![ACCESS_TOKEN, JWT].contains(&request.params.require(&format!("{name}_type"))?) {
        return Err(refused(format!("{name}_type must be {ACCESS_TOKEN}")));
    }
    let live = tokens::check(&request.app, token).await?;
    let claims = live.ok_or_else(|| refused(format!("{name} is invalid, expired or revoked")))?.claims;
    if claims.cnf.as_ref().is_some_and(|bound| Some(&bound.jkt) != narrowing.dpop_key.as_ref()) {
        return Err(refused(format!("{name} is bound to a DPoP key that this request does not prove")));
    }
    Ok(claims)
}

async fn actor(request: &ClientRequest, narrowing: &Narrowing) -> Result<String, OAuthError> {
    if request.params.get("actor_token").is_none() {
        return Ok(request.client.id.clone());
    }
    let actor = presented(request, "actor_token", narrowing).await?;
    (actor.client_id == request.client.id)
        .then_some(actor.sub)
        .ok_or_else(|| refused("actor_token is another client's"))
}

fn narrowed_scopes(request: &ClientRequest, subject: &AccessClaims) -> Result<Scopes, OAuthError> {
    let available = subject.scope.within(&request.client.settings.scopes);
    match request.scopes() {
        None => Ok(available.iter().filter(|scope| !scopes::is_platform(scope)).collect()),
        Some(wanted) if available.covers(&wanted) => Ok(wanted),
        Some(_) => Err(Code::InvalidScope.because("scope must be within both subject_token's and the client's")),
    }
}

fn narrowed_audience(request: &ClientRequest, subject: &AccessClaims) -> Result<Audience, OAuthError> {
    let wanted: Vec<&str> = request.params.all("audience").chain(request.params.all("resource")).collect();
    if !wanted.iter().all(|name| subject.aud.contains(name)) {
        return Err(Code::InvalidTarget.because("audience and resource must be among subject_token's audiences"));
    }
    Ok(Audience(
        subject.aud.0.iter().filter(|name| wanted.is_empty() || wanted.contains(&name.as_str())).cloned().collect(),
    ))
}
