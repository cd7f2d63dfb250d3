//! Sign-ins over time, and whatever needs attention.

use chrono::{DurationRound, TimeDelta};
use keystead_core::clock::Timestamp;
use keystead_store::admin::overview;
use keystead_store::{self as store, Conn};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{clients, keys, moment};
use crate::base::Base;
use crate::identity::abuse::proxies;

const LICENSE_NOTICE: TimeDelta = TimeDelta::days(30);
const MOST_LICENSES: i64 = 20;
const LONGEST_USUAL_DELAY: TimeDelta = TimeDelta::minutes(5);

#[derive(Clone, Copy, Default, PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Period {
    #[default]
    Day,
    Month,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct PeriodWish {
    /// 24 hours, which is the default, or 30 days.
    #[serde(default)]
    #[param(inline)]
    pub period: Period,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PlatformOverview {
    /// By the hour or by the day, oldest first.
    pub sign_ins: Vec<SignInCount>,
    pub attention: Vec<Concern>,
}

#[derive(Serialize, ToSchema)]
pub struct SignInCount {
    #[schema(value_type = String, format = DateTime)]
    pub from: Timestamp,
    pub succeeded: i64,
    /// Refused passwords and second factors.
    pub failed: i64,
}

#[derive(Serialize, ToSchema)]
pub struct Concern {
    pub kind: ConcernKind,
    /// The algorithm, provider, sink or workspace; empty where there is none.
    pub subject: String,
    /// What is the matter, and what to do.
    pub message: String,
}

#[derive(Clone, Copy, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ConcernKind {
    NoSigningKey,
    KeyOverdue,
    ProviderDown,
    EventsUnsent,
    MailDelayed,
    LicenseExpiring,
    Waitlist,
    UntrustedProxy,
}

pub async fn gather(base: &Base, period: Period) -> store::Result<PlatformOverview> {
    let (step, steps) = match period {
        Period::Day => (TimeDelta::hours(1), 24),
        Period::Month => (TimeDelta::days(1), 30),
    };
    let (conn, now) = (&mut *base.store.conn().await?, base.now());
    let start = now.duration_trunc(step).unwrap_or(now) - step * (steps - 1);
    let counts = overview::sign_ins(conn, start, step).await?;
    let sign_ins = (0..steps).map(|index| {
        let count = counts.iter().find(|count| count.step == index);
        let (succeeded, failed) = count.map_or((0, 0), |count| (count.succeeded, count.failed));
        SignInCount { from: start + step * index, succeeded, failed }
    });
    let mut attention = concerns(conn, now).await?;
    if let Some(message) = proxies::warning(conn, &base.trusted_proxies, &base.issuer, now).await? {
        attention.push(Concern { kind: ConcernKind::UntrustedProxy, subject: String::new(), message });
    }
    Ok(PlatformOverview { sign_ins: sign_ins.collect(), attention })
}

/// The most urgent first.
pub async fn concerns(conn: &mut Conn, now: Timestamp) -> store::Result<Vec<Concern>> {
    use ConcernKind::*;
    let mut concerns = Vec::new();
    let mut raise = |kind, subject: &str, message| concerns.push(Concern { kind, subject: subject.into(), message });
    let rings = keys::all(conn, now).await?;
    if rings.is_empty() {
        raise(NoSigningKey, "", "There is no key to sign tokens with. Apply a SigningKey.".into());
    }
    for ring in rings {
        if let Some(due) = ring.next_rotation.filter(|_| ring.overdue).map(moment) {
            let message =
                format!("The {} key was due to rotate at {due}. Check that the operator runs.", ring.algorithm);
            raise(KeyOverdue, &ring.algorithm, message);
        }
    }
    for provider in clients::providers(conn).await? {
        if let Some(problem) = provider.problem {
            raise(ProviderDown, &provider.id, format!("{}: {problem}", provider.id));
        }
    }
    for sink in overview::sinks(conn).await? {
        let oldest = store::outbox::oldest_unsent(conn, &sink).await?;
        if let Some(since) = oldest.filter(|since| *since < now - LONGEST_USUAL_DELAY).map(moment) {
            raise(EventsUnsent, &sink, format!("Events have waited for {sink} since {since}. Check that it is up."));
        }
    }
    if let count @ 1.. = overview::delayed_mail(conn).await? {
        let cause = store::mail::usual_failure(conn).await?;
        let why = cause.map_or_else(|| "The log says why.".into(), |cause| format!("Most often, {cause}."));
        raise(MailDelayed, "", format!("Messages that the mail service did not take: {count}. {why}"));
    }
    for license in overview::ending_licenses(conn, now, now + LICENSE_NOTICE, MOST_LICENSES).await? {
        let overview::EndingLicense { workspace_id, node_id, module_code, valid_until } = license;
        let message = format!("{module_code} at {node_id} in {workspace_id} ends at {}.", moment(valid_until));
        raise(LicenseExpiring, &workspace_id, message);
    }
    if !store::accounts::waitlist(conn, "", 1).await?.is_empty() {
        raise(Waitlist, "", "People are waiting to be let in.".into());
    }
    Ok(concerns)
}
