//! Sending to JetStream, each event exactly once and in order for its subject.
//!
//! JetStream recognises a repeated id only within its duplicate window, and a relay can be down for longer. So the
//! stream's last sequence is stored before each batch, and whoever finds it there reads on from it to see what arrived.
//!
//! No message carries an expectation about the one before it. Any other publisher would make that fail, and a replicated
//! stream of nats-server 2.10 then takes the refused id for a duplicate. Instead an event waits for the
//! acknowledgement of the one before it about the same subject.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use async_nats::header::NATS_MESSAGE_ID;
use async_nats::jetstream::message::{PublishMessage, StreamMessage};
use async_nats::jetstream::stream::{Config, Info, RawMessageErrorKind, Stream};
use futures::future::join_all;
use keystead_core::audit::{Recorded, event_type};
use keystead_store::outbox::{self, Delivery, Lease};

use crate::events::EventService;
use crate::events::nats::{Nats, REQUEST_TIMEOUT};

const SUBJECTS: &str = "identity.>";
const BATCH: u16 = 256;
/// The batch in doubt is among this many of the oldest deliveries, though events that commit late may get ahead of it.
const OLDEST_DELIVERIES: i64 = 10_000;
const STREAM_RETENTION: Duration = Duration::from_secs(30 * 24 * 3600);

/// How far the events about one subject got.
#[derive(Default)]
struct Progress {
    stored: Vec<i64>,
    failure: Option<anyhow::Error>,
}

pub async fn send(service: &EventService, nats: &Nats, lease: &Lease) -> anyhow::Result<bool> {
    let stream = stream(service, nats).await?;
    let last = last_sequence(stream.cached_info())?;
    let in_doubt = outbox::sent_after(&mut *service.store.conn().await?, &lease.sink).await?;
    if let Some(after) = in_doubt {
        acknowledge_arrived(service, &stream, lease, after.try_into()?, last).await?;
    }

    let mut conn = service.store.conn().await?;
    let batch = outbox::due(&mut conn, &lease.sink, service.now(), BATCH.into()).await?;
    if batch.is_empty() {
        outbox::set_sent_after(&mut conn, lease, None).await?;
        return Ok(false);
    }
    // A relay that stalls past this publishes nothing more, since another may have sent the same events by then.
    let deadline = Instant::now() + lease.length.saturating_sub(REQUEST_TIMEOUT);
    let is_held = outbox::claim(&mut conn, lease).await?
        && outbox::set_sent_after(&mut conn, lease, Some(last.try_into()?)).await?;
    ensure!(is_held, "another replica took over");
    drop(conn);

    let mut subjects = BTreeMap::<_, Vec<_>>::new();
    for Delivery { event, .. } in &batch {
        subjects.entry(&event.subject).or_default().push(event);
    }
    let progress = join_all(subjects.values().map(|events| publish_in_order(service, nats, events, deadline))).await;
    let stored: Vec<_> = progress.iter().flat_map(|progress| progress.stored.iter().copied()).collect();
    service.metrics.events_sent.with_label_values(&[&lease.sink]).inc_by(stored.len() as u64);
    let mut conn = service.store.conn().await?;
    outbox::acknowledge(&mut conn, &lease.sink, &stored).await?;

    let Some(failure) = progress.into_iter().find_map(|progress| progress.failure) else {
        outbox::set_sent_after(&mut conn, lease, None).await?;
        return Ok(true);
    };
    let Config { name, subjects, .. } = &stream.cached_info().config;
    let failure =
        failure.context(format!("the stream {name}, with the subjects {subjects:?}, must take all of {SUBJECTS}"));
    if stored.is_empty() {
        return Err(failure);
    }
    // An error would make the relay pause, and one refused event must not slow down a backlog of others.
    super::report_failure(service, &lease.sink, &failure);
    Ok(true)
}

/// Consumers can be set up before the first event. What fails here is reported when there is something to send.
pub async fn prepare(service: Arc<EventService>, nats: Nats) {
    while stream(&service, &nats).await.is_err() {
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
}

/// Makes the stream if there is none. One that is there is left as it is.
async fn stream(service: &EventService, nats: &Nats) -> anyhow::Result<Stream> {
    if let Some(stream) = nats.stream_of(SUBJECTS).await? {
        return Ok(stream);
    }
    let config = Config {
        name: service.nats.nats_stream.clone(),
        subjects: vec![SUBJECTS.into()],
        num_replicas: service.nats.nats_stream_replicas.into(),
        max_age: STREAM_RETENTION,
        ..Config::default()
    };
    Ok(nats.jetstream()?.create_stream(config).await?)
}

/// Without a leader any replica of the stream answers, and it may be behind.
fn last_sequence(info: &Info) -> anyhow::Result<u64> {
    let has_leader = info.cluster.as_ref().is_some_and(|cluster| cluster.leader.is_some());
    ensure!(has_leader || info.config.num_replicas <= 1, "the stream {} has no leader", info.config.name);
    Ok(info.state.last_sequence)
}

/// Acknowledges the events that the stream holds in `after + 1..=last`.
///
/// It reads only the types of event that are queued, so other publishers' subjects cost nothing. It reads them in the
/// stream's order and stores how far it got, so a long search that is cut short does not start over.
async fn acknowledge_arrived(
    service: &EventService,
    stream: &Stream,
    lease: &Lease,
    after: u64,
    last: u64,
) -> anyhow::Result<()> {
    let names = outbox::queued_names(&mut *service.store.conn().await?, &lease.sink, OLDEST_DELIVERIES).await?;
    let mut next_of_each_type = BTreeMap::new();
    for name in names {
        next_of_each_type.extend(next_message(stream, &event_type(&name), after, last).await?);
    }
    let mut ids = Vec::new();
    while let Some((sequence, message)) = next_of_each_type.pop_first() {
        ids.extend(message.headers.get(NATS_MESSAGE_ID).map(ToString::to_string));
        next_of_each_type.extend(next_message(stream, &message.subject, sequence, last).await?);
        if next_of_each_type.is_empty() || ids.len() == usize::from(BATCH) {
            let mut conn = service.store.conn().await?;
            outbox::acknowledge_ids(&mut conn, &lease.sink, &std::mem::take(&mut ids)).await?;
            outbox::set_sent_after(&mut conn, lease, Some(sequence.try_into()?)).await?;
        }
    }
    Ok(())
}

/// The first message on `subject` in `after + 1..=last`, with its sequence.
async fn next_message(
    stream: &Stream,
    subject: &str,
    after: u64,
    last: u64,
) -> anyhow::Result<Option<(u64, StreamMessage)>> {
    if after >= last {
        return Ok(None);
    }
    match stream.get_first_raw_message_by_subject(subject, after + 1).await {
        Ok(message) => Ok((message.sequence <= last).then_some((message.sequence, message))),
        Err(error) if error.kind() == RawMessageErrorKind::NoMessageFound => Ok(None),
        Err(error) => Err(error.into()),
    }
}

/// Stops at the first failure, and at the deadline. What is left goes in a later batch.
async fn publish_in_order(service: &EventService, nats: &Nats, events: &[&Recorded], deadline: Instant) -> Progress {
    let mut progress = Progress::default();
    for event in events {
        if Instant::now() >= deadline {
            break;
        }
        match publish(service, nats, event).await.with_context(|| format!("the event {}", event.id)) {
            Ok(()) => progress.stored.push(event.position),
            Err(error) => return Progress { failure: Some(error), ..progress },
        }
    }
    progress
}

async fn publish(service: &EventService, nats: &Nats, event: &Recorded) -> anyhow::Result<()> {
    let message = PublishMessage::build()
        .message_id(&event.id)
        .header("Content-Type", super::CONTENT_TYPE)
        .payload(event.cloud_event(&service.issuer).into());
    let answer = nats.jetstream()?.send_publish(event_type(&event.name), message).await?.await?;
    // A replicated stream notes an id before it stores the message, and keeps the note if that fails.
    ensure!(answer.sequence > 0, "JetStream knows its id but has not stored it; that ends with the duplicate window");
    Ok(())
}
