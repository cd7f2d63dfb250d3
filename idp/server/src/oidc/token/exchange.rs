//! Token exchange (RFC 8693).

use keystead_core::access::Context;
use keystead_core::gate::{Grant, Refusal};

use crate::oidc::client_auth::ClientRequest;
use crate::oidc::error::{Code, OAuthError};
use crate::tokens::{self, LiveToken, Narrowing, Tokens};

pub const ACCESS_TOKEN: &str = "urn:ietf:params:oauth:token-type:access_token";
const JWT: &str = "urn:ietf:params:oauth:token-type:jwt";

/// §2.2.2 has one code for every token that is not accepted.
fn refused(description: impl Into<std::borrow::Cow<'static, str>>) -> OAuthError {
    Code::InvalidRequest.because(description)
}

pub async fn grant(request: &ClientRequest, narrowing: Narrowing) -> Result<Tokens, OAuthError> {
    let ClientRequest { service, params, .. } = request;
    if params.get("requested_token_type").is_some_and(|wanted| wanted != ACCESS_TOKEN) {
        return Err(refused("only an access token can be requested"));
    }
    if crate::identity::federation::is_upstream_token(service, params.field("subject_token")) {
        return super::upstream::grant(request, narrowing).await;
    }
    let subject = presented(request, "subject_token", &narrowing).await?;
    let actor = actor(request, &narrowing).await?;
    let resources = params.all("audience").chain(params.all("resource")).map(str::to_owned).collect();
    let narrowing = Narrowing { scopes: request.scopes(), resources, ..narrowing };
    let user = match &subject.principal {
        Some(principal) => {
            Some(tokens::user_facts(service, principal, subject.claims.scope.as_slice(), &Context::default()).await?)
        }
        None => None,
    };
    let grant = Grant::Exchange { user, subject: &subject.claims, actor: &actor, narrowing: &narrowing };
    tokens::issue(service, &request.served(), grant).await?.map_err(|refusal| match refusal {
        Refusal::WiderScope => Code::InvalidScope.because("scope must be within both subject_token's and the client's"),
        Refusal::WiderResource => {
            Code::InvalidTarget.because("audience and resource must be among subject_token's audiences")
        }
        Refusal::NotExchangeable(reason) => refused(reason),
        other => refused(format!("subject_token is refused: {other}")),
    })
}

async fn presented(request: &ClientRequest, name: &str, narrowing: &Narrowing) -> Result<LiveToken, OAuthError> {
    let token = request.params.require(name)?;
    if ![ACCESS_TOKEN, JWT].contains(&request.params.require(&format!("{name}_type"))?) {
        return Err(refused(format!("{name}_type must be {ACCESS_TOKEN}")));
    }
    let live = tokens::check(&request.service, token).await?;
    let live = live.map_err(|_| refused(format!("{name} is invalid, expired or revoked")))?;
    if live.claims.cnf.as_ref().is_some_and(|bound| Some(&bound.jkt) != narrowing.dpop_key.as_ref()) {
        return Err(refused(format!("{name} is bound to a DPoP key that this request does not prove")));
    }
    Ok(live)
}

async fn actor(request: &ClientRequest, narrowing: &Narrowing) -> Result<String, OAuthError> {
    if request.params.get("actor_token").is_none() {
        return Ok(request.client.id.clone());
    }
    let actor = presented(request, "actor_token", narrowing).await?.claims;
    (actor.client_id == request.client.id)
        .then_some(actor.sub)
        .ok_or_else(|| refused("actor_token is another client's"))
}
