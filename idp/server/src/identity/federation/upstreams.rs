//! What this replica remembers about upstream providers, and the breakers around calls to them.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};

use arc_swap::ArcSwapOption;
use keystead_core::clock::Timestamp;
use keystead_core::federation::breaker::Breaker;
use keystead_core::federation::oidc::Discovery;
use keystead_core::federation::saml::Metadata;
use keystead_core::providers::{MetadataSource, Protocol, Provider};
use moka::sync::Cache;

use super::error::FederationError;
use crate::identity::IdentityService;

const MOST_PROVIDERS: u64 = 10_000;
/// Further issuers are counted as `other`.
const MOST_ISSUER_LABELS: usize = 100;

pub struct Upstreams {
    /// By issuer and workspace, so that one tenant's failures never lock out another.
    circuits: Cache<(String, Option<String>), Arc<Circuit>>,
    issuer_labels: Mutex<HashSet<String>>,
}

#[derive(Default)]
pub(super) struct Circuit {
    breaker: Mutex<Breaker>,
    /// With when it goes stale.
    pub discovery: ArcSwapOption<(Arc<Discovery>, Timestamp)>,
    /// With when it was fetched.
    pub metadata: ArcSwapOption<(Metadata, Timestamp)>,
}

impl Default for Upstreams {
    fn default() -> Self {
        Self { circuits: Cache::new(MOST_PROVIDERS), issuer_labels: Mutex::default() }
    }
}

/// The kind, the vendor and the issuer, as the resource gives them.
fn describe(provider: &Provider) -> (&'static str, &'static str, &str) {
    match &provider.settings.protocol {
        Protocol::Oidc(oidc) => ("oidc", oidc.vendor.into(), &oidc.issuer),
        Protocol::Saml(saml) => match &saml.metadata {
            MetadataSource::Url(url) => ("saml", "generic", url),
            MetadataSource::Inline(metadata) => ("saml", "generic", &metadata.entity_id),
        },
    }
}

impl Upstreams {
    pub(super) fn circuit(&self, provider: &Provider) -> Arc<Circuit> {
        self.circuits.get_with((describe(provider).2.to_owned(), provider.workspace_id.clone()), Arc::default)
    }

    pub fn count(&self, service: &IdentityService, provider: &Provider, outcome: &str) {
        let (kind, vendor, issuer) = describe(provider);
        // A metadata URL may carry a secret in its query.
        let issuer = issuer.split('?').next().unwrap_or_default();
        let mut labels = self.issuer_labels.lock().unwrap_or_else(PoisonError::into_inner);
        if labels.len() < MOST_ISSUER_LABELS {
            labels.insert(issuer.to_owned());
        }
        let issuer = if labels.contains(issuer) { issuer } else { "other" };
        service.metrics.federated_logins.with_label_values(&[kind, vendor, issuer, outcome]).inc();
    }
}

impl Circuit {
    fn breaker(&self) -> std::sync::MutexGuard<'_, Breaker> {
        self.breaker.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_tripped(&self) -> bool {
        self.breaker().is_tripped()
    }

    /// Only an unavailable provider counts as a failure: anyone can cause a rejection.
    pub async fn call<T>(
        &self,
        service: &IdentityService,
        call: impl Future<Output = Result<T, FederationError>>,
    ) -> Result<T, FederationError> {
        if !self.breaker().admit(service.now()) {
            return Err(FederationError::Unavailable("it failed repeatedly, and is left alone for a minute".into()));
        }
        let outcome = call.await;
        match &outcome {
            Err(FederationError::Unavailable(_)) => self.breaker().fail(service.now()),
            _ => self.breaker().succeed(),
        }
        outcome
    }
}

pub(super) fn check_allowed(service: &IdentityService, issuer: &str) -> Result<(), FederationError> {
    if service.settings.federation.allows_upstream(issuer) {
        return Ok(());
    }
    Err(FederationError::Unavailable(format!("{issuer} is not in the platform's KEYSTEAD_UPSTREAM_ALLOWLIST")))
}
