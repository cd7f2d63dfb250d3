//! A Kubernetes cluster as the source of resources and Secrets.

mod cache;
mod controller;
mod issuer;
mod lease;
mod lifecycle;
mod metrics;
mod queue;
mod secrets;
mod survey;
mod sweep;
mod watch;
mod work;

use std::time::Duration;

use anyhow::{Context, anyhow, bail};
use kube::api::{ApiResource, DynamicObject, PatchParams};
use kube::{Api, Client};
use tokio_util::sync::CancellationToken;

pub use metrics::Metrics;
pub use secrets::ClusterSecrets;
pub use sweep::SweepRules;

use crate::driver::{Reconciler, with_kind};

const FIELD_MANAGER: &str = "keystead-operator";

#[derive(Clone, Debug)]
pub struct Options {
    /// The namespaces to watch besides the platform's. Empty for all.
    pub namespaces: Vec<String>,
    pub sweep: SweepRules,
}

#[derive(Clone)]
pub struct Cluster {
    client: Client,
    /// Tells this process from the other replicas, and from an earlier run in the same pod.
    identity: String,
}

impl Cluster {
    /// Uses `KUBECONFIG`, or else the pod's ServiceAccount.
    pub async fn connect() -> anyhow::Result<Self> {
        let client = Client::try_default().await.context("cannot find a cluster: set KUBECONFIG, or run in a pod")?;
        let host = std::env::var("HOSTNAME").unwrap_or_else(|_| FIELD_MANAGER.into());
        Ok(Self { client, identity: format!("{host}_{}", &keystead_core::random::token()[..8]) })
    }

    pub fn secrets(&self) -> ClusterSecrets {
        ClusterSecrets(self.client.clone())
    }

    /// Waits to be the leader, then reconciles until `stop`. Fails when it must not go on, so that the pod restarts.
    pub async fn operate(
        self,
        reconciler: Reconciler,
        options: Options,
        metrics: Metrics,
        stop: CancellationToken,
    ) -> anyhow::Result<()> {
        let namespace = &reconciler.settings.platform_namespace;
        let mut election = lease::Election::new(self.client.clone(), namespace, self.identity.clone());
        tracing::info!(identity = self.identity, "waiting to lead");
        let Some(won) = stop.run_until_cancelled(election.win()).await else { return Ok(()) };
        tracing::info!(identity = self.identity, "leading");
        metrics.leader.set(1);
        // A task of its own, so that a busy controller cannot delay a renewal.
        let controller = tokio::spawn(controller::run(self, reconciler, options, metrics, stop));
        let ended = tokio::select! {
            ended = tokio_util::task::AbortOnDropHandle::new(controller) => ended,
            () = election.hold(won) => bail!("the Lease was lost, so another replica may be leading"),
        };
        if !matches!(tokio::time::timeout(Duration::from_secs(2), election.resign()).await, Ok(Ok(()))) {
            tracing::warn!("the Lease could not be given up, and will expire instead");
        }
        ended?
    }

    fn api(&self, kind: &str, namespace: Option<&str>) -> anyhow::Result<Api<DynamicObject>> {
        let resource = with_kind!(kind, K => ApiResource::erase::<K>(&()))?;
        Ok(match namespace {
            Some(namespace) => Api::namespaced_with(self.client.clone(), namespace, &resource),
            None => Api::all_with(self.client.clone(), &resource),
        })
    }
}

fn patch_params() -> PatchParams {
    PatchParams { field_manager: Some(FIELD_MANAGER.into()), ..PatchParams::default() }
}

/// The API server's own sentence, without the dump of its reply that would make a status unreadable.
fn plain(error: kube::Error) -> anyhow::Error {
    match error {
        kube::Error::Api(status) => anyhow!(status.message),
        other => other.into(),
    }
}
