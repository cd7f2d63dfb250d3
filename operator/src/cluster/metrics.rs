//! The operator's metrics. Every label has a small, fixed set of values.

use std::collections::HashMap;
use std::time::Duration;

use keystead_core::clock::Timestamp;
use keystead_crds::SigningKey;
use prometheus::core::Collector;
use prometheus::{GaugeVec, HistogramOpts, HistogramVec, IntCounterVec, IntGauge, IntGaugeVec, Opts, Registry};
use strum::VariantArray;

use super::cache::{Cache, State};
use crate::driver::{KINDS, Problem};

#[derive(Clone)]
pub struct Metrics {
    pub(super) leader: IntGauge,
    pub(super) queue_depth: IntGauge,
    pub(super) missing_resources: IntGauge,
    reconciles: IntCounterVec,
    duration: HistogramVec,
    resources: IntGaugeVec,
    key_age: GaugeVec,
    key_rotation: GaugeVec,
    secret_rotation: GaugeVec,
}

impl Metrics {
    pub fn register(registry: &Registry) -> prometheus::Result<Self> {
        fn add<C: Collector + Clone + 'static>(
            registry: &Registry,
            metric: prometheus::Result<C>,
        ) -> prometheus::Result<C> {
            metric.and_then(|metric| registry.register(Box::new(metric.clone())).map(|()| metric))
        }
        let gauge = |name, help| add(registry, IntGauge::new(name, help));
        let seconds = |name, help, labels| add(registry, GaugeVec::new(Opts::new(name, help), labels));
        let reconciles = Opts::new("keystead_operator_reconciles_total", "Passes over a resource, by how they ended.");
        let duration = HistogramOpts::new("keystead_operator_reconcile_duration_seconds", "How long a pass took.");
        let resources = Opts::new("keystead_operator_resources", "Resources, by what their status says.");
        Ok(Self {
            leader: gauge("keystead_operator_leader", "1 on the replica that holds the Lease.")?,
            queue_depth: gauge("keystead_operator_queue_depth", "Resources that wait for a pass.")?,
            missing_resources: gauge(
                "keystead_operator_missing_resources",
                "Resources that have rows but are not in the cluster.",
            )?,
            reconciles: add(registry, IntCounterVec::new(reconciles, &["kind", "result"]))?,
            duration: add(registry, HistogramVec::new(duration, &["kind"]))?,
            resources: add(registry, IntGaugeVec::new(resources, &["kind", "state"]))?,
            key_age: seconds(
                "keystead_signing_key_age_seconds",
                "How long the current key has been signing.",
                &["algorithm"],
            )?,
            key_rotation: seconds(
                "keystead_signing_key_next_rotation_seconds",
                "Time until the standby key takes over; negative when overdue.",
                &["algorithm"],
            )?,
            secret_rotation: seconds(
                "keystead_client_secret_next_rotation_seconds",
                "Time until the next scheduled rotation of any client secret; negative when overdue.",
                &[],
            )?,
        })
    }

    pub(super) fn count(&self, kind: &str, problem: Option<&Problem>, took: Duration) {
        let result = match problem {
            None => "success",
            Some(Problem::Wait(..)) => "waiting",
            Some(Problem::Stall(..)) => "stalled",
            Some(Problem::Retry(_)) => "error",
        };
        self.reconciles.with_label_values(&[kind, result]).inc();
        self.duration.with_label_values(&[kind]).observe(took.as_secs_f64());
    }

    pub(super) fn describe(&self, cache: &Cache, now: Timestamp) {
        let mut counts = HashMap::<_, i64>::new();
        let mut keys = HashMap::new();
        let mut next_secret = None;
        for (id, entry) in cache.iter() {
            *counts.entry((id.kind.as_str(), entry.state)).or_default() += 1;
            if id.kind != "SigningKey" {
                next_secret = next_secret.into_iter().chain(entry.next_rotation).min();
            } else if entry.last_rotation.is_some() && entry.state != State::Conflict {
                let resource = entry.resource().ok().and_then(|resource| resource.typed::<SigningKey>().ok());
                keys.extend(resource.map(|resource| (format!("{:?}", resource.spec.algorithm()), entry)));
            }
        }
        for (kind, state) in KINDS.iter().flat_map(|kind| State::VARIANTS.iter().map(move |state| (*kind, *state))) {
            self.resources
                .with_label_values(&[kind, state.into()])
                .set(counts.get(&(kind, state)).copied().unwrap_or(0));
        }
        let until = |time: Timestamp| (time - now).as_seconds_f64();
        for algorithm in ["RS256", "ES256", "EdDSA"] {
            let entry = keys.get(algorithm);
            set(&self.key_age, &[algorithm], entry.and_then(|entry| entry.last_rotation).map(|time| -until(time)));
            set(&self.key_rotation, &[algorithm], entry.and_then(|entry| entry.next_rotation).map(until));
        }
        set(&self.secret_rotation, &[], next_secret.map(until));
    }
}

fn set(gauge: &GaugeVec, labels: &[&str], value: Option<f64>) {
    match value {
        Some(value) => gauge.with_label_values(labels).set(value),
        // It fails only if the series is not there.
        None => drop(gauge.remove_label_values(labels)),
    }
}
