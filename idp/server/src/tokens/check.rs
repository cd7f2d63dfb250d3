//! Whether an access token still holds: more than its signature can say.

use std::sync::Arc;

use keystead_core::access::{Context, Principal};
use keystead_core::api_keys::{ApiKey, is_secret};
use keystead_core::clients::Client;
use keystead_core::gate::{Ended, Grant, Presented, Refusal};
use keystead_core::tokens::AccessClaims;
use keystead_store::token_status::{Question, Status};

use super::{TokenService, decide, keys, user_facts};
use crate::base::fault::Fault;

pub struct LiveToken {
    /// As they hold now, which may be less than was signed.
    pub claims: AccessClaims,
    pub client: Arc<Client>,
    /// Unset for a client's own token.
    pub principal: Option<Principal>,
    /// Claims that the authorization asked UserInfo for, beyond its scopes.
    pub userinfo_claims: Vec<String>,
    /// The API key or personal access token that was presented, or that the token stands for.
    pub key: Option<Box<ApiKey>>,
}

/// A ticket under this hash marks one access token as revoked.
pub fn revocation_ticket(service: &TokenService, claims: &AccessClaims) -> Vec<u8> {
    service.vault().hash("revoked-token", &claims.jti)
}

/// Always asks the database, so a logout or a removal from the workspace shows at once.
pub async fn check(service: &TokenService, token: &str) -> Result<Result<LiveToken, Refusal>, Fault> {
    if is_secret(token) {
        return Box::pin(keys::check_secret(service, token)).await;
    }
    let Some(claims) = AccessClaims::verify(token, &service.issuer, &service.catalog.keys(), service.now()) else {
        return Ok(Err(Ended::Token.into()));
    };
    let Some(served) = service.catalog.token_holder(&claims.client_id) else { return Ok(Err(Ended::Client.into())) };
    let Some(Holder { principal, userinfo_claims, key }) = holder(service, &claims).await? else {
        return Ok(Err(Ended::Token.into()));
    };
    let user = match &principal {
        Some(principal) => Some(user_facts(service, principal, claims.scope.as_slice(), &Context::default()).await?),
        None => None,
    };
    let earlier_clients: Vec<_> = claims.earlier_clients().filter_map(|id| service.catalog.served(id)).collect();
    let presented = Presented { claims: &claims, user, key: key.as_deref(), earlier_clients: &earlier_clients };
    let decision = decide(service, &served, Grant::Presented(presented));
    // An exchange does not lead out of the workspace that an earlier client is bound to.
    let principal = principal.map(|it| earlier_clients.iter().fold(it, |it, earlier| it.through(&earlier.client)));
    Ok(decision.map(|claims| LiveToken { claims, client: served.client, principal, userinfo_claims, key }))
}

/// What the database has behind a token. It has nothing behind a client's own.
#[derive(Default)]
struct Holder {
    principal: Option<Principal>,
    userinfo_claims: Vec<String>,
    key: Option<Box<ApiKey>>,
}

/// None if the token or its authorization is revoked.
async fn holder(service: &TokenService, claims: &AccessClaims) -> Result<Option<Holder>, Fault> {
    let revocation = revocation_ticket(service, claims);
    if let Some(key_id) = &claims.api_key_id {
        let found = Box::pin(keys::behind_token(service, key_id, &revocation)).await?;
        return Ok(found.map(|(key, principal)| Holder {
            principal: Some(principal),
            userinfo_claims: Vec::new(),
            key: Some(key.into()),
        }));
    }
    Ok(match service.token_statuses.ask(Question { authorization_id: claims.azid.clone(), revocation }).await? {
        Status::Revoked => None,
        Status::OfClient => Some(Holder::default()),
        Status::OfUser(held) => Some(Holder {
            principal: Some(held.principal.clone()),
            userinfo_claims: held.terms.claims.userinfo.clone(),
            key: None,
        }),
    })
}
