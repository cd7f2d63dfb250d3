//! The outbox relay, against a real NATS.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use anyhow::{Result, ensure};
use keystead_e2e::{Api, Installation, Nats, User, eventually};
use reqwest::Method;
use serde_json::{Value, json};

const CHANGES: usize = 10_000;
const AGE: &str = "keystead_outbox_oldest_unsent_seconds{sink=\"nats\"}";
pub const KEY: &str =
    "{apiVersion: keystead.dev/v1alpha1, kind: SigningKey, metadata: {name: key}, spec: {algorithm: ES256}}";

/// Fails at commit, after the change and its event were written.
const DOOM: &str = "
    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'refused by the test'; END $$;
    CREATE CONSTRAINT TRIGGER doom AFTER INSERT ON api_keys INITIALLY DEFERRED
    FOR EACH ROW WHEN (NEW.name = 'doomed') EXECUTE FUNCTION refuse()";

async fn installation(nats: &Nats) -> Result<(Installation, User)> {
    let mut keystead = Installation::new().await?;
    keystead.set("KEYSTEAD_NATS_URL", &nats.url);
    keystead.set("KEYSTEAD_RECENT_LOGIN", "1h");
    keystead.apply(KEY).await?;
    let user = keystead.create_user("ada@example.com").await?;
    keystead.database.execute(DOOM).await?;
    Ok((keystead, user))
}

pub async fn drained(keystead: &Installation) -> Result<()> {
    eventually("every event is sent", async || {
        let unsent =
            "SELECT position FROM events WHERE dispatched_at IS NULL UNION ALL SELECT position FROM deliveries";
        let count = keystead.database.rows(unsent).await?.len();
        ensure!(count == 0, "{count} are not");
        Ok(())
    })
    .await
}

/// The stream, once it is proved to hold each committed event once and nothing else.
async fn exact_stream(keystead: &Installation, nats: &Nats) -> Result<Vec<Value>> {
    drained(keystead).await?;
    let ids = |rows: &[Value]| rows.iter().map(|row| row["id"].to_string()).collect::<BTreeSet<_>>();
    let (sent, committed) = (nats.events("IDENTITY").await?, keystead.database.rows("SELECT id FROM events").await?);
    ensure!(sent.len() == committed.len(), "{} messages for {} events", sent.len(), committed.len());
    ensure!(ids(&sent) == ids(&committed), "the stream holds other events than were committed");
    Ok(sent)
}

/// Makes a token and revokes it; now and then it first makes one that is rolled back.
async fn change(api: &Api, done: &AtomicUsize, round: usize) -> Result<()> {
    let make = async |name| api.call(Method::POST, "/me/tokens", json!({"name": name, "scopes": ["email"]})).await;
    if round.is_multiple_of(20) {
        assert_eq!(make("doomed").await?.status, 500);
    }
    let id = make("kept").await?.text("id")?;
    done.fetch_add(1, Relaxed);
    ensure!(api.call(Method::DELETE, &format!("/me/tokens/{id}"), Value::Null).await?.status == 204);
    done.fetch_add(1, Relaxed);
    Ok(())
}

#[tokio::test]
async fn ten_thousand_changes_leave_one_message_each_while_the_idp_is_killed_and_nats_restarts() -> Result<()> {
    let mut nats = Nats::start().await?;
    nats.add_stream("IDENTITY", &["identity.>"]).await?;
    let (keystead, user) = installation(&nats).await?;
    let mut replicas = [keystead.serve().await?, keystead.replica().await?];
    let (api, done) = (keystead.api_as(&user).await?, AtomicUsize::new(0));

    let worker = async |url: String| {
        let mut api = api.clone();
        api.url = format!("{url}/api/v1");
        for round in (0..CHANGES).take_while(|_| done.load(Relaxed) < CHANGES) {
            if change(&api, &done, round).await.is_err() {
                tokio::time::sleep(Duration::from_millis(50)).await;
            }
        }
    };
    let urls: Vec<_> = (0..8).map(|index| replicas[index % 2].url.clone()).collect();
    let mishaps = async {
        for step in 1..10 {
            let reached = async || {
                Some(()).filter(|()| done.load(Relaxed) >= step * CHANGES / 10).ok_or(anyhow::anyhow!("not yet"))
            };
            eventually("more changes are made", reached).await?;
            match step % 3 {
                0 => nats.process.restart()?,
                replica => replicas[replica - 1].restart().await?,
            }
        }
        anyhow::Ok(())
    };
    tokio::try_join!(mishaps, async { Ok(futures::future::join_all(urls.into_iter().map(worker)).await) })?;

    // Judged by the rows themselves: for each key, its issue and then its revocation if it has one.
    let mut sent = BTreeMap::<_, Vec<_>>::new();
    for event in exact_stream(&keystead, &nats).await?.iter().filter(|event| event["data"]["keyId"].is_string()) {
        sent.entry(event["subject"].to_string()).or_default().push(event["type"].clone());
    }
    let story = [json!("identity.api_key.issued.v1"), json!("identity.api_key.revoked.v1")];
    let rows = keystead.database.rows("SELECT id, revoked_at FROM api_keys").await?;
    let expected = rows
        .iter()
        .map(|row| (row["id"].to_string(), story[..1 + usize::from(row["revoked_at"].is_string())].to_vec()));
    assert!(sent == expected.collect(), "the stream does not tell what the rows do");
    assert!(sent.values().map(Vec::len).sum::<usize>() >= CHANGES);
    Ok(())
}

#[tokio::test]
async fn a_relay_that_dies_after_sending_and_stays_down_past_the_duplicate_window_sends_nothing_twice() -> Result<()> {
    let nats = Nats::start().await?;
    nats.add_stream("IDENTITY", &["identity.>"]).await?;
    let (keystead, _) = installation(&nats).await?;
    // The relay stops at the moment when NATS has the events and the database does not know it.
    let mut gate = keystead.database.connect().await?;
    sqlx::raw_sql(
        "CREATE FUNCTION wait() RETURNS trigger LANGUAGE plpgsql AS $$
         BEGIN IF NOT pg_try_advisory_xact_lock(1) THEN PERFORM pg_advisory_xact_lock(1); RAISE 'lost'; END IF; RETURN OLD; END $$;
         CREATE TRIGGER wait BEFORE DELETE ON deliveries FOR EACH ROW EXECUTE FUNCTION wait();
         SELECT pg_advisory_lock(1)",
    )
    .execute(&mut gate)
    .await?;
    let mut idp = keystead.serve().await?;
    let waiting = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";
    eventually("the relay waits", async || {
        keystead.database.rows(waiting).await?.pop().ok_or(anyhow::anyhow!("not yet"))
    })
    .await?;
    idp.kill()?;
    drop(gate);
    assert!(!nats.events("IDENTITY").await?.is_empty());
    assert!(!keystead.database.rows("SELECT position FROM deliveries").await?.is_empty());

    // The dead replica's lease keeps the next one waiting for far longer than the window.
    let _other = keystead.replica().await?;
    exact_stream(&keystead, &nats).await.map(drop)
}

#[tokio::test]
async fn logins_work_while_nats_is_down_and_their_events_follow_into_a_stream_that_keystead_makes() -> Result<()> {
    let mut nats = Nats::start().await?;
    let (keystead, user) = installation(&nats).await?;
    nats.process.kill()?;
    let mut idp = keystead.serve().await?;
    for logins in 1..=2 {
        nats.process.kill()?;
        idp.wait_until_ready().await?;
        assert_eq!(keystead.log_in(&user).await?.status, 200);
        eventually("the backlog shows", async || {
            Some(idp.metric(AGE).await?).filter(|age| *age > 1.0).ok_or(anyhow::anyhow!("young"))
        })
        .await?;

        nats.process.restart()?;
        let sent = exact_stream(&keystead, &nats).await?;
        assert_eq!(sent.iter().filter(|event| event["type"] == "identity.user.logged_in.v1").count(), logins);
        eventually("the backlog is gone", async || {
            Some(idp.metric(AGE).await?).filter(|age| *age == 0.0).ok_or(anyhow::anyhow!("old"))
        })
        .await?;
    }
    assert!(!idp.log().contains("p@ss") && !idp.log().contains("p%40ss"));
    Ok(())
}
