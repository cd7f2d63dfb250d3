//! Prometheus metrics. Every label has a bounded set of values.

use prometheus::core::Collector;
use prometheus::{GaugeVec, HistogramOpts, HistogramVec, IntCounterVec, Opts, Registry};

const LATENCY_BUCKETS: [f64; 10] = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1.0, 2.5, 10.0];

pub struct Metrics {
    pub registry: Registry,
    pub database_up: prometheus::IntGauge,
    pub database_clock_lead: prometheus::Gauge,
    pub requests: IntCounterVec,
    pub request_seconds: HistogramVec,
    pub events_sent: IntCounterVec,
    pub relay_failures: IntCounterVec,
    pub inbox_messages: IntCounterVec,
    pub job_failures: IntCounterVec,
    pub kms_signatures: IntCounterVec,
    pub oldest_unsent_seconds: GaugeVec,
    pub tokens: IntCounterVec,
    pub logins: IntCounterVec,
    pub mail: IntCounterVec,
    pub providers_down: prometheus::IntGauge,
    pub federated_logins: IntCounterVec,
    pub logout_notices: IntCounterVec,
}

impl Metrics {
    pub fn new() -> prometheus::Result<Self> {
        let registry = Registry::new();
        let counter =
            |name, help, labels: &[&str]| register(&registry, IntCounterVec::new(Opts::new(name, help), labels)?);
        let latency = HistogramOpts::new("keystead_http_request_duration_seconds", "Time to answer a request");
        let unsent = Opts::new("keystead_outbox_oldest_unsent_seconds", "Age of the oldest event that a sink lacks");
        Ok(Self {
            database_up: register(
                &registry,
                prometheus::IntGauge::new("keystead_database_up", "Whether the database answers")?,
            )?,
            database_clock_lead: register(
                &registry,
                prometheus::Gauge::new(
                    "keystead_database_clock_lead_seconds",
                    "The database's time less this replica's",
                )?,
            )?,
            requests: counter("keystead_http_requests_total", "Requests answered", &["route", "status"])?,
            request_seconds: register(
                &registry,
                HistogramVec::new(latency.buckets(LATENCY_BUCKETS.into()), &["route"])?,
            )?,
            events_sent: counter("keystead_outbox_sent_total", "Events that a sink acknowledged", &["sink"])?,
            relay_failures: counter("keystead_outbox_failures_total", "Batches that a sink did not take", &["sink"])?,
            inbox_messages: counter("keystead_inbox_messages_total", "Incoming messages", &["event", "outcome"])?,
            job_failures: counter(
                "keystead_job_failures_total",
                "Failed runs of background jobs",
                &["name", "reason"],
            )?,
            kms_signatures: counter("keystead_kms_signatures_total", "Remote signatures", &["service", "outcome"])?,
            oldest_unsent_seconds: register(&registry, GaugeVec::new(unsent, &["sink"])?)?,
            tokens: counter("keystead_tokens_issued_total", "Successful token requests", &["grant"])?,
            logins: counter("keystead_logins_total", "Sign-in attempts", &["method", "outcome"])?,
            providers_down: register(
                &registry,
                prometheus::IntGauge::new("keystead_providers_down", "Upstream providers that do not work")?,
            )?,
            federated_logins: counter(
                "keystead_federated_logins_total",
                "Sign-in attempts through upstream providers",
                &["kind", "vendor", "issuer", "outcome"],
            )?,
            mail: counter("keystead_mail_attempts_total", "Attempts to send a message", &["outcome"])?,
            logout_notices: counter("keystead_logout_notices_total", "Back-channel logout attempts", &["outcome"])?,
            registry,
        })
    }
}

fn register<C: Collector + Clone + 'static>(registry: &Registry, collector: C) -> prometheus::Result<C> {
    registry.register(Box::new(collector.clone()))?;
    Ok(collector)
}
