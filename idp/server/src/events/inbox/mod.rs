//! The inbox: durable JetStream consumers for the events of a tenant service and of a privacy service.

mod act;

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, anyhow};
use async_nats::jetstream::consumer::pull;
use async_nats::jetstream::{AckKind, Message};
use futures::StreamExt;
use keystead_core::clock::Timestamp;
use keystead_core::inbox::{Incoming, Invalid, Topic};
use keystead_store::inbox::{self, Reject};
use strum::IntoEnumIterator;
use tokio::time::{sleep, timeout};

use self::act::Failure;
use super::EventService;
use super::nats::{self, Nats};
use super::relay::backoff;
use crate::base::jobs;

const RETRY: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
/// How long a request for a message waits. One that a restarting server forgot costs no more than this.
const PULL_WAIT: Duration = Duration::from_secs(5);
/// With the doubling pauses, 8 to 15 seconds: time for an event on another subject that this one depends on.
const MOST_DELIVERIES: u32 = 5;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Inbox")]
#[group(id = "inbox")]
pub struct Settings {
    /// Subjects of incoming events, as EVENT=SUBJECT; EVENT= turns one off [default: each event's own name]
    #[arg(long, env = "KEYSTEAD_INBOX_SUBJECTS", value_delimiter = ',', value_parser = route, value_name = "EVENT=SUBJECT")]
    pub inbox_subjects: Vec<(Topic, String)>,

    /// What the names of the durable consumers begin with; installations that share a stream need one each
    #[arg(long, env = "KEYSTEAD_INBOX_CONSUMER", default_value = "keystead", value_parser = nats::name, value_name = "NAME")]
    pub inbox_consumer: String,
}

impl Settings {
    /// None if the topic is turned off.
    fn subject(&self, topic: Topic) -> Option<String> {
        let chosen = self.inbox_subjects.iter().rfind(|(chosen, _)| *chosen == topic);
        Some(chosen.map_or_else(|| topic.to_string(), |(_, subject)| subject.clone())).filter(|name| !name.is_empty())
    }

    fn consumer(&self, topic: Topic) -> String {
        format!("{}-{topic}", self.inbox_consumer).replace('.', "-")
    }
}

fn route(text: &str) -> Result<(Topic, String), String> {
    let route = text.trim().split_once('=').filter(|(_, subject)| !subject.contains(char::is_whitespace));
    route.and_then(|(topic, subject)| Some((topic.parse().ok()?, subject.into()))).ok_or_else(|| {
        let topics: Vec<_> = Topic::iter().map(|topic| topic.to_string()).collect();
        format!("write EVENT=SUBJECT, where EVENT is one of {}", topics.join(", "))
    })
}

pub fn start(service: &Arc<EventService>, nats: &Nats) -> anyhow::Result<()> {
    let mut taken = Vec::new();
    for topic in Topic::iter() {
        let Some(subject) = service.inbox.subject(topic) else { continue };
        // The subject alone says what a message orders, so a suspension must never be read as a termination too.
        anyhow::ensure!(
            !taken.iter().any(|other: &String| overlap(other, &subject)),
            "KEYSTEAD_INBOX_SUBJECTS: {subject} overlaps the subject of another event; give each its own"
        );
        taken.push(subject.clone());
        let own = service.clone();
        let nats = nats.clone();
        service.jobs.supervise("inbox", move || follow(own.clone(), nats.clone(), topic, subject.clone()));
    }
    Ok(())
}

/// Whether some message's subject could match both.
fn overlap(a: &str, b: &str) -> bool {
    let (mut a, mut b) = (a.split('.'), b.split('.'));
    loop {
        match (a.next(), b.next()) {
            (None, None) | (Some(">"), Some(_)) | (Some(_), Some(">")) => return true,
            (Some(a), Some(b)) if a == b || a == "*" || b == "*" => {}
            _ => return false,
        }
    }
}

async fn follow(service: Arc<EventService>, nats: Nats, topic: Topic, subject: String) {
    let (mut failures, mut last_error) = (0, String::new());
    loop {
        let Err(error) = consume(&service, &nats, topic, &subject, &mut failures).await;
        let error = format!("{error:#}");
        if error != last_error || failures == 0 {
            tracing::info!(subject, reason = error, "the inbox is waiting");
        }
        (failures, last_error) = (failures + 1, error);
        sleep(backoff(RETRY, failures, LONGEST_PAUSE)).await;
    }
}

async fn consume(
    service: &EventService,
    nats: &Nats,
    topic: Topic,
    subject: &str,
    failures: &mut u32,
) -> anyhow::Result<std::convert::Infallible> {
    // The stream is its publisher's to make: one made here could stand in the way of theirs.
    let stream = nats.stream_of(subject).await?.context("no stream takes this subject")?;
    let config = pull::Config {
        durable_name: Some(service.inbox.consumer(topic)),
        filter_subject: subject.into(),
        ..pull::Config::default()
    };
    let consumer = stream.create_consumer(config).await?;
    loop {
        nats.jetstream()?;
        let mut batch = consumer.batch().max_messages(1).expires(PULL_WAIT).messages().await?;
        match timeout(PULL_WAIT * 2, batch.next()).await? {
            Some(message) => {
                let message = message.map_err(|error| anyhow!(error))?;
                service.store.within(jobs::LONGEST_RUN, handle(service, nats, topic, &message)).await?;
            }
            // A consumer that is gone is as silent as one with nothing to say.
            None => drop(consumer.get_info().await?),
        }
        *failures = 0;
    }
}

/// Whether activations are still queued, one of which may make the workspace that another message is about.
async fn activations_wait(service: &EventService, nats: &Nats) -> anyhow::Result<bool> {
    let settings = &service.inbox;
    let Some(subject) = settings.subject(Topic::Activated) else { return Ok(false) };
    let Some(stream) = nats.stream_of(&subject).await? else { return Ok(false) };
    let consumer = stream.consumer_info(settings.consumer(Topic::Activated)).await?;
    Ok(consumer.num_pending > 0 || consumer.num_ack_pending > 0)
}

async fn handle(service: &EventService, nats: &Nats, topic: Topic, message: &Message) -> anyhow::Result<()> {
    let info = message.info().map_err(|error| anyhow!(error))?;
    let published_at = Timestamp::from_timestamp_nanos(info.published.unix_timestamp_nanos().try_into()?);
    let deliveries = u32::try_from(info.delivered).unwrap_or(u32::MAX);
    let count = |outcome: &str| service.metrics.inbox_messages.with_label_values(&[&topic.to_string(), outcome]).inc();
    // Asked before the try, so that an activation which ends in between is not missed.
    let is_last_try = deliveries >= MOST_DELIVERIES
        && (topic == Topic::Activated || matches!(activations_wait(service, nats).await, Ok(false)));

    let invalid = match Incoming::read(topic, &message.payload) {
        Err(invalid) => invalid,
        Ok(event) => match act::act(service, &event, published_at).await {
            Ok(outcome) => {
                count(outcome);
                return answer(message, AckKind::Ack).await;
            }
            Err(Failure::Refused(reason)) => Invalid { event_id: Some(event.id), reason },
            Err(Failure::NotYet(reason)) if is_last_try => Invalid { event_id: Some(event.id), reason },
            Err(Failure::NotYet(_) | Failure::Unavailable) => {
                count("postponed");
                return answer(message, AckKind::Nak(Some(backoff(RETRY, deliveries, LONGEST_PAUSE)))).await;
            }
        },
    };
    let reject = Reject {
        stream: info.stream.into(),
        sequence: info.stream_sequence.try_into()?,
        published_at,
        subject: message.subject.replace('\0', ""),
        event_id: invalid.event_id,
        reason: invalid.reason,
    };
    inbox::set_aside(&mut *service.store.conn().await?, &reject, service.now()).await?;
    tracing::warn!(reject.stream, reject.sequence, reject.reason, "an incoming message was set aside");
    count("set_aside");
    answer(message, AckKind::Ack).await
}

async fn answer(message: &Message, kind: AckKind) -> anyhow::Result<()> {
    message.ack_with(kind).await.map_err(|error| anyhow!(error))
}

#[cfg(test)]
mod tests {
    use super::overlap;

    #[test]
    fn subjects_overlap_when_one_message_could_match_both() {
        assert!([("a.b", "a.b"), ("a.*", "a.b"), ("*.b", "a.*"), ("a.b.c", "a.>")].iter().all(|(a, b)| overlap(a, b)));
        assert!(![("a.b", "a.c"), ("a.*", "a.b.c"), ("a", "a.>"), ("*.b", "*.c")].iter().any(|(a, b)| overlap(a, b)));
    }
}
