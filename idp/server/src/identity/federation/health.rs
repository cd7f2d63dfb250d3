//! Trying each provider in the background. The operator reads the findings, so it never waits for a provider.

use std::sync::Arc;

use chrono::TimeDelta;
use keystead_core::providers::{MetadataSource, OidcSettings, Protocol, Provider};
use keystead_store::provider_health;
use serde_json::Value;

use super::error::{FederationError, unreachable};
use super::upstreams::check_allowed;
use super::{oidc, saml};
use crate::base::fault::Fault;
use crate::identity::IdentityService;

const CHECK_EVERY: TimeDelta = TimeDelta::seconds(60);

/// Starts a check of each provider that is new, changed or due, and waits for none.
pub async fn check_due(service: Arc<IdentityService>) -> Result<(), Fault> {
    let providers = service.catalog.providers_where(|_| true);
    if providers.is_empty() {
        service.metrics.providers_down.set(0);
        return Ok(());
    }
    let (mut conn, stale, mut down) = (service.store.conn().await?, service.now() - CHECK_EVERY, 0);
    let findings = provider_health::all(&mut conn).await?;
    for provider in providers {
        let health = findings.iter().find(|health| health.is_about(&provider));
        down += i64::from(health.is_some_and(|health| health.problem.is_some()));
        let is_due = health.is_none_or(|health| health.checked_at < stale);
        if is_due && provider_health::claim(&mut conn, &provider, stale, service.now()).await? {
            service.jobs.once("check a provider", check(service.clone(), provider));
        }
    }
    service.metrics.providers_down.set(down);
    Ok(())
}

async fn check(service: Arc<IdentityService>, provider: Arc<Provider>) {
    let mut entity_id = None;
    let outcome = async {
        let metadata = match &provider.settings.protocol {
            Protocol::Oidc(settings) => return check_oidc(&service, settings).await,
            Protocol::Saml(settings) => match &settings.metadata {
                MetadataSource::Inline(metadata) => (**metadata).clone(),
                MetadataSource::Url(url) => saml::fetch_metadata(&service, url).await?,
            },
        };
        entity_id = Some(metadata.entity_id.clone());
        saml::check_metadata(&service, &metadata)
    };
    let problem = outcome.await.err().map(|error| error.cause());
    let reported = async {
        provider_health::report(&mut *service.store.conn().await?, &provider, problem.as_deref(), entity_id.as_deref())
            .await
    };
    if let Err(error) = reported.await {
        tracing::warn!(%error, provider_id = provider.id, "a provider's health cannot be stored");
    }
}

async fn check_oidc(service: &IdentityService, settings: &OidcSettings) -> Result<(), FederationError> {
    check_allowed(service, &settings.issuer)?;
    let discovery = oidc::fetch_discovery(service, settings).await?;
    discovery.check(settings)?;
    let keys = async { service.outbound.get(discovery.jwks_uri.as_str()).await?.json::<Value>() };
    match keys.await.map_err(unreachable("its jwks_uri"))?["keys"][0] {
        Value::Null => Err(FederationError::Unavailable("its jwks_uri lists no key".into())),
        _ => Ok(()),
    }
}
