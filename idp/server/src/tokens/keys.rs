//! What a key may do at this moment.

use keystead_core::access::{Context, Principal};
use keystead_core::api_keys::{self, ApiKey};
use keystead_core::gate::{Ended, Grant, Refusal};
use keystead_core::tokens::AccessClaims;
use keystead_store as store;
use keystead_store::api_keys::Lookup;
use tracing::instrument;

use super::{GrantError, LiveToken, TokenService, Tokens};
use crate::base::fault::Fault;
use crate::tokens;

pub async fn check_secret(service: &TokenService, secret: &str) -> Result<Result<LiveToken, Refusal>, Fault> {
    Ok(use_secret(service, secret).await?.map(|(key, principal, claims)| LiveToken {
        claims,
        client: service.catalog.built_in().client,
        principal: Some(principal),
        userinfo_claims: Vec::new(),
        key: Some(Box::new(key)),
    }))
}

/// The key that a token stands for, live or not; nothing if there is a ticket under the token's `revocation`.
pub async fn behind_token(
    service: &TokenService,
    key_id: &str,
    revocation: &[u8],
) -> Result<Option<(ApiKey, Principal)>, Fault> {
    Ok(store::api_keys::find(&mut *service.store.conn().await?, Lookup::Id(key_id), Some(revocation), service.now())
        .await?)
}

/// Takes the secret only: a token that could be exchanged for another would never expire. None if it is no live key.
#[instrument(name = "tokens.exchange", level = "trace", skip_all)]
pub async fn exchange(service: &TokenService, secret: &str, wish: &Context) -> Result<Option<Tokens>, GrantError> {
    let Ok((key, principal, _)) = use_secret(service, secret).await? else { return Ok(None) };
    let context = usual_context(&principal).switched(wish);
    let user = tokens::user_facts(service, &principal, &key.scopes, &context).await?;
    let issued =
        tokens::issue(service, &service.catalog.built_in(), Grant::Key { user, key: &key, context: &context }).await?;
    Ok(Some(issued?))
}

async fn use_secret(
    service: &TokenService,
    secret: &str,
) -> Result<Result<(ApiKey, Principal, AccessClaims), Refusal>, Fault> {
    if !api_keys::is_secret(secret) {
        return Ok(Err(Ended::Token.into()));
    }
    let hash = api_keys::hash_secret(&service.vault(), secret);
    let found =
        store::api_keys::find(&mut *service.store.conn().await?, Lookup::Hash(&hash), None, service.now()).await?;
    let Some((key, principal)) = found else { return Ok(Err(Ended::Token.into())) };
    let context = usual_context(&principal);
    let user = tokens::user_facts(service, &principal, &key.scopes, &context).await?;
    let decision =
        tokens::decide(service, &service.catalog.built_in(), Grant::Key { user, key: &key, context: &context });
    if decision.is_ok() && store::api_keys::is_use_news(&key, service.now()) {
        store::api_keys::note_use(&mut *service.store.conn().await?, &key, service.now()).await?;
    }
    Ok(decision.map(|claims| (key, principal, claims)))
}

/// Where a sign-in would start, or else nowhere, if the key may act there.
fn usual_context(principal: &Principal) -> Context {
    let usual = principal.starting_context(&Context::default(), None);
    let is_confined = principal.session.confined_to.is_some();
    if is_confined || principal.enter(&usual, None).is_ok() { usual } else { Context::default() }
}
