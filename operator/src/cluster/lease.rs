//! Leader election by a Lease.
//!
//! Every write names the version that it read, so two candidates cannot both win. Expiry is measured on the
//! observer's own clock, from when it last saw the Lease change, so the machines' clocks need not agree.

use std::time::Duration;

use k8s_openapi::api::coordination::v1::{Lease, LeaseSpec};
use k8s_openapi::apimachinery::pkg::apis::meta::v1::MicroTime;
use k8s_openapi::jiff::Timestamp;
use kube::api::{ObjectMeta, PostParams};
use kube::{Api, Client};
use tokio::time::{Instant, sleep, timeout, timeout_at};

const NAME: &str = "keystead-operator";
const TERM_SECONDS: u8 = 15;
const TERM: Duration = Duration::from_secs(TERM_SECONDS as u64);

pub struct Election {
    api: Api<Lease>,
    identity: String,
    /// The Lease's version at the last look, and when that version was first seen.
    seen: Option<(Option<String>, Instant)>,
}

impl Election {
    pub fn new(client: Client, namespace: &str, identity: String) -> Self {
        Self { api: Api::namespaced(client, namespace), identity, seen: None }
    }

    /// Returns once this process leads, with the time at which it asked.
    pub async fn win(&mut self) -> Instant {
        loop {
            let asked = Instant::now();
            match timeout(TERM / 2, self.claim()).await {
                Ok(Ok(true)) => return asked,
                Ok(Ok(false)) => {}
                Ok(Err(error)) => tracing::warn!(%error, "cannot take part in the election for Lease {NAME}"),
                Err(_) => tracing::warn!("the API server did not answer about Lease {NAME}"),
            }
            sleep(TERM / 8).await;
        }
    }

    /// Renews the Lease, and returns when it is lost or could not be renewed: well before another may take it.
    pub async fn hold(&mut self, mut renewed: Instant) {
        loop {
            let deadline = renewed + TERM * 3 / 4;
            sleep(TERM / 8).await;
            let asked = Instant::now();
            match timeout_at(deadline, self.claim()).await {
                Ok(Ok(true)) => renewed = asked,
                Ok(Err(error)) if asked < deadline => tracing::warn!(%error, "cannot renew Lease {NAME}"),
                Ok(Ok(false) | Err(_)) | Err(_) => return,
            }
        }
    }

    /// Lets the next leader start at once rather than after the Lease expires.
    pub async fn resign(&self) -> kube::Result<()> {
        let Some(mut lease) = self.api.get_opt(NAME).await? else { return Ok(()) };
        if let Some(spec) = lease.spec.as_mut().filter(|spec| spec.holder_identity.as_ref() == Some(&self.identity)) {
            spec.holder_identity = None;
            self.api.replace(NAME, &PostParams::default(), &lease).await?;
        }
        Ok(())
    }

    async fn claim(&mut self) -> kube::Result<bool> {
        let Some(mut lease) = self.api.get_opt(NAME).await? else {
            let metadata = ObjectMeta { name: Some(NAME.into()), ..ObjectMeta::default() };
            let lease = Lease { metadata, spec: Some(self.held(LeaseSpec::default())) };
            return won(self.api.create(&PostParams::default(), &lease).await);
        };
        let version = lease.metadata.resource_version.clone();
        self.seen.take_if(|(seen, _)| *seen != version);
        let (_, unchanged_since) = *self.seen.get_or_insert((version, Instant::now()));
        let spec = lease.spec.take().unwrap_or_default();
        let term = Duration::from_secs(spec.lease_duration_seconds.unwrap_or(0).unsigned_abs().into());
        let another_holds =
            spec.holder_identity.as_ref().is_some_and(|holder| !holder.is_empty() && *holder != self.identity);
        if another_holds && unchanged_since.elapsed() < term {
            return Ok(false);
        }
        lease.spec = Some(self.held(spec));
        won(self.api.replace(NAME, &PostParams::default(), &lease).await)
    }

    fn held(&self, mut spec: LeaseSpec) -> LeaseSpec {
        let now = MicroTime(Timestamp::now());
        if spec.holder_identity.as_ref() != Some(&self.identity) {
            spec.holder_identity = Some(self.identity.clone());
            spec.acquire_time = Some(now.clone());
            spec.lease_transitions = Some(spec.lease_transitions.map_or(0, |count| count.saturating_add(1)));
        }
        spec.renew_time = Some(now);
        spec.lease_duration_seconds = Some(TERM_SECONDS.into());
        spec
    }
}

fn won(write: kube::Result<Lease>) -> kube::Result<bool> {
    match write {
        Ok(_) => Ok(true),
        Err(kube::Error::Api(status)) if status.is_conflict() || status.is_already_exists() => Ok(false),
        Err(error) => Err(error),
    }
}
