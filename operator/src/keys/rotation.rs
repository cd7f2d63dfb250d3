//! Moving a ring forward in time.
//!
//! A retired key gets its expiry only after it has stopped signing, when the lifetimes of its tokens are known. Until
//! then it stays published, so an operator that is down can only keep a key for too long.

use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use keystead_core::keys::{KeyService, KeyTimes, Phase};
use keystead_store::declared::keys::TokenLifetime;

use super::ring::{Imported, Key, Material, Ring};
use crate::driver::PROPAGATION;

/// Allows for the database's clock, and for a refresh that is repeated within its grace period.
const LIFETIME_SLACK: TimeDelta = TimeDelta::minutes(1);

pub struct Rules<'a> {
    pub every: TimeDelta,
    pub publish_ahead: TimeDelta,
    pub overlap: TimeDelta,
    pub revoke: &'a [String],
    pub rotate: Option<&'a String>,
    pub requested_at: Option<Timestamp>,
    pub import: Option<(Imported, Material)>,
    /// Where new keys are kept.
    pub service: Option<KeyService>,
}

/// The plan needs more new keys than it was given.
#[derive(Debug)]
pub struct NoSpareKey;

/// Afterwards one key signs, one waits, and any rotation that is due has its time.
pub fn advance(ring: &mut Ring, rules: &Rules, spares: &[Material], now: Timestamp) -> Result<(), NoSpareKey> {
    let mut spares = spares.iter().map(|material| Key::standby(material.thumbprint(), material.clone(), now));
    let mut ensure_standby = |ring: &mut Ring| {
        if !ring.keys.iter().any(Key::is_waiting) {
            ring.add(spares.next().ok_or(NoSpareKey)?);
        }
        Ok(())
    };
    ring.publish_ahead_seconds = rules.publish_ahead.num_seconds();
    ring.record.overlap_seconds = rules.overlap.num_seconds();
    ring.record.every_seconds = rules.every.num_seconds();
    // Only a later one counts, so that a restored database repeats no rotation.
    if rules.requested_at > ring.record.requested_at {
        ring.record.requested_at = rules.requested_at;
        ring.record.rotation_wanted = true;
    }
    if rules.rotate.is_some() && rules.rotate != ring.record.rotated_for.as_ref() {
        ring.record.rotated_for = rules.rotate.cloned();
        ring.record.rotation_wanted = true;
    }
    ring.keys.retain(|key| key.times.phase(now) != Phase::Expired);
    if ring.keys.is_empty() {
        // It begins anew, or its age would make it the default algorithm with a key that no verifier knows yet.
        ring.started_at = now;
    }
    ring.revoke(rules.revoke);
    if std::mem::take(&mut ring.kept) && !ring.keys.iter().any(Key::is_last) {
        resume_newest(ring);
    }
    if let Some((imported, material)) = &rules.import {
        import(ring, imported, material, rules.revoke, now);
    }

    if ring.signer(now).is_none() {
        if !ring.keys.iter().any(Key::is_last) {
            ensure_standby(ring)?;
            ring.record.rotation_wanted = false;
        }
        promote_heir(ring, now);
    } else if !ring.keys.iter().any(Key::is_last) {
        // Its successor was revoked before taking over.
        resume_newest(ring);
        ring.record.rotation_wanted = true;
    }
    change_service(ring, rules.service);
    ensure_standby(ring)?;

    if let Some(due) = rotation_due(ring, rules.every, now).filter(|due| now >= plan_by(*due)) {
        let switch = due.max(now + PROPAGATION);
        ring.keys.iter_mut().filter(|key| key.is_last()).for_each(|key| key.times.signs_until = Some(switch));
        if let Some(standby) = ring.keys.iter_mut().find(|key| key.is_waiting()) {
            standby.times.signs_from = Some(switch);
        }
        ring.record.rotation_wanted = false;
        ensure_standby(ring)?;
    }
    Ok(())
}

/// The first key, or the heir of a revoked one: the two cases in which a key signs without notice.
fn promote_heir(ring: &mut Ring, now: Timestamp) {
    let standbys = ring.keys.iter_mut().filter(|key| key.is_last() || key.is_waiting());
    if let Some(heir) = standbys.min_by_key(|key| (key.is_waiting(), key.times.published_at)) {
        heir.times.signs_from = Some(now);
    }
}

/// Keys move into a key service, or out of one, by a rotation with its usual notice.
fn change_service(ring: &mut Ring, service: Option<KeyService>) {
    let is_misplaced = |key: &Key| key.material.service() != service;
    ring.record.rotation_wanted |= ring.keys.iter().any(|key| key.is_last() && is_misplaced(key));
    let is_imported = |key: &Key| ring.record.imported.iter().any(|imported| imported.kid == key.kid);
    ring.keys.retain(|key| !(key.is_waiting() && is_misplaced(key)) || is_imported(key));
}

fn resume_newest(ring: &mut Ring) {
    if let Some(key) = ring.keys.iter_mut().filter(|key| !key.is_waiting()).max_by_key(|key| key.times.signs_from) {
        key.times = KeyTimes { signs_until: None, expires_at: None, ..key.times };
    }
}

/// An imported key takes the standby's place, and signs as soon as it may.
fn import(ring: &mut Ring, imported: &Imported, material: &Material, revoke: &[String], now: Timestamp) {
    if ring.record.imported.contains(imported) {
        return;
    }
    let is_known = ring.key(&imported.kid).is_some()
        || ring
            .record
            .imported
            .iter()
            .any(|earlier| (&earlier.kid, &earlier.thumbprint) == (&imported.kid, &imported.thumbprint));
    ring.record.imported.push(imported.clone());
    if !is_known && !revoke.contains(&imported.kid) {
        ring.keys.retain(|key| !key.is_waiting());
        ring.add(Key::standby(imported.kid.clone(), material.clone(), now));
        ring.record.rotation_wanted = true;
    }
}

/// When the waiting key should take over. `None` while an earlier switch is still ahead.
pub fn rotation_due(ring: &Ring, every: TimeDelta, now: Timestamp) -> Option<Timestamp> {
    let signs_from = ring.signer(now).filter(|key| key.is_last())?.times.signs_from?;
    let standby = ring.keys.iter().find(|key| key.is_waiting())?;
    let known_everywhere = standby.times.published_at + PROPAGATION + ring.publish_ahead();
    Some(known_everywhere.max(if ring.record.rotation_wanted { signs_from } else { signs_from + every }))
}

/// A switch is written ahead of its time, so that all replicas know of it by then.
pub fn plan_by(due: Timestamp) -> Timestamp {
    due - PROPAGATION * 2
}

/// For a ring without its resource, which gets no new key. It signs on while it has one that may.
pub fn revoke_kept(ring: &mut Ring, kids: &[String], now: Timestamp) {
    let had_last = ring.keys.iter().any(Key::is_last);
    ring.revoke(kids);
    if ring.signer(now).is_none() {
        promote_heir(ring, now);
    } else if had_last && !ring.keys.iter().any(Key::is_last) {
        resume_newest(ring);
    }
}

/// For a ring without its resource. `relieved_at` is when another algorithm can take over, if one can.
pub fn wind_down(ring: &mut Ring, relieved_at: Option<Timestamp>, now: Timestamp) {
    ring.kept = true;
    ring.keys.retain(|key| key.times.phase(now) != Phase::Expired);
    if let Some(relieved_at) = relieved_at {
        ring.keys.retain(|key| !key.is_waiting());
        for key in ring.keys.iter_mut().filter(|key| key.is_last()) {
            key.times.signs_until = key.times.signs_from.max(Some(relieved_at.max(now + PROPAGATION)));
        }
    }
}

/// When it becomes possible to set a retired key's expiry.
pub fn expiry_known_at(key: &Key) -> Option<Timestamp> {
    key.times.signs_until.filter(|_| key.times.expires_at.is_none()).map(|until| until + PROPAGATION)
}

pub fn set_expiries(ring: &mut Ring, lifetimes: &[TokenLifetime], now: Timestamp) {
    let overlap = TimeDelta::seconds(ring.record.overlap_seconds);
    for key in &mut ring.keys {
        if let Some(stopped) = expiry_known_at(key).filter(|stopped| *stopped <= now) {
            let while_it_signed = |until: Timestamp| Some(until + LIFETIME_SLACK) >= key.times.signs_from;
            let signed = lifetimes.iter().filter(|lifetime| lifetime.until.is_none_or(while_it_signed));
            key.times.expires_at = Some(stopped + signed.map(|lifetime| lifetime.length).fold(overlap, TimeDelta::max));
        }
    }
}
