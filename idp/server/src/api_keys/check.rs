//! What a key may do at this moment.

use keystead_core::access::{Context, Principal};
use keystead_core::api_keys::{self, ApiKey};
use keystead_core::gate::{Ended, Grant, Refusal};
use keystead_core::tokens::AccessClaims;
use keystead_store::api_keys::Lookup;
use keystead_store::{self as store};

use crate::App;
use crate::api::ApiError;
use crate::fault::Fault;
use crate::tokens::{self, GrantError, LiveToken, Tokens};

pub async fn check_secret(app: &App, secret: &str) -> Result<Result<LiveToken, Refusal>, Fault> {
    Ok(use_secret(app, secret).await?.map(|(key, principal, claims)| LiveToken {
        claims,
        client: app.catalog.built_in().client,
        principal: Some(principal),
        userinfo_claims: Vec::new(),
        key: Some(Box::new(key)),
    }))
}

/// The key that a token stands for, live or not; nothing if there is a ticket under the token's `revocation`.
pub async fn behind_token(app: &App, key_id: &str, revocation: &[u8]) -> Result<Option<(ApiKey, Principal)>, Fault> {
    Ok(store::api_keys::find(&mut *app.store.conn().await?, Lookup::Id(key_id), Some(revocation), app.now()).await?)
}

/// Takes the secret only: a token that could be exchanged for another would never expire.
pub async fn exchange(app: &App, secret: &str, wish: &Context) -> Result<Tokens, ApiError> {
    let no_key = |_| ApiError::unauthorized("UNAUTHORIZED", "send a live API key or personal access token as Bearer");
    let (key, principal, _) = use_secret(app, secret).await?.map_err(no_key)?;
    let context = usual_context(&principal).switched(wish);
    let user = tokens::user_facts(app, &principal, &key.scopes, &context).await?;
    let issued = tokens::issue(app, &app.catalog.built_in(), Grant::Key { user, key: &key, context: &context }).await?;
    Ok(issued.map_err(GrantError::from)?)
}

async fn use_secret(app: &App, secret: &str) -> Result<Result<(ApiKey, Principal, AccessClaims), Refusal>, Fault> {
    if !api_keys::is_secret(secret) {
        return Ok(Err(Ended::Token.into()));
    }
    let hash = api_keys::hash_secret(&app.vault(), secret);
    let found = store::api_keys::find(&mut *app.store.conn().await?, Lookup::Hash(&hash), None, app.now()).await?;
    let Some((key, principal)) = found else { return Ok(Err(Ended::Token.into())) };
    let context = usual_context(&principal);
    let user = tokens::user_facts(app, &principal, &key.scopes, &context).await?;
    let decision = tokens::decide(app, &app.catalog.built_in(), Grant::Key { user, key: &key, context: &context });
    if decision.is_ok() && store::api_keys::is_use_news(&key, app.now()) {
        store::api_keys::note_use(&mut *app.store.conn().await?, &key, app.now()).await?;
    }
    Ok(decision.map(|claims| (key, principal, claims)))
}

/// Where a sign-in would start, or else nowhere, if the key may act there.
fn usual_context(principal: &Principal) -> Context {
    let usual = principal.starting_context(&Context::default(), None);
    let is_confined = principal.session.confined_to.is_some();
    if is_confined || principal.enter(&usual, None).is_ok() { usual } else { Context::default() }
}
