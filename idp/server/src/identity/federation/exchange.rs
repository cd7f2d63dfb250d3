//! Taking an upstream provider's token for a sign-in, as the subject of a token exchange (RFC 8693).

use std::sync::Arc;

use keystead_core::access::Principal;
use keystead_core::clients::Client;
use keystead_core::clock::Timestamp;
use keystead_core::federation::Rejection;
use keystead_core::federation::oidc::Claims;
use keystead_core::providers::{Provider, Vendor};
use keystead_store as store;
use tracing::instrument;

use super::accounts::Login;
use super::error::FederationError;
use super::oidc;
use crate::base::Requester;
use crate::identity::{AccountError, IdentityService, sign_in};

/// What the token says of itself, which serves only to choose who should verify it.
fn unverified(token: &str) -> Claims {
    Claims(jsonwebtoken::dangerous::insecure_decode_claims(token).unwrap_or_default())
}

pub fn is_upstream_token(service: &IdentityService, token: &str) -> bool {
    unverified(token).text("iss").is_some_and(|issuer| issuer != service.issuer.as_str())
}

/// Starts a session for the token's user. `workspace_id` is the one that the request names.
#[instrument(name = "exchange.sign_in_with_token", level = "trace", skip_all)]
pub async fn sign_in_with_token(
    service: &IdentityService,
    requester: &Requester,
    client: &Client,
    workspace_id: Option<&str>,
    token: &str,
) -> Result<Principal, FederationError> {
    let provider = choose(service, client, client.workspace_id.as_deref().or(workspace_id), &unverified(token))?;
    let outcome = async {
        let settings = provider.oidc().ok_or_else(|| Rejection::new("the provider does not speak OpenID Connect"))?;
        let revocations = store::sources::revocations(&mut *service.store.conn().await?, &provider.id).await?;
        let discovery = oidc::discover(service, &provider, settings).await?;
        let claims =
            service.upstreams.circuit(&provider).call(service, oidc::verify(service, &discovery, token)).await?;
        claims.check(settings, &discovery, None, service.now())?;
        let is_about_a_user = !is_about_an_application(&claims, settings.vendor);
        Rejection::unless(is_about_a_user, "the token is an application's own; send a user's ID token")?;
        let mut identity = claims.identity(settings, &provider.settings.attributes);
        // Handing a token over is no new sign-in: that was no later than the token was made.
        identity.authenticated_at = identity.authenticated_at.or(claims.time("iat")).or(Some(Timestamp::UNIX_EPOCH));
        let proof = Login { service, requester, provider: &provider, identity: &identity, revocations }.admit().await?;
        match sign_in::start_session(service, requester, proof, None).await {
            Ok((principal, _)) => Ok(principal),
            Err(AccountError::Fault(fault)) => Err(FederationError::Fault(fault)),
            Err(refusal) => {
                Err(Rejection(format!("the user must sign in with a browser ({})", refusal.reason())).into())
            }
        }
    };
    let outcome = outcome.await;
    match &outcome {
        Ok(_) => service.upstreams.count(service, &provider, "success"),
        Err(error) => error.note(service, requester, &provider).await?,
    }
    outcome
}

/// Its subject is then the client (RFC 9068 §2.2; Okta calls that `cid`), or at Entra the service principal.
/// Entra gives any application in a tenant such a token for any other, unless that one requires an assignment.
fn is_about_an_application(claims: &Claims, vendor: Vendor) -> bool {
    let is_subject = |name: &str| claims.text(name) == claims.text("sub");
    is_subject("client_id") || is_subject("cid") || (vendor == Vendor::Entra && is_subject("oid"))
}

/// Any workspace can name any issuer and client, so one workspace's provider is never preferred to another's.
fn choose(
    service: &IdentityService,
    client: &Client,
    workspace_id: Option<&str>,
    claims: &Claims,
) -> Result<Arc<Provider>, Rejection> {
    let mut fitting = service.catalog.providers_where(|provider| {
        provider.oidc().is_some_and(|settings| {
            settings.exchange_clients.contains(&client.id)
                && settings.is_issuer(claims.text("iss").unwrap_or_default())
                && claims.is_for(&settings.client_id)
        })
    });
    let owned_by = |owner: Option<&str>| fitting.iter().any(|provider| provider.workspace_id.as_deref() == owner);
    if owned_by(workspace_id) {
        fitting.retain(|provider| provider.workspace_id.as_deref() == workspace_id);
    } else if workspace_id.is_some() {
        fitting.retain(|provider| provider.workspace_id.is_none());
    }
    match &fitting[..] {
        [only] => Ok(only.clone()),
        [] => Err(Rejection::new("no provider with its issuer and audience lists this client in tokenExchangeClients")),
        _ => Err(Rejection::new("several providers take it; name one's workspace with workspace_id")),
    }
}
