//! Keystead as a SAML service provider: a provider's metadata, our request, and its response.

use std::sync::Arc;

use anyhow::Context as _;
use chrono::TimeDelta;
use keystead_core::federation::saml::{
    Accepted, AuthnRequest, Binding, Expectation, Metadata, ServiceKey, ServiceProvider,
};
use keystead_core::federation::{Identity, Rejection};
use keystead_core::providers::{MetadataSource, Provider, SamlSettings};
use keystead_store as store;
use tracing::instrument;
use url::Url;

use super::departure::Departure;
use super::error::{FederationError, unreachable};
use super::upstreams::check_allowed;
use crate::base::fault::Fault;
use crate::identity::IdentityService;

const METADATA_FRESH_FOR: TimeDelta = TimeDelta::minutes(15);
/// After a rejected response, which may be signed with a new key. Anyone can cause one.
const REFETCH_AT_MOST_EVERY: TimeDelta = TimeDelta::seconds(10);
/// While the metadata's address is down, the login page behind it may well be up.
const METADATA_USABLE_FOR: TimeDelta = TimeDelta::hours(24);

pub struct Answer {
    pub response: String,
    pub relay_state: String,
}

fn unusable(cause: Rejection) -> FederationError {
    FederationError::Unavailable(format!("its metadata cannot be used: {cause}"))
}

pub async fn fetch_metadata(service: &IdentityService, url: &str) -> Result<Metadata, FederationError> {
    let reply =
        async { service.outbound.get(url).await?.successful() }.await.map_err(unreachable("its metadata URL"))?;
    Metadata::parse(&String::from_utf8_lossy(&reply.body)).map_err(unusable)
}

pub fn check_metadata(service: &IdentityService, metadata: &Metadata) -> Result<(), FederationError> {
    check_allowed(service, &metadata.entity_id)?;
    metadata.check_current(service.now()).map_err(unusable)
}

async fn metadata(
    service: &IdentityService,
    provider: &Provider,
    settings: &SamlSettings,
    fresh_for: TimeDelta,
) -> Result<Metadata, FederationError> {
    let metadata = match &settings.metadata {
        MetadataSource::Inline(metadata) => Metadata::clone(metadata),
        MetadataSource::Url(url) => {
            let circuit = service.upstreams.circuit(provider);
            let kept = circuit.metadata.load_full();
            let younger_than =
                |age| kept.as_ref().filter(|kept| service.now() < kept.1 + age).map(|kept| kept.0.clone());
            match younger_than(fresh_for) {
                Some(fresh) => fresh,
                None => (circuit.call(service, fetch_metadata(service, url)).await)
                    .inspect(|fetched| circuit.metadata.store(Some(Arc::new((fetched.clone(), service.now())))))
                    .or_else(|error| younger_than(METADATA_USABLE_FOR).ok_or(error))?,
            }
        }
    };
    check_metadata(service, &metadata).map(|()| metadata)
}

pub async fn live_keys(service: &IdentityService, provider: &Provider) -> Result<Vec<ServiceKey>, Fault> {
    let mut keys = store::saml_keys::list(&mut *service.store.conn().await?, &provider.id).await?;
    keys.retain(|key| key.is_live(service.now()));
    if keys.is_empty() {
        Err(Fault::Unavailable("the operator has not made this provider's keys yet"))
    } else {
        Ok(keys)
    }
}

/// A signed request, in the binding that the provider takes.
pub enum SignedRequest {
    Redirect(Url),
    Post { action: Url, value: String },
}

pub async fn request(
    service: &IdentityService,
    provider: &Provider,
    settings: &SamlSettings,
    departure: &Departure<'_>,
) -> Result<SignedRequest, FederationError> {
    let metadata = metadata(service, provider, settings, METADATA_FRESH_FOR).await?;
    let keys = live_keys(service, provider).await?;
    let key = ServiceKey::signer(&keys, service.now()).context("no key signs")?;
    let key = key.open(service.vault().sealer(), &provider.id).context("opening a SAML key")?;
    let request = AuthnRequest {
        from: &ServiceProvider::new(&service.issuer, &provider.id),
        destination: &metadata.login_url,
        relay_state: departure.state,
        force_authentication: departure.reauthenticates,
        now: service.now(),
    };
    Ok(match metadata.binding {
        Binding::Redirect => SignedRequest::Redirect(request.redirect_url(&key).context("signing a request")?),
        Binding::Post => {
            let value = request.form_value(&key).context("signing a request")?;
            SignedRequest::Post { action: metadata.login_url.clone(), value }
        }
    })
}

#[instrument(name = "saml.identify", level = "trace", skip_all)]
pub async fn identify(
    service: &Arc<IdentityService>,
    provider: &Arc<Provider>,
    settings: &SamlSettings,
    form: Answer,
) -> Result<Identity, FederationError> {
    let (form, known) = (Arc::new(form), metadata(service, provider, settings, METADATA_FRESH_FOR).await?);
    let mut judged = judge(service, provider, known.clone(), &form).await?;
    if judged.is_err() {
        let latest = metadata(service, provider, settings, REFETCH_AT_MOST_EVERY).await?;
        if latest != known {
            judged = judge(service, provider, latest, &form).await?;
        }
    }
    let Accepted { identity, assertion_id, expires_at } =
        judged.map_err(|cause| Rejection(format!("the SAML response is refused: {cause}")))?;
    let seen = service.vault().hash("saml-assertion", format!("{} {assertion_id}", provider.id));
    let is_new = store::tickets::issue(&mut *service.store.conn().await?, &seen, &(), expires_at).await?;
    Rejection::unless(is_new, "the SAML assertion has been used before")?;
    Ok(identity)
}

/// Off the async threads: a large document and several RSA operations take milliseconds.
async fn judge(
    service: &Arc<IdentityService>,
    provider: &Arc<Provider>,
    metadata: Metadata,
    form: &Arc<Answer>,
) -> Result<Result<Accepted, Rejection>, Fault> {
    let (keys, service, provider, form) =
        (live_keys(service, provider).await?, service.clone(), provider.clone(), form.clone());
    tokio::task::spawn_blocking(move || {
        let keys: Result<Vec<_>, _> = keys.iter().map(|key| key.open(service.vault().sealer(), &provider.id)).collect();
        let expectation = Expectation {
            service: &ServiceProvider::new(&service.issuer, &provider.id),
            keys: &keys.context("opening a SAML key")?,
            metadata: &metadata,
            settings: provider.saml().context("the provider does not speak SAML")?,
            attributes: &provider.settings.attributes,
            relay_state: &form.relay_state,
            now: service.now(),
        };
        Ok(expectation.judge(&form.response))
    })
    .await?
}
