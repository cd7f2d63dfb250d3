//! The planner against a database and Secrets that are plain values, with an IdP that signs every second.

use std::collections::{BTreeSet, HashMap};

use base64::prelude::{BASE64_STANDARD, Engine};
use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use keystead_core::keys::{Algorithm, Phase, PrivateKey};
use keystead_crds::marks::ROTATE_ANNOTATION;
use keystead_store::declared::keys::TokenLifetime;
use proptest::prelude::*;
use secrecy::ExposeSecret;
use serde_json::{Value, json};

use super::apply::Action;
use super::backup::Backup;
use super::observe::{Found, Observed};
use super::plan;
use super::ring::{Key, Ring};
use crate::driver::samples::{START, input_secret, resource, seeded, subject};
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
                Action::Save { ring, .. } => self.rings[index] = Some(*ring).filter(|ring| !ring.keys.is_empty()),
                Action::BackUp { algorithm, ring, found } => {
                    let Some(SecretChange::Put { after, .. }) =
                        found.write(&ring, algorithm, "keystead", sealer).unwrap()
                    else {
                        panic!()
                    };
                    self.backups[index] = Backup::open(Some(*after), algorithm, sealer);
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

#[derive(Clone, Debug)]
enum Happening {
    /// Time passes with the operator down.
    Outage(i64),
    Run(i64),
    Crash {
        index: usize,
        steps: usize,
    },
    Rotate,
    Edit(&'static str, u8),
    Lifetime(i64),
    Revoke(usize),
    DeleteOrApply(usize),
    LoseSecret,
}

fn happening() -> impl Strategy<Value = Happening> {
    prop_oneof![
        3 => (1..20i64).prop_map(Happening::Outage),
        3 => (0..8i64).prop_map(Happening::Run),
        4 => (0..2usize, 0..3usize).prop_map(|(index, steps)| Happening::Crash { index, steps }),
        2 => Just(Happening::Rotate),
        2 => (prop::sample::select(&["every", "overlap"]), 1..12u8).prop_map(|(field, value)| Happening::Edit(field, value)),
        2 => (1..40i64).prop_map(Happening::Lifetime),
        1 => (0..4usize).prop_map(Happening::Revoke),
        2 => (0..2usize).prop_map(Happening::DeleteOrApply),
        1 => Just(Happening::LoseSecret),
    ]
}

fn check(world: &World, revoked: &BTreeSet<String>) -> Result<(), TestCaseError> {
    prop_assert!(!world.kids(Phase::Signing).is_empty(), "nothing signs");
    for (kid, _) in world.tokens.iter().filter(|(kid, expiry)| **expiry > world.now && !revoked.contains(*kid)) {
        prop_assert!(world.keys().any(|key| key.kid == *kid), "a live token's key {kid} is not published");
    }
    for ring in world.rings.iter().flatten() {
        let signers: Vec<_> = ring.keys.iter().filter(|key| key.times.phase(world.now) == Phase::Signing).collect();
        prop_assert!(signers.len() <= 1, "two keys of one algorithm sign");
        for times in signers.iter().map(|key| key.times).filter(|times| times.published_at != ring.started_at) {
            let had_notice = times.signs_from >= Some(times.published_at + ring.publish_ahead());
            prop_assert!(
                had_notice || times.signs_from == Some(ring.started_at) || !revoked.is_empty(),
                "a key signs without notice"
            );
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_live_token_has_its_key_published(happenings in prop::collection::vec(happening(), 1..40)) {
        let mut world = World::settled(json!({"every": "6s", "publishAhead": "3s", "overlap": "1s"}));
        let mut revoked = BTreeSet::new();
        for happening in happenings {
            match happening {
                Happening::Outage(count) | Happening::Run(count) => {
                    for _ in 0..count {
                        world.now += TimeDelta::milliseconds(700);
                        world.sign();
                        if matches!(happening, Happening::Run(_)) {
                            world.run_for(0);
                        }
                        check(&world, &revoked)?;
                    }
                }
                Happening::Crash { index, steps } => world.pass(index, steps),
                Happening::Rotate => world.request_rotation(),
                Happening::Edit(field, value) => world.spec()["rotation"][field] = format!("{value}s").into(),
                Happening::Lifetime(length) => world.set_lifetime(length),
                Happening::Revoke(nth) => {
                    let mut keys: Vec<_> = world.keys().collect();
                    keys.sort_by_key(|key| (key.times.published_at, key.is_waiting()));
                    revoked.extend(keys.get(nth).map(|key| key.kid.clone()));
                    world.spec()["revoke"] = json!(revoked);
                }
                Happening::DeleteOrApply(index) => world.resources[index].1 ^= true,
                Happening::LoseSecret => world.backups = Default::default(),
            }
            world.sign();
            check(&world, &revoked)?;
        }
        world.run_for(0);
        world.run_for(0);
        prop_assert!(world.plan(0).unwrap().is_empty() && world.plan(1).unwrap().is_empty());
    }
}
