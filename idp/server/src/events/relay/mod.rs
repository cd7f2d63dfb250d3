//! The outbox relay. Events are queued for each sink, and one replica at a time sends a sink's queue in order.

mod jetstream;
pub mod webhook;

use std::sync::Arc;
use std::time::Duration;

use chrono::TimeDelta;
use keystead_core::random;
use keystead_store::outbox::{self, Lease};
use tokio::time::sleep;

use self::webhook::Webhook;
use super::EventService;
use super::nats::Nats;
use crate::base::fault::Fault;
use crate::base::jobs;

const CONTENT_TYPE: &str = "application/cloudevents+json";
const POLL: Duration = Duration::from_millis(250);
/// With no sink of its own, a replica only has to keep the unsent events from piling up.
const IDLE_POLL: Duration = Duration::from_secs(5);
const DISPATCH_BATCH: i64 = 1000;
/// How long a sink's queue stands still after the replica that was sending it dies.
const LEASE: Duration = Duration::from_secs(9);
const LONGEST_PAUSE: Duration = Duration::from_secs(15);
/// Longer than any rollout, or any weekend with a wrong setting.
const UNCONFIGURED_SINK_KEPT: TimeDelta = TimeDelta::days(7);
const REVIEW_INTERVAL: Duration = Duration::from_secs(600);

enum Sink {
    JetStream(Box<Nats>),
    Webhook(Box<Webhook>),
}

impl Sink {
    fn name(&self) -> String {
        match self {
            Self::JetStream(_) => "nats".into(),
            Self::Webhook(webhook) => webhook.name(),
        }
    }

    /// Sends one batch. Returns whether anything was due.
    async fn send(&self, service: &EventService, lease: &Lease) -> anyhow::Result<bool> {
        match self {
            Self::JetStream(nats) => jetstream::send(service, nats, lease).await,
            Self::Webhook(webhook) => webhook.send(service, &lease.sink).await,
        }
    }
}

/// The sinks are registered before the first event is dispatched, so none from before the start is lost to them.
pub async fn start(service: &Arc<EventService>, nats: Option<Nats>, webhooks: Vec<Webhook>) -> anyhow::Result<()> {
    let webhooks = webhooks.into_iter().map(Box::new).map(Sink::Webhook);
    let sinks: Vec<_> = nats.map(Box::new).map(Sink::JetStream).into_iter().chain(webhooks).collect();
    let names: Vec<_> = sinks.iter().map(Sink::name).collect();
    register(service.clone(), names.clone()).await.map_err(|fault| anyhow::anyhow!(fault.report().1))?;

    let jobs = &service.jobs;
    jobs.every("dispatch events", if sinks.is_empty() { IDLE_POLL } else { POLL }, service, dispatch);
    let own = names.clone();
    jobs.every("review sinks", REVIEW_INTERVAL, service, move |service| review_sinks(service, own.clone()));
    if !sinks.is_empty() {
        jobs.every("measure the outbox", Duration::from_secs(1), service, move |service| {
            measure(service, names.clone())
        });
    }
    for sink in sinks.into_iter().map(Arc::new) {
        if let Sink::JetStream(nats) = &*sink {
            jobs.once("make the stream", jetstream::prepare(service.clone(), Nats::clone(nats)));
        }
        let service = service.clone();
        jobs.supervise("relay", move || relay(service.clone(), sink.clone()));
    }
    Ok(())
}

async fn register(service: Arc<EventService>, names: Vec<String>) -> Result<(), Fault> {
    Ok(outbox::register(&mut *service.store.conn().await?, &names, service.now()).await?)
}

/// In one job, so that a replica which wakes from a long sleep never forgets a sink of its own.
async fn review_sinks(service: Arc<EventService>, names: Vec<String>) -> Result<(), Fault> {
    register(service.clone(), names).await?;
    for sink in outbox::forget_sinks(&mut *service.store.conn().await?, service.now() - UNCONFIGURED_SINK_KEPT).await? {
        tracing::warn!(sink, "no replica has had this sink for a week, so its queue is dropped");
    }
    Ok(())
}

async fn dispatch(service: Arc<EventService>) -> Result<(), Fault> {
    let mut conn = service.store.conn().await?;
    while outbox::dispatch(&mut conn, service.now(), DISPATCH_BATCH).await? == DISPATCH_BATCH {}
    Ok(())
}

async fn measure(service: Arc<EventService>, names: Vec<String>) -> Result<(), Fault> {
    let mut conn = service.store.conn().await?;
    for name in &names {
        let age = outbox::oldest_unsent(&mut conn, name).await?.map(|oldest| (service.now() - oldest).as_seconds_f64());
        service.metrics.oldest_unsent_seconds.with_label_values(&[name]).set(age.unwrap_or_default().max(0.0));
    }
    Ok(())
}

async fn relay(service: Arc<EventService>, sink: Arc<Sink>) {
    let lease = Lease { sink: sink.name(), holder: random::token(), length: LEASE };
    let mut failures = 0;
    loop {
        match service.store.within(jobs::LONGEST_RUN, take_turn(&service, &sink, &lease)).await {
            Ok(true) => failures = 0,
            Ok(false) => sleep(POLL).await,
            Err(error) => {
                report_failure(&service, &lease.sink, &error);
                failures += 1;
                sleep(backoff(POLL, failures, LONGEST_PAUSE)).await;
            }
        }
    }
}

fn report_failure(service: &EventService, sink: &str, error: &anyhow::Error) {
    tracing::warn!(sink, error = format!("{error:#}"), "events were not sent; they are kept");
    service.metrics.relay_failures.with_label_values(&[sink]).inc();
}

/// The lease is given back after each batch, so a replica that cannot reach the sink does not keep others from it.
async fn take_turn(service: &EventService, sink: &Sink, lease: &Lease) -> anyhow::Result<bool> {
    if !outbox::claim(&mut *service.store.conn().await?, lease).await? {
        return Ok(false);
    }
    let outcome = tokio::select! {
        outcome = sink.send(service, lease) => outcome,
        lost = keep(service, lease) => lost,
    };
    outbox::release(&mut *service.store.conn().await?, lease).await?;
    outcome
}

/// Returns only when the lease is lost.
async fn keep(service: &EventService, lease: &Lease) -> anyhow::Result<bool> {
    loop {
        sleep(LEASE / 3).await;
        if !outbox::claim(&mut *service.store.conn().await?, lease).await? {
            return Ok(false);
        }
    }
}

/// Doubles with each failure up to `longest`, less a random part of up to a half, so that retries spread out.
pub fn backoff(first: Duration, failures: u32, longest: Duration) -> Duration {
    let full = first.saturating_mul(2_u32.saturating_pow(failures.saturating_sub(1))).min(longest);
    full.mul_f64(1.0 - f64::from(random::bytes::<1>()[0]) / 512.0)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn pauses_double_up_to_their_limit_and_differ_from_each_other() {
        for (failures, full) in [(1, 1), (2, 2), (5, 16), (6, 30), (u32::MAX, 30)] {
            let pause = || backoff(Duration::from_secs(1), failures, Duration::from_secs(30));
            let (pauses, full) =
                (std::iter::repeat_with(pause).take(50).collect::<HashSet<_>>(), Duration::from_secs(full));
            assert!(pauses.len() > 1 && pauses.iter().all(|pause| (full / 2..=full).contains(pause)), "{pauses:?}");
        }
    }
}
