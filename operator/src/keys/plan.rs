use chrono::SubsecRound;
use keystead_core::clock::Timestamp;
use keystead_core::keys::{Phase, PrivateKey};
use keystead_core::ownership::Owner;
use keystead_crds::marks::ROTATE_ANNOTATION;
use keystead_crds::{KeyImport, KeyPhase, KeyStatus, SigningKey, SigningKeyStatus};
use kube::ResourceExt;

use super::apply::Action;
use super::observe::{Found, Observed};
use super::ring::{Imported, Key, Material, Ring, recover};
use super::rotation::{self, Rules};
use super::{algorithm, backup, service};
use crate::driver::{Notice, PROPAGATION, Plan, Problem, Reason, Subject};
use crate::secrets::input_bytes;

pub fn plan(resource: &SigningKey, observed: &Observed, subject: &Subject) -> Result<Plan<SigningKey>, Problem> {
    let Draft { found, recovered, ring, lacks_spare, import_problem } = draft(resource, observed, subject.owner)?;
    // A key service that makes no new key must not hold up a revocation either.
    let shortage =
        lacks_spare.then(|| Problem::Retry(observed.kms_fault.clone().unwrap_or("no new key was at hand".into())));
    let revoke = &resource.spec.revoke;
    let formers = observed.rings.iter().filter(|other| other.algorithm != found.algorithm);
    let revokes = recovered.as_ref().is_some_and(|before| {
        before.record.revoked != ring.record.revoked
            || formers.clone().any(|former| !revoked_in(former, revoke, subject).is_empty())
    });
    if let Some(problem) = shortage.clone().filter(|_| !revokes) {
        return Err(problem);
    }
    let (now, namespace, every) = (observed.now, &subject.owner.namespace, resource.spec.rotation.every().to_chrono());

    let last = ring.keys.iter().find(|key| key.is_last()).map_or("", |key| &key.kid);
    let mut plan = Plan::ready(format!("{} keys are published, and {last} is the current one", found.algorithm));
    plan.notices = notices(found, recovered.as_ref(), &ring, subject);
    let due = rotation::rotation_due(&ring, every, now);
    due.into_iter().for_each(|due| plan.wake_at(rotation::plan_by(due)));
    plan.status = Some(status(found, &ring, due, now));

    // A Secret that is in the way must not hold up a revocation.
    let fillable = found.backup.may_fill(found.algorithm, namespace);
    store(&mut plan, found, ring, fillable.is_ok(), subject, now);
    for former in formers {
        wind_down(&mut plan, former, revoke, observed, subject);
    }
    if let Some(problem) = shortage.or(import_problem).or(fillable.err()) {
        plan.verdict = Err(problem);
    }
    Ok(plan)
}

pub fn lacks_spare(resource: &SigningKey, observed: &Observed, owner: &Owner) -> bool {
    draft(resource, observed, owner).is_ok_and(|draft| draft.lacks_spare)
}

struct Draft<'a> {
    found: &'a Found,
    recovered: Option<Ring>,
    ring: Ring,
    /// The ring has gone only as far as it can without another new key.
    lacks_spare: bool,
    /// An import that cannot be made stops no rotation of the keys that are there.
    import_problem: Option<Problem>,
}

fn draft<'a>(resource: &SigningKey, observed: &'a Observed, owner: &Owner) -> Result<Draft<'a>, Problem> {
    let (spec, wanted, now) = (&resource.spec, algorithm(resource.spec.algorithm()), observed.now);
    let found = observed.rings.iter().find(|found| found.algorithm == wanted);
    let found = found.ok_or_else(|| Problem::Retry(format!("the keys for {wanted} were not read")))?;
    if let Some(held) = found.database.as_ref().filter(|ring| !ring.kept && ring.owner != *owner) {
        return Err(Problem::conflict(format_args!("the algorithm {wanted}"), &held.owner));
    }
    let recovered = recover(found.database.as_ref(), found.backup.ring.as_ref(), now);
    let mut ring = recovered.clone().filter(|ring| !ring.keys.is_empty()).unwrap_or_else(|| Ring::empty(owner, now));
    ring.owner = owner.clone();

    let import = spec.import_from.as_ref().map_or(Ok(None), |from| import(from, found, &ring, observed));
    if ring.keys.is_empty() {
        found.backup.may_start_afresh(wanted)?;
        import.as_ref().map_err(Problem::clone)?;
    }
    let import_problem = import.as_ref().err().cloned();
    let rules = Rules {
        every: spec.rotation.every().to_chrono(),
        publish_ahead: spec.rotation.publish_ahead().to_chrono(),
        overlap: spec.rotation.overlap().to_chrono(),
        revoke: &spec.revoke,
        rotate: resource.annotations().get(ROTATE_ANNOTATION),
        requested_at: found.requested_at,
        import: import.unwrap_or_default(),
        service: service(resource),
    };
    let advanced = rotation::advance(&mut ring, &rules, &observed.spares, now);
    rotation::set_expiries(&mut ring, &found.lifetimes, now);
    Ok(Draft { found, recovered, ring, lacks_spare: advanced.is_err(), import_problem })
}

fn import(
    from: &KeyImport,
    found: &Found,
    ring: &Ring,
    observed: &Observed,
) -> Result<Option<(Imported, Material)>, Problem> {
    let source = format!("{}/{}", from.name, from.key);
    if observed.import.is_none() && ring.record.imported.iter().any(|earlier| earlier.source == source) {
        // Once it is imported, the unsealed original had better be deleted.
        return Ok(None);
    }
    let unusable = |fault: String| {
        Problem::Wait(Reason::SecretInvalid, format!("key {} of Secret {}: {fault}", from.key, from.name))
    };
    let pem = input_bytes(observed.import.as_ref(), &from.name, &from.key)?;
    let key = PrivateKey::import(pem).map_err(|error| unusable(error.to_string()))?;
    if key.algorithm() != found.algorithm {
        return Err(unusable(format!("it is a key for {0}; set spec.algorithm to {0}", key.algorithm())));
    }
    let material = Material::from(key);
    let (thumbprint, kid) = (material.thumbprint(), from.kid.clone().unwrap_or_else(|| material.thumbprint()));
    let published = observed.rings.iter().filter_map(|found| found.database.as_ref()).chain([ring]);
    if published.filter_map(|ring| ring.key(&kid)).any(|held| held.material != material) {
        return Err(unusable(format!("another key has the id {kid}; set another spec.importFrom.kid")));
    }
    Ok(Some((Imported { source, kid, thumbprint }, material)))
}

pub fn release(observed: &Observed, subject: &Subject) -> Plan<SigningKey> {
    let mut plan = Plan::release([]);
    observed.rings.iter().for_each(|found| wind_down(&mut plan, found, &[], observed, subject));
    plan
}

/// Which of `revoke` another algorithm still publishes. A ring that another resource looks after is left to that one.
fn revoked_in(former: &Found, revoke: &[String], subject: &Subject) -> Vec<String> {
    let held = former.database.as_ref().filter(|ring| ring.kept || ring.owner == *subject.owner);
    revoke.iter().filter(|kid| held.is_some_and(|ring| ring.key(kid).is_some())).cloned().collect()
}

fn wind_down(plan: &mut Plan<SigningKey>, found: &Found, revoke: &[String], observed: &Observed, subject: &Subject) {
    let revoked = revoked_in(found, revoke, subject);
    let Some(held) = found.database.as_ref().filter(|ring| ring.owner == *subject.owner || !revoked.is_empty()) else {
        return;
    };
    let Some(mut ring) = recover(Some(held), found.backup.ring.as_ref(), observed.now) else { return };
    ring.owner = held.owner.clone();
    if !revoked.is_empty() {
        rotation::revoke_kept(&mut ring, &revoked, observed.now);
        plan.notices.extend(revoked.iter().map(|kid| revocation_notice(kid)));
    }
    // Verifiers need the same notice of another algorithm's key as of any other.
    let others = observed.rings.iter().filter(|other| other.algorithm != found.algorithm);
    let reliefs = others.filter_map(|other| other.database.as_ref().filter(|ring| !ring.kept)).filter_map(|ring| {
        let signer = ring.signer(observed.now)?;
        Some(signer.times.published_at + PROPAGATION + ring.publish_ahead())
    });
    rotation::wind_down(&mut ring, reliefs.max().filter(|_| !found.demanded), observed.now);
    rotation::set_expiries(&mut ring, &found.lifetimes, observed.now);
    // No Secret is made anew: its namespace may be going too.
    store(plan, found, ring, found.backup.ring.is_some(), subject, observed.now);
}

/// A change of master key must not pass by the Secret of a suspended or refused resource.
pub fn reseal(observed: &Observed) -> Vec<Action> {
    let stale = observed.rings.iter().filter(|found| found.backup.under_previous_key);
    stale.filter_map(|found| Some(Action::back_up(found, found.backup.ring.clone()?))).collect()
}

fn store(plan: &mut Plan<SigningKey>, found: &Found, mut ring: Ring, back_up: bool, subject: &Subject, now: Timestamp) {
    let namespace = &subject.settings.platform_namespace;
    let changes = ring.keys.iter().flat_map(|key| [key.times.next_change(now), rotation::expiry_known_at(key)]);
    changes.flatten().for_each(|time| plan.wake_at(time));
    if ring.keys.is_empty() {
        plan.actions.extend(found.backup.remove(found.algorithm, namespace).map(Action::Secret));
    }
    if found.needs_rewrite || found.database.as_ref() != Some(&ring) || ring.keys.is_empty() {
        ring.revision = ring.revision.max(found.revision) + 1;
        plan.actions.push(Action::save(found, ring.clone()));
    }
    if back_up && !ring.keys.is_empty() && !found.backup.holds(&ring, found.algorithm, namespace) {
        plan.actions.push(Action::back_up(found, ring));
    }
}

fn notices(found: &Found, recovered: Option<&Ring>, ring: &Ring, subject: &Subject) -> Vec<Notice> {
    let Some(before) = recovered else { return Vec::new() };
    let mut notices = Vec::new();
    if found.database.as_ref() != Some(before) {
        notices.push(Notice::row_repaired());
    } else if subject.was_ready && found.backup.ring.is_none() {
        let message = format!("Secret {} was written anew from the database", backup::name(found.algorithm));
        notices.push(Notice::warning("SecretRepaired", message));
    }
    let revoked =
        before.keys.iter().filter(|key| ring.key(&key.kid).is_none() && ring.record.revoked.contains(&key.kid));
    notices.extend(revoked.map(|key| revocation_notice(&key.kid)));
    let promoted = ring.keys.iter().filter(|key| key.is_last() && before.key(&key.kid).is_none_or(Key::is_waiting));
    notices.extend(promoted.map(|key| Notice::normal("KeyRotated", format!("key {} takes over", key.kid))));
    notices
}

fn revocation_notice(kid: &str) -> Notice {
    Notice::warning("KeyRevoked", format!("key {kid} is out of the JWKS"))
}

fn status(found: &Found, ring: &Ring, due: Option<Timestamp>, now: Timestamp) -> SigningKeyStatus {
    let whole = |time: Timestamp| time.trunc_subsecs(0);
    let mut keys: Vec<_> = ring.keys.iter().collect();
    keys.sort_by_key(|key| (key.times.phase(now), key.times.published_at));
    let keys = keys.into_iter().map(|key| KeyStatus {
        kid: key.kid.clone(),
        phase: match key.times.phase(now) {
            Phase::Signing => KeyPhase::Signing,
            Phase::Standby => KeyPhase::Standby,
            Phase::Retiring | Phase::Expired => KeyPhase::Retiring,
        },
        published_at: Some(whole(key.times.published_at)),
        expires_at: key.times.expires_at.map(whole),
        kms_key: key.material.0.remote().map(|key| key.reference.clone()),
    });
    let signer = ring.signer(now).map(|key| key.times);
    SigningKeyStatus {
        keys: keys.collect(),
        secret_name: Some(backup::name(found.algorithm)),
        last_rotation: signer.and_then(|times| times.signs_from).map(whole),
        next_rotation: signer.and_then(|times| times.signs_until).or(due).map(whole),
        ..SigningKeyStatus::default()
    }
}
