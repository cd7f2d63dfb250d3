//! The periodic jobs. Every replica runs every one; the database keeps them from colliding.

use std::sync::Arc;
use std::time::Duration;

use chrono::TimeDelta;
use futures::FutureExt;
use futures::future::BoxFuture;
use keystead_core::clock::Timestamp;
use keystead_store::{self as store, Conn};

use super::{App, heap};
use crate::base::{Base, mail};
use crate::events::audit;
use crate::identity::{IdentityService, accounts, federation};
use crate::tokens::uses::store_uses;
use crate::tokens::{TokenService, backchannel};

/// Small enough that a sweep holds no lock for long.
const BATCH: i64 = 1000;
const EXPIRED: TimeDelta = TimeDelta::zero();
const USAGE_KEYS_KEPT: TimeDelta = TimeDelta::days(30);
const ENDED_KEPT: TimeDelta = TimeDelta::days(7);
const INBOX_KEPT: TimeDelta = TimeDelta::days(365);

/// Removes a batch of the rows that ended before a time, and returns how many.
type Sweep = for<'a> fn(&'a mut Conn, Timestamp) -> BoxFuture<'a, store::Result<u64>>;

pub fn start(app: &App, audit: audit::Settings) {
    let App { base, identity, tokens, .. } = app;
    let jobs = &base.jobs;
    let watched = base.store.clone();
    jobs.supervise("watch the database", move || watched.clone().watch().map(|never| match never {}));
    jobs.every("back-channel logout", Duration::from_secs(1), tokens, backchannel::deliver);
    jobs.every("clients' last use", Duration::from_secs(10), tokens, async |it: Arc<TokenService>| {
        store_uses(&it).await
    });
    jobs.every("invitations", Duration::from_secs(2), identity, accounts::invitations::mail_due);
    jobs.every("mail", Duration::from_secs(1), base, mail::deliver);
    jobs.every("release memory", Duration::from_secs(30), identity, async |identity: Arc<IdentityService>| {
        identity.passwords.release_idle_memory();
        heap::trim();
        Ok(())
    });
    jobs.every("hand users over to Keycloak", Duration::from_secs(1), identity, federation::hand_over);
    jobs.every("delete erased users in Keycloak", Duration::from_secs(2), identity, federation::remove_erased);
    jobs.every("check providers", Duration::from_secs(2), identity, federation::check_due);
    let swept = base.clone();
    jobs.supervise("sweep", move || sweep_regularly(swept.clone(), audit.clone()));
}

/// One sweep at a time, on one connection. Each has a run of its own, so one that fails or hangs skips no other.
async fn sweep_regularly(base: Arc<Base>, audit: audit::Settings) {
    let sweeps = sweeps(audit.audit_retention);
    loop {
        tokio::time::sleep(audit.sweep_interval.to_std().unwrap_or_default()).await;
        for &(name, kept, sweep) in &sweeps {
            let run = async {
                let mut conn = base.store.conn().await?;
                let cutoff = base.now() - kept;
                while sweep(&mut conn, cutoff).await? > 0 {}
                Ok(())
            };
            base.jobs.run(name, run).await;
        }
    }
}

/// Each sweep's name, and how long its rows are kept after their end.
fn sweeps(audit_retention: TimeDelta) -> Vec<(&'static str, TimeDelta, Sweep)> {
    vec![
        ("sweep tickets", EXPIRED, |conn, end| store::tickets::sweep(conn, end, BATCH).boxed()),
        ("sweep invitations", EXPIRED, |conn, end| store::member_invitations::sweep(conn, end, BATCH).boxed()),
        ("sweep usage keys", USAGE_KEYS_KEPT, |conn, end| store::licensing::limits::sweep(conn, end, BATCH).boxed()),
        ("sweep links", EXPIRED, |conn, end| store::links::sweep(conn, end, BATCH).boxed()),
        ("sweep abuse records", EXPIRED, |conn, end| store::abuse::sweep(conn, end, BATCH).boxed()),
        ("sweep counters", EXPIRED, |conn, end| store::counters::sweep(conn, end, BATCH).boxed()),
        ("sweep sessions", ENDED_KEPT, |conn, end| store::sessions::sweep(conn, end, BATCH).boxed()),
        ("sweep certificates", ENDED_KEPT, |conn, end| store::devices::certificates::sweep(conn, end, BATCH).boxed()),
        ("sweep the inbox", INBOX_KEPT, |conn, end| store::inbox::sweep(conn, end, BATCH).boxed()),
        ("sweep events", audit_retention, |conn, end| store::audit::sweep(conn, end, BATCH).boxed()),
        // What has ended stays as long as the events that name it.
        ("sweep API keys", audit_retention, |conn, end| store::api_keys::sweep(conn, end, BATCH).boxed()),
        ("sweep devices", audit_retention, |conn, end| store::devices::sweep(conn, end, BATCH).boxed()),
    ]
}
