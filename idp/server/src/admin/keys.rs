//! Where each algorithm's keys stand, and asking the operator to rotate them.

use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::keys::{KeyTimes, Phase, StoredKey};
use keystead_store::admin::keys::Schedule;
use keystead_store::{self as store, Conn};
use serde::Serialize;
use tracing::instrument;
use utoipa::ToSchema;

use super::AdminError;
use crate::base::Base;

/// Long enough for the operator to restart, or for another to take the lead.
const GRACE: TimeDelta = TimeDelta::minutes(5);

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SigningKeys {
    pub algorithm: String,
    /// The resource, as `Kind/namespace/name`. Null once it is deleted: nothing rotates these keys then.
    pub owner: Option<String>,
    /// A rotation was asked for, and its time is not fixed yet.
    pub rotation_requested: bool,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub next_rotation: Option<Timestamp>,
    /// The operator should have acted by now.
    pub overdue: bool,
    /// Oldest first.
    pub keys: Vec<PublishedKey>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PublishedKey {
    pub kid: String,
    /// `standby`, `signing` or `retiring`.
    pub phase: String,
    #[schema(value_type = String, format = DateTime)]
    pub published_at: Timestamp,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub signs_from: Option<Timestamp>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub signs_until: Option<Timestamp>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub expires_at: Option<Timestamp>,
}

pub async fn all(conn: &mut Conn, now: Timestamp) -> store::Result<Vec<SigningKeys>> {
    let (mut keys, schedules) = (store::keys::all(conn).await?, store::admin::keys::schedules(conn).await?);
    keys.retain(|key| key.times.phase(now) != Phase::Expired);
    keys.sort_by_key(|key| (key.algorithm, key.times.signs_from.is_none(), key.times.signs_from));
    let rings = keys.chunk_by(|a, b| a.algorithm == b.algorithm).filter_map(|keys| {
        let first = keys.first()?;
        let algorithm = first.algorithm.to_string();
        let schedule = schedules.iter().find(|schedule| schedule.algorithm == algorithm);
        let next_rotation = next_rotation(keys, schedule, now);
        Some(SigningKeys {
            algorithm,
            owner: schedule.and(first.owner.as_ref()).map(ToString::to_string),
            rotation_requested: schedule.is_some_and(|it| it.is_wanted || it.unseen_request.is_some()),
            next_rotation,
            overdue: next_rotation.is_some_and(|due| due < now - GRACE),
            keys: keys.iter().map(|key| published(key, now)).collect(),
        })
    });
    Ok(rings.collect())
}

fn published(key: &StoredKey, now: Timestamp) -> PublishedKey {
    let KeyTimes { published_at, signs_from, signs_until, expires_at } = key.times;
    let phase = key.times.phase(now).to_string().to_lowercase();
    PublishedKey { kid: key.kid.clone(), phase, published_at, signs_from, signs_until, expires_at }
}

/// The time that the operator has fixed, or else the one that it will: never before verifiers know the standby.
fn next_rotation(keys: &[StoredKey], schedule: Option<&Schedule>, now: Timestamp) -> Option<Timestamp> {
    let signer = keys.iter().find(|key| key.times.phase(now) == Phase::Signing)?.times;
    signer.signs_until.or_else(|| {
        let (schedule, since) = (schedule?, signer.signs_from?);
        let regular =
            schedule.every_seconds.and_then(TimeDelta::try_seconds).and_then(|it| since.checked_add_signed(it));
        let due =
            [regular, schedule.unseen_request, schedule.is_wanted.then_some(since)].into_iter().flatten().min()?;
        let standby = keys.iter().find(|key| key.times.signs_from.is_none());
        Some(standby.map_or(due, |key| due.max(key.times.published_at + key.publish_ahead)))
    })
}

#[instrument(name = "keys.rotate", level = "trace", skip_all)]
pub async fn rotate(base: &Base, cause: &Cause, algorithm: &str) -> Result<(), AdminError> {
    let algorithm = algorithm.parse().map_err(|_| AdminError::UndeclaredAlgorithm)?;
    let mut tx = base.store.begin().await?;
    if !store::admin::keys::request_rotation(&mut tx, cause, algorithm).await? {
        return Err(AdminError::UndeclaredAlgorithm);
    }
    Ok(tx.commit().await?)
}
