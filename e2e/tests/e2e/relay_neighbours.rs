//! The outbox relay on a stream that it shares with another publisher, and on clusters that change their leader.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use async_nats::jetstream::consumer::pull::OrderedConfig;
use async_nats::jetstream::{self, message::PublishMessage};
use futures::{StreamExt, TryStreamExt};
use keystead_e2e::{Installation, Nats, NatsCluster, eventually};
use serde_json::{Value, json};
use tokio::time::{sleep, timeout};

use crate::relay::{KEY, drained};

const TYPE: &str = "identity.test.happened.v1";
const SUBJECTS: usize = 16;
const EVENTS_A_ROUND: usize = 320;
const MOST_NEIGHBOURS_MESSAGES: usize = 60_000;

async fn installation(nats_url: &str) -> Result<Installation> {
    let mut keystead = Installation::new().await?;
    keystead.set("KEYSTEAD_NATS_URL", nats_url);
    keystead.apply(KEY).await?;
    Ok(keystead)
}

/// Records the events `e<n>`, each about the subject `s<n % SUBJECTS>`.
async fn record(keystead: &Installation, Range { start, end }: Range<usize>) -> Result<()> {
    let events = format!(
        "INSERT INTO events (id, name, subject, actor, data, occurred_at)
         SELECT 'e' || n, 'test.happened', 's' || n % {SUBJECTS}, 'test', '{{}}', now()
         FROM generate_series({start}, {end} - 1) n ORDER BY n"
    );
    keystead.database.execute(&events).await
}

/// Every message in the stream.
async fn read(jetstream: &jetstream::Context) -> Result<Vec<Value>> {
    let attempt = async || {
        let stream = jetstream.get_stream("IDENTITY").await?;
        let count = stream.cached_info().state.messages.try_into()?;
        let messages = stream.create_consumer(OrderedConfig::default()).await?.messages().await?.take(count);
        let bodies = messages.map(|message| anyhow::Ok(serde_json::from_slice::<Value>(&message?.payload)?));
        bodies.try_collect::<Vec<_>>().await
    };
    eventually("the stream is read", async || timeout(Duration::from_secs(30), attempt()).await?).await
}

/// Proves that the stream holds each committed event once, in order for its subject. Returns how many other messages.
async fn assert_exact(keystead: &Installation, jetstream: &jetstream::Context) -> Result<usize> {
    let by_subject = |events: &[Value]| {
        let mut ids = BTreeMap::<_, Vec<_>>::new();
        for event in events {
            ids.entry(event["subject"].to_string()).or_default().push(event["id"].clone());
        }
        ids
    };
    let committed = keystead.database.rows("SELECT id, subject FROM events ORDER BY position").await?;
    let (sent, others): (Vec<_>, Vec<_>) = read(jetstream).await?.into_iter().partition(|it| it["id"].is_string());
    assert_eq!(sent.len(), committed.len(), "messages and events");
    assert_eq!(by_subject(&sent), by_subject(&committed));
    Ok(others.len())
}

/// Publishes without waiting for answers: mostly on a subject of its own, and now and then on the relay's.
async fn neighbour(jetstream: &jetstream::Context) {
    for count in 0..MOST_NEIGHBOURS_MESSAGES {
        let subject = if count.is_multiple_of(20) { TYPE } else { "neighbour.busy" };
        let _ = jetstream.client().publish(subject, "{}".into()).await;
        sleep(Duration::from_millis(4)).await;
    }
}

async fn shares_a_cluster(release: &str) -> Result<()> {
    let mut cluster = NatsCluster::start(release, Duration::from_secs(10)).await?;
    let jetstream = cluster.jetstream.clone();
    let keystead = installation(&cluster.url).await?;
    let _replicas = [keystead.serve().await?, keystead.replica().await?];

    let rounds = async {
        for round in 0..4 {
            let events = round * EVENTS_A_ROUND..(round + 1) * EVENTS_A_ROUND;
            record(&keystead, events).await?;
            // Each mishap comes while the relay is sending.
            let sending = "SELECT FROM sinks WHERE sent_after IS NOT NULL
                OR NOT EXISTS (SELECT FROM deliveries UNION ALL SELECT FROM events WHERE dispatched_at IS NULL)";
            eventually("the relay sends", async || keystead.database.rows(sending).await?.pop().context("not yet"))
                .await?;
            match round {
                0 => drained(&keystead).await?,
                1 | 2 => cluster.change_leader().await?,
                _ => cluster.crash_leader().await?,
            }
        }
        drained(&keystead).await
    };
    tokio::select! {
        outcome = rounds => outcome?,
        () = neighbour(&jetstream) => return Err(anyhow!("the relay did not finish while the neighbour was busy")),
    }
    assert!(assert_exact(&keystead, &jetstream).await? > 0, "the neighbour stored nothing");
    Ok(())
}

#[tokio::test]
async fn each_event_arrives_once_and_in_order_through_leader_changes_on_nats_2_10() -> Result<()> {
    shares_a_cluster("2.10").await
}

#[tokio::test]
async fn each_event_arrives_once_and_in_order_through_leader_changes_on_the_newest_nats() -> Result<()> {
    shares_a_cluster("newest").await
}

#[tokio::test]
async fn an_acknowledgement_that_stored_nothing_keeps_the_event_and_holds_back_only_its_subject() -> Result<()> {
    let cluster = NatsCluster::start("2.10", Duration::from_secs(3600)).await?;
    // Refused, but from now on taken for a duplicate.
    let refused = PublishMessage::build().message_id("e0").expected_last_sequence(1_000_000);
    assert!(cluster.jetstream.send_publish(TYPE, refused).await?.await.is_err());
    let keystead = installation(&cluster.url).await?;
    record(&keystead, 0..2 * SUBJECTS).await?;

    let mut idp = keystead.serve().await?;
    idp.wait_for_log("e0: JetStream knows its id but has not stored it").await?;
    eventually("only the events about its subject wait", async || {
        let waiting = keystead.database.rows("SELECT subject FROM deliveries").await?;
        ensure!(waiting == [json!({"subject": "s0"}), json!({"subject": "s0"})], "{waiting:?}");
        Ok(())
    })
    .await?;

    cluster.set_duplicate_window(Duration::from_secs(1)).await?;
    drained(&keystead).await?;
    assert_exact(&keystead, &cluster.jetstream).await.map(drop)
}

#[tokio::test]
async fn an_event_that_arrived_before_a_crash_is_found_behind_a_neighbours_messages() -> Result<()> {
    let nats = Nats::start().await?;
    nats.add_stream("IDENTITY", &["identity.>", "neighbour.>"]).await?;
    let jetstream = nats.jetstream().await?;
    for subject in [TYPE, "neighbour.busy"].repeat(300) {
        jetstream.publish(subject, "{}".into()).await?.await?;
    }
    let arrived =
        PublishMessage::build().message_id("e0").payload(json!({"id": "e0", "subject": "s0"}).to_string().into());
    jetstream.send_publish(TYPE, arrived).await?.await?;
    let keystead = installation(&nats.url).await?;
    record(&keystead, 0..2 * SUBJECTS).await?;
    keystead.database.execute("INSERT INTO sinks (name, configured_at, sent_after) VALUES ('nats', now(), 0)").await?;
    // The stream's duplicate window passes.
    sleep(Duration::from_millis(300)).await;

    let _idp = keystead.serve().await?;
    drained(&keystead).await?;
    assert_eq!(assert_exact(&keystead, &jetstream).await?, 600);
    Ok(())
}
