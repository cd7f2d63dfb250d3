//! The planner against a database and Secrets that are plain values, with an IdP that signs every second.

mod any_order;

use std::collections::HashMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use keystead_core::keys::{Algorithm, Phase, PrivateKey};
use keystead_crds::marks::ROTATE_ANNOTATION;
use keystead_store::declared::keys::TokenLifetime;
use secrecy::ExposeSecret;
use serde_json::{Value, json};

use super::apply::Action;
use super::backup::Backup;
use super::observe::{Found, Observed};
use super::plan;
use super::ring::{Key, Ring};
use crate::driver::samples::{START, input_secret, resource, subject};
use crate::driver::{Problem, Reason, Resource};
use crate::secrets::{Secret, SecretChange};

const ALGORITHMS: [Algorithm; 2] = [Algorithm::EdDSA, Algorithm::ES256];

struct World {
    /// One for each of [`ALGORITHMS`], and whether it exists.
    resources: [(Resource, bool); 2],
    rings: [Option<Ring>; 2],
    backups: [Backup; 2],
    import: Option<Secret>,
    requested_at: Option<Timestamp>,
    /// The first is the present one.
    lifetimes: Vec<TokenLifetime>,
    /// When the last token of each key expires.
    tokens: HashMap<String, Timestamp>,
    now: Timestamp,
}

fn place(algorithm: Algorithm) -> usize {
    ALGORITHMS.iter().position(|it| *it == algorithm).unwrap()
}

fn seconds(count: i64) -> TimeDelta {
    TimeDelta::seconds(count)
}

impl World {
    fn new(rotation: Value) -> Self {
        let declared = |algorithm: Algorithm| {
            let spec = json!({"algorithm": algorithm, "rotation": rotation});
            (resource("SigningKey", &format!("keystead/{algorithm}"), spec), algorithm == ALGORITHMS[0])
        };
        let lifetimes = vec![TokenLifetime { length: seconds(5), until: None }];
        let (rings, backups, tokens) = Default::default();
        Self {
            resources: ALGORITHMS.map(declared),
            rings,
            backups,
            import: None,
            requested_at: None,
            lifetimes,
            tokens,
            now: START,
        }
    }

    fn settled(rotation: Value) -> Self {
        let mut world = Self::new(rotation);
        world.run_for(0);
        world
    }

    fn spec(&mut self) -> &mut Value {
        &mut self.resources[0].0.spec
    }

    fn plan(&self, index: usize) -> Result<Vec<Action>, Problem> {
        let found = |index: usize| Found {
            revision: self.rings[index].as_ref().map_or(0, |ring| ring.revision),
            database: self.rings[index].clone(),
            backup: self.backups[index].clone(),
            lifetimes: self.lifetimes.clone(),
            requested_at: self.requested_at,
            ..Found::nothing(ALGORITHMS[index])
        };
        let mut observed = Observed {
            rings: vec![found(0), found(1)],
            import: self.import.clone(),
            spares: Vec::new(),
            kms_fault: None,
            now: self.now,
        };
        let (resource, exists) = &self.resources[index];
        let (typed, subject) = (resource.typed()?, subject(&resource.id, self.now));
        if !exists {
            return Ok(plan::release(&observed, &subject).actions);
        }
        while plan::lacks_spare(&typed, &observed, &resource.id) {
            observed.spares.push(PrivateKey::generate(super::algorithm(typed.spec.algorithm())).unwrap().into());
        }
        Ok(plan::plan(&typed, &observed, &subject)?.actions)
    }

    /// A pass that crashes after `steps`.
    fn pass(&mut self, index: usize, steps: usize) {
        let id = self.resources[index].0.id.clone();
        let sealer = subject(&id, self.now).vault.sealer();
        for action in self.plan(index).unwrap().into_iter().take(steps) {
            match action {
                Action::Save { algorithm, ring, .. } => {
                    self.rings[place(algorithm)] = Some(*ring).filter(|ring| !ring.keys.is_empty())
                }
                Action::BackUp { algorithm, ring, found } => {
                    let Some(SecretChange::Put { after, .. }) =
                        found.write(&ring, algorithm, "keystead", sealer).unwrap()
                    else {
                        panic!()
                    };
                    self.backups[place(algorithm)] = Backup::open(Some(*after), algorithm, sealer);
                }
                Action::Secret(_) => self.backups[index] = Backup::default(),
            }
        }
    }

    fn sign(&mut self) {
        for key in self.rings.iter().flatten().filter_map(|ring| ring.signer(self.now)) {
            let expiry = self.tokens.entry(key.kid.clone()).or_insert(self.now);
            *expiry = (*expiry).max(self.now + self.lifetimes[0].length);
        }
    }

    fn run_for(&mut self, count: i64) {
        for second in 0..=count {
            self.now += seconds(second.min(1));
            (0..2).for_each(|index| self.pass(index, usize::MAX));
            self.sign();
        }
    }

    fn keys(&self) -> impl Iterator<Item = &Key> {
        self.rings
            .iter()
            .flatten()
            .flat_map(|ring| &ring.keys)
            .filter(|key| key.times.phase(self.now) != Phase::Expired)
    }

    fn kids(&self, phase: Phase) -> Vec<String> {
        self.keys().filter(|key| key.times.phase(self.now) == phase).map(|key| key.kid.clone()).collect()
    }

    fn request_rotation(&mut self) {
        self.resources[0].0.annotations.insert(ROTATE_ANNOTATION.into(), keystead_core::random::token());
    }

    fn set_lifetime(&mut self, length: i64) {
        self.lifetimes[0].until = Some(self.now);
        self.lifetimes.insert(0, TokenLifetime { length: seconds(length), until: None });
    }

    fn offer_import(&mut self, algorithm: Algorithm) {
        let der = BASE64_STANDARD.encode(PrivateKey::generate(algorithm).unwrap().encoded().expose_secret());
        self.import =
            Some(input_secret("key.pem", &format!("-----BEGIN PRIVATE KEY-----\n{der}\n-----END PRIVATE KEY-----\n")));
        self.spec()["importFrom"] = json!({"name": "old", "key": "key.pem", "kid": "legacy"});
    }
}

#[test]
fn a_new_ring_signs_at_once_has_a_standby_and_then_plans_nothing() {
    let mut world = World::new(json!({}));
    world.request_rotation();
    world.run_for(0);
    assert_eq!((world.kids(Phase::Signing).len(), world.kids(Phase::Standby).len()), (1, 1));
    world.now += TimeDelta::days(89);
    assert!(world.plan(0).unwrap().is_empty());
}

#[test]
fn a_requested_rotation_waits_for_publish_ahead_and_happens_once() {
    let mut world = World::settled(json!({"publishAhead": "20s"}));
    let (first, standby) = (world.kids(Phase::Signing), world.kids(Phase::Standby));
    world.request_rotation();
    world.run_for(20);
    assert_eq!(world.kids(Phase::Signing), first);
    world.run_for(60);
    assert_eq!((world.kids(Phase::Signing), world.kids(Phase::Retiring)), (standby, first));
}

#[test]
fn a_retired_key_stays_for_the_overlap_or_its_longest_token_and_is_then_deleted() {
    for (overlap, lifetime, stays) in [("30s", 5, 30), ("3s", 40, 40)] {
        let mut world = World::settled(json!({"publishAhead": "0s", "overlap": overlap}));
        world.set_lifetime(lifetime);
        world.run_for(2);
        world.set_lifetime(1);
        world.request_rotation();
        world.run_for(1 + stays);
        assert_eq!(world.kids(Phase::Retiring).len(), 1);
        world.run_for(1);
        assert_eq!(world.rings[0].as_ref().unwrap().keys.len(), 2);
    }
}

#[test]
fn a_request_in_the_database_rotates_once_with_notice_and_an_older_one_never() {
    let mut world = World::new(json!({"publishAhead": "10s"}));
    world.run_for(0);
    let (first, standby) = (world.kids(Phase::Signing), world.kids(Phase::Standby));
    world.requested_at = Some(world.now);
    world.run_for(9);
    assert_eq!(world.kids(Phase::Signing), first);
    for requested_at in [world.requested_at, Some(world.now - TimeDelta::days(1)), None] {
        world.requested_at = requested_at;
        world.run_for(30);
        assert_eq!((&world.kids(Phase::Signing), &world.kids(Phase::Retiring)), (&standby, &first));
    }
}

#[test]
fn the_standby_takes_over_from_a_revoked_key_at_once() {
    let mut world = World::settled(json!({}));
    let (revoked, standby) = (world.kids(Phase::Signing), world.kids(Phase::Standby));
    world.spec()["revoke"] = json!(revoked);
    world.run_for(0);
    assert_eq!((world.kids(Phase::Signing), world.keys().count()), (standby, 2));
}

#[test]
fn a_key_of_the_former_algorithm_is_revoked_in_the_edit_that_changes_it() {
    let mut world = World::settled(json!({}));
    let (leaked, standby) = (world.kids(Phase::Signing), world.kids(Phase::Standby));
    world.spec()["algorithm"] = json!("ES256");
    world.spec()["revoke"] = json!(leaked);
    world.pass(0, usize::MAX);
    assert!(world.keys().all(|key| key.kid != leaked[0]));
    assert!(world.backups[0].ring.as_ref().unwrap().key(&leaked[0]).is_none());
    assert!(world.kids(Phase::Signing).contains(&standby[0]));
}

#[test]
fn a_deleted_resources_key_is_revoked_by_another_and_a_live_ones_is_not() {
    let mut world = World::settled(json!({}));
    let leaked = world.kids(Phase::Signing);
    world.resources[1].1 = true;
    world.resources[1].0.spec["revoke"] = json!(leaked);
    world.run_for(1);
    assert!(world.kids(Phase::Signing).contains(&leaked[0]));
    world.resources[0].1 = false;
    world.run_for(0);
    assert!(world.keys().all(|key| key.kid != leaked[0]));
    assert_eq!(world.kids(Phase::Signing).len(), 1);
}

#[test]
fn an_imported_key_signs_first_and_does_not_return_once_it_is_rotated_out() {
    let mut world = World::new(json!({"every": "10s", "publishAhead": "1s", "overlap": "1s"}));
    world.offer_import(Algorithm::ES256);
    assert_eq!(world.plan(0).unwrap_err().reason(), Reason::SecretInvalid);
    world.offer_import(Algorithm::EdDSA);
    world.run_for(0);
    assert_eq!(world.kids(Phase::Signing), ["legacy"]);
    world.run_for(30);
    assert!(world.keys().all(|key| key.kid != "legacy"));
}

#[test]
fn a_key_imported_into_a_running_ring_is_published_ahead_like_any_other() {
    let mut world = World::settled(json!({"publishAhead": "10s"}));
    world.run_for(60);
    world.offer_import(Algorithm::EdDSA);
    world.run_for(10);
    assert!(world.kids(Phase::Standby).contains(&"legacy".into()));
    world.run_for(1);
    assert_eq!(world.kids(Phase::Signing), ["legacy"]);
}

#[test]
fn the_last_key_keeps_signing_until_another_algorithm_is_known_to_verifiers() {
    let mut world = World::settled(json!({"publishAhead": "10s", "overlap": "5s"}));
    let first = world.kids(Phase::Signing);
    world.resources[0].1 = false;
    world.run_for(30);
    world.resources[1].1 = true;
    world.run_for(10);
    assert!(world.kids(Phase::Signing).contains(&first[0]));
    world.run_for(10);
    assert!(world.rings[0].is_none() && world.backups[0].secret.is_none());
}

#[test]
fn a_ring_that_returns_after_its_last_key_expired_is_the_youngest() {
    let mut world = World::settled(json!({"publishAhead": "1s", "overlap": "30s"}));
    (world.resources[0].1, world.resources[1].1) = (false, true);
    world.run_for(15);
    world.now += TimeDelta::minutes(5);
    assert!(world.rings[0].is_some());
    world.resources[0].1 = true;
    world.run_for(0);
    assert_eq!(world.rings[0].as_ref().unwrap().started_at, world.now);
}

#[test]
fn a_second_resource_for_an_algorithm_conflicts_and_adopts_the_keys_when_the_first_goes() {
    let mut world = World::settled(json!({}));
    world.resources[1] = (resource("SigningKey", "keystead/second", json!({"algorithm": "EdDSA"})), true);
    assert_eq!(world.plan(1).unwrap_err().reason(), Reason::Conflict);
    world.resources[0].1 = false;
    world.pass(0, usize::MAX);
    let Action::Save { ring, .. } = world.plan(1).unwrap().remove(0) else { panic!() };
    assert_eq!((&ring.keys, ring.owner.name.as_str()), (&world.rings[0].as_ref().unwrap().keys, "second"));
}

#[test]
fn an_edited_empty_or_older_database_is_put_right_from_the_secret() {
    let mut world = World::settled(json!({"publishAhead": "1s"}));
    let older = world.rings[0].clone();
    world.spec()["revoke"] = json!(world.kids(Phase::Signing));
    world.run_for(5);
    world.spec()["revoke"] = json!([]);
    let right = (world.kids(Phase::Signing), world.kids(Phase::Standby), 2);
    let mut edited = world.rings[0].clone().unwrap();
    edited.keys.iter_mut().for_each(|key| key.times.expires_at = Some(START));
    for database in [Some(edited), None, older] {
        world.rings[0] = database;
        world.run_for(0);
        assert_eq!((world.kids(Phase::Signing), world.kids(Phase::Standby), world.keys().count()), right);
    }
}

#[test]
fn new_keys_never_replace_a_secret_that_cannot_be_opened() {
    let mut world = World::new(json!({}));
    world.backups[0].fault = Some("sealed under another master key".into());
    assert_eq!(world.plan(0).unwrap_err().reason(), Reason::SecretInvalid);
}
