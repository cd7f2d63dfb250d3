//! The `keycloak_broker` back end: an account that is finished here is made in Keycloak, with its password's hash.
//!
//! It is a job, not a step of registration, so nobody reaches Keycloak before proving their address, and an outage
//! there loses no one.

use std::sync::Arc;

use anyhow::Context as _;
use chrono::TimeDelta;
use keystead_core::events::Cause;
use keystead_core::federation::linking::Origin;
use keystead_core::federation::{Identity, Rejection};
use keystead_core::passwords::Argon2Hash;
use keystead_core::providers::{Provider, Vendor};
use keystead_store::{self as store, identities};

use super::error::FederationError;
use super::keycloak::Users;
use super::settings::Backend;
use crate::base::fault::Fault;
use crate::identity::IdentityService;

const RETRY_AFTER: TimeDelta = TimeDelta::minutes(1);

/// The platform's one Keycloak provider. With two, nobody could say which should get the passwords.
pub fn broker(service: &IdentityService) -> Option<Arc<Provider>> {
    if service.settings.federation.auth_backend != Backend::KeycloakBroker {
        return None;
    }
    let mut found = keycloaks(service);
    found.pop().filter(|_| found.is_empty())
}

fn keycloaks(service: &IdentityService) -> Vec<Arc<Provider>> {
    let is_keycloak = |provider: &Provider| provider.oidc().is_some_and(|oidc| oidc.vendor == Vendor::Keycloak);
    service.catalog.providers_where(|provider| provider.workspace_id.is_none() && is_keycloak(provider))
}

pub async fn hand_over(service: Arc<IdentityService>) -> Result<(), Fault> {
    let Some(provider) = broker(&service) else { return Ok(()) };
    let spared = Vec::from_iter(service.settings.federation.break_glass_accounts.iter().map(ToString::to_string));
    loop {
        let now = service.now();
        let claimed =
            store::broker::claim(&mut *service.store.conn().await?, &provider.id, &spared, now, now + RETRY_AFTER)
                .await?;
        let Some((user_id, hash)) = claimed else { return Ok(()) };
        match move_user(&service, &provider, &user_id, &hash).await {
            Ok(()) => {}
            Err(FederationError::Fault(fault)) => return Err(fault),
            Err(error) => {
                tracing::warn!(user_id, cause = error.cause(), "the user cannot be made in Keycloak yet");
                if matches!(error, FederationError::Unavailable(_)) {
                    return Ok(());
                }
            }
        }
    }
}

async fn move_user(
    service: &IdentityService,
    provider: &Provider,
    user_id: &str,
    hash: &str,
) -> Result<(), FederationError> {
    let settings = provider.oidc().context("the broker does not speak OpenID Connect")?;
    let user = store::users::find(&mut *service.store.conn().await?, user_id).await?.context("the user is gone")?;
    let password = Argon2Hash::read(hash);
    let moves_password = password.is_some();
    let subject = Users::open(service, provider, settings).await?.create(&user, password).await?;

    let identity = Identity { issuer: settings.issuer.clone(), subject, ..Identity::default() };
    let mut tx = service.store.begin().await?;
    let linked = identities::lock(&mut tx, provider, &identity).await?;
    Rejection::unless(
        linked.is_none_or(|linked| linked.id == user.id),
        "Keycloak's user is linked to another account",
    )?;
    store::broker::note_made(&mut tx, &provider.id, &identity, user_id).await?;
    if store::accounts::lock(&mut tx, user_id).await?.is_some() {
        let cause = Cause::new("system", service.now());
        identities::link_as(&mut tx, &cause, provider, &identity, user_id, Origin::Broker).await?;
        store::broker::complete(&mut tx, user_id, moves_password).await?;
    } else {
        // The account was erased while Keycloak was being called.
        store::broker::order_removal(&mut tx, user_id, service.now()).await?;
    }
    Ok(tx.commit().await?)
}

/// Deletes the users that were made for accounts now erased, also after a change of back end.
pub async fn remove_erased(service: Arc<IdentityService>) -> Result<(), Fault> {
    for provider in keycloaks(&service) {
        match remove_from(&service, &provider).await {
            Ok(()) => {}
            Err(FederationError::Fault(fault)) => return Err(fault),
            Err(error) => tracing::warn!(cause = error.cause(), "an erased user cannot be deleted in Keycloak yet"),
        }
    }
    Ok(())
}

async fn remove_from(service: &IdentityService, provider: &Provider) -> Result<(), FederationError> {
    let settings = provider.oidc().context("the broker does not speak OpenID Connect")?;
    let (id, issuer) = (&provider.id, &settings.issuer);
    loop {
        let now = service.now();
        let claimed =
            store::broker::claim_removal(&mut *service.store.conn().await?, id, issuer, now, now + RETRY_AFTER).await?;
        let Some(subject) = claimed else { return Ok(()) };
        Users::open(service, provider, settings).await?.delete(&subject).await?;
        store::broker::complete_removal(&mut *service.store.conn().await?, id, issuer, &subject).await?;
    }
}
