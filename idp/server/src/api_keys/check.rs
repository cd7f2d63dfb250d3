//! What a key, or a token that stands for one, may do at this moment.

use std::sync::Arc;

use keystead_core::access::{Context, Principal};
use keystead_core::api_keys::{self, ApiKey};
use keystead_core::clients::Client;
use keystead_core::tokens::AccessClaims;
use keystead_store::api_keys::Lookup;
use keystead_store::{self as store};

use crate::App;
use crate::api::ApiError;
use crate::fault::Fault;
use crate::tokens::{self, LiveToken, Tokens};

pub async fn check_secret(app: &App, secret: &str) -> Result<Option<LiveToken>, Fault> {
    let Some((key, principal)) = use_secret(app, secret).await? else { return Ok(None) };
    let context = usual_context(&principal);
    let claims = key.claims(&app.issuer, &principal, &context, app.settings.machine_credentials.allowance(), app.now());
    Ok(Some(live(claims, principal, key)))
}

pub async fn check_token(app: &App, mut claims: AccessClaims, key_id: &str) -> Result<Option<LiveToken>, Fault> {
    let revocation = tokens::revocation_ticket(app, &claims);
    let found =
        store::api_keys::find(&mut *app.store.conn().await?, Lookup::Id(key_id), Some(&revocation), app.now()).await?;
    let context = Context { workspace_id: claims.tid.clone(), agency_id: claims.agency_id.clone(), node_id: None };
    let found = found.filter(|(key, principal)| holds(app, key, principal) && principal.enter(&context, None).is_ok());
    Ok(found.map(|(key, principal)| {
        claims.scope = claims.scope.within(&key.scopes_now(&principal, app.settings.machine_credentials.allowance()));
        live(claims, principal, key)
    }))
}

/// Takes the secret only: a token that could be exchanged for another would never expire.
pub async fn exchange(app: &App, secret: &str, wish: &Context) -> Result<Tokens, ApiError> {
    let no_key = || ApiError::unauthorized("UNAUTHORIZED", "send a live API key or personal access token as Bearer");
    let (key, principal) = use_secret(app, secret).await?.ok_or_else(no_key)?;
    let (client, context) = (Client::built_in(), usual_context(&principal).switched(wish));
    tokens::admit(app, &mut *app.store.conn().await?, &principal, &client, &context).await?;
    let claims = key.claims(&app.issuer, &principal, &context, app.settings.machine_credentials.allowance(), app.now());
    Ok(tokens::sign_access_token(app, &client, claims).await?)
}

async fn use_secret(app: &App, secret: &str) -> Result<Option<(ApiKey, Principal)>, Fault> {
    if !api_keys::is_secret(secret) {
        return Ok(None);
    }
    let (hash, mut conn) = (api_keys::hash_secret(&app.vault(), secret), app.store.conn().await?);
    let found = store::api_keys::find(&mut conn, Lookup::Hash(&hash), None, app.now()).await?;
    let found = found.filter(|(key, principal)| holds(app, key, principal));
    if let Some((key, _)) = &found {
        store::api_keys::note_use(&mut conn, key, app.now()).await?;
    }
    Ok(found)
}

fn holds(app: &App, key: &ApiKey, principal: &Principal) -> bool {
    let own_workspace = Context { workspace_id: key.workspace_id.clone(), ..Context::default() };
    let lacks_factor = app.policy().mfa.obliges(principal.platform_role()) && !principal.session.is_multi_factor();
    key.is_live(app.now())
        && !lacks_factor
        && principal.user.is_active()
        && principal.enter(&own_workspace, None).is_ok()
}

/// Where a sign-in would start, or nowhere if the key may not enter there.
fn usual_context(principal: &Principal) -> Context {
    let usual = principal.starting_context(&Context::default(), None);
    if principal.enter(&usual, None).is_ok() { usual } else { Context::default() }
}

fn live(claims: AccessClaims, principal: Principal, key: ApiKey) -> LiveToken {
    let client = Arc::new(Client::built_in());
    LiveToken { claims, client, principal: Some(principal), userinfo_claims: Vec::new(), key: Some(Box::new(key)) }
}
