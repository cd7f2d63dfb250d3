//! The periodic jobs. Every replica runs every one; the database keeps them from colliding.

use std::time::Duration;

use chrono::TimeDelta;
use futures::FutureExt;
use futures::future::BoxFuture;
use keystead_core::clock::Timestamp;
use keystead_store::{self as store, Conn};

use crate::oidc::backchannel;
use crate::{App, accounts, admin, federation, heap, mail};

/// Small enough that a sweep holds no lock for long.
const BATCH: i64 = 1000;
const EXPIRED: TimeDelta = TimeDelta::zero();
const USAGE_KEYS_KEPT: TimeDelta = TimeDelta::days(30);
const ENDED_KEPT: TimeDelta = TimeDelta::days(7);
const INBOX_KEPT: TimeDelta = TimeDelta::days(365);

/// Removes a batch of the rows that ended before a time, and returns how many.
type Sweep = for<'a> fn(&'a mut Conn, Timestamp) -> BoxFuture<'a, store::Result<u64>>;

pub fn start(app: &App) {
    let jobs = &app.jobs;
    let watched = app.store.clone();
    jobs.supervise("watch the database", move || watched.clone().watch().map(|never| match never {}));
    jobs.every("back-channel logout", Duration::from_secs(1), app, backchannel::deliver);
    jobs.every("clients' last use", Duration::from_secs(10), app, admin::clients::store_uses);
    jobs.every("invitations", Duration::from_secs(2), app, accounts::invitations::mail_due);
    jobs.every("mail", Duration::from_secs(1), app, mail::deliver);
    jobs.every("release memory", Duration::from_secs(30), app, async |app: App| {
        app.passwords.release_idle_memory();
        heap::trim();
        Ok(())
    });
    jobs.every("hand users over to Keycloak", Duration::from_secs(1), app, federation::hand_over);
    jobs.every("delete erased users in Keycloak", Duration::from_secs(2), app, federation::remove_erased);
    jobs.every("check providers", Duration::from_secs(2), app, federation::check_due);
    let swept = app.clone();
    jobs.supervise("sweep", move || sweep_regularly(swept.clone()));
}

/// One sweep at a time, on one connection. Each has a run of its own, so one that fails or hangs skips no other.
async fn sweep_regularly(app: App) {
    let sweeps = sweeps(app.settings.audit.audit_retention);
    loop {
        tokio::time::sleep(app.settings.audit.sweep_interval.to_std().unwrap_or_default()).await;
        for &(name, kept, sweep) in &sweeps {
            let run = async {
                let mut conn = app.store.conn().await?;
                let cutoff = app.now() - kept;
                while sweep(&mut conn, cutoff).await? > 0 {}
                Ok(())
            };
            app.jobs.run(name, run).await;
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
